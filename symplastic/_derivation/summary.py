"""The head of a sheet: the result, what it rests on, and how far it is proven."""

from .._analysis.combination import Combination
from .._analysis.motion import plastic_work, sense_conditions
from .._analysis.solution import Solution
from .._exact.inequalities import reduce_conditions
from .abbreviations import with_definitions
from .combination_part import mechanism_title
from .context import Context
from .document import Block, Figure, Paragraph
from .drawing.mechanism import mechanism_drawing
from .frame_part import substitutions
from .maths import equal
from .numbers_part import numeric_headlines, results
from .prose import counted, in_words, listed
from .spans import Text
from .work import external_work, internal_work

MOST_HINGES_TO_NAME = 12
EXTENTS = {
    "complete": "The collapse is complete.",
    "partial": "The collapse is partial: part of the frame stays redundant.",
    "over-complete": "The collapse is over-complete: another mechanism ties with this one.",
}


def summary(context: Context, combination: Combination, is_collapse: bool) -> list[Block]:
    analysis, solution = context.analysis, context.solution
    blocks: list[Block] = []
    for name, letter, value, unit in results(context, combination.load_factor, is_collapse):
        bound = "Lower" if name.startswith("Required") else "Upper"
        name = name if is_collapse else f"{bound} bound on the {name.lower()}"
        blocks += numeric_headlines(context, name, letter, value, unit)
    conditions = context.found.conditions if context.found else analysis.conditions
    if not is_collapse:
        needed = [*context.structure.conditions, *sense_conditions(combination.mechanism)]
        conditions = reduce_conditions(needed, context.structure.assumed)
    assumed = [context.notation.inequality(a.smaller, a.larger, a.strict) for a in solution.model.assumptions]
    if conditions:
        limits = [*assumed, *map(context.notation.condition, conditions)]
        blocks += context.stated("This is proven only while", limits, "Elsewhere another formula may govern.")
    elif assumed:
        blocks.append(Paragraph(("This holds under the assumption that ", *listed(assumed), ".")))
    if solution.substituted:
        blocks.append(Paragraph(("The formula is for ", *substitutions(context), ".")))
    text: Text = (f"Mechanism: {_mechanism(context, combination)}",)
    if not is_collapse:
        is_exact = combination.load_factor == analysis.load_factor
        verdict = "It equals the exact result." if is_exact else "Another mechanism is more critical, so it is unsafe."
        return [*blocks, Paragraph(text), Paragraph((f"This combination was chosen by hand. {verdict}",))]
    if analysis.count.mechanisms > 1:
        text += (f" {EXTENTS[analysis.extent]}",)
    agreement = "The upper bound (the work equation) and the lower bound (the moment check) agree exactly."
    return [*blocks, Paragraph(text), Paragraph((agreement,))]


def brief(solution: Solution) -> list[Block]:
    """The result and the outline of its proof, for a terminal."""
    context = Context(solution)
    analysis, structure, notation = context.analysis, context.structure, context.notation
    mechanism = analysis.collapse.mechanism
    *head, agreement = summary(context, analysis.collapse, True)
    blocks: list[Block] = [Paragraph((solution.model.title,)), *head]
    for section, turn in sorted(mechanism.rotations.items()) if len(mechanism.rotations) <= MOST_HINGES_TO_NAME else ():
        place = (
            f"  {section + 1}: in {structure.member_of(section)} at ",
            *context.place(structure.sections[section].point),
        )
        blocks.append(Paragraph((*place, ", rotation ", notation.ratio(turn, context.theta))))
    work = equal(
        external_work(context, mechanism.work), internal_work(context, plastic_work(structure, mechanism.rotations))
    )
    check = (
        f"Moment check: in equilibrium, and within the plastic moment at {counted(len(structure.sections), 'section')}."
    )
    blocks += [Paragraph(("Work equation: ", work)), Paragraph((check,)), agreement]
    return with_definitions(notation, blocks, set())


def illustrated(solution: Solution) -> list[Block]:
    """The result and a sketch of its mechanism, for a notebook."""
    context = Context(solution)
    collapse = context.analysis.collapse
    blocks = [*summary(context, collapse, True), Figure(mechanism_drawing(context, collapse.mechanism), ())]
    return with_definitions(context.notation, blocks, set())


def _mechanism(context: Context, combination: Combination) -> str:
    hinges = sorted(combination.mechanism.rotations)
    title = mechanism_title(combination.mechanism, combination.factors, context)
    if len(hinges) > MOST_HINGES_TO_NAME:
        return f"{title}, with {counted(len(hinges), 'hinge')}."
    where = "hinges at sections" if len(hinges) > 1 else "a hinge at section"
    return f"{title}, with {where} {in_words(section + 1 for section in hinges)}."

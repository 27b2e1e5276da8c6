"""The result without its derivation, for a terminal or a notebook."""

from .._analysis.envelope import Envelope
from .._analysis.motion import plastic_work
from .._analysis.solution import Solution
from .abbreviations import with_definitions
from .context import Context
from .document import Block, Figure, Paragraph
from .drawing.mechanism import mechanism_drawing
from .envelope_part import envelope_table, governing_note
from .maths import equal
from .numerals import in_style
from .prose import counted
from .summary import MOST_HINGES_TO_NAME, summary
from .work import external_work, internal_work


def brief(solution: Solution, envelope: Envelope | None) -> list[Block]:
    """The result and the outline of its proof."""
    context = Context(solution, solution.described)
    *head, agreement = summary(context)
    blocks: list[Block] = [Paragraph((solution.model.title,)), *head]
    blocks += _outline(context) if len(context.answer.pieces) == 1 else []
    blocks += [agreement, *([*governing_note(envelope), envelope_table(context, envelope)] if envelope else [])]
    return in_style(with_definitions(context.notation, blocks, set()), solution.model.number_format)


def illustrated(solution: Solution, envelope: Envelope | None) -> list[Block]:
    """The result and a sketch of its mechanism."""
    context = Context(solution, solution.described)
    blocks = [*summary(context), *(governing_note(envelope) if envelope else [])]
    if len(context.answer.pieces) == 1:
        blocks.append(Figure(mechanism_drawing(context, context.analysis.collapse.mechanism), ()))
    return in_style(with_definitions(context.notation, blocks, set()), solution.model.number_format)


def _outline(context: Context) -> list[Block]:
    structure, mechanism = context.structure, context.analysis.collapse.mechanism
    blocks: list[Block] = []
    for section, turn in sorted(mechanism.rotations.items()) if len(mechanism.rotations) <= MOST_HINGES_TO_NAME else ():
        place = (
            f"  {section + 1}: in {structure.member_of(section)} at ",
            *context.place(structure.sections[section].point),
        )
        blocks.append(Paragraph((*place, ", rotation ", context.notation.ratio(turn, context.theta))))
    absorbed = internal_work(context, plastic_work(structure, mechanism.rotations))
    work = equal(external_work(context, mechanism.work, mechanism.constant_work), absorbed)
    check = (
        f"Moment check: in equilibrium, and within the plastic moment at {counted(len(structure.sections), 'section')}"
    )
    check += " and all along the spans." if structure.spans else "."
    return [*blocks, Paragraph(("Work equation: ", work)), Paragraph((check,))]

"""The head of a sheet: the result, what it rests on, and how far it is proven."""

from symplastic._analysis.mechanisms.combination import CombinedMechanism
from symplastic._derivation.context import SheetContext
from symplastic._derivation.document.items import Block, Headline, Line, Paragraph, Verdict
from symplastic._derivation.document.prose import counted, in_words, listed
from symplastic._derivation.notation.inline import Text
from symplastic._derivation.notation.maths import Extreme, Quotient, Relation, chain, equal, integer
from symplastic._derivation.parts.cross_sections.in_a_frame import modulus_headlines, section_cautions
from symplastic._derivation.parts.mechanisms.combination import mechanism_title
from symplastic._derivation.parts.problem.frame import substitutions
from symplastic._derivation.parts.ranges.cases import cases_table
from symplastic._exact.number import ONE
from symplastic._exact.tidy import enclosed

from .cautions import changes_in_brief, own_cautions, with_cautions
from .headlines import numeric_headlines, result_name, results

MOST_HINGES_TO_NAME = 12
MOST_FORMULAS_IN_A_HEADLINE = 6
EXTENTS = {
    "complete": "The collapse is complete.",
    "partial": "The collapse is partial: part of the frame stays redundant.",
    "over-complete": "The collapse is over-complete: another mechanism ties with this one.",
}


def summary(context: SheetContext) -> list[Block]:
    """Its last item says how the bounds agree."""
    analysis, piecewise = context.analysis, context.piecewise
    if len(piecewise.pieces) > 1:
        return [
            *with_cautions([*_cases(context), *modulus_headlines(context)], own_cautions(context.solution)),
            *changes_in_brief(context.solution.model),
            *section_cautions(context),
            *_limits(context, context.comparisons(piecewise.conditions)),
            Paragraph((f"{_agreement(context)} in each case.",)),
        ]
    blocks: list[Block] = []
    for result in results(context):
        blocks += numeric_headlines(context, *result)
    blocks += [
        *modulus_headlines(context),
        *with_cautions(verdict(context), own_cautions(context.solution)),
        *changes_in_brief(context.solution.model),
        *section_cautions(context),
        *_limits(context, context.comparisons(piecewise.conditions)),
    ]
    text: Text = (f"Mechanism: {_mechanism(context, analysis.collapse)}",)
    if analysis.count.mechanisms > 1 and not analysis.lower_bound:
        text += (f" {EXTENTS[analysis.extent]}",)
    if not analysis.lower_bound:
        return [*blocks, Paragraph(text), Paragraph((f"{_agreement(context)}.",))]
    reason = "No closed form is short enough to use. The bounds are proven, and agree to a part in a billion."
    return [*blocks, Paragraph(text), Line(("Proven",), [bounds(context)]), Paragraph((reason,))]


def summary_of_chosen(context: SheetContext, combination: CombinedMechanism) -> list[Block]:
    value = context.result(combination.load_factor)
    name = f"{'Lower' if context.is_design else 'Upper'} bound on the {result_name(context).lower()}"
    conditions = context.methods.conditions_of(combination)
    is_exact = combination.load_factor == context.analysis.load_factor
    if is_exact:
        outcome = "It equals the exact result."
    else:
        outcome = "Another mechanism is more critical, so it is unsafe."
    return [
        *numeric_headlines(context, name, context.unknown, value, context.analysis),
        *_limits(context, list(map(context.notation.condition, conditions))),
        Paragraph((f"Mechanism: {_mechanism(context, combination)}",)),
        Paragraph((f"This combination was chosen by hand. {outcome}",)),
    ]


def bounds(context: SheetContext) -> Relation:
    low, high = sorted(map(context.result, context.analysis.bounds or ()), key=float)
    letter = context.unknown
    if context.found and context.found.bounds:
        (low, high), letter = context.found.bounds, context.notation.letters[context.found.symbol]
    ends = map(context.notation.long_decimal, (enclosed(low, 12)[0], enclosed(high, 12)[1]))
    return Relation((next(ends), letter, next(ends)), ("≤", "≤"))


def _agreement(context: SheetContext) -> str:
    return f"The upper bound (the mechanism) and the lower bound (the {context.words.moment} check) agree exactly"


def _cases(context: SheetContext) -> list[Block]:
    piecewise, blocks = context.piecewise, []
    formulas = [
        context.notation.formula(context.on(p.analysis).result(p.analysis.load_factor)) for p in piecewise.pieces
    ]
    if piecewise.is_minimum and len(formulas) <= MOST_FORMULAS_IN_A_HEADLINE:
        least = Extreme(
            "max" if context.is_design else "min", tuple(dict.fromkeys(formulas)), context.notation.separator
        )
        blocks.append(Headline(result_name(context), equal(context.unknown, least)))
    on: Text = (
        (context.notation.expression(piecewise.ratio),)
        if piecewise.ratio is not None
        else ("the ratios of the symbols",)
    )
    text = (f"The {result_name(context).lower()} is that of the mechanism that governs, which depends on ", *on, ".")
    return [*blocks, Paragraph(text), cases_table(context)]


def _limits(context: SheetContext, conditions: list[Relation]) -> list[Block]:
    solution, blocks = context.solution, []
    assumed = context.comparisons(solution.model.assumptions)
    if conditions and context.piecewise.is_complete:
        blocks += context.stated("This holds while", [*assumed, *conditions])
    elif conditions:
        blocks += context.stated(
            "This is proven only while", [*assumed, *conditions], "Elsewhere another formula may govern."
        )
    elif assumed:
        blocks.append(Paragraph(("This holds under the assumption that ", *listed(assumed), ".")))
    if solution.substituted and not (solution.is_at_found_value and len(solution.substituted) == 1):
        if context.analysis.lower_bound:
            subject = "working"
        else:
            subject = "formula"
        blocks.append(Paragraph((f"The {subject} is for ", *substitutions(context), ".")))
    if context.found and context.found.lesser:
        found, other = context.found, context.found.lesser[0].analysis
        if found.is_for_constant_loads:
            which = "The constant loads govern by themselves. With the others too"
        else:
            which = "For the constant loads alone"
        needed = context.solved(context.unknown, found.value_at(other), other.lower_bound is None)
        blocks.append(Paragraph((f"{which}, ", needed, " would do.")))
    if context.found and context.found.rivals:
        if context.found.is_for_constant_loads:
            which = "all the loads together"
        else:
            which = "the constant loads alone"
        blocks.append(Paragraph((f"The frame must also carry {which}, which for some values need more: see below.",)))
    return blocks


def verdict(context: SheetContext) -> list[Block]:
    solution = context.solution
    if solution.passes is None or context.piecewise is not solution.piecewise:
        return []
    utilisation = context.notation.number(ONE / solution.at_values(solution.analysis.load_factor))
    is_bending = not (context.structure.bars or context.analysis.axial)
    if solution.analysis.structure.constant.lumped:
        grown = "the growing loads"
    else:
        grown = "the loads"
    if solution.passes:
        text = f"The frame carries {grown} as given, as far as plastic collapse{' in bending' * is_bending} goes."
    else:
        text = f"The frame collapses before {grown} reach their given size."
    return [
        Headline("Utilisation", chain([Quotient(integer(1), context.factor), utilisation]), is_result=False),
        Verdict(solution.passes, text, "PASS" if solution.passes else "FAIL"),
    ]


def _mechanism(context: SheetContext, combination: CombinedMechanism) -> str:
    hinges = sorted(combination.mechanism.rotations)
    title = mechanism_title(combination.mechanism, combination.factors, context)
    if context.analysis.axial:
        return f"{title}."
    bars = [context.structure.member_of(section) for section in hinges if context.structure.sections[section].is_bar]
    hinges = hinges[: len(hinges) - len(bars)]
    if len(hinges) + len(bars) > MOST_HINGES_TO_NAME:
        phrases = [counted(len(each), noun) for each, noun in ((hinges, "hinge"), (bars, "yielding_bar")) if each]
    else:
        if hinges:
            phrases = [f"{'hinges' if len(hinges) > 1 else 'a hinge'} at {context.named(hinges)}"]
        else:
            phrases = []
        if bars:
            phrases.append(f"bar{'s' * (len(bars) > 1)} {in_words(bars)} at yield")
    return f"{title}, with {', and '.join(phrases)}."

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
from symplastic._derivation.wording import phrase, say, sentences
from symplastic._exact.number import ONE
from symplastic._exact.tidy import enclosed

from .cautions import changes_in_brief, own_cautions, with_cautions
from .headlines import numeric_headlines, result_name, results

MOST_HINGES_TO_NAME = 12
MOST_FORMULAS_IN_A_HEADLINE = 6
FIGURES_IN_A_BOUND = 12


def summary(context: SheetContext) -> list[Block]:
    """The head of a sheet. Its last block always says how closely the bounds agree."""
    if len(context.piecewise.pieces) > 1:
        return [
            *with_cautions([*_cases(context), *modulus_headlines(context)], own_cautions(context.solution)),
            *_qualifications(context),
            Paragraph(say("summary.bounds_agree_in_each_case", context.form)),
        ]
    blocks: list[Block] = []
    for result in results(context):
        blocks += numeric_headlines(context, *result)
    return [
        *blocks,
        *modulus_headlines(context),
        *with_cautions(verdict(context), own_cautions(context.solution)),
        *_qualifications(context),
        *_mechanism_and_bounds(context),
    ]


def summary_of_chosen(context: SheetContext, combination: CombinedMechanism) -> list[Block]:
    """The head of the sheet for a combination that the user chose, which gives only a bound."""
    value = context.result(combination.load_factor)
    side = "lower" if context.is_design else "upper"
    name = phrase("summary.bound", side, result=result_name(context).lower())
    conditions = context.methods.conditions_of(combination)
    if combination.load_factor == context.analysis.load_factor:
        outcome = say("summary.chosen", "exact")
    else:
        outcome = say("summary.chosen", "unsafe")
    return [
        *numeric_headlines(context, name, context.unknown, value, context.analysis),
        *_validity(context, [context.notation.condition(condition) for condition in conditions]),
        Paragraph(_mechanism(context, combination)),
        Paragraph(outcome),
    ]


def bounds(context: SheetContext) -> Relation:
    """The result between its proven bounds, which are rounded outwards."""
    low, high = sorted(map(context.result, context.analysis.bounds or ()), key=float)
    letter = context.unknown
    if context.found and context.found.bounds:
        low, high = context.found.bounds
        letter = context.notation.letters[context.found.symbol]
    below, _ = enclosed(low, FIGURES_IN_A_BOUND)
    _, above = enclosed(high, FIGURES_IN_A_BOUND)
    return Relation((context.notation.long_decimal(below), letter, context.notation.long_decimal(above)), ("≤", "≤"))


def verdict(context: SheetContext) -> list[Block]:
    """The utilisation and a pass or a fail, if the frame is given in numbers."""
    solution = context.solution
    if solution.passes is None or context.piecewise is not solution.piecewise:
        return []
    utilisation = context.notation.number(ONE / solution.at_values(solution.analysis.load_factor))
    if solution.analysis.structure.constant.lumped:
        loads = "growing_loads"
    else:
        loads = "all_loads"
    if not solution.passes:
        outcome, text = "fails", phrase("summary.fails", loads)
    elif context.structure.bars or context.analysis.axial:
        outcome, text = "passes", phrase("summary.passes", loads)
    else:
        outcome, text = "passes", phrase("summary.passes_in_bending", loads)
    relation = chain([Quotient(integer(1), context.factor), utilisation])
    return [
        Headline(phrase("summary.utilisation"), relation, is_result=False),
        Verdict(solution.passes, text, phrase("summary.verdict", outcome)),
    ]


def _cases(context: SheetContext) -> list[Block]:
    """The result where different mechanisms govern in different ranges of the symbols."""
    piecewise, notation = context.piecewise, context.notation
    analyses = [piece.analysis for piece in piecewise.pieces]
    formulas = [notation.formula(context.on(analysis).result(analysis.load_factor)) for analysis in analyses]
    blocks: list[Block] = []
    if piecewise.is_minimum and len(formulas) <= MOST_FORMULAS_IN_A_HEADLINE:
        distinct = tuple(dict.fromkeys(formulas))
        if context.is_design:
            governing = Extreme("max", distinct, notation.separator)
        else:
            governing = Extreme("min", distinct, notation.separator)
        blocks.append(Headline(result_name(context), equal(context.unknown, governing)))
    result = result_name(context).lower()
    if piecewise.ratio is None:
        text = say("summary.depends_on", "several_ratios", result=result)
    else:
        text = say("summary.depends_on", "one_ratio", result=result, ratio=notation.expression(piecewise.ratio))
    return [*blocks, Paragraph(text), cases_table(context)]


def _qualifications(context: SheetContext) -> list[Block]:
    return [
        *changes_in_brief(context.solution.model),
        *section_cautions(context),
        *_validity(context, context.comparisons(context.piecewise.conditions)),
    ]


def _validity(context: SheetContext, conditions: list[Relation]) -> list[Block]:
    """The conditions, the values and the loading for which the result holds."""
    solution = context.solution
    blocks: list[Block] = []
    assumed = context.comparisons(solution.model.assumptions)
    if conditions and context.piecewise.is_complete:
        blocks += context.stated(phrase("summary.holds_while"), [*assumed, *conditions])
    elif conditions:
        opening, closing = phrase("summary.proven_only_while"), phrase("summary.elsewhere")
        blocks += context.stated(opening, [*assumed, *conditions], closing)
    elif assumed:
        blocks.append(Paragraph(say("summary.assumed", assumptions=listed(assumed))))
    is_only_the_found_value = solution.is_at_found_value and len(solution.substituted) == 1
    if solution.substituted and not is_only_the_found_value:
        if context.analysis.lower_bound:
            blocks.append(Paragraph(say("summary.substituted", "working", values=substitutions(context))))
        else:
            blocks.append(Paragraph(say("summary.substituted", "formula", values=substitutions(context))))
    return [*blocks, *_other_loading(context)]


def _other_loading(context: SheetContext) -> list[Block]:
    """A design must carry the constant loads both alone and with the others. This reports the loading not shown."""
    found = context.found
    if not found:
        return []
    if found.is_for_constant_loads:
        other_loading = "all_loads"
    else:
        other_loading = "constant_loads"
    blocks: list[Block] = []
    if found.lesser:
        analysis = found.lesser[0].analysis
        needed = context.solved(context.unknown, found.value_at(analysis), is_exact=analysis.lower_bound is None)
        blocks.append(Paragraph(say("summary.other_loading_needs_less", other_loading, value=needed)))
    if found.rivals:
        blocks.append(Paragraph(say("summary.other_loading_may_need_more", other_loading)))
    return blocks


def _mechanism_and_bounds(context: SheetContext) -> list[Block]:
    analysis = context.analysis
    mechanism = _mechanism(context, analysis.collapse)
    if analysis.lower_bound:
        proven = Line(say("common.step", "proven"), [bounds(context)])
        return [Paragraph(mechanism), proven, Paragraph(say("summary.no_closed_form"))]
    if analysis.count.mechanisms > 1:
        mechanism = sentences(mechanism, say("summary.extent", analysis.extent))
    return [Paragraph(mechanism), Paragraph(say("summary.bounds_agree", context.form))]


def _mechanism(context: SheetContext, combination: CombinedMechanism) -> Text:
    """The name of the mechanism, and the places where it yields."""
    structure = context.structure
    title = mechanism_title(combination.mechanism, combination.factors, context)
    if context.analysis.axial:
        return say("summary.mechanism", "named", title=title)
    yielding = sorted(combination.mechanism.rotations)
    sections = [index for index in yielding if not structure.sections[index].is_bar]
    members = [structure.member_of(index) for index in yielding if structure.sections[index].is_bar]
    if len(yielding) > MOST_HINGES_TO_NAME:
        hinges, bars = counted(len(sections), "hinge"), counted(len(members), "yielding_bar")
    else:
        hinges = phrase("summary.hinges_at", len(sections), sections=context.named(sections))
        bars = phrase("summary.bars_at_yield", len(members), members=in_words(members))
    if not members:
        return say("summary.mechanism", "hinges", title=title, hinges=hinges)
    if not sections:
        return say("summary.mechanism", "bars", title=title, bars=bars)
    return say("summary.mechanism", "hinges_and_bars", title=title, hinges=hinges, bars=bars)

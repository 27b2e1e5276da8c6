"""The combination of mechanisms, told as Pincus tells it."""

from collections.abc import Mapping

from symplastic._analysis.mechanisms.combination import CombinedMechanism
from symplastic._analysis.mechanisms.motion import ExactMechanism, plastic_work
from symplastic._derivation.context import SheetContext
from symplastic._derivation.document.items import Block, Line, Paragraph, Part, Table, Topic
from symplastic._derivation.document.prose import in_words, separated
from symplastic._derivation.document.tables import folded, row
from symplastic._derivation.notation.inline import Text
from symplastic._derivation.notation.letters import numbered
from symplastic._derivation.notation.maths import Brackets, Letter, Math, Relation, added, equal, multiplied, negated
from symplastic._exact.linear import scaled
from symplastic._exact.number import ONE, total

from .independent import bound_cell, has_rotation_table, mechanism_panel, rotation_list, rotation_tables
from .work_equation import external_work, internal_work

FACTOR_LETTERS = "mnpqrsuv"
MOST_MECHANISMS_LINE_BY_LINE = 12
MOST_OTHER_COMBINATIONS = 6
MOST_NAMES = 6


def mechanism_title(mechanism: ExactMechanism, factors: Mapping[int, object], context: SheetContext) -> str:
    if len(factors) <= MOST_NAMES or context.analysis.axial:
        return mechanism.name
    kinds = [context.analysis.mechanisms[index].kind for index in factors]
    return f"A combination of {in_words(f'{kinds.count(kind)} {kind}' for kind in dict.fromkeys(kinds))} mechanisms"


def combination_part(context: SheetContext, combination: CombinedMechanism, is_collapse: bool) -> Part:
    if len(combination.factors) > 1:
        heading, blocks, topic = "Combination", _derivation(context, combination), Topic.COMBINATION
    else:
        if context.is_design:
            extreme = "needs the largest"
        else:
            extreme = "gives the lowest"
        verdict = f"Of the independent mechanisms, {combination.mechanism.name} {extreme} {context.quantity}. "
        verdict += f"The {context.words.moment} check shows that no combination is more critical."
        heading, blocks, topic = "Governing mechanism", [Paragraph((verdict,))], Topic.OTHER
        if len(context.piecewise.pieces) > 1:
            blocks.append(
                Line(("As above",), [context.solved(context.unknown, context.result(combination.load_factor))])
            )
    if is_collapse:
        blocks += [*_ties(context.placed), *(_others(context.placed) if len(context.piecewise.pieces) == 1 else [])]
    return Part(heading, blocks, topic)


def _derivation(context: SheetContext, combination: CombinedMechanism) -> list[Block]:
    mechanisms, notation = context.analysis.mechanisms, context.notation
    letters = _factor_letters(context, combination)
    is_short = len(combination.factors) <= MOST_MECHANISMS_LINE_BY_LINE
    fixed = f"{mechanisms[combination.unit].name} is taken once"
    if combination.factors[combination.unit] != ONE:
        fixed += ", reversed"
    opening: Text = (f"{fixed}, and each of the others times a factor, listed below. ",)
    if is_short:
        uses = [(f"{mechanisms[index].name} times ", letter) for index, letter in letters.items()]
        gaps = [*[", "] * (len(uses) - 1), " and "]
        opening = (fixed, *(part for gap, use in zip(gaps, uses, strict=True) for part in (gap, *use)), ". ")
    if is_short:
        where = f"at {context.named(combination.cancelled)}"
    else:
        where = "below"
    aim = f"To cancel the hinge{'s' * (len(combination.cancelled) > 1)} {where}, the rotations there must add to zero."
    if any(context.structure.sections[section].is_bar for section in combination.cancelled):
        if context.structure.is_truss:
            which = "extensions"
        else:
            which = "rotations or extensions"
        aim = f"For there to be no yielding {where}, the {which} there must add to zero."
    blocks: list[Block] = [Paragraph((*opening, aim))]
    equations = {section: _cancellation(context, combination, letters, section) for section in combination.cancelled}
    solved = {index: equal(letter, notation.ratio(combination.factors[index])) for index, letter in letters.items()}
    if is_short:
        blocks += [
            Line((context.named([section]).capitalize(),), [equation]) for section, equation in equations.items()
        ]
        blocks.append(Line(("Solved",), list(solved.values()), is_list=True))
    else:
        rows = [row(str(section + 1), equation) for section, equation in equations.items()]
        blocks.append(
            folded(Table(("Cancellation equations",), row(context.words.section.title(), "Equation"), rows, "rl"))
        )
    blocks.append(Paragraph((_shares_explained(context, combination),)))
    if is_short:
        blocks += _share_lines(context, combination, letters)
    else:
        blocks.append(_share_table(context, combination, solved))
    absorbed = plastic_work(context.structure, combination.mechanism.rotations)
    work = equal(
        external_work(context, combination.mechanism.work, combination.mechanism.constant_work),
        internal_work(context, absorbed),
    )
    blocks.append(Line(("Sum",), [work, context.solved(context.unknown, context.result(combination.load_factor))]))
    if is_short and has_rotation_table(context):
        rows_of = [(mechanisms[i].name, scaled(mechanisms[i].rotations, f)) for i, f in combination.factors.items()]
        rows_of.append(("Sum", combination.mechanism.rotations))
        blocks += rotation_tables(
            context, rows_of, (f"{context.words.rotation.title()}s times their factors",), frozenset({len(rows_of) - 1})
        )
    else:
        hinges = rotation_list(context, combination.mechanism.rotations)
        blocks.append(
            Paragraph((f"The {context.words.rotation}s that remain, by {context.words.section}: ", *hinges, "."))
        )
    return [*blocks, mechanism_panel(context, combination.mechanism, "The combined mechanism, worked directly")]


def _factor_letters(context: SheetContext, combination: CombinedMechanism) -> dict[int, Letter]:
    letters, indices = context.notation.letters, [index for index in combination.factors if index != combination.unit]
    if len(indices) <= len(context.factor_letters) + letters.are_free(FACTOR_LETTERS):
        context.factor_letters += [letters.fresh(FACTOR_LETTERS) for _ in indices[len(context.factor_letters) :]]
        return dict(zip(indices, context.factor_letters, strict=False))
    base = letters.family(FACTOR_LETTERS)
    return {index: numbered(base, number) for number, index in enumerate(indices, 1)}


def _cancellation(
    context: SheetContext, combination: CombinedMechanism, letters: Mapping[int, Letter], section: int
) -> Relation:
    terms = []
    for index, turn in combination.cancelled[section].items():
        if index in letters:
            terms.append(multiplied([letters[index], Brackets(context.notation.ratio(turn, context.theta))]))
        else:
            terms.append(context.notation.ratio(turn * combination.factors[index], context.theta))
    return equal(added(terms), added([]))


def _shares_explained(context: SheetContext, combination: CombinedMechanism) -> str:
    words = context.words
    if context.structure.is_truss:
        spared = "the bars that stay rigid"
    else:
        spared = "its cancelled hinges" + " and bars" * bool(context.structure.bars)
    text = f"Each work equation is multiplied by its factor, and the work of {spared} is taken off. "
    if any(factor.sign() < 0 for factor in combination.factors.values()):
        text += "A negative factor reverses a mechanism: its load work changes sign, but its plastic work does not. "
    opposed = sorted(
        {s for share in combination.shares.values() for s in share.saved if s not in combination.cancelled}
    )
    if opposed:
        text += (
            f"At {context.named(opposed)} the {words.rotation} is only reduced: the {words.rotation} that "
            f"opposes it saves its own work, and undoes an equal {words.rotation} of the others. "
        )
    return text + "These lines are shares of one equation: only their sum has to balance."


def _share_lines(context: SheetContext, combination: CombinedMechanism, letters: Mapping[int, Letter]) -> list[Block]:
    lines: list[Block] = []
    for index, share in combination.shares.items():
        saved: list[Math] = [negated(internal_work(context, work)) for work in share.saved.values()]
        internal = added([internal_work(context, share.internal), *saved])
        label: Text = (context.analysis.mechanisms[index].name, *((" × ", letters[index]) if index in letters else ()))
        lines.append(
            Line(label, [equal(external_work(context, share.external, share.constant), internal)], is_share=True)
        )
    return lines


def _share_table(context: SheetContext, combination: CombinedMechanism, solved: Mapping[int, Relation]) -> Table:
    rows = [
        row(
            context.analysis.mechanisms[index].name,
            solved.get(index) or context.notation.ratio(combination.factors[index]),
            external_work(context, share.external, share.constant),
            internal_work(context, share.internal),
            internal_work(context, total(share.saved.values())),
        )
        for index, share in combination.shares.items()
    ]
    header = row("Mechanism", "Factor", "Load work", "Plastic work", "Work saved")
    return Table(("The factors, and the share of each mechanism",), header, rows, "llrrr")


def _ties(context: SheetContext) -> list[Block]:
    return [
        Paragraph((
            f"There is a tie: a mechanism with these {context.words.rotation}s gives the same {context.quantity}: ",
            *rotation_list(context, tie.times(ONE / max(map(abs, tie.rotations.values()))).rotations),
            f" ({tie.name})." if tie.name.count(" + ") < MOST_NAMES else ".",
        ))
        for tie in context.analysis.ties
    ]  # fmt: skip


def _others(context: SheetContext) -> list[Block]:
    collapse = context.analysis.collapse
    found = context.methods.other_combinations(MOST_OTHER_COMBINATIONS + 1)
    others = [other for other in found if other.mechanism.rotations.keys() != collapse.mechanism.rotations.keys()]
    if not others:
        return []
    rows = [
        row(
            c.mechanism.name,
            separated(map(context.notation.ratio, c.factors.values()), context.notation.separator),
            ", ".join(str(section + 1) for section in c.cancelled) or "none",
            bound_cell(context, c.mechanism),
        )
        for c in (collapse, *others[:MOST_OTHER_COMBINATIONS])
    ]
    header = row("Mechanisms", "Factors", "Cancelled", context.unknown)
    caption = "Other combinations, for comparison" + ", with span hinges placed as in the moment check" * bool(
        context.structure.spans
    )
    return [Table((caption,), header, rows, "lllr", frozenset({0}))]

"""A working, marked."""

from dataclasses import replace

from symplastic._analysis.collapse.proof import Forces, end_moments_of
from symplastic._analysis.marking.verdict import CORRECT, Marking
from symplastic._analysis.mechanisms.combination import CombinedMechanism
from symplastic._derivation.context import SheetContext
from symplastic._derivation.document.finishing import finished, finished_blocks
from symplastic._derivation.document.items import (
    Block,
    Document,
    FigureBlock,
    Headline,
    Paragraph,
    Part,
    Table,
    Verdict,
)
from symplastic._derivation.document.record import with_working
from symplastic._derivation.document.tables import row
from symplastic._derivation.drawing.frame import frame_drawing
from symplastic._derivation.drawing.mechanism import mechanism_drawing
from symplastic._derivation.drawing.moments import moment_drawing
from symplastic._derivation.drawing.pairs import side_by_side
from symplastic._derivation.notation.inline import Text
from symplastic._derivation.notation.maths import Math, Relation, is_rounded
from symplastic._derivation.notation.numerals import decimal
from symplastic._derivation.parts.mechanisms.combination import mechanism_title
from symplastic._derivation.parts.mechanisms.work_equation import work_lines
from symplastic._derivation.parts.result.findings import remarks, section_in_words, worst_in_words, written
from symplastic._derivation.parts.result.summary import summary
from symplastic._exact.linear import LazySum
from symplastic._exact.number import ONE, ZERO, Exact
from symplastic._exact.tidy import symbols_in
from symplastic._model.workings.working import LOAD_FACTOR, TOLERANCE

MEANINGS = {
    "correct": "The working leads to the collapse load.",
    "upper bound": "The work is sound, but it bounds the collapse load from above, on the unsafe side.",
    "lower bound": "The result is safe, but it is not the collapse load.",
    "mistake": "The working goes wrong.",
}


def marking_context(marking: Marking) -> SheetContext:
    solution = marking.scheme.solution
    if marking.scheme.symbol == LOAD_FACTOR:
        solution = replace(solution, found=None)
    context = SheetContext(solution, marking.piecewise, in_letters=False).on(marking.scheme.true)
    context.notation.letters.alias(LOAD_FACTOR, context.factor)
    if context.found:
        context.unknown = context.notation.letters[context.found.symbol]
    return context


def marked_brief(marking: Marking) -> list[Block]:
    context = marking_context(marking)
    blocks = [Paragraph((context.solution.model.title,)), *_head(context, marking)]
    return finished_blocks(context.notation, context.solution.model, blocks)


def marked_sheet(marking: Marking) -> Document:
    context = marking_context(marking)
    frame = FigureBlock(frame_drawing(marking.scheme.structure, context.notation, is_numbered=False), ())
    parts = [Part("Frame", [frame]), Part("Line by line", [_lines(context, marking)]), _mechanisms(context, marking)]
    if marking.check:
        parts.append(_moment_part(context, marking))
    tolerance, name = marking.scheme.tolerance, marking.scheme.working.name
    command = ["check", "WORKING", f"--tolerance={tolerance:g}"]
    document = finished(context.notation, context.solution.model, _head(context, marking), parts, command)
    record = with_working(document.record, marking.scheme.working.typed)
    return replace(document, kind="Marked calculation" + f": {name}" * bool(name), record=record)


def reservations(marking: Marking) -> list[str]:
    """What a marker must know before trusting the verdict."""
    working, tolerance = marking.scheme.working, marking.scheme.tolerance
    has_answer = working.least_of or any(trial.answer for trial in (*working.trials, working.final))
    if has_answer:
        notes = []
    else:
        notes = ["it states no load"]
    return notes + [f"decimals were given {100 * tolerance:g}% of room"] * (tolerance > TOLERANCE)


def _head(context: SheetContext, marking: Marking) -> list[Block]:
    meaning, notes = MEANINGS[marking.verdict], reservations(marking)
    if notes:
        meaning += f" But {' and '.join(notes)}."
    blocks: list[Block] = [Verdict(marking.verdict == CORRECT, meaning, marking.verdict.upper())]
    blocks += [
        Paragraph((f"At “{remark.line}”: " if remark.line else "", *remark.text))
        for remark in remarks(context, marking)
    ]
    if any(mark.is_carried for mark in marking.marks):
        blocks.append(Paragraph(("The lines that only carry this forward are not marked again.",)))
    blocks += _bounds(context, marking)
    if len(marking.piecewise.pieces) > 1:
        return [*blocks, *summary(context)[:-1]]
    true = context.solved(context.unknown, marking.true)
    blocks.append(Headline("True answer", true, context.result_unit(marking.true)))
    numeric = context.solution.at_values(marking.true)
    if symbols_in(numeric) != symbols_in(marking.true):
        blocks.append(
            Headline("With the values given", _short(context, [context.unknown, numeric]), context.result_unit(numeric))
        )
    excess = overestimate(marking)
    is_rival = marking.mechanism is not None and not marking.is_true_mechanism
    if marking.verdict != CORRECT and excess and (is_rival or abs(excess) > marking.scheme.tolerance):
        is_capacity = bool(context.found and not context.found.is_load)
        size = decimal(100 * abs(excess / (1 + excess) if is_capacity else excess), 2)
        if (excess > 0) == is_capacity:
            way = "low"
        else:
            way = "high"
        blocks.append(
            Paragraph(
                ("The working's answer is ", size, f"% too {way}, which is {'unsafe' if excess > 0 else 'safe'}.")
            )
        )
    return blocks


def overestimate(marking: Marking) -> float | None:
    """By what share the working overstates the frame's strength; None if that is not a number."""
    scheme, found = marking.scheme, marking.scheme.solution.found
    if marking.stated is None or marking.stated.sign() <= 0 or len(marking.piecewise.pieces) > 1:
        return None
    ratio = scheme.solution.number(marking.stated / marking.true)
    if ratio is None:
        return None
    return (1 / ratio if found and scheme.symbol != LOAD_FACTOR and not found.is_load else ratio) - 1


def _short(context: SheetContext, sides: list[Math | Exact], signs: str = "") -> Relation:
    notation = context.notation
    shown = [side if isinstance(side, Math) else notation.rounded(side) for side in sides]
    return Relation(tuple(shown), tuple(signs or ("≈" if is_rounded(shown[-1]) else "=")))


def _bounds(context: SheetContext, marking: Marking) -> list[Block]:
    check, upper = marking.check, marking.upper_bound
    if check is None or marking.is_true_mechanism or marking.verdict == CORRECT:
        return []
    blocks: list[Block] = []
    if check.worst.ratio > ONE:
        if upper:
            opening = "The moment check of this mechanism gives "
        else:
            opening = "The greatest moment is "
        moment, ratio = _moment(context, marking, check.worst.moment), context.notation.utilisation(check.worst.ratio)
        text: Text = (
            opening,
            moment,
            " at ",
            *worst_in_words(context, marking),
            ", which is ",
            ratio,
            " times the capacity there.",
        )
        scaling = " Scaled down until they are safe, the moments give a lower bound."
        if marking.scheme.structure.constant.lumped:
            scaling = (
                " The constant loads cannot be scaled down. So the lower bound comes from safe moments for those alone,"
                " plus as much of the change from them to these moments as stays safe."
            )
        blocks.append(Paragraph((*text, scaling * bool(check.lower_bound))))
    if check.lower_bound:
        ends = [context.solution.at_values(context.result(bound)) for bound in (check.lower_bound, upper) if bound]
        sides: list[Math | Exact] = [ends[0], context.unknown, *ends[1:]]
        if context.is_design:
            sides = sides[::-1]
        blocks.append(
            Headline(
                "Proven bounds" if upper else "Proven bound",
                _short(context, sides, "≤" * len(ends)),
                context.result_unit(ends[0]),
            )
        )
        if check.conditions and not context.solution.values:
            blocks += context.stated("That holds while", list(map(context.notation.condition, check.conditions)))
    return blocks


def _moment(context: SheetContext, marking: Marking, moment: Exact) -> Math:
    """In a design, under the loads as written."""
    assert marking.check is not None
    moment = context.solution.at_values(moment / marking.check.load_factor if context.is_design else moment)
    if symbols_in(moment):
        return context.notation.term(moment)
    return context.notation.number(moment)


def _lines(context: SheetContext, marking: Marking) -> Table:
    rows = []
    for mark in marking.marks:
        side = {"external": " (loads)", "internal": " (hinges)"}.get(mark.quantity, "") * mark.key.endswith("work")
        verdict = str(mark.slip or ("follows from the slip" if mark.is_carried else "right"))
        if verdict == "right" and marking.mechanism and not marking.is_true_mechanism:
            verdict = {"hinges": "a mechanism", "answer": "follows"}.get(mark.quantity, verdict)
        should_be: Math | str
        if mark.should_be is not None:
            should_be = written(context, mark, mark.should_be)
        else:
            should_be = ""
        rows.append(row(mark.key.removeprefix("mechanisms.") + side, mark.text, verdict, should_be))
    wrong = frozenset(index for index, mark in enumerate(marking.marks) if mark.slip)
    return Table((), row("Line", "Given", "Mark", "Should be"), rows, "llll", wrong)


def _own_context(context: SheetContext, marking: Marking) -> SheetContext:
    """The working's frame, mechanism and moments, as if they were an analysis, for the parts that draw one."""
    scheme, check, true = marking.scheme, marking.check, context.analysis
    mechanism = marking.mechanism or replace(true.collapse.mechanism, movement=LazySum(), rotations={})
    if check:
        moments, factor = (check.moments, check.load_factor)
    else:
        moments, factor = ({}, marking.upper_bound or ONE)
    own = replace(
        true,
        structure=scheme.structure,
        point=scheme.point,
        collapse=CombinedMechanism({}, 0, {}, {}, mechanism, factor),
        moments=moments,
        forces=Forces(end_moments_of(scheme.structure, moments), {}, {}, {}, True),
        conditions=scheme.structure.conditions,
        lower_bound=None,
    )
    return context.on(own)


def _mechanisms(context: SheetContext, marking: Marking) -> Part:
    collapse = context.analysis.collapse
    true = mechanism_drawing(context, collapse.mechanism)
    title = mechanism_title(collapse.mechanism, collapse.factors, context)
    if marking.mechanism is None:
        return Part("Mechanism", [FigureBlock(true, (f"The true mechanism: {title}.",))])
    own = _own_context(context, marking)
    names = ("The one with this load" if marking.is_guessed else "The working's mechanism", "The true mechanism")
    pair = side_by_side(mechanism_drawing(own, marking.mechanism), true, names)
    if marking.is_true_mechanism:
        caption = "The two give the same load."
    else:
        caption = f"The true mechanism is {title}."
    blocks: list[Block] = [FigureBlock(pair, (caption,)), Paragraph(("Worked rightly, the first gives:",))]
    if context.found and not context.scale:
        own.unknown = own.factor
    return Part("Mechanisms", blocks + work_lines(own, marking.mechanism))


def _moment_part(context: SheetContext, marking: Marking) -> Part:
    check, own, structure = marking.check, _own_context(context, marking), marking.scheme.structure
    assert check is not None
    rows, over = [], set()
    for index in range(len(structure.sections)):
        moment = check.moments.get(index, ZERO)
        ratio = structure.utilisation(index, moment)
        is_hinge = marking.mechanism is not None and index in marking.mechanism.rotations
        if abs(ratio) > ONE:
            over.add(index)
        if index in over:
            note = "too large"
        elif is_hinge:
            note = "hinge"
        else:
            note = ""
        rows.append(
            row(
                section_in_words(context, structure, index),
                _moment(context, marking, moment),
                context.notation.utilisation(ratio),
                note,
            )
        )
    if check.worst.span is not None:
        if check.worst.ratio > ONE:
            over.add(len(rows))
        ratio_cell, note = context.notation.utilisation(check.worst.ratio), "too large" * (len(rows) in over)
        rows.append(
            row(worst_in_words(context, marking), _moment(context, marking, check.worst.moment), ratio_cell, note)
        )
    text = "These moments are in equilibrium with the working's loads"
    if marking.mechanism:
        text += ", with the plastic moment at its hinges as far as that allows. "
    else:
        text += ". "
    text += "Any that the working and equilibrium leave open are made as small as they can be."
    blocks: list[Block] = [
        Paragraph((text,)),
        Table((), row("At", "Moment", "M/Mp", ""), rows, "lrrl", frozenset(over)),
    ]
    if check.moments or structure.spans:
        ringed = over - {len(structure.sections)}
        caption = "Bending moments, on the tension side." + " A ring marks one that is too large." * bool(ringed)
        blocks.append(FigureBlock(moment_drawing(own, is_labelled=False, over=ringed), (caption,)))
    return Part("Moment check of the working", blocks)

"""A working beside the true solution: its lines, its mechanism and its moments."""

from dataclasses import replace

from symplastic._analysis.collapse.proof import Forces, end_moments_of
from symplastic._analysis.marking.marks import Mark
from symplastic._analysis.marking.verdict import Marking
from symplastic._analysis.mechanisms.combination import CombinedMechanism
from symplastic._derivation.context import SheetContext
from symplastic._derivation.document.items import Block, FigureBlock, Paragraph, Part, Table
from symplastic._derivation.document.tables import row
from symplastic._derivation.drawing.mechanism import mechanism_drawing
from symplastic._derivation.drawing.moments import moment_drawing
from symplastic._derivation.drawing.pairs import side_by_side
from symplastic._derivation.notation.inline import Text
from symplastic._derivation.notation.maths import Math
from symplastic._derivation.parts.mechanisms.combination import mechanism_title
from symplastic._derivation.parts.mechanisms.work_equation import work_lines
from symplastic._derivation.wording import phrase, say, sentences
from symplastic._exact.linear import LazySum
from symplastic._exact.number import ONE, ZERO, Exact
from symplastic._exact.tidy import symbols_in

from .findings import section_in_words, worst_in_words, written


def lines_part(context: SheetContext, marking: Marking) -> Part:
    rows = []
    for mark in marking.marks:
        should_be: Math | str = ""
        if mark.should_be is not None:
            should_be = written(context, mark, mark.should_be)
        rows.append(row(_line_name(mark), mark.text, _mark_in_words(marking, mark), should_be))
    header = [say("marking.column", column) for column in ("line", "given", "mark", "should_be")]
    wrong = frozenset(index for index, mark in enumerate(marking.marks) if mark.slip)
    return Part(phrase("marking.heading", "lines"), [Table((), header, rows, "llll", wrong)])


def mechanisms_part(context: SheetContext, marking: Marking) -> Part:
    collapse = context.analysis.collapse
    true = mechanism_drawing(context, collapse.mechanism)
    title = mechanism_title(collapse.mechanism, collapse.factors, context)
    if marking.mechanism is None:
        figure = FigureBlock(true, say("marking.mechanisms_caption", "alone", mechanism=title))
        return Part(phrase("marking.heading", "mechanism"), [figure])
    own = _working_context(context, marking)
    if marking.is_guessed:
        name = phrase("marking.figure_name", "guessed")
    else:
        name = phrase("marking.figure_name", "stated")
    pair = side_by_side(mechanism_drawing(own, marking.mechanism), true, (name, phrase("marking.figure_name", "true")))
    if marking.is_true_mechanism:
        caption = say("marking.mechanisms_caption", "same_load")
    else:
        caption = say("marking.mechanisms_caption", "different", mechanism=title)
    blocks: list[Block] = [FigureBlock(pair, caption), Paragraph(say("marking.worked_rightly"))]
    if context.found and not context.scale:
        own.unknown = own.factor
    return Part(phrase("marking.heading", "mechanisms"), blocks + work_lines(own, marking.mechanism))


def moments_part(context: SheetContext, marking: Marking) -> Part:
    check, own, structure = marking.check, _working_context(context, marking), marking.scheme.structure
    assert check is not None
    if marking.mechanism:
        text = say("marking.moments", "of_a_mechanism")
    else:
        text = say("marking.moments", "as_stated")
    table = _moments_table(context, marking)
    blocks: list[Block] = [Paragraph(sentences(text, say("marking.open_moments"))), table]
    if check.moments or structure.spans:
        ringed = {index for index in sorted(table.marked) if index < len(structure.sections)}
        caption = say("marking.moments_caption")
        if ringed:
            caption = sentences(caption, say("marking.rings"))
        blocks.append(FigureBlock(moment_drawing(own, is_labelled=False, over=ringed), caption))
    return Part(phrase("marking.heading", "moments"), blocks)


def written_moment(context: SheetContext, marking: Marking, moment: Exact) -> Math:
    """One of the working's moments. In a design it is scaled to the loads as they are written."""
    assert marking.check is not None
    if context.is_design:
        moment = moment / marking.check.load_factor
    moment = context.solution.at_values(moment)
    if symbols_in(moment):
        return context.notation.term(moment)
    return context.notation.number(moment)


def _line_name(mark: Mark) -> Text:
    """The key of the line in the working. Each side of a work equation has a mark of its own."""
    line = mark.key.removeprefix("mechanisms.")
    if mark.key.endswith("work") and mark.quantity in ("external", "internal"):
        return say("marking.side_of_work", mark.quantity, line=line)
    return (line,)


def _mark_in_words(marking: Marking, mark: Mark) -> Text:
    if mark.slip:
        return say("marking.slip", mark.slip.value)
    if mark.is_carried:
        return say("marking.tick", "carried")
    if mark.quantity in ("hinges", "answer") and marking.mechanism and not marking.is_true_mechanism:
        if mark.quantity == "hinges":
            return say("marking.tick", "other_mechanism")
        return say("marking.tick", "answer_of_other_mechanism")
    return say("marking.tick", "right")


def _working_context(context: SheetContext, marking: Marking) -> SheetContext:
    """The working's frame, mechanism and moments, as if they were an analysis, for the parts that draw one."""
    scheme, check, true = marking.scheme, marking.check, context.analysis
    mechanism = marking.mechanism or replace(true.collapse.mechanism, movement=LazySum(), rotations={})
    if check:
        moments, factor = check.moments, check.load_factor
    else:
        moments, factor = {}, marking.upper_bound or ONE
    end_moments = end_moments_of(scheme.structure, moments)
    own = replace(
        true,
        structure=scheme.structure,
        point=scheme.point,
        collapse=CombinedMechanism(
            factors={}, unit=0, cancelled={}, shares={}, mechanism=mechanism, load_factor=factor
        ),
        moments=moments,
        forces=Forces(end_moments, shears={}, tensions={}, reactions={}, is_axially_determinate=True),
        conditions=scheme.structure.conditions,
        lower_bound=None,
    )
    return context.on(own)


def _moments_table(context: SheetContext, marking: Marking) -> Table:
    """A row for each section, and one more if the worst moment is inside a span. Those too large are marked."""
    check, structure = marking.check, marking.scheme.structure
    assert check is not None
    rows, too_large = [], set()
    for index in range(len(structure.sections)):
        moment = check.moments.get(index, ZERO)
        ratio = structure.utilisation(index, moment)
        note = ""
        if abs(ratio) > ONE:
            too_large.add(index)
            note = phrase("marking.moment_note", "too_large")
        elif marking.mechanism is not None and index in marking.mechanism.rotations:
            note = phrase("marking.moment_note", "hinge")
        place = section_in_words(context, structure, index)
        rows.append(row(place, written_moment(context, marking, moment), context.notation.utilisation(ratio), note))
    worst = check.worst
    if worst.span is not None:
        note = ""
        if worst.ratio > ONE:
            too_large.add(len(rows))
            note = phrase("marking.moment_note", "too_large")
        utilisation, place = context.notation.utilisation(worst.ratio), worst_in_words(context, marking)
        rows.append(row(place, written_moment(context, marking, worst.moment), utilisation, note))
    header = row(say("common.column", "at"), say("common.column", "moment"), say("common.column", "utilisation"), "")
    return Table((), header, rows, "lrrl", frozenset(too_large))

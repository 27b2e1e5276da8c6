"""The tables of the moment check: each section, each bar and each peak inside a span, against its capacity."""

from symplastic._analysis.structure.elements import Span
from symplastic._analysis.structure.span_moments import SpanMoments, curve_of
from symplastic._derivation.context import SheetContext
from symplastic._derivation.document.items import Block, Paragraph, Table
from symplastic._derivation.document.tables import folded, row
from symplastic._derivation.notation.inline import Text
from symplastic._derivation.parts.mechanisms.span_hinges import measured_from
from symplastic._derivation.wording import phrase, say, sentences
from symplastic._exact.number import ONE, ZERO, Exact
from symplastic._exact.tidy import symbols_in

SAME_PLACE = 1e-6  # as a fraction of the span


def collapse_tables(context: SheetContext) -> list[Table]:
    tables = []
    if context.structure.bars:
        tables.append(_bar_table(context))
    if not context.structure.is_truss:
        tables.insert(0, _moment_table(context))
    return tables


def peak_blocks(context: SheetContext) -> list[Block]:
    """The check of the moments between the sections, which only distributed loads make necessary."""
    structure, analysis = context.structure, context.analysis
    if not structure.spans:
        return []
    rows, has_span_without_peak = [], False
    for span in structure.spans:
        curve = curve_of(span, analysis.forces.end_moments, analysis.safe_factor)
        peak_rows = _peak_rows(context, span, curve)
        rows += peak_rows
        if not peak_rows:
            has_span_without_peak = True
    told = [say("moment_check.peaks")]
    if has_span_without_peak:
        scope = "as_drawn" if analysis.conditions else "always"
        if rows:
            told.append(say("moment_check.no_other_peaks", scope))
        else:
            told.append(say("moment_check.no_peaks", scope))
    blocks: list[Block] = [Paragraph(sentences(*told, say("moment_check.spans_checked")))]
    if rows:
        header = row(
            say("common.column", "member"),
            say("moment_check.column", "peak"),
            "",
            say("common.column", "moment"),
            say("common.column", "utilisation"),
        )
        blocks.append(Table(say("moment_check.peaks_caption"), header, rows, "lrlrr"))
    return blocks


def _bar_table(context: SheetContext) -> Table:
    structure, analysis, notation = context.structure, context.analysis, context.notation
    rows, marked = [], set()
    for index, section in enumerate(structure.bars.values()):
        force = analysis.moments.get(section, ZERO)
        capacity = abs(structure.sections[section].limits[force.sign() >= 0])
        state = ""
        if section in analysis.collapse.mechanism.rotations:
            state = _state_at_yield(force)
            marked.add(index)
        cells = row(
            str(section + 1),
            structure.member_of(section),
            notation.term(force),
            notation.term(capacity),
            notation.utilisation(structure.utilisation(section, force)),
            state,
        )
        rows.append(cells)
    header = row(
        say("moment_check.column", "bar"),
        say("common.column", "member"),
        say("common.column", "tension"),
        say("moment_check.column", "yield_force"),
        say("moment_check.column", "bar_utilisation"),
        "",
    )
    return Table(say("moment_check.bars_caption"), header, rows, "rlrrrl", marked=frozenset(marked))


def _state_at_yield(force: Exact) -> str:
    if force:
        return phrase("moment_check.state", "yields")
    return phrase("moment_check.state", "slack")


def _moment_table(context: SheetContext) -> Table:
    """A frame that is too large to be worked step by step has a narrower table, which can be folded."""
    analysis, caption = context.analysis, say("moment_check.moments_caption")
    rows = [_moment_row(context, index) for index in range(len(context.structure.bending_sections))]
    if not analysis.steps:
        header = [say("common.column", name) for name in ("number", "member", "at", "moment", "utilisation")]
        return folded(Table(caption, header, rows, "rllrr"))
    header = row(
        *(say("common.column", name) for name in ("section", "member", "at")),
        say("moment_check.column", "moment"),
        say("moment_check.column", "plastic_moment"),
        say("common.column", "utilisation"),
        "",
    )
    return Table(caption, header, rows, "rllrrrl", marked=frozenset(analysis.collapse.mechanism.rotations))


def _moment_row(context: SheetContext, section: int) -> list[Text]:
    structure, analysis, notation = context.structure, context.analysis, context.notation
    moment = analysis.moments.get(section, ZERO)
    utilisation = notation.utilisation(structure.utilisation(section, moment))
    place = context.place(structure.sections[section].point)
    cells = row(str(section + 1), structure.member_of(section), place, notation.term(moment))
    if not analysis.steps:
        return cells + row(utilisation)
    capacity = notation.term(abs(structure.plastic_moment(section, moment or ONE)))
    state = ""
    if section in analysis.collapse.mechanism.rotations:
        state = phrase("moment_check.state", "hinge")
    return cells + row(capacity, utilisation, state)


def _peak_rows(context: SheetContext, span: Span, curve: SpanMoments) -> list[list[Text]]:
    segment, notation = context.structure.segments[span.segments[0]], context.notation
    rows = []
    for sign in (1, -1):
        estimate = curve.peak(sign)
        if not estimate:
            continue
        limit = segment.limits[sign > 0]
        exact = _exact_peak(context, span, curve, estimate, limit)
        if not exact and any(symbols_in(term / limit) for term in curve.coefficients()):
            rows.append(row(segment.member, "", "", "", say("moment_check.state", "safe")))
            continue
        place = exact or estimate
        moment = curve.at(place)
        cells = row(
            segment.member,
            notation.term(span.distance(place)),
            measured_from(context, span),
            notation.term(moment),
            notation.utilisation(moment / abs(limit)),
        )
        rows.append(cells)
    return rows


def _exact_peak(context: SheetContext, span: Span, curve: SpanMoments, estimate: Exact, limit: Exact) -> Exact | None:
    """The peak of a cubic is known exactly only where it touches the limit, or where a section has been put on it."""
    if curve.is_parabola:
        return estimate
    contact = curve.contact(limit)
    if contact is None and context.analysis.lower_bound:
        return next((station for station in span.stations if abs(float(station - estimate)) < SAME_PLACE), None)
    return contact

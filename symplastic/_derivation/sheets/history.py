"""The sheet for a history, and its summary."""

from collections.abc import Sequence
from dataclasses import replace

import sympy

from symplastic._analysis.history.events import HistoryEvent
from symplastic._analysis.history.history import HingeHistory
from symplastic._analysis.solving.envelope import Envelope
from symplastic._derivation.context import SheetContext
from symplastic._derivation.document.finishing import finished, finished_blocks
from symplastic._derivation.document.items import Block, Document, FigureBlock, Headline, Paragraph, Part, Table
from symplastic._derivation.document.prose import listed, with_unit
from symplastic._derivation.document.tables import row
from symplastic._derivation.drawing.frame import frame_drawing
from symplastic._derivation.drawing.history import order_drawing
from symplastic._derivation.drawing.plot import Curve, plot
from symplastic._derivation.notation.inline import Text
from symplastic._derivation.notation.maths import Math, Quotient, chain, is_rounded, multiplied
from symplastic._derivation.notation.numerals import decimal
from symplastic._derivation.options import Options
from symplastic._derivation.parts.cross_sections.in_a_frame import section_cautions, sections_parts
from symplastic._derivation.parts.history.at_collapse import collapse_parts
from symplastic._derivation.parts.history.stages import equations_part, happenings, is_worked, stages_part
from symplastic._derivation.parts.history.writer import HistoryWriter
from symplastic._derivation.parts.problem.axial_rules import rules_part
from symplastic._derivation.parts.problem.frame import data_part, frame_part, substitutions
from symplastic._derivation.parts.problem.in_words import problem_parts
from symplastic._derivation.parts.problem.load_combinations import with_governing_note
from symplastic._derivation.parts.proof.theorems import theory_part
from symplastic._derivation.parts.result.cautions import changes_in_brief, own_cautions, with_cautions
from symplastic._derivation.parts.result.headlines import numeric_headlines, results
from symplastic._derivation.parts.result.summary import verdict
from symplastic._exact.tidy import scale_of, symbols_in
from symplastic._model.frame.model import STIFFNESSES
from symplastic._model.quantities.units import LENGTH

MOST_DOTS_TO_NAME = 12
REASONS = (
    "We follow the frame as it is loaded. Between events it behaves as an elastic frame with real pins at its hinges, "
    "so each stage is a linear problem. A stage ends when one more place reaches yield. When the hinges make a "
    "mechanism, the forces are safe and in equilibrium too, so by the uniqueness theorem the load is the collapse load."
)


def history_sheet(
    history: HingeHistory, options: Options, envelope: Envelope | None, command: Sequence[str]
) -> Document:
    writer = HistoryWriter(history, options)
    context, outer = writer.context, writer.outer
    drawing = frame_drawing(writer.structure, writer.notation)
    frame = frame_part(context, drawing, is_elastic=True)
    parts = [Part(frame.heading, [*frame.blocks, Paragraph(_stiffnesses(writer))]), *sections_parts(context)]
    if context.model.has_interaction:
        parts.append(rules_part(context))
    parts += [*equations_part(writer), *stages_part(writer), _overview(writer), *collapse_parts(writer)]
    if not drawing.is_complete:
        parts.append(data_part(context))
    head = with_governing_note(_head(writer, with_table=is_worked(writer)), envelope)
    if options.is_textbook:
        opening = [problem_parts(outer, envelope)[0], Part("Method", [Paragraph((REASONS,))])]
        head, parts = [], [*opening, *parts, Part("Answer", head)]
    document = finished(
        writer.notation, history.solution.model, head, parts + [theory_part(outer)] * options.theory, command
    )
    if not all(map(writer.is_exact, history.events)):
        document = replace(
            document, footnote="The collapse load is proven. Stages worked in numbers are good to about six figures."
        )
    return replace(document, kind="Worked solution" if options.is_textbook else "Hinge-by-hinge history")


def history_brief(history: HingeHistory, envelope: Envelope | None) -> list[Block]:
    writer, model = HistoryWriter(history), history.solution.model
    blocks = [Paragraph((model.title,)), *with_governing_note(_head(writer, with_table=True), envelope)]
    return finished_blocks(writer.notation, model, blocks)


def _head(writer: HistoryWriter, with_table: bool) -> list[Block]:
    history, context, solution = writer.history, writer.context, writer.history.solution
    blocks = [*_result(writer), *verdict(writer.outer) * (not history.is_at_found_value)]
    blocks = with_cautions(blocks, own_cautions(history.solution))
    blocks += [*changes_in_brief(history.solution.model), *section_cautions(writer.outer)]
    if history.conditions:
        is_partial = len(solution.piecewise.pieces) > 1 or solution.piecewise.conditions
        if is_partial:
            opening = "This collapse load and its history hold only"
        else:
            opening = "The hinges form in this order"
        blocks += context.stated(f"{opening} while", list(map(writer.notation.condition, history.conditions)))
    if history.gauge:
        blocks += [_deflection_headline(writer), Paragraph(("The deflection is that ", *writer.gauged(), "."))]
    for clause in writer.doing(list(history.slack_at_once.values()), ("", ""), ("is slack", "are slack")):
        blocks.append(Paragraph(("From the first load, ", *clause, ".")))
    if with_table:
        blocks.append(_events_table(writer))
    defaults = [symbol for symbol in history.default_stiffnesses if symbol not in solution.model.values]
    if defaults:
        letters = listed(writer.notation.letters[symbol] for symbol in defaults)
        blocks.append(Paragraph(("No stiffness was given, so all are taken as ", *letters, ".")))
    if solution.substituted:
        blocks.append(Paragraph(("The history is for ", *substitutions(context), ".")))
    rough = [number for number, event in enumerate(history.events, 1) if not writer.is_exact(event)]
    if rough:
        text = (
            f"From event {rough[0]} on it is worked in numbers, not in closed form, because {_why_in_numbers(writer)}."
        )
        blocks.append(Paragraph((text,)))
    ending = "The last event is at the collapse load that the bound theorems prove."
    if history.is_approached:
        ending += " The hinges only close in on a mechanism there, and the deflection runs away, so none is given."
    return [*blocks, Paragraph((ending,))]


def _result(writer: HistoryWriter) -> list[Block]:
    history, context, asked = writer.history, writer.context, writer.history.asked
    if context.scale:
        name = "Collapse load"
    else:
        name = "Collapse load factor"
    own = numeric_headlines(context, name, context.unknown, writer.load(history.events[-1]), history.solution.analysis)
    if context.scale or asked.found is None or asked.found.symbol in asked.values:
        return [*own]
    finding = SheetContext(asked, asked.described, in_letters=False)
    found = [line for result in results(finding) for line in numeric_headlines(finding, *result)]
    return [*found, *own[: len(own) * (not history.is_at_found_value)]]


def _deflection_headline(writer: HistoryWriter) -> Headline:
    history, last = writer.history, writer.history.last_bounded
    assert history.gauge is not None
    size = history.gauge.reading(last)
    numeric = history.solution.at_values(size)
    sides = [writer.deflection, *([writer.written(size, last)] if symbols_in(size) else [])]
    if len(sides) == 1 or numeric is not size or not is_rounded(sides[1]):
        sides.append(writer.short(numeric))
    if history.is_approached:
        when = f"event {len(history.events) - 1}"
    else:
        when = "collapse"
    if symbols_in(numeric):
        unit = ""
    else:
        unit = writer.context.unit(LENGTH)
    return Headline(f"Deflection at {when}", chain(list(dict.fromkeys(sides))), unit)


def _why_in_numbers(writer: HistoryWriter) -> str:
    if any(segment.rule == "rectangle" for segment in writer.structure.segments):
        return "the rule for axial force is curved"
    if any(spot.section is None for event in writer.history.events for spot in event.spots.values()):
        return "a hinge forms inside a span and can move along it"
    return "the exact expressions would be too long"


def _stiffnesses(writer: HistoryWriter) -> Text:
    groups: dict[Text, list[str]] = {}
    for member in writer.structure.model.members.values():
        written = (
            part
            for key, v in member.stiffnesses.items()
            for part in (", ", f"{key} = " * (str(v) != key), *_stiffness(writer, key, v))
        )
        groups.setdefault(tuple(written)[1:], []).append(member.name)
    text: Text = ("The stiffnesses are ",)
    for sizes, names in groups.items():
        text += (
            *sizes,
            " throughout" if len(groups) == 1 else f" in {', '.join(names[:8])}{', …' * (len(names) > 8)}",
            "; ",
        )
    is_rigid = any("EA" not in member.stiffnesses for member in writer.structure.model.members.values())
    return *text[:-1], "." + " A member with no EA does not stretch." * is_rigid + " Shear strain is left out."


def _stiffness(writer: HistoryWriter, key: str, value: sympy.Expr) -> Text:
    if value.is_number:
        unit = writer.context.unit(STIFFNESSES[key])
    else:
        unit = ""
    return with_unit(writer.notation.expression(value), unit)


def _events_table(writer: HistoryWriter) -> Table:
    history, context, rows = writer.history, writer.context, []
    solution = history.solution
    has_values = any(
        symbols_in(solution.at_values(writer.load(e))) != symbols_in(writer.load(e)) for e in history.events[-1:]
    )
    for number, event in enumerate(history.events, 1):
        cells: list[Text | Math | str] = [writer.load_cell(event)]
        cells += [writer.short(solution.at_values(writer.load(event))) if event.load_factor else ()] * has_values
        cells += [happenings(writer, event), *([_deflection(writer, event)] if history.gauge else [])]
        rows.append(row(str(number), *cells))
    header = row(
        "Event", context.unknown, *["Value"] * has_values, "Yield at", *[writer.deflection] * bool(history.gauge)
    )
    return Table((), header, rows, "rl" + "r" * has_values + "l" + "r" * bool(history.gauge))


def _deflection(writer: HistoryWriter, event: HistoryEvent) -> Math | str:
    assert writer.history.gauge is not None
    if writer.history.is_approached and event is writer.history.events[-1]:
        return "runs away"
    size = writer.history.gauge.reading(event)
    numeric = writer.history.solution.at_values(size)
    if symbols_in(numeric):
        return writer.written(size, event)
    return writer.short(numeric)


def _overview(writer: HistoryWriter) -> Part:
    history = writer.history
    caption = "Each place that yields, with the number of its event."
    caption += " An open dot has unloaded by the end." * any(
        hinge not in history.events[-1].spots for hinge in history.formed_at
    )
    blocks: list[Block] = [] if is_worked(writer) else [_events_table(writer)]
    blocks.append(FigureBlock(order_drawing(history), (caption,)))
    return Part("Order of yielding", blocks + _load_deflection(writer))


def _load_deflection(writer: HistoryWriter) -> list[Block]:
    history, notation, at_values = writer.history, writer.notation, writer.history.solution.at_values
    if history.gauge is None or not history.gauge.reading(history.last_bounded):
        return []
    field, scales = writer.structure.field, []
    pairs = [(at_values(history.gauge.reading(event)), at_values(writer.load(event))) for event in history.events]
    final_load, pairs = pairs[-1][1], pairs[: len(pairs) - history.is_approached]
    names: list[Text] = []
    for letter, size in zip((writer.deflection, writer.context.unknown), pairs[-1], strict=True):
        scale = scale_of(size)
        scales.append(float(field.convert(scale)))
        over, under = (1 / scale).as_numer_denom()
        top = multiplied([letter, *([] if over == 1 else [notation.expression(over)])])
        names.append((top if under == 1 else Quotient(top, notation.expression(under)),))
    places = [complex(float(moved) / scales[0], float(load) / scales[1]) for moved, load in pairs]
    dots = [(place, (str(n),) if len(places) <= MOST_DOTS_TO_NAME else ()) for n, place in enumerate(places, 1)]
    if len(places) > 4:
        marked = [places[0], places[-1]]
    else:
        marked = places
    ticks = [
        {size: decimal(size, 3) for size in sizes if size}
        for sizes in ([p.real for p in marked], [p.imag for p in marked])
    ]
    curves = [Curve([0j, *places, complex(1.25 * places[-1].real, float(final_load) / scales[1])], [])]
    drawing = plot("Load against deflection", curves, names, ticks, dots, False, 90 + 48j)
    caption: Text = ("Load against the deflection ", *writer.gauged(), ".")
    if not all(map(writer.is_exact, history.events)):
        caption += (" Stages worked in numbers are drawn straight.",)
    caption += (" Past the last dot it only nears the collapse load.",) * history.is_approached
    return [FigureBlock(drawing, caption)]

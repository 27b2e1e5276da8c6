"""The sheet for a history, and its summary."""

from collections.abc import Sequence
from dataclasses import replace

import sympy

from .._analysis.envelope import Envelope
from .._analysis.history.events import Event
from .._analysis.history.history import History
from .._exact.tidy import scale_of, symbols_in
from .._model.model import STIFFNESSES
from .._model.units import LENGTH
from .cautions_part import changes_in_brief, own_doubts, with_cautions
from .context import Context
from .document import Block, Document, Figure, Headline, Paragraph, Part, Table
from .drawing.frame import frame_drawing
from .drawing.history import order_drawing
from .drawing.plot import Curve, plot
from .envelope_part import with_governing_note
from .finishing import finished, finished_blocks
from .frame_part import data_part, frame_part, substitutions
from .headlines import numeric_headlines, results
from .history_end_part import collapse_parts
from .history_words import Telling
from .inline import Text
from .maths import Math, Quotient, chain, is_rounded, multiplied
from .numerals import decimal
from .options import Options
from .problem_part import problem_parts
from .prose import listed, row, with_unit
from .rules_part import rules_part
from .section_use_part import cautions, sections_parts
from .stages_part import equations_part, happenings, is_worked, stages_part
from .summary import verdict
from .theory_part import theory_part

MOST_DOTS_TO_NAME = 12
REASONS = (
    "We follow the frame as it is loaded. Between events it behaves as an elastic frame with real pins at its hinges, "
    "so each stage is a linear problem. A stage ends when one more place reaches yield. When the hinges make a "
    "mechanism, the forces are safe and in equilibrium too, so by the uniqueness theorem the load is the collapse load."
)


def history_sheet(history: History, options: Options, envelope: Envelope | None, command: Sequence[str]) -> Document:
    telling = Telling(history, options)
    context, outer = telling.context, telling.outer
    drawing = frame_drawing(telling.structure, telling.notation)
    frame = frame_part(context, drawing, is_elastic=True)
    parts = [Part(frame.heading, [*frame.blocks, Paragraph(_stiffnesses(telling))]), *sections_parts(context)]
    parts += [rules_part(context)] if context.model.has_interaction else []
    parts += [*equations_part(telling), *stages_part(telling), _overview(telling), *collapse_parts(telling)]
    parts += [] if drawing.is_complete else [data_part(context)]
    head = with_governing_note(_head(telling, with_table=is_worked(telling)), envelope)
    if options.is_textbook:
        opening = [problem_parts(outer, envelope)[0], Part("Method", [Paragraph((REASONS,))])]
        head, parts = [], [*opening, *parts, Part("Answer", head)]
    document = finished(
        telling.notation, history.solution.model, head, parts + [theory_part(outer)] * options.theory, command
    )
    if not all(map(telling.is_exact, history.events)):
        document = replace(
            document, footnote="The collapse load is proven. Stages worked in numbers are good to about six figures."
        )
    return replace(document, kind="Worked solution" if options.is_textbook else "Hinge-by-hinge history")


def history_brief(history: History, envelope: Envelope | None) -> list[Block]:
    telling, model = Telling(history), history.solution.model
    blocks = [Paragraph((model.title,)), *with_governing_note(_head(telling, with_table=True), envelope)]
    return finished_blocks(telling.notation, model, blocks)


def _head(telling: Telling, with_table: bool) -> list[Block]:
    history, context, solution = telling.history, telling.context, telling.history.solution
    blocks = [*_result(telling), *verdict(telling.outer) * (not history.is_at_found_value)]
    blocks = with_cautions(blocks, own_doubts(history.solution))
    blocks += [*changes_in_brief(history.solution.model), *cautions(telling.outer)]
    if history.conditions:
        is_partial = len(solution.answer.pieces) > 1 or solution.answer.conditions
        opening = "This collapse load and its history hold only" if is_partial else "The hinges form in this order"
        blocks += context.stated(f"{opening} while", list(map(telling.notation.condition, history.conditions)))
    if history.gauge:
        blocks += [_deflection_headline(telling), Paragraph(("The deflection is that ", *telling.gauged(), "."))]
    for clause in telling.doing(list(history.slack_at_once.values()), ("", ""), ("is slack", "are slack")):
        blocks.append(Paragraph(("From the first load, ", *clause, ".")))
    blocks += [_events_table(telling)] if with_table else []
    if defaults := [symbol for symbol in history.default_stiffnesses if symbol not in solution.model.values]:
        letters = listed(telling.notation.letters[symbol] for symbol in defaults)
        blocks.append(Paragraph(("No stiffness was given, so all are taken as ", *letters, ".")))
    if solution.substituted:
        blocks.append(Paragraph(("The history is for ", *substitutions(context), ".")))
    if rough := [number for number, event in enumerate(history.events, 1) if not telling.is_exact(event)]:
        text = (
            f"From event {rough[0]} on it is worked in numbers, not in closed form, because {_why_in_numbers(telling)}."
        )
        blocks.append(Paragraph((text,)))
    ending = "The last event is at the collapse load that the bound theorems prove."
    if history.is_approached:
        ending += " The hinges only close in on a mechanism there, and the deflection runs away, so none is given."
    return [*blocks, Paragraph((ending,))]


def _result(telling: Telling) -> list[Block]:
    history, context, asked = telling.history, telling.context, telling.history.asked
    name = "Collapse load" if context.scale else "Collapse load factor"
    own = numeric_headlines(context, name, context.unknown, telling.load(history.events[-1]), history.solution.analysis)
    if context.scale or asked.found is None or asked.found.symbol in asked.values:
        return [*own]
    finding = Context(asked, asked.described, in_letters=False)
    found = [line for result in results(finding) for line in numeric_headlines(finding, *result)]
    return [*found, *own[: len(own) * (not history.is_at_found_value)]]


def _deflection_headline(telling: Telling) -> Headline:
    history, last = telling.history, telling.history.last_bounded
    assert history.gauge is not None
    size = history.gauge.reading(last)
    numeric = history.solution.at_values(size)
    sides = [telling.deflection, *([telling.written(size, last)] if symbols_in(size) else [])]
    sides += [telling.short(numeric)] if len(sides) == 1 or numeric is not size or not is_rounded(sides[1]) else []
    when = f"event {len(history.events) - 1}" if history.is_approached else "collapse"
    unit = "" if symbols_in(numeric) else telling.context.unit(LENGTH)
    return Headline(f"Deflection at {when}", chain(list(dict.fromkeys(sides))), unit)


def _why_in_numbers(telling: Telling) -> str:
    if any(segment.rule == "rectangle" for segment in telling.structure.segments):
        return "the rule for axial force is curved"
    if any(spot.section is None for event in telling.history.events for spot in event.spots.values()):
        return "a hinge forms inside a span and can move along it"
    return "the exact expressions would be too long"


def _stiffnesses(telling: Telling) -> Text:
    groups: dict[Text, list[str]] = {}
    for member in telling.structure.model.members.values():
        written = (
            part
            for key, v in member.stiffnesses.items()
            for part in (", ", f"{key} = " * (str(v) != key), *_stiffness(telling, key, v))
        )
        groups.setdefault(tuple(written)[1:], []).append(member.name)
    text: Text = ("The stiffnesses are ",)
    for sizes, names in groups.items():
        text += (
            *sizes,
            " throughout" if len(groups) == 1 else f" in {', '.join(names[:8])}{', …' * (len(names) > 8)}",
            "; ",
        )
    is_rigid = any("EA" not in member.stiffnesses for member in telling.structure.model.members.values())
    return *text[:-1], "." + " A member with no EA does not stretch." * is_rigid + " Shear strain is left out."


def _stiffness(telling: Telling, key: str, value: sympy.Expr) -> Text:
    unit = telling.context.unit(STIFFNESSES[key]) if value.is_number else ""
    return with_unit(telling.notation.expression(value), unit)


def _events_table(telling: Telling) -> Table:
    history, context, rows = telling.history, telling.context, []
    solution = history.solution
    has_values = any(
        symbols_in(solution.at_values(telling.load(e))) != symbols_in(telling.load(e)) for e in history.events[-1:]
    )
    for number, event in enumerate(history.events, 1):
        cells: list[Text | Math | str] = [telling.load_cell(event)]
        cells += [telling.short(solution.at_values(telling.load(event))) if event.load_factor else ()] * has_values
        cells += [happenings(telling, event), *([_deflection(telling, event)] if history.gauge else [])]
        rows.append(row(str(number), *cells))
    header = row(
        "Event", context.unknown, *["Value"] * has_values, "Yield at", *[telling.deflection] * bool(history.gauge)
    )
    return Table((), header, rows, "rl" + "r" * has_values + "l" + "r" * bool(history.gauge))


def _deflection(telling: Telling, event: Event) -> Math | str:
    assert telling.history.gauge is not None
    if telling.history.is_approached and event is telling.history.events[-1]:
        return "runs away"
    size = telling.history.gauge.reading(event)
    numeric = telling.history.solution.at_values(size)
    return telling.written(size, event) if symbols_in(numeric) else telling.short(numeric)


def _overview(telling: Telling) -> Part:
    history = telling.history
    caption = "Each place that yields, with the number of its event."
    caption += " An open dot has unloaded by the end." * any(
        hinge not in history.events[-1].spots for hinge in history.formed_at
    )
    blocks: list[Block] = [] if is_worked(telling) else [_events_table(telling)]
    blocks.append(Figure(order_drawing(history), (caption,)))
    return Part("Order of yielding", blocks + _load_deflection(telling))


def _load_deflection(telling: Telling) -> list[Block]:
    history, notation, at_values = telling.history, telling.notation, telling.history.solution.at_values
    if history.gauge is None or not history.gauge.reading(history.last_bounded):
        return []
    field, scales = telling.structure.field, []
    pairs = [(at_values(history.gauge.reading(event)), at_values(telling.load(event))) for event in history.events]
    final_load, pairs = pairs[-1][1], pairs[: len(pairs) - history.is_approached]
    names: list[Text] = []
    for letter, size in zip((telling.deflection, telling.context.unknown), pairs[-1], strict=True):
        scale = scale_of(size)
        scales.append(float(field.convert(scale)))
        over, under = (1 / scale).as_numer_denom()
        top = multiplied([letter, *([] if over == 1 else [notation.expression(over)])])
        names.append((top if under == 1 else Quotient(top, notation.expression(under)),))
    places = [complex(float(moved) / scales[0], float(load) / scales[1]) for moved, load in pairs]
    dots = [(place, (str(n),) if len(places) <= MOST_DOTS_TO_NAME else ()) for n, place in enumerate(places, 1)]
    marked = [places[0], places[-1]] if len(places) > 4 else places
    ticks = [
        {size: decimal(size, 3) for size in sizes if size}
        for sizes in ([p.real for p in marked], [p.imag for p in marked])
    ]
    curves = [Curve([0j, *places, complex(1.25 * places[-1].real, float(final_load) / scales[1])], [])]
    drawing = plot("Load against deflection", curves, names, ticks, dots, False, 90 + 48j)
    caption: Text = ("Load against the deflection ", *telling.gauged(), ".")
    if not all(map(telling.is_exact, history.events)):
        caption += (" Stages worked in numbers are drawn straight.",)
    caption += (" Past the last dot it only nears the collapse load.",) * history.is_approached
    return [Figure(drawing, caption)]

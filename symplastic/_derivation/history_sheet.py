"""The sheet for a history, and its summary."""

from collections.abc import Sequence
from dataclasses import replace

from .._analysis.envelope import Envelope
from .._analysis.history.events import Event
from .._analysis.history.history import History
from .._exact.number import ZERO, Exact
from .._exact.tidy import scale_of, symbols_in
from .._model.units import LENGTH
from .abbreviations import with_definitions
from .document import Block, Document, Figure, Headline, Line, Paragraph, Part, Table
from .drawing.frame import frame_drawing
from .drawing.history import order_drawing
from .drawing.plot import Curve, plot
from .envelope_part import governing_note
from .finishing import finished
from .frame_part import data_part, frame_part, substitutions
from .history_words import Telling
from .maths import Math, Quotient, added, multiplied
from .numbers_part import chain, numeric_headlines
from .numerals import decimal, in_style
from .omissions_part import omissions_part
from .options import Options
from .problem_part import problem_parts
from .prose import folded, listed, row
from .section_use_part import sections_parts
from .spans import Text
from .stages_part import equations_part, final_values, is_worked, places_listed, stages_part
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
    parts += [*equations_part(telling), *stages_part(telling), _overview(telling), _at_collapse(telling)]
    is_numbered_alike = len(outer.structure.sections) == len(telling.structure.sections)
    parts += [omissions_part(outer, True, is_numbered_alike), *([] if drawing.is_complete else [data_part(context)])]
    head = [*_head(telling, with_table=is_worked(telling)), *governing_note(envelope)]
    if options.is_textbook:
        opening = [problem_parts(outer)[0], Part("Method", [Paragraph((REASONS,))])]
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
    blocks = [Paragraph((model.title,)), *_head(telling, with_table=True), *governing_note(envelope)]
    return in_style(with_definitions(telling.notation, blocks, set()), model.number_format)


def _head(telling: Telling, with_table: bool) -> list[Block]:
    history, context, last = telling.history, telling.context, telling.history.events[-1]
    solution = history.solution
    name = "Collapse load" if context.scale else "Collapse load factor"
    blocks: list[Block] = [*numeric_headlines(context, name, context.unknown, telling.load(last), solution.analysis)]
    if telling.outer.is_design:
        needed = telling.outer.result(solution.analysis.load_factor)
        blocks += numeric_headlines(
            telling.outer, f"Required {telling.outer.quantity}", telling.outer.unknown, needed, solution.analysis
        )
    if history.gauge:
        size = history.gauge.reading(last)
        formula = [telling.written(size, last)] if symbols_in(size) else []
        sides = dict.fromkeys([telling.deflection, *formula, telling.short(solution.at_values(size))])
        unit = "" if symbols_in(solution.at_values(size)) else context.unit(LENGTH)
        blocks += [
            Headline("Deflection at collapse", chain(list(sides)), unit),
            Paragraph(("The deflection is that ", *telling.gauged(), ".")),
        ]
    blocks += [_events_table(telling)] if with_table else []
    if history.default_stiffnesses:
        letters = listed(telling.notation.letters[symbol] for symbol in history.default_stiffnesses)
        blocks.append(Paragraph(("No stiffness was given, so all are taken as ", *letters, ".")))
    if history.conditions:
        blocks += context.stated(
            "The hinges form in this order while", list(map(telling.notation.condition, history.conditions))
        )
    if solution.substituted:
        blocks.append(Paragraph(("The history is for ", *substitutions(context), ".")))
    if rough := [number for number, event in enumerate(history.events, 1) if not telling.is_exact(event)]:
        text = (
            f"From event {rough[0]} on it is worked in numbers, not in closed form, because {_why_in_numbers(telling)}."
        )
        blocks.append(Paragraph((text,)))
    if history.is_approached:
        text = (
            "The hinges only close in on a mechanism, while the deflection runs away. "
            "The last event is taken just short of the collapse load."
        )
        blocks.append(Paragraph((text,)))
    return [*blocks, Paragraph(("The last event is at the collapse load that the bound theorems prove.",))]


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
            for part in (", ", f"{key} = " * (str(v) != key), telling.notation.expression(v))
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


def _events_table(telling: Telling) -> Table:
    history, context, rows = telling.history, telling.context, []
    solution = history.solution
    has_values = any(
        symbols_in(solution.at_values(telling.load(e))) != symbols_in(telling.load(e)) for e in history.events[-1:]
    )
    for number, event in enumerate(history.events, 1):
        happens = places_listed(telling, [event.spots[hinge] for hinge in event.forming])
        if event.unloading:
            happens += (
                "; " * bool(happens),
                *places_listed(telling, [event.spots[hinge] for hinge in event.unloading]),
                " unloads",
            )
        cells: list[Text | Math] = [telling.load_cell(event)]
        cells += [telling.short(solution.at_values(telling.load(event))) if event.load_factor else ()] * has_values
        cells += [happens, *([_deflection(telling, event)] if history.gauge else [])]
        rows.append(row(str(number), *cells))
    header = row(
        "Event", context.unknown, *["Value"] * has_values, "Yield at", *[telling.deflection] * bool(history.gauge)
    )
    return Table((), header, rows, "rl" + "r" * has_values + "l" + "r" * bool(history.gauge))


def _deflection(telling: Telling, event: Event) -> Math:
    assert telling.history.gauge is not None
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
    if history.gauge is None or not history.gauge.reading(history.events[-1]):
        return []
    field, scales = telling.structure.field, []
    pairs = [(at_values(history.gauge.reading(event)), at_values(telling.load(event))) for event in history.events]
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
    curves = [Curve([0j, *places, complex(1.25 * places[-1].real, places[-1].imag)], [])]
    drawing = plot("Load against deflection", curves, names, ticks, dots, False, 90 + 48j)
    caption: Text = ("Load against the deflection ", *telling.gauged(), ".")
    if not all(map(telling.is_exact, history.events)):
        caption += (" Stages worked in numbers are drawn straight.",)
    return [Figure(drawing, caption)]


def _at_collapse(telling: Telling) -> Part:
    history, last, structure = telling.history, telling.history.events[-1], telling.structure
    has_extension = any(extension for _, extension in last.strains.values())
    rows = []
    for hinge, formed in history.formed_at.items():
        strains = [history.solution.at_values(size) for size in last.strains.get(hinge, (ZERO, ZERO))]
        shown = [telling.written(size, last) if symbols_in(size) else telling.short(size) for size in strains]
        spot = last.spots.get(hinge, formed)
        note: Text = () if hinge in last.spots else ("unloaded",)
        if abs(float(spot.place - formed.place)) > 1e-4 or spot.segment != formed.segment:
            note = ("moved from ", *telling.where(formed))
        rows.append(
            row(telling.where(spot), *shown[structure.is_truss : 1 + (has_extension or structure.is_truss)], note)
        )
    names = ["Rotation (rad)", "Extension"][structure.is_truss : 1 + (has_extension or structure.is_truss)]
    text = "These are the plastic strains as the last place yields, each the sum of its changes in the stages."
    blocks: list[Block] = [
        Paragraph((text,)),
        folded(Table((), row("At", *names, ""), rows, "l" + "r" * len(names) + "l")),
    ]
    return Part(
        "At collapse",
        blocks + final_values(telling) + (_virtual_work(telling) if history.gauge and is_worked(telling) else []),
    )


def _virtual_work(telling: Telling) -> list[Block]:
    history, structure, gauge, last = (
        telling.history,
        telling.structure,
        telling.history.gauge,
        telling.history.events[-1],
    )
    assert gauge is not None
    elastic, rows, terms = history.elastic, [], []

    def write(value: Exact) -> Math:
        return telling.written(value, last)

    for index, segment in enumerate(structure.segments):
        for unit, real, work in elastic.virtual_work(index, gauge.unit_state, last.state):
            kind = "moment" if len(unit) > 1 else "tension"
            between = "–".join(structure.name_of(point).removeprefix("section ") for point in segment.points)
            cells = [
                listed(dict.fromkeys(map(telling.notation.size, unit)), " to "),
                listed(dict.fromkeys(map(write, real)), " to "),
            ]
            rows.append(row(f"{between}, {kind}", *cells, write(work)))
            terms.append(work)
    for unknown, strain in last.plastic.items():
        if work := gauge.unit_state.get(unknown, ZERO) * strain:
            name = f"Plastic, at {unknown + 1}" if unknown < len(structure.sections) else "Plastic extension"
            rows.append(row(name, telling.notation.size(gauge.unit_state[unknown]), write(strain), write(work)))
            terms.append(work)
    if not rows:
        return []
    text = (
        "For the deflection, put a unit load ", *telling.gauged(), ", on the frame with no redundants. By virtual "
        "work the "
        "deflection is the work of its forces on the real strains, elastic and plastic.",
        " Under a distributed load the real moment has its free part too." * bool(structure.spans),
    )  # fmt: skip
    total = Line(("Deflection",), [chain([telling.deflection, added(map(write, terms)), write(gauge.reading(last))])])
    return [Paragraph(text), Table((), row("Length", "Unit load", "Real", "Work"), rows, "lrrr"), total]

"""The working of a history: the equations of the elastic frame, and then each stage in turn."""

from .._analysis.history.events import Event, Spot, Stage
from .._exact.linear import dot
from .._exact.number import ZERO, total
from .axial_part import redundant_letters, redundants_explained, written_form
from .document import Block, Line, Panel, Paragraph, Part, Table
from .drawing.history import event_drawing
from .history_words import Telling
from .maths import Math, added, equal, integer
from .prose import folded, listed, row, split_by_columns
from .spans import Text

MOST_REDUNDANTS = 6
MOST_EVENTS_IN_FULL = 14
MOST_SECTIONS_IN_FULL = 30
MOST_ENTRIES = 1500


def is_worked(telling: Telling) -> bool:
    return (
        len(telling.history.events) <= MOST_EVENTS_IN_FULL and len(telling.structure.sections) <= MOST_SECTIONS_IN_FULL
    )


def equations_part(telling: Telling) -> list[Part]:
    context, elastic, structure = telling.context, telling.history.elastic, telling.structure
    letters = redundant_letters(context, elastic.forms)
    if len(letters) > MOST_REDUNDANTS or not is_worked(telling):
        return []
    rows = [
        row(
            str(index + 1),
            structure.member_of(index),
            context.place_of(index),
            written_form(context, letters, elastic.forms.unknowns.get(index, {})),
        )
        for index in range(len(structure.sections))
    ]
    text = (*redundants_explained(context, elastic.forms), f"Statics gives every {context.words.moment}.")
    blocks: list[Block] = [
        Paragraph(text),
        Table((), row("No.", "Member", "At", context.words.moment.title()), rows, "rllr"),
    ]
    if letters and not structure.model.has_interaction:
        text = (
            "The members must still fit together. By virtual work, the forces m of a unit of each redundant do no "
            f"work in all: {_integrals(telling)}, plus m times the plastic strain at each place that yields, is zero.",
        )
        equations = {letter: equal(_compatibility(telling, index), integer(0)) for index, letter in enumerate(letters)}
        blocks += [Paragraph(text), Paragraph(_strain_letters(telling))]
        if all(map(telling.is_exact, telling.history.events)):
            blocks += [Line(("By ", letter), [equation]) for letter, equation in equations.items()]
        else:  # they do not hold to the end
            blocks.append(Table((), row("By", "Equation"), [row(*pair) for pair in equations.items()], "ll"))
    return [Part("Equations", [block for block in blocks if block != Paragraph(())])]


def final_values(telling: Telling) -> list[Block]:
    """With which the equations can be checked."""
    events, elastic = telling.history.events, telling.history.elastic
    letters = redundant_letters(telling.context, elastic.forms)
    if not equations_part(telling) or not letters or not all(map(telling.is_exact, events)):
        return []
    values = [(letter, events[-1].state.get(index, ZERO)) for index, letter in enumerate(letters)]
    values += [(telling.turn_letter(hinge), total(events[-1].strains[hinge])) for hinge in _working_hinges(telling)]
    return [
        Line(("In the equations",), [equal(letter, telling.notation.size(v)) for letter, v in values], is_list=True)
    ]


def stages_part(telling: Telling) -> list[Part]:
    events, sections = telling.history.events, range(len(telling.structure.sections))
    if is_worked(telling):
        return [Part("Stage by stage", [block for number in range(len(events)) for block in _stage(telling, number)])]
    shown = list(enumerate(events, 1))
    shown = shown if len(events) * len(sections) <= MOST_ENTRIES else [shown[0], shown[-1]]
    rows = [
        row(str(index + 1), *(telling.short(telling.force_at(event, index)) for _, event in shown))
        for index in sections
    ]
    header = row("No.", *(f"Event {number}" for number, _ in shown))
    table = Table((), header, rows, "r" * len(header))
    return [
        Part(
            f"{telling.context.words.moment.title()}s", [folded(table)] if len(shown) == 2 else split_by_columns(table)
        )
    ]


def _integrals(telling: Telling) -> str:
    flexibilities = telling.history.elastic.flexibilities
    kinds = ("the integral of Mm/EI along the members", "the sum of NmL/EA")
    return " plus ".join(text for kind, text in enumerate(kinds) if any(pair[kind] for pair in flexibilities))


def _working_hinges(telling: Telling) -> list[int]:
    """Those that yield in an exact stage."""
    return sorted({flow.hinge for event in telling.history.events if event.stage for flow in event.stage.flows})


def _strain_letters(telling: Telling) -> Text:
    hinges = _working_hinges(telling)
    letters = listed(map(telling.turn_letter, hinges))
    return (
        ("Those strains are ", *letters, ", numbered as the places are. Each is zero until its place yields.")
        if hinges
        else ()
    )


def _compatibility(telling: Telling, redundant: int) -> Math:
    history, elastic = telling.history, telling.history.elastic
    stress = elastic.equilibrium.self_stresses[redundant]
    terms = [
        written_form(telling.context, redundant_letters(telling.context, elastic.forms), elastic.movement_form(stress))
    ]
    for hinge in _working_hinges(telling):
        spot = history.formed_at[hinge]
        form = elastic.forms.at(spot.segment, spot.place)[spot.segment in telling.structure.bars]
        terms += [telling.notation.ratio(form[redundant], telling.turn_letter(hinge))] if redundant in form else []
    return added(terms)


def _stage(telling: Telling, number: int) -> list[Block]:
    events, context = telling.history.events, telling.context
    event, before = events[number], events[number - 1] if number else None
    blocks: list[Block] = [Paragraph(_opening(telling, before, event))]
    if event.stage:
        blocks += _rates(telling, event, event.stage)
    blocks.append(Paragraph(_ending(telling, event)))
    panel = Panel(f"To event {number + 1}", event_drawing(telling.history, event), blocks)
    rows = []
    for index, section in enumerate(telling.structure.sections):
        start, finish = (telling.force_at(each, index) if each else ZERO for each in (before, event))
        cells: list[Math | str] = [telling.written(start, before or event)] if before else []
        if event.stage:
            rate = telling.per_load(
                dot(telling.history.elastic.forms.unknowns.get(index, {}), event.stage.state), event
            )
            room = (section.limits[rate.sign() > 0] - start) / rate if rate else None
            cells.append(telling.notation.size(rate))
            cells += [] if context.model.has_interaction else ["" if room is None else telling.notation.size(room)]
        rows.append(row(str(index + 1), *cells, telling.written(finish, event)))
    rising: Text = (context.unknown,) if event.load_factor else ("share",)
    middle: list[Text] = [("Change per ", *rising), ("Rise in ", *rising, " to yield")][
        : 2 - context.model.has_interaction
    ]
    header = row("No.", *["At the start"] * bool(before), *(middle if event.stage else ()), "At the end")
    marked = frozenset(
        spot.section for hinge, spot in event.spots.items() if hinge in event.forming and spot.section is not None
    )
    return [panel, Table((f"{context.words.moment.title()}s",), header, rows, "r" * len(header), marked)]


def _opening(telling: Telling, before: Event | None, event: Event) -> Text:
    text: Text = (
        ("The constant loads go on, from a share of 0 up to 1. ",) if not event.load_factor and not before else ()
    )
    held = [spot for hinge, spot in before.spots.items() if hinge not in before.unloading] if before else []
    if not held:
        text += ("The whole frame is elastic.",)
    else:
        text += (f"The {telling.context.words.moment} stays at yield at ", *places_listed(telling, held), ".")
    for hinge in before.unloading if before else ():
        assert before is not None
        text += (
            " At ",
            *telling.where(before.spots[hinge]),
            " yielding would now run backward, so that place unloads elastically.",
        )
    if not event.stage:
        text += (" This stage is worked in numbers, with each hinge kept at the peak and on its rule.",)
    return text


def _ending(telling: Telling, event: Event) -> Text:
    forming = [event.spots[hinge] for hinge in event.forming]
    load: Text = (
        (telling.context.unknown, " = ", *telling.load_cell(event)) if event.load_factor else telling.load_cell(event)
    )
    if not forming:
        return ("The stage ends with ", *load, ".")
    return "Yield is next reached at ", *places_listed(telling, forming), ", with ", *load, "."


def places_listed(telling: Telling, spots: list[Spot]) -> Text:
    gaps = [*listed(["_"] * len(spots))[1::2], ""]
    return tuple(part for spot, gap in zip(spots, gaps, strict=False) for part in (*telling.where(spot), gap))


def _rates(telling: Telling, event: Event, stage: Stage) -> list[Block]:
    """The solution of the equations for a unit rise of the load."""
    letters = redundant_letters(telling.context, telling.history.elastic.forms)
    if not letters or len(letters) > MOST_REDUNDANTS or telling.structure.model.has_interaction:
        return []
    changes = [(letter, stage.state.get(index, ZERO)) for index, letter in enumerate(letters)]
    changes += [
        (telling.turn_letter(flow.hinge), flow.turns[0] + flow.turns[1] + flow.extension) for flow in stage.flows
    ]
    text: Text = (
        "For a unit rise in ",
        telling.context.unknown if event.load_factor else "that share",
        " the equations give these changes: ",
    )
    for letter, rate in changes:
        text += (telling.notation.size(telling.per_load(rate, event)), " in ", letter, "; ")
    return [Paragraph((*text[:-1], "."))]

"""The working of a history: the equations of the elastic frame, and then each stage in turn."""

from symplastic._analysis.history.events import HingeLocation, HistoryEvent, Stage
from symplastic._analysis.structure.yield_rules import utilisation
from symplastic._derivation.document.items import Block, Line, Panel, Paragraph, Part, Table
from symplastic._derivation.document.prose import listed
from symplastic._derivation.document.tables import folded, row, split_by_columns
from symplastic._derivation.drawing.history import event_drawing
from symplastic._derivation.notation.inline import Text
from symplastic._derivation.notation.maths import Math, added, equal, integer
from symplastic._derivation.parts.proof.redundants import redundant_letters, redundants_explained, written_form
from symplastic._exact.linear import dot
from symplastic._exact.number import ZERO, Exact, rational

from .writer import HistoryWriter

MOST_REDUNDANTS = 6
MOST_EVENTS_IN_FULL = 14
MOST_SECTIONS_IN_FULL = 30
MOST_ENTRIES = 1500
TAKING_UP = "With no change in the load or the forces, the frame moves until a slack tie is taut."


def is_worked(writer: HistoryWriter) -> bool:
    return len(writer.history.events) <= MOST_EVENTS_IN_FULL and len(writer.structure.sections) <= MOST_SECTIONS_IN_FULL


def equations_part(writer: HistoryWriter) -> list[Part]:
    context, elastic, structure = writer.context, writer.history.elastic, writer.structure
    letters = redundant_letters(context, elastic.forms)
    if len(letters) > MOST_REDUNDANTS or not is_worked(writer):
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
        Table((), row("No.", "Member", "At", _forces_word(writer).removesuffix("s")), rows, "rllr"),
    ]
    ruled = [index for index, segment in enumerate(structure.segments) if segment.rule]
    if ruled:
        rows = [
            row(writer.between(i), written_form(context, letters, elastic.forms.at(i, rational(1, 2))[1]))
            for i in ruled
        ]
        blocks.append(Table((), row("Length", "Tension at its middle"), rows, "lr"))
    if letters:
        text = (
            "The members must still fit together. By virtual work, the forces m of a unit of each redundant do no "
            f"work in all: {_integrals(writer)}, plus m times the plastic strain at each place that yields, is zero.",
        )
        equations = {letter: equal(_compatibility(writer, index), integer(0)) for index, letter in enumerate(letters)}
        blocks += [Paragraph(text), Paragraph(_strain_letters(writer))]
        if all(map(writer.is_exact, writer.history.events)):
            blocks += [Line(("By ", letter), [equation]) for letter, equation in equations.items()]
        else:  # they do not hold to the end
            blocks.append(Table((), row("By", "Equation"), [row(*pair) for pair in equations.items()], "ll"))
    return [Part("Equations", [block for block in blocks if block != Paragraph(())])]


def final_values(writer: HistoryWriter) -> list[Block]:
    """With which the equations can be checked."""
    events, elastic = writer.history.events, writer.history.elastic
    letters = redundant_letters(writer.context, elastic.forms)
    if not equations_part(writer) or not letters or not all(map(writer.is_exact, events)):
        return []
    values = [(letter, events[-1].state.get(index, ZERO)) for index, letter in enumerate(letters)]
    values += [(writer.strain_letter(h, kind), events[-1].strains[h][kind]) for h, kind in _working_strains(writer)]
    return [Line(("In the equations",), [equal(letter, writer.notation.size(v)) for letter, v in values], is_list=True)]


def stages_part(writer: HistoryWriter) -> list[Part]:
    events, sections = writer.history.events, range(len(writer.structure.sections))
    if is_worked(writer):
        return [Part("Stage by stage", [block for number in range(len(events)) for block in _stage(writer, number)])]
    shown = list(enumerate(events, 1))
    if not (len(events) * len(sections) <= MOST_ENTRIES):
        shown = [shown[0], shown[-1]]
    rows = [
        row(str(index + 1), *(writer.short(writer.force_at(event, index)) for _, event in shown)) for index in sections
    ]
    header = row("No.", *(f"Event {number}" for number, _ in shown))
    table = Table((), header, rows, "r" * len(header))
    return [Part(_forces_word(writer), [folded(table)] if len(shown) == 2 else split_by_columns(table))]


def _integrals(writer: HistoryWriter) -> str:
    flexibilities = writer.history.elastic.flexibilities
    kinds = ("the integral of Mm/EI along the members", "the sum of NmL/EA")
    return " plus ".join(text for kind, text in enumerate(kinds) if any(pair[kind] for pair in flexibilities))


def _forces_word(writer: HistoryWriter) -> str:
    structure = writer.structure
    if structure.is_truss:
        return "Forces"
    if structure.bars:
        return "Moments and bar forces"
    return "Moments"


def _strain_rates(stage: Stage) -> dict[tuple[int, int], Exact]:
    """By hinge, and 0 for its rotation or 1 for its extension."""
    rates: dict[tuple[int, int], Exact] = {}
    for flow in stage.flows:
        for kind, rate in enumerate((flow.turns[0] + flow.turns[1], flow.extension)):
            if rate:
                rates[(flow.hinge, kind)] = rates.get((flow.hinge, kind), ZERO) + rate
    return rates


def _working_strains(writer: HistoryWriter) -> list[tuple[int, int]]:
    """Those that change in an exact stage."""
    return sorted({strain for event in writer.history.events if event.stage for strain in _strain_rates(event.stage)})


def _strain_letters(writer: HistoryWriter) -> Text:
    strains = _working_strains(writer)
    if not strains:
        return ()
    letters = listed(writer.strain_letter(*strain) for strain in strains)
    has_slack = any(flow.is_slack for event in writer.history.events if event.stage for flow in event.stage.flows)
    slack = " A tie's slack counts as a shortening, which it must take up before it pulls again." * has_slack
    return "Those strains are ", *letters, f", numbered as the places are. Each is zero until its place yields.{slack}"


def _compatibility(writer: HistoryWriter, redundant: int) -> Math:
    history, elastic = writer.history, writer.history.elastic
    stress = elastic.equilibrium.self_stresses[redundant]
    terms = [
        written_form(writer.context, redundant_letters(writer.context, elastic.forms), elastic.movement_form(stress))
    ]
    for hinge, kind in _working_strains(writer):
        spot = history.formed_at[hinge]
        force = elastic.forms.at(spot.segment, spot.place)[kind].get(redundant)
        if force:
            terms.append(writer.notation.ratio(force, writer.strain_letter(hinge, kind)))
    return added(terms)


def _stage(writer: HistoryWriter, number: int) -> list[Block]:
    events = writer.history.events
    event, before = events[number], events[number - 1] if number else None
    blocks: list[Block] = [Paragraph(_opening(writer, before, event))]
    is_loading = not before or before.state != event.state
    if event.stage and is_loading:
        blocks += _rates(writer, event, event.stage)
    blocks.append(Paragraph(_ending(writer, event) if is_loading else (TAKING_UP,)))
    panel = Panel(f"To event {number + 1}", event_drawing(writer.history, event), blocks)
    if is_loading:
        return [panel, _stage_table(writer, before, event)]
    return [panel]


def _stage_table(writer: HistoryWriter, before: HistoryEvent | None, event: HistoryEvent) -> Table:
    """The sections, and then the places in the spans that are at yield."""
    structure, forms, context = writer.structure, writer.history.elastic.forms, writer.context
    has_rule = context.model.has_interaction
    spots = [HingeLocation(s.end.segment, rational(s.end.side), index, 1) for index, s in enumerate(structure.sections)]
    spots += [spot for spot in event.spots.values() if spot.section is None]
    rows = []
    for spot in spots:
        segment, (moment, tension) = structure.segments[spot.segment], forms.at(spot.segment, spot.place)
        if segment.is_bar and segment.axial:
            form, limits = (tension, segment.axial)
        else:
            form, limits = (moment, segment.limits)
        start, finish = (dot(form, each.state) if each else ZERO for each in (before, event))
        cells: list[Math | str] = [writer.written(start, before)] if before else []
        if event.stage:
            rate = writer.per_load(dot(form, event.stage.state), event)
            room: Math | str
            if rate:
                room = writer.notation.size((limits[rate.sign() > 0] - start) / rate)
            else:
                room = ""
            cells += [writer.notation.size(rate), room][: 2 - has_rule]
        cells.append(writer.written(finish, event))
        if has_rule and segment.rule:
            pull = dot(tension, event.state)
            used = writer.history.solution.at_values(utilisation(segment, finish, pull))
            cells += [writer.written(pull, event), writer.short(used)]
        cells += ["", ""] * (has_rule and not segment.rule)
        rows.append(row(writer.where(spot) if spot.section is None else str(spot.section + 1), *cells))
    rising: Text = (context.unknown,) if event.load_factor else ("share",)
    middle: list[Text] = [("Change per ", *rising), ("Rise in ", *rising, " to yield")][: 2 - has_rule]
    last = ["At the end", *["Tension then", "Rule then"] * has_rule]
    header = row("No.", *["At the start"] * bool(before), *(middle if event.stage else ()), *last)
    forming = [event.spots[hinge] for hinge in event.forming]
    marked = frozenset(spots.index(spot) if spot.section is None else spot.section for spot in forming)
    return Table((_forces_word(writer),), header, rows, "r" * len(header), marked)


def _opening(writer: HistoryWriter, before: HistoryEvent | None, event: HistoryEvent) -> Text:
    text: Text = (
        ("The constant loads go on, from a share of 0 up to 1. ",) if not event.load_factor and not before else ()
    )
    if before:
        spots = before.spots
    else:
        spots = writer.history.slack_at_once
    held = [spot for hinge, spot in spots.items() if not before or hinge not in before.unloading]
    if before:
        unloading = [spots[hinge] for hinge in before.unloading]
    else:
        unloading = []
    clauses = writer.doing(held, ("is at yield", "are at yield"), ("is slack", "are slack"))
    backward = "would now yield backward, and so unload"
    clauses += writer.doing(unloading, (f"{backward}s", backward), ("is taut again", "are taut again"))
    if clauses:
        text += ("In this stage ", *_joined(clauses), ".")
    else:
        text += ("The whole frame is elastic.",)
    if not event.stage:
        text += (" It is worked in numbers, with each hinge kept at the peak and on its rule.",)
    return text


def _ending(writer: HistoryWriter, event: HistoryEvent) -> Text:
    load: Text = (
        (writer.context.unknown, " = ", *writer.load_cell(event)) if event.load_factor else writer.load_cell(event)
    )
    forming = [event.spots[hinge] for hinge in event.forming]
    clauses = writer.doing(forming, ("reaches yield", "reach yield"), ("goes slack", "go slack"))
    return "The stage ends with ", *load, *((", when ", *_joined(clauses)) if clauses else ()), "."


def _joined(clauses: list[Text]) -> Text:
    return tuple(part for clause in clauses for part in ("; ", *clause))[1:]


def happenings(writer: HistoryWriter, event: HistoryEvent) -> Text:
    """For a table of the events."""
    forming, unloading = ([event.spots[hinge] for hinge in group] for group in (event.forming, event.unloading))
    clauses = writer.doing(forming, ("", ""), ("goes slack", "go slack"))
    return _joined(clauses + writer.doing(unloading, ("unloads", "unload"), ("is taut again", "are taut again")))


def _rates(writer: HistoryWriter, event: HistoryEvent, stage: Stage) -> list[Block]:
    """The solution of the equations for a unit rise of the load."""
    letters = redundant_letters(writer.context, writer.history.elastic.forms)
    if not letters or len(letters) > MOST_REDUNDANTS:
        return []
    changes = [(letter, stage.state.get(index, ZERO)) for index, letter in enumerate(letters)]
    changes += [(writer.strain_letter(*strain), rate) for strain, rate in _strain_rates(stage).items()]
    text: Text = (
        "For a unit rise in ",
        writer.context.unknown if event.load_factor else "that share",
        " the equations give these changes: ",
    )
    for letter, rate in changes:
        text += (writer.notation.size(writer.per_load(rate, event)), " in ", letter, "; ")
    return [Paragraph((*text[:-1], "."))]

"""The end of a history: the plastic strains, the deflection by virtual work, and the forces at the hinges."""

from symplastic._analysis.history.history import forces_at_hinges
from symplastic._derivation.document.items import Block, Line, Paragraph, Part, Table
from symplastic._derivation.document.prose import listed
from symplastic._derivation.document.tables import folded, row
from symplastic._derivation.notation.inline import Text
from symplastic._derivation.notation.maths import Math, added, chain
from symplastic._derivation.parts.result.left_to_check import left_out
from symplastic._exact.number import ZERO, Exact
from symplastic._exact.tidy import symbols_in
from symplastic._model.quantities.units import FORCE

from .stages import final_values, is_worked
from .writer import HistoryWriter


def collapse_parts(writer: HistoryWriter) -> list[Part]:
    omissions = Paragraph((f"This calculation leaves out {left_out(writer.context)}.",))
    return [_at_collapse(writer), Part("Left to check", [omissions, *_hinge_forces(writer)])]


def _hinge_forces(writer: HistoryWriter) -> list[Block]:
    history, structure, context = writer.history, writer.structure, writer.context
    forces = [(spot, [*map(history.solution.at_values, reversed(pair))]) for spot, pair in forces_at_hinges(history)]
    sizes = [size for _, pair in forces for size in pair]
    largest, is_numeric = max(map(abs, map(float, sizes)), default=0), not any(map(symbols_in, sizes))

    def written(size: Exact) -> Math | str:
        if abs(float(size)) < 1e-7 * largest and not writer.is_exact(history.events[-1]):
            return "0"
        if is_numeric:
            return writer.short(size)
        return writer.written(size, history.events[-1])

    rows = [row(writer.where(spot), writer.between(spot.segment), *map(written, pair)) for spot, pair in forces]
    if is_numeric and context.model.units:
        unit = f" ({context.unit(FORCE)})"
    else:
        unit = ""
    caption = (f"Axial force and shear beside each hinge, at collapse{unit}",)
    blocks: list[Block] = [folded(Table(caption, row("At", "Length", "Tension N", "Shear V"), rows, "llrr"))]
    is_rigid = any("EA" not in member.stiffnesses for member in structure.model.members.values())
    if is_rigid and not history.solution.analysis.forces.is_axially_determinate:
        blocks.append(Paragraph(("Members that do not stretch leave the axial forces open; these are one set.",)))
    if not rows:
        return []
    return blocks


def _at_collapse(writer: HistoryWriter) -> Part:
    history, last, structure = writer.history, writer.history.last_bounded, writer.structure
    has_extension = any(extension for _, extension in last.strains.values())
    rows = []
    for hinge, formed in history.formed_at.items():
        strains = [history.solution.at_values(size) for size in last.strains.get(hinge, (ZERO, ZERO))]
        shown = [writer.written(size, last) if symbols_in(size) else writer.short(size) for size in strains]
        spot = last.spots.get(hinge, formed)
        note: Text = () if hinge in last.spots else ("unloaded",)
        if spot.is_slack(structure):
            note = ("slack" if hinge in last.spots else "taut again",)
        if abs(float(spot.place - formed.place)) > 1e-4 or spot.segment != formed.segment:
            note = ("moved from ", *writer.where(formed))
        rows.append(
            row(writer.where(spot), *shown[structure.is_truss : 1 + (has_extension or structure.is_truss)], note)
        )
    names = ["Rotation (rad)", "Extension"][structure.is_truss : 1 + (has_extension or structure.is_truss)]
    text = "These are the plastic strains as the last place yields, each the sum of its changes in the stages."
    blocks: list[Block] = [
        Paragraph((text,)),
        folded(Table((), row("At", *names, ""), rows, "l" + "r" * len(names) + "l")),
    ]
    return Part(
        f"At event {len(history.events) - 1}" if history.is_approached else "At collapse",
        blocks + final_values(writer) + (_virtual_work(writer) if history.gauge and is_worked(writer) else []),
    )


def _virtual_work(writer: HistoryWriter) -> list[Block]:
    history, structure, gauge, last = (
        writer.history,
        writer.structure,
        writer.history.gauge,
        writer.history.last_bounded,
    )
    assert gauge is not None
    elastic, rows, terms = history.elastic, [], []

    def write(value: Exact) -> Math:
        return writer.written(value, last)

    for index in range(len(structure.segments)):
        for unit, real, work in elastic.virtual_work(index, gauge.unit_state, last.state):
            if len(unit) > 1:
                kind = "moment"
            else:
                kind = "tension"
            cells = [
                listed(dict.fromkeys(map(writer.notation.size, unit)), "to"),
                listed(dict.fromkeys(map(write, real)), "to"),
            ]
            rows.append(row(f"{writer.between(index)}, {kind}", *cells, write(work)))
            terms.append(work)
    for unknown, strain in last.plastic.items():
        work = gauge.unit_state.get(unknown, ZERO) * strain
        if work:
            segment = unknown - len(structure.sections)
            if segment < 0:
                name = f"Plastic, at {unknown + 1}"
            else:
                name = f"{writer.between(segment)}, plastic extension"
            rows.append(row(name, writer.notation.size(gauge.unit_state[unknown]), write(strain), write(work)))
            terms.append(work)
    if not rows:
        return []
    text = (
        "For the deflection, put a unit load ", *writer.gauged(), ", on the frame with no redundants. By virtual "
        "work the "
        "deflection is the work of its forces on the real strains, elastic and plastic.",
        " Under a distributed load the real moment has its free part too." * bool(structure.spans),
        " The rotation of a hinge between two sections is shared between them by the lever rule." * any(
            spot.section is None for event in history.events for spot in event.spots.values()
        ),
    )  # fmt: skip
    total = Line(("Deflection",), [chain([writer.deflection, added(map(write, terms)), write(gauge.reading(last))])])
    return [Paragraph(text), Table((), row("Length", "Unit load", "Real", "Work"), rows, "lrrr"), total]

"""The drawing of the frame: supports, loads, capacities, numbered sections and dimensions."""

from collections import defaultdict
from collections.abc import Iterable, Mapping

from symplastic._analysis.structure.elements import End, Segment, Structure
from symplastic._derivation.document.shapes import FACE, GREY, INK, RED, Drawing, Pen
from symplastic._derivation.notation.formulas import Notation
from symplastic._derivation.notation.inline import Text
from symplastic._exact.number import Exact

from .dimensions import draw_dimensions
from .loads import draw_loads, place_load_labels
from .spread import draw_spreads
from .supports import draw_supports
from .view import View, widest_gap

TICK = Pen(RED, 0.3)


def frame_drawing(structure: Structure, notation: Notation, is_numbered: bool = True) -> Drawing:
    view = View(structure, 105 + 52j, 19)
    canvas = view.canvas
    view.draw_members(view.pen)
    if is_numbered:
        _draw_faces(view)
    grounds = draw_supports(view, 1.0 if view.is_detailed else 0.7)
    loads = draw_loads(
        view, notation, None, view.places, grounds, (10 if structure.spans else 8) if view.is_detailed else 2.6
    )
    loads += draw_spreads(view, notation, 4.0 if view.is_detailed else 1.4)
    view.draw_pins(view.places)
    if view.is_detailed and is_numbered:
        marks = _draw_section_marks(view)
    else:
        marks = []
    nodes = [index for index, point in enumerate(structure.points) if point.node]
    loaded = {segment for loading in structure.loadings for segment in loading.spreads}
    covered = {index for index in nodes if all(end.segment in loaded for end in structure.ends_at[index])}
    _name_nodes(view, sorted(covered), grounds)  # first, or the loads' labels may take the only room
    if view.is_detailed:
        place_load_labels(canvas, loads)
    else:
        canvas.is_complete = False
    _name_nodes(view, [index for index in nodes if index not in covered], grounds)
    for number, anchors in enumerate(marks, 1):
        canvas.label((str(number),), anchors, RED, 2.4, is_boxed=True)
    if view.is_detailed:
        _label_members(view, notation)
    draw_dimensions(view, notation)
    if any(support.slope is not None for support in structure.model.supports.values()):
        for index in grounds:
            slope = structure.model.supports[structure.points[index].node or ""].slope
            if slope is not None:
                anchors = [(view.places[index] + 5 * grounds[index], grounds[index])]
                canvas.label(("slope ", notation.angle(slope)), anchors, GREY, 2.5)
    return canvas.finished("The frame, with its supports, loads and dimensions")


def _name_nodes(view: View, points: Iterable[int], grounds: Mapping[int, complex]) -> None:
    for index in points:
        away = widest_gap([*view.spokes(index), *([grounds[index]] if index in grounds else [])])
        anchors = [(view.places[index], away if view.is_detailed else 1 + 1j)]
        name = view.structure.name_of(index)
        view.canvas.label((name,), anchors, INK, 3.2 if view.is_detailed else 1.7, may_wander=view.is_detailed)


def _draw_faces(view: View) -> None:
    if not any(segment.dy and not segment.is_bar for segment in view.structure.segments):
        return
    for index, segment in enumerate(view.structure.segments):
        if segment.is_bar:
            continue
        side = (0.95 if view.is_detailed else 0.55) * view.positive_side(index)
        is_node = [view.structure.points[point].node is not None for point in segment.points]
        ends = [at + side + is_node[n] * view.inset(End(index, n), 1.5) for n, at in enumerate(view.ends(index))]
        view.canvas.path(ends, FACE)


def _draw_section_marks(view: View) -> list[list[tuple[complex, complex]]]:
    """A tick across the member at each section. Returns where its number may go."""
    anchors = []
    for section in view.structure.bending_sections:
        at, side = view.places[section.point], view.positive_side(section.end.segment)
        if view.structure.points[section.point].node or section.partner is None:
            is_straight = section.partner and abs(view.along(section.end) + view.along(section.partner)) < 1e-6
            if is_straight and len(view.spokes(section.point)) == 2:
                at += 0
            else:
                at += view.inset(section.end, 4.6 if len(view.spokes(section.point)) > 2 else 3.0)
        view.canvas.path([at - side, at + side], TICK)
        further = at + view.inset(section.end, 1.6)
        anchors.append([(at + side, side), (at - side, -side), (further + side, side), (further - side, -side)])
    return anchors + [view.beside(bar, view.places)[2:] for bar in view.structure.bars]


def capacity_label(notation: Notation, segment: Segment, is_truss: bool = False) -> Text:
    def sizes(lower: Exact, upper: Exact) -> Text:
        if upper == -lower:
            return (notation.term(upper),)
        return ("+", notation.term(upper), ", ", notation.term(lower))

    text: Text
    if segment.is_bar:
        text = ()
    else:
        text = sizes(*segment.limits)
    if segment.axial:
        return (*text, "; N " if text else "N " * (not is_truss), *sizes(*segment.axial))
    return text


def _label_members(view: View, notation: Notation) -> None:
    segments = defaultdict(list)
    for index, segment in enumerate(view.structure.segments):
        segments[segment.member].append(index)
    for name, indices in segments.items():
        text = capacity_label(notation, view.structure.segments[indices[0]], view.structure.is_truss)
        nodes = view.structure.model.members[name].nodes
        if name not in {gap.join(ends) for gap in ("", "-", "_") for ends in (nodes, nodes[::-1])}:
            text = (f"{name}: ", *text)
        anchors = []
        for index in sorted(indices, key=lambda i: -round(abs(view.ends(i)[1] - view.ends(i)[0]), 6)):
            anchors += view.beside(index, view.places)
        was_complete = view.canvas.is_complete
        if not view.canvas.label(text, anchors, GREY, may_wander=False):
            view.canvas.is_complete = was_complete
            view.canvas.label(text, anchors[:2], GREY)

"""The drawing of the frame: supports, loads, capacities, numbered sections and dimensions."""

from collections import defaultdict
from collections.abc import Iterable, Mapping

from symplastic._analysis.structure.elements import End, Segment, Structure
from symplastic._derivation.document.shapes import FACE, GREY, INK, RED, Drawing, Pen
from symplastic._derivation.naming import point_name
from symplastic._derivation.notation.formulas import Notation
from symplastic._derivation.notation.inline import Text
from symplastic._derivation.wording import phrase, say
from symplastic._exact.number import Exact

from .canvas import Anchor
from .dimensions import draw_dimensions
from .loads import draw_loads, place_load_labels
from .spread import draw_spreads
from .supports import draw_supports
from .view import View, widest_gap

TICK = Pen(RED, 0.3)


def frame_drawing(structure: Structure, notation: Notation, is_numbered: bool = True) -> Drawing:
    view = View(structure, size=105 + 52j, room=19)
    canvas = view.canvas
    view.draw_members(view.pen)
    if is_numbered:
        _draw_faces(view)
    if not view.is_detailed:
        support_size, arrow_length, spread_depth = 0.7, 2.6, 1.4
    elif structure.spans:
        support_size, arrow_length, spread_depth = 1.0, 10, 4.0
    else:
        support_size, arrow_length, spread_depth = 1.0, 8, 4.0
    grounds = draw_supports(view, support_size)
    loads = draw_loads(view, notation, freedoms=None, places=view.places, grounds=grounds, length=arrow_length)
    loads += draw_spreads(view, notation, spread_depth)
    view.draw_pins(view.places)
    marks = []
    if view.is_detailed and is_numbered:
        marks = _draw_section_marks(view)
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
        canvas.label((str(number),), anchors, RED, size=2.4, is_boxed=True)
    if view.is_detailed:
        _label_members(view, notation)
    draw_dimensions(view, notation)
    for index, ground in grounds.items():
        support = structure.model.supports.get(structure.points[index].node or "")
        if support and support.slope is not None:
            text = say("figures.slope", angle=notation.angle(support.slope))
            canvas.label(text, [(view.places[index] + 5 * ground, ground)], GREY, size=2.5)
    return canvas.finished(phrase("figures.description", "frame"))


def _name_nodes(view: View, points: Iterable[int], grounds: Mapping[int, complex]) -> None:
    for index in points:
        name, at = point_name(view.structure, index), view.places[index]
        if view.is_detailed:
            view.canvas.label((name,), [(at, widest_gap(view.taken_at(index, grounds)))], INK, size=3.2)
        else:
            view.canvas.label((name,), [(at, 1 + 1j)], INK, size=1.7, may_wander=False)


def _draw_faces(view: View) -> None:
    """A dashed line along the face of each member that a positive moment puts in tension."""
    if not any(segment.dy and not segment.is_bar for segment in view.structure.segments):
        return
    offset = 0.95 if view.is_detailed else 0.55
    for index, segment in enumerate(view.structure.segments):
        if segment.is_bar:
            continue
        ends = [at + offset * view.positive_side(index) for at in view.ends(index)]
        for side, point in enumerate(segment.points):
            if view.structure.points[point].node is not None:
                ends[side] += view.inset(End(index, side), 1.5)
        view.canvas.path(ends, FACE)


def _draw_section_marks(view: View) -> list[list[Anchor]]:
    """Draw a tick across the member at each section, and return where its number may go."""
    anchors = []
    for section in view.structure.bending_sections:
        at, side = view.places[section.point], view.positive_side(section.end.segment)
        if view.structure.points[section.point].node or section.partner is None:
            is_straight = section.partner and abs(view.along(section.end) + view.along(section.partner)) < 1e-6
            members = len(view.spokes(section.point))
            if members > 2:
                at += view.inset(section.end, 4.6)
            elif not (is_straight and members == 2):
                at += view.inset(section.end, 3.0)
        view.canvas.path([at - side, at + side], TICK)
        further = at + view.inset(section.end, 1.6)
        anchors.append([(at + side, side), (at - side, -side), (further + side, side), (further - side, -side)])
    return anchors + [view.beside(bar, view.places)[2:] for bar in view.structure.bars]


def capacity_label(notation: Notation, segment: Segment, is_truss: bool = False) -> Text:
    def sizes(lower: Exact, upper: Exact) -> Text:
        if upper == -lower:
            return (notation.term(upper),)
        return ("+", notation.term(upper), ", ", notation.term(lower))

    if not segment.is_bar:
        text = sizes(*segment.limits)
        if segment.axial:
            return (*text, "; N ", *sizes(*segment.axial))
        return text
    if not segment.axial:
        return ()
    symbol = "" if is_truss else "N "
    return (symbol, *sizes(*segment.axial))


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

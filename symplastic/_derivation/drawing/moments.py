"""The bending moment diagram, on the tension side."""

from collections.abc import Iterable, Mapping, Sequence

from symplastic._analysis.structure.distributed_loads import bending
from symplastic._analysis.structure.elements import End
from symplastic._analysis.structure.float_moments import coefficients, value_at
from symplastic._derivation.context import SheetContext
from symplastic._derivation.document.shapes import (
    BLUE,
    HINGE,
    MOMENT_AREA,
    MOMENT_EDGE,
    RED,
    YIELDING,
    Drawing,
    Path,
    Pen,
)
from symplastic._derivation.notation.inline import width
from symplastic._derivation.wording import phrase
from symplastic._exact.number import ZERO

from .supports import draw_supports
from .view import View

WIDEST_LABEL = 7  # ems


def moment_drawing(context: SheetContext, is_labelled: bool = True, over: Iterable[int] = ()) -> Drawing:
    """The sections in `over` are ringed."""
    structure, analysis = context.structure, context.analysis
    view = View(structure, size=100 + 50j, room=17)
    canvas = view.canvas
    moments = {end: float(moment) for end, moment in analysis.forces.end_moments.items()}
    curves = [moments_along(context, index, moments) for index in range(len(structure.segments))]
    scale = draw_diagram(view, curves, depth=9.0)

    def ordinate(end: End) -> complex:
        return view.ends(end.segment)[end.side] + scale * moments.get(end, 0.0) * view.positive_side(end.segment)

    hinges = analysis.collapse.mechanism.rotations
    for bar, index in structure.bars.items():
        if index in hinges:
            canvas.path(view.ends(bar), YIELDING)
    view.draw_pins(view.places)
    for index in hinges:
        if not structure.sections[index].is_bar:
            canvas.disc(view.places[structure.sections[index].point] + view.section_offset(index), view.dot, HINGE)
    for index in over:
        if not structure.sections[index].is_bar:
            canvas.disc(ordinate(structure.sections[index].end), 1.6, Pen(RED, 0.35))
    if view.is_detailed and is_labelled:
        for index, section in enumerate(structure.sections):
            _label_moment(view, context, index, tip=ordinate(section.end))
    return canvas.finished(phrase("figures.description", "moments"))


def _label_moment(view: View, context: SheetContext, index: int, tip: complex) -> None:
    """With its value, or with its symbol if the value is too long."""
    section, moment = view.structure.sections[index], context.analysis.moments.get(index, ZERO)
    side = (moment.sign() or 1) * view.positive_side(section.end.segment)
    anchors = [(tip, side)]
    if section.is_bar:
        anchors = view.beside(section.end.segment, view.places)
    elif view.section_offset(index):
        anchors = [(tip + view.inset(section.end, distance), side) for distance in (2.5, 4.5)]
    text = context.notation.term(moment)
    if width(text) > WIDEST_LABEL:
        text = context.moment(index)
    view.canvas.label((text,), anchors, BLUE)


def draw_diagram(view: View, curves: Sequence[Sequence[float]], depth: float) -> float:
    """Draw the frame with the moments at equal steps along each segment, and return the scale of their ordinates."""
    structure, canvas = view.structure, view.canvas
    lengths = sorted(abs(second - first) for first, second in map(view.ends, range(len(structure.segments))))
    largest = max(abs(moment) for curve in curves for moment in curve) or 1.0
    room = 0.3 * lengths[len(lengths) * 3 // 4]
    if structure.spans:
        room *= 1.6
    scale = min(depth, room) / largest
    outlines = []
    for index, curve in enumerate(curves):
        (start, finish), side = view.ends(index), view.positive_side(index)
        steps = [start + step / (len(curve) - 1) * (finish - start) for step in range(len(curve))]
        if index not in structure.bars:
            outlines.append([start, *(at + scale * m * side for at, m in zip(steps, curve, strict=True)), finish])
    canvas.shapes += [Path(outline, MOMENT_AREA, is_closed=True) for outline in outlines]
    for outline in outlines:
        canvas.path(outline, MOMENT_EDGE)
    view.draw_members(view.pen)
    draw_supports(view, 0.7)
    return scale


def moments_along(context: SheetContext, index: int, end_moments: Mapping[End, float]) -> list[float]:
    """The moments at equal steps along a segment, enough of them to show any curve."""
    structure, segment = context.structure, context.structure.segments[index]
    ends = [end_moments.get(End(index, side), 0.0) for side in (0, 1)]
    growing, constant = (
        bending(part.spreads.get(index), segment.dx, segment.dy, segment.face)
        for part in (structure.growing, structure.constant)
    )
    if not any((*growing, *constant)):
        return ends
    loads = [float(context.analysis.safe_factor) * float(g) + float(c) for g, c in zip(growing, constant, strict=True)]
    terms = coefficients(*ends, *loads)
    steps = 12 if len(structure.segments) < 100 else 4
    return [value_at(terms, step / steps) for step in range(steps + 1)]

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
from symplastic._exact.number import ZERO

from .supports import draw_supports
from .view import View

WIDEST_LABEL = 7  # ems


def moment_drawing(context: SheetContext, is_labelled: bool = True, over: Iterable[int] = ()) -> Drawing:
    """The sections in `over` are ringed."""
    structure, analysis = context.structure, context.analysis
    view = View(structure, 100 + 50j, 17)
    canvas = view.canvas
    moments = {end: float(moment) for end, moment in analysis.forces.end_moments.items()}
    scale = draw_diagram(
        view, [moments_along(context, index, moments) for index in range(len(structure.segments))], 9.0
    )

    def ordinate(end: End) -> complex:
        return view.ends(end.segment)[end.side] + scale * moments.get(end, 0.0) * view.positive_side(end.segment)

    hinges = analysis.collapse.mechanism.rotations
    for bar in (bar for bar, index in structure.bars.items() if index in hinges):
        canvas.path(view.ends(bar), YIELDING)
    view.draw_pins(view.places)
    for index in (index for index in hinges if not structure.sections[index].is_bar):
        canvas.disc(view.places[structure.sections[index].point] + view.section_offset(index), view.dot, HINGE)
    for index in (index for index in over if not structure.sections[index].is_bar):
        canvas.disc(ordinate(structure.sections[index].end), 1.6, Pen(RED, 0.35))
    for index, section in enumerate(structure.sections if view.is_detailed and is_labelled else ()):
        moment = analysis.moments.get(index, ZERO)
        text = context.notation.term(moment)
        side = (moment.sign() or 1) * view.positive_side(section.end.segment)
        tip = ordinate(section.end)
        anchors = [(tip, side)]
        if section.is_bar:
            anchors = view.beside(section.end.segment, view.places)
        elif view.section_offset(index):
            anchors = [(tip + view.inset(section.end, distance), side) for distance in (2.5, 4.5)]
        canvas.label((text if width(text) <= WIDEST_LABEL else context.moment(index),), anchors, BLUE)
    return canvas.finished("The bending moment diagram at collapse")


def draw_diagram(view: View, curves: Sequence[Sequence[float]], depth: float) -> float:
    """The frame, with the moments at equal steps along each segment. Returns the scale of their ordinates."""
    structure, canvas = view.structure, view.canvas
    lengths = sorted(abs(second - first) for first, second in map(view.ends, range(len(structure.segments))))
    largest = max(abs(moment) for curve in curves for moment in curve) or 1.0
    scale = min(depth, 0.3 * lengths[len(lengths) * 3 // 4] * (1.6 if structure.spans else 1)) / largest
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
    """At equal steps, enough of them to show any curve."""
    structure, segment = context.structure, context.structure.segments[index]
    ends = [end_moments.get(End(index, side), 0.0) for side in (0, 1)]
    growing, constant = (
        bending(part.spreads.get(index), segment.dx, segment.dy, segment.face)
        for part in (structure.growing, structure.constant)
    )
    if not any((*growing, *constant)):
        return ends
    loads = [float(context.analysis.safe_factor) * float(g) + float(c) for g, c in zip(growing, constant, strict=True)]
    terms, steps = coefficients(*ends, *loads), 12 if len(structure.segments) < 100 else 4
    return [value_at(terms, step / steps) for step in range(steps + 1)]

"""The bending moment diagram, on the tension side."""

from ..._analysis.structure import End
from ..._exact.number import ZERO
from ..context import Context
from ..spans import width
from .shapes import BLUE, HINGE, MOMENT_AREA, MOMENT_EDGE, Drawing, Path
from .supports import draw_supports
from .view import View

WIDEST_LABEL = 7  # ems


def moment_drawing(context: Context) -> Drawing:
    structure, analysis = context.structure, context.analysis
    view = View(structure, 100 + 50j, 17)
    canvas = view.canvas
    moments = {end: float(moment) for end, moment in analysis.forces.end_moments.items()}
    lengths = sorted(abs(second - first) for first, second in map(view.ends, range(len(structure.segments))))
    scale = min(9.0, 0.3 * lengths[len(lengths) * 3 // 4]) / max(map(abs, moments.values()))

    def ordinate(end: End) -> complex:
        return view.ends(end.segment)[end.side] + scale * moments.get(end, 0.0) * view.positive_side(end.segment)

    outlines = [
        [view.ends(index)[0], ordinate(End(index, 0)), ordinate(End(index, 1)), view.ends(index)[1]]
        for index in range(len(structure.segments))
    ]
    canvas.shapes += [Path(outline, MOMENT_AREA, is_closed=True) for outline in outlines]
    for outline in outlines:
        canvas.path(outline, MOMENT_EDGE)
    view.draw_members(view.pen)
    draw_supports(view, 0.7)
    view.draw_pins(view.places)
    for index in analysis.collapse.mechanism.rotations:
        canvas.disc(view.places[structure.sections[index].point] + view.section_offset(index), view.dot, HINGE)
    for index, section in enumerate(structure.sections if view.is_detailed else ()):
        moment = analysis.moments.get(index, ZERO)
        text = context.notation.term(moment)
        side = (moment.sign() or 1) * view.positive_side(section.end.segment)
        tip = ordinate(section.end)
        anchors = [(tip, side)]
        if view.section_offset(index):
            anchors = [(tip + view.inset(section.end, distance), side) for distance in (2.5, 4.5)]
        canvas.label((text if width(text) <= WIDEST_LABEL else context.moment(index),), anchors, BLUE)
    return canvas.finished("The bending moment diagram at collapse")

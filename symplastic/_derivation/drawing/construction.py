"""The construction of instantaneous centres."""

from collections.abc import Mapping

from symplastic._analysis.mechanisms.motion import ExactMechanism
from symplastic._analysis.methods.centres import Construction
from symplastic._analysis.structure.elements import Structure
from symplastic._derivation.document.shapes import BLUE, GREY, HINGE, INK, Drawing, Pen
from symplastic._derivation.naming import short_name
from symplastic._derivation.notation.maths import Letter
from symplastic._derivation.wording import phrase, say

from .supports import draw_supports
from .view import View, extent_of, widest_gap

RAY = Pen(BLUE, 0.18, is_dashed=True)
CENTRE = Pen(BLUE, 0.1, BLUE)
FURTHEST = 3.0  # times the frame's size: a line to a centre beyond that is cut short
LARGEST = 120 + 105j


def construction_drawing(
    structure: Structure, mechanism: ExactMechanism, found: Construction, letters: Mapping[int, Letter]
) -> Drawing:
    points = [complex(float(point.x), float(point.y)) for point in structure.points]
    size = max(abs(one - points[0]) for one in points)
    near = [c for c in _centres(found).values() if min(abs(c - point) for point in points) < FURTHEST * size]
    whole, frame = extent_of([*points, *near]), extent_of(points)
    scale = 1 / max(whole.real / LARGEST.real, whole.imag / LARGEST.imag, frame.real / 90, frame.imag / 50)
    box = complex(max(frame.real * scale, 1), max(frame.imag * scale, 1))
    view = View(structure, size=box, room=0, largest=box)
    canvas = view.canvas
    view.draw_members(view.pen)
    grounds = draw_supports(view, 0.8)
    view.draw_pins(view.places)
    pending = draw_rays(view, found, letters, FURTHEST)
    for index in mechanism.rotations:
        canvas.disc(view.places[structure.sections[index].point] + view.section_offset(index), view.dot, HINGE)
    for letter, place, way in pending:
        canvas.label((letter,), [(place + 0.5 * way, way)], BLUE, size=3.1)
    named = {structure.sections[index].point for index in mechanism.rotations}
    for index, point in enumerate(structure.points):
        if point.node or index in named:
            away = widest_gap(view.taken_at(index, grounds))
            canvas.label((short_name(structure, index),), [(view.places[index] + 0.5 * away, away)], INK, size=3.0)
    for number, part in enumerate(found.parts, 1):
        longest = max(part.segments, key=lambda segment: float(structure.segments[segment].length_squared))
        middle, side = sum(view.ends(longest)) / 2, view.positive_side(longest)
        canvas.label(say("figures.rigid_part", number=number), [(middle, side), (middle, -side)], GREY, size=2.6)
    return canvas.finished(phrase("figures.description", "centres"))


def draw_rays(
    view: View, found: Construction, letters: Mapping[int, Letter], reach: float
) -> list[tuple[Letter, complex, complex]]:
    """Draw the lines to the centres. The label of each centre within `reach` times the frame's size is returned."""
    origin = complex(float(view.structure.points[0].x), float(view.structure.points[0].y))
    centres = {index: view.places[0] + (place - origin) * view.scale for index, place in _centres(found).items()}
    limit, pending = reach * abs(view.extent), []
    is_near = {index: min(abs(at - place) for place in view.places) < limit for index, at in centres.items()}
    for index, centre in found.centres.items():
        if index not in centres:
            continue
        for ray in centre.rays:
            through = view.places[ray.point]
            if ray.part in centres and is_near[ray.part]:
                start = centres[ray.part]
            else:
                start = through
            if is_near[index]:
                finish = centres[index]
            else:
                finish = through + (centres[index] - through) * 0.3 * abs(view.extent) / abs(centres[index] - through)
            view.canvas.path([start, through, finish], RAY)
        if centre.rays and is_near[index]:
            view.canvas.disc(centres[index], 0.7, CENTRE)
            ways = [view.places[ray.point] - centres[index] for ray in centre.rays]
            pending.append((letters[index], centres[index], widest_gap(way for way in ways if way)))
    return pending


def _centres(found: Construction) -> dict[int, complex]:
    return {index: complex(*map(float, centre.place)) for index, centre in found.centres.items() if centre.place}

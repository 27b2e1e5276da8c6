"""The sketch of a mechanism: the frame displaced, with its hinges and their rotations."""

import cmath
from collections.abc import Container, Mapping, Sequence

from symplastic._analysis.mechanisms.motion import ExactMechanism, chord_rotations, displacement, point_rotation
from symplastic._analysis.methods.centres import Construction
from symplastic._analysis.structure.elements import TURN, End, Structure, axis_of, point_of
from symplastic._derivation.context import SheetContext
from symplastic._derivation.document.shapes import BAR, BLUE, HINGE, RED, UNMOVED, YIELDING, Drawing
from symplastic._derivation.notation.maths import Letter
from symplastic._derivation.wording import phrase

from .construction import draw_rays
from .dimensions import draw_place
from .loads import draw_loads, place_load_labels, turning_arrow
from .spread import draw_spreads
from .supports import draw_supports
from .view import View, widest_gap

LARGEST_TURN = 0.24  # radians
LARGEST_SHIFT = 0.14  # of the frame's size
FURTHEST_CENTRE = 1.0  # of that size too
MOST_LABELLED_HINGES = 30


def mechanism_drawing(
    context: SheetContext,
    mechanism: ExactMechanism,
    construction: Construction | None = None,
    centre_letters: Mapping[int, Letter] | None = None,
) -> Drawing:
    structure, motion = context.structure, mechanism.motion
    has_letters = context.placed is not context  # which make the labels long
    view = _view(structure, has_letters)
    canvas = view.canvas
    chords = chord_rotations(structure, motion)
    shifts = [complex(*map(float, displacement(motion, point))) * view.scale for point in range(len(view.places))]
    turns = [abs(float(turn)) for turn in (*chords.values(), *(t for i, t in motion.items() if axis_of(i) == TURN))]
    size = max(view.extent.real, view.extent.imag)
    theta = 1 / max(max(turns, default=0) / LARGEST_TURN, max(map(abs, shifts)) / (LARGEST_SHIFT * size))
    places = [place + theta * shift for place, shift in zip(view.places, shifts, strict=True)]
    hinges: dict[End, complex] = {}
    turning = {index: turn for index, turn in mechanism.rotations.items() if not structure.sections[index].is_bar}
    stretching = {bar: mechanism.rotations[i] for bar, i in structure.bars.items() if i in mechanism.rotations}
    for index in turning:
        section = structure.sections[index]
        angle = theta * float(point_rotation(structure, motion, chords, section.point))
        hinges[section.end] = places[section.point] + view.section_offset(index) * cmath.rect(1, angle)
    stretching |= {end.segment: size for end, size in mechanism.extensions.items() if end not in hinges}
    view.draw_members(UNMOVED)
    grounds = draw_supports(view, 0.7)
    centres = []
    if construction:
        centres = draw_rays(view, construction, centre_letters or {}, FURTHEST_CENTRE)
    _draw_displaced(view, places, hinges, stretching)
    if view.is_detailed:
        loads = draw_loads(view, context.notation, freedoms=motion, places=places, grounds=grounds, length=5.5)
        bent = {structure.segments[index].member for index in chords}
        draw_spreads(view, context.notation, depth=2.0, members=bent, is_stacked=False)
    else:
        loads = []
    if has_letters:
        _draw_hinge_places(view, context, mechanism)
    if mechanism.kind == "joint" and not mechanism.work:
        ((index, spin),) = motion.items()
        turning_arrow(canvas, places[point_of(index)], widest_gap(view.spokes(point_of(index))), spin.sign(), 4.2)
    view.draw_pins(places)
    for place in hinges.values():
        canvas.disc(place, view.dot, HINGE)
    place_load_labels(canvas, loads)
    for letter, place, way in centres:
        canvas.label((letter,), [(place + 0.5 * way, way)], BLUE)
    if len(hinges) <= MOST_LABELLED_HINGES:
        for index, turn in turning.items():
            section = structure.sections[index]
            side = view.positive_side(section.end.segment)
            if view.section_offset(index):
                sides = [side, -side]
            else:
                sides = [turn.sign() * side]
            anchors = [(hinges[section.end] + 0.5 * way, way) for way in sides]
            canvas.label((context.notation.ratio(abs(turn), context.theta),), anchors, RED)
    if len(stretching) <= MOST_LABELLED_HINGES:
        for index, change in stretching.items():
            canvas.label((context.notation.ratio(change, context.theta),), view.beside(index, places), RED)
    return canvas.finished(phrase("figures.description", "mechanism", name=mechanism.name)[:200])


def _view(structure: Structure, has_letters: bool) -> View:
    size, room = 46 + 28j, 7.5
    if has_letters:
        size, room = 52 + 28j, 12
    if structure.bars:
        room = 20
    return View(structure, size, room, largest=125 + 150j)


def _draw_displaced(
    view: View, places: Sequence[complex], hinges: Mapping[End, complex], stretching: Container[int]
) -> None:
    for index, segment in enumerate(view.structure.segments):
        inner = [hinges[End(index, side)] for side in (0, 1) if End(index, side) in hinges]
        if index in stretching:
            pen = YIELDING
        elif segment.is_bar:
            pen = BAR
        else:
            pen = view.pen
        view.canvas.path([places[segment.points[0]], *inner, places[segment.points[1]]], pen)


def _draw_hinge_places(view: View, context: SheetContext, mechanism: ExactMechanism) -> None:
    """Dimension each hinge whose place in its span is given by a letter."""
    if not context.in_letters:
        return
    for index, symbol in context.in_letters.letters.items():
        turn = mechanism.rotations.get(index)
        if turn:
            section = view.structure.sections[index]
            side = -turn.sign() * view.positive_side(section.end.segment)
            draw_place(view, section.point, context.notation.letters[symbol], side)

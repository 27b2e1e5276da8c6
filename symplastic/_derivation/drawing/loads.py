"""Arrows for forces and couples."""

import cmath
import math
from collections.abc import Iterable, Mapping, Sequence

from ..._analysis.structure import TURN, X
from ..notation import Notation
from ..spans import Text
from .canvas import Canvas
from .shapes import ARROWHEAD, BLUE, LOAD
from .view import View, alignment, widest_gap

PendingLabel = tuple[Text, list[tuple[complex, complex]]]


def draw_loads(
    view: View,
    notation: Notation,
    freedoms: Iterable[int],
    places: Sequence[complex],
    grounds: Mapping[int, complex],
    length: float,
) -> list[PendingLabel]:
    """The labels are returned, to be placed once every line has been drawn."""
    labels: list[PendingLabel] = []
    for index in freedoms:
        point, axis = divmod(index, 3)
        load, at = view.structure.load[index], places[point]
        taken = [*view.spokes(point), *([grounds[point]] if point in grounds else [])]
        if axis == TURN:
            side = widest_gap(taken)
            anchors = [(turning_arrow(view.canvas, at, side, load.sign(), 0.45 * length), side)]
        else:
            anchors = _force(view, at, load.sign() * (1 if axis == X else 1j), taken, length)
        labels.append(((notation.term(abs(load)),), anchors))
    return labels


def place_load_labels(canvas: Canvas, labels: Iterable[PendingLabel]) -> None:
    for text, anchors in labels:
        canvas.label(text, anchors, BLUE)


def turning_arrow(canvas: Canvas, centre: complex, side: complex, sense: int, radius: float) -> complex:
    """An arc on one side of a point, anticlockwise if `sense` is 1. Returns its middle."""
    arc = [centre + side * cmath.rect(radius, sense * math.radians(angle)) for angle in range(-75, 76, 15)]
    canvas.path(arc[:-1], LOAD)
    _head(canvas, arc[-1], arc[-1] - arc[-3], 1.7)
    return centre + side * radius


def arrow(canvas: Canvas, tail: complex, tip: complex) -> None:
    head = min(2.0, 0.45 * abs(tip - tail))
    canvas.path([tail, tip - 0.8 * head * (tip - tail) / abs(tip - tail)], LOAD)
    _head(canvas, tip, tip - tail, head)


def _force(view: View, at: complex, way: complex, taken: list[complex], length: float) -> list[tuple[complex, complex]]:
    """Pushing on the point if there is room behind it, else pulling, else pushing from alongside."""
    gap = view.dot + 0.2
    is_free_behind, is_free_ahead = (all(alignment(sign * way, other) < 0.9 for other in taken) for sign in (-1, 1))
    if is_free_ahead and not is_free_behind:
        arrow(view.canvas, at + gap * way, outer := at + (gap + length) * way)
        return [(outer, way)]
    if not is_free_behind:
        at += 1.8 * min((1j * way, -1j * way), key=lambda side: max(alignment(side, other) for other in taken))
    arrow(view.canvas, outer := at - (gap + length) * way, at - gap * way)
    return [(outer, -way)]


def _head(canvas: Canvas, tip: complex, way: complex, size: float) -> None:
    back = -size * way / abs(way)
    canvas.path([tip, tip + back * (1 + 0.32j), tip + back * (1 - 0.32j)], ARROWHEAD, is_closed=True)

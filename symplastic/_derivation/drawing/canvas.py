"""A drawing in progress, which finds each label a place clear of every line and every other label."""

import cmath
import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from symplastic._derivation.document.shapes import INK, RULE, Disc, Drawing, Label, Path, Pen, moved
from symplastic._derivation.notation.inline import Text, width

TYPE_SIZE = 2.9
CLEARANCE = 0.45
CELL = 8.0
MARGIN = 1.0
TURNS = [cmath.rect(1, math.radians(sign * angle)) for angle in range(0, 181, 30) for sign in (1, -1)][1:-1]


@dataclass(frozen=True)
class Box:
    centre: complex
    half: complex

    def meets(self, start: complex, finish: complex, margin: float) -> bool:
        """Whether a line comes within `margin` of the box."""
        first, last = 0.0, 1.0
        offset, run = start - self.centre, finish - start
        for at, speed, half in ((offset.real, run.real, self.half.real), (offset.imag, run.imag, self.half.imag)):
            if abs(speed) > 1e-9:
                low, high = sorted(((-half - margin - at) / speed, (half + margin - at) / speed))
                first, last = max(first, low), min(last, high)
            elif abs(at) > half + margin:
                return False
        return first <= last

    def overlaps(self, other: "Box") -> bool:
        gap, reach = self.centre - other.centre, self.half + other.half
        return abs(gap.real) < reach.real + CLEARANCE and abs(gap.imag) < reach.imag + CLEARANCE

    def corners(self) -> list[complex]:
        return [self.centre + c for c in (self.half, -self.half.conjugate(), -self.half, self.half.conjugate())]


class Canvas:
    def __init__(self) -> None:
        self.shapes: list[Path | Disc] = []
        self.labels: list[Label] = []
        self.is_complete = True
        self._extremes: list[complex] = []
        self._obstacles: dict[tuple[int, int], list[Box | tuple[complex, complex]]] = defaultdict(list)

    def path(self, places: Sequence[complex], pen: Pen, is_closed: bool = False) -> None:
        self.shapes.append(Path(tuple(places), pen, is_closed))
        self._extremes += places
        for line in pairwise([*places, places[0]] if is_closed else places):
            for cell in _cells(line):
                self._obstacles[cell].append(line)

    def disc(self, centre: complex, radius: float, pen: Pen) -> None:
        self.shapes.append(Disc(centre, radius, pen))
        self._occupy(Box(centre, complex(radius, radius)))

    def label(
        self,
        text: Text,
        anchors: Iterable[tuple[complex, complex]],
        colour: str = INK,
        size: float = TYPE_SIZE,
        is_boxed: bool = False,
        may_wander: bool = True,
    ) -> bool:
        """Write beside one of the anchors, each a place and a preferred direction. False if there is no room."""
        half = complex(width(*text) * size / 2, 0.58 * size) + (0.3 + 0.1j if is_boxed else 0)
        for anchor, direction, gap in _candidates(list(anchors), may_wander):
            reach = min(half.real / max(abs(direction.real), 1e-9), half.imag / max(abs(direction.imag), 1e-9))
            box = Box(anchor + direction * (gap + reach), half)
            leader = (anchor + direction * 0.9, anchor + direction * (gap - 0.2))
            if (
                half.real > 3 * half.imag
                and min(abs(direction.real), abs(direction.imag)) > 0.2
                and not self._is_clear(box)
            ):
                corner = complex(math.copysign(half.real, direction.real), math.copysign(half.imag, direction.imag))
                box = Box(anchor + direction * gap + corner, half)  # a long label may still fit by its corner
            if self._is_clear(box) and (gap < 4 or not self._crosses_label(*leader)):
                if gap >= 4:
                    self.path(leader, RULE)
                if is_boxed:
                    self.shapes.append(Path(box.corners(), Pen(colour, 0.13), is_closed=True))
                self.labels.append(Label(box.centre, text, size, colour))
                self._occupy(box)
                return True
        self.is_complete = False
        return False

    def bounds(self) -> tuple[complex, complex]:
        xs, ys = [place.real for place in self._extremes], [place.imag for place in self._extremes]
        return complex(min(xs), min(ys)), complex(max(xs), max(ys))

    def finished(self, description: str) -> Drawing:
        low, high = self.bounds()
        shift = complex(MARGIN, MARGIN) - low
        shapes = [moved(shape, shift) for shape in self.shapes]
        labels = [replace(label, centre=label.centre + shift) for label in self.labels]
        return Drawing(description, high + shift + complex(MARGIN, MARGIN), shapes, labels, self.is_complete)

    def _occupy(self, box: Box) -> None:
        self._extremes += box.corners()
        for cell in _cells(box.corners()):
            self._obstacles[cell].append(box)

    def _is_clear(self, box: Box) -> bool:
        return not any(
            box.overlaps(obstacle) if isinstance(obstacle, Box) else box.meets(*obstacle, CLEARANCE)
            for cell in _cells(box.corners())
            for obstacle in self._obstacles.get(cell, ())
        )

    def _crosses_label(self, start: complex, finish: complex) -> bool:
        near = (obstacle for cell in _cells((start, finish)) for obstacle in self._obstacles.get(cell, ()))
        return any(isinstance(box, Box) and box.half.imag > 1.2 and box.meets(start, finish, 0.2) for box in near)


def _candidates(anchors: list[tuple[complex, complex]], may_wander: bool) -> Iterator[tuple[complex, complex, float]]:
    for gaps in ((0.7, 1.4, 2.2), (3.2,), (5.0, 7.5)) if may_wander else ((0.7, 1.4, 2.2),):
        for turn in TURNS if may_wander else (1,):
            for anchor, direction in anchors:
                yield from ((anchor, turn * direction / abs(direction), gap) for gap in gaps)


def _cells(places: Sequence[complex]) -> Iterator[tuple[int, int]]:
    xs, ys = [place.real for place in places], [place.imag for place in places]
    for column in range(math.floor((min(xs) - CLEARANCE) / CELL), math.floor((max(xs) + CLEARANCE) / CELL) + 1):
        for line in range(math.floor((min(ys) - CLEARANCE) / CELL), math.floor((max(ys) + CLEARANCE) / CELL) + 1):
            yield column, line

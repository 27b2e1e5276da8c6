"""The frame scaled onto the paper."""

import cmath
import math
from collections.abc import Iterable, Sequence

from symplastic._analysis.structure.elements import End, Structure
from symplastic._derivation.document.shapes import BAR, FINE_MEMBER, MEMBER, PIN, Pen

from .canvas import Canvas

LARGEST = 125 + 175j
MOST_SEGMENTS_IN_DETAIL = 70


class View:
    """At least `size`, and larger if that is needed to give the shorter segments `room`."""

    def __init__(self, structure: Structure, size: complex, room: float, largest: complex = LARGEST) -> None:
        self.structure = structure
        self.canvas = Canvas()
        places = [complex(float(point.x), float(point.y)) for point in structure.points]
        low = complex(min(p.real for p in places), min(p.imag for p in places))
        extent = complex(max(p.real for p in places), max(p.imag for p in places)) - low
        # A span hinge may lie close to an end, which is no reason to enlarge the drawing.
        lengths = [math.sqrt(float(segment.length_squared)) for segment in structure.segments]
        for span in structure.spans:
            mean = sum(lengths[index] for index in span.segments) / len(span.segments)
            lengths[span.segments[0] : span.segments[-1] + 1] = [mean] * len(span.segments)
        lengths.sort()

        def fitting(box: complex) -> float:
            return 1 / max(extent.real / box.real, extent.imag / box.imag)

        self.scale = min(max(fitting(size), room / lengths[len(lengths) // 4]), fitting(largest))
        self.places = [(place - low) * self.scale for place in places]
        self.extent = extent * self.scale
        self.is_detailed = len(lengths) <= MOST_SEGMENTS_IN_DETAIL
        if self.is_detailed:
            self.pen = MEMBER
        else:
            self.pen = FINE_MEMBER
        if self.is_detailed:
            self.dot = 0.85
        else:
            self.dot = 0.5

    def ends(self, segment: int) -> tuple[complex, complex]:
        first, second = self.structure.segments[segment].points
        return self.places[first], self.places[second]

    def along(self, end: End) -> complex:
        """The unit vector from this end into its segment."""
        segment = self.structure.segments[end.segment]
        run = complex(float(segment.dx), float(segment.dy))
        return (-run if end.side else run) / abs(run)

    def positive_side(self, segment: int) -> complex:
        return -1j * self.structure.segments[segment].face * self.along(End(segment, 0))

    def spokes(self, point: int) -> list[complex]:
        return [self.along(end) for end in self.structure.ends_at[point]]

    def inset(self, end: End, distance: float) -> complex:
        """From the point to a mark that belongs to this end alone."""
        first, second = self.ends(end.segment)
        return self.along(end) * min(distance, 0.3 * abs(second - first))

    def section_offset(self, section: int) -> complex:
        at = self.structure.sections[section]
        is_alone = sum(end.segment not in self.structure.bars for end in self.structure.ends_at[at.point]) == 1 + bool(
            at.partner
        )
        if is_alone:
            return 0
        return self.inset(at.end, 2.6 * self.dot)

    def draw_members(self, pen: Pen) -> None:
        for segment in range(len(self.structure.segments)):
            self.canvas.path(self.ends(segment), BAR if pen is self.pen and segment in self.structure.bars else pen)

    def beside(self, segment: int, places: Sequence[complex]) -> list[tuple[complex, complex]]:
        """Anchors for a label along a segment."""
        (start, finish), side = (
            (places[p] for p in self.structure.segments[segment].points),
            self.positive_side(segment),
        )
        return [(start + t * (finish - start), s * side) for t in (0.5, 0.35, 0.65, 0.22, 0.78) for s in (-1, 1)]

    def draw_pins(self, places: list[complex]) -> None:
        for point, ends in enumerate(self.structure.ends_at):
            rigid = self.structure.rigid_ends(point)
            is_shared = point in self.structure.joints or point in self.structure.clamped or len(rigid) > 1
            is_shared &= bool(rigid) or not self.structure.bars
            offsets = {self.inset(end, 2.2 * self.dot) if is_shared else 0 for end in ends if end not in rigid}
            for offset in sorted(offsets, key=cmath.phase):
                self.canvas.disc(places[point] + offset, self.dot, PIN)


def widest_gap(directions: Iterable[complex]) -> complex:
    """The direction that is furthest from all of these, upward if there is a choice."""
    angles = sorted(map(cmath.phase, directions))
    gaps = [
        (b - a, cmath.rect(1, (a + b) / 2)) for a, b in zip(angles, [*angles[1:], angles[0] + math.tau], strict=True)
    ]
    return max(gaps, key=lambda gap: gap[0] + 1e-3 * gap[1].imag - 1e-4 * gap[1].real)[1]


def alignment(one: complex, other: complex) -> float:
    return (one * other.conjugate()).real

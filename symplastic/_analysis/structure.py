"""The frame in exact numbers: points, straight unloaded segments between them, and critical sections."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from .._exact.field import Field
from .._exact.inequalities import Inequality
from .._exact.linear import Vector
from .._exact.number import Exact
from .._model.model import Model

X, Y, TURN = range(3)

Limits = tuple[Exact, Exact]  # the least moment, which is negative, and the greatest


def freedom(point: int, axis: int) -> int:
    """The index of a displacement in a motion, and of the matching force in a load."""
    return 3 * point + axis


@dataclass(frozen=True)
class Point:
    """A node, or the place of a load inside a member."""

    x: Exact
    y: Exact
    node: str | None = None
    member: str | None = None


@dataclass(frozen=True)
class Segment:
    member: str
    points: tuple[int, int]
    dx: Exact
    dy: Exact
    length_squared: Exact
    face: int  # 1 if a positive moment stretches the right-hand face, looking from the first point; else -1
    limits: Limits
    pinned: tuple[bool, bool]

    def sense(self, side: int) -> int:
        """The sign of the hinge at this end when the segment turns anticlockwise and the joint does not."""
        return -self.face if side else self.face


class End(NamedTuple):
    segment: int
    side: int  # 0 at the segment's first point, 1 at its second


@dataclass(frozen=True)
class Section:
    point: int
    end: End
    limits: Limits
    partner: End | None  # the other end here, if it carries the same moment and is at least as strong


@dataclass(frozen=True)
class Restraint:
    point: int
    direction: tuple[Exact, Exact]


@dataclass(frozen=True)
class Skeleton:
    """The geometry, supports and loads."""

    model: Model
    field: Field
    points: Sequence[Point]
    segments: Sequence[Segment]
    ends_at: Sequence[Sequence[End]]
    restraints: Sequence[Restraint]
    clamped: frozenset[int]  # the points that a support keeps from turning
    load: Vector
    assumed: Sequence[Inequality]
    conditions: Sequence[Inequality]  # for the frame to have this shape, and positive capacities

    def far_point(self, end: End) -> int:
        return self.segments[end.segment].points[1 - end.side]

    def rigid_ends(self, point: int) -> list[End]:
        return [end for end in self.ends_at[point] if not self.segments[end.segment].pinned[end.side]]


@dataclass(frozen=True)
class Structure(Skeleton):
    """Each point is clamped, or is a joint that turns on its own, or turns with its carrier, or is a bare pin."""

    sections: Sequence[Section]
    sections_at: Sequence[Sequence[int]]
    joints: frozenset[int]
    carriers: Mapping[int, int]  # a point to the segment that it turns with

    def member_of(self, section: int) -> str:
        return self.segments[self.sections[section].end.segment].member

    def name_of(self, point: int) -> str:
        return self.points[point].node or f"section {self.sections_at[point][0] + 1}"

    def plastic_moment(self, section: int, rotation: Exact) -> Exact:
        """The signed moment in a hinge that turns this way."""
        return self.sections[section].limits[rotation.sign() > 0]

    def utilisation(self, section: int, moment: Exact) -> Exact:
        """M/Mp, with the sign of M."""
        return moment / abs(self.plastic_moment(section, moment))

"""Instantaneous centres by construction, and the rotations that follow from them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations

from symplastic._analysis.mechanisms.motion import displacement
from symplastic._analysis.mechanisms.rigid_parts import RigidPart, rigid_parts
from symplastic._analysis.structure.elements import Pair, Structure
from symplastic._errors import ProofError
from symplastic._exact.linear import Vector
from symplastic._exact.number import ZERO, Exact


@dataclass(frozen=True)
class Ray:
    """A line that a centre lies on, because a point of the part moves at right angles to it."""

    point: int
    direction: Pair
    part: int | None  # the neighbour that carries the point; None for a roller


@dataclass(frozen=True)
class Centre:
    place: Pair | None  # None if the part moves without turning
    pivot: int | None = None  # a point of the part that stays still
    rays: Sequence[Ray] = ()


@dataclass(frozen=True)
class Link:
    """A part's rotation, from the movement of a point that it shares with an earlier part."""

    part: int
    earlier: int
    point: int
    is_vertical: bool  # which component of that movement is used
    arm: Exact  # from the point to this part's centre, at right angles to that
    earlier_arm: Exact | None  # None if the earlier part does not turn
    movement: Exact


@dataclass(frozen=True)
class Construction:
    parts: Sequence[RigidPart]
    points: Sequence[Sequence[int]]  # of each part
    centres: Mapping[int, Centre]  # in the order that they are found
    first: int  # the part whose rotation is taken as given
    links: Sequence[Link]


def construct(structure: Structure, motion: Vector) -> Construction | None:
    """None if some centre is not where two known lines meet."""
    parts = rigid_parts(structure, motion)
    points = [
        list(dict.fromkeys(p for s in sorted(part.segments) for p in structure.segments[s].points)) for part in parts
    ]
    centres = {
        index: Centre((structure.points[still].x, structure.points[still].y), still)
        for index, own in enumerate(points)
        if (still := next((point for point in own if not any(displacement(motion, point))), None)) is not None
    }
    while len(centres) < len(parts):
        waiting = [index for index in range(len(parts)) if index not in centres]
        found = {
            i: c for i in waiting if (c := _meeting(structure, list(_rays(structure, motion, points, centres, i))))
        }
        if not found:
            return None
        centres |= found
    if any(centre.place != parts[index].centre for index, centre in centres.items()):
        raise ProofError("no sheet is written, because a centre of rotation is astray. This is a fault in symplastic")
    turning = [index for index in centres if parts[index].turn]
    if not turning:
        return None
    first = min(
        turning, key=lambda index: (centres[index].pivot is None, abs(abs(float(parts[index].turn)) - 1) > 1e-9)
    )
    links = _links(structure, motion, parts, points, first)
    if links is None:
        return None
    return Construction(parts, points, centres, first, links)


def _rays(
    structure: Structure, motion: Vector, points: Sequence[Sequence[int]], centres: Mapping[int, Centre], part: int
) -> Iterator[Ray]:
    yield from (Ray(r.point, r.direction, None) for r in structure.restraints if r.point in points[part])
    for other, centre in centres.items():
        for point in (point for point in points[other] if point in points[part]):
            at, (u, v) = structure.points[point], displacement(motion, point)
            yield Ray(point, (at.x - centre.place[0], at.y - centre.place[1]) if centre.place else (-v, u), other)


def _meeting(structure: Structure, rays: Sequence[Ray]) -> Centre | None:
    for one, other in combinations(rays, 2):
        start, finish = structure.points[one.point], structure.points[other.point]
        (ax, ay), (bx, by), gap = one.direction, other.direction, (finish.x - start.x, finish.y - start.y)
        crossing, offset = ax * by - ay * bx, gap[0] * by - gap[1] * bx
        if crossing:
            return Centre((start.x + offset / crossing * ax, start.y + offset / crossing * ay), None, (one, other))
        if offset:
            return Centre(None, None, (one, other))
    return None


def _links(
    structure: Structure, motion: Vector, parts: Sequence[RigidPart], points: Sequence[Sequence[int]], first: int
) -> list[Link] | None:
    links, reached = [], [first]
    for earlier in reached:
        for index, part in enumerate(parts):
            shared = [p for p in points[index] if p in points[earlier] and any(displacement(motion, p))]
            if index in reached or not shared:
                continue
            reached.append(index)
            if part.centre:
                at, (u, v) = structure.points[shared[0]], displacement(motion, shared[0])
                arm, *before = (
                    abs(at.x - c[0] if v else at.y - c[1]) for c in (part.centre, parts[earlier].centre) if c
                )
                if before:
                    movement = before[0] * abs(parts[earlier].turn)
                else:
                    movement = abs(v or u)
                if movement / arm != abs(part.turn):
                    return None
                links.append(Link(index, earlier, shared[0], v != ZERO, arm, next(iter(before), None), movement))
    if not all(index in reached for index, part in enumerate(parts) if part.turn):
        return None
    return links

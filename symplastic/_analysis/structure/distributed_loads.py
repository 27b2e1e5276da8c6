"""Distributed loads in exact numbers, and the point loads that do the same work on a rigid segment."""

from collections.abc import Sequence
from dataclasses import dataclass

from symplastic._exact.number import ONE, ZERO, Exact, rational, total

from .elements import Pair, Segment, Spread

SIXTH = rational(1, 6)


@dataclass(frozen=True)
class Patch:
    """A load between two fractions of a member. Its intensities are multiplied by the member's length."""

    near: Exact
    far: Exact
    spread: Spread


def spread_between(patches: Sequence[Patch], near: Exact, far: Exact) -> Spread | None:
    """The load on a stretch that no patch starts or ends within."""
    if not patches:
        return None
    parts = []
    for patch in patches:
        if patch.near <= near and far <= patch.far:
            extent = patch.far - patch.near
            parts.append(part_of(patch.spread, (near - patch.near) / extent, (far - patch.near) / extent, extent))
    across, up = (tuple(total(part[axis][side] for part in parts) for side in (0, 1)) for axis in (0, 1))
    if not any((*across, *up)):
        return None
    return ((across[0], across[1]), (up[0], up[1]))


def part_of(spread: Spread, near: Exact, far: Exact, scale: Exact = ONE) -> Spread:
    """The load between two fractions of a segment, as a spread on that part alone, times `scale`."""

    def part(start: Exact, finish: Exact) -> Pair:
        share = scale * (far - near)
        return share * (start + near * (finish - start)), share * (start + far * (finish - start))

    return part(*spread[0]), part(*spread[1])


def lever_shares(ends: Pair) -> Pair:
    """The forces at the two ends of a segment that are statically equivalent to a linearly varying load on it."""
    start, finish = ends
    return (start + start + finish) * SIXTH, (start + finish + finish) * SIXTH


def bending(spread: Spread | None, dx: Exact, dy: Exact, face: int) -> Pair:
    """The normal intensity at each end times the length squared, positive where it causes positive moment."""
    if spread is None:
        return ZERO, ZERO
    start, finish = (rational(face) * (across * dy - up * dx) for across, up in zip(*spread, strict=True))
    return start, finish


def thrust(spread: Spread | None, segment: Segment) -> Pair:
    """The intensity along the segment at each end, times its length. Zero unless that length is known."""
    if spread is None or segment.length is None:
        return ZERO, ZERO
    scale = segment.length / segment.length_squared  # in a stand-in, that is not quite one over the length
    start, finish = ((across * segment.dx + up * segment.dy) * scale for across, up in zip(*spread, strict=True))
    return start, finish

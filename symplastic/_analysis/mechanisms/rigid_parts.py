"""The rigid parts of a mechanism, and their instantaneous centres.

Segments that meet and turn by the same angle move as one body. A body that turns by φ, while its point (x, y) moves by
(u, v), turns about (x − v/φ, y + u/φ). One that does not turn has no centre.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from symplastic._analysis.structure.elements import Structure
from symplastic._exact.linear import Vector
from symplastic._exact.number import ZERO, Exact

from .motion import chord_rotations, displacement


@dataclass(frozen=True)
class RigidPart:
    segments: Sequence[int]
    turn: Exact
    centre: tuple[Exact, Exact] | None


def rigid_parts(structure: Structure, motion: Vector) -> list[RigidPart]:
    """The parts that move."""
    chords = chord_rotations(structure, motion)
    parts, seen = [], set()
    for start, segment in enumerate(structure.segments):
        (u, v), turn = displacement(motion, segment.points[0]), chords.get(start, ZERO)
        if start in seen or not (u or v or turn):
            continue
        members = [start]
        seen.add(start)
        for index in members:
            for end in (end for point in structure.segments[index].points for end in structure.ends_at[point]):
                if end.segment not in seen and chords.get(end.segment, ZERO) == turn:
                    seen.add(end.segment)
                    members.append(end.segment)
        at = structure.points[segment.points[0]]
        centre = None
        if turn:
            centre = (at.x - v / turn, at.y + u / turn)
        parts.append(RigidPart(members, turn, centre))
    return parts

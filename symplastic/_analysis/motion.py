"""Small rigid-body motions of the segments, and the hinge rotations and work that go with them."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

from .._exact.inequalities import Inequality, sign_conditions
from .._exact.linear import Vector, dot, linear_combination, scaled
from .._exact.number import ZERO, Exact, total
from .structure import TURN, Segment, Structure, X, Y, freedom


@dataclass(frozen=True)
class Mechanism:
    """A motion, as multiples of a small angle θ."""

    name: str
    kind: str
    motion: Vector  # the displacements of the points, and the rotations of the joints
    rotations: Vector  # of the sections
    work: Exact  # done by the growing loads as written
    constant_work: Exact

    def work_at(self, load_factor: Exact) -> Exact:
        return load_factor * self.work + self.constant_work

    def times(self, factor: Exact) -> "Mechanism":
        motion, rotations = scaled(self.motion, factor), scaled(self.rotations, factor)
        return replace(
            self, motion=motion, rotations=rotations, work=factor * self.work, constant_work=factor * self.constant_work
        )


def mechanism_of(structure: Structure, name: str, kind: str, motion: Vector) -> Mechanism:
    chords = chord_rotations(structure, motion)
    bent = {point for segment in chords for point in structure.segments[segment].points}
    bent.update(index // 3 for index in motion if index % 3 == TURN)
    rotations = {}
    for index in sorted(index for point in bent for index in structure.sections_at[point]):
        section = structure.sections[index]
        if turn := chords.get(section.end.segment, ZERO) - point_rotation(structure, motion, chords, section.point):
            rotations[index] = turn if structure.segments[section.end.segment].sense(section.end.side) > 0 else -turn
    return Mechanism(
        name, kind, motion, rotations, dot(motion, structure.growing.lumped), dot(motion, structure.constant.lumped)
    )


def superposed(terms: Iterable[tuple[Exact, Mechanism]]) -> Mechanism:
    terms = list(terms)
    return Mechanism(
        " + ".join(mechanism.name for _, mechanism in terms),
        "combined" if len(terms) > 1 else terms[0][1].kind,
        linear_combination((factor, mechanism.motion) for factor, mechanism in terms),
        linear_combination((factor, mechanism.rotations) for factor, mechanism in terms),
        total(factor * mechanism.work for factor, mechanism in terms),
        total(factor * mechanism.constant_work for factor, mechanism in terms),
    )


def displacement(motion: Mapping[int, Exact], point: int) -> tuple[Exact, Exact]:
    return motion.get(freedom(point, X), ZERO), motion.get(freedom(point, Y), ZERO)


def chord_rotation(segment: Segment, motion: Mapping[int, Exact]) -> Exact:
    (u1, v1), (u2, v2) = (displacement(motion, point) for point in segment.points)
    across = ZERO if v1 is v2 or not segment.dx else (v2 - v1) * segment.dx
    if u1 is not u2 and segment.dy:
        across -= (u2 - u1) * segment.dy
    return across / segment.length_squared if across else ZERO


def chord_rotations(structure: Structure, motion: Mapping[int, Exact]) -> Vector:
    """The anticlockwise rotation of each segment that turns."""
    moved = {end.segment for index in motion for end in structure.ends_at[index // 3]}
    return {index: turn for index in sorted(moved) if (turn := chord_rotation(structure.segments[index], motion))}


def point_rotation(structure: Structure, motion: Mapping[int, Exact], chords: Vector, point: int) -> Exact:
    if point in structure.carriers:
        return chords.get(structure.carriers[point], ZERO)
    return motion.get(freedom(point, TURN), ZERO)


def plastic_work(structure: Structure, rotations: Mapping[int, Exact]) -> Exact:
    return total(structure.plastic_moment(section, turn) * turn for section, turn in rotations.items())


def upper_bound(structure: Structure, mechanism: Mechanism) -> Exact | None:
    """The load factor from the work equation; None if the growing loads do no work."""
    if not mechanism.work:
        return None
    return (plastic_work(structure, mechanism.rotations) - mechanism.constant_work) / mechanism.work


def sense_conditions(mechanism: Mechanism) -> list[Inequality]:
    """For the hinges to turn, and the loads to work, the way that the work equation takes them to."""
    conditions = sign_conditions(mechanism.work, strict=True)
    return conditions + [c for turn in mechanism.rotations.values() for c in sign_conditions(turn, strict=False)]

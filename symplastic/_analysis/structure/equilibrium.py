"""Every state of equilibrium of a structure: one that carries the loads, plus multiples of its self-stresses."""

from collections.abc import Sequence
from functools import cached_property

from symplastic._exact.linear import Elimination, Vector, add_to
from symplastic._exact.number import ONE, ZERO, Exact, rational

from .elements import TURN, End, Structure, X, Y, freedom

Column = Sequence[tuple[int, Exact]]  # the loads, by freedom, that a unit of one force balances


def tension_column(structure: Structure, index: int) -> Column:
    """For a tension equal to the segment's length."""
    segment = structure.segments[index]
    first, second = segment.points
    pulls = ((X, segment.dx), (Y, segment.dy))
    return [
        *((freedom(first, axis), -run) for axis, run in pulls),
        *((freedom(second, axis), run) for axis, run in pulls),
    ]


def reaction_columns(structure: Structure) -> list[Column]:
    columns = [[(freedom(r.point, axis), -part) for axis, part in enumerate(r.direction)] for r in structure.restraints]
    return [*columns, *([(freedom(point, TURN), -ONE)] for point in sorted(structure.clamped))]


class Equilibrium:
    """A state lists the forces at the sections, the mean tension in each segment that is no bar, and the reactions.

    The redundants are moments as far as they can be. One that only loads supports and rigid members is left out.
    """

    def __init__(self, structure: Structure, strained: Sequence[int]) -> None:
        """`strained` are the segments that may change their length, other than bars."""
        self.structure = structure
        columns = {index: self._section_column(index) for index in range(len(structure.sections))}
        for index, segment in enumerate(structure.segments):
            if not segment.is_bar:
                columns[self.tension(index)] = self._tension_column(index)
        columns |= enumerate(reaction_columns(structure), len(structure.sections) + len(structure.segments))
        rows: dict[int, Vector] = {}
        for unknown, column in columns.items():
            for index, value in column:
                add_to(rows.setdefault(index, {}), unknown, value)
        reluctance = {self.tension(index): 1 for index in strained}
        reluctance |= {index: 2 + self._preference(index) for index in range(len(structure.sections))}
        self._system = Elimination(rows, reluctance)
        self.redundants = sorted(reluctance.keys() - set(self._system.pivot_columns))

    @cached_property
    def self_stresses(self) -> list[Vector]:
        """One for a unit of each redundant."""
        return self._system.null_space(self.redundants)

    def tension(self, segment: int) -> int:
        """Its place in a state. It is over the segment's length unless that is known."""
        return self.structure.bars.get(segment, len(self.structure.sections) + segment)

    def carrying(self, loads: Vector) -> Vector:
        """With no redundants."""
        return self._system.solve(loads)

    def end_moment(self, state: Vector, end: End) -> Exact:
        at = self.structure.section_of(end)
        if not at:
            return ZERO
        return rational(at[1]) * state.get(at[0], ZERO)

    def motion(self, strains: Vector) -> Vector:
        """From the rotation or extension that goes with each force. Those of the redundants follow from the rest."""
        return self._system.solve_transposed(strains)

    def _preference(self, section: int) -> int:
        """As a person would: bars and fixed supports are released first, and sections under loads last."""
        at = self.structure.sections[section]
        if at.is_bar or at.point in self.structure.clamped:
            return 2
        return bool(self.structure.points[at.point].node)

    def _tension_column(self, index: int) -> Column:
        length = self.structure.segments[index].length or ONE
        return [(place, value / length) for place, value in tension_column(self.structure, index)]

    def _section_column(self, index: int) -> Column:
        structure, section = self.structure, self.structure.sections[index]
        if section.is_bar:
            return self._tension_column(section.end.segment)
        column = []
        for end in filter(None, (section.end, section.partner)):
            segment = structure.segments[end.segment]
            couple = rational(segment.sense(end.side)) * self.end_moment({index: ONE}, end)
            column.append((freedom(section.point, TURN), -couple))
            for axis, run in ((X, -segment.dy), (Y, segment.dx)):
                part = couple * run / segment.length_squared
                column += [(freedom(segment.points[0], axis), -part), (freedom(segment.points[1], axis), part)]
        return column


def equilibrium_of(structure: Structure) -> Equilibrium:
    """For a collapse under axial force, in which the members that have a rule may change their length."""
    return Equilibrium(structure, [index for index, segment in enumerate(structure.segments) if segment.rule])

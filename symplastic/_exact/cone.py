"""The part of the positive orthant in which some homogeneous linear inequalities hold: a polyhedral cone.

The cone is kept both as its inequalities and as its edges, by the double description method. A new inequality keeps the
edges that satisfy it and drops the others. Wherever a kept edge and a dropped one were neighbours, it makes a new edge
between them. Two edges are neighbours if no third edge lies on all the inequalities that they share. See Fukuda and
Prodon, "Double description method revisited" (1996).
"""

from collections.abc import Sequence
from dataclasses import dataclass

from .linear import Elimination, Vector, dot, linear_combination, scaled
from .number import ONE


@dataclass(frozen=True)
class ConeEdge:
    direction: Vector
    on: frozenset[int]  # the inequalities that are equalities along it


class Cone:
    """The points whose dot product with each of `inequalities` is not negative."""

    def __init__(self, dimension: int) -> None:
        self.dimension = dimension
        self.inequalities: list[Vector] = [{axis: ONE} for axis in range(dimension)]
        self.edges = [ConeEdge({axis: ONE}, frozenset(range(dimension)) - {axis}) for axis in range(dimension)]

    def cut(self, inequality: Vector) -> int:
        """Add an inequality, and return its number."""
        number = len(self.inequalities)
        self.inequalities.append(inequality)
        margins = [(edge, dot(inequality, edge.direction)) for edge in self.edges]
        inside = [(edge, margin) for edge, margin in margins if margin.sign() > 0]
        outside = [(edge, margin) for edge, margin in margins if margin.sign() < 0]
        kept = [edge for edge, _ in inside]
        kept += [ConeEdge(edge.direction, edge.on | {number}) for edge, margin in margins if not margin]
        for one, above in inside:
            for other, below in outside:
                shared = one.on & other.on
                if self._are_neighbours(shared):
                    direction = linear_combination([(above, other.direction), (-below, one.direction)])
                    kept.append(ConeEdge(scaled(direction, ONE / direction[max(direction)]), shared | {number}))
        self.edges = kept
        return number

    def _are_neighbours(self, shared: frozenset[int]) -> bool:
        """Whether two edges that have these inequalities in common are the only edges on them."""
        return len(shared) >= self.dimension - 2 and sum(shared <= edge.on for edge in self.edges) == 2

    def edges_on(self, *inequalities: int) -> Sequence[ConeEdge]:
        return [edge for edge in self.edges if edge.on.issuperset(inequalities)]

    def is_face(self, *inequalities: int) -> bool:
        """Whether one inequality bounds the cone over a whole face, or two such faces are neighbours."""
        spanned = Elimination({place: edge.direction for place, edge in enumerate(self.edges_on(*inequalities))})
        return spanned.rank == self.dimension - len(inequalities)

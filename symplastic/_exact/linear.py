"""Exact solutions, rank and null space of a sparse system of linear equations.

The method is Gaussian elimination, kept as LU factors so that one matrix serves many right-hand sides. There is no
rounding to control, so pivots are chosen only to keep the factors sparse: the shortest row first, and in it the column
that the fewest other rows use. This is a simple form of Markowitz's rule; see Duff, Erisman and Reid, "Direct Methods
for Sparse Matrices".
"""

import heapq
from collections import defaultdict
from collections.abc import Container, Iterable, Mapping
from functools import cached_property
from typing import NamedTuple

from .number import ONE, ZERO, Exact

Vector = dict[int, Exact]  # zeros are never stored


def add_to(vector: Vector, index: int, amount: Exact) -> None:
    if index in vector:
        value = vector[index] + amount
    else:
        value = amount
    if value:
        vector[index] = value
    else:
        vector.pop(index, None)


def add_multiple(vector: Vector, factor: Exact, other: Mapping[int, Exact]) -> None:
    """A large frame spends its time here and in `dot`, so both work on rationals directly."""
    for index, value in other.items():
        old = vector.get(index, ZERO)
        if factor.field or value.field or old.field:
            add_to(vector, index, factor * value)
            continue
        new = old.numerator + factor.numerator * value.numerator
        if new:
            vector[index] = Exact(new)
        else:
            vector.pop(index, None)


def scaled(vector: Mapping[int, Exact], factor: Exact) -> Vector:
    if factor == ONE:
        return dict(vector)
    if factor:
        return {index: factor * value for index, value in vector.items()}
    return {}


def linear_combination(terms: Iterable[tuple[Exact, Mapping[int, Exact]]]) -> Vector:
    result: Vector = {}
    for factor, vector in terms:
        add_multiple(result, factor, vector)
    return result


def dot(sparse: Mapping[int, Exact], other: Mapping[int, Exact]) -> Exact:
    plain, rest = ZERO.numerator, ZERO
    for index, value in sparse.items():
        if index in other:
            partner = other[index]
            if value.field or partner.field:
                rest += value * partner
            else:
                plain += value.numerator * partner.numerator
    if not plain:
        return rest
    if rest is ZERO:
        return Exact(plain)
    return rest + Exact(plain)


class LazySum:
    """A linear combination of vectors that is added up only when its value is asked for."""

    def __init__(self, terms: Iterable[tuple[Exact, Vector]] = ()) -> None:
        self._terms: dict[int, tuple[Exact, Vector]] = {}
        for factor, vector in terms:
            earlier = self._terms.get(id(vector))
            if earlier:
                factor = earlier[0] + factor
            self._terms[id(vector)] = factor, vector

    @classmethod
    def of(cls, blends: Iterable[tuple[Exact, "LazySum"]]) -> "LazySum":
        """A linear combination of such sums, which is not added up either."""
        return cls((factor * own, vector) for factor, blend in blends for own, vector in blend._terms.values())

    @cached_property
    def value(self) -> Vector:
        return linear_combination(term for term in self._terms.values() if term[0])


def transposed(rows: Mapping[int, Mapping[int, Exact]]) -> dict[int, Vector]:
    columns: dict[int, Vector] = {}
    for row, entries in rows.items():
        for column, value in entries.items():
            columns.setdefault(column, {})[row] = value
    return columns


class _Pivot(NamedTuple):
    row: int
    column: int
    value: Exact
    rest: Vector  # the rest of the pivot's row
    multipliers: Vector  # how much of this row was taken from each later one


class Elimination:
    """The LU factors of a matrix of any shape and rank, pivoting to keep it sparse.

    Each pivot is in a column with the least `reluctance` that its row offers, so reluctant columns tend to be left
    free. A column's reluctance is 0 unless it is given.
    """

    def __init__(self, matrix: Mapping[int, Mapping[int, Exact]], reluctance: Mapping[int, int] | None = None) -> None:
        ranks = reluctance or {}
        rows = {index: dict(row) for index, row in matrix.items()}
        users: dict[int, set[int]] = defaultdict(set)
        for index, row in rows.items():
            for column in row:
                users[column].add(index)
        queue = sorted((len(row), index) for index, row in rows.items())
        self._pivots: list[_Pivot] = []
        self.dependent_rows: list[int] = []
        while queue:
            length, index = heapq.heappop(queue)
            if index not in rows or len(rows[index]) != length:
                continue
            row = rows.pop(index)
            if not row:
                self.dependent_rows.append(index)
                continue
            for column in row:
                users[column].discard(index)
            chosen = min([(ranks.get(column, 0), len(users[column]), column) for column in row])[2]
            value = row.pop(chosen)
            multipliers = {other: rows[other].pop(chosen) / value for other in sorted(users.pop(chosen))}
            for other, multiplier in multipliers.items():
                add_multiple(rows[other], -multiplier, row)
                for column in row:
                    if column in rows[other]:
                        users[column].add(other)
                    else:
                        users[column].discard(other)
                heapq.heappush(queue, (len(rows[other]), other))
            self._pivots.append(_Pivot(index, chosen, value, row, multipliers))
        self.pivot_rows = [pivot.row for pivot in self._pivots]
        self.pivot_columns = [pivot.column for pivot in self._pivots]

    @property
    def rank(self) -> int:
        return len(self._pivots)

    def solve(self, right_side: Mapping[int, Exact], free: Mapping[int, Exact] | None = None) -> Vector:
        """Satisfy the pivot rows, with the other columns at `free` or zero. Dependent rows are not checked."""
        remaining = dict(right_side)
        for pivot in self._pivots:
            value = remaining.get(pivot.row)
            if value:
                add_multiple(remaining, -value, pivot.multipliers)
        solution = dict(free or {})
        for pivot in reversed(self._pivots):
            value = remaining.get(pivot.row, ZERO) - dot(pivot.rest, solution)
            if value:
                solution[pivot.column] = value / pivot.value
        return solution

    def solve_transposed(self, right_side: Mapping[int, Exact]) -> Vector:
        """The multipliers of the rows that add up to `right_side` in the pivot columns."""
        remaining = dict(right_side)
        solution: Vector = {}
        for pivot in self._pivots:
            value = remaining.get(pivot.column)
            if value:
                solution[pivot.row] = value / pivot.value
                add_multiple(remaining, -solution[pivot.row], pivot.rest)
        for pivot in reversed(self._pivots):
            add_to(solution, pivot.row, -dot(pivot.multipliers, solution))
        return solution

    def null_space(self, columns: Iterable[int]) -> list[Vector]:
        """One solution of the homogeneous equations for each of these columns that has no pivot."""
        pivots = set(self.pivot_columns)
        users: dict[int, list[int]] = defaultdict(list)
        for place, pivot in enumerate(self._pivots):
            for column in pivot.rest:
                users[column].append(-place)
        return [self._null_vector(column, users) for column in columns if column not in pivots]

    def _null_vector(self, column: int, users: Mapping[int, list[int]]) -> Vector:
        """Back-substitution that visits only the rows which it reaches, the last first."""
        solution, queue, visited = {column: ONE}, sorted(users[column]), None
        while queue:
            place = heapq.heappop(queue)
            if place != visited:
                pivot, visited = self._pivots[-place], place
                value = dot(pivot.rest, solution)
                if value:
                    solution[pivot.column] = -value / pivot.value
                    for user in users[pivot.column]:
                        heapq.heappush(queue, user)
        return solution


def without(vector: Mapping[int, Exact], keys: Container[int]) -> Vector:
    return {key: value for key, value in vector.items() if key not in keys}

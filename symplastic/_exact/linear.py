"""Sparse exact elimination."""

import heapq
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from .number import ONE, ZERO, Exact

Vector = dict[int, Exact]  # zeros are never stored


def add_to(vector: Vector, index: int, amount: Exact) -> None:
    if value := vector.get(index, ZERO) + amount:
        vector[index] = value
    else:
        vector.pop(index, None)


def add_multiple(vector: Vector, factor: Exact, other: Mapping[int, Exact]) -> None:
    for index, value in other.items():
        add_to(vector, index, factor * value)


def scaled(vector: Mapping[int, Exact], factor: Exact) -> Vector:
    return {index: factor * value for index, value in vector.items()} if factor else {}


def linear_combination(terms: Iterable[tuple[Exact, Mapping[int, Exact]]]) -> Vector:
    result: Vector = {}
    for factor, vector in terms:
        add_multiple(result, factor, vector)
    return result


def dot(sparse: Mapping[int, Exact], other: Mapping[int, Exact]) -> Exact:
    result = ZERO
    for index, value in sparse.items():
        if index in other:
            result += value * other[index]
    return result


def transposed(rows: Mapping[int, Mapping[int, Exact]]) -> dict[int, Vector]:
    columns: dict[int, Vector] = {}
    for row, entries in rows.items():
        for column, value in entries.items():
            columns.setdefault(column, {})[row] = value
    return columns


@dataclass(frozen=True)
class _Pivot:
    row: int
    column: int
    value: Exact
    rest: Vector  # the rest of the pivot's row
    multipliers: Vector  # how much of this row was taken from each later one


class Elimination:
    """The LU factors of a matrix of any shape and rank, pivoting to keep it sparse.

    A column is left free wherever the row offers a pivot of lower `reluctance`, which is 0 unless given.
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
            chosen = min(row, key=lambda column: (ranks.get(column, 0), len(users[column]), column))
            value = row.pop(chosen)
            multipliers = {other: rows[other].pop(chosen) / value for other in sorted(users.pop(chosen))}
            for other, multiplier in multipliers.items():
                add_multiple(rows[other], -multiplier, row)
                for column in row:
                    (users[column].add if column in rows[other] else users[column].discard)(other)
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
            if value := remaining.get(pivot.row):
                add_multiple(remaining, -value, pivot.multipliers)
        solution = dict(free or {})
        for pivot in reversed(self._pivots):
            if value := remaining.get(pivot.row, ZERO) - dot(pivot.rest, solution):
                solution[pivot.column] = value / pivot.value
        return solution

    def solve_transposed(self, right_side: Mapping[int, Exact]) -> Vector:
        """The multipliers of the rows that add up to `right_side` in the pivot columns."""
        remaining = dict(right_side)
        solution: Vector = {}
        for pivot in self._pivots:
            if value := remaining.get(pivot.column):
                solution[pivot.row] = value / pivot.value
                add_multiple(remaining, -solution[pivot.row], pivot.rest)
        for pivot in reversed(self._pivots):
            add_to(solution, pivot.row, -dot(pivot.multipliers, solution))
        return solution

    def null_space(self, columns: Iterable[int]) -> list[Vector]:
        pivots = set(self.pivot_columns)
        return [self.solve({}, {column: ONE}) for column in columns if column not in pivots]

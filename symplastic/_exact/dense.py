"""Dense exact matrices. Those of rationals go to FLINT, which is a hundred times quicker than eliminating here."""

from collections.abc import Sequence
from typing import Any

from flint import fmpq_mat

from .linear import Elimination, dot
from .number import ZERO, Exact

Rows = Sequence[Sequence[Exact]]


class Matrix:
    def __init__(self, rows: Rows, width: int) -> None:
        self.rows, self.width = rows, width
        self.is_rational = all(value.field is None for row in rows for value in row)
        self._flint = (
            fmpq_mat(len(rows), width, [v.numerator for row in rows for v in row]) if self.is_rational else None
        )

    def times(self, vector: Sequence[Exact]) -> list[Exact]:
        if self._flint is not None and all(value.field is None for value in vector):
            return _entries(self._flint * fmpq_mat(self.width, 1, [value.numerator for value in vector]))
        sparse = {index: value for index, value in enumerate(vector) if value}
        return [dot(sparse, {index: row[index] for index in sparse if row[index]}) for row in self.rows]

    def transposed_times(self, other: "Matrix") -> list[list[Exact]]:
        if self._flint is not None and other._flint is not None:
            flat = _entries(self._flint.transpose() * other._flint)
            return [flat[row * other.width : (row + 1) * other.width] for row in range(self.width)]
        columns = [[row[column] for row in other.rows] for column in range(other.width)]
        flipped = Matrix([[row[column] for row in self.rows] for column in range(self.width)], len(self.rows))
        return [list(row) for row in zip(*map(flipped.times, columns), strict=True)]


def solve(rows: Rows, right_side: Sequence[Exact]) -> list[Exact]:
    """For a square matrix that is not singular."""
    size = len(rows)
    if size and all(value.field is None for row in (*rows, right_side) for value in row):
        matrix = fmpq_mat(size, size, [value.numerator for row in rows for value in row])
        return _entries(matrix.solve(fmpq_mat(size, 1, [value.numerator for value in right_side])))
    system = Elimination({index: {c: value for c, value in enumerate(row) if value} for index, row in enumerate(rows)})
    solution = system.solve({index: value for index, value in enumerate(right_side) if value})
    return [solution.get(index, ZERO) for index in range(size)]


def _entries(matrix: Any) -> list[Exact]:
    return list(map(Exact, matrix.entries()))

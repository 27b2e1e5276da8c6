"""Polishing the root of a polynomial system in floating point. It guides the exact work, and proves nothing.

The method is Gauss–Newton iteration on relative changes in the unknowns, which may differ greatly in size.
"""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy
import sympy

from .number import Exact, Field

MOST_STEPS = 40
RANK_TOLERANCE = 1e-7


class System:
    """The numerators of some exact values, as polynomials in the unknowns, each scaled to be near 1 at the guide."""

    def __init__(self, field: Field, equations: Sequence[Exact], guide: Mapping[sympy.Symbol, float]) -> None:
        self.unknowns = list(guide)
        self._sizes = numpy.array(list(guide.values()))
        indices = [field.generators.index(symbol) for symbol in guide]
        self._terms = []
        for equation in equations:
            groups = {}
            if equation.field:
                groups = field.collect(equation.numerator, indices)
            powers = numpy.array(list(groups) or [(0,) * len(guide)], dtype=float)
            one = field.ring.constant(1)
            weights = numpy.array([float(field.sum_over(group, one)) for group in groups.values()] or [1.0])
            weights = weights * numpy.prod(self._sizes**powers, axis=1)
            self._terms.append((powers, weights / (abs(weights).max() or 1.0)))

    def polished(self) -> dict[sympy.Symbol, float]:
        """The root near the guide. It is found by least squares, so there may be too many equations or too few."""
        relative = numpy.ones(len(self.unknowns))
        for _ in range(MOST_STEPS):
            if not self._terms:
                break
            residuals, jacobian = self._linearised(relative)
            step = numpy.linalg.lstsq(jacobian, residuals, rcond=RANK_TOLERANCE / 100)[0]
            if not abs(step).max() < 0.5:
                break
            relative = relative * (1 - step)
            if abs(step).max() < 1e-15:
                break
        return dict(zip(self.unknowns, map(float, relative * self._sizes), strict=True))

    def stationary_rows(self) -> list[int] | None:
        """The numbers of some independent equations, or None if there are enough of those to fix the unknowns."""
        jacobian = self._linearised(numpy.ones(len(self.unknowns)))[1]
        rows: list[int] = []
        for row in range(len(jacobian)):
            if len(rows) < len(self.unknowns) and numpy.linalg.matrix_rank(jacobian[[*rows, row]], 1e-6) > len(rows):
                rows.append(row)
        if len(rows) < len(self.unknowns):
            return rows
        return None

    def _linearised(self, relative: Any) -> tuple[Any, Any]:
        terms = [weights * numpy.prod(relative**powers, axis=1) for powers, weights in self._terms]
        rows = [values @ powers for values, (powers, _) in zip(terms, self._terms, strict=True)]
        return numpy.array([values.sum() for values in terms]), numpy.array(rows)


def null_vector(rows: Sequence[Sequence[float]]) -> list[float]:
    """The multiples of the rows that come nearest to adding up to zero."""
    matrix = numpy.array(rows)
    norms = numpy.linalg.norm(matrix, axis=1)
    norms[norms == 0] = 1
    return list(map(float, numpy.linalg.svd(matrix / norms[:, None])[0][:, -1] / norms))

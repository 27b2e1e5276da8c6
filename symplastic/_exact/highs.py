"""The one wrapper of HiGHS, which solves linear programmes in floating point.

HiGHS reports a failure only in the status that it returns, so every call is checked here. Its answers only guide the
exact work: none of them is ever given as a result.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import highspy

from symplastic._errors import ProofError

INFINITY = float(highspy.kHighsInf)


class FloatRow(NamedTuple):
    """The constraint lower ≤ entries · x ≤ upper."""

    entries: Mapping[int, float]
    lower: float
    upper: float


class FloatBasis(NamedTuple):
    basic_variables: list[int]
    basic_rows: list[int]
    at_upper_bound: set[int]


class FloatProgramme:
    """Minimise the cost of bounded variables, subject to rows. After a change it is solved from its last basis."""

    def __init__(self) -> None:
        self._solver = highspy.Highs()
        self._set("output_flag", False)
        self._set("solver", "simplex")
        self._set("presolve", "off")  # it finds little to remove, and takes as long as the solution

    def load(self, costs: Sequence[float], bounds: Sequence[tuple[float, float]], rows: Sequence[FloatRow]) -> None:
        """Set the whole programme at once, which for a large one is quicker than adding its rows."""
        model = highspy.HighsLp()
        model.num_col_, model.num_row_ = len(costs), len(rows)
        model.col_cost_ = list(costs)
        model.col_lower_ = [lower for lower, _ in bounds]
        model.col_upper_ = [upper for _, upper in bounds]
        model.row_lower_ = [row.lower for row in rows]
        model.row_upper_ = [row.upper for row in rows]
        starts = [0]
        indices: list[int] = []
        values: list[float] = []
        for row in rows:
            indices += row.entries.keys()
            values += row.entries.values()
            starts.append(len(indices))
        model.a_matrix_.format_ = highspy.MatrixFormat.kRowwise
        model.a_matrix_.start_, model.a_matrix_.index_, model.a_matrix_.value_ = starts, indices, values
        _check(self._solver.passModel(model))

    def add_variable(self, lower: float, upper: float, cost: float = 0.0) -> int:
        _check(self._solver.addCol(cost, lower, upper, 0, [], []))
        return int(self._solver.getNumCol()) - 1

    def add_row(self, entries: Mapping[int, float], lower: float, upper: float) -> None:
        _check(self._solver.addRow(lower, upper, len(entries), list(entries), list(entries.values())))

    def set_cost(self, variable: int, cost: float) -> None:
        _check(self._solver.changeColCost(variable, cost))

    def fix(self, variable: int, value: float) -> None:
        _check(self._solver.changeColBounds(variable, value, value))

    def set_tolerances(self, primal: float, dual: float) -> None:
        self._set("primal_feasibility_tolerance", primal)
        self._set("dual_feasibility_tolerance", dual)

    def solve(self) -> bool:
        """Whether it reached the optimum."""
        if _has_failed(self._solver.run()):
            return False
        return bool(self._solver.getModelStatus() == highspy.HighsModelStatus.kOptimal)

    def forget_basis(self) -> None:
        _check(self._solver.clearSolver())

    def values(self) -> list[float]:
        return list(self._solver.getSolution().col_value)

    def duals(self) -> tuple[list[float], list[float]]:
        """Those of the variables' bounds, and those of the rows."""
        solution = self._solver.getSolution()
        return list(solution.col_dual), list(solution.row_dual)

    def basis(self) -> FloatBasis | None:
        found = self._solver.getBasis()
        if not found.valid:
            return None
        columns, rows, status = found.col_status, found.row_status, highspy.HighsBasisStatus
        return FloatBasis(
            [index for index, state in enumerate(columns) if state == status.kBasic],
            [index for index, state in enumerate(rows) if state == status.kBasic],
            {index for index, state in enumerate(columns) if state == status.kUpper},
        )

    def _set(self, option: str, value: bool | str | float) -> None:
        _check(self._solver.setOptionValue(option, value))


def _has_failed(status: highspy.HighsStatus) -> bool:
    """A warning is no failure: it says that a negligible coefficient was dropped."""
    return bool(status == highspy.HighsStatus.kError)


def _check(status: highspy.HighsStatus) -> None:
    if _has_failed(status):
        raise ProofError("the search for the hinges was refused by its solver; check the sizes of the values", "loads")

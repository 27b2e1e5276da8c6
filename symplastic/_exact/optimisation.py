"""Linear programmes with any objective, solved exactly.

Each is restated as the one programme that the simplex method here solves. The objective becomes one more row, in which
it equals the factor. Each inequality gets a variable for its margin, and each variable is measured from its lower
bound. The multipliers of the constraints solve the dual programme, so they can prove the optimum to a reader.
"""

from collections.abc import Mapping
from dataclasses import dataclass

from symplastic._errors import ProofError

from .linear import Elimination, Vector, add_multiple, dot, scaled
from .number import ONE, ZERO, Exact, total
from .programme import InfeasibleError, Programme
from .simplex import maximise


@dataclass(frozen=True)
class OptimalPoint:
    objective: Exact
    values: list[Exact]  # of the variables
    multipliers: list[Exact]  # of the constraints: the change in the objective for a unit rise of the right-hand side


class LinearProgramme:
    """Every variable has two finite bounds, so there is an optimum unless the constraints cannot be met."""

    def __init__(self) -> None:
        self._bounds: list[tuple[Exact, Exact]] = []
        self._rows: list[Vector] = []
        self._right_sides: list[Exact] = []

    def add_variable(self, lower: Exact, upper: Exact) -> int:
        if upper < lower:
            raise InfeasibleError("the bounds of a variable leave it no value")
        self._bounds.append((lower, upper))
        return len(self._bounds) - 1

    def add_equation(self, terms: Mapping[int, Exact], right_side: Exact) -> int:
        """`terms` has the coefficient of each variable. The constraint's number is returned."""
        self._rows.append({variable: coefficient for variable, coefficient in terms.items() if coefficient})
        self._right_sides.append(right_side)
        return len(self._rows) - 1

    def add_inequality(self, terms: Mapping[int, Exact], at_most: Exact) -> int:
        """Require the sum of the terms to be `at_most` this. The constraint's number is returned."""
        least = total(
            coefficient * self._bound(variable, is_upper=coefficient.sign() < 0)
            for variable, coefficient in terms.items()
        )
        # Twice the greatest margin that there can be, so that this bound never takes a share of the multipliers.
        greatest_margin = at_most - least
        margin = self.add_variable(ZERO, (greatest_margin + greatest_margin) or ONE)
        return self.add_equation({**terms, margin: ONE}, at_most)

    def minimise(self, objective: Mapping[int, Exact]) -> OptimalPoint:
        best = self.maximise(scaled(objective, -ONE))
        return OptimalPoint(-best.objective, best.values, [-multiplier for multiplier in best.multipliers])

    def maximise(self, objective: Mapping[int, Exact]) -> OptimalPoint:
        """Raises `InfeasibleError` if no values meet the constraints."""
        lowest = {variable: lower for variable, (lower, _) in enumerate(self._bounds)}
        bounds = {variable: (ZERO, upper - lower) for variable, (lower, upper) in enumerate(self._bounds)}
        rows = dict(enumerate(self._rows))
        right_sides = {index: self._right_sides[index] - dot(row, lowest) for index, row in rows.items()}
        rows = {index: rows[index] for index in _independent(rows, right_sides)}
        constant = {index: right_sides[index] for index in rows if right_sides[index]}

        # A variable that is fixed at zero keeps the objective's row independent of the others.
        last, fixed = len(self._rows), len(self._bounds)
        bounds[fixed] = ZERO, ZERO
        rows[last] = {variable: cost for variable, cost in objective.items() if cost} | {fixed: ONE}
        optimum = maximise(Programme(rows, {last: ONE}, bounds, constant))

        values = [lower + optimum.values.get(variable, ZERO) for variable, lower in lowest.items()]
        multipliers = [-optimum.multipliers.get(index, ZERO) for index in range(last)]
        best = OptimalPoint(dot(objective, dict(enumerate(values))), values, multipliers)
        self._prove(objective, best)
        return best

    def _bound(self, variable: int, is_upper: bool) -> Exact:
        lower, upper = self._bounds[variable]
        if is_upper:
            return upper
        return lower

    def _prove(self, objective: Mapping[int, Exact], best: OptimalPoint) -> None:
        """The values must be feasible, and the multipliers must bound the objective by just their value."""
        values = dict(enumerate(best.values))
        is_within = all(lower <= values[variable] <= upper for variable, (lower, upper) in enumerate(self._bounds))
        is_balanced = all(dot(row, values) == side for row, side in zip(self._rows, self._right_sides, strict=True))
        bound, reduced_costs = ZERO, dict(objective)
        for multiplier, row, side in zip(best.multipliers, self._rows, self._right_sides, strict=True):
            bound += multiplier * side
            add_multiple(reduced_costs, -multiplier, row)
        bound += total(
            cost * self._bound(variable, is_upper=cost.sign() > 0) for variable, cost in reduced_costs.items()
        )
        if not (is_within and is_balanced and bound == best.objective):
            raise ProofError(
                "no answer is given, because an optimum could not be proven. This is a fault in symplastic"
            )


def _independent(rows: Mapping[int, Vector], right_sides: Vector) -> list[int]:
    """The rows that do not follow from the others."""
    system = Elimination(rows)
    solution = system.solve(right_sides)
    if any(dot(rows[index], solution) != right_sides[index] for index in system.dependent_rows):
        raise InfeasibleError("the equations contradict one another")
    return sorted(system.pivot_rows)

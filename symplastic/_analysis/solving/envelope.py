"""A frame under each of its load combinations, solved one at a time: collapse loads cannot be superposed."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace

import sympy

from symplastic._errors import InputError, NoCollapseError, SymplasticError
from symplastic._exact.tidy import to_sympy
from symplastic._model.frame.load_cases import combinations, constant_loads_alone
from symplastic._model.frame.model import Comparison, Model

from .finding import CriticalValue
from .governing_loading import governing_loadings
from .solution import LoadingSolution, solve_model, used_values


@dataclass(frozen=True)
class Contenders:
    """The combinations that may govern, the likeliest first, and the conditions under which no other does."""

    names: Sequence[str]
    conditions: Sequence[Comparison]


@dataclass(frozen=True)
class Envelope:
    """The solution for each load combination, and which of them governs the load factor and the symbol to find."""

    model: Model
    solutions: Mapping[str, LoadingSolution | None]  # None where bending cannot cause collapse
    by_load_factor: Contenders
    by_found: Contenders | None
    all_constant: Collection[str]  # in these no growing load bends the frame, so the factor is on the constant ones
    shown: str | None = None  # the one that a sheet is for, if it was asked for by name

    @property
    def is_design(self) -> bool:
        return self.by_found is not None and self.model.find not in self.model.values

    @property
    def contest(self) -> Contenders:
        if self.is_design and self.by_found:
            return self.by_found
        return self.by_load_factor

    @property
    def governing(self) -> str:
        return self.contest.names[0]

    def solution(self, name: str) -> LoadingSolution:
        solution = self.solutions[name]
        assert solution is not None
        return solution


def solve_combinations(model: Model) -> Envelope | None:
    """None for a frame with no load cases."""
    solutions: dict[str, LoadingSolution | None] = {}
    all_constant = []
    for name, loading in combinations(model).items():
        is_growing = any(not load.is_constant for load in loading.loads)
        solutions[name] = None
        if is_growing:
            solutions[name] = _solved(model, name, loading)
        if solutions[name] is None and any(load.is_constant for load in loading.loads):
            solutions[name] = _solved(model, name, constant_loads_alone(loading))
            all_constant.append(name)
    if not solutions:
        return None
    solved = {name: solution for name, solution in solutions.items() if solution}
    if not solved:
        raise NoCollapseError("no bending collapse: in no combination do the loads work in any mechanism", "loads")
    values = used_values(model)
    order, conditions = governing_loadings([solution.piecewise for solution in solved.values()], values)
    by_load_factor = Contenders([list(solved)[index] for index in order], conditions)
    found = {name: solution.found for name, solution in solved.items() if solution.found}
    without = {name: solution for name, solution in solved.items() if name not in found}
    failing = next((name for name, solution in without.items() if solution.passes is False), None)
    if found and failing and model.find not in model.values:
        size = without[failing].number(without[failing].analysis.load_factor)
        raise InputError(
            f"{failing} collapses the frame whatever {model.find} is: its load factor is {size:.4g}", "find"
        )
    if not found or failing:
        return Envelope(model, solutions, by_load_factor, None, all_constant)
    # The combinations that do not have the symbol in them must be carried as they are.
    standing: list[Comparison] = []
    for solution in without.values():
        standing += solution.piecewise.conditions
        formulas = [formula for formula in solution.piecewise.formulas() if formula.free_symbols]
        standing += [Comparison(sympy.S.One, formula, False) for formula in formulas]
    measures = [_measure(critical) for critical in found.values()]
    # A value with rivals has more than one formula, so it is never left out on the strength of its main one.
    candidates = [
        replace(f.piecewise, pieces=[*f.piecewise.pieces, *(r.main for r in f.rivals)]) for f in found.values()
    ]
    order, conditions = governing_loadings(candidates, values, measures)
    by_found = Contenders([list(found)[index] for index in order], [*conditions, *standing])
    if any(solution.is_at_found_value for solution in solved.values()):
        by_load_factor = by_found  # each has its own value put in, and only the one that governs is the frame's
    return Envelope(model, solutions, by_load_factor, by_found, all_constant)


def _measure(critical: CriticalValue) -> sympy.Expr:
    """A quantity that is least in the combination that governs: the load found, or one over the capacity."""
    value = to_sympy(critical.value_at(critical.piecewise.analysis))
    if critical.is_load:
        return value
    return value**-1


def _solved(model: Model, name: str, loading: Model) -> LoadingSolution | None:
    try:
        if not loading.loads:
            return None
        if model.find not in loading.symbols():
            loading = replace(loading, find=None)
        return solve_model(loading)
    except NoCollapseError:
        return None
    except SymplasticError as error:
        kind = "combination" if model.combinations else "load case"
        error.cause = f"{error.cause} (in {kind} {name})"
        raise

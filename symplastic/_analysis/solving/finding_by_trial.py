"""Finding a load or a plastic moment where the load factor has no short formula in it.

A load is estimated from one analysis, and a capacity by the secant method. Floats only pick the values to try. The
frame is then proven to stand at one value and to collapse at another just beside it, so the true value lies between.
"""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal
from functools import cache

import sympy

from symplastic._analysis.analyse import first_analysis
from symplastic._analysis.collapse.limit_analysis import LimitAnalysis
from symplastic._analysis.ranges.piecewise import as_proven
from symplastic._errors import InputError, NoCollapseError, ProofError
from symplastic._exact.number import ONE, Exact, rational
from symplastic._model.frame.load_cases import all_growing, constant_loads_alone, growing_with
from symplastic._model.frame.model import Model
from symplastic._model.roles import CAPACITIES, LOADS, Role

from .finding import CriticalValue, without_symbol_explained

MOST_TRIALS = 40
MOST_WEAKENINGS = 8
CLOSE_ENOUGH = 1e-11  # of the load factor to 1
MARGINS = (3e-11, 1.5e-10, 4.9e-10)  # on each side of the value found, as a share of it

AnalysisAtValue = Callable[[float], LimitAnalysis]


def can_find_by_trial(model: Model) -> bool:
    """The symbol must be the only one, and either a load or a strength, so that it divides safe from unsafe."""
    if model.symbols() != {model.find}:
        return False
    if not model.symbols(frozenset(Role) - LOADS):
        return True
    slopes = (sympy.diff(entry.value, model.find) for entry in model.entries())
    is_growing = all(slope.is_number and slope.is_nonnegative for slope in slopes)
    return is_growing and not model.symbols(frozenset(Role) - CAPACITIES)


def find_by_trial(model: Model) -> CriticalValue:
    if model.symbols(LOADS):
        loading = growing_with(model, [model.find], "find")
        trial = _trials(loading)
        with without_symbol_explained(model.find):
            return _proven(loading, trial, float(trial(1.0).load_factor), is_load=True)
    found = None
    for loading in (all_growing(model), constant_loads_alone(model)):
        trial = _trials(loading)
        with suppress(NoCollapseError):
            if loading.loads and (found is None or trial(float(found.safe_value)).proven_factor < ONE):
                found = _proven(loading, trial, _least_capacity(loading, trial), is_load=False)
                found = replace(found, is_for_constant_loads=len(loading.loads) < len(model.loads))
    if found is None:
        raise NoCollapseError("no bending collapse: the loads do no work in any mechanism", "loads")
    return found


def _trials(model: Model) -> AnalysisAtValue:
    @cache
    def trial(value: float) -> LimitAnalysis:
        return first_analysis(replace(model.substituted({model.find: sympy.Rational(_short(value))}), find=None), {})

    return trial


def _short(value: float) -> str:
    return f"{value:.12e}"


def _exact(value: float) -> Exact:
    return rational(*Decimal(_short(value)).as_integer_ratio())


def _least_capacity(model: Model, trial: AnalysisAtValue) -> float:
    """The capacity that gives a load factor of 1, by secants from the unsafe side, where that rises most steeply."""

    def excess(value: float) -> float:
        return float(trial(value).load_factor) - 1

    fixed = [float(e.value) for e in model.entries() if e.role in CAPACITIES and e.value.is_number and e.value > 0]
    value = min(fixed, default=1.0) / 4
    for _ in range(MOST_WEAKENINGS):
        if excess(value) < 0:
            break
        value /= 4 * (1 + excess(value))
    else:
        raise _no_value(model, f"the frame stands however small {model.find} is")
    before = value / 2
    for _ in range(MOST_TRIALS):
        rise = excess(value) - excess(before)
        if abs(excess(value)) < CLOSE_ENOUGH:
            return value
        if abs(rise) < CLOSE_ENOUGH * abs(excess(value)):
            if excess(value) > 0:
                break
            name = trial(value).collapse.mechanism.name
            raise _no_value(model, f'the frame collapses for every {model.find}, by the mechanism "{name}"')
        before, value = value, max(value - excess(value) * (value - before) / rise, value / 4)
    raise _not_proven(model)


def _proven(model: Model, trial: AnalysisAtValue, value: float, is_load: bool) -> CriticalValue:
    for margin in MARGINS:
        low, high = value * (1 - margin), value * (1 + margin)
        if is_load:
            safe, unsafe = (low, high)
        else:
            safe, unsafe = (high, low)
        standing, falling = trial(safe), trial(unsafe)
        _, upper = falling.bounds or (None, falling.load_factor)
        if standing.proven_factor >= ONE > upper:
            # Even a closed form holds only for this decimal, so it is given as bounds are.
            piecewise = as_proven(replace(standing, lower_bound=standing.safe_factor))
            return CriticalValue(model.find, is_load, piecewise, _exact(safe), bounds=(_exact(low), _exact(high)))
    raise _not_proven(model)


def _no_value(model: Model, cause: str) -> InputError:
    return InputError(f"no value of {model.find} gives a load factor of 1: {cause}", "find")


def _not_proven(model: Model) -> ProofError:
    return ProofError(f"cannot prove a value of {model.find} that gives a load factor of 1", "find")

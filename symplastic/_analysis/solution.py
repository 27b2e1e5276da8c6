"""Solving a frame in its symbols, for the range in which its values lie."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import sympy

from .._errors import InputError, SymplasticError
from .._exact.inequalities import Inequality
from .._exact.number import Exact
from .._exact.tidy import constant_sign, symbols_in, to_sympy
from .._model.model import GEOMETRY, Model
from .analysis import Analysis, analyse
from .conversion import at_values
from .finding import Found, find
from .trial import beside, trial_point

Values = Mapping[sympy.Symbol, sympy.Expr]


@dataclass(frozen=True)
class Solution:
    model: Model  # as it was given
    analysis: Analysis
    found: Found | None
    substituted: Values  # put in before the analysis
    values: Values  # put in after it
    is_on_limit: bool  # the values lie on the very edge of the formula's range

    def at_values(self, value: Exact) -> Exact:
        return at_values(to_sympy(value), self.values, self.analysis.point) if self.values else value

    def number(self, value: Exact) -> float | None:
        """None while a symbol in it has no value."""
        value = self.at_values(value)
        return None if symbols_in(value) else float(value)


def solve_model(model: Model) -> Solution:
    """Symbols stay symbols unless their values make a special frame, such as one with a load exactly on a node."""
    if not model.loads:
        raise InputError("the frame has no loads", "loads")
    used = model.symbols().union(*(assumption.margin.free_symbols for assumption in model.assumptions))
    values = {symbol: value for symbol, value in model.values.items() if symbol in used}
    at_once = {symbol for symbol, value in values.items() if value.free_symbols or constant_sign(value) <= 0}
    if model.find in at_once:
        raise InputError(f"{model.find} is to be found, so its value must be a positive number", f"values.{model.find}")
    geometric = at_once | (model.symbols(GEOMETRY) & values.keys())
    *earlier, last = dict.fromkeys(map(frozenset, (at_once, geometric, values.keys() - {model.find})))
    for symbols in earlier:
        try:
            return _solve(model, values, symbols)
        except SymplasticError:
            continue
    return _solve(model, values, last)


def _solve(given: Model, values: Values, symbols: frozenset[sympy.Symbol]) -> Solution:
    substituted = {symbol: value for symbol, value in values.items() if symbol in symbols}
    kept = {symbol: value for symbol, value in values.items() if symbol not in symbols}
    model = given.substituted(substituted) if substituted else given
    if model.find and model.find not in model.symbols():
        raise InputError(f"with these values {model.find} drops out of the frame", "find")
    point = trial_point(model, beside(kept))
    analysis = analyse(model, point)
    found = find(model, analysis) if model.find else None
    if found and model.find not in kept:
        analysis = found.analysis
    for assumption in model.assumptions:
        if at_values(assumption.margin, kept, point).sign() < assumption.strict:
            raise InputError(f"{assumption.relation()} does not hold for the values given", "assume")
    conditions = [*analysis.conditions, *(found.conditions if found else ())]
    return Solution(given, analysis, found, substituted, kept, _check_values(conditions, kept, analysis))


def _check_values(conditions: Iterable[Inequality], values: Values, analysis: Analysis) -> bool:
    """The trial point is only beside the values, so try the conditions on the values themselves."""
    is_on_limit = False
    for condition in conditions if values else ():
        sign = at_values(condition.field.expression(condition.polynomial), values, analysis.point).sign()
        if sign < condition.strict:
            raise InputError(f"the answer needs {condition.relation()}, which these values break", "values")
        is_on_limit |= sign == 0
    return is_on_limit

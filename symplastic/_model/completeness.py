"""Checks that need the whole frame, but no mechanics."""

from collections.abc import Mapping
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

import sympy

from .._errors import InputError, located, unknown
from .expressions import rebuilt
from .members import STIFFNESS_KEYS
from .model import Model
from .roles import CAPACITIES, GEOMETRY, LOADS
from .units import UNIT_NAMES

SYMBOLS_TOO = ("N", "m", "Nm", "MN", "Pa", "lb", "tf", "ft")  # units whose names may well be meant as symbols


def resolved_values(values: Mapping[sympy.Symbol, sympy.Expr]) -> dict[sympy.Symbol, sympy.Expr]:
    """Values that refer to one another, worked out."""
    try:
        order = list(TopologicalSorter({symbol: value.free_symbols for symbol, value in values.items()}).static_order())
    except CycleError as error:
        raise InputError("this value depends on itself", f"values.{error.args[1][0]}") from None
    resolved: dict[sympy.Symbol, sympy.Expr] = {}
    for symbol in order:
        if symbol in values:
            with located(key=f"values.{symbol}"):
                resolved[symbol] = rebuilt(values[symbol], resolved)
    return {symbol: resolved[symbol] for symbol in values}


def check_complete(model: Model, typed_values: Mapping[sympy.Symbol, sympy.Expr]) -> None:
    for key, table in (("nodes", model.nodes), ("members", model.members), ("supports", model.supports)):
        if not table:
            raise InputError(f"the frame has no {key}", key)
    check_symbols(model, typed_values)
    _check_cases(model)
    _check_find(model)


def check_connected(model: Model) -> None:
    neighbours: dict[str, list[str]] = {name: [] for name in model.nodes}
    for member in model.members.values():
        for first, second in pairwise(member.every_node):
            neighbours[first].append(second)
            neighbours[second].append(first)
    for name, others in neighbours.items():
        if not others:
            raise InputError("this node is loose: no member ends at it or passes through it", f"nodes.{name}")
    start = next(iter(model.supports))
    reached, frontier = {start}, [start]
    while frontier:
        fresh = set(neighbours[frontier.pop()]) - reached
        reached |= fresh
        frontier += fresh
    for member in model.members.values():
        if member.nodes[0] not in reached:
            cause = f"this member is in a loose part: no chain of members joins it to the support at {start}"
            raise InputError(cause, f"members.{member.name}")


def check_symbols(model: Model, typed_values: Mapping[sympy.Symbol, sympy.Expr]) -> None:
    used = model.every_symbol()
    for symbol, value in model.values.items():
        for stray in sorted(value.free_symbols - used, key=str):
            if stray.name in UNIT_NAMES:
                cause = f'cannot read the unit here; write a number, a space and a unit, such as "4 {stray}"'
                raise InputError(cause, f"values.{symbol}")
    if strays := {s for s in used - typed_values.keys() if s.name in UNIT_NAMES and s.name not in SYMBOLS_TOO}:
        cause = "give one number and then its unit, or make a product of symbols whose [values] have units"
        name = min(map(str, strays))
        raise InputError(
            f'"{name}" is a unit: {cause if model.units else "it needs [units]"}', model.first_key_with(name)
        )
    used = used.union(*(value.free_symbols for value in typed_values.values()))
    mentioned = [(f"values.{symbol}", symbol) for symbol in typed_values]
    mentioned += [("assume", s) for a in model.assumptions for s in sorted(a.margin.free_symbols, key=str)]
    mentioned += [("find", model.find)] if model.find else []
    for key, symbol in mentioned:
        if symbol not in used and not (key.startswith("values") and symbol.name in STIFFNESS_KEYS):
            raise unknown("symbol", symbol.name, sorted(map(str, used)), key)


def _check_cases(model: Model) -> None:
    cases = list(dict.fromkeys(load.case for load in model.loads if load.case))
    for name, factors in model.combinations.items():
        for case in factors:
            if case not in cases:
                raise unknown("load case", case, cases, f"combinations.{name}.{case}")
    for load in model.loads:
        if cases and load.case is None:
            raise InputError('other loads belong to load cases, so this one needs a "case" too', load.key)


def _check_find(model: Model) -> None:
    if model.find is None:
        return
    expanded = model.substituted({s: value for s, value in model.values.items() if value.free_symbols})
    if model.find in model.values and model.find not in expanded.symbols():
        raise InputError(f"{model.find} is to be found, so its value cannot be given in other symbols", "find")
    uses = [model.find in expanded.symbols(roles) for roles in (LOADS, CAPACITIES, GEOMETRY)]
    if uses not in ([True, False, False], [False, True, False]):
        raise InputError(f"{model.find} must stand in the loads alone, or in the capacities alone", "find")

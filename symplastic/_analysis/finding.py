"""Solving for a load or a plastic moment at a load factor of one."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction

import sympy

from .._errors import InputError, ProofError
from .._exact.inequalities import Inequality, reduce_conditions, sign_conditions
from .._exact.number import ONE, Exact
from .._exact.tidy import symbols_in, to_sympy
from .._model.model import LOADS, Model, Role
from .analysis import Analysis, analyse
from .conversion import at_values
from .motion import plastic_work

MOST_PIECES = 60
FAR = 10**6
NUDGE = Fraction(271828182845, 10**23)


@dataclass(frozen=True)
class Found:
    symbol: sympy.Symbol
    is_load: bool
    is_scale: bool  # every load, or every plastic moment, is a multiple of the symbol
    value: Exact
    analysis: Analysis  # of the mechanism that governs at this value
    conditions: Sequence[Inequality]


def find(model: Model, analysis: Analysis) -> Found:
    symbol, field = model.find, analysis.structure.field
    is_load = symbol in model.symbols(LOADS)
    unknown = field.convert(symbol)
    roles = LOADS if is_load else {Role.CAPACITY}
    sizes = {entry.value for entry in model.entries() if entry.role in roles}
    if all(symbol not in symbols_in(field.convert(size) / unknown) for size in sizes):
        value = unknown * analysis.load_factor if is_load else unknown / analysis.load_factor
        return Found(symbol, is_load, True, value, analysis, analysis.conditions)
    if any(sympy.diff(size, symbol).has(symbol) for size in sizes):
        raise InputError(f"{symbol} can be found only if the frame is linear in it", "find")
    return _find_by_pieces(model, analysis, is_load)


def _find_by_pieces(model: Model, analysis: Analysis, is_load: bool) -> Found:
    """Newton's method from the unsafe side. Each mechanism is linear in the symbol, so it ends at an exact root."""
    symbol, point = model.find, analysis.point
    with suppress(InputError):  # if the frame is not valid so far out, start where it is
        analysis = analyse(model, {**point, symbol: point[symbol] * Fraction(FAR) ** (1 if is_load else -1)})
    for _ in range(MOST_PIECES):
        root = _root(analysis, symbol, is_load)
        near = Fraction(float(root)) * (1 + (NUDGE if is_load else -NUDGE))
        if abs(near / analysis.point[symbol] - 1) > NUDGE / 100:
            analysis = analyse(model, {**point, symbol: near})
            continue
        proven = analyse(model.substituted({symbol: to_sympy(root)}), point)
        if proven.load_factor != ONE:
            break
        positive = sign_conditions(proven.structure.field.convert(to_sympy(root)), strict=True)
        conditions = reduce_conditions([*proven.conditions, *positive], proven.structure.assumed)
        return Found(symbol, is_load, False, root, analysis, conditions)
    raise ProofError(f"cannot prove a value of {symbol} that gives a load factor of 1", "find")


def _root(analysis: Analysis, symbol: sympy.Symbol, is_load: bool) -> Exact:
    structure, mechanism = analysis.structure, analysis.collapse.mechanism
    reserve = plastic_work(structure, mechanism.rotations) - mechanism.work
    at_zero = structure.field.convert(to_sympy(at_values(to_sympy(reserve), {symbol: sympy.S.Zero}, analysis.point)))
    slope = (reserve - at_zero) / structure.field.convert(symbol)
    if slope.sign() == (-1 if is_load else 1) and (root := -at_zero / slope).sign() > 0:
        return root
    if reserve.sign() < 0:
        cause = f'the frame collapses for every {symbol}, by the mechanism "{mechanism.name}"'
    else:
        cause = f"the frame stands however {'large' if is_load else 'small'} {symbol} is"
    others = sorted(map(str, symbols_in(reserve) - {symbol} - structure.model.values.keys()))
    if others:
        cause = f"give {', '.join(others)} values or an assumed range: with the ones tried, {cause}"
    raise InputError(f"no value of {symbol} gives a load factor of 1: {cause}", "find")

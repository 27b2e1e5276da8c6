"""Turning what users give (text, numbers, SymPy expressions) into checked, exact SymPy expressions."""

import math
import numbers
from collections.abc import Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from typing import TypeAlias

import sympy

from symplastic._errors import InputError
from symplastic._model.limits import LARGEST_EXPONENT, MOST_DIGITS, MOST_TERMS, check_count

from .parser import FUNCTIONS, Parser, is_symbol_name, power, symbol, trigonometric
from .units import BASE_UNITS

Quantity: TypeAlias = str | int | float | Fraction | Decimal | sympy.Expr

LOAD_FACTOR = sympy.Symbol("#λ", positive=True)  # no symbol of the user's can have this name
Values = Mapping[sympy.Symbol, sympy.Expr]
NO_SPELLINGS: Mapping[str, Sequence[str]] = {}


def read_quantity(value: object, spellings: Mapping[str, Sequence[str]] = NO_SPELLINGS) -> sympy.Expr:
    """The exact value of a number, a text or a SymPy expression. `spellings` gives the names that a name stands for."""
    if type(value) is int and abs(value) < 10**MOST_DIGITS:
        return sympy.Integer(value)
    if isinstance(value, str):
        if spellings:
            return _parsed(value, spellings)
        return _parsed_as_typed(value)
    if isinstance(value, sympy.Basic):
        return _within_limits(rebuilt(value, {}))
    if isinstance(value, bool) or not isinstance(value, numbers.Real | Decimal):
        raise InputError(f"expected a number or an expression in quotes, not {describe(value)}")
    if isinstance(value, numbers.Rational):
        return _within_limits(sympy.Rational(int(value.numerator), int(value.denominator)))
    if not Decimal(str(value)).is_finite():
        raise InputError(f"expected a finite number, not {value}")
    return read_quantity(str(value))  # the digits that were typed, not the nearest binary fraction


def read_inequalities(
    value: object, spellings: Mapping[str, Sequence[str]]
) -> list[tuple[sympy.Expr, sympy.Expr, bool]]:
    """The smaller side, the larger side and strictness of each link of a chain such as "0 < a <= L"."""
    if isinstance(value, str):
        return [
            (_within_limits(a), _within_limits(b), strict)
            for a, b, strict in Parser(value, _within_limits, spellings).inequalities()
        ]
    if isinstance(value, sympy.Lt | sympy.Le | sympy.Gt | sympy.Ge):
        return [(read_quantity(value.lts), read_quantity(value.gts), isinstance(value, sympy.Lt | sympy.Gt))]
    if value is sympy.true:
        return []
    raise InputError(f'expected an inequality such as "a < L", not {describe(value)}')


def rebuilt(expression: sympy.Basic, values: dict[sympy.Symbol, sympy.Expr]) -> sympy.Expr:
    """The expression in positive symbols, with these values put in, under the parser's own rules."""
    if isinstance(expression, sympy.Symbol):
        if expression in BASE_UNITS:
            return expression
        if not is_symbol_name(expression.name):
            raise InputError(f'"{expression.name}" cannot be the name of a symbol; use letters, digits and _')
        if expression.is_positive is False:
            raise InputError(f"symbols stand for positive numbers, but {expression.name} is declared otherwise")
        return values.get(symbol(expression.name), symbol(expression.name))
    if isinstance(expression, sympy.Float):
        return read_quantity(float(expression))
    if isinstance(expression, sympy.Rational) or expression is sympy.pi:
        return expression
    arguments = [rebuilt(argument, values) for argument in expression.args]
    if isinstance(expression, sympy.Add | sympy.Mul | sympy.Abs):
        return expression.func(*arguments)
    if isinstance(expression, sympy.Pow):
        return power(*arguments)
    if isinstance(expression, sympy.sin | sympy.cos | sympy.tan):
        return trigonometric(expression.func, arguments[0])
    raise InputError(f"{expression} cannot be used; expressions may hold + - * / ^, pi and " + ", ".join(FUNCTIONS))


def evaluate(expression: sympy.Expr, point: Mapping[sympy.Symbol, float]) -> float:
    """The value in floating point, which is far quicker to get here than from SymPy."""
    if expression.is_Symbol:
        return point[expression]
    if expression.is_Atom:
        if expression is sympy.pi:
            return float(expression)
        return int(expression.p) / int(expression.q)
    arguments = [evaluate(argument, point) for argument in expression.args]
    if expression.is_Add:
        return sum(arguments)
    if expression.is_Mul:
        return math.prod(arguments)
    functions = {sympy.Pow: math.pow, sympy.Abs: math.fabs, sympy.sin: math.sin, sympy.cos: math.cos}
    return float(functions.get(expression.func, math.tan)(*arguments))  # type: ignore[operator]


def describe(value: object) -> str:
    if isinstance(value, str):
        return f'"{value[:200]}"'
    if isinstance(value, dict):
        return "a table"
    if isinstance(value, list | tuple):
        return f"a list of {len(value)}"
    if isinstance(value, bool):
        return str(value).lower()
    return str(value)


def _parsed(text: str, spellings: Mapping[str, Sequence[str]]) -> sympy.Expr:
    return _within_limits(Parser(text, _within_limits, spellings).expression())


@lru_cache(maxsize=1024)  # a large frame repeats a few expressions many times
def _parsed_as_typed(text: str) -> sympy.Expr:
    return _parsed(text, NO_SPELLINGS)


def _within_limits(expression: sympy.Expr) -> sympy.Expr:
    if any(max(abs(number.p), number.q) >= 10**MOST_DIGITS for number in expression.atoms(sympy.Rational)):
        raise InputError(f"a number here has more than {MOST_DIGITS} digits")
    if _degree(expression) > LARGEST_EXPONENT:
        raise InputError(f"the powers here add up to more than {LARGEST_EXPONENT}")
    check_count(_terms(expression), MOST_TERMS, "terms, once it is multiplied out")
    return expression


def _terms(expression: sympy.Expr) -> int:
    """The most terms that it can have once it is multiplied out, counting both numerator and denominator."""
    if expression.is_Pow:
        return math.comb(_terms(expression.base) + abs(expression.exp.p) - 1, abs(expression.exp.p))
    counts = [_terms(argument) for argument in expression.args]
    if expression.is_Add:
        factors = (factor for term in expression.args for factor in sympy.Mul.make_args(term))
        below = {factor for factor in factors if factor.is_Pow and factor.exp < 0}
        return sum(counts) * math.prod(map(_terms, below))
    return math.prod(counts)


def _degree(expression: sympy.Expr) -> int:
    if expression.is_Rational:
        return 0
    if expression.is_Pow:
        return max(_degree(expression.base), 1) * int(abs(expression.exp.p))
    degrees = [_degree(argument) for argument in expression.args]
    if expression.is_Mul:
        return sum(degrees)
    return max(degrees, default=1)

"""Exact numbers in the form a person would write: factorised, with surds tidied."""

from dataclasses import dataclass

import sympy

from .field import Field
from .number import Exact, Polynomial


@dataclass(frozen=True)
class Factorised:
    """A rational coefficient times powers of sums or atoms, each of them positive at the trial point."""

    coefficient: sympy.Rational
    powers: tuple[tuple[sympy.Expr, int], ...]


def tidy(value: Exact) -> Exact:
    """The same number with surds reduced, and cleared from the denominator unless that would lengthen it."""
    field = value.field
    if field is None or not field.relations:
        return value
    best = current = _reduced(field, value.numerator, value.denominator)
    allowed = _term_count(best) + 1
    for index, relation in field.relations.items():
        if current.field is None or _term_count(current) > 8 * allowed:
            break
        if relation.degrees()[index] != 2 or current.denominator.degrees()[index] < 1:
            continue
        conjugate = field.ring.constant(1)
        mirrored = [-variable if place == index else variable for place, variable in enumerate(field.ring.gens())]
        for factor, power in current.denominator.factor()[1]:
            if factor.degrees()[index] > 0:
                conjugate *= factor.compose(*mirrored) ** power
        if not field.sum_over(conjugate, field.ring.constant(1)):
            continue
        current = _reduced(field, current.numerator * conjugate, current.denominator * conjugate)
        # With symbols in it a conjugate can be zero where the number itself is sound.
        size = _term_count(current)
        if size < _term_count(best) or (size <= allowed and not field.symbols_in(_sums_in(conjugate))):
            best = current
    return best


def _sums_in(polynomial: Polynomial) -> Polynomial:
    return polynomial / polynomial.term_content()


def _reduced(field: Field, numerator: Polynomial, denominator: Polynomial) -> Exact:
    return field.ratio(field.reduce(numerator), field.reduce(denominator))


def _term_count(value: Exact) -> int:
    return len(value.numerator) + len(value.denominator) if value.field else 2


def positive_factors(field: Field, polynomial: Polynomial) -> list[tuple[Polynomial, int]]:
    """The irreducible factors and their powers, each factor turned to be positive at the trial point."""
    return [(factor * field.sign(factor), int(power)) for factor, power in polynomial.factor()[1]]


def factorise(value: Exact) -> Factorised:
    value = tidy(value)
    field, coefficient = value.field, value.numerator
    powers: list[tuple[Polynomial, int]] = []
    if field is not None:
        powers = positive_factors(field, value.numerator)
        powers += [(factor, -power) for factor, power in positive_factors(field, value.denominator)]
        coefficient = value.numerator.leading_coefficient()
        for factor, power in powers:
            coefficient /= factor.leading_coefficient() ** power
    return Factorised(
        sympy.Rational(int(coefficient.p), int(coefficient.q)),
        tuple((field.expression(factor), power) for factor, power in powers if field),
    )


def to_sympy(value: Exact) -> sympy.Expr:
    parts = factorise(value)
    return sympy.Mul(parts.coefficient, *(base**power for base, power in parts.powers))


def symbols_in(value: Exact) -> set[sympy.Symbol]:
    value = tidy(value)
    return value.field.symbols_in(value.numerator) | value.field.symbols_in(value.denominator) if value.field else set()


def constant_sign(expression: sympy.Expr) -> int:
    """The proven sign of an expression that has no symbols."""
    return Field([expression], {}).convert(expression).sign()

"""Exact numbers in the form a person would write: factorised, with surds tidied.

A root is cleared from a denominator by multiplying above and below by the conjugate, in which that root has the other
sign. This can make a formula longer, so each root is tried in turn and a short form is kept.
"""

import math
from collections import Counter
from dataclasses import dataclass

import sympy

from .number import Exact, Field, Polynomial, rational


@dataclass(frozen=True)
class Factorised:
    """A coefficient times powers of sums or atoms, each of them positive at the trial point."""

    coefficient: sympy.Number
    powers: tuple[tuple[sympy.Expr, int], ...]


def tidy(value: Exact) -> Exact:
    """The same number with surds reduced, and cleared from the denominator unless that would lengthen it."""
    field = value.field
    if field is None or not field.relations:
        return value
    best = current = _reduced(field, value.numerator, value.denominator)
    for index, relation in field.relations.items():
        if not best.field or index not in field.symbolic:
            continue
        if relation.degrees()[index] == 2 and best.denominator.degrees()[index]:
            root = field.ring.gen(index)  # it may be a hidden factor of both sides
            best = current = min(best, _reduced(field, best.numerator * root, best.denominator * root), key=_size)
    allowed = _term_count(best) + 1
    for index, relation in field.relations.items():
        if current.field is None or _term_count(current) > 8 * allowed:
            break
        if relation.degrees()[index] != 2 or current.denominator.degrees()[index] < 1:
            continue
        conjugate = _conjugate(field, current.denominator, index)
        if not field.sum_over(conjugate, field.ring.constant(1)):
            continue
        cleared = _reduced(field, current.numerator * conjugate, current.denominator * conjugate)
        # With symbols in it a conjugate can be zero where the number itself is sound.
        if field.varies(conjugate) and _doubtful_terms(cleared) > _doubtful_terms(current) // 2:
            continue
        current = cleared
        if _term_count(current) < _term_count(best) or _size(current)[0] <= allowed + 1:
            best = current
    return best


def _conjugate(field: Field, polynomial: Polynomial, index: int) -> Polynomial:
    """The product of the factors that hold this root, with the root's sign changed."""
    mirrored = list(field.ring.gens())
    mirrored[index] = -mirrored[index]
    conjugate = field.ring.constant(1)
    for factor, power in polynomial.factor()[1]:
        if factor.degrees()[index] > 0:
            conjugate *= factor.compose(*mirrored) ** power
    return conjugate


def _doubtful_terms(value: Exact) -> int:
    """The number of terms in those factors of its denominator that might be zero."""
    if value.field is None:
        return 0
    factors = [factor for factor, _ in value.denominator.factor()[1] if value.field.varies(factor)]
    return sum(len(factor) for factor in factors if len({coefficient > 0 for coefficient in factor.coeffs()}) > 1)


def _size(value: Exact) -> tuple[int, int]:
    """Its terms once it is factorised, and its degree."""
    if value.field is None:
        return 0, 0
    sides = value.numerator, value.denominator
    terms = sum(max(1, sum(len(factor) for factor, _ in side.factor()[1] if len(factor) > 1)) for side in sides)
    return terms, sum(side.total_degree() for side in sides)


def _reduced(field: Field, numerator: Polynomial, denominator: Polynomial) -> Exact:
    return field.ratio(field.reduce(numerator), field.reduce(denominator))


def _term_count(value: Exact) -> int:
    if value.field:
        return len(value.numerator) + len(value.denominator)
    return 2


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


def approximately(value: Exact) -> Factorised:
    """With floats for the surds and angles, where writing those out would help nobody. It is for display only."""
    field = value.field
    assert field is not None
    coefficient, powers = float(value), Counter[sympy.Expr]()
    one = field.ring.constant(1)
    for side, sign in ((value.numerator, 1), (value.denominator, -1)):
        if not field.symbols_in(side):
            continue
        for factor, power in positive_factors(field, side):
            groups = field.collect(factor, field.symbolic)
            parts = {key: field.sum_over(group, one) for key, group in groups.items()}
            sizes = {key: float(part) for key, part in parts.items() if part}
            size, base = float(field.polynomial(factor)), field.expression(factor)
            if not field.symbols_in(factor):
                continue
            if not all(group.is_constant() for group in groups.values()):
                unit = abs(sizes[max(sizes, key=lambda key: (sum(key), key))])
                size /= unit
                base = sympy.Add(*(_rounded(each / unit) * _monomial(field, key) for key, each in sizes.items()))
            coefficient /= size ** (sign * power)
            powers[base] += sign * power
    return Factorised(sympy.Float(coefficient), tuple((base, power) for base, power in powers.items() if power))


def constant_terms(value: Exact) -> int:
    """The most terms in any one coefficient of its symbols."""
    field = value.field
    if field is None or not field.root_count:
        return 1
    sides = (value.numerator, value.denominator)
    return max(len(group) for side in sides for group in field.collect(side, field.symbolic).values())


def has_irrational_constant(value: Exact) -> bool:
    field = value.field
    if field is None:
        return False
    degrees = (value.numerator * value.denominator).degrees()
    return any(power > 0 and index not in field.symbolic for index, power in enumerate(degrees))


def _rounded(size: float) -> sympy.Expr:
    if abs(size - round(size)) < 1e-12 * abs(size):
        return sympy.Integer(round(size))
    return sympy.Float(f"{size:.10g}")


def _monomial(field: Field, powers: tuple[int, ...]) -> sympy.Expr:
    return sympy.Mul(*(field.generators[index] ** power for index, power in zip(field.symbolic, powers, strict=True)))


def to_sympy(value: Exact) -> sympy.Expr:
    parts = factorise(value)
    return sympy.Mul(parts.coefficient, *(base**power for base, power in parts.powers))


def symbols_in(value: Exact) -> set[sympy.Symbol]:
    if value.field is None or not value.field.symbolic:
        return set()
    value = tidy(value)
    if value.field:
        return value.field.symbols_in(value.numerator) | value.field.symbols_in(value.denominator)
    return set()


def is_monomial(value: Exact) -> bool:
    """Whether it is a constant times powers of the symbols."""
    return value.field is None or not (value.field.varies(value.numerator) or value.field.varies(value.denominator))


def scale_of(value: Exact) -> sympy.Expr:
    """The factors that have symbols in them."""
    if not symbols_in(value):
        return sympy.S.One
    return sympy.Mul(*(base**power for base, power in factorise(value).powers if base.free_symbols))


def constant_sign(expression: sympy.Expr) -> int:
    """The proven sign of an expression that has no symbols."""
    return Field([expression], {}).convert(expression).sign()


def tidied(expression: sympy.Expr) -> sympy.Expr:
    """An expression that has no symbols, with its surds collected."""
    return to_sympy(Field([expression], {}).convert(expression))


def enclosed(value: Exact, digits: int) -> tuple[sympy.Expr, sympy.Expr]:
    """Proven lower and upper bounds on a positive value: each is a decimal of so many digits, times its symbols."""
    scale = scale_of(value)
    if value.field:
        constant = value / value.field.convert(scale)
    else:
        constant = value
    unit = rational(10) ** (math.floor(math.log10(float(constant))) - digits + 1)
    low = high = round(float(constant / unit))
    while constant < unit * rational(low):
        low -= 1
    while constant > unit * rational(high):
        high += 1
    return to_sympy(unit * rational(low)) * scale, to_sympy(unit * rational(high)) * scale


def without_surds(value: Exact) -> Exact:
    """The value with a long decimal for its roots, if its symbols are only factors. It is for display only."""
    field = value.field
    if field is None or not field.root_count or field.varies(value.numerator) or field.varies(value.denominator):
        return value
    top, bottom = (
        field.convert(_monomial(field, tuple(int(side.term_content().degrees()[index]) for index in field.symbolic)))
        for side in (value.numerator, value.denominator)
    )
    return rational(*(float(value) / float(top / bottom)).as_integer_ratio()) * top / bottom

"""The range of the symbols over which a result holds, as a short list of polynomial inequalities.

A frame in symbols is solved at one trial point, and its proof rests on the signs that some values have there. A value
keeps its sign for as long as no factor of its numerator or denominator changes sign, so each factor gives one
inequality. Those that hold for all positive symbols are dropped, and so are those that `implication.py` proves to
follow from the rest. The list that is left is always sufficient, but it may ask for more than is necessary.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import sympy

from .implication import always_positive, implied
from .number import Exact, Field, Polynomial
from .tidy import positive_factors, tidy

MOST_INEQUALITIES_TO_REDUCE = 150


@dataclass(frozen=True)
class Inequality:
    """A polynomial is positive or, unless `strict`, zero. It is positive at the trial point."""

    field: Field
    polynomial: Polynomial
    strict: bool

    def sides(self) -> tuple[sympy.Expr, sympy.Expr]:
        """The smaller side and the larger, each with positive terms only."""
        smaller: list[Polynomial] = []
        larger: list[Polynomial] = []
        for term in self._terms():
            if self.field.sign(term) > 0:
                larger.append(term)
            else:
                smaller.append(term)
        zero = self.field.ring.constant(0)
        left, right = self.field.expression(-sum(smaller, zero)), self.field.expression(sum(larger, zero))
        divisor = 1
        if right is sympy.pi:  # α < π/2 reads better than 2α < π
            divisor = left.as_coeff_Mul()[0]
        return left / divisor, right / divisor

    def _terms(self) -> list[Polynomial]:
        terms = []
        for powers, coefficient in self.field.collect(self.polynomial, self.field.symbolic).items():
            for index, power in zip(self.field.symbolic, powers, strict=True):
                coefficient = coefficient * self.field.ring.gen(index) ** power
            terms.append(coefficient)
        return terms

    def expression(self) -> sympy.Expr:
        return self.field.expression(self.polynomial)

    def relation(self) -> sympy.Rel:
        if self.strict:
            return sympy.Lt(*self.sides(), evaluate=False)
        return sympy.Le(*self.sides(), evaluate=False)


def sign_conditions(value: Exact, *, strict: bool) -> list[Inequality]:
    """Conditions that are enough for the value to be finite, and to keep the sign that it has at the trial point."""
    if value.field is None or not (value.field.varies(value.numerator) or value.field.varies(value.denominator)):
        return []
    value = tidy(value)
    return _factor_conditions(value.field, value.numerator, strict) + finite_conditions(value)


def finite_conditions(value: Exact) -> list[Inequality]:
    """Conditions that are enough for the value's denominator not to be zero."""
    if value.field is None or not value.field.varies(value.denominator):
        return []
    value = tidy(value)
    return _factor_conditions(value.field, value.denominator, strict=True)


def consequences(value: Exact, *, strict: bool) -> list[Inequality]:
    """What is known once the value is assumed positive.

    If two of its factors could change sign then nothing is known of either, because both might be negative.
    """
    value = tidy(value)
    doubtful = sign_conditions(value, strict=True)
    if len(doubtful) != 1 or not _factor_conditions(value.field, value.numerator, strict=False):
        return []
    return [Inequality(doubtful[0].field, doubtful[0].polynomial, strict)]


def positivity(value: Exact, *, strict: bool) -> list[Inequality]:
    """At most one inequality: that the numerator is positive, without those of its factors that always are."""
    doubtful = _factor_conditions(value.field, tidy(value).numerator, strict=False)
    if not doubtful:
        return []
    product = math.prod(condition.polynomial for condition in doubtful)
    return [Inequality(doubtful[0].field, product, strict)]


def is_never_negative(value: Exact, given: Sequence[Inequality]) -> bool:
    return value.sign() >= 0 and not reduce_conditions(sign_conditions(value, strict=False), given)


def _factor_conditions(field: Field | None, polynomial: Polynomial, strict: bool) -> list[Inequality]:
    if field is None or not field.varies(polynomial):
        return []
    return [
        Inequality(field, factor, strict)
        for factor, power in positive_factors(field, polynomial)
        if (strict or power % 2) and not always_positive(field, factor)
    ]


def reduce_conditions(conditions: Iterable[Inequality], given: Sequence[Inequality] = ()) -> list[Inequality]:
    """Drop each condition that is proven to follow from the others and from those given."""
    distinct: dict[str, Inequality] = {}
    for condition in conditions:
        if condition.strict or str(condition.polynomial) not in distinct:
            distinct[str(condition.polynomial)] = condition
    kept = sorted(distinct.values(), key=lambda c: (c.polynomial.total_degree(), len(c.polynomial), not c.strict))
    if len(kept) > MOST_INEQUALITIES_TO_REDUCE:
        return kept
    for index in reversed(range(len(kept))):
        others = [(other.polynomial, other.strict) for other in (*given, *kept[:index], *kept[index + 1 :])]
        if implied(kept[index].field, (kept[index].polynomial, kept[index].strict), others):
            del kept[index]
    return kept

"""The conditions under which signs seen at the trial point hold, as few inequalities as can be proven enough."""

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
        for coefficient_and_monomial in self._terms():
            (larger if self.field.sign(coefficient_and_monomial) > 0 else smaller).append(coefficient_and_monomial)
        zero = self.field.ring.constant(0)
        left, right = self.field.expression(-sum(smaller, zero)), self.field.expression(sum(larger, zero))
        if right is sympy.pi:
            divisor = left.as_coeff_Mul()[0]
        else:
            divisor = 1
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
        return (sympy.Lt if self.strict else sympy.Le)(*self.sides(), evaluate=False)


def sign_conditions(value: Exact, *, strict: bool) -> list[Inequality]:
    """Enough for the value to be finite and to keep the sign that it has at the trial point."""
    if value.field is None or not (value.field.varies(value.numerator) or value.field.varies(value.denominator)):
        return []
    value = tidy(value)
    return _factor_conditions(value.field, value.numerator, strict) + finite_conditions(value)


def finite_conditions(value: Exact) -> list[Inequality]:
    """Enough for the value's denominator not to be zero."""
    if value.field is None or not value.field.varies(value.denominator):
        return []
    value = tidy(value)
    return _factor_conditions(value.field, value.denominator, True)


def consequences(value: Exact, *, strict: bool) -> list[Inequality]:
    """What is known once the value is assumed positive. Of two doubtful factors nothing is: both might be negative."""
    value = tidy(value)
    doubtful = sign_conditions(value, strict=True)
    if len(doubtful) != 1 or not _factor_conditions(value.field, value.numerator, False):
        return []
    return [Inequality(doubtful[0].field, doubtful[0].polynomial, strict)]


def positivity(value: Exact, *, strict: bool) -> list[Inequality]:
    """One inequality that says just that a polynomial is positive, with its harmless factors left out."""
    doubtful = _factor_conditions(value.field, tidy(value).numerator, False)
    product = math.prod(condition.polynomial for condition in doubtful)
    if not doubtful:
        return []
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

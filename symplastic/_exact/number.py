"""The one number type of the analysis."""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from flint import fmpq

from .._errors import TooLargeError

if TYPE_CHECKING:
    from .field import Field

Polynomial = Any  # flint's fmpq_mpoly


class Exact:
    """A rational number, or a ratio of polynomials in the generators of a `Field`.

    Equality holds for all values of the symbols. Order and sign are those at the field's trial point, and are proven.
    A rational has no field and no denominator, which keeps numeric frames fast.
    """

    __slots__ = ("denominator", "field", "numerator")

    def __init__(self, numerator: Any, denominator: Polynomial = None, field: Field | None = None) -> None:
        self.numerator = numerator
        self.denominator = denominator
        self.field = field

    def as_fraction(self) -> Fraction | None:
        return None if self.field else Fraction(int(self.numerator.p), int(self.numerator.q))

    def sign(self) -> int:
        if self.field is not None:
            return self.field.sign(self.numerator) * self.field.sign(self.denominator)
        if not self.numerator:
            return 0
        return 1 if abs(self.numerator) == self.numerator else -1  # FLINT's own comparison is far slower

    def __float__(self) -> float:
        try:
            return (
                float(self.numerator)
                if self.field is None
                else self.field.approximate(self.numerator, self.denominator)
            )
        except OverflowError:
            raise TooLargeError("a number in the working is past 1e308; check the sizes of the values") from None

    def __bool__(self) -> bool:
        return self.field is not None or bool(self.numerator)

    def __neg__(self) -> Exact:
        return Exact(-self.numerator, self.denominator, self.field)

    def __abs__(self) -> Exact:
        return -self if self.sign() < 0 else self

    def __add__(self, other: Exact) -> Exact:
        if self.field is None:
            return Exact(self.numerator + other.numerator) if other.field is None else other + self
        if other.field is None:
            if not other.numerator:
                return self
            return self.field.sum_over(self.numerator + self.denominator * other.numerator, self.denominator)
        if self.denominator == other.denominator:
            return self.field.sum_over(self.numerator + other.numerator, self.denominator)
        shared = self.denominator.gcd(other.denominator)
        mine, theirs = self.denominator / shared, other.denominator / shared
        return self.field.sum_over(self.numerator * theirs + other.numerator * mine, self.denominator * theirs)

    def __sub__(self, other: Exact) -> Exact:
        if other is ZERO:
            return self
        if self.field is None and other.field is None:
            return Exact(self.numerator - other.numerator)
        return self + -other

    def __mul__(self, other: Exact) -> Exact:
        if self is ONE or other is ONE:
            return other if self is ONE else self
        if self.field is None:
            return Exact(self.numerator * other.numerator) if other.field is None else other * self
        if other.field is None:
            return Exact(self.numerator * other.numerator, self.denominator, self.field) if other.numerator else ZERO
        return self.field.ratio(self.numerator * other.numerator, self.denominator * other.denominator)

    def __truediv__(self, other: Exact) -> Exact:
        if other.field is None:
            return Exact(self.numerator / other.numerator) if self.field is None else self * Exact(1 / other.numerator)
        return self * other.field.ratio(other.denominator, other.numerator)

    def __pow__(self, exponent: int) -> Exact:
        if exponent < 0:
            return ONE / self**-exponent
        if self.field is None:
            return Exact(self.numerator**exponent)
        return self.field.ratio(self.numerator**exponent, self.denominator**exponent)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Exact):
            return False
        if self.field is None and other.field is None:
            return bool(self.numerator == other.numerator)
        return not self - other

    def __lt__(self, other: Exact) -> bool:
        return (self - other).sign() < 0

    def __le__(self, other: Exact) -> bool:
        return (self - other).sign() <= 0

    def __repr__(self) -> str:
        return f"({self.numerator})/({self.denominator})" if self.field else str(self.numerator)


def rational(numerator: int, denominator: int = 1) -> Exact:
    return Exact(fmpq(numerator, denominator))


def total(terms: Iterable[Exact]) -> Exact:
    terms = iter(terms)
    return sum(terms, next(terms, ZERO))


ZERO = rational(0)
ONE = rational(1)

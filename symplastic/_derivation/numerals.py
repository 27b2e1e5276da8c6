"""Numbers in decimal form."""

from decimal import ROUND_HALF_UP, Context, Decimal
from fractions import Fraction

from .maths import Math, Negated, Number

LARGEST_PLAIN_EXPONENT = 6
SMALLEST_PLAIN_EXPONENT = -4


def decimal(value: Fraction | int | float, figures: int) -> Math:
    """To so many significant figures, or fewer if that is exact. A float is never taken to be exact."""
    if value < 0:
        return Negated(decimal(-value, figures))
    if not value:
        return Number("0")
    exact = Fraction(value)
    shown = Context(prec=figures, rounding=ROUND_HALF_UP).divide(Decimal(exact.numerator), Decimal(exact.denominator))
    is_rounded = isinstance(value, float) or Fraction(shown) != exact
    size = shown.adjusted()
    wide = Context(prec=figures + 10)
    shown = wide.quantize(shown, Decimal(1).scaleb(size - figures + 1)) if is_rounded else wide.normalize(shown)
    exponent = 0 if SMALLEST_PLAIN_EXPONENT <= size <= LARGEST_PLAIN_EXPONENT else size // 3 * 3
    return Number(format(wide.scaleb(shown, -exponent), "f"), exponent, is_rounded)


def terminates(value: Fraction, figures: int) -> bool:
    shown = Context(prec=figures).divide(Decimal(value.numerator), Decimal(value.denominator))
    return Fraction(shown) == value

"""The moment along a span in floating point, for searching and for drawing."""

import math
from collections.abc import Sequence


def coefficients(start: float, finish: float, start_load: float, finish_load: float) -> list[float]:
    return [start, finish - start + start_load / 3 + finish_load / 6, -start_load / 2, (start_load - finish_load) / 6]


def value_at(terms: Sequence[float], place: float) -> float:
    return terms[0] + place * (terms[1] + place * (terms[2] + place * terms[3]))


def peak(terms: Sequence[float], sign: int) -> float | None:
    """Where the cubic has its maximum, or for a negative sign its minimum. That may be beyond the span."""
    c, b, a = terms[1], 2 * terms[2], 3 * terms[3]
    discriminant = b * b - 4 * a * c
    if discriminant <= 0:
        return None
    root = sign * math.sqrt(discriminant)
    if b * sign < 0:
        return 2 * c / (root - b)
    if not a:
        return None
    return -(root + b) / (2 * a)

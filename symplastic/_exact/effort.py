"""A limit on exact arithmetic, so that a formula too large to be of use is refused rather than waited for.

It counts terms, not seconds, so that the same frame gets the same answer on every machine.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from symplastic._errors import TooLargeError

FREE_TERMS = 24  # a step on polynomials of this size costs nothing
LONGEST_COEFFICIENT = 2**16  # bits
TOO_LARGE = "the exact working grows too large; give more symbols values, or write angles and roots as decimals"

_left: ContextVar[list[int] | None] = ContextVar("effort", default=None)


@contextmanager
def effort_limit(units: int) -> Iterator[list[int]]:
    """Limit the work that is done within this. It gives a list whose one item is the effort that is left."""
    left = [units]
    token = _left.set(left)
    try:
        yield left
    finally:
        _left.reset(token)


def spend(terms: int) -> None:
    """Count one step on polynomials that have so many terms in all."""
    if terms <= FREE_TERMS:
        return
    left = _left.get()
    if left is not None:
        left[0] -= terms * terms
        if left[0] < 0:
            raise TooLargeError(TOO_LARGE)


def check_length(bits: int) -> None:
    """Where surds are reduced a polynomial keeps few terms, and swells in its coefficients instead."""
    if bits > LONGEST_COEFFICIENT and _left.get() is not None:
        raise TooLargeError(TOO_LARGE)

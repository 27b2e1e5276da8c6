"""Proofs that a polynomial is never negative between 0 and 1, from its Bernstein coefficients."""

import math
from collections.abc import Sequence
from itertools import pairwise

from .inequalities import Inequality, sign_conditions
from .number import Exact, rational, total

MOST_HALVINGS = 40


def never_negative_between(terms: Sequence[Exact]) -> list[Inequality] | None:
    """The conditions for that, or None if it cannot be shown. The terms run from the constant one up."""
    degree = max((power for power, term in enumerate(terms) if term), default=0)
    return _by_halving(
        [
            total(
                rational(math.comb(place, power), math.comb(degree, power)) * terms[power] for power in range(place + 1)
            )
            for place in range(degree + 1)
        ],
        MOST_HALVINGS,
    )


def never_negative(terms: list[Exact]) -> list[Inequality] | None:
    """For a polynomial on the positive numbers: by its signs or, up to the third degree, its discriminant."""
    while terms and not (terms[0] and terms[-1]):
        if terms[0]:
            terms = terms[:-1]
        else:
            terms = terms[1:]
    if all(term.sign() >= 0 for term in terms):
        return [condition for term in terms for condition in sign_conditions(term, strict=False)]
    if terms[0].sign() < 0 or terms[-1].sign() < 0 or len(terms) > 4:
        return None
    if len(terms) == 3:
        a, b, c = terms
        margin = rational(4) * a * c - b * b
    else:
        a, b, c, d = terms
        margin = rational(4) * (a * c**3 + b**3 * d) + a * d * (rational(27) * a * d - rational(18) * b * c)
        margin -= b * b * c * c
    if margin.sign() < 0:
        return None
    ends = [condition for end in (terms[0], terms[-1]) for condition in sign_conditions(end, strict=len(terms) > 3)]
    return ends + sign_conditions(margin, strict=False)


def _by_halving(coefficients: list[Exact], halvings: int) -> list[Inequality] | None:
    degree = len(coefficients) - 1
    needed = never_negative([rational(math.comb(degree, place)) * c for place, c in enumerate(coefficients)])
    if needed is not None or degree < 4 or not halvings or min(coefficients[0].sign(), coefficients[-1].sign()) < 0:
        return needed
    levels = [coefficients]
    while len(levels[-1]) > 1:
        levels.append([(one + other) / rational(2) for one, other in pairwise(levels[-1])])
    needed = []
    for side in (0, -1):
        half = _by_halving([level[side] for level in levels], halvings - 1)
        if half is None:
            return None
        needed += half
    return needed

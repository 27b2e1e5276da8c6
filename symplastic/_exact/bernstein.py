"""Proofs that a polynomial is never negative, between 0 and 1 or for all positive numbers.

On the interval from 0 to 1 a polynomial is a weighted mean of its Bernstein coefficients, so it is never negative if
none of them is. Up to the third degree, the discriminant settles the cases that their signs leave open. Above that the
interval is halved by de Casteljau's algorithm and each half is tried again, because the coefficients close in on the
curve as the interval shrinks. See Farouki, "The Bernstein polynomial basis: a centennial retrospective", Computer Aided
Geometric Design 29 (2012).

The coefficients may hold symbols. Their signs are taken at the trial point, so a proof comes with the conditions on the
symbols under which it holds.
"""

import math
from collections.abc import Sequence
from itertools import pairwise

from .inequalities import Inequality, sign_conditions
from .number import Exact, rational, total

MOST_HALVINGS = 40


def never_negative_between(terms: Sequence[Exact]) -> list[Inequality] | None:
    """The conditions under which a polynomial is never negative between 0 and 1, or None if that cannot be shown.

    `terms` are its coefficients, from the constant term up.
    """
    degree = max((power for power, term in enumerate(terms) if term), default=0)
    coefficients = []
    for place in range(degree + 1):
        weights = [rational(math.comb(place, power), math.comb(degree, power)) for power in range(place + 1)]
        coefficients.append(total(weight * terms[power] for power, weight in enumerate(weights)))
    return _by_halving(coefficients, MOST_HALVINGS)


def never_negative(terms: list[Exact]) -> list[Inequality] | None:
    """As `never_negative_between`, but for all positive numbers.

    It is shown by the signs of the coefficients or, up to the third degree, by the discriminant.
    """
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
    """From the Bernstein coefficients. Putting t = s/(1 + s) turns the interval into all positive values of s."""
    degree = len(coefficients) - 1
    needed = never_negative([rational(math.comb(degree, place)) * c for place, c in enumerate(coefficients)])
    is_final = needed is not None or degree < 4 or not halvings
    if is_final or min(coefficients[0].sign(), coefficients[-1].sign()) < 0:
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

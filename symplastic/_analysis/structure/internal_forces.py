"""The moment and the axial force along a segment, as polynomials in t, the fraction of it.

Put into a facet of the yield rule, they leave a margin of at most the fourth degree in t. The segment is proven safe by
showing from that polynomial's coefficients that it is not negative between 0 and 1.
"""

from collections.abc import Sequence
from itertools import zip_longest

from symplastic._exact.bernstein import never_negative_between
from symplastic._exact.inequalities import Inequality
from symplastic._exact.number import ZERO, Exact, rational

from .distributed_loads import bending, lever_shares, thrust
from .elements import Loading, Pair, Skeleton
from .span_moments import SpanMoments
from .yield_rules import facets

Terms = Sequence[Exact]  # from the constant term up


def value_at(terms: Terms, place: Exact) -> Exact:
    value = ZERO
    for term in reversed(terms):
        value = value * place + term
    return value


def free_terms(structure: Skeleton, loading: Loading, index: int) -> tuple[list[Exact], list[Exact]]:
    """What the segment's own load adds to the straight line between its end moments, and to its mean tension."""
    segment, spread = structure.segments[index], loading.spreads.get(index)
    moment = SpanMoments(ZERO, ZERO, *bending(spread, segment.dx, segment.dy, segment.face)).coefficients()
    start, finish = pull = thrust(spread, segment)
    return moment, [lever_shares(pull)[0], -start, (start - finish) / rational(2)]


def force_terms(
    structure: Skeleton, index: int, end_moments: Pair, mean_tension: Exact, load_factor: Exact
) -> tuple[list[Exact], list[Exact]]:
    growing, constant = (free_terms(structure, loading, index) for loading in (structure.growing, structure.constant))
    moment, tension = (
        [load_factor * one + other for one, other in zip(*pair, strict=True)]
        for pair in zip(growing, constant, strict=True)
    )
    moment[0] += end_moments[0]
    moment[1] += end_moments[1] - end_moments[0]
    tension[0] += mean_tension
    return moment, tension


def safety(structure: Skeleton, index: int, moment: Terms, tension: Terms) -> list[Inequality] | None:
    """The conditions for the rule to be kept all along the segment; None if it is not."""
    conditions = []
    for facet in facets(structure.segments[index]):
        margin = [-facet.bending * m - facet.axial * n for m, n in zip_longest(moment, tension, fillvalue=ZERO)]
        margin = [margin[0] + facet.bound, *margin[1:], ZERO]
        share = [facet.square * term for term in tension]
        for one, first in enumerate(share):
            for other, second in enumerate(share):
                margin[one + other] -= first * second
        needed = never_negative_between(margin)
        if needed is None:
            return None
        conditions += needed
    return conditions

"""Proofs that one polynomial inequality follows from others, where every symbol is positive.

Each test is sufficient only: when all fail, the inequality is kept, which is safe.
"""

import math
from collections.abc import Sequence
from itertools import combinations_with_replacement, pairwise
from typing import Any

from flint import ctx, fmpq, fmpq_poly

from .linear import Vector
from .number import ONE, ZERO, Exact, Field, Monomial, Polynomial
from .programme import Programme
from .simplex import maximise

Positivity = tuple[Polynomial, bool]  # the polynomial is positive, and whether strictly

MOST_CERTIFICATE_TERMS = 400
MOST_TERMS_TO_CERTIFY = 40
MOST_BITS_BESIDE_SURDS = 64  # with longer coefficients the search for a certificate swells


def implied(field: Field, claim: Positivity, known: Sequence[Positivity]) -> bool:
    if any(polynomial == claim[0] and (strict or not claim[1]) for polynomial, strict in known):
        return True
    return (
        _by_roots(field, claim[0], [polynomial for polynomial, _ in known if polynomial != claim[0]])
        or _by_substitution(field, claim[0], [polynomial for polynomial, strict in known if strict])
        or _by_certificate(field, claim, known)
    )


def always_positive(field: Field, polynomial: Polynomial) -> bool:
    return all(coefficient.sign() > 0 for coefficient in _coefficients(field, polynomial).values())


def _coefficients(field: Field, polynomial: Polynomial) -> dict[Monomial, Exact]:
    groups = field.collect(polynomial, field.symbolic)
    one = field.ring.constant(1)
    return {monomial: value for monomial, group in groups.items() if (value := field.sum_over(group, one))}


def _by_substitution(field: Field, polynomial: Polynomial, positive: Sequence[Polynomial]) -> bool:
    """Given a < L, write L as a plus a new positive symbol, and look at the signs of the coefficients."""
    pending = list(positive)
    variables = field.ring.gens()
    while pending:
        known = pending.pop(0)
        leading = [(powers, c) for powers, c in known.terms() if c > 0]
        if len(leading) != 1 or sum(leading[0][0]) != 1:
            continue
        index = list(leading[0][0]).index(1)
        smaller = variables[index] - known / leading[0][1]
        if smaller.degrees()[index] > 0 or index not in field.symbolic:
            continue
        images = [variable + smaller if place == index else variable for place, variable in enumerate(variables)]
        polynomial, *pending = (other.compose(*images) for other in (polynomial, *pending))
        if always_positive(field, polynomial):
            return True
    return False


def _by_roots(field: Field, polynomial: Polynomial, known: Sequence[Polynomial]) -> bool:
    """Decide exactly, when the inequality is about a single ratio, by trying a point between each pair of roots."""
    claim = _in_one_ratio(field, polynomial)
    if claim is None:
        return False
    others = [other[1] for p in known if (other := _in_one_ratio(field, p)) and other[0] == claim[0]]
    others = [other for other in others if other.gcd(claim[1]).degree() == 0]
    samples = _between_roots(math.prod(others, start=claim[1]))
    return all(claim[1](ratio) > 0 for ratio in samples if all(other(ratio) > 0 for other in others))


def _in_one_ratio(field: Field, polynomial: Polynomial) -> tuple[Monomial, Any] | None:
    """The ratio's exponents and the polynomial in it, up to a positive factor."""
    terms = sorted((tuple(map(int, powers)), coefficient) for powers, coefficient in polynomial.terms())
    if len(terms) < 2 or any(p > 0 and index not in field.symbolic for index, p in enumerate(polynomial.degrees())):
        return None
    offsets = [[power - first for power, first in zip(powers, terms[0][0], strict=True)] for powers, _ in terms]
    step = tuple(power // math.gcd(*offsets[1]) for power in offsets[1])
    degrees = [math.gcd(*offset) for offset in offsets]
    if any(offset != [degree * power for power in step] for offset, degree in zip(offsets, degrees, strict=True)):
        return None
    coefficients = dict(zip(degrees, (coefficient for _, coefficient in terms), strict=True))
    return step, fmpq_poly([coefficients.get(degree, 0) for degree in range(degrees[-1] + 1)])


def _between_roots(polynomial: Any) -> list[Any]:
    """A rational in each stretch into which the polynomial's roots cut the positive numbers. Zero is not a root."""
    squarefree = polynomial // polynomial.gcd(polynomial.derivative())
    bits = 64
    while True:
        with ctx.workprec(bits):
            roots = [root.real for root, _ in squarefree.complex_roots() if root.imag.is_zero()]
            ends = sorted((_exactly(root.lower()), _exactly(root.upper())) for root in roots if not root < 0)
        gaps = [(below[1], above[0]) for below, above in pairwise([(fmpq(0), fmpq(0)), *ends])]
        if all(low < high for low, high in gaps):
            return [*((low + high) / 2 for low, high in gaps), (ends[-1][1] if ends else 0) + fmpq(1)]
        bits *= 2


def _exactly(dyadic: Any) -> Any:
    mantissa, exponent = dyadic.mid().man_exp()
    return mantissa * fmpq(2) ** exponent


def _by_certificate(field: Field, claim: Positivity, known: Sequence[Positivity]) -> bool:
    """Write the polynomial as a positive combination of monomials and the known ones (Farkas, Handelman)."""
    if len(claim[0]) > MOST_TERMS_TO_CERTIFY or not known:
        return False
    bits = max(polynomial.leading_coefficient().height_bits() for polynomial, _ in (claim, *known))
    if field.root_count and bits > MOST_BITS_BESIDE_SURDS:
        return False
    target = _coefficients(field, claim[0])
    known = [(p, strict) for p, strict in known if len(p) <= MOST_TERMS_TO_CERTIFY]
    if claim[0].total_degree() > 1 and len(known) <= 6:
        known += [(p * q, s and t) for (p, s), (q, t) in combinations_with_replacement(known, 2)]
    deficits = [monomial for monomial, coefficient in target.items() if coefficient.sign() < 0]
    columns: list[tuple[dict[Monomial, Exact], bool]] = []
    for polynomial, strict in known:
        terms = _coefficients(field, polynomial)
        shifts = {_shifted(d, m, -1) for d in deficits for m, c in terms.items() if c.sign() < 0}
        for shift in sorted(shifts):
            column = {_shifted(monomial, shift, 1): coefficient for monomial, coefficient in terms.items()}
            if len(column.keys() - target.keys()) <= 1:
                columns.append((column, strict))
    if not columns or len(columns) > MOST_CERTIFICATE_TERMS:
        return False
    places = {
        m: place for place, m in enumerate(dict.fromkeys(m for c in (target, *(c for c, _ in columns)) for m in c))
    }
    columns += [({monomial: ONE}, True) for monomial in places]
    rows: dict[int, Vector] = {place: {} for place in places.values()}
    for index, (column, _) in enumerate(columns):
        for monomial, coefficient in column.items():
            rows[places[monomial]][index] = coefficient
    load = {places[monomial]: coefficient for monomial, coefficient in target.items()}
    found = maximise(Programme(rows, load, dict.fromkeys(range(len(columns)), (ZERO, ONE))))
    return bool(found.factor) and (not claim[1] or any(columns[index][1] for index in found.values))


def _shifted(monomial: Monomial, shift: Monomial, sign: int) -> Monomial:
    return tuple(power + sign * by for power, by in zip(monomial, shift, strict=True))

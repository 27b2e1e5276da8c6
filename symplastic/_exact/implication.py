"""Proofs that one polynomial inequality follows from others, where every symbol is positive.

They shorten the list of conditions under which a formula holds. Three tests are tried in turn.

1. If the inequality is about one ratio of the symbols, the real roots in that ratio are isolated. No sign changes
   between one root and the next, so one trial in each gap decides the question.
2. A known inequality such as a < L is built in by writing L as a plus a new positive symbol. The claim is proven if
   all its coefficients are then positive.
3. A linear programme looks for a certificate: the claim, written as a sum of positive multiples of monomials, of the
   known polynomials and of their products. See Handelman, "Representing polynomials by positive linear functions on
   compact convex polyhedra", Pacific Journal of Mathematics 132 (1988).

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
Coefficients = dict[Monomial, Exact]  # of each product of the symbols
_KnownMultiple = tuple[Coefficients, bool]  # a polynomial that is known to be positive, and whether strictly

MOST_CERTIFICATE_TERMS = 400
MOST_TERMS_TO_CERTIFY = 40
MOST_BITS_BESIDE_SURDS = 64  # with longer coefficients the search for a certificate swells


def implied(field: Field, claim: Positivity, known: Sequence[Positivity]) -> bool:
    """Whether the claim is proven to follow from what is known. False does not mean that it is disproven."""
    claimed, must_be_strict = claim
    if any(polynomial == claimed and (strict or not must_be_strict) for polynomial, strict in known):
        return True
    return (
        _by_roots(field, claimed, [polynomial for polynomial, _ in known if polynomial != claimed])
        or _by_substitution(field, claimed, [polynomial for polynomial, strict in known if strict])
        or _by_certificate(field, claim, known)
    )


def always_positive(field: Field, polynomial: Polynomial) -> bool:
    """Whether every coefficient is positive, which is enough because every symbol is."""
    return all(coefficient.sign() > 0 for coefficient in _coefficients(field, polynomial).values())


def _coefficients(field: Field, polynomial: Polynomial) -> Coefficients:
    groups = field.collect(polynomial, field.symbolic)
    one = field.ring.constant(1)
    coefficients = {}
    for monomial, group in groups.items():
        value = field.sum_over(group, one)
        if value:
            coefficients[monomial] = value
    return coefficients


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
        images = list(variables)
        images[index] = variables[index] + smaller
        polynomial, *pending = (other.compose(*images) for other in (polynomial, *pending))
        if always_positive(field, polynomial):
            return True
    return False


def _by_roots(field: Field, polynomial: Polynomial, known: Sequence[Polynomial]) -> bool:
    """Decide exactly, when the inequality is about a single ratio, by trying a point between each pair of roots.

    That is sound only while no root is repeated or shared. At such a root an inequality could hold, or fail, at the one
    point alone.
    """
    found = _in_one_ratio(field, polynomial)
    if found is None:
        return False
    exponents, claimed = found
    if _has_repeated_root(claimed):
        return False
    others, product = [], claimed
    for other in known:
        found = _in_one_ratio(field, other)
        if found and found[0] == exponents and not _has_repeated_root(product * found[1]):
            others.append(found[1])
            product *= found[1]
    samples = _between_roots(product)
    allowed = (ratio for ratio in samples if all(other(ratio) > 0 for other in others))
    return all(claimed(ratio) > 0 for ratio in allowed)


def _has_repeated_root(polynomial: Any) -> bool:
    return bool(polynomial.gcd(polynomial.derivative()).degree() > 0)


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
    bits = 64
    while True:
        with ctx.workprec(bits):
            roots = [root.real for root, _ in polynomial.complex_roots() if root.imag.is_zero()]
            enclosures = sorted((_exactly(root.lower()), _exactly(root.upper())) for root in roots if not root < 0)
        enclosures.insert(0, (fmpq(0), fmpq(0)))
        gaps = [(below[1], above[0]) for below, above in pairwise(enclosures)]
        if all(low < high for low, high in gaps):
            beyond_the_last = enclosures[-1][1] + fmpq(1)
            return [*((low + high) / 2 for low, high in gaps), beyond_the_last]
        bits *= 2


def _exactly(dyadic: Any) -> Any:
    mantissa, exponent = dyadic.mid().man_exp()
    return mantissa * fmpq(2) ** exponent


def _by_certificate(field: Field, claim: Positivity, known: Sequence[Positivity]) -> bool:
    """Write the polynomial as a positive combination of monomials and the known ones (Farkas, Handelman)."""
    claimed, must_be_strict = claim
    if len(claimed) > MOST_TERMS_TO_CERTIFY or not known:
        return False
    bits = max(polynomial.leading_coefficient().height_bits() for polynomial, _ in (claim, *known))
    if field.root_count and bits > MOST_BITS_BESIDE_SURDS:
        return False
    target = _coefficients(field, claimed)
    known = [(p, strict) for p, strict in known if len(p) <= MOST_TERMS_TO_CERTIFY]
    if claimed.total_degree() > 1 and len(known) <= 6:
        known += [(p * q, s and t) for (p, s), (q, t) in combinations_with_replacement(known, 2)]
    columns = _useful_multiples(field, target, known)
    if not columns or len(columns) > MOST_CERTIFICATE_TERMS:
        return False

    # There is one equation for each monomial, and each monomial is positive by itself too.
    places = {monomial: place for place, monomial in enumerate(target)}
    for column, _ in columns:
        for monomial in column:
            places.setdefault(monomial, len(places))
    columns += [({monomial: ONE}, True) for monomial in places]
    rows: dict[int, Vector] = {place: {} for place in places.values()}
    for index, (column, _) in enumerate(columns):
        for monomial, coefficient in column.items():
            rows[places[monomial]][index] = coefficient
    load = {places[monomial]: coefficient for monomial, coefficient in target.items()}
    found = maximise(Programme(rows, load, bounds=dict.fromkeys(range(len(columns)), (ZERO, ONE))))
    if not found.factor:
        return False
    return not must_be_strict or any(columns[index][1] for index in found.values)


def _useful_multiples(field: Field, target: Coefficients, known: Sequence[Positivity]) -> list[_KnownMultiple]:
    """Each known polynomial, times each monomial that puts one of its negative terms on one of the target's."""
    deficits = _negative_terms(target)
    columns = []
    for polynomial, strict in known:
        terms = _coefficients(field, polynomial)
        shifts = {_shifted(deficit, own, -1) for deficit in deficits for own in _negative_terms(terms)}
        for shift in sorted(shifts):
            column = {_shifted(monomial, shift, 1): coefficient for monomial, coefficient in terms.items()}
            if len(column.keys() - target.keys()) <= 1:
                columns.append((column, strict))
    return columns


def _negative_terms(coefficients: Coefficients) -> list[Monomial]:
    return [monomial for monomial, coefficient in coefficients.items() if coefficient.sign() < 0]


def _shifted(monomial: Monomial, shift: Monomial, sign: int) -> Monomial:
    return tuple(power + sign * by for power, by in zip(monomial, shift, strict=True))

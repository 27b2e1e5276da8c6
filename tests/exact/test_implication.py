"""A condition is dropped if it is implied by the others, so a false implication would widen a formula's range.

The generated polynomials are like those that the analysis gives: irreducible, and all positive at one trial point.
"""

import math
from fractions import Fraction
from itertools import product

import numpy
import pytest
import sympy
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from symplastic._exact import implication
from symplastic._exact.implication import always_positive, implied
from symplastic._exact.number import Field

seeded = settings(
    max_examples=100, derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck)
)
SYMBOLS = a, b, c = sympy.symbols("a b c", positive=True)
TRIAL = Fraction(1009, 1000), Fraction(2003, 1013), Fraction(3001, 997)
PLAIN = Field(SYMBOLS, dict(zip(SYMBOLS, TRIAL, strict=True)))
WITH_SURD = Field([*SYMBOLS, sympy.sqrt(2)], PLAIN.trial_point)
METHODS = ("_by_roots", "_by_substitution", "_by_certificate")

# Floats hold these and their products exactly, so a point that lies on a boundary is seen to.
SAMPLES = numpy.array(list(product([1 / 64, 1 / 4, 1 / 2, 3 / 4, 1, 3 / 2, 2, 3, 4, 6, 9, 64], repeat=3)))
MONOMIALS = {
    "one ratio": [(0, 0, 0), (1, 0, 0), (2, 0, 0), (3, 0, 0)],
    "a ratio of two symbols": [(2, 0, 0), (1, 1, 0), (0, 2, 0)],
    "linear": [(0, 0, 0), (1, 0, 0), (0, 1, 0), (0, 0, 1)],
    "quadratic": [(0, 0, 0), (1, 0, 0), (0, 1, 0), (0, 0, 1), (1, 1, 0), (2, 0, 0), (0, 1, 1)],
}


def holds_at_samples(polynomial, strict):
    values = sum(float(size) * (SAMPLES ** list(map(int, powers))).prod(axis=1) for powers, size in polynomial.terms())
    return values > 0 if strict else values >= 0


def positive_factors(polynomial):
    """Those of more than one term, each with the sign that makes it positive at the trial point."""
    factors = [factor for factor, _ in polynomial.factor()[1] if len(factor) > 1]
    return [factor * PLAIN.sign(factor) for factor in factors]


@st.composite
def questions(draw):
    """Some known inequalities, and claims: one at random, and others that just follow from them or just fail to."""
    monomials = st.sampled_from(MONOMIALS[draw(st.sampled_from(list(MONOMIALS)))])
    terms = st.dictionaries(monomials, st.sampled_from([1, -1, 2, -2, 3, -4]), min_size=2, max_size=3)
    polynomials = terms.map(PLAIN.ring.from_dict)
    drawn = draw(st.lists(polynomials, min_size=1, max_size=3))
    known = [(factor, draw(st.booleans())) for polynomial in drawn for factor in positive_factors(polynomial)]
    blend = sum((draw(st.integers(1, 3)) * polynomial for polynomial, _ in known), PLAIN.ring.constant(0))
    nudge = PLAIN.ring.from_dict({draw(monomials): 1})
    square = math.prod((polynomial for polynomial, _ in known[:2]), start=PLAIN.ring.constant(1))
    claims = [draw(polynomials), blend, blend + nudge, 4 * blend - nudge, square + blend, square - nudge]
    return known, [factor for claim in claims for factor in positive_factors(claim)]


@seeded
@given(questions())
def test_no_point_refutes_what_is_said_to_be_implied(question):
    known, claims = question
    allowed = numpy.ones(len(SAMPLES), dtype=bool)
    for inequality in known:
        allowed &= holds_at_samples(*inequality)
    for claim in product(claims, (False, True)):
        if implied(PLAIN, claim, known):
            assert holds_at_samples(*claim)[allowed].all(), (claim, known)


def follows(claim, known):
    field = WITH_SURD if any(relation.has(sympy.sqrt(2)) for relation in (claim, *known)) else PLAIN

    def positivity(relation):
        return field.convert(sympy.expand(relation.gts - relation.lts)).numerator, relation.rel_op in ("<", ">")

    return implied(field, positivity(claim), [positivity(relation) for relation in known])


@pytest.mark.parametrize(
    ("method", "claim", "known"),
    [
        ("_by_roots", sympy.Gt(a**2 + 1, a), []),
        ("_by_roots", a**2 < 2 * b**2, [5 * a <= 7 * b]),
        ("_by_roots", a**3 + 1 > 3 * a, [a**2 >= 3]),
        ("_by_roots", a**2 < 2, [10**30 * a <= math.isqrt(2 * 10**60)]),
        ("_by_substitution", a < c, [a < b, b < c]),
        ("_by_substitution", a**3 < b**3 + c, [a < b]),
        ("_by_substitution", 2 * a * b < a**2 + b**2 + c, [a < b]),
        ("_by_certificate", a + b <= 2 * c, [a <= c, b <= c]),
        ("_by_certificate", a + b < 2 * c, [a <= c, b < c]),
        ("_by_certificate", a**2 + b**2 <= a * c + b * c, [a <= c, b <= c]),
        ("_by_certificate", a + b <= a * b + 1, [a >= 1, b >= 1]),
        ("_by_certificate", a < sympy.sqrt(2) * b, [5 * a <= 7 * b]),
    ],
    ids=str,
)
def test_each_method_proves_by_itself(method, claim, known, monkeypatch):
    for other in set(METHODS) - {method}:
        monkeypatch.setattr(implication, other, lambda *_: False)
    assert follows(claim, known)


@pytest.mark.parametrize(
    ("claim", "known", "refuted_at"),
    [
        (a < b, [], (2, 1, 1)),
        (a < b, [a <= b], (1, 1, 1)),
        (a < c, [a <= b, b <= c], (1, 1, 1)),
        (a + b < 2 * c, [a <= c, b <= c], (1, 1, 1)),
        (a + b < a * b + 1, [a > 1, b >= 1], (2, 1, 1)),
        (b < c, [a < b, a < c], (1, 3, 2)),
        (a < 3, [b < 2], (3, 1, 1)),
        (a > 1, [4 * a >= a**2 + 3], (1, 1, 1)),
        (a < 2, [a**2 + 5 > 5 * a], (4, 1, 1)),
        (a**2 < 2, [10**30 * a <= math.isqrt(2 * 10**60) + 1], (sympy.sqrt(2), 1, 1)),
        (a < sympy.sqrt(2) * b, [12 * a <= 17 * b], (17, 12, 1)),
    ],
    ids=str,
)
def test_what_does_not_follow(claim, known, refuted_at):
    point = dict(zip(SYMBOLS, refuted_at, strict=True))
    assert all(relation.subs(point) for relation in known) and not claim.subs(point)
    assert not follows(claim, known)


def test_an_inequality_implies_itself_and_its_weaker_form():
    assert follows(a * b < c + 1, [a * b < c + 1]) and follows(a * b <= c + 1, [a * b < c + 1])


@pytest.mark.parametrize(
    ("polynomial", "expected"),
    [(a + b * c, True), (b - a, False), ((3 - 2 * sympy.sqrt(2)) * a + b, True), ((1 - sympy.sqrt(2)) * a + b, False)],
)
def test_always_positive_takes_a_coefficient_with_its_surds(polynomial, expected):
    assert always_positive(WITH_SURD, WITH_SURD.convert(polynomial).numerator) == expected


@pytest.mark.parametrize(
    ("claim", "is_strict", "known"),
    [
        (a**2 + 1 - 2 * a, True, []),
        (a - 2, False, [a**2 + 3 - 4 * a, 5 * a - a**2 - 4]),
        (a - 2, False, [(a - 1) ** 2 * (a - 3)]),
    ],
)
def test_a_claim_that_fails_at_one_point_alone_is_not_implied(claim, is_strict, known):
    """Each fails at a = 1, where everything that is known holds."""
    assert not any(each.subs(a, 1) for each in known) and claim.subs(a, 1) <= 0
    given = [(PLAIN.convert(each).numerator, False) for each in known]
    assert not implied(PLAIN, (PLAIN.convert(claim).numerator, is_strict), given)

"""Proofs that a polynomial is never negative, against SymPy's exact count of real roots."""

from fractions import Fraction

import pytest
import sympy
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from sympy import Rational

from symplastic._exact.bernstein import never_negative, never_negative_between
from symplastic._exact.number import Field, rational

seeded = settings(
    max_examples=100, derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck)
)
t, a, b = sympy.symbols("t a b", positive=True)
TINY = Rational(1, 10**12)


def terms_of(polynomial, convert=lambda term: rational(term.p, term.q)):
    return [convert(term) for term in reversed(sympy.Poly(polynomial, t).all_coeffs())]


def roots_inside(polynomial, end):
    """How many distinct ones lie strictly between 0 and `end`, which is None for infinity."""
    at_ends = [place for place in (0, end) if place is not None and polynomial.eval(place) == 0]
    return polynomial.count_roots(0, end) - len(at_ends)


def is_never_negative(polynomial, end):
    """It changes sign only at a root of odd multiplicity. If there is none, any place but a root shows its sign."""
    if polynomial.is_zero:
        return True
    if any(power % 2 and roots_inside(factor, end) for factor, power in polynomial.sqf_list()[1]):
        return False
    return next(value for n in range(2, 20) if (value := polynomial.eval(Rational(1, n)))) > 0


@st.composite
def polynomials(draw, degrees):
    """From whole coefficients, or from roots that often repeat, with the curve then moved a hair up or down."""
    degree = draw(st.sampled_from(degrees))
    if draw(st.booleans()):
        return sympy.Poly(draw(st.lists(st.integers(-6, 9), min_size=degree + 1, max_size=degree + 1)), t, domain="QQ")
    polynomial = sympy.Poly(draw(st.sampled_from([1, -1])), t, domain="QQ")
    while polynomial.degree() < degree:
        root = Rational(draw(st.sampled_from([4, 6, 9, 1, 0, 12, -5, 17])), 12)
        power = min(draw(st.sampled_from([2, 1])), degree - polynomial.degree())
        polynomial *= sympy.Poly([1, -root], t) ** power
    return polynomial.add_ground(draw(st.sampled_from([0, TINY, -TINY])))


@seeded
@given(polynomials([3, 2, 1]))
def test_up_to_a_cubic_the_answer_is_always_decided(polynomial):
    assert (never_negative_between(terms_of(polynomial)) == []) == is_never_negative(polynomial, 1)
    assert (never_negative(terms_of(polynomial)) == []) == is_never_negative(polynomial, None)


@seeded
@given(polynomials([4, 5, 6]))
def test_a_higher_degree_is_decided_unless_the_curve_touches_zero(polynomial):
    is_proven = never_negative_between(terms_of(polynomial)) is not None
    if not is_never_negative(polynomial, 1):
        assert not is_proven
    elif polynomial.is_zero or not roots_inside(polynomial, 1):
        assert is_proven
    assert never_negative(terms_of(polynomial)) is None or is_never_negative(polynomial, None)


@pytest.mark.parametrize(
    "touching",
    [
        0 * t,
        t * (1 - t),
        (3 * t - 1) ** 2,
        (3 * t - 1) ** 2 * (2 - t),
        (3 * t - 1) ** 2 * t * (1 - t),
        (8 * t - 3) ** 2 * (1 + t**2),
    ],
    ids=str,
)
def test_a_curve_may_touch_zero_but_not_pass_it(touching):
    assert never_negative_between(terms_of(touching)) == []
    assert never_negative_between(terms_of(touching + TINY)) == []
    assert never_negative_between(terms_of(touching - TINY**3)) is None


def test_a_curve_that_touches_at_a_surd():
    """The margin of a propped cantilever at collapse, with its hinge at √2 − 1."""
    field = Field([sympy.sqrt(2)], {})
    margin = sympy.expand(1 + t - (3 + 2 * sympy.sqrt(2)) * t * (1 - t))
    assert never_negative_between(terms_of(margin, field.convert)) == []
    assert never_negative_between(terms_of(margin - TINY**3, field.convert)) is None


def conditions_of(polynomial, at):
    field = Field([a, b], {a: Fraction(at[0]), b: Fraction(at[1])})
    conditions = never_negative_between(terms_of(polynomial, field.convert))
    return conditions and [condition.relation() for condition in conditions]


def test_the_condition_for_a_simple_beam():
    """The free moment bt(1 − t)/2 is greatest at the middle, where it is b/8."""
    assert conditions_of(a - b * t * (1 - t) / 2, at=(1, 7)) == [b <= 8 * a]
    assert conditions_of(a - b * t * (1 - t) / 2, at=(1, 9)) is None


@pytest.mark.parametrize("at", [("7/3", "11/10"), ("13/10", "31/10"), ("21/10", "37/10")], ids=str)
@pytest.mark.parametrize(
    "polynomial",
    [
        a - 1 + (3 - b) * t / 20,
        a - b * t + t**2,
        a - b * t * (1 - t**2),
        a - 1 - b * t + 9 * t**3,
        a - b * t * (1 - t) - (t - Rational(1, 4)) ** 4,
    ],
    ids=str,
)
def test_it_is_never_negative_wherever_its_conditions_hold(polynomial, at):
    conditions = conditions_of(polynomial, at)
    in_numbers = sympy.Poly(polynomial, a, b, t)
    if conditions is None:
        assert not is_never_negative(in_numbers.eval(tuple(map(Rational, at))), 1)
        return
    points = [(Rational(one, 4), Rational(other, 2)) for one in (1, 3, 4, 5, 8, 16) for other in (1, 4, 6, 8, 16, 60)]
    inside = [p for p in points if all(c.xreplace(dict(zip((a, b), p, strict=True))) for c in conditions)]
    assert 0 < len(inside) < len(points)
    assert all(is_never_negative(in_numbers.eval(point), 1) for point in inside)

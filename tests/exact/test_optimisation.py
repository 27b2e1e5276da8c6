"""Linear programmes with any objective, against SciPy's solver and hand work."""

from dataclasses import replace
from fractions import Fraction
from unittest import mock

import pytest
import sympy
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from scipy.optimize import linprog

from symplastic import ProofError
from symplastic._exact import optimisation, simplex
from symplastic._exact.number import ONE, ZERO, Field, rational
from symplastic._exact.optimisation import LinearProgramme
from symplastic._exact.programme import InfeasibleError

seeded = settings(
    max_examples=120, derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck)
)


def terms(coefficients):
    return dict(enumerate(map(rational, coefficients)))


def fractions(values):
    return [value.as_fraction() for value in values]


def programme_of(bounds, equations=(), inequalities=()):
    """Each constraint is its coefficients and then its right-hand side."""
    programme = LinearProgramme()
    for lower, upper in bounds:
        programme.add_variable(rational(lower), rational(upper))
    for *row, side in equations:
        programme.add_equation(terms(row), rational(side))
    for *row, side in inequalities:
        programme.add_inequality(terms(row), at_most=rational(side))
    return programme


def product(row, values):
    return sum(entry * value for entry, value in zip(row, values, strict=True))


@st.composite
def problems(draw):
    """The constraints pass through or near one point within the bounds, so that most can be met."""
    ranges = st.sampled_from([(0, 4), (-3, 3), (2, 5), (-6, -1), (1, 1)])
    bounds = draw(st.lists(ranges, min_size=2, max_size=5))
    point = [draw(st.integers(*limits)) for limits in bounds]
    rows = st.lists(st.sampled_from([1, 0, -1, 2, -3]), min_size=len(bounds), max_size=len(bounds))

    def constraints(most, misses):
        chosen = draw(st.lists(rows, max_size=most))
        return [[*row, product(row, point) + draw(st.sampled_from(misses))] for row in chosen]

    return draw(rows), bounds, constraints(3, [0, 0, 0, 1]), constraints(4, [0, 1, 3, -2])


def least_by_scipy(costs, bounds, equations, inequalities):
    matrices = {}
    for kind, constraints in (("eq", equations), ("ub", inequalities)):
        if constraints:
            matrices[f"A_{kind}"] = [row[:-1] for row in constraints]
            matrices[f"b_{kind}"] = [row[-1] for row in constraints]
    found = linprog(costs, bounds=bounds, **matrices)
    assert found.status in (0, 2)
    return found.fun if found.success else None


@seeded
@given(problems(), st.booleans())
def test_the_least_is_scipys_and_is_proven_by_its_multipliers(problem, with_highs):
    costs, bounds, equations, inequalities = problem
    expected = least_by_scipy(*problem)
    if expected is None:
        with pytest.raises(InfeasibleError):
            programme_of(bounds, equations, inequalities).minimise(terms(costs))
        return
    with mock.patch.object(simplex, "MOST_VARIABLES_WITHOUT_SEARCH", 0 if with_highs else 10**6):
        best = programme_of(bounds, equations, inequalities).minimise(terms(costs))
    values, multipliers = fractions(best.values[: len(bounds)]), fractions(best.multipliers)
    assert float(best.objective) == pytest.approx(expected, abs=1e-9)
    assert best.objective.as_fraction() == product(costs, values)
    assert all(lower <= value <= upper for value, (lower, upper) in zip(values, bounds, strict=True))
    assert all(product(row, values) == side for *row, side in equations)
    assert all(product(row, values) <= side for *row, side in inequalities)

    # Lagrange's bound: the least, within the bounds alone, of the cost less the multiples of the constraints.
    constraints = [*equations, *inequalities]
    bound = product([row[-1] for row in constraints], multipliers)
    for variable, limits in enumerate(bounds):
        reduced_cost = costs[variable] - product([row[variable] for row in constraints], multipliers)
        bound += min(reduced_cost * limit for limit in limits)
    assert all(multiplier <= 0 for multiplier in multipliers[len(equations) :])
    assert bound == best.objective.as_fraction()


def two_products(second=12, third=18):
    return programme_of([(0, 100)] * 2, inequalities=[[1, 0, 4], [0, 2, second], [3, 2, third]])


def test_a_multiplier_is_the_gain_from_a_unit_more():
    """3x + 5y is 3/2 of the second constraint plus the third, so it is at most 18 + 18, which (2, 6) reaches."""
    best = two_products().maximise(terms([3, 5]))
    assert (best.objective, fractions(best.values[:2])) == (rational(36), [2, 6])
    assert fractions(best.multipliers) == [0, Fraction(3, 2), 1]
    gains = [
        eased.maximise(terms([3, 5])).objective - best.objective for eased in (two_products(13), two_products(12, 19))
    ]
    assert gains == best.multipliers[1:]


@pytest.mark.parametrize("most", [1, 5, 20])
def test_an_inequality_that_is_far_from_binding_has_no_multiplier(most):
    best = programme_of([(0, 9)], inequalities=[[1, most]]).minimise({0: ONE})
    assert (best.objective, best.multipliers) == (ZERO, [ZERO])


def test_one_programme_serves_several_objectives():
    """The corners are (0, 0), (4, 0), (4, 3), (2, 6) and (0, 6)."""
    programme = two_products()
    assert fractions(programme.maximise(terms([2, 1])).values[:2]) == [4, 3]
    assert fractions(programme.minimise(terms([1, -1])).values[:2]) == [0, 6]
    assert programme.maximise({}).objective == ZERO


def test_with_no_constraints_each_variable_goes_to_a_bound():
    best = programme_of([(-1, 2), (3, 5)]).maximise(terms([1, -1]))
    assert (best.objective, fractions(best.values), best.multipliers) == (-ONE, [2, 3], [])
    assert LinearProgramme().maximise({}).objective == ZERO


def test_equations_may_follow_from_one_another():
    equations = [[1, 1, 0, 4], [0, 1, 1, 3], [1, 2, 1, 7], [2, 2, 0, 8], [0, 0, 0, 0]]
    best = programme_of([(0, 9)] * 3, equations).maximise(terms([0, 1, 0]))
    assert fractions(best.values) == [1, 3, 0] and len(best.multipliers) == len(equations)


@pytest.mark.parametrize(
    "problem",
    [
        {"bounds": [(1, 0)]},
        {"bounds": [(0, 9)] * 2, "equations": [[1, 1, 4], [2, 2, 9]]},
        {"bounds": [(0, 9)], "equations": [[0, 1]]},
        {"bounds": [(0, 9)] * 2, "equations": [[1, 1, 19]]},
        {"bounds": [(0, 9)], "inequalities": [[1, -1]]},
        {"bounds": [(0, 9)] * 2, "inequalities": [[1, -1, -1], [-1, 1, 0]]},
    ],
)
def test_constraints_that_cannot_be_met(problem):
    with pytest.raises(InfeasibleError):
        programme_of(**problem).maximise({0: ONE})


@pytest.mark.parametrize(("size", "expected"), [(1, "a + 2"), (3, "2*a")])
def test_in_symbols_the_trial_point_chooses_the_formula(size, expected):
    """The greatest of ax + 2y with x + y ≤ 2 and y ≤ 1 is at (1, 1) if a < 2, and otherwise at (2, 0)."""
    a = sympy.Symbol("a", positive=True)
    field = Field([a], {a: Fraction(size)})
    best = programme_of([(0, 9), (0, 1)], inequalities=[[1, 1, 2]]).maximise({0: field.convert(a), 1: rational(2)})
    assert best.objective == field.convert(sympy.sympify(expected, {"a": a}))


@pytest.mark.parametrize("part", ["values", "multipliers"])
def test_a_wrong_answer_from_the_simplex_method_is_refused(part, monkeypatch):
    def slightly_wrong(programme):
        optimum = simplex.maximise(programme)
        right = getattr(optimum, part)
        return replace(optimum, **{part: right | {1: right[1] - rational(1, 10**12)}})

    monkeypatch.setattr(optimisation, "maximise", slightly_wrong)
    with pytest.raises(ProofError, match="could not be proven"):
        two_products().maximise(terms([3, 5]))

"""The exact simplex method, against SciPy's solver and against the duality theorem."""

from fractions import Fraction
from unittest import mock

import numpy
import pytest
import sympy
from hypothesis import HealthCheck, assume, given, settings
from hypothesis import strategies as st
from scipy.optimize import linprog

from symplastic._exact import float_search, simplex
from symplastic._exact.number import ONE, ZERO, Field, rational, total
from symplastic._exact.programme import FACTOR, Basis, InfeasibleError, Programme, slack

seeded = settings(
    max_examples=100, derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck)
)
either_start = pytest.mark.parametrize("with_highs", [False, True], ids=["own start", "HiGHS"])


def maximise(programme, with_highs, **options):
    with mock.patch.object(simplex, "MOST_VARIABLES_WITHOUT_SEARCH", 0 if with_highs else 10**6):
        return simplex.maximise(programme, **options)


def programme_of(matrix, load, bounds, constant=(), convert=rational):
    def vector(entries):
        return {index: convert(entry) for index, entry in enumerate(entries) if entry}

    limits = {index: (convert(lower), convert(upper)) for index, (lower, upper) in enumerate(bounds)}
    return Programme(dict(enumerate(map(vector, matrix))), vector(load), limits, vector(constant))


@st.composite
def problems(draw):
    """Small whole numbers, many of them zero, so that ties and degenerate corners are common."""
    height = draw(st.integers(1, 4))
    width = height + draw(st.integers(0, 4))

    def several(elements, count):
        return draw(st.lists(elements, min_size=count, max_size=count))

    entries = st.sampled_from([1, 0, -1, 0, 2, -3])
    matrix = [several(entries, width) for _ in range(height)]
    load = several(entries, height)
    assume(any(load) and numpy.linalg.matrix_rank(matrix) == height)
    bounds = several(st.sampled_from([(-1, 1), (-2, 2), (-1, 3), (0, 2), (-2, 0), (0, 0)]), width)
    return matrix, load, bounds, several(st.sampled_from([0, 0, 1, -2, 5]), height)


def by_scipy(matrix, load, bounds, constant):
    """The greatest factor, or None if there is none."""
    rows = [[*row, -share] for row, share in zip(matrix, load, strict=True)]
    found = linprog([0] * len(bounds) + [-1], A_eq=rows, b_eq=constant, bounds=[*bounds, (None, None)])
    assert found.status in (0, 2)
    return -found.fun if found.success else None


def assert_optimal(programme, optimum):
    """The values reach the factor, and the multipliers show that no values can pass it. Both hold exactly."""
    values = {variable: optimum.values.get(variable, ZERO) for variable in programme.bounds}
    assert all(lower <= values[variable] <= upper for variable, (lower, upper) in programme.bounds.items())
    rates, work, constant_work = dict.fromkeys(values, ZERO), ZERO, ZERO
    for index, row in programme.rows.items():
        load, constant = programme.load.get(index, ZERO), programme.constant.get(index, ZERO)
        assert total(entry * values[variable] for variable, entry in row.items()) == optimum.factor * load + constant
        multiplier = optimum.multipliers.get(index, ZERO)
        work += multiplier * load
        constant_work += multiplier * constant
        for variable, entry in row.items():
            rates[variable] += multiplier * entry
    absorbed = total(max(rate * bound for bound in programme.bounds[variable]) for variable, rate in rates.items())
    assert work == ONE and absorbed - constant_work == optimum.factor


@seeded
@given(problems())
def test_the_optimum_is_scipys_and_is_proven_by_its_multipliers(problem):
    programme, expected = programme_of(*problem), by_scipy(*problem)
    for with_highs in (False, True):
        for needs_corner in (False, True):
            if expected is None:
                with pytest.raises(InfeasibleError):
                    maximise(programme, with_highs, needs_corner=needs_corner)
                continue
            optimum = maximise(programme, with_highs, needs_corner=needs_corner)
            assert float(optimum.factor) == pytest.approx(expected, abs=1e-9)
            assert_optimal(programme, optimum)


def portal(sideways, down, capacity=1, convert=rational):
    """The work equations of a fixed portal's sway and beam mechanisms. Its height and half its span are 1."""
    rotations = [[-1, 1, 0, -1, 1], [0, -1, 2, -1, 0]]
    return programme_of(rotations, [sideways, down], [(-capacity, capacity)] * 5, convert=convert)


@either_start
@pytest.mark.parametrize(("sideways", "down"), [(1, 0), (0, 1), (1, 1), (2, 1), (1, 2), (1, 3)])
def test_a_portal(sideways, down, with_highs):
    """The sway gives 4/H, the beam 4/V and their sum 6/(H + V). Two of them tie at H = 2V and at V = 2H."""
    optimum = maximise(portal(sideways, down), with_highs)
    utilisations = Fraction(sideways, 4), Fraction(down, 4), Fraction(sideways + down, 6)
    assert optimum.factor.as_fraction() == 1 / max(utilisations)
    assert_optimal(portal(sideways, down), optimum)


@either_start
@pytest.mark.parametrize(("sideways", "down", "expected"), [(7, 5, "6*M/(H + V)"), (5, 1, "4*M/H"), (1, 5, "4*M/V")])
def test_in_symbols_the_trial_point_chooses_the_formula(sideways, down, expected, with_highs):
    names = {name: sympy.Symbol(name, positive=True) for name in "HVM"}
    H, V, M = names.values()
    field = Field([H, V, M], {H: Fraction(sideways), V: Fraction(down), M: Fraction(11)})
    programme = portal(H, V, M, convert=lambda entry: field.convert(sympy.S(entry)))
    optimum = maximise(programme, with_highs)
    assert optimum.factor == field.convert(sympy.sympify(expected, names))
    assert_optimal(programme, optimum)


@either_start
def test_with_surds(with_highs):
    """Three bars of unit strength, the outer two at 45°, hold up 1 + 2cos 45°."""
    cosine = sympy.sqrt(2) / 2
    field = Field([cosine], {})
    matrix = [[-cosine, 0, cosine], [cosine, 1, cosine]]
    programme = programme_of(matrix, [0, 1], [(-1, 1)] * 3, convert=lambda entry: field.convert(sympy.S(entry)))
    assert maximise(programme, with_highs).factor == field.convert(1 + 2 * cosine)


@either_start
@pytest.mark.parametrize("weakest", range(3))
def test_a_near_tie_that_floats_cannot_see(weakest, with_highs):
    """Each variable carries the whole load by itself, so the least bound is the answer."""
    size = 10**30
    bounds = [(-size, size - (index == weakest)) for index in range(3)]
    optimum = maximise(programme_of(numpy.eye(3, dtype=int).tolist(), [1, 1, 1], bounds), with_highs)
    assert (optimum.factor, optimum.multipliers) == (rational(size - 1), {weakest: ONE})


def test_a_corner_is_one_of_the_tied_mechanisms_and_no_mixture(monkeypatch):
    """The rows' sum limits the factor by one variable, and their difference by the other. The start is their mean."""
    monkeypatch.setattr(float_search, "starting_basis", lambda _: Basis(frozenset({FACTOR, slack(1)}), {}))
    programme, half = programme_of([[1, 1], [1, -1]], [2, 0], [(-1, 1)] * 2), rational(1, 2)
    assert maximise(programme, with_highs=True).multipliers == {0: half}
    corner = maximise(programme, with_highs=True, needs_corner=True)
    assert corner.multipliers in ({0: half, 1: half}, {0: half, 1: -half})
    assert_optimal(programme, corner)


@either_start
def test_a_constant_load_that_cannot_be_carried(with_highs):
    with pytest.raises(InfeasibleError):
        maximise(programme_of([[1, 0], [0, 1]], [1, 0], [(-1, 1)] * 2, constant=[0, 2]), with_highs)


@either_start
def test_the_factor_may_be_negative(with_highs):
    """x = factor + 3, and x is at most 1."""
    assert maximise(programme_of([[1]], [1], [(-1, 1)], constant=[3]), with_highs).factor == rational(-2)


def test_highs_gives_a_start_where_a_row_is_empty():
    """The search leaves such a row once all of its moments are settled. Here it says that the factor is 1/2."""
    programme = programme_of([[1, 1], []], [1, 2], [(-1, 1)] * 2, constant=[0, -1])
    assert float_search.starting_basis(programme) is not None
    optimum = maximise(programme, with_highs=True)
    assert optimum.factor == rational(1, 2)
    assert_optimal(programme, optimum)


@pytest.mark.parametrize(
    "variables", [{FACTOR, 0}, {FACTOR, 2}, {FACTOR, 3}, {FACTOR, slack(0)}, {FACTOR, slack(1)}, {FACTOR, 1}], ids=str
)
def test_a_poor_start_is_not_trusted(variables, monkeypatch):
    monkeypatch.setattr(float_search, "starting_basis", lambda _: Basis(frozenset(variables), {}))
    for sideways, down in ((1, 1), (1, 0), (0, 1)):  # under the last two, some of these bases are singular
        assert_optimal(portal(sideways, down), maximise(portal(sideways, down), with_highs=True))

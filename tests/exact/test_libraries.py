"""What is asked of FLINT, HiGHS and SymPy, and the integration that a history does for itself."""

import math
from fractions import Fraction

import flint
import highspy
import numpy
import pytest
import sympy
from frames import example, random_frame, solve
from static_oracle import collapse_factor

import symplastic
from symplastic._analysis.history.integration import integrated
from symplastic._exact.inequalities import sign_conditions
from symplastic._exact.number import Field
from symplastic._exact.ratio import Break, NotOneRatioError, Ratio

a = sympy.Symbol("a", positive=True)


def conditions_of(margin, at):
    point = {a: Fraction(at)}
    return sign_conditions(Field([margin], point).convert(margin), strict=False), point


@pytest.fixture
def own_precision():
    with flint.ctx.workprec(77):
        yield 77


@pytest.mark.parametrize("name", ["portal_H_V", "portal_wind_and_udl", "pitched_portal_udl"])
def test_the_callers_precision_is_kept(name, own_precision):
    symplastic.solve(example(name)).sheet()
    assert flint.ctx.prec == own_precision


def test_the_callers_precision_is_kept_after_an_error(own_precision):
    """The ratio is on its break. The error is held, as by a caller who handles it, so nothing has been freed."""
    conditions, _ = conditions_of(2 - a, 1)
    with pytest.raises(NotOneRatioError) as held:
        Ratio(a, a).interval(conditions, {a: Fraction(2)})
    assert flint.ctx.prec == own_precision and held.traceback


@pytest.mark.parametrize("cube", [2, 16])
def test_a_break_at_the_root_of_a_cubic(cube):
    """SymPy writes the cube root of 16 as twice that of 2."""
    _, end = Ratio(a, a).interval(*conditions_of(cube - a**3, 1))
    assert float(end.value) == pytest.approx(math.cbrt(cube))
    assert end.compared(Break(sympy.cbrt(cube), end.ball)) == 0


@pytest.mark.parametrize("call", ["addCol", "addRow", "changeColCost", "run"])
def test_a_failure_of_highs_in_the_spans_is_an_error(call, monkeypatch):
    monkeypatch.setattr(highspy.Highs, call, lambda *_: highspy.HighsStatus.kError)
    with pytest.raises(symplastic.ProofError, match="the search for the hinges"):
        symplastic.solve(example("two_bay_udl"))


@pytest.mark.parametrize("call", ["passModel", "run"])
def test_the_exact_method_starts_by_itself_if_highs_fails(call, monkeypatch):
    calls = []
    monkeypatch.setattr("symplastic._exact.simplex.MOST_VARIABLES_WITHOUT_SEARCH", 0)
    monkeypatch.setattr(highspy.Highs, call, lambda *_: calls.append(call) or highspy.HighsStatus.kError)
    assert solve(random_frame(0)).value == pytest.approx(collapse_factor(random_frame(0))) and calls


def circling(_, values):
    return numpy.array([-values[1], values[0]])


def test_integration_stops_at_an_event_or_at_the_finish():
    start = numpy.array([1.0, 0.0])
    load, values = integrated(circling, lambda _, values: values[:1] - 0.5, 0, start, 2)
    assert [load, *values] == pytest.approx([math.pi / 3, 0.5, math.sqrt(0.75)], abs=1e-9)
    load, values = integrated(circling, lambda *_: numpy.ones(1), 0, start, 2)
    assert [load, *values] == pytest.approx([2, math.cos(2), math.sin(2)], abs=1e-9)


@pytest.mark.parametrize(
    "slopes", [lambda _, y: 2 * y * y, lambda _, y: y * math.nan, lambda x, y: y * 0 + math.sin(1e7 * x)]
)
def test_integration_that_cannot_finish_is_an_error(slopes, monkeypatch):
    monkeypatch.setattr("symplastic._analysis.history.integration.MOST_STEPS", 500)
    with pytest.raises(symplastic.ProofError, match="could not be followed"):
        integrated(slopes, lambda *_: numpy.ones(1), 0, numpy.array([1.0]), 1)

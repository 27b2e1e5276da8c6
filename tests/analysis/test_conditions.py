"""A formula with free ratios must be right wherever its conditions hold."""

import random
from fractions import Fraction

import pytest
import sympy
from frames import beam, build, example, in_numbers
from free_frames import FREE_FRAMES
from static_oracle import collapse_factor

import symplastic

Mp, L, P, H, V, a, x = sympy.symbols("Mp L P H V a x", positive=True)


@pytest.mark.parametrize("name", FREE_FRAMES)
def test_formula_holds_wherever_its_conditions_do(name):
    tables, chance = FREE_FRAMES[name], random.Random(name)
    result = symplastic.solve(build(tables))
    trial = result._analysis.point
    inside = 0
    for _ in range(80):
        point = {
            s: sympy.Rational(v * Fraction(2 ** chance.gauss(0, 0.7))).limit_denominator(999) for s, v in trial.items()
        }
        if all(condition.xreplace(point) for condition in result.conditions):
            inside += 1
            expected = collapse_factor(in_numbers(tables, point))
            assert float(result.load_factor.xreplace(point)) == pytest.approx(expected, rel=1e-7)
    assert inside >= 5


def test_geometry_is_a_condition():
    assert symplastic.solve(example("fixed_beam_any_point")).conditions == (x < 1,)


def test_a_formula_for_all_values_has_no_conditions():
    assert symplastic.solve(example("propped_cantilever_any_point")).conditions == ()


def test_values_choose_the_mechanism_and_its_range():
    result = symplastic.solve(example("portal_H_V").set_values(H=1, V=1))
    assert (result.load_factor, set(result.conditions)) == (6 * Mp / (a * (H + V)), {V <= 2 * H, H <= 2 * V})


def test_an_assumption_chooses_the_mechanism():
    result = symplastic.solve(example("portal_H_V").assume("3H < V"))
    assert (result.load_factor, result.conditions) == (4 * Mp / (V * a), ())


@pytest.mark.parametrize(("values", "expected"), [({"a": 2}, 0.5), ({"a": "L"}, 0.5), ({"a": 1}, 1.0)])
def test_a_value_may_put_a_load_on_a_node(values, expected):
    tables = beam("fixed", None, {"at": "a", "Fy": "-P"}) | {"values": {"L": 2, "P": 1, "Mp": 1} | values}
    assert symplastic.solve(build(tables)).value == expected


@pytest.mark.parametrize(("sideways", "expected"), [(0, 4.0), (-3, 4 / 3)])
def test_a_value_may_be_zero_or_negative(sideways, expected):
    """With no side load the beam gives 4/V. With H = −3 the sway gives 4/3, and the combination 6/4."""
    assert symplastic.solve(example("portal_H_V").set_values(H=sideways, V=1, a=1, Mp=1)).value == expected


def test_values_that_flatten_a_gable_are_solved_as_a_flat_frame():
    point = {"L": 4, "h": 2, "r": 2, "H": 1, "V": 5, "Mp": 1}
    result = symplastic.solve(build(FREE_FRAMES["gable"] | {"values": point}))
    assert result.value == pytest.approx(0.4)  # 5 × 2 = 4 Mp


def test_find_a_load_among_others():
    """With V = 3 the combined mechanism gives H + 3 = 6; sway alone would give 4."""
    frame = symplastic.portal(2, 1, 1, find="H").add_load(node="B", Fx="H").add_load(member="BC", at=1, Fy=-3)
    result = symplastic.solve(frame)
    assert (result.found.expression, result.found.value, result.found.conditions) == (3, 3.0, ())
    assert result.load_factor.subs(H, 3) == 1


def test_find_a_capacity_beside_fixed_ones():
    """The beam mechanism, with end hinges in the columns: 12 × 1 = 2 × 2 + 2 Mb."""
    frame = symplastic.portal(2, 1, 2, Mp_beam="Mb", find="Mb").add_load(member="BC", at=1, Fy=-12)
    assert symplastic.solve(frame).found.expression == 4


def test_find_says_when_no_value_will_do():
    frame = symplastic.portal(2, 1, 1, Mp_beam="Mb", find="Mb").add_load(node="B", Fx=5)
    with pytest.raises(symplastic.InputError, match="collapses for every Mb"):
        symplastic.solve(frame)


def test_find_with_a_value_gives_both_answers():
    result = symplastic.solve(example("two_bay_frame").set_values(L=4, Mp=17, P=5))
    assert (result.found.value, result.value) == (15.0, 3.0)

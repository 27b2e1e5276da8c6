"""The last check must refuse anything that is not a proof, and exact numbers must see through disguises."""

from fractions import Fraction

import pytest
import sympy
from frames import example

import symplastic
from symplastic._analysis.collapse.proof import prove_lower_bound, prove_upper_bound
from symplastic._exact.number import ONE, Field, rational
from symplastic._model.quantities.expressions import read_quantity


@pytest.fixture(scope="module")
def analysis():
    return symplastic.solve(example("two_bay_frame"))._analysis


@pytest.mark.parametrize("section", range(10))
def test_a_wrong_moment_is_refused(analysis, section):
    moments = analysis.moments | {section: analysis.moments[section] * rational(999, 1000)}
    with pytest.raises(symplastic.ProofError, match="not in equilibrium"):
        prove_lower_bound(analysis.structure, moments, analysis.load_factor)


def test_an_unsafe_field_is_refused(analysis):
    more = rational(1001, 1000)
    moments = {section: moment * more for section, moment in analysis.moments.items()}
    with pytest.raises(symplastic.ProofError, match="exceeds the plastic moment"):
        prove_lower_bound(analysis.structure, moments, analysis.load_factor * more)


def test_a_wrong_motion_is_refused(analysis):
    motion = analysis.collapse.mechanism.motion
    for index, value in motion.items():
        with pytest.raises(symplastic.ProofError):
            prove_upper_bound(analysis.structure, motion | {index: value * rational(3)}, analysis.load_factor)


def exactly(text):
    expression = read_quantity(text)
    return Field([expression], dict.fromkeys(expression.free_symbols, Fraction(7, 11))).convert(expression)


@pytest.mark.parametrize(
    "text",
    [
        "(1 + sqrt(2))^2 - 2sqrt(2) - 2",
        "sqrt(3 + 2sqrt(2)) - sqrt(2)",
        "sin(t)^2 + cos(t)^2",
        "2sin(20 deg)*cos(20 deg)/sin(40 deg)",
        "sqrt(4a^2 + 4)/(2sqrt(a^2 + 1))",
    ],
)
def test_one_in_disguise(text):
    assert exactly(text) == ONE


def test_a_sign_beyond_the_reach_of_floats():
    below = sympy.Rational(str(sympy.sqrt(2).evalf(70))[:60])
    assert exactly(f"sqrt(2) - {below}").sign() == 1

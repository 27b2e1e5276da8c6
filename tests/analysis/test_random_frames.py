"""Seeded irregular frames against the independent static programme."""

import math

import pytest
import sympy
from frames import build, mirrored, random_frame, reordered, reversed_members
from static_oracle import collapse_factor

import symplastic


def solved(tables):
    """The load factor, with a refusal read as the static programme would give it."""
    try:
        return symplastic.solve(build(tables)).load_factor
    except symplastic.InputError as error:
        return {"the frame is unstable": sympy.S.Zero, "no bending collapse": sympy.oo}[error.cause.partition(":")[0]]


@pytest.mark.parametrize("seed", range(120))
def test_agrees_with_the_static_programme(seed):
    tables = random_frame(seed)
    assert float(solved(tables)) == pytest.approx(collapse_factor(tables), rel=1e-7, abs=1e-9)


@pytest.mark.parametrize("seed", range(200, 225))
@pytest.mark.parametrize("change", [reversed_members, reordered, mirrored])
def test_does_not_depend_on_how_the_frame_is_typed(seed, change):
    tables = random_frame(seed)
    one, other = solved(tables), solved(change(tables))
    assert one == other if one.is_Rational else abs(one.evalf(50) - other.evalf(50)) < 1e-40


def test_most_random_frames_have_a_collapse_load():
    assert sum(1e-9 < collapse_factor(random_frame(seed)) < math.inf for seed in range(40)) > 30

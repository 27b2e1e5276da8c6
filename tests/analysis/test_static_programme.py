"""The lower bound theorem with other objectives: several loadings at once, least weight, and shakedown."""

from fractions import Fraction
from itertools import product

import pytest
import sympy
from frames import beam, build, portal, random_frame, spans, with_bars
from scipy.optimize import linprog
from static_oracle import collapse_factor

from symplastic._analysis.collapse.proof import prove_lower_bound
from symplastic._analysis.collapse.static_programme import StaticProgramme
from symplastic._analysis.mechanisms.independent import independent_mechanisms
from symplastic._analysis.structure.assembly import assemble
from symplastic._analysis.structure.critical_sections import with_sections
from symplastic._analysis.structure.elements import X, freedom
from symplastic._analysis.structure.trial_point import trial_point
from symplastic._exact.number import ONE, ZERO, rational
from symplastic._exact.programme import InfeasibleError
from symplastic._model.pipeline import model_of

pytestmark = pytest.mark.filterwarnings("ignore::symplastic.InputWarning")

Mp, L, P = sympy.symbols("Mp L P", positive=True)
AMPLE = rational(1000)
SIZED = {"B": [0, 4], "C": [8, 4], "D": [8, 0]}


def programme_of(tables):
    model = model_of(build(tables)._draft)
    structure = with_sections(assemble(model, trial_point(model, {})))
    mechanisms, free_motions = independent_mechanisms(structure)
    return StaticProgramme(structure, [*mechanisms, *free_motions])


def with_two_loadings(tables, first, second):
    """The second is marked as constant only so that the structure keeps the two apart."""
    programme = programme_of(tables | {"loads": [*first, *(load | {"constant": True} for load in second)]})
    return programme, [loading.lumped for loading in programme.structure.loadings]


FRAMES = {f"frame {seed}": random_frame(seed) for seed in (0, 2, 4, 7, 9)}
FRAMES |= {f"braced frame {seed}": with_bars(random_frame(seed), seed) for seed in (0, 2, 4)}


@pytest.mark.parametrize("name", FRAMES)
def test_several_loadings_carry_the_least_of_their_collapse_loads(name):
    tables = FRAMES[name]
    halves = tables["loads"][::2], tables["loads"][1::2]
    programme, loadings = with_two_loadings(tables, *halves)
    factor = programme.add_variable(ZERO, AMPLE)
    for loads in loadings:
        programme.add_loading({}, {factor: loads})
    expected = min(collapse_factor(tables | {"loads": half}) for half in halves)
    assert float(programme.maximise({factor: ONE}).objective) == pytest.approx(expected, rel=1e-8)


def test_fixed_loads_stay_as_they_are_and_the_moments_pass_the_proof():
    """With V = 75 the combined mechanism gives 4H + 4V = 6 × 100, so H = 75. The sway alone would give 100."""
    tables = portal(SIZED, [{"member": "BC", "at": 4, "Fy": -75, "constant": True}], Mb=100, wind=1)
    for member in tables["members"].values():
        member["Mp"] = 100
    programme = programme_of(tables)
    structure, factor = programme.structure, programme.add_variable(ZERO, AMPLE)
    moments = programme.add_loading(structure.constant.lumped, {factor: structure.growing.lumped})
    best = programme.maximise({factor: ONE})
    assert best.objective == rational(75)
    prove_lower_bound(structure, {section: best.values[m] for section, m in enumerate(moments)}, best.objective)


def test_fixed_loads_that_are_too_much():
    """A simple beam of Mp = L = 1 carries 4 at midspan."""
    programme = programme_of(beam("pinned", "roller", {"fraction": 0.5, "Fy": -5}, length=1, Mp=1))
    programme.add_loading(programme.structure.growing.lumped)
    with pytest.raises(InfeasibleError):
        programme.maximise({})


def test_a_loading_that_moves_the_frame_with_no_hinge_is_not_carried():
    programme = programme_of(beam("roller", "roller", {"fraction": 0.5, "Fy": -1}, length=1, Mp=1))
    factor = programme.add_variable(ZERO, AMPLE)
    programme.add_loading({}, {factor: {freedom(0, X): ONE}})
    assert programme.maximise({factor: ONE}).objective == ZERO


def least_weight(programme, loadings, groups, lengths):
    """The weight and the plastic moments. Each group is a string of the names of members that share a capacity."""
    structure = programme.structure
    capacities = [programme.add_variable(ZERO, AMPLE) for _ in groups]
    capacity_of = {name: capacity for group, capacity in zip(groups, capacities, strict=True) for name in group.split()}
    for loads in loadings:
        for section, moment in zip(structure.sections, programme.add_loading(loads), strict=True):
            for end in filter(None, (section.end, section.partner)):
                programme.limit_by(capacity_of[structure.segments[end.segment].member], moment)
    best = programme.minimise(dict(zip(capacities, map(rational, lengths), strict=True)))
    return best.objective.as_fraction(), [best.values[capacity].as_fraction() for capacity in capacities]


def with_ample_strength(tables):
    return tables | {"members": {name: member | {"Mp": 1000} for name, member in tables["members"].items()}}


def test_the_least_weight_of_two_spans():
    """The spans are 6 and 8, with central loads of 30 and 10, and the weight is 6M₁ + 8M₂.

    If M₂ ≤ M₁, the two mechanisms need 2M₁ + M₂ ≥ 90 and 3M₂ ≥ 40. Three times the first and 5/3 of the second show
    that the weight is at least 1010/3. If M₁ ≤ M₂, then 3M₁ ≥ 90 and the weight is at least 420.
    """
    tables = spans([6, 8], {"member": "AB", "at": 3, "Fy": -30}, {"member": "BC", "at": 4, "Fy": -10})
    programme = programme_of(with_ample_strength(tables))
    found = least_weight(programme, [programme.structure.growing.lumped], ["AB", "BC"], [6, 8])
    assert found == (Fraction(1010, 3), [Fraction(115, 3), Fraction(40, 3)])


@pytest.mark.parametrize(("gravity", "wind", "with_wind"), [(60, 10, 40), (40, 50, 30), (20, 60, 20), (90, 45, 60)])
def test_the_least_weight_of_a_portal_under_two_loadings(gravity, wind, with_wind):
    """Against the upper bound theorem: every mechanism, with each corner's hinge in the column and in the beam."""
    column, rafter = sympy.Matrix([1, 0]), sympy.Matrix([0, 1])
    absorbed, work = [], []
    for (H, V), left, right in product([(0, gravity), (wind, with_wind)], [column, rafter], [column, rafter]):
        absorbed += [left + 2 * rafter + right, 2 * column + left + right, 2 * column + 2 * rafter + 2 * right]
        work += [4 * V, 4 * H, 4 * (H + V)]
    expected = linprog([8, 8], A_ub=[[-int(entry) for entry in row] for row in absorbed], b_ub=[-w for w in work]).fun

    first = [{"member": "BC", "at": 4, "Fy": -gravity}]
    second = [{"member": "BC", "at": 4, "Fy": -with_wind}, {"node": "B", "Fx": wind}]
    programme, loadings = with_two_loadings(with_ample_strength(portal(SIZED)), first, second)
    weight, _ = least_weight(programme, loadings, ["AB CD", "BC"], [8, 8])
    assert float(weight) == pytest.approx(expected, rel=1e-9)


def test_the_shakedown_load_of_two_equal_spans():
    """Each span has a central load that varies by itself from 0 to P. Collapse would need 6Mp/L.

    By the equation of three moments, one load gives 13PL/64 under itself, −6PL/64 at the support and −3PL/64 in the
    other span. A residual moment m at the support is m/2 at midspan. So 13PL/64 + m/2 ≤ Mp and 12PL/64 − m ≤ Mp,
    which give P = 96Mp/(19L) and m = −Mp/19.
    """
    programme = programme_of(spans(["L", "L"], *({"member": name, "at": "L/2", "Fy": "-P"} for name in ("AB", "BC"))))
    structure, exact = programme.structure, programme.structure.field.convert
    factor = programme.add_variable(ZERO, exact(100 * Mp / (P * L)))
    residuals = programme.add_loading({})
    for residual, elastic in zip(residuals, [(13, -3), (-6, -6), (-3, 13)], strict=True):
        for first, second in product((0, 1), repeat=2):
            moment = exact((first * elastic[0] + second * elastic[1]) * P * L / 64)
            for sign in (ONE, -ONE):
                programme.add_inequality({factor: sign * moment, residual: sign}, at_most=exact(Mp))
    best = programme.maximise({factor: ONE})
    assert [structure.points[section.point].x for section in structure.sections] == [
        exact(n * L / 2) for n in (1, 2, 3)
    ]
    assert best.objective == exact(96 * Mp / (19 * P * L))
    assert [best.values[residual] for residual in residuals] == [exact(-Mp / n) for n in (38, 19, 38)]

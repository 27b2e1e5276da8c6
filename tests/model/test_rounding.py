"""Rounding is not geometry, and members join the nodes that lie on them."""

import math
import warnings
from itertools import pairwise

import pytest
from frames import beam, build, portal, solve
from static_oracle import collapse_factor
from sympy import Rational

import symplastic

pytestmark = pytest.mark.filterwarnings("ignore::symplastic.InputWarning")


def rafter(*points):
    """Between two pins, with Mp = 20 and 10 per unit of plan. If it is straight, λ = 8Mp/(wL²) = 16/L²."""
    names = [f"N{number}" for number in range(len(points))]
    members = {f"M{n}": {"nodes": list(ends), "Mp": 20} for n, ends in enumerate(pairwise(names))}
    return {
        "nodes": dict(zip(names, points, strict=True)),
        "supports": {names[0]: "pinned", names[-1]: "pinned"},
        "members": members,
        "loads": [{"member": name, "wy": -10, "per": "projection"} for name in members],
    }


def meshed(pieces, rise=2.887, decimals=3):
    return rafter(*([round(5 * n / pieces, decimals), round(rise * n / pieces, decimals)] for n in range(pieces + 1)))


def kinds(result):
    return [each.kind for each in result.adjustments]


@pytest.mark.parametrize(
    "points",
    [
        ([0, 0], [2.5, 1.443], [5, 2.887]),
        ([0, 0], [1.667, 0.962], [3.333, 1.925], [5, 2.887]),
        ([5, 2.89], [2.5, 1.44], [0, 0]),
        ([0, 0], [2.5, 1.4433756729740643], [5, 2.8867513459481287 + 1e-15]),
        ([0, 0], [2.5, 1e-15], [5, 0]),
        ([0, 0.3], [2.5, 0.1 + 0.2], [4.999999999999999, 0.3]),
    ],
)
def test_a_run_within_its_rounding_is_straight(points):
    with pytest.warns(symplastic.InputWarning, match="straighten = false"):
        result = solve(rafter(*points))
    assert result.load_factor == Rational(16, 25)
    assert result.passes is False
    assert result.to_dict()["adjustments"][0]["message"] in result.sheet().html()


def test_whole_millimetres_are_rounded_too():
    assert solve(rafter([0, 0], [2500, 1443], [5000, 2887])).load_factor == Rational(16, 5000**2)


@pytest.mark.parametrize(
    "points",
    [
        ([0, 0], [2.5, 1.447], [5, 2.887]),  # 3.5 mm off, and typed to the millimetre
        ([0, 0], [5, 0.1], [10, 0]),
        ([0, 0], [50, 1], [100, 0]),
        ([0, 0], [5, 0.005], [10, 0]),  # a camber
    ],
)
def test_a_kink_beyond_the_rounding_is_real(points):
    tables = rafter(*points)
    result = solve(tables)
    assert not result.adjustments
    assert result.value == pytest.approx(collapse_factor(tables), rel=1e-7)


def test_straightening_can_be_turned_off(tmp_path):
    tables = rafter([0, 0], [2.5, 1.443], [5, 2.887])
    path = tmp_path / "rafter.toml"
    path.write_text(build(tables).set_straightening(False).to_toml())
    assert "straighten = false" in path.read_text()
    result = symplastic.solve(symplastic.load(path))
    assert result.value == pytest.approx(collapse_factor(tables), rel=1e-6)
    assert not result.adjustments
    assert [caution.kind for caution in result.cautions] == ["axial force"]


def test_a_tidy_frame_is_left_alone():
    with warnings.catch_warnings(action="error"):
        assert not solve(portal(loads=[{"member": "BC", "fraction": 0.5, "Fy": "-H"}])).adjustments


@pytest.mark.parametrize("at", [5.1, 5.099, "5.10"])
def test_a_load_at_the_rounded_length_is_at_the_end(at):
    tables = beam("fixed", None, {"at": at, "Fy": -10}, Mp=100)
    tables["nodes"]["B"] = [5, 1]
    result = solve(tables)
    assert result.load_factor == Rational(100, 10 * 5)
    assert kinds(result) == ["load at end"]


def test_a_load_well_past_the_end_is_refused():
    tables = beam("fixed", None, {"at": 5.2, "Fy": -10}, Mp=100)
    tables["nodes"]["B"] = [5, 1]
    with pytest.raises(symplastic.InputError) as caught:
        solve(tables)
    assert caught.value.key.endswith(".at")


def test_a_load_just_short_of_a_level_tip_stays_there():
    assert solve(beam("fixed", None, {"at": 4.99, "Fy": -10}, length=5, Mp=100)).load_factor == Rational(1000, 499)


@pytest.mark.parametrize("pieces", [7, 40])
def test_a_mesh_reads_as_one_member(pieces):
    result, whole = solve(meshed(pieces)), solve(meshed(1))
    assert result.load_factor == Rational(16, 25)
    assert len(result.mechanisms) == len(whole.mechanisms)
    assert len(result.sheet().markdown()) < 1.5 * len(whole.sheet().markdown())
    assert result.hinges[0].member in meshed(pieces)["members"]


@pytest.mark.parametrize("change", ["weaker piece", "load at a node", "heavier piece", "prop", "pin"])
def test_what_sets_a_piece_apart_is_kept(change):
    tables = meshed(10, rise=2)
    match change:
        case "weaker piece":
            tables["members"]["M1"]["Mp"] = 7
        case "load at a node":
            tables["loads"].append({"node": "N2", "Fy": -30})
        case "heavier piece":
            tables["loads"][8]["wy"] = -40
        case "prop":
            tables["supports"]["N4"] = "roller"
        case "pin":
            tables["supports"]["N0"] = "fixed"
            tables["members"]["M4"]["pinned"] = ["N5"]
    assert solve(tables).value == pytest.approx(collapse_factor(tables), rel=1e-7)


@pytest.mark.parametrize("place", ["N4", "M3 at fraction 1", "M4 at x = 2.5"])
def test_a_working_may_name_the_pieces_and_nodes_of_a_mesh(place):
    assert symplastic.check(build(meshed(8)), {"load_factor": 0.64, "hinges": [place]}).verdict == "correct"


def two_spans(**more):
    """One member over a middle node B, with Mp = 60."""
    return {
        "nodes": {"A": [0, 0], "B": [4, 0], "C": [8, 0]},
        "supports": {"A": "pinned", "C": "roller"},
        "members": {"Beam 13": {"nodes": ["A", "C"], "Mp": 60}},
        "loads": [{"member": "Beam 13", "at": 6, "Fy": -10}],
    } | more


def test_a_support_on_a_member_holds_it():
    result = solve(two_spans(supports={"A": "pinned", "B": "roller", "C": "roller"}))
    assert result.load_factor == Rational(6 * 60, 10 * 4)
    assert {hinge.member for hinge in result.hinges} == {"Beam 13"}
    assert kinds(result) == ["joined"]
    sheet = result.sheet().markdown()
    assert "Beam 13" in sheet
    assert "Beam Beam" not in sheet


def test_a_load_at_a_node_on_a_member_loads_it():
    assert solve(two_spans(loads=[{"node": "B", "Fy": -10}])).load_factor == Rational(4 * 60, 10 * 8)


def test_a_member_that_ends_on_another_is_joined_to_it():
    typed = two_spans()
    typed["nodes"] |= {"C": [8, 1], "B": [3.333, 0.417], "F": [3.333, -3]}
    typed["supports"]["F"] = "fixed"
    post = {"nodes": ["F", "B"], "Mp": 25}
    typed["members"]["Post"] = post
    halves = {ends: {"nodes": list(ends), "Mp": 60} for ends in ("AB", "BC")}
    meant = typed | {
        "nodes": typed["nodes"] | {"B": [3.333, 3.333 / 8]},
        "members": halves | {"Post": post},
        "loads": [{"member": "BC", "at": 6 - math.hypot(3.333, 3.333 / 8), "Fy": -10}],
    }
    assert solve(typed).value == pytest.approx(collapse_factor(meant), rel=1e-8)


@pytest.mark.parametrize(("strength", "is_told"), [({"Np": 30}, False), ({"Np": 30, "Mp": 5}, True)])
def test_members_that_cross_stay_apart(strength, is_told):
    tables = portal({"B": [0, 3], "C": [4, 3], "D": [4, 0]}, wind=10)
    tables["members"] = {name: member | {"Mp": 20} for name, member in tables["members"].items()}
    rule = {"interaction": "none"} if is_told else {}
    tables["members"] |= {ends: {"nodes": list(ends), **strength, **rule} for ends in ("AC", "DB")}
    with warnings.catch_warnings(record=True, action="always") as caught:
        result = solve(tables)
    assert result.value == pytest.approx(collapse_factor(tables), rel=1e-7)
    assert any("AC and DB cross" in str(each.message) for each in caught) == is_told


@pytest.mark.parametrize(
    ("length", "purlin", "ridge"), [("ft", ["10'-0\"", "1'-1\""], ["30'-0\"", "3'-4\""]), ("in", [120, 13], [360, 40])]
)
def test_a_rafter_rounded_to_the_inch_is_straight(length, purlin, ridge):
    """With fixed ends, a load at a third of a span of 30 ft on plan collapses it at 9Mp/(30 ft)."""
    frame = symplastic.Frame().set_units(force="kip", length=length)
    frame.add_node("A", 0, 0, "fixed").add_node("B", *purlin).add_node("C", *ridge, "fixed")
    frame.add_member("AB", ["A", "B"], "100 k-ft").add_member("BC", ["B", "C"], "100 k-ft").add_load(node="B", Fy=-10)
    with pytest.warns(symplastic.InputWarning, match="straightened"):
        assert symplastic.solve(frame).load_factor == 3


@pytest.mark.parametrize("is_held", [True, False])
def test_a_column_that_just_misses_its_rafter_is_pointed_out(is_held):
    """The rafter passes (5, 4.41667), which is further from the column's top than rounding can explain."""
    frame = symplastic.Frame().add_node("A", 0, 0, "fixed").add_node("B", 0, 4).add_node("C", 12, 5, "pinned")
    frame.add_node("D", 5, 0, "fixed").add_node("E", 5, 4.415)
    for name in ("AB", "BC", "DE", *(["AD"] if is_held else [])):
        frame.add_member(name, list(name), 100)
    frame.add_load(member="BC", wy=-10)
    with pytest.warns(symplastic.InputWarning, match="E misses BC by 0.0017"):
        if is_held:
            symplastic.solve(frame)
        else:
            with pytest.raises(symplastic.InputError, match=r"loose part.*E misses BC"):
                symplastic.solve(frame)

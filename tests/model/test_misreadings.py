"""Units as engineers write them, and text that has a second reading."""

import warnings

import pytest
from frames import beam, build
from sympy import Rational

import symplastic

US, METRIC = {"force": "kip", "length": "ft"}, {"force": "kN", "length": "m"}
GRAVITY = Rational("9.80665")


def solved(units, *loads, length=20, Mp=100, values=None, decimal_comma=False):
    """A simple beam, and all that is said of it."""
    frame = symplastic.Frame().set_units(**units) if units else symplastic.Frame()
    frame.set_number_format(decimal_comma=decimal_comma).set_values(values or {})
    frame.add_node("A", 0, 0, "pinned").add_node("B", length, 0, "roller").add_member("AB", ["A", "B"], Mp)
    for load in loads:
        frame.add_load(member="AB", **load)
    with warnings.catch_warnings(record=True, action="always") as caught:
        result = symplastic.solve(frame)
    return result, " ".join(str(each.message) for each in caught)


@pytest.mark.parametrize("Mp", ["100 k-ft", "100 kip-ft", "100 ft-kips", "100 ft-k", "100 kip.ft", "1200 k-in"])
@pytest.mark.parametrize("wy", ["-2 k/ft", "-2000 lbs/ft"])
def test_american_units(Mp, wy):
    result, said = solved(US, {"wy": wy}, Mp=Mp)
    assert result.load_factor == Rational(8 * 100, 2 * 20**2)
    assert not said


@pytest.mark.parametrize(
    ("Mp", "size"),
    [("100 kN-m", 100), ("100 kN.m", 100), ("100 kN·m", 100), ("10 t.m", 10 * GRAVITY), ("10 tm", 10 * GRAVITY)],
)
@pytest.mark.parametrize("Fy", ["-2 t", "-2 tonnes", "-2000 kg"])
def test_metric_units(Mp, size, Fy):
    result, said = solved(METRIC, {"at": 10, "Fy": Fy}, Mp=Mp)
    assert result.load_factor == 4 * size / (2 * GRAVITY * 20)
    assert not said


@pytest.mark.parametrize(
    ("length", "inches"),
    [("20'-6\"", 246), ("20' 6\"", 246), ("20′-6″", 246), ("20'", 240), ("20'-6 1/2\"", "246.5"), ("20 ft 6 in", 246)],
)
def test_feet_and_inches(length, inches):
    result, _ = solved(US, {"wy": -2}, length=length)
    assert result.load_factor == 8 * 100 / (2 * (Rational(inches) / 12) ** 2)


def test_feet_and_inches_need_units():
    with pytest.raises(symplastic.InputError, match=r"need \[units\]"):
        solved(None, {"wy": -2}, length="20'-6\"")


@pytest.mark.parametrize(
    ("units", "Fy", "name"), [(None, "-20 kN", "kN"), (None, "-2 kips", "kips"), (US, "-2 tons", "tons")]
)
def test_a_unit_is_not_taken_for_a_symbol_in_silence(units, Fy, name):
    try:
        _, said = solved(units, {"at": 10, "Fy": Fy})
    except symplastic.InputError as error:
        said = str(error)
    assert name in said
    assert "unit" in said


def test_a_file_with_its_own_k_or_t_keeps_it(tmp_path):
    path = tmp_path / "beam.toml"
    text = build(beam("pinned", "roller", {"at": 10, "Fy": "-2 k"}, length=20, Mp=100) | {"values": {"k": 5}}).to_toml()
    path.write_text(text + '\n[units]\nforce = "kN"\nlength = "m"\n')
    with pytest.warns(symplastic.InputWarning, match="k is read as a symbol"):
        assert symplastic.solve(symplastic.load(path)).value == 4 * 100 / (2 * 5 * 20)


def test_a_point_among_decimal_commas():
    result, said = solved(METRIC, {"wy": "-40.000 N/m"}, decimal_comma=True)
    assert result.load_factor == 8 * 100 / (Rational(40, 1000) * 20**2)
    assert all(reading in said for reading in ('"40.000"', '"40"', '"40000"'))
    assert not solved(METRIC, {"wy": "-40.000 N/m"})[1]


def test_an_x_in_a_distributed_load():
    _, said = solved(None, {"wy": "-w*x/L"}, length="L")
    assert "x is read as a constant" in said
    assert "[start, end]" in said
    assert not solved(None, {"wy": "-w*x/L"}, length="x")[1]


def test_a_hinge_inside_a_run():
    tables = {
        "nodes": {"A": [0, 0], "B": [4, 0], "C": [8, 0]},
        "supports": {"A": "fixed", "B": "hinge", "C": "roller"},
        "members": {ends: {"nodes": list(ends), "Mp": 48} for ends in ("AB", "BC")},
        "loads": [{"member": "BC", "at": 2, "Fy": -20}],
    }
    with pytest.warns(symplastic.InputWarning, match=r'B = "pinned".*pinned = \["B"\]'):
        assert symplastic.solve(build(tables)).load_factor == Rational(6 * 48, 20 * 4)


def test_a_bare_length_times_a_distributed_load_is_a_force():
    result, _ = solved(METRIC, {"at": 3, "Fy": "-6*w"}, length=6, Mp=180, values={"w": "5 kN/m"})
    assert result.value == 4 * 180 / (30 * 6)


def test_a_distributed_load_alone_is_still_no_force():
    with pytest.raises(symplastic.InputError, match="force"):
        solved(METRIC, {"at": 3, "Fy": "-w"}, values={"w": "5 kN/m"})

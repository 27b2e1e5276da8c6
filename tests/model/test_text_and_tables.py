"""A frame from the text of a file, or from a dictionary, is the frame from that file."""

import tomllib
from pathlib import Path

import pytest
import sympy
from drawn_frames import drawn_frame, static_factors
from frames import EXAMPLES

import symplastic
from symplastic import Frame

Mp, L, w = sympy.symbols("Mp L w", positive=True)
FIXED_BEAM = {
    "nodes": {1: (0, 0), 2: (L, 0)},
    "supports": {1: "fixed", 2: "fixed"},
    "members": {"beam": {"nodes": (1, 2), "Mp": Mp}},
    "loads": ({"member": "beam", "wy": -w},),
}


def test_every_example_reads_alike_in_all_three_ways():
    for path in EXAMPLES:
        text, expected = Path(path).read_text(encoding="utf-8"), symplastic.load(path).to_toml()
        assert Frame.from_toml(text).to_toml() == expected
        from_tables = Frame.from_dict(tomllib.loads(text)).to_toml()
        assert tomllib.loads(from_tables) == tomllib.loads(expected)


def test_a_dictionary_may_hold_tuples_numbers_as_names_and_expressions():
    assert symplastic.solve(Frame.from_dict(FIXED_BEAM)).load_factor == 16 * Mp / (w * L**2)


@pytest.mark.filterwarnings("ignore::symplastic.InputWarning")
def test_a_drawn_frame_keeps_its_rounding_through_a_dictionary_and_text():
    typed, meant = drawn_frame(2)
    expected = pytest.approx(min(static_factors(meant).values()), rel=1e-6)
    frame = Frame.from_dict(typed)
    assert symplastic.solve(frame).value == expected
    assert symplastic.solve(Frame.from_toml("\ufeff" + frame.to_toml().replace("\n", "\r\n"))).value == expected


def test_an_error_in_text_has_its_name_and_line():
    with pytest.raises(symplastic.InputError) as caught:
        Frame.from_toml('[nodes]\nA = [0, 0]\nB = ["2 +", 0]\n', name="pasted")
    assert (caught.value.file, caught.value.line, caught.value.key) == ("pasted", 3, "nodes.B")


def looped():
    tables = {}
    tables["nodes"] = tables
    return tables


@pytest.mark.parametrize(
    ("read", "given", "cause"),
    [
        (Frame.from_toml, b"[nodes]", "expected the text"),
        (Frame.from_toml, "#" * 2_000_001, "past the limit"),
        (Frame.from_dict, [], "expected a dictionary"),
        (Frame.from_dict, {"node": {}}, 'did you mean "nodes"'),
        (Frame.from_dict, {"nodes": {1: [0, 0], "1": [1, 0]}}, "given twice"),
        (Frame.from_dict, {"nodes": {"A": [None, 0]}}, "expected a number"),
        (Frame.from_dict, looped(), "nested"),
    ],
    ids=range(7),
)
def test_bad_input_gets_a_clear_error(read, given, cause):
    with pytest.raises(symplastic.InputError, match=cause):
        read(given)

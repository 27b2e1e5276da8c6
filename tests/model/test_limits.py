"""Input past a limit, or of no sense, gets our own error and nothing else."""

import re
import tomllib
from contextlib import suppress

import pytest
import sympy
from frames import EXAMPLES
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import symplastic
from symplastic._model.parsing import draft
from symplastic._model.quantities.expressions import read_quantity
from symplastic._model.writer import toml_text

pytestmark = pytest.mark.filterwarnings("ignore::symplastic.InputWarning")
seeded = settings(
    max_examples=400, derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck)
)
BEAM = """[nodes]
A = [0, 0]
B = [1, 0]
[supports]
A = "fixed"
[members]
AB = { nodes = ["A", "B"], Mp = 1 }
[[loads]]
node = "B"
Fy = "-P"
"""


def with_load(size):
    return BEAM.replace("-P", size)


PAST_A_LIMIT = {
    "limit of 2 MB": lambda: BEAM + "#" * 2_000_000,
    "10,000 nodes": lambda: "[nodes]\n" + "".join(f"n{k} = [{k}, 1]\n" for k in range(10_001)),
    "10,000 members": lambda: "[members]\n" + "".join(f"m{k}.Mp = 1\n" for k in range(10_001)),
    "10,000 loads": lambda: BEAM + '[[loads]]\nnode = "B"\nFy = -1\n' * 10_000,
    "200 values": lambda: BEAM + "[values]\n" + "".join(f"a_{k} = 1\n" for k in range(201)),
    "200 symbols": lambda: with_load("-".join(f"a_{k}" for k in range(201))),
    "limit of 40": lambda: with_load("-".join(f"a_{k}" for k in range(41))),
    "1,000 characters": lambda: f'title = "{"x" * 1001}"\n{BEAM}',
    "2000 characters": lambda: with_load("-1" * 1001),
    "more than 30 deep": lambda: with_load("(" * 31 + "P" + ")" * 31),
    "more than 16 deep": lambda: "a" + ".a" * 50_000 + " = 1",
    "nested too deeply": lambda: "a = " + "[" * 50_000,
    "100,000 brackets": lambda: "".join(f"[a{k}.b.c.d.e.f.g.h]\n" for k in range(20_000)),
    "100,000 commas": lambda: "a = [" + "1," * 500_000 + "]",
    "up to 24": lambda: with_load("P^25"),
    "more than 24": lambda: with_load("((P + 1)^20)^20"),
    "more than 80 digits": lambda: with_load("(9^24)^24"),
    "too large an exponent": lambda: with_load("1e999999999"),
    "too many digits": lambda: BEAM.replace('"-P"', "9" * 100_000),
    "1,000 terms": lambda: with_load("(a + b + c + d + e)^20"),
}


@pytest.mark.parametrize("message", PAST_A_LIMIT)
def test_past_a_limit(message, tmp_path):
    (path := tmp_path / "frame.toml").write_text(PAST_A_LIMIT[message]())
    with pytest.raises(symplastic.InputError, match=message) as refusal:
        symplastic.solve(symplastic.load(path))
    assert len(str(refusal.value)) < 500


def long_beam(last):
    nodes = "".join(f'n{k} = ["{k}L + 1", "h/3"]\n' for k in range(1, 1001))
    return f'[nodes]\n{nodes}[members]\nm = {{ nodes = ["n1", "n2"], Mp = "Mp" }}\n{last}\n'


@pytest.mark.parametrize(
    ("last", "key", "message"),
    [
        ('z = { nodes = ["n2", "n3"], Mp = "L^25" }', "members.z.Mp", "up to 24"),
        ('[[loads]]\nmember = "m"\nwy = ["L^2", "L^25"]', "loads[1].wy", "up to 24"),
        (f'[[loads]]\nnode = "n2"\nFy = "{"9" * 81}L + 1"', "loads[1].Fy", "80 digits"),
        ('[values]\nL = "(a + b + c + d + e)^20"', "values.L", "1,000 terms"),
    ],
)
def test_a_late_fault_is_refused_before_the_rest_is_read(last, key, message, tmp_path, monkeypatch):
    read = []
    monkeypatch.setattr(draft, "read_quantity", lambda text, *rest: read.append(text) or read_quantity(text, *rest))
    (path := tmp_path / "frame.toml").write_text(text := long_beam(last))
    with pytest.raises(symplastic.InputError, match=message) as refusal:
        symplastic.load(path)
    assert (refusal.value.key, refusal.value.line) == (key, text.count("\n"))
    assert len(read) < 10


def test_a_large_file_within_the_limits_is_read_whole(tmp_path):
    last = '[[loads]]\nmember = "m"\nwy = "-2 kN/m"\ncase = "a (25)^99"\n[units]\nforce = "kN"\nlength = "m"'
    (path := tmp_path / "frame.toml").write_text(text := long_beam(last))
    written, given = tomllib.loads(symplastic.load(path).to_toml()), tomllib.loads(text)
    assert {table: written[table] for table in given} == given


def test_an_answer_too_large_for_a_decimal():
    frame = symplastic.continuous_beam(["L"], "L^20").add_load(member="AB", fraction=0.5, Fy=-1).set_values(L="1e70")
    with pytest.raises(symplastic.SymplasticError, match=r"1e308|digits"):
        str(symplastic.solve(frame))


PIECES = [
    *"+-*/^()., _<=0129LPwθ−×²⁻½√°[]'\\\0",
    "**",
    "sqrt(",
    "sin(",
    "tan(",
    "pi",
    "deg",
    "e",
    "90",
    "kN",
    "m",
    "Mp",
]
soup = st.lists(st.sampled_from(PIECES), max_size=14).map("".join)
formulas = st.recursive(
    st.sampled_from(["0", "1", "-1", "2", "0.5", "1e30", "L", "P", "Mp", "pi", "90 deg", "3 kN"]),
    lambda inner: (
        st.builds("({}){}({})".format, inner, st.sampled_from("+-*/^"), inner)
        | st.builds("{}({})".format, st.sampled_from(["sqrt", "sin", "cos", "tan"]), inner)
    ),
    max_leaves=5,
)


@seeded
@given(soup | formulas | st.text())
def test_the_parser_gives_a_finite_expression_or_our_error(text):
    with suppress(symplastic.InputError):
        value = read_quantity(text)
        assert isinstance(value, sympy.Expr) and not value.has(sympy.Float, sympy.nan, sympy.zoo, sympy.oo, sympy.I)


SAMPLES = [
    path.read_text(encoding="utf-8")
    for path in EXAMPLES
    if re.match("simple|rectangular|three_bar|portal_in|shed|beam_design|column|retaining", path.stem)
]
anything = st.recursive(
    st.booleans()
    | st.integers(-3, 9)
    | st.floats()
    | soup
    | formulas
    | st.sampled_from(["A", "B", "AB", "fixed", "x"]),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.sampled_from(["roller", "nodes", "A"]), inner),
    max_leaves=3,
)


def slots(holder):
    for key in list(holder) if isinstance(holder, dict) else range(len(holder)):
        yield holder, key
        if isinstance(holder[key], dict | list):
            yield from slots(holder[key])


@st.composite
def with_a_wrong_value(draw):
    tables = tomllib.loads(draw(st.sampled_from(SAMPLES)))
    holder, key = draw(st.sampled_from([slot for slot in slots(tables) if slot[0] not in (tables, tables["loads"])]))
    holder[key] = draw(anything)
    return toml_text(tables).encode()


@st.composite
def with_wrong_bytes(draw):
    data = draw(st.sampled_from(SAMPLES)).encode()
    start = draw(st.integers(0, len(data)))
    marks = st.text("[]{}=,.\"'#\n\\“”0aé", max_size=3).map(str.encode)
    return data[:start] + draw(marks | st.binary(max_size=3)) + data[start + draw(st.integers(0, 30)) :]


@seeded
@given(with_a_wrong_value() | with_wrong_bytes() | st.binary())
def test_the_reader_gives_an_answer_or_our_error(tmp_path_factory, data):
    (path := tmp_path_factory.getbasetemp() / "fuzzed.toml").write_bytes(data)
    try:
        assert "bound" in str(symplastic.solve(symplastic.load(path)))
    except symplastic.SymplasticError as error:
        assert str(error).startswith(f"{path}: ")

"""Files as people save and type them."""

import pytest
import sympy

import symplastic
from symplastic._cli import main
from symplastic._model.quantities.expressions import read_quantity

pytestmark = pytest.mark.filterwarnings("error::symplastic.InputWarning")
Mp, L, w, alpha = sympy.symbols("Mp L w α", positive=True)
CLEAN = """title = "Poutre encastrée"
[nodes]
A = [0, 0]
B = ["L", 0]
[supports]
A = "fixed"
B = "pinned"
[members]
AB = { nodes = ["A", "B"], Mp = "Mp" }
[[loads]]
member = "AB"
at = "L/2"
Fy = "-3*w*L/2"
constant = false
"""
IN_MILLIMETRES = '[sections.s]\nfy = "235 MPa"\nZp = 919.8e3\n[units]\nforce = "kN"\nlength = "m"'
ANSWER = 4 * Mp / (w * L**2)  # a propped cantilever carries 6Mp/L at midspan


@pytest.fixture
def edited(tmp_path):
    def write(*edits):
        text = CLEAN
        for old, new in zip(edits[::2], edits[1::2], strict=True):
            assert old in text
            text = text.replace(old, new)
        (path := tmp_path / "frame.toml").write_text(text, encoding="utf-8")
        return path

    return write


def solved(path):
    return symplastic.solve(symplastic.load(path))


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_however_it_is_saved(encoding, ending, tmp_path):
    (path := tmp_path / "frame.toml").write_bytes(CLEAN.replace("\n", ending).encode(encoding))
    result = solved(path)
    assert (result.title, result.load_factor) == ("Poutre encastrée", ANSWER)


@pytest.mark.parametrize(
    "edits",
    [
        ("[nodes]", "[NODES]", "[[loads]]", "[[Loads]]", "Fy", "FY", "Mp =", "mp =", "title", "Title"),
        ("fixed", "Fixed", "pinned", "PINNED", "false", "False"),
        ("fixed", "encastre", "pinned", "pin"),
        ("fixed", "Encastré", "pinned", "hinged"),
        ("fixed", "built-in", "false", '"no"'),
        ("A =", "1 =", "B = [", "2 = [", 'B = "', '2 = "', '["A", "B"]', "[1, 2]"),
        ("A =", "Ä =", '"A"', '"Ä"'),
        ("-3*w*L/2", "−3×w·L÷2"),
        ("-3*w*L/2", "–1½ w L²/L"),
        ("-3*w*L/2", "-√9 w\u00a0L sin 30°"),
        ("-3*w*L/2", "-1,5 w L"),
        ('"fixed"', "“fixed”", '"L/2"', "‘L/2’", " = [0", "\u00a0=\u00a0[0"),
        ("[0, 0]", "[−0, 0]"),
        ("false", 'false\n[sheet]\nfigures = "3"'),
        ('Mp = "Mp"', 'M_p = "M_p"'),
    ],
)
def test_however_it_is_typed(edits, edited):
    assert solved(edited(*edits)).load_factor == ANSWER


def test_symbols_keep_their_case(edited):
    assert solved(edited("*w*", "*W*")).load_factor == ANSWER.subs(w, sympy.Symbol("W", positive=True))


def test_a_greek_letter_is_its_name(edited):
    assert solved(edited('"Mp" }', '"α Mp" }', "-3*w", "-3*alpha*w")).load_factor == ANSWER


def test_a_title_keeps_its_own_curly_quotes(edited):
    assert solved(edited("Poutre encastrée", "The “long” one", '"fixed"', "“fixed”")).title == "The “long” one"


def test_known_symbols_may_run_together(edited):
    with pytest.warns(symplastic.InputWarning, match=r'line 13: loads\[1\].Fy: "wL" is read as w\*L'):
        result = solved(edited("-3*w*L/2", "-3wL^2/(2L)", 'title = "Poutre encastrée"', 'find = "w"'))
    assert result.load_factor == ANSWER


@pytest.mark.parametrize(
    ("text", "value"), [("1,500,000", 1500000), ("2,5", "5/2"), ("1 500", 1500), ("10⁻³", "1/1000")]
)
def test_numbers(text, value):
    assert read_quantity(text) == sympy.Rational(value)


@pytest.mark.parametrize(
    ("edits", "message"),
    [
        (('"-3*w*L/2"', "-3*w*L/2"), 'line 13: an expression or a name needs quotes: write Fy = "-3*w*L/2"'),
        (('["L", 0]', "[2L, 0]"), 'line 4: an expression or a name needs quotes: write B = ["2L", 0]'),
        (('"fixed"', "fixed"), 'line 6: an expression or a name needs quotes: write A = "fixed"'),
        (("-3*w*L/2", "15Mp/2L"),
         'line 13: loads[1].Fy: "15Mp/2L" can be read two ways; write "15Mp/(2L)" or "15Mp/2*L"'),
        (('"Mp" }', '"1,500" }'), 'line 9: members.AB.Mp: "1,500" can be read two ways; write "1500" or "1.5"'),
        (('"L/2"', "1,500"), 'line 12: "1,500" can be read two ways; write "1500" or "1.5"'),
        (('["L", 0]', "[1,500, 0]"), "line 4: nodes.B: expected [x, y], not a list of 3; a comma inside a number"),
        (("constant = false", "FY = 1"), 'line 14: loads[1].FY: "Fy" is given twice'),
        (('"pinned"', '"pinnned"'), 'line 7: supports.B: unknown support "pinnned"; did you mean "pinned"?'),
        (('"L/2"', '"2L"'), "line 12: loads[1].at: the load is beyond member AB"),
        (('["L", 0]', "[0, 0]"), "line 9: members.AB: this member has zero length"),
        ((', Mp = "Mp"', ""), "line 9: members.AB"),
        (("constant = false", '[[loads]]\nnode = "Q"\nFx = 1'), 'line 15: loads[2].node: unknown node "Q"'),
        (("constant = false", 'find = "w"'), '"find" belongs at the top of the file'),
    ],
)  # fmt: skip
def test_a_message_gives_the_line(edits, message, edited):
    with pytest.raises(symplastic.InputError) as refusal:
        solved(edited(*edits))
    assert message in str(refusal.value)


@pytest.mark.parametrize(
    ("edits", "message"),
    [
        (
            ('Mp = "Mp" }', 'section = "s" }', '"L", 0', "6, 0", '"L/2"', "3", "false", f"false\n{IN_MILLIMETRES}"),
            "line 17: sections.s.Zp: 919800 m^3 is very large for this frame",
        ),
        (("-3*w", "3*w"), "line 13: loads[1].Fy: every vertical load points up"),
        (('"Mp" }', '"Mp", Mp_hogging = "MP" }'), "line 9: members.AB.Mp_hogging: Mp and MP are two different symbols"),
    ],
)
def test_a_likely_slip_earns_a_warning_and_an_answer(edits, message, edited, capsys):
    path = edited(*edits)
    assert main(["solve", str(path)]) == 0
    output = capsys.readouterr()
    assert output.err.startswith(f"symplastic: warning: {path}: {message}") and "Mechanism" in output.out


@pytest.mark.parametrize("title", ["Балка".encode("cp1251"), "门式刚架".encode("gbk"), "Träger".encode() + b" \xe9"])
def test_another_code_page_is_not_misread_in_silence(title, tmp_path):
    (path := tmp_path / "frame.toml").write_bytes(CLEAN.encode().replace("Poutre encastrée".encode(), title))
    with pytest.warns(symplastic.InputWarning, match="line 1: .*save the file as UTF-8"):
        assert solved(path).load_factor == ANSWER


def test_a_working_is_read_in_the_same_way(edited, tmp_path):
    (working := tmp_path / "mine.toml").write_text(
        "Load_Factor = “4M_p/(wL²)”\r\nHINGES = ['A', 'AB at L/2']", "utf-16"
    )
    assert symplastic.check(symplastic.load(edited()), working).verdict == "correct"

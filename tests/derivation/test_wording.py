"""Every sentence of a sheet is in templates/wording/, and can be changed there."""

import ast
import json
import re
from collections import defaultdict
from pathlib import Path

import pytest
from drawn_frames import drawn_frame
from frames import build, example

import symplastic
from symplastic._derivation.document.items import Table
from symplastic._derivation.wording import GAP, built_in, topics

SOURCES = sorted((Path(__file__).parents[2] / "symplastic/_derivation").rglob("*.py"))
TREES = {path: ast.parse(path.read_text(encoding="utf-8")) for path in SOURCES if path.name != "wording.py"}


TYPE_NAMES = {"Block", "Item"}  # which stand in quotes


def name_of(path):
    return "/".join(path.parts[path.parts.index("_derivation") + 1 :])


def uses(tree):
    for node in ast.walk(tree):
        if isinstance(node, ast.Call) and getattr(node.func, "id", "") in ("say", "phrase"):
            yield node


@pytest.mark.parametrize("path", TREES, ids=name_of)
def test_each_use_fills_every_gap_of_an_entry_that_exists(path):
    for call in uses(TREES[path]):
        key, *form = call.args
        topic, name = key.value.split(".")
        forms = built_in(topic)[name]
        assert bool(form) != ("" in forms), key.value
        if form and isinstance(form[0], ast.Constant):
            forms = {form[0].value: forms[form[0].value]}
        assert {gap for text in forms.values() for gap in GAP.findall(text)} <= {k.arg for k in call.keywords}, (
            key.value
        )


@pytest.mark.parametrize("topic", topics())
def test_every_entry_is_used(topic):
    used = defaultdict(set)
    for call in (call for tree in TREES.values() for call in uses(tree)):
        key, *form = call.args
        used[key.value].add(form[0].value if form and isinstance(form[0], ast.Constant) else "any")
    for name, forms in built_in(topic).items():
        assert "any" in used[f"{topic}.{name}"] or used[f"{topic}.{name}"] == forms.keys(), name


@pytest.mark.parametrize("path", TREES, ids=name_of)
def test_no_sentence_is_left_in_the_code(path):
    """Words with a space beside them, or with a capital, are for a reader. Errors are no part of a sheet."""

    def texts(node):
        is_docstring = isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)
        if isinstance(node, ast.Constant) and isinstance(node.value, str):
            yield node.value
        elif not (is_docstring or isinstance(node, ast.Raise | ast.Assert)):
            for field, value in ast.iter_fields(node):
                for child in value if isinstance(value, list) else [value]:
                    if isinstance(child, ast.AST) and field not in ("annotation", "returns"):
                        yield from texts(child)

    for_a_reader = re.compile(r"[A-Za-z]{2} | [A-Za-z]{2}|^[A-Z][a-z]{2}")
    assert [text for text in texts(TREES[path]) if for_a_reader.search(text) and text not in TYPE_NAMES] == []


def office(folder, **texts):
    (folder / "wording").mkdir()
    for topic, text in texts.items():
        (folder / f"wording/{topic}.toml").write_text(text, encoding="utf-8")
    return folder


def test_an_office_changes_only_the_entries_that_it_gives(tmp_path):
    sheet = symplastic.solve(example("two_bay_frame")).sheet()
    before = sheet.html()
    office(tmp_path, common='kind.calculation = "Traglast <b> & {{ 7 * 7 }} 5%"')
    after = sheet.html(templates=tmp_path)
    assert after == before.replace("Plastic collapse calculation", "Traglast &lt;b&gt; &amp; {{ 7 * 7 }} 5%") != before
    assert r"5\%" in sheet.latex(templates=tmp_path)
    sheet.save(tmp_path / "sheet.md", templates=tmp_path)
    assert "Traglast" in (tmp_path / "sheet.md").read_text(encoding="utf-8")
    assert sheet.html() == before


@pytest.mark.parametrize(
    ("topic", "text", "cause"),
    [
        ("comon", "", 'did you mean "common.toml"'),
        (
            "common",
            '\nmade_wth = "x"',
            'line 2: made_wth: this is not used: unknown key "made_wth"; did you mean "made_with"',
        ),
        ("common", 'made_with = "{verison}"', 'unknown gap "verison"; did you mean "version"'),
        ("common", 'made_with.one = "x"', "not a table"),
        ("common", 'kind = "x"', "with the forms calculation"),
        ("common", 'kind.textbook = " "', "blank"),
    ],
)
def test_an_entry_that_does_not_fit_is_skipped_with_a_warning(tmp_path, topic, text, cause):
    sheet = symplastic.solve(example("simple_beam")).sheet()
    with pytest.warns(symplastic.InputWarning, match=cause):
        assert sheet.html(templates=office(tmp_path, **{topic: text})) == sheet.html()


def test_wording_that_is_not_text_is_refused(tmp_path):
    sheet = symplastic.solve(example("simple_beam")).sheet()
    with pytest.raises(symplastic.InputError, match="line 1: made_with: expected a text in quotes"):
        sheet.save(tmp_path / "sheet.html", templates=office(tmp_path, common="made_with = 3"))
    assert not (tmp_path / "sheet.html").exists()


@pytest.fixture(scope="module")
def in_capitals(tmp_path_factory):
    """A translation that has no word in common with ours, but the same gaps."""

    def entry(name, form, text):
        loud = "".join(f"{{{piece}}}" if index % 2 else piece.swapcase() for index, piece in enumerate(GAP.split(text)))
        return f"{name}{'.' + json.dumps(form) if form else ''} = {json.dumps(loud, ensure_ascii=False)}"

    texts = {
        topic: "\n".join(entry(name, *pair) for name, forms in built_in(topic).items() for pair in forms.items())
        for topic in topics()
    }
    return office(tmp_path_factory.mktemp("capitals"), **texts)


SHEETS = {
    "calculation": lambda: symplastic.solve(example("portal_in_numbers")).sheet(theory=True),
    "textbook": lambda: symplastic.solve(example("two_bay_frame")).sheet(style="textbook"),
    "statics": lambda: symplastic.solve(example("gable_frame")).sheet(style="textbook", method="statics"),
    "centres": lambda: symplastic.solve(example("gable_frame")).sheet(method="centres"),
    "truss": lambda: symplastic.solve(example("three_bar_truss")).sheet(style="textbook", method="trials"),
    "ranges": lambda: symplastic.solve(example("portal_H_V")).sheet(),
    "drawn": lambda: symplastic.solve(build(drawn_frame(0)[0])).sheet(),
    "history": lambda: symplastic.history(example("portal_dead_load")).sheet(),
    "marked": lambda: symplastic.check(example("two_bay_frame"), {"P": "4Mp/L"}).sheet(),
    "section": lambda: symplastic.section(example("welded_portal"), "beam").sheet(),
}


@pytest.mark.filterwarnings("ignore::symplastic.InputWarning")
@pytest.mark.parametrize("name", SHEETS)
def test_other_words_change_nothing_but_the_words(name, in_capitals):
    def working(document):
        blocks = [*document.summary, *(block for part in document.parts for block in part.blocks)]
        return [part.topic for part in document.parts], [
            (type(block), getattr(block, "relations", None), getattr(block, "passes", None))
            for block in blocks
            if not isinstance(block, Table)  # which are split to suit the width of their words
        ]

    sheet = SHEETS[name]()
    translated = sheet._in_wording_of(in_capitals)
    assert working(translated) == working(sheet._document)
    assert {part.heading for part in translated.parts}.isdisjoint(part.heading for part in sheet._document.parts)


def test_one_unknown_form_leaves_the_rest_of_its_table_in_use(tmp_path):
    office(tmp_path, common='[kind]\ncalculation = "Traglast"\nother = "x"')
    with pytest.warns(symplastic.InputWarning, match="line 3: kind.other"):
        assert "Traglast" in symplastic.solve(example("simple_beam")).sheet().markdown(templates=tmp_path)

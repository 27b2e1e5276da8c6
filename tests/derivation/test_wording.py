"""Every sentence of a sheet is in templates/wording/, and can be changed there."""

import ast
import re
from collections import defaultdict
from pathlib import Path

import pytest

from symplastic._derivation.wording import GAP, built_in, topics

SOURCES = sorted((Path(__file__).parents[2] / "symplastic/_derivation").rglob("*.py"))
TREES = {path: ast.parse(path.read_text(encoding="utf-8")) for path in SOURCES if path.name != "wording.py"}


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
    assert [text for text in texts(TREES[path]) if for_a_reader.search(text) and text not in IDENTIFIERS] == []


# The public kinds of findings, and other names that programs read.
IDENTIFIERS = {"Block", "Item"}

"""A firm's own look: templates, a logo, and fragments."""

import shutil
from pathlib import Path

import pytest
from frames import example, path_of
from programs import compiled

import symplastic
from symplastic._cli import main

PICTURE = Path(__file__).parents[2] / "docs" / "sheet.png"


@pytest.fixture(scope="module")
def sheet():
    return symplastic.solve(example("two_bay_frame")).sheet()


def test_one_block_can_be_replaced(sheet, tmp_path):
    (tmp_path / "sheet.html.j2").write_text(
        '{% extends "default/sheet.html.j2" %}'
        "{% block letterhead %}<p>Office copy: {{ document.title }}</p>{% endblock %}"
    )
    (tmp_path / "sheet.tex.j2").write_text(
        '((* extends "default/sheet.tex.j2" *))((* block footer *))Office copy((* endblock *))'
    )
    html, latex = sheet.html(templates=tmp_path), sheet.latex(templates=tmp_path)
    assert html.replace("<p>Office copy: Two-bay portal frame</p>", "") == sheet.html() != html
    assert "Office copy" in latex and "Made with" not in latex and r"\section{Moment check}" in latex


def test_a_whole_template_can_be_replaced(tmp_path):
    (tmp_path / "sheet.css").write_text(".symplastic { color: teal; }")
    assert main(["sheet", path_of("simple_beam"), "--templates", str(tmp_path), "-o", str(tmp_path / "s.html")]) == 0
    assert "color: teal" in (tmp_path / "s.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("sheet.html.j2", "\n{% block %}", "sheet.html.j2: line 2: "),
        ("sheet.html.j2", "{{ document.titel }}", "sheet.html.j2: line 1: .*titel"),
        ("sheet.html.j2", '{% extends "sheet.html.j2" %}', "default/NAME"),
        ("sheet.html.j2", "{{ document.__class__.__mro__ }}", "unsafe"),
        ("sheet.htm.j2", "", "no template with one of the names"),
    ],
)
def test_a_fault_in_a_template_is_placed(name, text, message, sheet, tmp_path):
    (tmp_path / name).write_text(text)
    with pytest.raises(symplastic.InputError, match=message):
        sheet.html(templates=tmp_path)


def test_a_logo_is_found_beside_the_frame_file(tmp_path):
    (tmp_path / "out").mkdir()
    shutil.copy(PICTURE, tmp_path / "our_logo 1.png")
    frame = tmp_path / "frame.toml"
    frame.write_text(Path(path_of("simple_beam")).read_text() + '\n[sheet]\nlogo = "our_logo 1.png"\n')
    sheet = symplastic.solve(symplastic.load(frame)).sheet()
    assert '<img alt="Logo" src="data:image/png;base64,' in sheet.html()
    sheet.save(tmp_path / "out" / "sheet.tex")
    assert compiled(tmp_path / "out") == []


def test_only_a_picture_is_read_as_a_logo():
    frame = example("simple_beam")
    with pytest.raises(symplastic.InputError, match="is not a PNG"):
        symplastic.solve(frame.set_logo(frame._draft.file)).sheet().html()


def test_fragments_go_into_lecture_notes(sheet, tmp_path):
    sheet.save(tmp_path / "one.tex", fragment=True)
    symplastic.solve(example("gable_frame")).sheet(style="textbook").save(tmp_path / "two.tex", fragment=True)
    (tmp_path / "sheet.tex").write_text(
        r"\documentclass{article}\usepackage[T1]{fontenc}\usepackage{lmodern,amsmath,array,booktabs,longtable,tikz}"
        r"\newcommand{\so}{mine}\def\mine{mine}\begin{document}\input{one}\input{two}"
        r"\edef\now{\so}\ifx\now\mine\else\undefined\fi\end{document}"
    )
    assert compiled(tmp_path) == [] and r"\documentclass" not in (tmp_path / "one.tex").read_text(encoding="utf-8")

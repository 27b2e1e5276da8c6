"""A new method, format or command is one function, and one entry in its registry."""

from pathlib import Path

from frames import path_of

import symplastic
from symplastic._cli import actions, main, options
from symplastic._cli.commands import COMMANDS, Command
from symplastic._derivation.document.items import Paragraph, Part
from symplastic._derivation.methods import trials
from symplastic._derivation.options import METHODS, Method
from symplastic._rendering import markdown
from symplastic._rendering.formats import FORMATS, Format


def test_a_new_method(monkeypatch, tmp_path):
    def guess(context, piece):
        return [Part("By inspection", [Paragraph((piece.analysis.collapse.mechanism.name,))])]

    monkeypatch.setattr(trials, "guess", guess, raising=False)
    monkeypatch.setitem(METHODS, "inspection", Method("trials:guess"))
    assert main(["sheet", path_of("simple_beam"), "--method", "inspection", "-o", str(tmp_path / "sheet.md")]) == 0
    assert "By inspection" in (tmp_path / "sheet.md").read_text(encoding="utf-8")


def test_a_new_format(monkeypatch, tmp_path):
    monkeypatch.setattr(markdown, "title_file", lambda document, *_: document.title.encode(), raising=False)
    monkeypatch.setitem(FORMATS, "txt", Format("markdown:title_file"))
    assert main(["sheet", path_of("simple_beam"), "--format", "txt", "-o", str(tmp_path)]) == 0
    assert (
        Path(tmp_path, "simple_beam.txt").read_text() == symplastic.solve(symplastic.load(path_of("simple_beam"))).title
    )


def test_a_new_command(monkeypatch, capsys):
    monkeypatch.setattr(actions, "echo", lambda file, *_: symplastic.load(file).to_toml(), raising=False)
    monkeypatch.setitem(COMMANDS, "echo", Command("print the frame", "actions:echo", [options.one_frame]))
    assert main(["echo", path_of("simple_beam")]) == 0
    assert "[members]" in capsys.readouterr().out

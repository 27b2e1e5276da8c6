"""The command when things go wrong that nobody foresaw, and on a system with no Unix shell."""

import json
import os
import shutil
import subprocess
import sys
import warnings
from pathlib import Path

import pytest
from frames import path_of

import symplastic
from symplastic._cli import batch, main

WORKING = str(Path(__file__).parents[1] / "workings/two_bay_frame.right.toml")
COMMANDS = [
    "solve a.toml",
    "sheet a.toml -o sheet.html",
    "history a.toml -o sheet.html",
    "interaction a.toml H V",
    "section a.toml",
    "figures a.toml -o figures",
    "check a.toml b.toml",
]


@pytest.fixture(autouse=True)
def two_frames(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copy(path_of("simple_beam"), "a.toml")
    shutil.copy(path_of("two_bay_frame"), "b.toml")
    Path("sheet.html").write_text("signed")


def raising(error):
    def fail(*_, **__):
        warnings.warn(symplastic.InputWarning("a doubt"), stacklevel=1)
        raise error

    return fail


def files():
    return {path.name: path.read_bytes() for path in Path().iterdir()}


class Unprintable:
    def __str__(self):
        raise RecursionError


@pytest.mark.parametrize("error", [KeyError("x\n" * 999), RecursionError(), MemoryError(), ValueError(Unprintable())])
@pytest.mark.parametrize("command", COMMANDS)
def test_an_unforeseen_error_is_one_line(command, error, monkeypatch, capsys):
    monkeypatch.setattr(symplastic, "load", raising(error))
    before = files()
    assert main(command.split()) == 2
    out, err = capsys.readouterr()
    assert err.startswith("symplastic: a.toml: ") and err.endswith("; --debug shows the rest\n")
    assert err.count("\n") == 1 and len(err) < 240 and not out and files() == before
    assert main([*command.split(), "--debug"]) == 2
    err = capsys.readouterr().err
    assert all(part in err for part in ("Traceback", "in fail", type(error).__name__, "warning: a doubt"))


def test_an_error_after_the_sheet_is_made_leaves_the_old_one(monkeypatch, capsys):
    monkeypatch.setattr(symplastic.History, "to_dict", raising(ZeroDivisionError()))
    assert main(["history", "a.toml", "--json", "-o", "sheet.html"]) == 2
    assert "ZeroDivisionError" in capsys.readouterr().err and Path("sheet.html").read_text() == "signed"


@pytest.mark.filterwarnings("ignore:a doubt")
@pytest.mark.parametrize(
    ("command", "place", "named"),
    [
        ("solve a.toml b.toml", "symplastic._cli.batch._summarise", "a.toml and 1 more: "),
        ("new beam -o c.toml", "symplastic._cli.starters.write_starter", "c.toml: "),
        ("schema", "symplastic._cli.starters.frame_schema", ""),
    ],
)
def test_an_error_outside_any_one_file(command, place, named, monkeypatch, capsys):
    monkeypatch.setattr(place, raising(KeyError(7)))
    assert main(command.split()) == 2
    line = f"symplastic: {named}this is a fault in symplastic (KeyError: 7); --debug shows the rest\n"
    assert capsys.readouterr().err == line
    assert main([*command.split(), "--debug"]) == 2 and "Traceback" in capsys.readouterr().err


def test_an_error_in_a_worker_spares_the_other_files():
    """The workers import this script too, and with it the fault."""
    Path("script.py").write_text(
        "import symplastic, symplastic._cli\n"
        "load = symplastic.load\n"
        "symplastic.load = lambda name: symplastic.load(name) if name == 'a.toml' else load(name)\n"
        "if __name__ == '__main__':\n"
        "    symplastic._cli.run()\n"
    )
    command = [sys.executable, "script.py", "solve", "a.toml", "b.toml", "--jobs", "2", "--json"]
    path = {"PYTHONPATH": str(Path(symplastic.__file__).parent.parent)}
    run = subprocess.run(command, capture_output=True, text=True, env=os.environ | path, check=False)
    assert run.returncode == 2 and run.stderr.count("\n") == 1
    assert run.stderr.startswith("symplastic: a.toml: this is a fault in symplastic (RecursionError")
    assert json.loads(run.stdout)[1]["found"]["expression"] == "60*Mp/(17*L)"


def test_watching_outlives_an_unforeseen_error(monkeypatch, capsys):
    monkeypatch.setattr(symplastic, "solve", raising(RecursionError()))
    monkeypatch.setattr("symplastic._cli.watching.time.sleep", lambda _: sys.exit("still watching"))
    with pytest.raises(SystemExit, match="still watching"):
        main(["sheet", "a.toml", "-o", "sheet.html", "--watch"])
    fault, status = capsys.readouterr().err.splitlines()
    assert "a.toml: this is a fault" in fault and "not done" in status and Path("sheet.html").read_text() == "signed"


def test_pipes_get_utf8_whatever_the_code_page():
    command = [sys.executable, "-m", "symplastic", "solve", "a.toml", "é梁.toml"]
    settings = {"PYTHONIOENCODING": "cp1252", "PYTHONPATH": str(Path(symplastic.__file__).parent.parent)}
    run = subprocess.run(command, capture_output=True, env=os.environ | settings, check=False)
    assert "λ = 4Mp/(WL)" in run.stdout.decode() and "é梁.toml: cannot read" in run.stderr.decode()


def solved_files(capsys, *names):
    assert main(["solve", *names, "--json"]) == 0
    return [each["file"] for each in json.loads(capsys.readouterr().out)]


def test_wildcards_are_expanded(capsys):
    assert solved_files(capsys, "*.toml") == ["a.toml", "b.toml"]
    assert solved_files(capsys, "b.tom?") == ["b.toml"]
    Path("set [1]").mkdir()
    shutil.copy(WORKING, "set [1]/first.toml")
    assert main(["check", "b*", "set [1]/*.toml"]) == 0 and "1 of 1 correct" in capsys.readouterr().out


@pytest.mark.skipif(sys.platform == "win32", reason="no file can have such a name there")
def test_a_file_that_is_named_like_a_pattern_stands_for_itself(capsys):
    shutil.copy("a.toml", "*.toml")
    assert solved_files(capsys, "*.toml", "a.toml") == ["*.toml", "a.toml"]


@pytest.mark.parametrize(
    ("command", "message"),
    [("solve c*.toml", "c*.toml: no file matches this"), ("section ?.toml", "?.toml: 2 files match this")],
)
def test_a_wildcard_that_will_not_do(command, message, capsys):
    assert main(command.split()) == 2 and message in capsys.readouterr().err


@pytest.mark.parametrize(("platform", "most"), [("win32", 61), ("linux", 100)])
def test_windows_gets_no_more_workers_than_it_can_wait_on(platform, most, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr("os.cpu_count", lambda: 128)
        patch.setattr("sys.platform", platform)
        count = batch.worker_count(100, 500)
    assert count == most

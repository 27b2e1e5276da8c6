"""What a program may rely on. To record a release, run this with that release on the path:

python tests/public_interface.py CHECKOUT > tests/releases/COMMIT.json
"""

import contextlib
import inspect
import io
import json
import re
import sys
from pathlib import Path

import symplastic
from symplastic._cli import main


def signatures():
    """For each public function, class and method, its parameters: name, kind and default."""
    found = {}
    for name in symplastic.__all__:
        item = getattr(symplastic, name)
        found[name] = _parameters(item) if inspect.isfunction(item) or name == "Frame" else []
        if inspect.isclass(item):
            for attribute, value in inspect.getmembers(item):
                if not attribute.startswith("_") and not hasattr(Exception, attribute):
                    found[f"{name}.{attribute}"] = _parameters(value) if callable(value) else []
    return found


def _parameters(function):
    return [
        [each.name, each.kind.name, None if each.default is each.empty else repr(each.default)]
        for each in inspect.signature(function).parameters.values()
    ]


def flags():
    def help_for(*command):
        with contextlib.redirect_stdout(io.StringIO()) as printed, contextlib.suppress(SystemExit):
            main([*command, "--help"])
        return printed.getvalue().split("example:")[0]

    commands = re.findall(r"^    (\w+)", help_for(), re.MULTILINE)
    return sorted(
        {f"{each} {flag}" for each in commands for flag in re.findall(r"(?<= )--?[a-z][-a-z]*", help_for(each))}
    )


def keys_and_attributes(examples):
    """Every path into the JSON, and every attribute of an answer. `examples` is a folder of the release's files."""

    def frame(name):
        return symplastic.load(examples / f"{name}.toml")

    result = symplastic.solve(frame("two_bay_frame"))
    others = ("shed_load_combinations", "three_bar_truss", "beam_design_modulus", "rectangular_beam")
    answers = [
        result,
        *(symplastic.solve(frame(name)) for name in others),
        result.combine(["Sway"]),
        result.sheet().figures[0],
        symplastic.check(result, {"P": "3Mp/L"}),
        symplastic.history(frame("propped_cantilever_third_point")),
        symplastic.interaction(frame("portal_H_V"), "H", "V"),
        symplastic.section(frame("sections/shapes"), "circle"),
        symplastic.InputError("cause"),
    ]
    found = set()
    for answer in answers:
        kind = type(answer).__name__
        found |= {f"{kind}.{name}" for name in dir(answer) if name[0] != "_" and not hasattr(Exception, name)}
        if hasattr(answer, "to_dict"):
            found |= set(_paths(answer.to_dict(), f"{kind} JSON"))
    return sorted(found)


def _paths(value, path):
    yield path
    if isinstance(value, list):
        for item in value:
            yield from _paths(item, path)
    elif isinstance(value, dict):
        for key, item in value.items():
            yield from _paths(item, f"{path}.{key}")


def blocks_in(template):
    return set(re.findall(r"(?:\{%|\(\(\*)-? *(?:block|macro) (\w+)", template))


def record(checkout):
    examples = checkout / "worked_examples"
    files = {path.relative_to(examples).as_posix(): path for path in sorted(examples.rglob("*.toml"))}
    templates = [path for path in sorted((checkout / "templates").iterdir()) if path.suffix in (".j2", ".css")]
    return {
        "signatures": signatures(),
        "flags": flags(),
        "keys": keys_and_attributes(examples),
        "templates": {path.name: path.read_text(encoding="utf-8") for path in templates},
        "files": {name: path.read_text(encoding="utf-8") for name, path in files.items()},
        "frames": {name: symplastic.load(path).to_toml() for name, path in files.items() if "workings" not in name},
        "verdicts": {
            name: symplastic.check(symplastic.load(examples / path.name), path).verdict
            for name, path in files.items()
            if "workings" in name
        },
    }


if __name__ == "__main__":
    print(json.dumps(record(Path(sys.argv[1])), indent=1, ensure_ascii=False))

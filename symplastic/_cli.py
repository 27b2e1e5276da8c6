"""The command: a thin shell over the public functions."""

import argparse
import gc
import json
import os
import sys
from collections.abc import Sequence
from typing import Any

import symplastic

from ._errors import InputError, SymplasticError, located, unknown
from ._progress import progress_bar

EXAMPLE = """\
example:
  Save this as beam.toml:

    find = "P"
    nodes = { A = [0, 0], B = ["L", 0] }
    supports = { A = "fixed", B = "roller" }
    members = { AB = { nodes = ["A", "B"], Mp = "Mp" } }
    loads = [{ member = "AB", at = "L/2", Fy = "-P" }]

  symplastic solve beam.toml                           prints P = 6Mp/L
  symplastic solve beam.toml --set L=4 --set Mp=120    prints P = 180
  symplastic sheet beam.toml -o beam.html              writes the calculation sheet

exit status: 0 done, 1 a checked working is not correct, 2 the input cannot be used"""
TELLING = ("style", "method", "theory", "problem_only")


def main(arguments: Sequence[str] | None = None) -> int:
    options = _parser().parse_args(arguments)
    if arguments is None:
        gc.disable()  # the process is about to end, and collecting would take a quarter of its time
    try:
        return _run(options)
    except SymplasticError as error:
        print("symplastic:", "".join(c if c.isprintable() else ascii(c)[1:-1] for c in str(error)), file=sys.stderr)
        return 2
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except KeyboardInterrupt:
        return 130
    return 0


def _run(options: argparse.Namespace) -> int:
    frame = symplastic.load(options.file)
    with located(file=options.file):
        for setting in options.set:
            name, equals, value = setting.partition("=")
            if not equals:
                raise InputError(f'expected a symbol and its value, such as L=4, not "{setting}"', "--set")
            frame.set_values({name.strip(): value})
        if options.logo:
            frame.set_logo(options.logo)
        frame.set_number_format(figures=options.figures, decimal_comma=options.decimal_comma)
        answer: Any = {"interaction": _interaction, "check": _check, "section": _section, "history": _history}.get(
            options.command, _result
        )(frame, options)
        if options.output:
            told = {key: value for key in TELLING if (value := getattr(options, key, None))}
            answer.sheet(**told).save(options.output, templates=options.templates, fragment=options.fragment)
        if options.json or not options.output or options.command == "check":
            _print(json.dumps(answer.to_dict(), indent=2) if options.json else str(answer))
    return int(getattr(answer, "verdict", "correct") != "correct")


def _check(frame: "symplastic.Frame", options: argparse.Namespace) -> "symplastic.Check":
    return symplastic.check(_result(frame, options), options.working, tolerance=options.tolerance)


def _section(frame: "symplastic.Frame", options: argparse.Namespace) -> "symplastic.Section":
    return symplastic.section(frame, options.name)


def _history(frame: "symplastic.Frame", options: argparse.Namespace) -> "symplastic.History":
    with progress_bar("Loading to collapse") as progress:
        return symplastic.history(_result(frame, options), deflection=options.deflection, progress=progress)


def _interaction(frame: "symplastic.Frame", options: argparse.Namespace) -> "symplastic.Interaction":
    choices = {"all_quadrants": options.all_quadrants, "combination": options.combination}
    return symplastic.interaction(frame, options.first, options.second, **choices)


def _result(frame: "symplastic.Frame", options: argparse.Namespace) -> "symplastic.Result":
    result, name = symplastic.solve(frame), options.combination
    if name is None:
        return result
    if name not in result.combinations:
        raise unknown("combination", name, result.combinations, "--combination")
    if (chosen := result.combinations[name]) is None:
        raise InputError(f"no bending collapse: the loads of {name} do no work in any mechanism", "--combination")
    return chosen


def _print(text: str) -> None:
    try:
        print(text, flush=True)
    except UnicodeEncodeError:
        sys.stdout.buffer.write(f"{text}\n".encode())


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="symplastic",
        description=symplastic.__doc__,
        epilog=EXAMPLE,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("--version", action="version", version=f"symplastic {symplastic.__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(name: str, purpose: str) -> argparse.ArgumentParser:
        added = commands.add_parser(
            name, help=purpose, description=purpose, epilog=EXAMPLE, formatter_class=parser.formatter_class
        )
        added.add_argument("file", metavar="FILE", help="the frame file (TOML)")
        added.add_argument(
            "--set", action="append", default=[], metavar="L=4", help="give a symbol a value, over [values]; repeatable"
        )
        added.add_argument("--combination", metavar="NAME", help="use this load combination, not the governing one")
        added.add_argument("--figures", type=int, metavar="N", help="significant figures of printed results (4)")
        added.add_argument("--decimal-comma", action="store_true", default=None, help="print 3,5 for 3.5")
        added.set_defaults(json=False, output=None, logo=None)
        return added

    solve = command("solve", "print the collapse load, its mechanism and the proof")
    solve.add_argument("--json", action="store_true", help="print JSON, for scripts")
    sheet = command("sheet", "write the calculation sheet")
    sheet.add_argument("-o", "--output", required=True, metavar="OUT", help="the file to write: .html or .tex")
    check = command("check", "mark a hand calculation")
    check.add_argument("working", metavar="WORKING", help="the hand calculation (TOML)")
    check.add_argument("--tolerance", metavar="SHARE", help="the room that decimals get for rounding (0.5%%)")
    check.add_argument("--json", action="store_true", help="print JSON, for scripts")
    check.add_argument("-o", "--output", metavar="OUT", help="write the marked sheet: .html or .tex")
    diagram = command("interaction", "print the interaction diagram of two loads")
    diagram.add_argument("first", metavar="H", help="the load symbol along the horizontal axis")
    diagram.add_argument("second", metavar="V", help="the load symbol along the vertical axis")
    diagram.add_argument("--all-quadrants", action="store_true", help="let either load be reversed")
    diagram.add_argument("--json", action="store_true", help="print JSON, for scripts")
    diagram.add_argument("-o", "--output", metavar="OUT", help="draw it on a sheet: .html or .tex")
    section = command("section", "print the properties of a cross-section")
    section.add_argument("name", metavar="NAME", nargs="?", help="which of the file's sections, if it has several")
    history = command("history", "print the hinges in the order in which they form")
    history.add_argument("--deflection", metavar="'B x'", help="the node and direction whose deflection is followed")
    for printer in (section, history):
        printer.add_argument("--json", action="store_true", help="print JSON, for scripts")
        printer.add_argument("-o", "--output", metavar="OUT", help="write its sheet: .html or .tex")
    sheet.add_argument("--style", metavar="STYLE", help="calculation (the default) or textbook")
    sheet.add_argument(
        "--method", metavar="METHOD", help="combination (the default), statics, centres, trials or incremental"
    )
    sheet.add_argument("--problem-only", action="store_true", help="write only the problem, as a handout")
    sheet.add_argument("--theory", action="store_true", help="add an appendix that proves the three theorems")
    for writer in (sheet, check, diagram, section, history):
        writer.add_argument("--templates", metavar="DIR", help="a folder of templates to use over the built-in ones")
        writer.add_argument("--logo", metavar="PICTURE", help="a picture for the title block")
        writer.add_argument("--fragment", action="store_true", help="leave out the page, to go in your own document")
    return parser

"""The command's arguments."""

import argparse

import symplastic

EXAMPLE = """\
example:
  symplastic new beam                                  writes a starter file, beam.toml
  symplastic solve beam.toml                           prints w = (6 + 4 sqrt 2)Mp/L^2
  symplastic solve beam.toml --set L=4 --set Mp=120    and then 87.43
  symplastic sheet beam.toml -o beam.pdf --open        writes the calculation sheet, and shows it

exit status: 0 done, 1 a checked working is not correct, 2 the input cannot be used or there is no answer"""
FORMATS = ("html", "pdf", "tex", "md")
STARTERS = ("beam", "portal", "gable", "grid")
DEFAULTS = dict.fromkeys(("output", "logo", "paper", "templates", "format", "workings"))
DEFAULTS |= dict.fromkeys(("json", "open", "watch", "fragment"), False) | {"jobs": 1}


def parser() -> argparse.ArgumentParser:
    formatter = argparse.RawDescriptionHelpFormatter
    top = argparse.ArgumentParser(
        "symplastic", description=symplastic.__doc__, epilog=EXAMPLE, formatter_class=formatter
    )
    top.add_argument("--version", action="version", version=f"symplastic {symplastic.__version__}")
    commands = top.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(name: str, purpose: str, files: str | int | None = 1) -> argparse.ArgumentParser:
        added = commands.add_parser(name, help=purpose, description=purpose, epilog=EXAMPLE, formatter_class=formatter)
        added.set_defaults(**DEFAULTS)
        added.add_argument("--debug", action="store_true", help="after an error, show where in the code it arose")
        if files:
            several = ", or several, or a folder of them" * (files == "+")
            added.add_argument("files", metavar="FILE", nargs=files, help=f"the frame file (TOML){several}")
            _add_frame_options(added)
        return added

    new = command("new", "write a commented starter file", None)
    new.add_argument("kind", choices=STARTERS, type=str.lower)
    new.add_argument("-o", "--output", metavar="FILE", help="its name, if not KIND.toml; - prints it")
    solve = command("solve", "print the collapse load, its mechanism and the proof", "+")
    sheet = command("sheet", "write the calculation sheet", "+")
    check = command("check", "mark a hand calculation, or a class's")
    check.add_argument("workings", metavar="WORKING", nargs="+", help="the working (TOML), or several, or a folder")
    check.add_argument("--tolerance", metavar="SHARE", help="the room that decimals get for rounding (0.5%%)")
    diagram = command("interaction", "print the interaction diagram of two loads")
    diagram.add_argument("first", metavar="H", help="the load symbol along the horizontal axis")
    diagram.add_argument("second", metavar="V", help="the load symbol along the vertical axis")
    diagram.add_argument("--all-quadrants", action="store_true", help="let either load be reversed")
    history = command("history", "print the hinges in the order in which they form", "+")
    history.add_argument("--deflection", metavar="'B x'", help="the node and direction whose deflection is followed")
    section = command("section", "print the properties of a cross-section")
    section.add_argument("name", metavar="NAME", nargs="?", help="which of the file's sections, if it has several")
    figures = command("figures", "write the sheet's figures, each as SVG and as TikZ")
    figures.add_argument("-o", "--output", required=True, metavar="DIR", help="the folder to write them in")
    command("schema", "print the JSON Schema of the frame file, for an editor", None)
    for teller in (sheet, figures):
        teller.add_argument("--style", metavar="STYLE", type=str.lower, help="calculation (the default) or textbook")
        teller.add_argument(
            "--method", type=str.lower, help="combination (the default), statics, centres, trials or incremental"
        )
        teller.add_argument("--problem-only", action="store_true", help="give only the problem, as a handout")
    sheet.add_argument("--theory", action="store_true", help="add an appendix that proves the three theorems")
    for loaded in (solve, sheet, check, diagram, history, figures):
        loaded.add_argument("--combination", metavar="NAME", help="use this load combination, not the governing one")
    for printer in (solve, check, diagram, history, section):
        printer.add_argument("--json", action="store_true", help="print JSON, for scripts")
    for writer in (sheet, check, diagram, history, section):
        _add_sheet_options(writer)
    for many in (solve, sheet, check, history):
        many.add_argument("-j", "--jobs", type=_count, metavar="N", help="work on this many files at once (1)")
    return top


def _add_frame_options(command: argparse.ArgumentParser) -> None:
    add = command.add_argument
    add("--set", action="append", default=[], metavar="L=4", help="give a symbol a value, over [values]; repeatable")
    add("--figures", type=int, metavar="N", help="significant figures of printed results (4)")
    add("--decimal-comma", action="store_true", default=None, help="print 3,5 for 3.5")
    add("--watch", action="store_true", help="do it again whenever the file is saved")


def _add_sheet_options(command: argparse.ArgumentParser) -> None:
    add = command.add_argument_group("the sheet").add_argument
    add("-o", "--output", metavar="OUT", help="write it as .html, .pdf, .tex or .md; for several files, a folder")
    add("--format", choices=FORMATS, type=str.lower, help="of the sheets in a folder (html)")
    add("--open", action="store_true", help="show it when it is written")
    add("--paper", metavar="SIZE", help="A4 (the default) or Letter")
    add("--templates", metavar="DIR", help="a folder of templates to use over the built-in ones")
    add("--logo", metavar="PICTURE", help="a picture for the title block")
    add("--fragment", action="store_true", help="leave out the page, to go in your own document")


def _count(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"expected a whole number from 1 up, not {text}")
    return int(text)

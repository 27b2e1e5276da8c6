"""Writing to the terminal."""

import io
import os
import sys

from symplastic._errors import InputError


def use_utf8() -> None:
    """Windows would write to a pipe or a file in its own code page, which has no λ and no √."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")


def show(text: str) -> None:
    try:
        print(text, flush=True)
    except OSError as error:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or Python would try again as it ends
        if isinstance(error, BrokenPipeError):
            raise
        raise InputError(f"cannot write to it: {error.strerror}", file="standard output") from None


def complain(text: str) -> None:
    print("symplastic:", one_line(text), file=sys.stderr, flush=True)


def show_trace(trace: str) -> None:
    print(trace, end="", file=sys.stderr, flush=True)


def one_line(text: str) -> str:
    """The text with an escape for each line break or other character that cannot be printed."""
    return "".join(map(_escaped, text))


def shortened(text: str, longest: int) -> str:
    if len(text) <= longest:
        return text
    return text[: longest - 3] + "..."


def _escaped(character: str) -> str:
    if character.isprintable():
        return character
    return ascii(character)[1:-1]

"""What a sheet was made from, so that a checker can make it again."""

import hashlib
import shlex
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from symplastic._derivation.wording import phrase
from symplastic._model.frame.model import Model
from symplastic._model.writer import entries, toml_text
from symplastic._version import __version__

FILE, WORKING = "FILE", "WORKING"  # what the recorded command has in place of the names of its files


@dataclass(frozen=True)
class InputRecord:
    lines: Sequence[str]  # of a frame file, with the command in a comment
    statement: str
    paper: str


def record_of(model: Model, command: Sequence[str]) -> InputRecord:
    """`command` holds a subcommand and the arguments after its file. It is empty if only Python makes this sheet."""
    text = toml_text(model.origin.tables)
    lines = text.splitlines()
    if command:
        words = ("symplastic", command[0], FILE, *command[1:])
        lines.insert(0, f"# {shlex.join(map(_printable, words))}")
    digest = hashlib.sha256(text.encode()).hexdigest()[:12]
    return InputRecord(lines, phrase("common.made_with", version=__version__, digest=digest), model.origin.paper)


def with_working(record: InputRecord, typed: Mapping[str, Any]) -> InputRecord:
    """The record with a hand calculation added in comments, so that it is still a frame file."""
    return replace(record, lines=[*record.lines, "", f"# {WORKING}:", *(f"# {line}" for line in entries(typed))])


def _printable(word: str) -> str:
    if word.isprintable():
        return word
    return ascii(word)

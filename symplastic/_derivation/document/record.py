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


@dataclass(frozen=True)
class InputRecord:
    lines: Sequence[str]  # of a frame file, with the command in a comment
    statement: str
    paper: str


def record_of(model: Model, command: Sequence[str]) -> InputRecord:
    """`command` is the name of one, and its arguments after the file. It is empty if only Python makes this sheet."""
    text = toml_text(model.origin.tables)
    words = [word if word.isprintable() else ascii(word) for word in ("symplastic", *command[:1], "FILE", *command[1:])]
    lines = [f"# {shlex.join(words)}"] * bool(command) + text.splitlines()
    digest = hashlib.sha256(text.encode()).hexdigest()[:12]
    return InputRecord(lines, phrase("common.made_with", version=__version__, digest=digest), model.origin.paper)


def with_working(record: InputRecord, typed: Mapping[str, Any]) -> InputRecord:
    """In comments, so that the record is still a frame file."""
    return replace(record, lines=[*record.lines, "", "# WORKING:", *(f"# {line}" for line in entries(typed))])

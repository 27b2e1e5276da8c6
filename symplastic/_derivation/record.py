"""What a sheet was made from, so that a checker can make it again."""

import hashlib
import shlex
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from .._model.model import Model
from .._model.writer import entries, toml_text
from .._version import __version__


@dataclass(frozen=True)
class Record:
    lines: Sequence[str]  # of a frame file, with the command in a comment
    statement: str
    paper: str


def record_of(model: Model, command: Sequence[str]) -> Record:
    """`command` is the name of one, and its arguments after the file. It is empty if only Python makes this sheet."""
    text = toml_text(model.origin.tables)
    words = [word if word.isprintable() else ascii(word) for word in ("symplastic", *command[:1], "FILE", *command[1:])]
    lines = [f"# {shlex.join(words)}"] * bool(command) + text.splitlines()
    digest = hashlib.sha256(text.encode()).hexdigest()[:12]
    return Record(lines, f"Made with symplastic {__version__}, from input {digest}.", model.origin.paper)


def with_working(record: Record, typed: Mapping[str, Any]) -> Record:
    """In comments, so that the record is still a frame file."""
    return replace(record, lines=[*record.lines, "", "# WORKING:", *(f"# {line}" for line in entries(typed))])

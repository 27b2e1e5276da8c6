"""The frame that callers build or load."""

import os
from collections.abc import Mapping
from typing import Any, Self

import sympy

from symplastic._model.parsing.builder import Builder
from symplastic._model.parsing.draft import Draft
from symplastic._model.parsing.frame_file import read_frame, read_tables, read_text

from ._errors import InputError


class Frame(Builder):
    """A plane frame, its supports and its loads. Each method changes the frame and returns it, so calls can be chained.

    A quantity is a number, a string such as "3L/4", or a SymPy expression. Arguments are named as in the frame file.
    """

    def __init__(self, title: str = "Plane frame", *, find: str | sympy.Symbol | None = None) -> None:
        super().__init__(Draft(title, find))

    @classmethod
    def from_toml(cls, text: str, *, name: str = "<text>") -> Self:
        """Read the text of a frame file. Errors give `name` as that of the file."""
        return cls._of(read_text(text, name))

    @classmethod
    def from_dict(cls, tables: Mapping[str, Any]) -> Self:
        """Read a dictionary that has the keys and tables of a frame file."""
        return cls._of(read_tables(tables))

    @classmethod
    def _of(cls, draft: Draft) -> Self:
        frame = cls()
        frame._draft = draft
        return frame

    def __repr__(self) -> str:
        return f"<Frame {self._draft.title!r}: {len(self._draft.members)} members, {len(self._draft.loads)} loads>"

    def _repr_html_(self) -> str | None:
        from ._notebook import frame_html

        return frame_html(self._draft)


def load(path: str | os.PathLike[str]) -> Frame:
    """Read a frame file (TOML). Raises `InputError` if it cannot be used."""
    return Frame._of(read_frame(path))


def draft_of(frame: object) -> Draft:
    if not isinstance(frame, Frame):
        raise InputError(f"this needs a Frame, not a {type(frame).__name__}; symplastic.load reads one from a file")
    return frame._draft

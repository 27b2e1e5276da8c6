"""The frame that callers build or load."""

import os

import sympy

from ._errors import InputError
from ._model.builder import Builder
from ._model.draft import Draft
from ._model.reader import read_frame


class Frame(Builder):
    """A plane frame, its supports and its loads. Each method changes the frame and returns it, so calls can be chained.

    A quantity is a number, a string such as "3L/4", or a SymPy expression. Arguments are named as in the frame file.
    """

    def __init__(self, title: str = "Plane frame", *, find: str | sympy.Symbol | None = None) -> None:
        super().__init__(Draft(title, find))

    def __repr__(self) -> str:
        return f"<Frame {self._draft.title!r}: {len(self._draft.members)} members, {len(self._draft.loads)} loads>"

    def _repr_html_(self) -> str | None:
        from ._notebook import frame_html

        return frame_html(self._draft)


def load(path: str | os.PathLike[str]) -> Frame:
    """Read a frame file (TOML). Raises `InputError` if it cannot be used."""
    frame = Frame()
    frame._draft = read_frame(path)
    return frame


def draft_of(frame: object) -> Draft:
    if not isinstance(frame, Frame):
        raise InputError(f"this needs a Frame, not a {type(frame).__name__}; symplastic.load reads one from a file")
    return frame._draft

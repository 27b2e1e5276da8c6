"""The sentences of a sheet, which are kept in `templates/wording/` so that an office or a translator can change them.

The key "summary.passes" is the entry `passes` in `summary.toml`. An entry is a text with named gaps, such as
"At {place}". It may also be a table of forms: `one` and `other` for a count, or forms that are chosen by name.
"""

import re
import tomllib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from pathlib import Path

from symplastic._derivation.notation.inline import Text
from symplastic._derivation.notation.maths import Math
from symplastic._errors import InputError, located, unknown, warn
from symplastic._files import TEMPLATES
from symplastic._model.parsing.toml_files import read_toml

EntryForms = Mapping[str, str]  # an entry that is only a text has the one form ""
Filling = str | int | Math | Text

FOLDER = "wording"
GAP = re.compile(r"\{(\w+)\}")

_changed: ContextVar[Mapping[str, EntryForms]] = ContextVar("changed wording")


def say(key: str, form: str | int = "", /, **fillings: Filling) -> Text:
    """The entry with its gaps filled. A number as the `form` chooses the singular or the plural."""
    items: list[str | Math] = []
    for index, piece in enumerate(GAP.split(_entry(key, form))):
        is_gap = index % 2 == 1
        if is_gap:
            items += _as_text(fillings[piece])
        else:
            items.append(piece)
    return joined(*items)


def phrase(key: str, form: str | int = "", /, **fillings: str | int) -> str:
    """As `say`, for a heading or the like, which has no mathematics in it."""
    return GAP.sub(lambda gap: str(fillings[gap[1]]), _entry(key, form))


def joined(*parts: Filling) -> Text:
    """One text, with nothing between its parts."""
    items: list[str | Math] = []
    for item in (item for part in parts for item in _as_text(part) if item != ""):
        if items and isinstance(item, str) and isinstance(items[-1], str):
            items[-1] += item
        else:
            items.append(item)
    return tuple(items)


def sentences(*parts: Filling) -> Text:
    """One text, with a space between its parts. Those that are empty are left out."""
    spaced = [piece for part in parts if joined(part) for piece in (" ", part)]
    return joined(*spaced[1:])


def has_wording(templates: Path | None) -> bool:
    return templates is not None and (templates / FOLDER).is_dir()


@contextmanager
def wording_from(templates: Path) -> Iterator[None]:
    """Within this, the entries in the user's folder of templates replace ours."""
    changed: dict[str, EntryForms] = {}
    for path in sorted((templates / FOLDER).glob("*.toml")):
        changed |= _read_changes(path)
    token = _changed.set(changed)
    try:
        yield
    finally:
        _changed.reset(token)


def topics() -> list[str]:
    return sorted(path.stem for path in (TEMPLATES / FOLDER).glob("*.toml"))


@cache
def built_in(topic: str) -> dict[str, EntryForms]:
    entries = tomllib.loads((TEMPLATES / FOLDER / f"{topic}.toml").read_text(encoding="utf-8"))
    return {name: _forms_of(entry) for name, entry in entries.items()}


def _entry(key: str, form: str | int) -> str:
    if form == 1:
        form = "one"
    elif isinstance(form, int):
        form = "other"
    topic, name = key.split(".")
    forms = _changed.get({}).get(key) or built_in(topic)[name]
    return forms[form]


def _as_text(filling: Filling) -> Text:
    if isinstance(filling, tuple):
        return filling
    if isinstance(filling, int):
        return (str(filling),)
    return (filling,)


def _forms_of(entry: object) -> EntryForms:
    if isinstance(entry, str):
        return {"": entry}
    if isinstance(entry, dict) and all(isinstance(text, str) for text in entry.values()):
        return entry
    raise InputError("expected a text in quotes, or a table of them")


def _read_changes(path: Path) -> dict[str, EntryForms]:
    """An entry that does not fit is skipped with a warning, for a later release may have rewritten its sentence."""
    entries, source = read_toml(path)
    if path.stem not in topics():
        misfit = unknown("file of wording", path.name, [f"{topic}.toml" for topic in topics()]).cause
        warn(f"this is not used: {misfit}", file=source)
        return {}
    ours = built_in(path.stem)
    changed: dict[str, EntryForms] = {}
    for name, entry in entries.items():
        with located(file=source, key=name):
            forms = _forms_of(entry)
        if name not in ours:
            warn(f"this is not used: {unknown('key', name, ours).cause}", name, file=source)
            continue
        fitting = dict(ours[name])
        for form, text in forms.items():
            misfit = _misfit(form, text, ours[name])
            if misfit:
                warn(f"this is not used: {misfit}", f"{name}.{form}".rstrip("."), file=source)
            else:
                fitting[form] = text
        changed[f"{path.stem}.{name}"] = fitting
    return changed


def _misfit(form: str, text: str, ours: EntryForms) -> str:
    """Why their text cannot stand for this form of our entry; empty if it can."""
    if form not in ours and "" in ours:
        return "expected a text in quotes, not a table"
    if form not in ours:
        return f"expected a table with the forms {', '.join(ours)}"
    if not text.strip():
        return "it is blank"
    gaps = sorted({gap for own in ours.values() for gap in GAP.findall(own)})
    for gap in GAP.findall(text):
        if gap not in gaps:
            return unknown("gap", gap, gaps).cause
    return ""

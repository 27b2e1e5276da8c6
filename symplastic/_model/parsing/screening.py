"""A quick first pass over a large frame file, so that a fault near its end is refused without a wait."""

import re
from collections.abc import Iterator, Mapping
from typing import Any

from symplastic._model.keywords import QUANTITY_KEYS

from .draft import Draft
from .names import as_text

FEWEST_TO_SCREEN = 500  # expressions: fewer are read at once anyway, and their faults come in the file's order
_LOWER_CASE_KEYS = {table: {key.lower() for key in keys} for table, keys in QUANTITY_KEYS.items()}
# Exponents and names are kept in a pattern; short numbers are not.
_DIGITS = re.compile(r"((?:\^|\*\*)[ (+-]*[0-9./]+|[^\W\d]\w*)|[0-9.]{1,12}")


def screen(draft: Draft, tables: Mapping[str, Mapping[str, Any]], loads: list[Any]) -> None:
    """The expressions of a large frame differ mostly in their numbers, so one of each pattern is read.

    It refuses only what the full reading would refuse too.
    """
    expressions = [(key, value) for key, value in _quantities(tables, loads) if isinstance(value, str)]
    if len(expressions) < FEWEST_TO_SCREEN:
        return
    for table in ("nodes", "members"):
        for name in tables[table]:
            as_text(name, table)
    patterns: dict[str, tuple[str, str]] = {}
    for key, text in expressions:
        patterns.setdefault(_DIGITS.sub(lambda found: found[1] or "#", text), (key, text))
    trial = Draft(draft.title, None, draft.spellings)
    trial.units = draft.units
    for key, text in patterns.values():
        trial.quantity(text, key, is_value=key.startswith("values."))


def _quantities(tables: Mapping[str, Mapping[str, Any]], loads: list[Any]) -> Iterator[tuple[str, object]]:
    for name, position in tables["nodes"].items():
        yield from _each(f"nodes.{name}", position)
    entries = [("members", f"members.{name}", member) for name, member in tables["members"].items()]
    entries += [("loads", f"loads[{number}]", load) for number, load in enumerate(loads, 1)]
    for table, path, entry in entries:
        if not isinstance(entry, dict):
            continue
        for key, value in entry.items():
            if key.lower() in _LOWER_CASE_KEYS[table]:
                yield from _each(f"{path}.{key}", value)
    for name, value in tables["values"].items():
        yield f"values.{name}", value


def _each(key: str, value: object) -> Iterator[tuple[str, object]]:
    if isinstance(value, list) and len(value) == 2:
        yield from ((key, each) for each in value)
    else:
        yield key, value

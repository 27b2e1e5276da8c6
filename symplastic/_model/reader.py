"""Reading a frame file."""

import os
from collections.abc import Collection
from pathlib import Path
from typing import Any

from .._errors import InputError, located, unknown
from .cross_sections import SECTION_KEYS
from .expressions import describe
from .frame import TITLE_BLOCK_KEYS, Frame
from .toml_files import as_table, read_toml

PLAIN_KEYS = ("title", "find", "assume")
TOP_KEYS = (
    *PLAIN_KEYS,
    "nodes",
    "supports",
    "sections",
    "members",
    "loads",
    "combinations",
    "values",
    "units",
    "sheet",
)
MEMBER_KEYS = ("nodes", "Mp", "Mp_hogging", "pinned", "Np", "Np_compression", "interaction", "section", "EI", "EA")
LOAD_KEYS = (
    "node",
    "member",
    "at",
    "fraction",
    "Fx",
    "Fy",
    "M",
    "wx",
    "wy",
    "wn",
    "from",
    "to",
    "per",
    "constant",
    "case",
)
FORMAT_KEYS = ("figures", "decimal_comma")


def load(path: str | os.PathLike[str]) -> Frame:
    """Read a frame file (TOML). Raises `InputError` if it cannot be used."""
    with located(file=os.fspath(path)):
        frame = _frame(read_toml(Path(path)), Path(path))
    frame._file = os.fspath(path)
    return frame


def _frame(document: dict[str, Any], path: Path) -> Frame:
    _check_keys(document, TOP_KEYS, "")
    frame = Frame(document.get("title", path.stem), find=document.get("find"))
    if units := as_table(document.get("units", {}), "units"):
        _check_keys(units, ("force", "length"), "units.", required=("force", "length"))
        frame.set_units(**units)
    for name, position in as_table(document.get("nodes", {}), "nodes").items():
        if not isinstance(position, list) or len(position) != 2:
            raise InputError(f"expected [x, y], not {describe(position)}{_misplaced(name)}", f"nodes.{name}")
        frame.add_node(name, *position)
    for name, support in as_table(document.get("supports", {}), "supports").items():
        frame.set_support(name, support)
    for name, section in as_table(document.get("sections", {}), "sections").items():
        _check_keys(as_table(section, f"sections.{name}"), SECTION_KEYS, f"sections.{name}.")
        frame.add_section(name, **section)
    for name, member in as_table(document.get("members", {}), "members").items():
        _check_keys(as_table(member, f"members.{name}"), MEMBER_KEYS, f"members.{name}.", required=("nodes",))
        frame.add_member(name, **member)
    loads = document.get("loads", [])
    if not isinstance(loads, list):
        raise InputError("start each load with [[loads]], in double brackets", "loads")
    for number, entry in enumerate(loads, 1):
        _check_keys(as_table(entry, f"loads[{number}]"), LOAD_KEYS, f"loads[{number}].")
        frame.add_load(from_=entry.pop("from", None), **entry)
    for name, factors in as_table(document.get("combinations", {}), "combinations").items():
        frame.add_combination(name, factors)
    frame.set_values(as_table(document.get("values", {}), "values"))
    assumptions = document.get("assume", [])
    frame.assume(*(assumptions if isinstance(assumptions, list) else [assumptions]))
    title_block = as_table(document.get("sheet", {}), "sheet")
    _check_keys(title_block, (*TITLE_BLOCK_KEYS, *FORMAT_KEYS, "logo"), "sheet.")
    if (logo := title_block.pop("logo", None)) is not None:
        frame.set_logo(path.parent / logo if isinstance(logo, str) else logo)
    frame.set_number_format(**{key: title_block.pop(key) for key in FORMAT_KEYS if key in title_block})
    return frame.set_title_block(**title_block)


def _check_keys(table: dict[str, Any], allowed: Collection[str], prefix: str, required: Collection[str] = ()) -> None:
    for key in table:
        if key not in allowed:
            raise InputError(unknown("key", key, allowed).cause + _misplaced(key), prefix + key)
    for key in required:
        if key not in table:
            raise InputError("this key is missing", prefix + key)


def _misplaced(key: str) -> str:
    return f' ("{key}" belongs at the top of the file, above every table)' if key in PLAIN_KEYS else ""

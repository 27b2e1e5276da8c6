"""Reading a frame file."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from .._errors import InputError, located
from .builder import Builder
from .draft import Draft
from .expressions import describe
from .keywords import LOAD_KEYS, MEMBER_KEYS, PLAIN_KEYS, SECTION_KEYS, SHEET_KEYS, TABLES
from .limits import MOST_ENTRIES, MOST_NAMED, check_count
from .names import misplaced, with_known_keys
from .screening import screen
from .toml_files import as_table, read_toml


def read_frame(path: str | os.PathLike[str]) -> Draft:
    document, source = read_toml(path)
    with located(file=source):
        if document.keys() & {"hinges", "rotations", "mechanisms", "load_factor"} and "nodes" not in document:
            raise InputError("this is a working, not a frame; give the frame first, and then the working")
        document = with_known_keys(document, (*PLAIN_KEYS, *TABLES), "")
        draft = Draft(document.get("title", Path(path).stem), document.get("find"))
        draft.file = source
        fill(draft, document)
    return draft


def fill(draft: Draft, document: Mapping[str, Any]) -> None:
    """With everything in these tables but the title and the symbol to find."""
    frame = Builder(draft)
    tables = {name: as_table(document.get(name, {}), name) for name in TABLES if name != "loads"}
    if not isinstance(loads := document.get("loads", []), list):
        raise InputError("start each load with [[loads]], in double brackets", "loads")
    for name, entries in (*tables.items(), ("loads", loads)):
        check_count(
            len(entries), MOST_NAMED if name in ("sections", "combinations", "values") else MOST_ENTRIES, name, name
        )
    if tables["units"]:
        frame.set_units(**with_known_keys(tables["units"], ("force", "length"), "units.", required=("force", "length")))
    assumptions = document.get("assume", [])
    assumptions = assumptions if isinstance(assumptions, list) else [assumptions]
    check_count(len(assumptions), MOST_NAMED, "assumptions", "assume")
    screen(draft, tables, loads)
    for name, position in tables["nodes"].items():
        if not isinstance(position, list) or len(position) != 2:
            raise InputError(
                f"expected [x, y], not {describe(position)}{misplaced(name) or _commas(position)}", f"nodes.{name}"
            )
        frame.add_node(name, *position)
    for name, support in tables["supports"].items():
        frame.set_support(name, support)
    for name, section in tables["sections"].items():
        frame.add_section(
            name, **with_known_keys(as_table(section, f"sections.{name}"), SECTION_KEYS, f"sections.{name}.")
        )
    for name, member in tables["members"].items():
        key = f"members.{name}"
        frame.add_member(name, **with_known_keys(as_table(member, key), MEMBER_KEYS, f"{key}.", required=("nodes",)))
    for number, entry in enumerate(loads, 1):
        entry = with_known_keys(as_table(entry, f"loads[{number}]"), LOAD_KEYS, f"loads[{number}].")
        frame.add_load(from_=entry.pop("from", None), **entry)
    for name, factors in tables["combinations"].items():
        frame.add_combination(name, factors)
    frame.set_values(tables["values"])
    frame.assume(*assumptions)
    frame.set_straightening(document.get("straighten", True))
    sheet = with_known_keys(tables["sheet"], SHEET_KEYS, "sheet.")
    if (logo := sheet.pop("logo", None)) is not None:
        frame.set_logo(Path(draft.file or "").parent / logo if isinstance(logo, str) else logo)
        draft.typed["sheet"]["logo"] = logo
    if "paper" in sheet:
        frame.set_paper(sheet.pop("paper"))
    frame.set_number_format(figures=sheet.pop("figures", None), decimal_comma=sheet.pop("decimal_comma", None))
    frame.set_title_block(**sheet)


def _commas(position: object) -> str:
    if not isinstance(position, list) or len(position) < 3:
        return ""
    return "; a comma inside a number can be read two ways, so for 1,500 write 1500 or 1.5"

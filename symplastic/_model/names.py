"""Checking the names and texts that users give."""

import datetime
from collections.abc import Iterable, Mapping
from decimal import Decimal

from .._errors import InputError, unknown
from .expressions import describe


def as_text(value: object, key: str) -> str:
    if isinstance(value, bool) or not isinstance(value, str | int | float | Decimal | datetime.date):
        raise InputError(f"expected text, not {describe(value)}", key)
    return str(value)


def new_name(name: object, taken: Mapping[str, object], table: str) -> str:
    text = as_text(name, table)
    if not text.strip():
        raise InputError("a name cannot be blank", table)
    if text in taken:
        raise InputError("this name is already in use", f"{table}.{text}")
    return text


def known_name(name: object, known: Iterable[str], what: str, key: str) -> str:
    text = as_text(name, key)
    if text not in known:
        raise unknown(what, text, known, key)
    return text

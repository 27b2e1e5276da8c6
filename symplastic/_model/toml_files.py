"""Reading TOML, with errors that say what to mend."""

import codecs
import tomllib
from decimal import Decimal
from pathlib import Path
from typing import Any

from .._errors import InputError
from .expressions import describe


def read_toml(path: Path) -> dict[str, Any]:
    try:
        data = path.read_bytes()
        text = data.decode("utf-16" if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) else "utf-8-sig")
        return tomllib.loads(text, parse_float=Decimal)
    except OSError as error:
        raise InputError(f"cannot read the file: {error.strerror}") from None
    except UnicodeDecodeError as error:
        line = data[: error.start].count(b"\n") + 1
        raise InputError(f"line {line} is not UTF-8 text; save the file as UTF-8") from None
    except (ValueError, ArithmeticError, RecursionError) as error:
        hint = (
            '; an expression needs quotes, as in "2L"'
            if str(error).startswith(("Invalid value", "Uncl", "Exp"))
            else ""
        )
        raise InputError(f"not valid TOML: {error}{hint}") from None


def as_table(value: object, key: str) -> dict[str, Any]:
    if not isinstance(value, dict):
        raise InputError(f"expected a table, not {describe(value)}", key)
    return value

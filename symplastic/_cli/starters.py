"""Starter files."""

from .._errors import InputError
from .._files import TEMPLATES
from .console import one_line, show


def write_starter(kind: str, name: str | None) -> int:
    starters = TEMPLATES / "starters"
    text = "\n".join((starters / f"{part}.toml").read_text(encoding="utf-8") for part in (kind, "ending"))
    if name == "-":
        show(text.rstrip())
        return 0
    name = name or f"{kind}.toml"
    try:
        with open(name, "x", encoding="utf-8") as file:
            file.write(text)
    except FileExistsError:
        raise InputError("this file is there already; name another with -o", file=name) from None
    except OSError as error:
        raise InputError(f"cannot write the file: {error.strerror}", file=name) from None
    show(f"Wrote {one_line(name)}. Edit it, then: symplastic sheet {one_line(name)} --open")
    return 0

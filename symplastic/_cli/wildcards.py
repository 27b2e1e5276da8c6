"""Names with * or ? in them, which the shells of Windows pass on as they are."""

import glob
import os

from symplastic._errors import InputError


def is_pattern(name: str) -> bool:
    """A file that really has such a name stands for itself."""
    return ("*" in name or "?" in name) and not os.path.lexists(name)


def expanded(name: str) -> list[str]:
    if not is_pattern(name):
        return [name]
    found = sorted(glob.glob(name.replace("[", "[[]")))
    if not found:  # brackets are ordinary in a name on Windows
        raise InputError("no file matches this", file=name)
    return found


def only_match(name: str) -> str:
    first, *others = expanded(name)
    if others:
        raise InputError(f"{len(others) + 1} files match this, and the command takes one frame", file=name)
    return first

"""Where our own files are, and writing one so that a failure leaves the old one as it was."""

import contextlib
import os
import shutil
from pathlib import Path

from ._errors import InputError

# Installed, the templates are inside the package. Python started in a checkout imports that, where they are beside it.
_PACKAGE = Path(__file__).parent
TEMPLATES = _PACKAGE / "templates" if (_PACKAGE / "templates").is_dir() else _PACKAGE.parent / "templates"


def write_file(path: Path, data: bytes) -> None:
    """As `write_whole`, with a failure reported as the user's to mend."""
    try:
        write_whole(path, data)
    except OSError as error:
        raise InputError(f"cannot write the file: {error.strerror}", file=os.fspath(path)) from None


def make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot make the folder: {error.strerror}", file=os.fspath(folder)) from None


def write_whole(path: Path, data: bytes) -> None:
    target = path.resolve()
    draft = target.with_name(f".symplastic-{os.urandom(6).hex()}")
    try:
        draft.write_bytes(data)
        if target.is_file():
            target.open("ab").close()  # a read-only file is refused, though renaming could replace it
            shutil.copymode(target, draft)
        draft.replace(target)
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()

"""Writing a file so that a failure leaves the old one as it was."""

import contextlib
import os
import shutil
from pathlib import Path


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

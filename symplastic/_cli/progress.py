"""A progress bar, for a terminal only."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

DELAY = 0.3  # seconds: a quick job shows no bar


@contextmanager
def progress_bar(description: str, is_wanted: bool) -> Iterator[Callable[[float], None] | None]:
    """It is told the share that is done."""
    if not (is_wanted and sys.stderr.isatty()):
        yield None
        return
    from tqdm import tqdm

    with tqdm(total=1.0, desc=description, bar_format="{l_bar}{bar}| {elapsed}", delay=DELAY, leave=False) as bar:

        def progress(share: float) -> None:
            bar.update(min(share, 1.0) - bar.n)

        yield progress

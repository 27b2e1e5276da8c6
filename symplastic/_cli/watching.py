"""Doing the work again whenever a file is saved."""

import os
import time
from argparse import Namespace
from collections.abc import Sequence

from .batch import run_jobs
from .console import complain
from .jobs import CANNOT_BE_USED, Job

PAUSE = 0.2  # seconds between looks


def watch(jobs: Sequence[Job], options: Namespace) -> int:
    """Watch until interrupted. A file that cannot be used leaves the last good sheet in place."""
    seen: list[object] = []
    try:
        while True:
            stamps = _stamps(jobs)
            if stamps != seen:
                _run_and_report(jobs, options)
                seen = stamps
            time.sleep(PAUSE)
            _wait_until_settled(jobs, seen)
    except KeyboardInterrupt:
        return 0


def _run_and_report(jobs: Sequence[Job], options: Namespace) -> None:
    if run_jobs(jobs, options) == CANNOT_BE_USED:
        done = "not done"
    elif options.output:
        done = f"wrote {options.output}"
    else:
        done = "done"
    complain(f"{time.strftime('%H:%M:%S')}: {done}; watching for the next save, until Ctrl+C")


def _wait_until_settled(jobs: Sequence[Job], seen: list[object]) -> None:
    """An editor may write a file in several steps."""
    while True:
        stamps = _stamps(jobs)
        if stamps == seen:
            return
        time.sleep(PAUSE)
        if stamps == _stamps(jobs):
            return


def _stamps(jobs: Sequence[Job]) -> list[object]:
    return [_stamp(name) for job in jobs for name in (job.file, job.working) if name]


def _stamp(name: str) -> tuple[int, int] | None:
    try:
        status = os.stat(name)
    except OSError:
        return None
    return status.st_mtime_ns, status.st_size

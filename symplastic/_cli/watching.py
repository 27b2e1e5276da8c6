"""Doing the work again whenever a file is saved."""

import os
import time
from argparse import Namespace
from collections.abc import Sequence

from .batch import run_jobs
from .console import complain
from .jobs import Job

PAUSE = 0.2  # seconds between looks


def watch(jobs: Sequence[Job], options: Namespace) -> int:
    """Until it is interrupted. A file that cannot be used leaves the last good sheet in place."""
    seen: list[object] = []
    try:
        while True:
            stamps = _stamps(jobs)
            if stamps != seen:
                if options.output:
                    done = f"wrote {options.output}"
                else:
                    done = "done"
                if run_jobs(jobs, options) == 2:
                    done = "not done"
                complain(f"{time.strftime('%H:%M:%S')}: {done}; watching for the next save, until Ctrl+C")
                seen = stamps
            time.sleep(PAUSE)
            while (stamps := _stamps(jobs)) != seen:  # an editor may write in several steps
                time.sleep(PAUSE)
                if stamps == _stamps(jobs):
                    break
    except KeyboardInterrupt:
        return 0


def _stamps(jobs: Sequence[Job]) -> list[object]:
    return [_stamp(name) for job in jobs for name in (job.file, job.working) if name]


def _stamp(name: str) -> tuple[int, int] | None:
    try:
        status = os.stat(name)
    except OSError:
        return None
    return status.st_mtime_ns, status.st_size

"""The command: a thin shell over the public functions. Nothing here loads SymPy until there is a frame to solve."""

import gc
import json
import os
import sys
from argparse import Namespace
from collections.abc import Sequence

from .._errors import SymplasticError
from .arguments import parser
from .console import complain, show


def main(arguments: Sequence[str] | None = None) -> int:
    options = parser().parse_args(arguments)
    if arguments is None and not getattr(options, "watch", False):
        gc.set_threshold(500_000)  # the process is short, and collecting as usual would take a quarter of its time
    try:
        return _run(options)
    except SymplasticError as error:
        complain(str(error))
        return 2
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except KeyboardInterrupt:
        return 130
    return 0


def run() -> None:
    """As a program. Its objects are left to the system, for freeing them one by one takes as long as a small solve."""
    status = main()
    gc.freeze()
    sys.exit(status)


def _run(options: Namespace) -> int:
    if options.command == "new":
        from .starters import write_starter

        return write_starter(options.kind, options.output)
    if options.command == "schema":
        from .._model.schema import schema

        show(json.dumps(schema(), indent=2))
        return 0
    from .batch import run_jobs
    from .jobs import jobs_for

    jobs = jobs_for(options)
    if options.watch:
        from .watching import watch

        return watch(jobs, options)
    return run_jobs(jobs, options)

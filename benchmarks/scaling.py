"""Time `solve` in process, beside OpenSeesPy and as the frame grows: python benchmarks/scaling.py

Needs `pip install ".[benchmark]"`. OpenSeesPy needs BLAS and LAPACK (Debian: libblas3 and liblapack3), or
LD_LIBRARY_PATH set to the `lib` folder that comes with it.
"""

import tempfile
import time
import tracemalloc
from functools import partial
from pathlib import Path

from opensees import pushover
from run import POINT_LOAD, regular_frame

import symplastic

# The least sway that reaches collapse, in the fewest steps that converge, of those tried.
SWAY, STEPS = 4.0, 150


def loaded(storeys, bays):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "frame.toml"
        path.write_text(regular_frame(storeys, bays, POINT_LOAD))
        return symplastic.load(path)


def solved(frame):
    return symplastic.solve(frame).load_factor


def best_times(tasks, rounds):
    """Each one's best seconds, and its answer. They take turns so that all see the same machine."""
    best = [(float("inf"), None)] * len(tasks)
    for _ in range(rounds):
        for index, task in enumerate(tasks):
            start = time.perf_counter()
            answer = task()
            best[index] = min(best[index][0], time.perf_counter() - start), answer
    return best


def peak_megabytes(task):
    """Of Python's own objects, beyond those that were there before."""
    tracemalloc.start()
    task()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 2**20


def main():
    tasks = [partial(solved, loaded(10, 5)), partial(pushover, 10, 5, STEPS, SWAY)]
    (ours, exact), (theirs, near) = best_times(tasks, rounds=10)
    assert str(exact) == "209/56" and abs(near / exact - 1) < 1e-5
    print("| 10 × 5 | Seconds | λ |\n| --- | ---: | --- |")
    print(f"| symplastic | {ours:.4f} | {exact} = {float(exact):.7f} |\n| OpenSeesPy | {theirs:.4f} | {near:.7f} |")
    print(f"\nOpenSeesPy takes {theirs / ours:.1f} times as long.\n")

    sizes = [(30, 10), (100, 31)]
    tasks = [partial(solved, loaded(*size)) for size in sizes]
    print("| Frame | Members | Seconds | MB | λ |\n| --- | ---: | ---: | ---: | --- |")
    for (storeys, bays), task, (seconds, answer) in zip(sizes, tasks, best_times(tasks, rounds=5), strict=True):
        members = storeys * (2 * bays + 1)
        print(f"| {storeys} × {bays} | {members} | {seconds:.2f} | {peak_megabytes(task):.1f} | {answer} |")


if __name__ == "__main__":
    main()

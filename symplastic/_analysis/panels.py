"""Sway and gable mechanisms: the ways in which the frame could move if its corners were pins."""

from collections import defaultdict
from dataclasses import dataclass

from .._exact.linear import Elimination, Vector, add_multiple, scaled
from .._exact.number import ONE
from .faces import is_steep
from .motion import Mechanism, displacement, mechanism_of
from .runs import Outline, run_constraint
from .structure import Structure, X, Y, freedom

PIVOT_ORDER = ("gable", "sway", "rafter", "beam")


@dataclass
class _Mode:
    motion: Vector  # of the corners
    chords: Vector  # the rotation of each run
    leader: int | None = None  # the run that turns by θ in this mode, and in no other


def panel_mechanisms(outline: Outline) -> list[Mechanism]:
    """Each is led by one run, taking rafters first and then columns from the ground up."""
    modes = [_Mode(motion, _chords(outline, motion)) for motion in _corner_motions(outline)]
    kinds = _kinds(outline)
    points = outline.structure.points

    def precedence(index: int) -> tuple[int, float, float]:
        ends = [points[outline.runs[index].points[end]] for end in (0, -1)]
        return PIVOT_ORDER.index(kinds[index]), max(float(p.y) for p in ends), min(float(p.x) for p in ends)

    led: list[tuple[int, _Mode]] = []
    for index in sorted({index for mode in modes for index in mode.chords}, key=precedence):
        if pivot := next((mode for mode in modes if mode.leader is None and index in mode.chords), None):
            _lead(pivot, index, modes)
            led.append((index, pivot))
    kinds = ["gable" if kind == "rafter" else kind for kind in kinds]
    storeys = [precedence(index)[1] for index, _ in led if kinds[index] == "sway"]
    mechanisms = []
    for index, mode in led:
        kind, name = kinds[index], outline.runs[index].name
        if kind != "beam" and sum(kinds[other] == kind for other, _ in led) == 1:
            name = ""
        elif kind == "sway":
            is_storey = len(set(storeys)) == len(storeys)
            name = f"of storey {storeys.index(precedence(index)[1]) + 1}" if is_storey else f"of {name}"
        motion = outline.filled_in(mode.motion, mode.chords)
        mechanisms.append(mechanism_of(outline.structure, f"{kind.title()} {name}".strip(), kind, motion))
    slides = [outline.filled_in(mode.motion, {}) for mode in modes if mode.leader is None]
    return mechanisms + [_slide(outline.structure, motion) for motion in slides]


def _slide(structure: Structure, motion: Vector) -> Mechanism:
    """A motion in which only bars turn. Beside hinges it is θ times a length, so that the two can be added."""
    if structure.bars and not structure.is_truss:
        bar = structure.segments[min(structure.bars)]
        motion = scaled(motion, abs(bar.dy or bar.dx))
    if len(moved := {index // 3 for index in motion}) > 1 or not structure.bars:
        return mechanism_of(structure, "Slide", "sway", motion)
    way = "along its roller" if len(motion) > 1 else "sideways" if min(motion) % 3 == X else "vertically"
    return mechanism_of(structure, f"Node {structure.name_of(moved.pop())} {way}", "node", motion)


def _corner_motions(outline: Outline) -> list[Vector]:
    rows = [run_constraint(run) for run in outline.runs]
    for restraint in outline.structure.restraints:
        rows.append({freedom(restraint.point, axis): part for axis, part in enumerate(restraint.direction) if part})
    freedoms = [freedom(corner, axis) for corner in outline.corners for axis in (X, Y)]
    return Elimination(dict(enumerate(rows))).null_space(freedoms)


def _chords(outline: Outline, motion: Vector) -> Vector:
    moved = {index // 3 for index in motion}
    chords = {}
    for index, run in enumerate(outline.runs):
        if run.points[0] in moved or run.points[-1] in moved:
            (u1, v1), (u2, v2) = displacement(motion, run.points[0]), displacement(motion, run.points[-1])
            if turn := (v2 - v1) / run.dx if run.dx else (u1 - u2) / run.dy:
                chords[index] = turn
    return chords


def _kinds(outline: Outline) -> list[str]:
    """The kind of mechanism that each run would lead."""
    propped: dict[int, bool] = defaultdict(bool, {r.point: True for r in outline.structure.restraints})
    for run in outline.runs:
        if is_steep(run.direction):
            propped[run.points[0]] = propped[run.points[-1]] = True

    kinds = []
    for run in outline.runs:
        ridge = next((point for point in (run.points[-1], run.points[0]) if not propped[point]), None)
        if is_steep(run.direction):
            kinds.append("sway")
        elif not run.dy:
            kinds.append("beam")
        elif ridge is None:
            kinds.append("rafter")
        else:
            kinds.append("gable")
            propped[ridge] = True  # one gable mechanism for each ridge
    return kinds


def _lead(pivot: _Mode, run: int, modes: list[_Mode]) -> None:
    scale = ONE / pivot.chords[run]
    pivot.motion, pivot.chords, pivot.leader = scaled(pivot.motion, scale), scaled(pivot.chords, scale), run
    for mode in modes:
        if mode is not pivot and (share := mode.chords.get(run)):
            add_multiple(mode.motion, -share, pivot.motion)
            add_multiple(mode.chords, -share, pivot.chords)

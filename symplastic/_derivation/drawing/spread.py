"""Rows of arrows for distributed loads."""

import math
from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import replace

import sympy

from symplastic._derivation.document.shapes import CONSTANT_SPREAD, SPREAD
from symplastic._derivation.notation.formulas import Notation
from symplastic._derivation.notation.inline import Text
from symplastic._model.frame.loads import DistributedLoad, Load

from .loads import PendingLabel, arrow
from .view import View, alignment

SPACING = 4.5
GAP = 0.6


def draw_spreads(
    view: View, notation: Notation, depth: float, members: Collection[str] | None = None, is_stacked: bool = True
) -> list[PendingLabel]:
    """Each stands behind its member, and behind any load already there. The labels are returned, to be placed last."""
    model, field = view.structure.model, view.structure.field
    nodes = {point.node: place for point, place in zip(view.structure.points, view.places, strict=True)}
    labels: list[PendingLabel] = []
    rows: dict[tuple[str, int], list[tuple[float, float, float]]] = defaultdict(list)  # near, far and top
    loads = list(_merged(model.loads))
    greatest = max((abs(float(field.convert(size))) for load in loads for size in load.sizes), default=1.0)
    for load in loads:
        if members is not None and load.member not in members:
            continue
        start, finish = (nodes[name] for name in model.members[load.member].nodes)
        along, length = (finish - start) / abs(finish - start), abs(finish - start)
        if load.start is None:
            near = 0.0
        else:
            near = float(field.convert(load.start)) * view.scale
        if load.finish is None:
            far = length
        else:
            far = float(field.convert(load.finish)) * view.scale
        for ends, way, basis in ((load.wx, 1, " per height"), (load.wy, 1j, " on plan"), (load.wn, 1j * along, "")):
            sizes = [float(field.convert(end)) for end in ends]
            largest = max(sizes, key=abs)
            if not largest:
                continue
            if largest > 0:
                push = way
            else:
                push = -way
            is_axial = abs(alignment(push, along)) > 0.95
            if is_axial:
                behind = 1j * along
            else:
                behind = -push
            stack = rows[load.member, 1 if alignment(behind, 1j * along) > 0 else -1]
            if stack and not is_stacked and any(a <= near + 1e-6 and far <= b + 1e-6 for a, b, _ in stack):
                continue
            if not is_stacked:
                base = GAP
            else:
                base = max(
                    (top + 3.6 * view.is_detailed for a, b, top in stack if a < far - 1e-6 and near < b - 1e-6),
                    default=GAP,
                )
            stack.append((near, far, base + (1.5 if is_axial else depth)))
            feet = start + near * along + base * behind, start + far * along + base * behind
            tops = _row(
                view,
                feet,
                [_height(size, greatest, depth) * (1 if largest > 0 else -1) for size in sizes],
                push,
                is_axial,
                load.is_constant,
            )
            is_sloping = min(abs(along.real), abs(along.imag)) > 1e-9
            text = _label(
                view, notation, ends, (basis if load.is_projected else " per length" * bool(basis)) * is_sloping
            )
            anchors = [(tops[0] + share * (tops[1] - tops[0]), behind) for share in (0.5, 0.3, 0.7, 0.15, 0.85)]
            labels.append(((*text, " (constant)") if load.is_constant else text, anchors))
    return labels


def _height(size: float, greatest: float, depth: float) -> float:
    """The same for the same load anywhere on the frame, and never too small to see."""
    if size:
        return math.copysign(depth * (0.45 + 0.55 * abs(size) / greatest), size)
    return 0.0


def _merged(loads: Iterable[Load]) -> Iterable[DistributedLoad]:
    """Loads on the same length and of the same kind are drawn as their sum."""
    merged: dict[object, DistributedLoad] = {}
    for load in loads:
        if isinstance(load, DistributedLoad):
            key = load.member, load.start, load.finish, load.is_projected, load.is_constant
            other = merged.get(key)
            if other:
                wx0, wx1, wy0, wy1, wn0, wn1 = (one + two for one, two in zip(load.sizes, other.sizes, strict=True))
                load = replace(load, wx=(wx0, wx1), wy=(wy0, wy1), wn=(wn0, wn1))
            merged[key] = load
    return merged.values()


def _row(
    view: View, feet: tuple[complex, complex], heights: list[float], push: complex, is_axial: bool, is_constant: bool
) -> tuple[complex, complex]:
    pen, run = CONSTANT_SPREAD if is_constant else SPREAD, feet[1] - feet[0]
    if view.is_detailed:
        count = max(2, round(abs(run) / SPACING))
    else:
        count = 3
    if is_axial:
        for step in range(count):
            middle = feet[0] + (step + 0.5) / count * run + 0.9j * run / abs(run)
            arrow(view.canvas, middle - 0.35 * push * abs(run) / count, middle + 0.35 * push * abs(run) / count, pen)
        return feet[0] + 1.5j * run / abs(run), feet[1] + 1.5j * run / abs(run)
    tops = feet[0] - heights[0] * push, feet[1] - heights[1] * push
    view.canvas.path([feet[0], *tops, feet[1]], pen)
    for step in range(count + 1):
        foot, top = feet[0] + step / count * run, tops[0] + step / count * (tops[1] - tops[0])
        if abs(top - foot) > 0.8:
            arrow(view.canvas, top, foot, pen)
    return tops


def _label(view: View, notation: Notation, ends: tuple[sympy.Expr, sympy.Expr], basis: str) -> Text:
    start, finish = (view.structure.field.convert(end) for end in ends)
    first, second = notation.term(abs(start)), notation.term(abs(finish))
    if start == finish:
        return (first, basis)
    return (first, " to ", second, basis)

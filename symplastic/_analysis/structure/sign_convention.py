"""The sign convention: which face of each member a positive moment stretches."""

from collections import defaultdict
from collections.abc import Mapping
from itertools import pairwise

from symplastic._model.frame.model import Model

from .elements import Point


def is_steep(run: complex) -> bool:
    return abs(run.imag) > abs(run.real) * (1 + 1e-9)


def positive_faces(model: Model, nodes: Mapping[str, Point]) -> dict[str, int]:
    """For each member, 1 if a positive moment stretches its right-hand face, looking from its first node; else -1.

    The stretched face is the underside of a beam, or the inside of a column.
    """
    place = {name: complex(float(node.x), float(node.y)) for name, node in nodes.items()}
    neighbours = defaultdict(set)
    supported = set(model.supports)
    for member in model.members.values():
        if member.is_bar:
            supported.update(member.every_node)
            continue
        for first, second in pairwise(member.every_node):
            neighbours[first].add(second)
            neighbours[second].add(first)
    held = _without_overhangs(neighbours, supported)
    faces = {}
    for name, member in model.members.items():
        run = place[member.nodes[1]] - place[member.nodes[0]]
        is_right_hand = run.real > 0
        if is_steep(run) and not member.is_bar:
            bottom, top = sorted(member.nodes, key=lambda node: place[node].imag)
            lean = (place[top] - place[bottom]).real
            side = _inside([top, bottom], held, place) or lean or _inside([top, bottom], neighbours, place) or 1
            is_right_hand = (side > 0) == (run.imag > 0)
        faces[name] = 1 if is_right_hand else -1
    return faces


def _without_overhangs(neighbours: Mapping[str, set[str]], supported: set[str]) -> dict[str, set[str]]:
    held = {node: set(others) for node, others in neighbours.items()}
    tips = list(held)
    while tips:
        tip = tips.pop()
        if len(held[tip]) == 1 and tip not in supported:
            root = held[tip].pop()
            held[root].remove(tip)
            tips.append(root)
    return held


def _inside(ends: list[str], neighbours: Mapping[str, set[str]], place: Mapping[str, complex]) -> int:
    """1 if the nearest beam up this column (or else down it) goes right only, -1 if left or both ways, 0 if none."""
    for start, upward in zip(ends, (True, False), strict=True):
        line = [start]
        for node in line:
            runs = {other: place[other] - place[node] for other in sorted(neighbours[node])}
            beams = [run.real for run in runs.values() if not is_steep(run)]
            if beams:
                if min(beams) > 0:
                    return 1
                return -1
            line += [other for other, run in runs.items() if (run.imag > 0) == upward and other not in line]
    return 0

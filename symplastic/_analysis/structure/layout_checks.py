"""Checks that the nodes and members are laid out as a frame can be."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Mapping

from symplastic._errors import InputError
from symplastic._exact.number import ZERO
from symplastic._model.frame.model import Model

from .elements import Point


def check_layout(model: Model, nodes: Mapping[str, Point]) -> None:
    """Refuse members of no length, two members between the same nodes, and nodes that lie on members by accident.

    Floating point picks out the nodes that are near each member, and exact arithmetic decides about them.
    """
    place = {name: complex(float(node.x), float(node.y)) for name, node in nodes.items()}
    slack = 1e-9 * max(map(abs, place.values()))
    joined: dict[frozenset[str], str] = {}
    for member in model.members.values():
        first, second = member.nodes
        if nodes[first].x == nodes[second].x and nodes[first].y == nodes[second].y:
            if first == second:
                cause = f"both its ends are at {first}"
            else:
                cause = f"{first} and {second} are the same point"
            raise InputError(f"this member has zero length: {cause}", f"members.{member.name}")
        twin = joined.setdefault(frozenset(member.nodes), member.name)
        if twin != member.name:
            raise InputError(f"{twin} already joins {first} and {second}", f"members.{member.name}")
    levels: dict[float, list[tuple[float, str]]] = defaultdict(list)
    for name, at in sorted(place.items(), key=lambda item: (item[1].real, item[1].imag)):
        levels[at.real].append((at.imag, name))
    xs = list(levels)
    for member in model.members.values():
        start, finish = place[member.nodes[0]], place[member.nodes[1]]
        (left, right), (low, high) = sorted((start.real, finish.real)), sorted((start.imag, finish.imag))
        for x in xs[bisect_left(xs, left - slack) : bisect_right(xs, right + slack)]:
            line = levels[x]
            for _, name in line[bisect_left(line, (low - slack,)) : bisect_left(line, (high + 2 * slack,))]:
                if name not in member.every_node:
                    _check_clear(name, nodes, member.name, member.nodes)


def _check_clear(name: str, nodes: Mapping[str, Point], member: str, ends: tuple[str, str]) -> None:
    (ax, ay), (bx, by) = ((nodes[end].x - nodes[name].x, nodes[end].y - nodes[name].y) for end in ends)
    for end, offset in zip(ends, (ax or ay, bx or by), strict=True):
        if not offset:
            raise InputError(f"{name} and {end} are the same point; use one node for both", f"nodes.{name}")
    if ax * by == ay * bx and ax * bx + ay * by < ZERO:
        cause = f"node {name} lies on this member and cannot be joined to it; split it at {name}, with no overlap"
        raise InputError(cause, f"members.{member}")

"""Putting the nodes of each straight run exactly on its line.

A rounded coordinate leaves a slight kink in a rafter. To rigid-plastic theory that is a shallow arch, which can be far
stronger than the straight member that was meant. So each node inside a run is moved, in exact arithmetic, onto the line
between the run's ends. An end may itself lie inside another run, so the nodes are taken in topological order: each
after the ends on which it depends. Every change is recorded, to be shown on the sheet.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from graphlib import CycleError, TopologicalSorter

import sympy

from symplastic._errors import some_names
from symplastic._model.frame.model import Adjustment, Model, Node

from .plan import EXACT, Plan
from .runs import MemberRun

RunEnds = tuple[str, str]  # the ends of a run


def straightened(model: Model, plan: Plan, runs: Sequence[MemberRun]) -> Model:
    """The ends of a run stay where they are, unless they lie on another run themselves."""
    lines = _lines_through_nodes(model, runs)
    if all(_is_on(model.nodes, plan, node, line) for node, own in lines.items() for line in own):
        return model
    nodes, moved = dict(model.nodes), defaultdict(list)
    for node in _ends_first(lines):
        missed = [line for line in lines.get(node, ()) if not _is_on(nodes, plan, node, line)]
        if missed:
            nodes[node] = _put_on(nodes, plan, node, lines[node])
            moved[missed[0]].append(node)
    notes = [_note(model, plan, nodes, line, names) for line, names in moved.items()]
    return replace(model, nodes=nodes).adjusted(*notes)


def _lines_through_nodes(model: Model, runs: Sequence[MemberRun]) -> dict[str, list[RunEnds]]:
    lines = defaultdict(list)
    for run in runs:
        through = (node for name in run.members for node in model.members[name].through)
        for node in (*run.nodes[1:-1], *through):
            lines[node].append((run.nodes[0], run.nodes[-1]))
    return lines


def _ends_first(lines: Mapping[str, Sequence[RunEnds]]) -> list[str]:
    """An order in which each node comes after the ends of its runs. A circle of such needs is broken at one link."""
    needs = {node: [end for line in own for end in line] for node, own in lines.items()}
    while True:
        try:
            return list(TopologicalSorter(needs).static_order())
        except CycleError as error:
            end, node = error.args[1][:2]
            needs[node].remove(end)


def _is_on(nodes: Mapping[str, Node], plan: Plan, name: str, line: RunEnds) -> bool:
    node, first, last = nodes[name], nodes[line[0]], nodes[line[1]]
    if node.x == first.x == last.x or node.y == first.y == last.y:
        return True
    cross = (node.x - first.x) * (last.y - first.y) - (node.y - first.y) * (last.x - first.x)
    if cross.is_Rational:
        return bool(cross == 0)
    return abs(plan.size(cross)) <= EXACT * plan.length(*line) ** 2


def _put_on(nodes: Mapping[str, Node], plan: Plan, name: str, lines: Sequence[RunEnds]) -> Node:
    """The node moved onto its run, or to the crossing of its two runs.

    On one run it moves straight up or down, so that lengths on plan stay; or sideways, if the run is steep.
    """
    node, first, last = nodes[name], nodes[lines[0][0]], nodes[lines[0][1]]
    dx, dy = last.x - first.x, last.y - first.y
    if len(lines) > 1:
        start, finish = (nodes[end] for end in lines[1])
        across, up = finish.x - start.x, finish.y - start.y
        share = ((start.x - first.x) * up - (start.y - first.y) * across) / (dx * up - dy * across)
    elif abs(plan.size(dx)) >= abs(plan.size(dy)):
        share = (node.x - first.x) / dx
    else:
        share = (node.y - first.y) / dy
    return Node(name, _simplified(first.x + share * dx), _simplified(first.y + share * dy))


def _simplified(size: sympy.Expr) -> sympy.Expr:
    if size.is_Rational:
        return size
    return sympy.cancel(size)


def _note(model: Model, plan: Plan, nodes: Mapping[str, Node], line: RunEnds, names: Sequence[str]) -> Adjustment:
    def shift(name: str) -> float:
        new, old = nodes[name], model.nodes[name]
        return abs(complex(plan.size(new.x - old.x), plan.size(new.y - old.y)))

    largest = max(map(shift, names)) / plan.length(*line)
    if largest > 1e-6:
        size = f"1 in {float(f'{1 / largest:.2g}'):.0f}"
    else:
        size = "less than a millionth"
    if len(names) == 1:
        subject, miss = f"{some_names(names)} is", "miss"
    else:
        subject, miss = f"{some_names(names)} are", "largest miss"
    text = (
        f"The run from {line[0]} to {line[1]} is straightened: {subject} put on its line. "
        f"The {miss} was {size} of its length, which is within the rounding."
    )
    return Adjustment("straightened", f"nodes.{names[0]}", text)

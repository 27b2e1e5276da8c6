"""Finding the members that follow one another in a straight line, as nearly as their coordinates can show.

Members are first linked into chains that have no sharp turn. Each chain is then cut into straight runs by the method of
Douglas and Peucker, "Algorithms for the reduction of the number of points required to represent a digitized line or its
caricature", The Canadian Cartographer 10 (1973).
"""

import cmath
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations, pairwise
from typing import NamedTuple

from symplastic._model.frame.model import Model

from .plan import Plan

SHARPEST_TURN = 0.2  # radians. Rounding turns a short piece of a fine mesh a good deal


class MemberRun(NamedTuple):
    members: Sequence[str]
    nodes: Sequence[str]  # their ends, in order: one more than there are members


def straight_runs(model: Model, plans: Sequence[Plan]) -> Iterator[MemberRun]:
    """Every member is in just one run, which may hold that member alone."""
    for chain in _chains(model, plans[0]):
        for start, finish in pairwise(_corners(chain.nodes, plans)):
            yield MemberRun(chain.members[start:finish], chain.nodes[start : finish + 1])


def _chains(model: Model, plan: Plan) -> Iterator[MemberRun]:
    """Members that carry on from one another with no sharp turn. A closed ring is opened at any node."""
    onward, walked = _continuations(model, plan), set()

    def beyond(member: str, node: str) -> Iterator[tuple[str, str]]:
        """Each further member of the chain, with its far node."""
        while True:
            member = onward.get((member, node), "")
            if not member or member in walked:
                return
            walked.add(member)
            first, last = model.members[member].nodes
            if node == first:
                node = last
            else:
                node = first
            yield member, node

    for name, member in model.members.items():
        if name not in walked:
            walked.add(name)
            after, before = list(beyond(name, member.nodes[1])), list(beyond(name, member.nodes[0]))[::-1]
            members = [*(each for each, _ in before), name, *(each for each, _ in after)]
            yield MemberRun(members, [*(node for _, node in before), *member.nodes, *(node for _, node in after)])


def _continuations(model: Model, plan: Plan) -> dict[tuple[str, str], str]:
    """From a member and one of its ends to the member that carries on most nearly straight from there."""
    spokes = defaultdict(list)
    for name, member in model.members.items():
        first, last = member.nodes
        run = plan.places[last] - plan.places[first]
        if run:
            spokes[first].append((name, run))
            spokes[last].append((name, -run))
    onward: dict[tuple[str, str], str] = {}
    for node, here in spokes.items():
        turns = [
            (abs(cmath.phase(-one_way / other_way)), one, other)
            for (one, one_way), (other, other_way) in combinations(here, 2)
        ]
        for _, one, other in sorted(turn for turn in turns if turn[0] < SHARPEST_TURN):
            if (one, node) not in onward and (other, node) not in onward:
                onward[one, node], onward[other, node] = other, one
    return onward


def _corners(nodes: Sequence[str], plans: Sequence[Plan]) -> list[int]:
    """By Douglas and Peucker's method: a stretch that is not straight is cut at the node furthest from its chord."""

    def is_straight(start: int, finish: int) -> bool:
        ends = nodes[start], nodes[finish]
        return all(plan.is_in_line(node, *ends) for plan in plans for node in nodes[start + 1 : finish])

    corners, pending = [0], [len(nodes) - 1]
    while pending:
        start, finish = corners[-1], pending[-1]
        if not is_straight(start, finish):
            misses = [abs(plans[0].share(node, nodes[start], nodes[finish]).imag) for node in nodes[start + 1 : finish]]
            pending.append(start + 1 + misses.index(max(misses)))
            continue
        # Where a run is parallel to the chord, rounding alone chose the cut, and it can be undone.
        if len(corners) > 1 and is_straight(corners[-2], finish):
            corners.pop()
        corners.append(pending.pop())
    return corners

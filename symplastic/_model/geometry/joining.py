"""How members are joined: nodes that lie on a member, members that cross, and parts that are loose."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import combinations, pairwise

from symplastic._errors import InputError, some_names, warn
from symplastic._model.frame.members import Member
from symplastic._model.frame.model import Adjustment, Model

from .plan import EXACT, LARGEST_SHARE, NOISE, Plan

MOST_CROSSINGS_TO_TELL = 5
PARALLEL = 0.01  # radians


def joined(model: Model, plans: Sequence[Plan]) -> Model:
    """Each member is joined to the nodes that lie on it."""
    neighbours = _neighbours(model)
    inner = defaultdict(list)
    for node in model.nodes:
        for name in _members_through(model, plans, node, neighbours[node]):
            inner[name].append(node)
    members, notes = dict(model.members), []
    for name, nodes in inner.items():
        members[name] = member = _passing_through(model.members[name], nodes, plans)
        if len(nodes) == 1:
            text = f"{some_names(member.through)} lies on {name} and is joined to it."
        else:
            text = f"{some_names(member.through)} lie on {name} and are joined to it."
        notes.append(Adjustment("joined", f"members.{name}", text))
    if notes:
        return replace(model, members=members).adjusted(*notes)
    return model


def near_misses(model: Model, plan: Plan) -> dict[str, str]:
    """For each node that all but touches a member and is not joined to it, a sentence that says so."""
    neighbours = _neighbours(model)
    found = {}
    for node in model.nodes:
        for name in plan.members_near(node):
            member = model.members[name]
            if node in member.every_node:
                continue
            gap = abs(plan.share(node, *member.nodes).imag)
            is_close = EXACT < gap <= LARGEST_SHARE and _is_between(plan, node, *member.nodes)
            if not is_close or _runs_along(plan, node, neighbours[node], member.nodes):
                continue
            size = f"{gap * plan.length(*member.nodes):.2g} {model.units.get('length', '')}".rstrip()
            found[node] = f"{node} misses {name} by {size}, and is not joined to it; to join them, put it on the member"
    return found


def warn_of_near_misses(misses: Mapping[str, str]) -> None:
    nodes = list(misses)
    for node in nodes[:MOST_CROSSINGS_TO_TELL]:
        warn(misses[node], f"nodes.{node}")
    untold = nodes[MOST_CROSSINGS_TO_TELL:]
    if untold:
        warn(f"{len(untold)} more nodes all but touch a member, and are not joined to it", f"nodes.{untold[0]}")


def warn_of_crossings(model: Model, plan: Plan) -> None:
    members = model.members
    pairs = {pair for names in plan.cells.values() for pair in combinations(names, 2)}
    crossing = sorted(pair for pair in pairs if _cross_unjoined(plan, members[pair[0]], members[pair[1]]))
    for one, other in crossing[:MOST_CROSSINGS_TO_TELL]:
        warn(f"{one} and {other} cross and are not joined; to join them, put a node there", f"members.{other}")
    untold = crossing[MOST_CROSSINGS_TO_TELL:]
    if untold:
        warn(f"{len(untold)} more pairs of members cross and are not joined", f"members.{untold[0][1]}")


def _members_through(model: Model, plans: Sequence[Plan], node: str, neighbours: Sequence[str]) -> list[str]:
    """The members that a node lies on, whatever the symbols are.

    A node that would otherwise be loose is joined to a member that it lies on for some values, if there is just one.
    """
    near: Iterable[str] = model.members
    if neighbours or len(plans) == 1:
        near = plans[0].members_near(node)
    always, sometimes = [], []
    for name in near:
        ends = model.members[name].nodes
        if node in ends or not all(plan.is_in_line(node, *ends) for plan in plans):
            continue
        is_between = [_is_between(plan, node, *ends) for plan in plans]
        if all(is_between) and not _runs_along(plans[0], node, neighbours, ends):
            always.append(name)
        elif any(is_between) and not neighbours:
            sometimes.append(name)
    if not always and len(sometimes) == 1:
        return sometimes
    return always


def _is_between(plan: Plan, node: str, first: str, last: str) -> bool:
    return NOISE < plan.share(node, first, last).real < 1 - NOISE


def _runs_along(plan: Plan, node: str, neighbours: Sequence[str], ends: tuple[str, str]) -> bool:
    """Whether one of the node's own members would overlap this one, which the analysis refuses."""
    here = plan.share(node, *ends)
    runs = (plan.share(other, *ends) - here for other in neighbours)
    return any(abs(run.imag) <= PARALLEL * abs(run.real) for run in runs)


def _passing_through(member: Member, nodes: Sequence[str], plans: Sequence[Plan]) -> Member:
    def misfits(plan: Plan) -> int:
        return sum(not _is_between(plan, node, *member.nodes) for node in nodes)

    plan = min(plans, key=misfits)
    along: Mapping[str, float] = {node: plan.share(node, *member.nodes).real for node in nodes}
    through = tuple(sorted(nodes, key=along.__getitem__))
    if member.is_bar:
        return replace(member, through=through, pinned=member.pinned.union(through))
    return replace(member, through=through)


def _cross_unjoined(plan: Plan, one: Member, other: Member) -> bool:
    if one.nodes[0] in other.nodes or one.nodes[1] in other.nodes or (one.is_bar and other.is_bar):
        return False
    for line, across in ((one, other), (other, one)):
        start, finish = (plan.share(node, *line.nodes).imag for node in across.nodes)
        if not min(start, finish) < -NOISE < NOISE < max(start, finish):
            return False
    return set(one.every_node).isdisjoint(other.every_node)


def _neighbours(model: Model) -> dict[str, list[str]]:
    neighbours: dict[str, list[str]] = {name: [] for name in model.nodes}
    for member in model.members.values():
        for first, second in pairwise(member.every_node):
            neighbours[first].append(second)
            neighbours[second].append(first)
    return neighbours


def check_connected(model: Model, misses: Mapping[str, str]) -> None:
    """`misses` are the near misses, one of which is the likely cause of anything that is loose."""
    neighbours = _neighbours(model)
    hint = "".join(f". {miss}" for miss in list(misses.values())[:1])
    for name, others in neighbours.items():
        if not others:
            raise InputError(f"this node is loose: no member ends at it or passes through it{hint}", f"nodes.{name}")
    start = next(iter(model.supports))
    reached, frontier = {start}, [start]
    while frontier:
        fresh = set(neighbours[frontier.pop()]) - reached
        reached |= fresh
        frontier += fresh
    for member in model.members.values():
        if member.nodes[0] not in reached:
            cause = f"this member is in a loose part: no chain of members joins it to the support at {start}"
            raise InputError(cause + hint, f"members.{member.name}")


def warn_of_hinges(model: Model) -> None:
    for node, typed in model.origin.tables["supports"].items():
        if not isinstance(typed, str) or "hinge" not in typed.lower():
            continue
        members = [m for m in model.members.values() if node in m.every_node and not m.is_bar]
        ending = [member.name for member in members if node in member.nodes]
        if len(members) < 2 and len(ending) == len(members):
            continue
        if ending:
            how = f'give {ending[0]} the key pinned = ["{node}"]'
        else:
            how = f'end a member there, with pinned = ["{node}"]'
        warn(
            f'"{typed}" is read as a pinned support that holds {node} to the ground; if that is meant, write '
            f'{node} = "pinned". For a pin between the members at {node}, remove this support and {how}',
            f"supports.{node}",
        )

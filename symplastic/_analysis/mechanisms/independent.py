"""The independent mechanisms, as a textbook names them, and the count that says how many there are."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from symplastic._analysis.structure.elements import TURN, Structure, freedom
from symplastic._errors import InputError, NoCollapseError
from symplastic._exact.linear import Elimination, Vector
from symplastic._exact.number import ONE, rational

from .instability import describe_movement
from .motion import ExactMechanism, mechanism_of, superposed
from .outline import Outline, Run, outline_of, titled
from .panels import panel_mechanisms

KINDS = ("beam", "cantilever", "sway", "gable", "node", "joint")


@dataclass(frozen=True)
class Count:
    members: int
    reactions: int
    nodes: int
    releases: int
    free_motions: int  # that need no hinge, and on which the loads do no work
    sections: int
    mechanisms: int

    @property
    def indeterminacy(self) -> int:
        return 3 * self.members + self.reactions - 3 * self.nodes - self.releases

    @property
    def redundancy(self) -> int:
        """In bending."""
        return self.sections - self.mechanisms

    @property
    def axial_redundancy(self) -> int:
        return self.indeterminacy + self.free_motions - self.redundancy


def independent_mechanisms(structure: Structure) -> tuple[list[ExactMechanism], list[ExactMechanism]]:
    """A basis for all mechanisms, each turned so that the loads do no negative work; and the hingeless motions."""
    outline = outline_of(structure)
    found = beam_mechanisms(outline)
    found += [*_cantilever_mechanisms(outline), *panel_mechanisms(outline), *_joint_mechanisms(structure)]
    found.sort(key=lambda mechanism: KINDS.index(mechanism.kind))
    rank = Elimination({index: mechanism.rotations for index, mechanism in enumerate(found)})
    free_motions = []
    for index in rank.dependent_rows:
        others = rank.solve_transposed(found[index].rotations)
        free = superposed([(-ONE, found[index]), *((factor, found[other]) for other, factor in others.items())])
        if free.work or free.constant_work:
            cause = (
                "the frame is unstable: its loads move it with "
                f"{'no yielding' if structure.bars else 'no hinge'} at all"
            )
            raise InputError(f"{cause}. {describe_movement(structure, free)}", "supports")
        free_motions.append(free)
    basis = [found[index] for index in sorted(rank.pivot_rows)]
    may_yield = any(any(span.growing) for span in structure.spans) or structure.model.has_interaction
    if not any(mechanism.work for mechanism in basis) and not may_yield:
        if structure.constant.lumped:
            which = "the growing loads"
        else:
            which = "these loads"
        cause = f"{which} do no work in any mechanism, so they go to the supports by axial force"
        if not structure.growing.lumped:
            if structure.constant.lumped:
                cause = "no load grows"
            else:
                cause = "the loads are zero, or cancel"
        raise NoCollapseError(f"no bending collapse: {cause}", "loads")
    return _named_apart([m.times(-ONE) if (m.work or m.constant_work).sign() < 0 else m for m in basis]), free_motions


def count(structure: Structure, mechanisms: int, free_motions: int) -> Count:
    model = structure.model
    links = [(member, ends) for member in model.members.values() for ends in pairwise(member.every_node)]
    pinned_ends = sum(node in member.pinned for member, ends in links for node in ends)
    bare_pins = sum(not structure.rigid_ends(p) and p not in structure.clamped for p in range(len(model.nodes)))
    reactions = len(structure.restraints) + len(structure.clamped)
    releases = pinned_ends - bare_pins
    sections = len(structure.sections)
    return Count(len(links), reactions, len(model.nodes), releases, free_motions, sections, mechanisms)


def beam_mechanisms(outline: Outline) -> list[ExactMechanism]:
    return [mechanism for run in outline.runs for mechanism in _beam_mechanisms(outline, run)]


def _beam_mechanisms(outline: Outline, run: Run) -> Iterator[ExactMechanism]:
    inner = list(zip(run.points, run.fractions, strict=True))[1:-1]
    for place, (hinge, at) in enumerate(inner):
        # θ is the larger end rotation or, where the hinge's place is an unknown, the one that this is measured from.
        origin = outline.structure.points[hinge].origin
        if origin is None:
            is_first = at <= rational(1, 2)
        else:
            is_first = origin == run.points[place]
        if is_first:
            before, after = (-ONE, at / (ONE - at))
        else:
            before, after = ((at - ONE) / at, ONE)
        motion: Vector = {}
        for other, (point, fraction) in enumerate(inner):
            if other <= place:
                turn, arm = (before, fraction)
            else:
                turn, arm = (after, fraction - ONE)
            outline.move(motion, point, -turn * arm * run.dy, turn * arm * run.dx, turn)
        if len(inner) > 1:
            where = f" at {outline.structure.name_of(hinge)}"
        else:
            where = ""
        yield mechanism_of(outline.structure, f"{titled('Beam', run.name)}{where}", "beam", motion)


def _cantilever_mechanisms(outline: Outline) -> Iterator[ExactMechanism]:
    structure = outline.structure
    roots = sorted((end, point) for point, ends in outline.branches.items() for end in ends)
    per_member = Counter(structure.segments[end.segment].member for end, _ in roots)
    for end, point in roots:
        motion: Vector = {}
        outline.move(motion, structure.far_point(end), *outline.swing(end, ONE), ONE)
        member = structure.segments[end.segment].member
        if per_member[member] > 1:
            where = f" at {structure.name_of(point)}"
        else:
            where = ""
        yield mechanism_of(structure, f"{titled('Cantilever', member)}{where}", "cantilever", motion)


def _joint_mechanisms(structure: Structure) -> Iterator[ExactMechanism]:
    for point in sorted(structure.joints):
        name = f"Joint {structure.points[point].node or 'at ' + structure.name_of(point)}"
        yield mechanism_of(structure, name, "joint", {freedom(point, TURN): ONE})


def _named_apart(mechanisms: Sequence[ExactMechanism]) -> list[ExactMechanism]:
    uses = Counter(mechanism.name for mechanism in mechanisms)
    return [replace(m, name=f"{m.name} ({n})") if uses[m.name] > 1 else m for n, m in enumerate(mechanisms, 1)]

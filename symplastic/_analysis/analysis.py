"""One proven analysis of a frame, at one trial point."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from .._errors import ProofError
from .._exact.inequalities import Inequality, reduce_conditions
from .._exact.linear import Vector
from .._exact.number import ONE, Exact
from .._model.model import Model
from .assembly import assemble
from .collapse import find_collapse
from .combination import Combination, cancelled_hinges, combine
from .conversion import TrialPoint
from .mechanisms import Count, count, independent_mechanisms
from .moment_check import Step, plan_moment_check, tidied_moments
from .motion import Mechanism, superposed
from .proof import Forces, prove_lower_bound, prove_upper_bound
from .sections import with_sections
from .structure import Structure


@dataclass(frozen=True)
class Analysis:
    point: TrialPoint
    structure: Structure
    count: Count
    mechanisms: Sequence[Mechanism]
    free_motions: Sequence[Mechanism]
    collapse: Combination
    ties: Sequence[Mechanism]
    moments: Vector
    steps: Sequence[Step]
    forces: Forces
    conditions: Sequence[Inequality]  # beyond what the user assumed

    @property
    def load_factor(self) -> Exact:
        return self.collapse.load_factor

    @property
    def extent(self) -> str:
        if self.ties:
            return "over-complete"
        return "complete" if len(self.collapse.mechanism.rotations) > self.count.redundancy else "partial"

    def further_conditions(self, conditions: Iterable[Inequality]) -> list[Inequality]:
        """Those that do not already follow from the answer's own."""
        return reduce_conditions(conditions, [*self.structure.assumed, *self.conditions])


def analyse(model: Model, point: TrialPoint) -> Analysis:
    structure = with_sections(assemble(model, point))
    mechanisms, free_motions = independent_mechanisms(structure)
    found = find_collapse(structure, mechanisms)
    searched, *ties = (
        superposed((factor, mechanisms[index]) for index, factor in sorted(factors.items()))
        for factors in (found.factors, *found.ties)
    )
    # A mechanism in which the loads do no work has no direction of its own, so it takes the one in which it is used.
    for index, factor in found.factors.items():
        if not mechanisms[index].work and factor.sign() < 0:
            mechanisms[index] = mechanisms[index].times(-ONE)
    collapse = combine(structure, mechanisms, found.factors, cancelled_hinges(mechanisms, found.factors, searched))
    load_factor = collapse.load_factor
    if load_factor != found.load_factor:
        raise ProofError("no answer is given, because the combination and the search disagree")
    tied_hinges = {section for tie in ties for section in tie.rotations}
    steps = plan_moment_check(structure, mechanisms, collapse.mechanism.rotations, tied_hinges)
    moments = tidied_moments(structure, mechanisms, steps, found.moments, load_factor) if steps else found.moments
    upper = prove_upper_bound(structure, collapse.mechanism.motion, load_factor)
    for tie in ties:
        prove_upper_bound(structure, tie.motion, load_factor)
    forces, lower = prove_lower_bound(structure, moments, load_factor)
    conditions = reduce_conditions([*structure.conditions, *upper, *lower], structure.assumed)
    counted = count(structure, len(mechanisms), len(free_motions))
    return Analysis(
        point, structure, counted, mechanisms, free_motions, collapse, ties, moments, steps, forces, conditions
    )

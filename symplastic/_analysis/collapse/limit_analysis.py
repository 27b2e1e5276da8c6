"""One proven analysis of a structure, at one trial point."""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

from symplastic._analysis.mechanisms.combination import CombinedMechanism, cancelled_hinges, combine
from symplastic._analysis.mechanisms.independent import Count, count, independent_mechanisms
from symplastic._analysis.mechanisms.instability import slack_ties
from symplastic._analysis.mechanisms.motion import ExactMechanism, superposed, upper_bound
from symplastic._analysis.structure.elements import Pair, Structure
from symplastic._errors import ProofError
from symplastic._exact.inequalities import Inequality, reduce_conditions
from symplastic._exact.linear import Vector, linear_combination
from symplastic._exact.number import ONE, Exact, TrialPoint

from .moment_check import MomentCheckStep, plan_moment_check, tidied_moments
from .proof import Forces, prove_lower_bound, prove_upper_bound
from .search import collapse_at, find_collapse


@dataclass(frozen=True)
class GoverningMechanism:
    """The mechanism that governs among those with hinges at the structure's sections."""

    point: TrialPoint
    structure: Structure
    count: Count
    mechanisms: Sequence[ExactMechanism]
    free_motions: Sequence[ExactMechanism]
    collapse: CombinedMechanism
    ties: Sequence[ExactMechanism]
    moments: Vector  # safe at the sections


@dataclass(frozen=True)
class AxialCollapse:
    """What an analysis has besides, where axial force reduces the plastic moment."""

    extent: str
    motion_in_full: ExactMechanism  # between bounds, it has slight rotations that the collapse mechanism leaves out


@dataclass(frozen=True)
class LimitAnalysis(GoverningMechanism):
    steps: Sequence[MomentCheckStep]
    forces: Forces
    conditions: Sequence[Inequality]  # beyond what the user assumed
    bound_conditions: Sequence[Inequality]  # for the load factor to be an upper bound at all
    lower_bound: Exact | None  # only where there is no closed form: the load factor is then the upper bound
    constant_alone: "LimitAnalysis | None" = None
    axial: AxialCollapse | None = None
    true_bounds: Pair | None = None  # where the structure is a stand-in: those proven for the frame itself

    @property
    def load_factor(self) -> Exact:
        return self.collapse.load_factor

    @property
    def safe_factor(self) -> Exact:
        """The one that the moments are in equilibrium with."""
        return self.lower_bound or self.load_factor

    @property
    def bounds(self) -> Pair | None:
        """The proven lower and upper bounds, where there is no closed form."""
        return self.true_bounds or (None if self.lower_bound is None else (self.lower_bound, self.load_factor))

    @property
    def proven_factor(self) -> Exact:
        """The greatest that the frame is proven to carry."""
        if self.bounds:
            return self.bounds[0]
        return self.load_factor

    @property
    def extent(self) -> str:
        if self.axial:
            return self.axial.extent
        if self.ties:
            return "over-complete"
        if len(self.collapse.mechanism.rotations) > self.count.redundancy:
            return "complete"
        return "partial"

    def further_conditions(self, conditions: Iterable[Inequality]) -> list[Inequality]:
        """Those that do not already follow from the answer's own."""
        return reduce_conditions(conditions, [*self.structure.assumed, *self.conditions])


def find_mechanism(
    structure: Structure, point: TrialPoint, hinges: Mapping[int, int] | None = None
) -> GoverningMechanism:
    """If the hinges are known, with the sign of each, there is no search for ties or for moments."""
    mechanisms, free_motions = independent_mechanisms(structure)
    found = (collapse_at(structure, mechanisms, hinges) if hinges else None) or find_collapse(structure, mechanisms)
    if not found.load_factor or (found.load_factor.sign() < 0 and not structure.constant.lumped):
        slack = superposed((factor, mechanisms[index]) for index, factor in found.factors.items())
        raise slack_ties(structure, slack.rotations)
    if found.ties and len(found.factors) > 1:  # as when a node drops straight down on all of its bars
        alone = next(
            ({i: ONE} for i, m in enumerate(mechanisms) if upper_bound(structure, m) == found.load_factor), None
        )
        others = [tie for tie in (found.factors, *found.ties) if alone and tie.keys() != alone.keys()]
        if alone:
            found = replace(found, factors=alone, ties=others)
    ties = [superposed((factor, mechanisms[index]) for index, factor in sorted(tie.items())) for tie in found.ties]
    turning = linear_combination((factor, mechanisms[index].rotations) for index, factor in found.factors.items())
    # A mechanism in which the growing loads do no work takes the direction in which it is used.
    for index, factor in found.factors.items():
        if not mechanisms[index].work and factor.sign() < 0:
            mechanisms[index] = mechanisms[index].times(-ONE)
    collapse = combine(structure, mechanisms, found.factors, cancelled_hinges(mechanisms, found.factors, turning))
    if collapse.load_factor != found.load_factor:
        raise ProofError("no answer is given, because the combination and the search disagree")
    counted = count(structure, len(mechanisms), len(free_motions))
    return GoverningMechanism(point, structure, counted, mechanisms, free_motions, collapse, ties, found.moments)


def prove(found: GoverningMechanism, moments: Vector | None = None, lower_bound: Exact | None = None) -> LimitAnalysis:
    """With the search's own moments, unless others are given."""
    structure, load_factor = found.structure, found.collapse.load_factor
    upper = prove_upper_bound(structure, found.collapse.mechanism.motion, load_factor)
    for tie in found.ties:
        prove_upper_bound(structure, tie.motion, load_factor)
    tied_hinges = {section for tie in found.ties for section in tie.rotations}
    steps = plan_moment_check(structure, found.mechanisms, found.collapse.mechanism.rotations, tied_hinges)

    def proven(moments: Vector) -> LimitAnalysis:
        forces, lower = prove_lower_bound(structure, moments, lower_bound or load_factor)
        conditions = reduce_conditions([*structure.conditions, *upper, *lower], structure.assumed)
        given: dict[str, Any] = vars(found) | {"moments": moments}
        bound = [*structure.conditions, *upper]
        return LimitAnalysis(
            **given, steps=steps, forces=forces, conditions=conditions, bound_conditions=bound, lower_bound=lower_bound
        )

    if moments is None and steps:
        tidied = tidied_moments(structure, found.mechanisms, steps, found.moments, load_factor)
        with suppress(ProofError):  # rounding may have raised a peak between the sections
            return proven(tidied)
    return proven(found.moments if moments is None else moments)

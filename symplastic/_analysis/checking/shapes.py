"""From the hinges and rotations of a working to the mechanism that they mean."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice, product

from ..._exact.linear import Elimination, Vector, transposed
from ..._exact.number import ONE, ZERO, Exact
from ..._model.working import Claim, Place, Trial
from ..collapse import find_collapse
from ..motion import Mechanism, superposed, upper_bound
from .desk import Desk
from .slips import absorbed_by, work_of

MOST_READINGS = 64


@dataclass(frozen=True)
class Shape:
    sections: Sequence[int | None]  # for each hinge of the working; None at a pin, where no work is done
    mechanism: Mechanism | None  # at the working's own scale
    idle: Sequence[int]  # hinges that were listed but do not turn


def shapes(desk: Desk, trial: Trial) -> list[Shape]:
    """One for each way to read the hinges, where a node has several members that are equally weak."""
    return [shape_at(desk, trial, sections) for sections in readings(desk, trial.hinges)]


def readings(desk: Desk, places: Sequence[Place]) -> Iterator[Sequence[int | None]]:
    options: list[list[int | None]] = [[index for index, _ in desk.sections(place)] or [None] for place in places]
    every = list(islice(product(*options), 20 * MOST_READINGS))
    most = max(len(set(reading)) for reading in every)  # a node that is named twice means two of its members
    return islice((reading for reading in every if len(set(reading)) == most), MOST_READINGS)


def shape_at(desk: Desk, trial: Trial, sections: Sequence[int | None], more: Collection[int] = ()) -> Shape:
    hinges = {section for section in sections if section is not None}.union(more)
    basis = motions(desk, hinges)
    given = {s: claim for s, claim in zip(sections, trial.rotations, strict=True) if claim and s is not None}
    if not basis or (len(basis) > 1 and not any(mechanism.work for mechanism in basis)):
        return Shape(sections, None, [])
    mechanism, turning = basis[0], set(basis[0].rotations)
    if len(basis) > 1:
        found = find_collapse(desk.structure, basis)
        mechanism, *ties = (superposed((f, basis[i]) for i, f in each.items()) for each in (found.factors, *found.ties))
        turning = {section for each in (mechanism, *ties) for section in each.rotations}
        if fitted := _fitted(desk, basis, given, found.moments):
            mechanism, turning = fitted, set(fitted.rotations)
    if (mechanism.work or mechanism.constant_work).sign() < 0:
        mechanism = mechanism.times(-ONE)
    idle = [s for s in sorted(hinges - turning) if s not in given or desk.value(given[s])]
    return Shape(sections, mechanism.times(_scale(desk, mechanism, given, trial)), idle)


def motions(desk: Desk, hinges: Collection[int]) -> list[Mechanism]:
    """A basis for the ways that the frame can move with hinges only at these sections."""
    rows = {i: {s: turn for s, turn in m.rotations.items() if s not in hinges} for i, m in enumerate(desk.mechanisms)}
    solutions = Elimination(transposed(rows)).null_space(rows)
    return [superposed((f, desk.mechanisms[i]) for i, f in sorted(factors.items())) for factors in solutions]


def load_of(desk: Desk, shape: Shape) -> float:
    bound = upper_bound(desk.structure, shape.mechanism) if shape.mechanism else None
    return float("inf") if bound is None else float(bound)


def _fitted(desk: Desk, basis: Sequence[Mechanism], given: dict[int, Claim], moments: Vector) -> Mechanism | None:
    """Where the hinges allow several motions, the one that the stated rotations pick. Each turns with its moment."""
    rows = transposed({index: mechanism.rotations for index, mechanism in enumerate(basis)})
    system = Elimination({section: rows.get(section, {}) for section in given})
    if system.rank < len(basis):
        return None
    sizes = {section: abs(desk.value(claim)) for section, claim in given.items()}
    factors = system.solve(
        {s: size if moments.get(s, ZERO).sign() >= 0 else -size for s, size in sizes.items() if size}
    )
    return superposed((factor, basis[index]) for index, factor in factors.items()) if factors else None


def _scale(desk: Desk, mechanism: Mechanism, given: dict[int, Claim], trial: Trial) -> Exact:
    """The scale of θ that most of the stated values agree with."""
    stated = [(claim, abs(mechanism.rotations[s])) for s, claim in given.items() if s in mechanism.rotations]
    if trial.external and (work := work_of(desk, mechanism, trial.external)):
        stated.append((trial.external, work))
    if trial.internal:
        stated.append((trial.internal, absorbed_by(desk, mechanism)))
    scales = [abs(desk.value(claim) / size) for claim, size in stated if desk.value(claim)]
    if not given:  # then a scale with symbols in it would only hide a slip
        scales = [scale for scale in scales if desk.is_plain_scale(scale)]
        smallest = min(map(abs, mechanism.rotations.values()))
        plain = [ONE / abs(turn) for turn in mechanism.rotations.values()]
        scales = sorted([*scales, ONE / smallest], key=lambda scale: scale not in plain)

    def support(scale: Exact) -> int:
        return sum(desk.agrees(claim, size * scale) or desk.agrees(claim, -size * scale) for claim, size in stated)

    return max(scales, key=support, default=ONE)

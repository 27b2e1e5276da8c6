"""Marking one mechanism of a working, line by line. A slip is carried forward, so that it is found only once."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice, product

from ..._exact.linear import Elimination, Vector, add_to
from ..._exact.number import ONE, ZERO, Exact, total
from ..._model.working import LOAD_FACTOR, Claim, Trial
from ..motion import Mechanism, plastic_work, superposed
from .desk import Desk
from .marks import Mark, Slip, tick
from .shapes import MOST_READINGS, Shape, load_of, readings, shapes, shapes_at
from .slips import Variant, absorbed_by, as_written, plain_slip, variants, work_of

MOST_SECTIONS_TO_TRY = 80


@dataclass
class Marked:
    """`mechanism` is the true one that was meant. The other values are the working's own, with its slips in them."""

    mechanism: Mechanism | None
    marks: list[Mark]
    rotations: Vector = field(default_factory=dict)
    external: Exact = field(default_factory=lambda: ZERO)
    internal: Exact = field(default_factory=lambda: ZERO)
    answer: Exact | None = None
    uncancelled: Mapping[int, Exact] = field(default_factory=dict)

    @property
    def slips(self) -> int:
        return sum(mark.slip is not None for mark in self.marks)


def mark_trial(desk: Desk, trial: Trial, earlier: Mapping[str, Marked]) -> Marked:
    """Of the ways to read its hinges, the kindest."""
    if trial.factors:
        return _mark_combination(desk, trial, earlier)
    options = sorted(shapes(desk, trial), key=lambda shape: load_of(desk, shape))
    marked = [_mark_shape(desk, trial, shape) for shape in options]
    best = min(marked, key=lambda each: each.slips, default=None)
    if best is None or any(mark.slip in (Slip.IDLE_HINGE, Slip.NO_WORK) for mark in best.marks):
        best = _with_one_more_hinge(desk, trial) or best
    return best or Marked(None, [Mark(trial.hinges_key, "hinges", _listed(trial), Slip.NO_MECHANISM)])


def true_answer(desk: Desk, mechanism: Mechanism) -> Exact | None:
    return desk.solved(work_of(desk, mechanism), absorbed_by(desk, mechanism)) if mechanism.work else None


def mark_answer(desk: Desk, claim: Claim, marked: Marked, has_work: bool) -> Mark:
    """If the work equation is not shown, a slip in it can still be told from the answer."""
    assert marked.mechanism is not None
    true, own = true_answer(desk, marked.mechanism), marked.answer
    if desk.agrees(claim, true) or desk.agrees(claim, own):
        return tick(claim, "answer", not desk.agrees(claim, true))
    if own is None:
        return Mark(claim.key, "answer", claim.text, Slip.NO_WORK)
    for variant in () if has_work else variants(desk, marked.mechanism, marked.uncancelled):
        if desk.agrees(claim, desk.solved(marked.external + variant.external, marked.internal + variant.internal)):
            return _crossed(desk, claim, "answer", own, variant)
    return _crossed(desk, claim, "answer", own, None)


def _listed(trial: Trial) -> str:
    return ", ".join(place.text for place in trial.hinges)


def _crossed(desk: Desk, claim: Claim, quantity: str, should_be: Exact, variant: Variant | None) -> Mark:
    slip = variant.slip if variant else plain_slip(desk, claim, should_be)
    section, source = (variant.section, variant.source) if variant else (None, None)
    return Mark(claim.key, quantity, claim.text, slip, should_be, section, source, desk.value(claim))


def _mark_shape(desk: Desk, trial: Trial, shape: Shape, left_out: int | None = None) -> Marked:
    mechanism = shape.mechanism
    marked = Marked(mechanism, [Mark(trial.hinges_key, "hinges", _listed(trial))], dict(mechanism.rotations))
    if left_out is not None:
        turn = abs(marked.rotations.pop(left_out))
        shown = turn if any(trial.rotations) else None
        marked.marks[0] = replace(marked.marks[0], slip=Slip.HINGE_LEFT_OUT, section=left_out, should_be=shown)
    elif shape.idle:
        marked.marks[0] = replace(marked.marks[0], slip=Slip.IDLE_HINGE, section=shape.idle[0])
    _mark_rotations(desk, trial, shape.sections, marked, shape.idle)
    marked.external, marked.internal = work_of(desk, mechanism), plastic_work(desk.structure, marked.rotations)
    _mark_equation(desk, trial, marked)
    return marked


def _mark_rotations(
    desk: Desk, trial: Trial, sections: Sequence[int | None], marked: Marked, excused: Iterable[int] = ()
) -> None:
    """By size alone, since the signs follow from the motion whatever the convention."""
    assert marked.mechanism is not None
    for section, claim in zip(sections, trial.rotations, strict=True):
        if claim is None or section is None:
            continue
        turn, own = marked.mechanism.rotations.get(section, ZERO), marked.rotations.get(section, ZERO)
        is_right = any(desk.agrees(claim, size) for size in (turn, -turn))
        if is_right or section in excused or any(desk.agrees(claim, size) for size in (own, -own)):
            marked.marks.append(tick(claim, "rotation", not is_right))
        else:
            marked.marks.append(Mark(claim.key, "rotation", claim.text, Slip.ROTATION, abs(turn), section))
        if not is_right:
            marked.rotations[section] = abs(desk.value(claim)) * (-ONE if turn.sign() < 0 else ONE)


def _mark_equation(desk: Desk, trial: Trial, marked: Marked) -> None:
    mechanism = marked.mechanism
    assert mechanism is not None
    slips = list(variants(desk, mechanism, marked.uncancelled))
    is_divided = _is_divided_through(desk, trial, mechanism)
    if is_divided and trial.external and trial.internal:
        marked.marks += [tick(trial.external, "external"), tick(trial.internal, "internal")]
        marked.external, marked.internal = work_of(desk, mechanism), absorbed_by(desk, mechanism)
    if (claim := trial.external) and not is_divided:
        true, own = work_of(desk, mechanism, claim), as_written(desk, marked.external, claim)
        changes = [(v, as_written(desk, marked.external + v.external, claim)) for v in slips if v.external]
        mark = _mark_side(desk, claim, "external", true, own, changes)
        if mark.slip or mark.is_carried:
            # Without the load factor as a letter, all of the stated work but the constant loads' is taken to grow.
            constant = ZERO if claim.value.has(LOAD_FACTOR) else mechanism.constant_work
            letter = ONE if claim.value.has(LOAD_FACTOR) else desk.field.convert(LOAD_FACTOR)
            marked.external = (desk.value(claim) - constant) * letter + constant
        else:
            marked.external = work_of(desk, mechanism)
        marked.marks.append(mark)
    if (claim := trial.internal) and not is_divided:
        true = absorbed_by(desk, mechanism)
        changes = [(v, marked.internal + v.internal) for v in slips if v.internal]
        mark = _mark_side(desk, claim, "internal", true, marked.internal, changes)
        marked.internal = desk.value(claim) if mark.slip or mark.is_carried else true
        marked.marks.append(mark)
    marked.answer = desk.solved(marked.external, marked.internal) if mechanism.work else None
    if claim := trial.answer:
        marked.marks.append(mark := mark_answer(desk, claim, marked, bool(trial.external and trial.internal)))
        marked.answer = desk.value(claim) if mark.slip or mark.is_carried else true_answer(desk, mechanism)


def _is_divided_through(desk: Desk, trial: Trial, mechanism: Mechanism) -> bool:
    """Whether the work equation is the right one, with a common factor taken out of both sides."""
    if not (trial.external and trial.internal and (absorbed := absorbed_by(desk, mechanism))):
        return False
    scale = desk.value(trial.internal) / absorbed
    is_common = scale.sign() > 0 and desk.is_plain_scale(scale) and not desk.agrees(trial.internal, absorbed)
    return is_common and desk.agrees(trial.external, scale * work_of(desk, mechanism, trial.external))


def _mark_side(
    desk: Desk, claim: Claim, quantity: str, true: Exact, own: Exact, changes: Iterable[tuple[Variant, Exact]]
) -> Mark:
    if desk.agrees(claim, true) or desk.agrees(claim, own):
        return tick(claim, quantity, not desk.agrees(claim, true))
    return _crossed(desk, claim, quantity, own, next((v for v, value in changes if desk.agrees(claim, value)), None))


def _with_one_more_hinge(desk: Desk, trial: Trial) -> Marked | None:
    """A hinge was left out if adding one makes a mechanism that the rest of the working bears out."""
    has_evidence = trial.answer or trial.external or trial.internal or sum(map(bool, trial.rotations)) > 1
    if not has_evidence or len(desk.structure.sections) > MOST_SECTIONS_TO_TRY:
        return None
    for sections in islice(readings(desk, trial.hinges), 9):
        for extra in range(len(desk.structure.sections)):
            for shape in shapes_at(desk, trial, sections, [extra]) if extra not in sections else ():
                is_needed = not shape.idle and extra in shape.mechanism.rotations
                if is_needed and (marked := _mark_shape(desk, trial, shape, extra)).slips == 1:
                    return marked
    return None


def _mark_combination(desk: Desk, trial: Trial, earlier: Mapping[str, Marked]) -> Marked:
    parts = [earlier[name] for name in trial.factors]
    if any(part.mechanism is None for part in parts):
        return Marked(None, [])  # nothing can be made of it, and the cause has been marked
    senses = product(*((ONE,) if _is_loaded(part) else (ONE, -ONE) for part in parts))
    options = (
        _combined(desk, trial, [_turned(part, sense) for part, sense in zip(parts, each, strict=True)], cancel)
        for each in islice(senses, MOST_READINGS)
        for cancel in readings(desk, trial.cancel)
    )
    return min(options, key=lambda each: (each.slips, len(each.mechanism.rotations) if each.mechanism else 0))


def _is_loaded(part: Marked) -> bool:
    return bool(part.mechanism and (part.mechanism.work or part.mechanism.constant_work))


def _turned(part: Marked, sense: Exact) -> Marked:
    """A mechanism with no load on it may be meant either way round."""
    assert part.mechanism is not None
    rotations = {section: turn * sense for section, turn in part.rotations.items()}
    return replace(part, mechanism=part.mechanism.times(sense), rotations=rotations)


def _combined(desk: Desk, trial: Trial, parts: Sequence[Marked], cancel: Sequence[int | None]) -> Marked:
    mechanisms = [part.mechanism for part in parts if part.mechanism]
    claims, cancelled = list(trial.factors.values()), [section for section in cancel if section is not None]
    stated = [desk.value(claim) for claim in claims]
    true = _cancelling(desk, claims, [mechanism.rotations for mechanism in mechanisms], cancelled)
    own = _cancelling(desk, claims, [part.rotations for part in parts], cancelled)
    if true is None:
        text = ", ".join(place.text for place in trial.cancel)
        return Marked(None, [Mark(f"{trial.key}cancel", "hinges", text, Slip.FACTOR)])
    marks = []
    for index, claim in enumerate(claims):
        is_right = desk.agrees(claim, true[index])
        if is_right or (own and desk.agrees(claim, own[index])):
            marks.append(tick(claim, "factor", not is_right))
        else:
            marks.append(Mark(claim.key, "factor", claim.text, Slip.FACTOR, true[index]))
        stated[index] = true[index] if is_right else stated[index]
    mechanism = superposed(zip(true, mechanisms, strict=True))
    marked = Marked(mechanism, marks)
    each_alone: Vector = {}
    for factor, part in zip(stated, parts, strict=True):
        for section, turn in part.rotations.items():
            add_to(marked.rotations, section, factor * turn)
            add_to(each_alone, section, plastic_work(desk.structure, {section: factor * turn}))
    marked.rotations = {s: turn for s, turn in marked.rotations.items() if s in mechanism.rotations}
    kept = {section: plastic_work(desk.structure, {section: turn}) for section, turn in marked.rotations.items()}
    marked.uncancelled = {s: saved for s, work in each_alone.items() if (saved := work - kept.get(s, ZERO))}
    marked.external = total(factor * part.external for factor, part in zip(stated, parts, strict=True))
    slipped = (part.internal - plastic_work(desk.structure, part.rotations) for part in parts)
    marked.internal = total(kept.values()) + total(abs(f) * slip for f, slip in zip(stated, slipped, strict=True))
    if trial.hinges:
        _mark_listed(desk, trial, marked)
    _mark_equation(desk, trial, marked)
    return marked


def _mark_listed(desk: Desk, trial: Trial, marked: Marked) -> None:
    """The hinges that a combination says that it is left with."""
    assert marked.mechanism is not None
    hinges = marked.mechanism.rotations.keys()
    sections = max(readings(desk, trial.hinges), key=lambda reading: len(hinges & set(reading)))
    mark = Mark(trial.hinges_key, "hinges", _listed(trial))
    turning = [s for s, c in zip(sections, trial.rotations, strict=True) if s is not None and (not c or desk.value(c))]
    extra, missing = sorted(set(turning) - hinges), sorted(hinges - set(sections))
    if extra or missing:
        mark = replace(mark, slip=Slip.IDLE_HINGE if extra else Slip.HINGE_LEFT_OUT, section=(extra or missing)[0])
    marked.marks.append(mark)
    before = plastic_work(desk.structure, marked.rotations)
    _mark_rotations(desk, trial, sections, marked, extra)
    marked.rotations = {section: turn for section, turn in marked.rotations.items() if section not in missing}
    marked.internal += plastic_work(desk.structure, marked.rotations) - before


def _cancelling(
    desk: Desk, claims: Sequence[Claim], rotations: Sequence[Vector], cancelled: Sequence[int]
) -> list[Exact] | None:
    """The factors that close these hinges, and agree with as many of the stated ones as can be; None if none do."""
    rows = {s: {index: turns[s] for index, turns in enumerate(rotations) if s in turns} for s in cancelled}
    stated = [desk.value(claim) for claim in claims]
    best: list[Exact] | None = None
    most = -1
    for last in range(len(claims)):
        order = {index: (index - last - 1) % len(claims) for index in range(len(claims))}
        system = Elimination(rows, order)
        free = {index: value for index, value in enumerate(stated) if value and index not in system.pivot_columns}
        solution = system.solve({}, free)
        factors = [solution.get(index, ZERO) for index in range(len(claims))]
        agreed = sum(desk.agrees(claim, factor) for claim, factor in zip(claims, factors, strict=True))
        if any(factors) and agreed >= most:
            best, most = factors, agreed
    return best

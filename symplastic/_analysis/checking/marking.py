"""The verdict on a working, and the bounds that it really proves."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from ..._errors import InputError
from ..._exact.inequalities import Inequality, consequences, is_never_negative
from ..._exact.number import ONE, ZERO, Exact, rational
from ..._exact.tidy import symbols_in
from ..._model.working import LOAD_FACTOR, Claim, Working
from ..motion import Mechanism, upper_bound
from ..proof import prove_upper_bound
from ..ranges.answer import Answer, Piece
from ..solution import Solution
from .desk import Desk
from .marks import Mark, Slip, tick
from .rivals import places_of, rivals_of, saved_work
from .slips import plain_slip
from .stated_moments import MomentCheck, check_moments, compatible, is_forced, mark_moments
from .trials import Marked, mark_answer, mark_trial, true_answer

CORRECT, UPPER, LOWER, MISTAKE = "correct", "upper bound", "lower bound", "mistake"


@dataclass(frozen=True)
class Marking:
    desk: Desk
    answer: Answer  # the true one
    verdict: str
    marks: Sequence[Mark]
    stated: Exact | None  # the working's last word
    true: Exact  # in the same terms
    mechanism: Mechanism | None = None
    check: MomentCheck | None = None
    piece: Piece | None = None  # where the working's formula governs, if not everywhere
    is_guessed: bool = False  # the mechanism was told from the answer alone

    @property
    def upper_bound(self) -> Exact | None:
        return upper_bound(self.desk.structure, self.mechanism) if self.mechanism else None

    @property
    def is_true_mechanism(self) -> bool:
        return self.mechanism is not None and true_answer(self.desk, self.mechanism) == self.true


def mark_working(solution: Solution, working: Working, tolerance: float) -> Marking:
    """Where mechanisms govern in turn, it is marked against the one that it found, if it found one."""
    answer = solution.found.answer if working.is_for_symbol and solution.found else solution.answer
    if answer.analysis.axial:
        cause = "a working cannot be marked for a frame in which axial force reduces the plastic moment"
        raise InputError(cause, "members")
    if working.is_for_symbol and solution.found and solution.found.bounds:
        symbol = solution.found.symbol
        cause = f"{symbol} is found by trial, so no work equation gives it; to mark a working, give {symbol} a value"
        raise InputError(f'{cause} in the frame, and state "load_factor" in the working', str(symbol))
    pieces = sorted(answer.pieces, key=lambda piece: piece is not answer.main)
    if working.least_of:
        return _mark_least_of(solution, answer, working, tolerance)
    first = None
    for piece in pieces:
        marking = _mark(Desk(solution, piece.analysis, working, tolerance), answer, working)
        if len(pieces) == 1:
            return marking
        if marking.verdict == CORRECT or marking.is_true_mechanism:
            verdict = (UPPER if marking.mechanism else LOWER) if marking.verdict == CORRECT else marking.verdict
            return replace(marking, verdict=verdict, piece=piece)
        first = first or marking
    assert first is not None
    return first


def _mark_least_of(solution: Solution, answer: Answer, working: Working, tolerance: float) -> Marking:
    """The mechanisms on the way to it need only be free of slips, for each governs in a range at most."""
    marks: list[Mark] = []
    if working.trials or working.final.hinges or working.final.factors:
        steps = mark_working(solution, replace(working, least_of=()), tolerance)
        if steps.verdict == MISTAKE:
            return steps
        marks += steps.marks
    desks = [Desk(solution, piece.analysis, working, tolerance) for piece in answer.pieces]
    chosen = [(max if working.is_greatest else min)(working.least_of, key=desk.value) for desk in desks]
    for piece, desk, claim in zip(answer.pieces, desks, chosen, strict=True):
        if not desk.agrees(claim, true := desk.true_value):
            marks.append(Mark(claim.key, "answer", claim.text, Slip.VALUE, true, given=desk.value(claim)))
            return Marking(desk, answer, MISTAKE, marks, desk.value(claim), true, piece=piece)
    others = [claim for claim in working.least_of if not (answer.is_minimum and claim in chosen)]
    for desk, own in zip(desks, chosen, strict=True) if not solution.values else ():
        for claim in others:
            margin = (desk.value(claim) - desk.value(own)) * rational(-1 if working.is_greatest else 1)
            known = [*desk.true.conditions, *desk.true.structure.assumed]
            if not is_never_negative(margin, [c for each in known for c in _adopted(desk, each)]):
                cause = f'"{claim.text}" may take over where it should not; check it in a working of its own'
                raise InputError(cause, claim.key)
    marks += [tick(claim, "answer") for claim in chosen]
    return Marking(desks[-1], answer, CORRECT, marks, None, desks[-1].true_value)


def _adopted(desk: Desk, condition: Inequality) -> list[Inequality]:
    return consequences(desk.field.convert(condition.expression()), strict=condition.strict)


def _mark(desk: Desk, answer: Answer, working: Working) -> Marking:
    true, final = desk.true_value, working.final
    stated = desk.value(final.answer) if final.answer else None
    if not (working.trials or final.hinges or final.factors):
        if working.moments:
            return _mark_field(desk, answer, working, true)
        return _mark_bare_answer(desk, answer, working, true)
    done: dict[str, Marked] = {}
    for trial in working.trials:
        done[trial.name] = mark_trial(desk, trial, done)
    marks = [mark for marked in done.values() for mark in marked.marks]
    if final.hinges or final.factors:
        last = mark_trial(desk, final, done)
        marks += last.marks
    else:
        last = _chosen(desk, list(done.values()), final.answer)
        if final.answer and last.mechanism:
            marks.append(mark_answer(desk, final.answer, last, has_work=True))
    mechanism = last.mechanism if last.mechanism and last.mechanism.work.sign() > 0 else None
    if mechanism is None:
        if not any(mark.slip for mark in marks):
            marks.append(Mark(final.hinges_key if final.hinges else "mechanisms", "hinges", "", Slip.NO_WORK))
        return Marking(desk, answer, MISTAKE, marks, stated, true)
    marking = _with_mechanism(Marking(desk, answer, MISTAKE, marks, stated or last.answer, true), mechanism, working)
    if any(mark.slip for mark in marking.marks):
        return marking
    return replace(marking, verdict=CORRECT if marking.is_true_mechanism else UPPER)


def _chosen(desk: Desk, trials: Sequence[Marked], claim: Claim | None) -> Marked:
    """The mechanism whose result the working ends with; failing that, its most critical."""
    solved = [trial for trial in trials if trial.mechanism and trial.answer]
    if not solved:
        return trials[-1]
    matching = [trial for trial in solved if claim and desk.agrees(claim, trial.answer)]
    if claim and matching:
        return min(matching, key=lambda trial: desk.error(claim, trial.answer or ONE))
    is_design = desk.symbol != LOAD_FACTOR and bool(desk.solution.found and not desk.solution.found.is_load)
    return (max if is_design else min)(solved, key=lambda trial: trial.answer or ZERO)


def _with_mechanism(marking: Marking, mechanism: Mechanism, working: Working | None) -> Marking:
    desk, structure = marking.desk, marking.desk.structure
    bound = upper_bound(structure, mechanism)
    assert bound is not None
    prove_upper_bound(structure, mechanism.motion, bound)
    fixed = {section: structure.plastic_moment(section, turn) for section, turn in mechanism.rotations.items()}
    fixed, marks = compatible(desk, fixed), list(marking.marks)
    if working and working.moments:
        slipped = marking.stated if any(mark.slip for mark in marks) and marking.stated else None
        unit = _unit(desk, working, bound)
        more, fixed = mark_moments(desk, working.moments, bound, fixed, slipped and _as_factor(desk, slipped), unit)
        marks += more
    marking = replace(marking, marks=marks, mechanism=mechanism)
    found = desk.solution.found
    if marking.is_true_mechanism and not (working and working.moments):
        return marking
    if desk.symbol != LOAD_FACTOR and found and not found.is_scale:
        return marking
    check = check_moments(desk, bound, fixed)
    if working and marking.is_true_mechanism and is_forced(desk, check, fixed):
        marks += _yield_marks(desk, working, check, marks)
    return replace(marking, marks=marks, check=check)


def _yield_marks(desk: Desk, working: Working, check: MomentCheck, earlier: Sequence[Mark]) -> list[Mark]:
    is_rounded = any(claim.is_rounded for claim in working.claims)
    room = rational(round(desk.tolerance * 10**9), 10**9) if is_rounded else ZERO
    if any(mark.slip for mark in earlier) or desk.solution.at_values(check.worst.ratio - ONE - room).sign() <= 0:
        return []
    return [Mark("moments", "moment", "", Slip.YIELD, section=check.worst.section)]


def _unit(desk: Desk, working: Working, load_factor: Exact) -> Exact:
    """In a design, moments in numbers are those under the loads as written."""
    found = desk.solution.found
    is_design = working.is_for_symbol and found and not found.is_load
    return ONE / load_factor if is_design and not any(c.value.has(desk.symbol) for _, c in working.moments) else ONE


def _as_factor(desk: Desk, value: Exact) -> Exact:
    found = desk.solution.found
    if desk.symbol == LOAD_FACTOR or found is None:
        return value
    return found.load_factor_for(value, desk.field.convert(desk.symbol))


def _mark_field(desk: Desk, answer: Answer, working: Working, true: Exact) -> Marking:
    """Moments offered with no mechanism: a lower bound, if they are in equilibrium and safe."""
    claim = working.final.answer
    assert claim is not None
    stated = desk.value(claim)
    factor = _as_factor(desk, stated) if stated.sign() > 0 else ZERO
    if not factor or (slip := plain_slip(desk, claim, true)) is Slip.DIMENSION:
        marks = [Mark(claim.key, "answer", claim.text, slip if factor else Slip.VALUE, true, given=stated)]
        return Marking(desk, answer, MISTAKE, marks, stated, true)
    factor = _in_symbols(desk, factor)
    marks, fixed = mark_moments(desk, working.moments, factor, {}, None, _unit(desk, working, factor))
    check = check_moments(desk, factor, fixed)
    marks += _yield_marks(desk, working, check, marks)
    verdict = MISTAKE if any(mark.slip for mark in marks) else CORRECT if desk.agrees(claim, true) else LOWER
    return Marking(desk, answer, verdict, [tick(claim, "answer"), *marks], stated, true, None, check)


def _in_symbols(desk: Desk, factor: Exact) -> Exact:
    """A load factor that was worked in numbers, as that multiple of the true formula."""
    true = desk.field.adopt(desk.true.load_factor)
    share = desk.solution.at_values(factor / true)
    return factor if symbols_in(share) or not symbols_in(factor / true) else true * desk.field.adopt(share)


def _mark_bare_answer(desk: Desk, answer: Answer, working: Working, true: Exact) -> Marking:
    """It is taken to be for the mechanism whose load is nearest, so a wrong one is never called correct."""
    claim = working.final.answer
    assert claim is not None
    is_close = desk.agrees(claim, true)
    hinges = places_of(desk.true, desk.true.collapse.mechanism)
    if not is_close or desk.error(claim, true) > max(claim.last_digit, 1e-12):
        rivals = [(desk.error(claim, value), places) for value, places in rivals_of(desk) if desk.agrees(claim, value)]
        error, places = min(rivals, key=lambda rival: rival[0], default=(1.0, []))
        if places and (not is_close or error <= max(claim.last_digit, 1e-12) < desk.error(claim, true)):
            hinges = places
    trial = replace(working.final, hinges=hinges, rotations=[None] * len(hinges))
    desk = Desk(desk.solution, desk.true, replace(working, final=trial), desk.tolerance)
    marked = mark_trial(desk, replace(trial, answer=None), {})
    assert marked.mechanism is not None
    marked.uncancelled = (
        saved_work(desk, marked.mechanism) if hinges == places_of(desk.true, desk.true.collapse.mechanism) else {}
    )
    mark = mark_answer(desk, claim, marked, has_work=False)
    marking = Marking(desk, answer, MISTAKE, [mark], desk.value(claim), desk.true_value, is_guessed=True)
    if mark.slip:
        return marking
    marking = _with_mechanism(marking, marked.mechanism, None)
    return replace(marking, verdict=CORRECT if marking.is_true_mechanism else UPPER)

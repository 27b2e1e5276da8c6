"""The work equation of one mechanism: term by term, collected, and solved."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence

from symplastic._analysis.mechanisms.load_work import load_works
from symplastic._analysis.mechanisms.motion import ExactMechanism, absorbed_by, sense_conditions, upper_bound
from symplastic._derivation.context import SheetContext
from symplastic._derivation.document.items import Block, Line, Paragraph
from symplastic._derivation.notation.inline import width
from symplastic._derivation.notation.maths import Brackets, Math, Sum, added, equal, integer, multiplied, negated
from symplastic._exact.number import ZERO, Exact

MOST_TERMS_SINGLY = 12
WIDEST_BRACKET = 13  # ems


def work_lines(context: SheetContext, mechanism: ExactMechanism) -> list[Block]:
    collected = internal_work(context, absorbed_by(context.structure, mechanism))
    if mechanism.extensions:
        internal = collected
    else:
        internal = _internal_terms(context, mechanism)
    blocks: list[Block] = []
    bound = upper_bound(context.structure, mechanism)
    if bound is not None:
        answer = context.result(bound)
        blocks += [
            Line(("Work",), [equal(external_terms(context, mechanism), internal)]),
            Line(("Collected",), [equal(external_work(context, mechanism.work, mechanism.constant_work), collected)]),
            Line(("Solved",), [context.solved(context.unknown, answer)], context.result_unit(answer)),
        ]
    else:
        if context.structure.constant.lumped:
            which = "growing loads"
        else:
            which = "loads"
        blocks.append(Paragraph((f"The {which} do no net work, so this mechanism matters only in a combination.",)))
        if mechanism.constant_work:
            work = external_work(context, ZERO, mechanism.constant_work)
            blocks.append(Line(("Loads",), [equal(external_terms(context, mechanism), work)]))
        blocks.append(Line(("Bars" if context.structure.is_truss else "Hinges",), [equal(internal, collected)]))
    conditions = context.analysis.further_conditions(sense_conditions(mechanism))
    if conditions:
        blocks.append(Paragraph(("The signs here are those for ", *context.conditions(conditions), ".")))
    return blocks


def external_work(context: SheetContext, growing: Exact, constant: Exact, *, per_theta: bool = False) -> Math:
    after: Sequence[Math]
    if per_theta:
        after = ()
    else:
        after = (context.theta,)
    if growing:
        terms = [context.notation.term(growing, *after, before=context.load_letters)]
    else:
        terms = []
    return added([*terms, context.notation.term(constant, *after)] if constant else terms)


def internal_work(context: SheetContext, work: Exact) -> Math:
    return context.notation.term(work, context.theta)


def external_terms(context: SheetContext, mechanism: ExactMechanism) -> Math:
    structure, notation, terms = context.structure, context.notation, []
    for loading, letters in ((structure.growing, context.load_letters), (structure.constant, ())):
        for _, load, moved in load_works(structure, loading, mechanism):
            factors = (notation.term(abs(load), before=letters), notation.term(abs(moved), context.theta))
            terms.append(multiplied(factors, "·") if load.sign() == moved.sign() else negated(multiplied(factors, "·")))
    return added(_counted(terms) if len(terms) > MOST_TERMS_SINGLY else terms)


def _internal_terms(context: SheetContext, mechanism: ExactMechanism) -> Math:
    by_capacity = defaultdict(list)
    for section, turn in sorted(mechanism.rotations.items()):
        capacity = context.notation.term(abs(context.structure.plastic_moment(section, turn)))
        by_capacity[capacity].append(context.notation.ratio(abs(turn), context.theta))
    terms = []
    for capacity, turns in by_capacity.items():
        groups: list[list[Math]] = [[]]
        for written in _counted(turns) if len(mechanism.rotations) > MOST_TERMS_SINGLY else turns:
            if groups[-1] and width(*groups[-1], written) > WIDEST_BRACKET:  # a bracket cannot be broken across lines
                groups.append([])
            groups[-1].append(written)
        for group in groups:
            inside: Sequence[Math]
            if len(group) > 1:
                inside = [Brackets(Sum(tuple(group)))]
            else:
                inside = group
            terms.append(multiplied([capacity, *inside], "" if len(group) > 1 else "·"))
    return added(terms)


def _counted(terms: Iterable[Math]) -> list[Math]:
    return [term if times == 1 else multiplied([integer(times), term], "×") for term, times in Counter(terms).items()]

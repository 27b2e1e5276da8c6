"""What a textbook solution says between the steps: why each is taken, and which theorem it rests on."""

from collections import defaultdict
from collections.abc import Sequence

from symplastic._analysis.mechanisms.combination import CombinedMechanism
from symplastic._analysis.mechanisms.motion import upper_bound
from symplastic._analysis.structure.elements import TURN, freedom, point_of
from symplastic._derivation.context import SheetContext
from symplastic._derivation.document.items import Block, Bullets, Paragraph, Part, Topic
from symplastic._derivation.document.prose import in_words, listed
from symplastic._derivation.notation.inline import Text
from symplastic._derivation.notation.maths import Relation
from symplastic._derivation.parts.mechanisms.independent import mechanism_panel
from symplastic._derivation.parts.mechanisms.work_equation import internal_work
from symplastic._exact.number import Exact, total

MOST_SECTIONS_TO_EXPLAIN = 40

KINDS = {
    "beam": "in a beam mechanism one length bends between ends that stay where they are",
    "cantilever": "in a cantilever mechanism an overhang swings about one hinge",
    "sway": "in a sway mechanism a storey leans over",
    "gable": "in a gable mechanism the ridge drops and pushes the eaves apart",
    "node": "in a node mechanism a node that only bars hold moves by itself",
    "joint": "in a joint mechanism a joint spins by itself, which lets a hinge pass from one member to another",
}
BY_METHOD = {
    Topic.FREE_AND_REACTANT: (
        "The statical method works from equilibrium. Every set of moments that balances the loads is one particular "
        "such set, the free moment, plus a set that balances no load at all, the reactant moment. So the whole choice "
        "lies in a few redundants.",
    ),
    Topic.HINGE_EQUATIONS: (
        "We choose the redundants so that the moment reaches the plastic moment at enough places to make a mechanism. "
        "If those places are well chosen, it will be within the plastic moment everywhere else.",
    ),
    Topic.CENTRES: (
        "By the upper bound theorem, the work equation of any mechanism gives a load at or above the collapse load. "
        "To write it we need the rotation of each hinge and the movement of each load, and centres give both.",
    ),
    Topic.EVERY_MECHANISM: (
        "By the upper bound theorem each mechanism gives a load at or above the collapse load, and the true mechanism "
        "gives it exactly. So in a small frame we can list them all, and take the most critical.",
    ),
    Topic.FORCE_CHECK: (
        "A mechanism by itself can only overestimate the strength. The lower bound theorem settles the matter: a truss "
        "carries any loads for which there are forces in equilibrium that nowhere pass yield.",
    ),
    Topic.EQUILIBRIUM: (
        "The plastic moment of a hinge now depends on its axial force, which depends on the load. So we cannot write a "
        "work equation at once, and begin with statics.",
    ),
    Topic.LOWER_BOUND: (
        "By the lower bound theorem, the frame carries any loads for which there are forces in equilibrium that keep "
        "the rule everywhere.",
    ),
    Topic.UPPER_BOUND: (
        "By the upper bound theorem, the work equation of a mechanism shows that it can carry no more.",
    ),
    Topic.MOMENT_CHECK: (
        "A mechanism by itself can only overestimate the strength, so it cannot settle the matter. The lower bound "
        "theorem can: a frame carries any loads for which there are moments in equilibrium that nowhere pass the "
        "plastic moment. We look for such moments under the loads just found. If one were too large, a mechanism with "
        "a hinge there would be more critical.",
    ),
}


def taught(context: SheetContext, part: Part) -> Part:
    """The part, with a teacher's reasons around it."""
    before: list[Block] = [Paragraph(BY_METHOD[part.topic])] if part.topic in BY_METHOD else []
    after: list[Block] = []
    if part.topic is Topic.COUNT:
        if context.structure.is_truss:
            return part
        return Part("Where hinges can form", _count(context, part))
    if part.topic is Topic.MECHANISMS:
        before, after = [_kinds(context)], _best_so_far(context)
    elif part.topic is Topic.COMBINATION:
        before = [Paragraph(_why_cancel(context, context.general.analysis.collapse, context.general))]
    return Part(part.heading, [*before, *part.blocks, *after], part.topic)


def trial_parts(context: SheetContext) -> list[Part]:
    analysis, steps = context.analysis, context.methods.trial_combinations()
    if not steps:
        return []
    text = (
        "Adding two mechanisms adds the work of their loads. If they turn some hinge in "
        "opposite senses, that hinge can "
        "be closed, and its work is saved. That is the only way in which a combination can be "
        "more critical than its parts."
    )
    if context.structure.bars:
        text += " The same goes for a bar that one stretches and the other shortens."
    if context.structure.spans:
        text += " For these trials each span hinge is held at its final place, or else at midspan."
    blocks: list[Block] = [Paragraph((text,))]
    best = min(_bounds(context))
    for number, step in enumerate(steps, 1):
        blocks += [
            Paragraph(_why_cancel(context, step, context)),
            mechanism_panel(context, step.mechanism, f"Trial {number}: {step.mechanism.name}"),
        ]
        is_better, best = step.load_factor < best, min(best, step.load_factor)
        own = {m.name: upper_bound(context.structure, m) for m in map(analysis.mechanisms.__getitem__, step.factors)}
        beaten = [name for name, bound in own.items() if bound and step.load_factor < bound]
        if beaten:
            verdict = f"That is more critical than {in_words(beaten)} alone, but it"
        else:
            verdict = "That"
        if is_better:
            verdict = "That is more critical than any before it."
        else:
            verdict = f"{verdict} does not beat the best so far."
        if len(analysis.collapse.factors) > 1:
            verdict += " There is more work to be saved, so we go on."
        blocks.append(
            Paragraph(
                (verdict, *((" By the upper bound theorem, now ", _bound(context, best), ".") if is_better else ()))
            )
        )
    return [Part("Trial combinations", blocks)]


def _count(context: SheetContext, part: Part) -> list[Block]:
    first, *rest = part.blocks
    reasons = (
        "A hinge forms only where the moment has a peak, so we begin by listing those places. The redundancy then says "
        "how many of the moments there we are free to choose. Each of the rest is fixed by an equation of equilibrium, "
        "and each such equation is the work equation of one independent mechanism."
    )
    return [Paragraph((reasons,)), *_sections(context), first, *rest]


def _sections(context: SheetContext) -> list[Block]:
    structure = context.structure
    if len(structure.sections) > MOST_SECTIONS_TO_EXPLAIN:
        return []
    groups = defaultdict(list)
    for index in range(len(structure.sections)):
        groups[_reason(context, index)].append(index + 1)
    return [
        Bullets(
            [(f"Section{'s' * (len(group) > 1)} {in_words(group)}: {reason}.",) for reason, group in groups.items()]
        )
    ]


def _reason(context: SheetContext, index: int) -> str:
    structure = context.structure
    section = structure.sections[index]
    point, loads = section.point, (*structure.growing.points, *structure.constant.points)
    if section.is_bar:
        return "a bar, which has one force along its whole length, and so counts once"
    if structure.points[point].origin is not None:
        return "inside a span, where a distributed load curves the moment to a peak"
    if point in structure.clamped:
        return "at a fixed support, which can hold a moment"
    if point in structure.joints:
        if len(structure.rigid_ends(point)) > 2:
            return "at a joint of three or more members, whose end moments differ, so each can hinge"
        if freedom(point, TURN) in loads:
            return "beside an applied couple, across which the moment jumps"
        return "on each side of a joint where either member may be the weaker"
    partner = structure.segments[section.partner.segment] if section.partner else None
    own = structure.segments[section.end.segment]
    if any(restraint.point == point for restraint in structure.restraints):
        return "over a support, whose reaction kinks the moment diagram"
    if partner and sorted(map(abs, partner.limits)) != sorted(map(abs, own.limits)):
        return "where two members meet with one moment between them, so the hinge forms in the weaker"
    if partner and partner.dx * own.dy != partner.dy * own.dx:
        return "at a corner, where two equal members share one moment and so count once"
    if any(point_of(load) == point for load in loads):
        return "under a point load, which kinks the moment diagram"
    return "where one member, or one distributed load, gives way to the next"


def _kinds(context: SheetContext) -> Paragraph:
    kinds = dict.fromkeys(mechanism.kind for mechanism in context.analysis.mechanisms)
    text = "; ".join(KINDS[kind] for kind in kinds)
    if context.analysis.count.mechanisms > 1:
        opening = "Every way for the frame to collapse is a sum of a few simple ones: "
    else:
        opening = "There is only one way to collapse: "
    if context.is_design:
        side = f"a {context.quantity} at or below the one needed"
    else:
        side = f"a {context.quantity} at or above the true one"
    return Paragraph(
        (f"{opening}{text}. By the upper bound theorem, the work equation of any mechanism gives {side}.",)
    )


def _bounds(context: SheetContext) -> list[Exact]:
    return [bound for m in context.analysis.mechanisms if (bound := upper_bound(context.structure, m)) is not None]


def _best_so_far(context: SheetContext) -> list[Block]:
    analysis = context.analysis
    if len(analysis.mechanisms) < 2 or analysis.conditions or context.structure.spans:
        return []
    best = min(_bounds(context))
    names = [m.name for m in analysis.mechanisms if upper_bound(context.structure, m) == best]
    return [
        Paragraph(
            (
                f"The most critical so far is {in_words(names[:3])}, so ",
                _bound(context, best),
                ". A combination may do better.",
            )
        )
    ]


def _bound(context: SheetContext, load_factor: Exact) -> Relation:
    value = context.result(load_factor)
    sides = (context.unknown, context.notation.rounded(value))
    return Relation(sides[::-1] if context.is_design else sides, ("≤",))


def _why_cancel(context: SheetContext, combination: CombinedMechanism, shown: SheetContext) -> Text:
    mechanisms, text = shown.analysis.mechanisms, []
    cancelled: Sequence[int] = list(combination.cancelled)
    for section in cancelled[:4]:
        turns = [
            (context.notation.ratio(turn, context.theta), f" in {mechanisms[i].name}")
            for i, turn in combination.cancelled[section].items()
        ]
        text += [
            f"{context.named([section]).capitalize()} "
            f"{'extends' if context.structure.sections[section].is_bar else 'turns'} ",
            *listed(turns),
            ". ",
        ]
    saved = total(work for share in combination.shares.values() for work in share.saved.values())
    if len(cancelled) == 1:
        these = "that hinge"
    elif len(cancelled) <= 4:
        these = "these hinges"
    else:
        these = f"these and {len(cancelled) - 4} more"
    has_bar = any(context.structure.sections[section].is_bar for section in cancelled)
    return (
        *text,
        f"In the right proportions the mechanisms {'cancel that' if has_bar else f'close {these}'}, which saves "
        "work of ",
        internal_work(shown, saved),
        ".",
    )

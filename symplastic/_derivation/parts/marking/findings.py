"""What to tell the author of a working."""

from dataclasses import dataclass

from symplastic._analysis.marking.marks import Mark, Shortcoming, Slip
from symplastic._analysis.marking.verdict import CORRECT, LOWER, Marking
from symplastic._analysis.mechanisms.load_work import LoadSource
from symplastic._analysis.mechanisms.motion import ExactMechanism
from symplastic._analysis.spans.unknown_places import distances
from symplastic._analysis.structure.elements import TURN, Span, Structure, X
from symplastic._derivation.context import SheetContext
from symplastic._derivation.document.prose import listed
from symplastic._derivation.notation.inline import Text
from symplastic._derivation.notation.maths import Math
from symplastic._derivation.parts.mechanisms.span_hinges import measured_from, span_of
from symplastic._derivation.parts.ranges.cases import range_of
from symplastic._derivation.wording import say, sentences
from symplastic._exact.number import Exact
from symplastic._exact.tidy import scale_of
from symplastic._model.quantities.units import PURE, dimension_in_words

SAME_PLACE = 1e-9  # as a share of a span


@dataclass(frozen=True)
class Remark:
    line: str
    kind: str  # the value of a `Slip` or of a `Shortcoming`
    text: Text
    should_be: Exact | None = None


def remarks(context: SheetContext, marking: Marking) -> list[Remark]:
    """The slips in order, and then what is wrong with the choice of mechanism."""
    found = [
        Remark(mark.key, mark.slip.value, _slip(context, marking, mark), mark.should_be)
        for mark in marking.marks
        if mark.slip
    ]
    line = _line_of_mechanism(marking)
    if marking.piece and marking.verdict != CORRECT and not found:
        text = say("findings.part_of_the_range", conditions=listed(range_of(context, marking.piece)))
        found.append(Remark(line, Shortcoming.PART_OF_THE_RANGE.value, text))
    elif marking.mechanism and not marking.is_true_mechanism:
        kind, text = _wrong_mechanism(context, marking, marking.mechanism)
        found.append(Remark(line, kind.value, text))
    elif marking.verdict == LOWER:
        found.append(Remark("moments", Shortcoming.BELOW_COLLAPSE.value, say("findings.below_collapse")))
    return found


def written(context: SheetContext, mark: Mark, value: Exact) -> Math:
    """A value, in the form that suits the line that is marked."""
    notation = context.notation
    if mark.quantity in ("rotation", "hinges"):
        return notation.ratio(value, context.theta)
    if mark.quantity in ("external", "internal"):
        return notation.term(value, context.theta)
    if mark.quantity == "answer":
        return context.solved(context.unknown, value)
    if mark.quantity == "factor":
        return notation.ratio(value)
    return notation.term(value)


def section_in_words(context: SheetContext, structure: Structure, section: int) -> Text:
    at = structure.sections[section]
    point, member = structure.points[at.point], structure.member_of(section)
    if at.is_bar:
        return say("findings.bar", member=member)
    if not point.node:
        return say("findings.in_member", place=context.coordinates(point.x, point.y), member=member)
    if len(structure.sections_at[at.point]) == 1:
        return (point.node,)
    return say("findings.in_member", place=point.node, member=member)


def worst_in_words(context: SheetContext, marking: Marking) -> Text:
    """Where the working's moment is greatest beside the capacity."""
    assert marking.check is not None
    structure, worst = marking.scheme.structure, marking.check.worst
    if worst.span is None or worst.fraction is None:
        return section_in_words(context, structure, worst.section or 0)
    segment = structure.segments[structure.spans[worst.span].segments[0]]
    start = structure.points[segment.points[0]]
    x, y = start.x + worst.fraction * segment.dx, start.y + worst.fraction * segment.dy
    return say("findings.peak", place=context.coordinates(x, y), member=segment.member)


def _line_of_mechanism(marking: Marking) -> str:
    """The line that states the final mechanism, or failing that the last to give any hinges or an answer."""
    for mark in reversed(marking.marks):
        if mark.key in ("hinges", "rotations"):
            return mark.key
    for mark in reversed(marking.marks):
        if mark.quantity in ("hinges", "answer"):
            return mark.key
    return ""


def _slip(context: SheetContext, marking: Marking, mark: Mark) -> Text:
    place: Text = ()
    if mark.section is not None and mark.section >= 0:
        place = section_in_words(context, marking.scheme.structure, mark.section)
    if mark.slip == Slip.HINGE_LEFT_OUT and mark.quantity == "hinges":
        if not mark.should_be:
            return say("findings.hinge_left_out", "plain", place=place)
        rotation = written(context, mark, mark.should_be)
        return say("findings.hinge_left_out", "with_rotation", place=place, rotation=rotation)
    cause = _cause(context, marking, mark, place)
    if mark.should_be is None:
        return cause
    return sentences(cause, say("findings.should_be", mark.quantity, value=written(context, mark, mark.should_be)))


def _cause(context: SheetContext, marking: Marking, mark: Mark, place: Text) -> Text:
    """`place` is empty if the slip is not about one section."""
    structure = marking.scheme.structure
    extent = "at_one" if place else "at_all"
    match mark.slip:
        case Slip.NO_MECHANISM:
            return _no_mechanism(context, structure)
        case Slip.NO_WORK:
            return say("findings.no_work")
        case Slip.IDLE_HINGE:
            return say("findings.idle_hinge", place=place)
        case Slip.HINGE_LEFT_OUT:
            return say("findings.hinge_work_left_out", place=place)
        case Slip.ROTATION:
            return say("findings.incompatible")
        case Slip.LOAD_LEFT_OUT:
            return say("findings.load_left_out", load=_load(context, structure, mark.source))
        case Slip.LOAD_SIGN:
            return say("findings.load_sign", load=_load(context, structure, mark.source))
        case Slip.STRONGER_MEMBER:
            return say("findings.stronger_member", extent, place=place)
        case Slip.WORK_AT_A_PIN:
            if mark.source is None or mark.source.point is None:
                return say("findings.work_at_a_pin", "at_all")
            return say("findings.work_at_a_pin", "at_one", place=str(structure.points[mark.source.point].node))
        case Slip.NOT_CANCELLED:
            return say("findings.not_cancelled", extent, place=place)
        case Slip.FACTOR if mark.should_be:
            return say("findings.wrong_factor")
        case Slip.FACTOR:
            return say("findings.no_factors")
        case Slip.DIMENSION:
            return _dimension(context, mark)
        case Slip.EQUILIBRIUM:
            return say("findings.not_in_equilibrium")
        case Slip.YIELD:
            return say("findings.yield_exceeded", place=worst_in_words(context, marking))
    if marking.is_guessed or marking.piece:
        return say("findings.not_the_collapse_load")
    return say("findings.does_not_follow")


def _no_mechanism(context: SheetContext, structure: Structure) -> Text:
    text = say("findings.no_mechanism", number=context.analysis.count.redundancy + 1)
    for sections in structure.sections_at:
        capacities = {repr(structure.sections[section].limits) for section in sections}
        if len(capacities) > 1:
            return sentences(text, say("findings.naming_a_member"))
    return text


def _load(context: SheetContext, structure: Structure, source: LoadSource | None) -> Text:
    assert source is not None
    if source.axis == TURN:
        way = "couple"
    elif source.axis == X:
        way = "horizontal"
    else:
        way = "vertical"
    if source.point is None:
        return say("findings.distributed_load", way, member=str(source.member))
    point = structure.points[source.point]
    return say("findings.point_load", way, place=point.node or context.coordinates(point.x, point.y))


def _dimension(context: SheetContext, mark: Mark) -> Text:
    assert mark.should_be is not None and mark.given is not None
    missing = scale_of(mark.should_be / mark.given)
    factor = context.notation.expression(missing)
    if context.found:
        needed = context.dimensions.get(context.found.symbol)
    else:
        needed = PURE
    if mark.quantity != "answer" or needed is None:
        return say("findings.wrong_dimension", "plain", factor=factor)
    force, length = needed
    for symbol, power in missing.as_powers_dict().items():
        force -= context.dimensions[symbol][0] * power
        length -= context.dimensions[symbol][1] * power
    return say(
        "findings.wrong_dimension",
        "of_the_answer",
        factor=factor,
        given=dimension_in_words((force, length)),
        needed=dimension_in_words(needed),
    )


def _wrong_mechanism(
    context: SheetContext, marking: Marking, mechanism: ExactMechanism
) -> tuple[Slip | Shortcoming, Text]:
    structure = marking.scheme.structure
    misplaced = _misplaced_span_hinge(context, structure, mechanism)
    if misplaced:
        kind, text = misplaced
        if marking.is_guessed:
            text = sentences(say("findings.another_mechanism"), text)
        return kind, text
    for section in mechanism.rotations:
        if _is_in_stronger_member(context, structure, section):
            place = section_in_words(context, structure, section)
            return Slip.STRONGER_MEMBER, say("findings.hinge_in_stronger_member", place=place)
    if marking.is_guessed:
        opening = say("findings.another_mechanism")
    else:
        opening = say("findings.possible_mechanism")
    return Shortcoming.WRONG_MECHANISM, sentences(opening, say("findings.true_one_is_lower"))


def _misplaced_span_hinge(
    context: SheetContext, structure: Structure, mechanism: ExactMechanism
) -> tuple[Shortcoming, Text] | None:
    """The first span that has a hinge at collapse, where the working has its one hinge in that span elsewhere."""
    true = context.structure
    true_mechanisms = (context.analysis.collapse.mechanism, *context.analysis.ties)
    true_hinges = {section for each in true_mechanisms for section in each.rotations}
    places = [_position(structure, structure.sections[section].point) for section in mechanism.rotations]
    for section, distance in distances(context.analysis).items():
        span = span_of(context, section)
        inside = _shares_along(true, span, places)
        if section not in true_hinges or len(inside) != 1:
            continue
        if any(abs(inside[0] - float(station)) <= SAME_PLACE for station in span.stations):
            continue
        if abs(inside[0] - 0.5) < SAME_PLACE:
            kind, form = Shortcoming.SPAN_HINGE_AT_MIDSPAN, "at_midspan"
        else:
            kind, form = Shortcoming.SPAN_HINGE_MISPLACED, "misplaced"
        text = say(
            "findings.span_hinge",
            form,
            member=true.member_of(section),
            distance=context.notation.approximation(distance) or context.notation.term(distance),
            measured=measured_from(context, span),
        )
        segment = true.segments[span.segments[0]]
        if segment.dx and segment.dy:
            text = sentences(text, say("findings.measuring_a_slope"))
        return kind, text
    return None


def _position(structure: Structure, point: int) -> complex:
    return complex(float(structure.points[point].x), float(structure.points[point].y))


def _shares_along(structure: Structure, span: Span, places: list[complex]) -> list[float]:
    """How far along the span each place is, for those of them that lie inside it."""
    start, finish = (_position(structure, structure.point_at(end)) for end in span.ends)
    shares = [(place - start) / (finish - start) for place in places]
    return [share.real for share in shares if abs(share.imag) < SAME_PLACE and SAME_PLACE < share.real < 1 - SAME_PLACE]


def _is_in_stronger_member(context: SheetContext, structure: Structure, section: int) -> bool:
    """Whether a section is at a corner of two members, in the stronger of them."""
    at = structure.sections[section]
    if at.is_bar or not structure.points[at.point].node:
        return False
    if len(structure.ends_at[at.point]) != 2 or at.point in context.structure.joints:
        return False
    weakest = min(abs(structure.sections[other].limits[1]) for other in structure.sections_at[at.point])
    return weakest < abs(at.limits[1])

"""What to tell the author of a working."""

from dataclasses import dataclass

from symplastic._analysis.marking.marks import Mark, Slip
from symplastic._analysis.marking.verdict import CORRECT, LOWER, Marking
from symplastic._analysis.mechanisms.load_work import LoadSource
from symplastic._analysis.spans.unknown_places import distances
from symplastic._analysis.structure.elements import TURN, Structure, X
from symplastic._derivation.context import SheetContext
from symplastic._derivation.document.prose import listed
from symplastic._derivation.notation.inline import Text
from symplastic._derivation.notation.maths import Math
from symplastic._derivation.parts.mechanisms.span_hinges import measured_from, span_of
from symplastic._derivation.parts.ranges.cases import range_of
from symplastic._exact.number import Exact
from symplastic._exact.tidy import scale_of
from symplastic._model.quantities.units import dimension_in_words

QUANTITIES = {
    "rotation": "this rotation",
    "factor": "this factor",
    "external": "the work of the loads",
    "internal": "the work in the hinges",
    "answer": "the answer",
    "moment": "this moment",
}


@dataclass(frozen=True)
class Remark:
    line: str
    kind: str
    text: Text
    should_be: Exact | None = None


def remarks(context: SheetContext, marking: Marking) -> list[Remark]:
    """The slips in order, then what is wrong with the choice of mechanism."""
    found = [
        Remark(mark.key, str(mark.slip), _slip(context, marking, mark), mark.should_be)
        for mark in marking.marks
        if mark.slip
    ]
    line = next((mark.key for mark in reversed(marking.marks) if mark.quantity in ("hinges", "answer")), "")
    line = next((mark.key for mark in reversed(marking.marks) if mark.key in ("hinges", "rotations")), line)
    if marking.piece and marking.verdict != CORRECT and not found:
        text = ("This formula governs only while ", *listed(range_of(context, marking.piece)), ".")
        found.append(Remark(line, "part of the range", text))
    elif marking.mechanism and not marking.is_true_mechanism:
        found.append(Remark(line, *_wrong_mechanism(context, marking)))
    elif marking.verdict == LOWER:
        text = ("These moments are safe and in equilibrium, but they form no mechanism: the frame can carry more.",)
        found.append(Remark("moments", "below collapse", text))
    return found


def written(context: SheetContext, mark: Mark, value: Exact) -> Math:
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
        return (f"bar {member}",)
    if point.node:
        return (point.node if len(structure.sections_at[at.point]) == 1 else f"{point.node} in {member}",)
    return *context.coordinates(point.x, point.y), f" in {member}"


def worst_in_words(context: SheetContext, marking: Marking) -> Text:
    assert marking.check is not None
    structure, worst = marking.scheme.structure, marking.check.worst
    if worst.span is None or worst.fraction is None:
        return section_in_words(context, structure, worst.section or 0)
    segment = structure.segments[structure.spans[worst.span].segments[0]]
    start = structure.points[segment.points[0]]
    x, y = start.x + worst.fraction * segment.dx, start.y + worst.fraction * segment.dy
    return "the peak at ", *context.coordinates(x, y), f" in {segment.member}"


def _slip(context: SheetContext, marking: Marking, mark: Mark) -> Text:
    structure = marking.scheme.structure
    has_section = mark.section is not None and mark.section >= 0
    if has_section:
        at = section_in_words(context, structure, mark.section or 0)
    else:
        at = ()
    cause: Text
    match mark.slip:
        case Slip.NO_MECHANISM:
            needed = context.analysis.count.redundancy + 1
            cause = (f"These hinges form no mechanism: the frame stays rigid. A complete collapse needs {needed}.",)
            if any(len({repr(structure.sections[s].limits) for s in at}) > 1 for at in structure.sections_at):
                cause += (' A node\'s name means its weakest member; for another, name it too, as in "B in BC".',)
        case Slip.NO_WORK:
            cause = ("The growing loads do no work in this mechanism, so it gives no collapse load.",)
        case Slip.IDLE_HINGE:
            cause = ("The hinge at ", *at, " does not turn in this mechanism, so it is not one of its hinges.")
        case Slip.HINGE_LEFT_OUT if mark.quantity == "hinges":
            turn: Text
            if mark.should_be:
                turn = (", which turns ", written(context, mark, mark.should_be))
            else:
                turn = ()
            return "A hinge is left out: the mechanism needs one at ", *at, *turn, "."
        case Slip.HINGE_LEFT_OUT:
            cause = ("The work of a hinge is left out, such as that at ", *at, ".")
        case Slip.ROTATION:
            cause = ("The rotations are not compatible: with the others as they are, the members would not meet.",)
        case Slip.LOAD_LEFT_OUT:
            cause = ("The work of ", *_load(context, structure, mark.source), " is left out.")
        case Slip.LOAD_SIGN:
            cause = ("The work of ", *_load(context, structure, mark.source), " has the wrong sign.")
        case Slip.STRONGER_MEMBER:
            if at:
                where = ("at ", *at)
            else:
                where = ("at the joints",)
            cause = ("The stronger member's plastic moment is used ", *where, ". A hinge forms in the weaker one.")
        case Slip.WORK_AT_A_PIN:
            point = mark.source.point if mark.source else None
            if point is None:
                pin = "the pins"
            else:
                pin = f"the pin at {structure.points[point].node}"
            cause = (f"A plastic moment is counted at {pin}. A real pin turns freely, and does no work.",)
        case Slip.NOT_CANCELLED:
            if at:
                which = ("the hinge at ", *at)
            else:
                which = ("the hinges that close",)
            cause = ("The mechanisms are added without cancelling: the work of ", *which, " must be taken off.")
        case Slip.FACTOR:
            cause = ("This does not cancel the hinges named." if mark.should_be else "No factors cancel all of these.",)
        case Slip.DIMENSION:
            cause = _dimension(context, mark)
        case Slip.EQUILIBRIUM:
            cause = ("This is not in equilibrium with the loads and the moments before it.",)
        case Slip.YIELD:
            cause = (
                "These moments are not safe: the capacity is passed at ",
                *worst_in_words(context, marking),
                ".",
            )
        case _:
            cause = (
                "This is not the collapse load." if marking.is_guessed or marking.piece else "This does not follow.",
            )
    if mark.should_be is None:
        return cause
    return *cause, f" {QUANTITIES[mark.quantity].capitalize()} should be ", written(context, mark, mark.should_be), "."


def _load(context: SheetContext, structure: Structure, source: LoadSource | None) -> Text:
    assert source is not None
    if source.axis == TURN:
        way = "couple"
    elif source.axis == X:
        way = "horizontal load"
    else:
        way = "vertical load"
    if source.point is None:
        return (f"the distributed {way} on {source.member}",)
    point = structure.points[source.point]
    return f"the {way} at ", *((point.node,) if point.node else context.coordinates(point.x, point.y))


def _dimension(context: SheetContext, mark: Mark) -> Text:
    assert mark.should_be is not None and mark.given is not None
    missing = scale_of(mark.should_be / mark.given)
    text: Text = ("The dimension is wrong: a factor ", context.notation.expression(missing), " is missing")
    if context.found:
        needed = context.dimensions.get(context.found.symbol)
    else:
        needed = (0, 0)
    if mark.quantity == "answer" and needed:
        powers = missing.as_powers_dict().items()
        force, length = (needed[k] - sum(context.dimensions[s][k] * power for s, power in powers) for k in (0, 1))
        text += (f", so this is {dimension_in_words((force, length))} where {dimension_in_words(needed)} is needed",)
    return *text, "."


def _wrong_mechanism(context: SheetContext, marking: Marking) -> tuple[str, Text]:
    structure, true, mechanism = marking.scheme.structure, context.structure, marking.mechanism
    assert mechanism is not None
    text: Text
    if marking.is_guessed:
        opening = "This is the load of another mechanism. "
    else:
        opening = ""
    hinges = {s for each in (context.analysis.collapse.mechanism, *context.analysis.ties) for s in each.rotations}
    theirs = [structure.points[structure.sections[section].point] for section in mechanism.rotations]
    places = [complex(float(point.x), float(point.y)) for point in theirs]
    for section, distance in distances(context.analysis).items():
        span = span_of(context, section)
        ends = [true.points[true.point_at(end)] for end in span.ends]
        start, finish = (complex(float(end.x), float(end.y)) for end in ends)
        shares = [(place - start) / (finish - start) for place in places]
        inside = [share.real for share in shares if abs(share.imag) < 1e-9 and 1e-9 < share.real < 1 - 1e-9]
        if section in hinges and len(inside) == 1 and all(abs(inside[0] - float(at)) > 1e-9 for at in span.stations):
            is_middle = abs(inside[0] - 0.5) < 1e-9
            if is_middle:
                where = "is assumed at midspan"
            else:
                where = "is not at the peak of the moment"
            size = context.notation.approximation(distance) or context.notation.term(distance)
            text = (
                f"{opening}The hinge in {true.member_of(section)} {where}. At collapse it is ",
                size,
                f" {measured_from(context, span)}.",
            )
            if true.segments[span.segments[0]].dx and true.segments[span.segments[0]].dy:
                text += (' In a working, "at" is measured along the member, and "at x =" on plan.',)
            return "span hinge at midspan" if is_middle else "span hinge misplaced", text
    for section in (section for section in mechanism.rotations if not structure.sections[section].is_bar):
        point = structure.sections[section].point
        weakest = min(abs(structure.sections[other].limits[1]) for other in structure.sections_at[point])
        is_corner = structure.points[point].node and len(structure.ends_at[point]) == 2 and point not in true.joints
        if is_corner and weakest < abs(structure.sections[section].limits[1]):
            at = section_in_words(context, structure, section)
            text = ("The hinge at ", *at, " is in the stronger member. It forms in the weaker one.")
            return str(Slip.STRONGER_MEMBER), text
    return "wrong mechanism", (opening or "The mechanism is possible. ", "The true one forms at a lower load.")

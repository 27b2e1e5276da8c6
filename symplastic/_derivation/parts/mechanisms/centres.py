"""The method of instantaneous centres."""

from symplastic._analysis.mechanisms.motion import ExactMechanism, chord_rotations, point_rotation
from symplastic._analysis.mechanisms.rigid_parts import rigid_parts
from symplastic._analysis.methods.centres import Construction, Ray
from symplastic._analysis.structure.elements import TURN
from symplastic._derivation.context import SheetContext
from symplastic._derivation.document.items import Block, Bullets, Line, Paragraph
from symplastic._derivation.document.prose import in_words
from symplastic._derivation.notation.inline import Text
from symplastic._derivation.notation.letters import numbered
from symplastic._derivation.notation.maths import Letter, Math, added, equal, multiplied
from symplastic._exact.number import ZERO

MOST_PARTS_BESIDE_A_SKETCH = 8


def centre_letter(context: SheetContext, part: int) -> Letter:
    return numbered(context.notation.letters.kept_family("IOJ"), part + 1)


def construction_blocks(context: SheetContext, mechanism: ExactMechanism, found: Construction) -> list[Block]:
    """The centres, each part's rotation, each hinge's, and how far the point loads move."""
    notation, structure = context.notation, context.structure
    family = notation.letters.kept_family(context.theta.base)
    turns = [numbered(family, index + 1) for index in range(len(found.parts))]
    items = [
        (f"Part {index + 1} ({_points(context, found, index)}) ", *_located(context, found, index), ".")
        for index in found.centres
    ]
    first = notation.ratio(abs(found.parts[found.first].turn), context.theta)
    blocks: list[Block] = [
        Bullets(items),
        Paragraph(
            (
                "A point that two parts share moves vertically by each one's rotation times the horizontal "
                "distance from "
                "that one's centre, and sideways by the rotation times the vertical distance.",
            )
        ),
        Line((f"Part {found.first + 1}, {_sense(found, found.first)}",), [equal(turns[found.first], first)]),
    ]
    for link in found.links:
        moved = notation.term(link.movement, context.theta)
        if link.earlier_arm:
            before = multiplied([notation.term(link.earlier_arm), turns[link.earlier]], "·")
        else:
            before = moved
        own = multiplied([notation.term(link.arm), turns[link.part]], "·")
        result = equal(turns[link.part], notation.ratio(link.movement / link.arm, context.theta))
        label = f"Part {link.part + 1}, {_sense(found, link.part)}, by {structure.name_of(link.point)}"
        if link.is_vertical:
            label += " (vertically)"
        else:
            label += " (sideways)"
        blocks.append(Line((label,), [equal(own, before), result]))
    blocks.append(Paragraph(("A hinge turns by the difference between the rotations of its two sides.",)))
    chords = chord_rotations(structure, mechanism.motion)
    for index, turn in sorted(mechanism.rotations.items()):
        section = structure.sections[index]
        sides = (
            chords.get(section.end.segment, ZERO),
            -point_rotation(structure, mechanism.motion, chords, section.point),
        )
        sign = (sides[0] + sides[1]).sign()
        terms = sorted((side if sign > 0 else -side for side in sides if side), key=lambda side: -side.sign())
        sides_added = added(notation.ratio(term, context.theta) for term in terms)
        size = notation.ratio(abs(turn), context.theta)
        blocks.append(
            Line(
                (f"Section {index + 1}",),
                [
                    equal(sides_added, size)
                    if len(terms) > 1
                    else equal(_turning(found, turns, section.end.segment, section.point), size)
                ],
            )
        )
    return blocks + _load_movements(context, mechanism, found)


def geometry_in_brief(context: SheetContext, mechanism: ExactMechanism) -> tuple[list[Block], Construction | None]:
    """Where sloping members move, the rotations are not obvious, so say where they come from."""
    structure, notation = context.structure, context.notation
    parts = rigid_parts(structure, mechanism.motion)
    is_sloping = any(structure.segments[s].dx and structure.segments[s].dy for part in parts for s in part.segments)
    if (
        mechanism.kind == "beam"
        or structure.bars
        or not is_sloping
        or not 0 < sum(bool(p.turn) for p in parts) <= MOST_PARTS_BESIDE_A_SKETCH
    ):
        return [], None
    found = context.methods.centres(mechanism)
    text: list[str | Math] = []
    for index in found.centres if found else range(len(parts)):
        points = dict.fromkeys(
            p for segment in sorted(parts[index].segments) for p in structure.segments[segment].points
        )
        text.append(f"The part through {in_words(map(structure.name_of, points))} ")
        centre = parts[index].centre
        if found:
            text += _located(context, found, index)
        elif centre:
            text += ("turns about ", *context.coordinates(*centre))
        else:
            text += ("moves without turning",)
        if centre and not found:
            text += (", by ", notation.ratio(abs(parts[index].turn), context.theta), ". ")
        else:
            text += (". ",)
    if found:
        size = notation.ratio(abs(parts[found.first].turn), context.theta)
        text += (f"Let {_points(context, found, found.first)} turn ", size, f" {_sense(found, found.first)}. ")
        for link in found.links:
            moved, arm = notation.term(link.movement, context.theta), notation.term(link.arm)
            if link.is_vertical:
                way = "vertically"
            else:
                way = "sideways"
            text += (
                f"{_capital(structure.name_of(link.point))} then moves ",
                moved,
                f" {way}, at a lever arm of ",
                arm,
            )
            size = notation.ratio(link.movement / link.arm, context.theta)
            text += (f" from the centre of {_points(context, found, link.part)}, which so turns ", size, ". ")
    return [Paragraph(tuple(text))], found


def _capital(name: str) -> str:
    if name.startswith("section "):
        return name.replace("section ", "Section ", 1)
    return name


def _points(context: SheetContext, found: Construction, index: int) -> str:
    """A part by its ends and corners, such as B–C–3."""
    structure = context.structure
    shared = {point for other, points in enumerate(found.points) if other != index for point in points}
    points = [
        p for p in found.points[index] if structure.points[p].node or p in shared or found.centres[index].pivot == p
    ]
    return "–".join(structure.name_of(point).removeprefix("section ") for point in points)


def _sense(found: Construction, index: int) -> str:
    if found.parts[index].turn.sign() > 0:
        return "anticlockwise"
    return "clockwise"


def _located(context: SheetContext, found: Construction, index: int) -> Text:
    centre = found.centres[index]
    if centre.pivot is not None:
        return (f"turns about {context.structure.name_of(centre.pivot)}",)
    one, other = (_line(context, found, ray) for ray in centre.rays)
    if centre.place is None:
        return "moves without turning, since ", *one, " and ", *other, " are parallel"
    at = context.coordinates(*centre.place)
    return "turns about ", centre_letter(context, index), " ", *at, ", where ", *one, " meets ", *other


def _line(context: SheetContext, found: Construction, ray: Ray) -> Text:
    name = context.structure.name_of(ray.point)
    if ray.part is None:
        return (f"the normal to the roller at {name}",)
    centre = found.centres[ray.part]
    if centre.place is None:
        return (f"the normal to the movement of {name}",)
    start: Math | str
    if centre.pivot is None:
        start = centre_letter(context, ray.part)
    else:
        start = context.structure.name_of(centre.pivot)
    return "the line from ", start, f" through {name}"


def _turning(found: Construction, turns: list[Letter], segment: int, point: int) -> Letter:
    """The rotation of the one part that turns at this point."""
    turning = [index for index, part in enumerate(found.parts) if part.turn and point in found.points[index]]
    return turns[next((index for index in turning if segment in found.parts[index].segments), turning[0])]


def _load_movements(context: SheetContext, mechanism: ExactMechanism, found: Construction) -> list[Block]:
    structure, notation = context.structure, context.notation
    lines: list[Block] = []
    for index in dict.fromkeys([*structure.growing.points, *structure.constant.points]):
        point, axis = divmod(index, 3)
        part = next((p for p, own in zip(found.parts, found.points, strict=True) if p.centre and point in own), None)
        if index in mechanism.motion and axis != TURN and part and part.centre:
            at = structure.points[point]
            arm = abs(at.x - part.centre[0] if axis else at.y - part.centre[1])
            product = multiplied([notation.term(arm), notation.ratio(abs(part.turn), context.theta)], "·")
            label = f"{_capital(structure.name_of(point))}, {'vertically' if axis else 'sideways'}"
            lines.append(Line((label,), [equal(product, notation.term(abs(mechanism.motion[index]), context.theta))]))
    text = "A load moves along its own line by its part's rotation, times the distance of that line from the centre."
    if not lines:
        return []
    return [Paragraph((text,)), *lines]

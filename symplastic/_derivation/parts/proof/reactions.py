"""The reactions at collapse, and the forces in the members that they follow from."""

from collections.abc import Sequence

from symplastic._analysis.collapse.member_forces import end_forces
from symplastic._analysis.collapse.proof import resultant
from symplastic._analysis.structure.elements import TURN, End, Structure, X, Y, freedom
from symplastic._derivation.context import SheetContext
from symplastic._derivation.document.items import Block, Line, Paragraph, Table
from symplastic._derivation.document.prose import listed
from symplastic._derivation.document.tables import row
from symplastic._derivation.naming import point_name
from symplastic._derivation.notation.inline import Text
from symplastic._derivation.notation.maths import Math, added, equal, integer
from symplastic._derivation.wording import say
from symplastic._exact.number import ZERO, Exact
from symplastic._exact.tidy import symbols_in
from symplastic._model.quantities.units import FORCE, MOMENT

MOST_SEGMENTS = 30
AXIS_FORMS = {X: "horizontal", Y: "vertical", TURN: "moment"}  # as the wording names them


def force_blocks(context: SheetContext) -> list[Block]:
    structure, forces = context.structure, context.analysis.forces
    blocks: list[Block] = []
    is_beam = not any(segment.dy for segment in structure.segments)
    if len(structure.segments) <= MOST_SEGMENTS and not is_beam and not structure.is_truss:
        blocks.append(_member_table(context))
    supports = sorted(structure.clamped | {restraint.point for restraint in structure.restraints})
    blocks.append(_reaction_table(context, supports))
    checks = _balance_checks(context, supports)
    if checks:
        blocks += [*checks, Paragraph(say("reactions.last_term"))]
    if not forces.is_axially_determinate and forces.tensions:
        blocks.append(Paragraph(say("reactions.axial_forces_open")))
    return blocks


def _member_table(context: SheetContext) -> Table:
    structure = context.structure
    rows = []
    for index, segment in enumerate(structure.segments):
        cells = row(segment.member, *(point_name(structure, point) for point in segment.points))
        at_start, at_end = (end_forces(context.analysis, End(index, side)) for side in (0, 1))
        for sizes in zip(at_start, at_end, strict=True):  # the shears, then the tensions
            distinct = dict.fromkeys(_force(context, size) for size in sizes)
            cells.append(listed(distinct, "to"))
        rows.append(cells)
    header = [say("common.column", "member")]
    header += [say("reactions.column", name) for name in ("start", "end", "shear", "tension")]
    return Table(_with_units(context, say("reactions.members_caption")), header, rows, "lllrr")


def _reaction_table(context: SheetContext, supports: Sequence[int]) -> Table:
    reactions, held = context.analysis.forces.reactions, _held_freedoms(context.structure)
    axes = [axis for axis in (X, Y, TURN) if any(freedom(point, axis) in reactions for point in supports)] or [Y]

    def reaction(index: int) -> Math | str:
        if index not in held:
            return ""
        return _force(context, reactions.get(index, ZERO))

    rows = [row(context.place(point), *(reaction(freedom(point, axis)) for axis in axes)) for point in supports]
    header = [say("reactions.column", "support"), *(say("reactions.column", AXIS_FORMS[axis]) for axis in axes)]
    return Table(_with_units(context, say("reactions.reactions_caption")), header, rows, "l" + "r" * len(axes))


def _held_freedoms(structure: Structure) -> set[int]:
    held = {freedom(point, TURN) for point in structure.clamped}
    for restraint in structure.restraints:
        held |= {freedom(restraint.point, axis) for axis, component in enumerate(restraint.direction) if component}
    return held


def _balance_checks(context: SheetContext, supports: Sequence[int]) -> list[Line]:
    """In each direction in which there is a net load, the reactions and the load add to zero."""
    reactions = context.analysis.forces.reactions
    lines = []
    for axis in (X, Y):
        load = resultant(context.structure.load_at(context.analysis.safe_factor), axis)
        if not load:
            continue
        freedoms = [freedom(point, axis) for point in supports]
        sizes = [reactions[index] for index in freedoms if index in reactions]
        balance = equal(added(_force(context, size) for size in (*sizes, load)), integer(0))
        lines.append(Line(say("reactions.check_label", AXIS_FORMS[axis]), [balance]))
    return lines


def _is_design_in_numbers(context: SheetContext) -> bool:
    """A design for loads in numbers gives its forces in numbers, at the plastic moment just found."""
    return context.is_design and not symbols_in(context.result(context.analysis.load_factor))


def _with_units(context: SheetContext, caption: Text) -> Text:
    is_numeric = _is_design_in_numbers(context) or not context.model.symbols()
    if not (context.model.units and is_numeric):
        return caption
    return say(
        "reactions.caption_with_units",
        caption=caption,
        force_unit=context.unit(FORCE),
        moment_unit=context.unit(MOMENT),
    )


def _force(context: SheetContext, size: Exact) -> Math:
    analysis = context.analysis
    largest = max(abs(float(reaction)) for reaction in (*analysis.forces.reactions.values(), size))
    if analysis.lower_bound and abs(float(size)) < 1e-9 * largest:  # a zero, but for rounding in the search
        size = ZERO
    if _is_design_in_numbers(context):
        size = size / (size.field or context.structure.field).adopt(analysis.safe_factor)
    return context.notation.term(size)

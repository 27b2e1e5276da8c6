"""What the calculation leaves out, and the forces at the hinges with which to check it."""

from collections.abc import Callable, Iterable, Sequence

from symplastic._analysis.collapse.member_forces import forces_at_hinges
from symplastic._analysis.structure.elements import End
from symplastic._derivation.context import SheetContext
from symplastic._derivation.document.items import Block, Paragraph, Part, Table
from symplastic._derivation.document.prose import some_members
from symplastic._derivation.document.tables import folded, row
from symplastic._derivation.naming import point_name
from symplastic._derivation.notation.inline import Text
from symplastic._derivation.notation.maths import Math
from symplastic._derivation.wording import phrase, say
from symplastic._exact.number import Exact
from symplastic._exact.tidy import symbols_in
from symplastic._model.quantities.units import FORCE

NOISE_IN_BOUNDS = 1e-8  # as a share of the largest force


def omissions_part(context: SheetContext, is_first: bool) -> Part:
    blocks: list[Block] = []
    if is_first:
        blocks.append(omissions(context))
    return Part(phrase("left_to_check.heading"), blocks + _hinge_forces(context))


def omissions(context: SheetContext) -> Paragraph:
    bending = [member for member in context.model.members.values() if not member.is_bar]
    unreduced = [member.name for member in bending if member.interaction in (None, "none")]
    if context.structure.is_truss:
        form = "truss"
    elif not unreduced:
        form = "axial_force_allowed_for"
    elif len(unreduced) < len(bending):
        form = "axial_force_ignored_in_some"
    else:
        form = "axial_force_ignored"
    return Paragraph(say("left_to_check.omissions", form, members=some_members(unreduced)))


def hinge_forces_table(
    context: SheetContext,
    places: Iterable[Sequence[Text]],
    forces: Sequence[Sequence[Exact]],
    *,
    place_header: Sequence[Text],
    place_alignment: str,
    as_number: Callable[[Exact], Math],
    as_formula: Callable[[Exact], Math],
    noise: float,
    is_at_required_capacity: bool = False,
) -> Table:
    """A row for each place, from the cells that say where it is, and the shear and the tension there.

    A force that is less than the share `noise` of the largest is only rounding, and is shown as zero.
    """
    sizes = [size for pair in forces for size in pair]
    is_numeric = not any(map(symbols_in, sizes))
    largest = max(abs(float(size)) for size in sizes)

    def written(size: Exact) -> Math | str:
        if abs(float(size)) < noise * largest:
            return "0"
        if is_numeric:
            return as_number(size)
        return as_formula(size)

    rows = []
    for place, (shear, tension) in zip(places, forces, strict=True):
        rows.append(row(*place, written(tension), written(shear)))
    if is_at_required_capacity:
        caption = say("left_to_check.forces_caption", "at_required_capacity")
    else:
        caption = say("left_to_check.forces_caption", "at_collapse")
    if is_numeric and context.model.units:
        caption = say("left_to_check.caption_with_unit", caption=caption, unit=context.unit(FORCE))
    header = row(*place_header, say("common.column", "tension"), say("left_to_check.column", "shear"))
    return folded(Table(caption, header, rows, place_alignment + "rr"))


def _hinge_forces(context: SheetContext) -> list[Block]:
    analysis, structure, solution = context.analysis, context.structure, context.solution
    is_at_required_capacity = context.is_design and context.model.find not in solution.values

    def sized(force: Exact) -> Exact:
        if is_at_required_capacity:
            force /= (force.field or structure.field).adopt(analysis.safe_factor)
        return solution.at_values(force)

    hinges, forces = [], []
    for section, end, pair in forces_at_hinges(analysis):
        if end.segment not in structure.bars:
            hinges.append((section, end))
            forces.append([sized(force) for force in pair])
    if not hinges:
        return []
    noise = 0.0
    if analysis.lower_bound:
        noise = NOISE_IN_BOUNDS
    table = hinge_forces_table(
        context,
        (_place_cells(context, section, end) for section, end in hinges),
        forces,
        place_header=[
            say("common.column", "section"),
            say("common.column", "member"),
            say("left_to_check.column", "towards"),
        ],
        place_alignment="rll",
        as_number=context.notation.number,
        as_formula=context.notation.term,
        noise=noise,
        is_at_required_capacity=is_at_required_capacity,
    )
    if analysis.extent == "partial" or not analysis.forces.is_axially_determinate:
        return [table, Paragraph(say("left_to_check.forces_left_open"))]
    return [table]


def _place_cells(context: SheetContext, section: int | None, end: End) -> list[Text]:
    structure = context.structure
    segment = structure.segments[end.segment]
    if section is None:
        here = context.place(segment.points[end.side])
    else:
        here = (str(section + 1),)
    return row(here, segment.member, point_name(structure, structure.far_point(end)))

"""The reactions at collapse, and the forces in the members that they follow from."""

from symplastic._analysis.collapse.member_forces import end_forces
from symplastic._analysis.collapse.proof import resultant
from symplastic._analysis.structure.elements import TURN, End, X, Y, freedom
from symplastic._derivation.context import SheetContext
from symplastic._derivation.document.items import Block, Line, Paragraph, Table
from symplastic._derivation.document.prose import listed
from symplastic._derivation.document.tables import row
from symplastic._derivation.notation.maths import Math, added, equal, integer
from symplastic._exact.number import ZERO, Exact
from symplastic._exact.tidy import symbols_in
from symplastic._model.quantities.units import FORCE, MOMENT

MOST_SEGMENTS = 30


def force_blocks(context: SheetContext) -> list[Block]:
    structure, forces = context.structure, context.analysis.forces
    blocks: list[Block] = []
    if len(structure.segments) <= MOST_SEGMENTS and any(s.dy for s in structure.segments) and not structure.is_truss:
        blocks.append(_member_forces(context))
    points = sorted(structure.clamped | {restraint.point for restraint in structure.restraints})
    held = {freedom(r.point, axis) for r in structure.restraints for axis, part in enumerate(r.direction) if part}
    held |= {freedom(point, TURN) for point in structure.clamped}
    axes = [axis for axis in (X, Y, TURN) if any(freedom(point, axis) in forces.reactions for point in points)] or [Y]

    def reaction(index: int) -> Math | str:
        if index not in held:
            return ""
        return _force(context, forces.reactions.get(index, ZERO))

    rows = [row(context.place(point), *(reaction(freedom(point, axis)) for axis in axes)) for point in points]
    header = row("Support", *(("To the right", "Upward", "Anticlockwise")[axis] for axis in axes))
    blocks.append(Table((f"Reactions at collapse{_units(context)}",), header, rows, "l" + "r" * len(axes)))
    for axis, label in ((X, "Horizontal check"), (Y, "Vertical check")):
        terms = [forces.reactions[index] for point in points if (index := freedom(point, axis)) in forces.reactions]
        load = resultant(structure.load_at(context.analysis.safe_factor), axis)
        if load:
            blocks.append(Line((label,), [equal(added(_force(context, size) for size in (*terms, load)), integer(0))]))
    if any(isinstance(block, Line) for block in blocks):
        blocks.append(Paragraph(("The last term of a check is the total load at collapse.",)))
    if not forces.is_axially_determinate and forces.tensions:
        blocks.append(Paragraph(("Statics does not fix the axial forces here; these are one set in equilibrium.",)))
    return blocks


def _member_forces(context: SheetContext) -> Table:
    structure = context.structure

    rows = []
    for index, segment in enumerate(structure.segments):
        ends = [end_forces(context.analysis, End(index, side)) for side in (0, 1)]
        cells = [listed(dict.fromkeys(_force(context, f) for f in forces), "to") for forces in zip(*ends, strict=True)]
        rows.append(row(segment.member, *map(structure.name_of, segment.points), *cells))
    caption = "Member forces: shear (clockwise) is the slope of the moment; tension is by resolving at the nodes"
    return Table((caption + _units(context),), row("Member", "From", "To", "Shear", "Tension"), rows, "lllrr")


def _in_numbers(context: SheetContext) -> bool:
    """A design for loads in numbers gives its forces in numbers, at the plastic moment just found."""
    return context.is_design and not symbols_in(context.result(context.analysis.load_factor))


def _units(context: SheetContext) -> str:
    is_numeric = _in_numbers(context) or not context.model.symbols()
    if context.model.units and is_numeric:
        return f" ({context.unit(FORCE)}, {context.unit(MOMENT)})"
    return ""


def _force(context: SheetContext, size: Exact) -> Math:
    analysis = context.analysis
    largest = max(abs(float(reaction)) for reaction in (*analysis.forces.reactions.values(), size))
    if analysis.lower_bound and abs(float(size)) < 1e-9 * largest:  # a zero, but for rounding in the search
        size = ZERO
    if _in_numbers(context):
        size = size / (size.field or context.structure.field).adopt(analysis.safe_factor)
    return context.notation.term(size)

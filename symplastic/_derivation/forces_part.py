"""The reactions at collapse, and the forces in the members that they follow from."""

from .._analysis.conversion import at_values, root_of
from .._analysis.proof import resultant
from .._analysis.spreading import end_forces
from .._analysis.structure import TURN, Segment, X, Y, freedom
from .._exact.number import ZERO, Exact
from .._exact.tidy import to_sympy
from .context import Context
from .document import Block, Line, Paragraph, Table
from .maths import Math, added, equal, integer
from .prose import listed, row

MOST_SEGMENTS = 30


def force_blocks(context: Context) -> list[Block]:
    structure, forces, notation = context.structure, context.analysis.forces, context.notation
    blocks: list[Block] = []
    if len(structure.segments) <= MOST_SEGMENTS and any(segment.dy for segment in structure.segments):
        blocks.append(_member_forces(context))
    points = sorted(structure.clamped | {restraint.point for restraint in structure.restraints})
    held = {freedom(r.point, axis) for r in structure.restraints for axis, part in enumerate(r.direction) if part}
    held |= {freedom(point, TURN) for point in structure.clamped}
    axes = [axis for axis in (X, Y, TURN) if any(freedom(point, axis) in forces.reactions for point in points)] or [Y]

    def reaction(index: int) -> Math | str:
        return notation.term(forces.reactions.get(index, ZERO)) if index in held else ""

    rows = [row(context.place(point), *(reaction(freedom(point, axis)) for axis in axes)) for point in points]
    header = row("Support", *(("To the right", "Upward", "Anticlockwise")[axis] for axis in axes))
    blocks.append(Table(("Reactions at collapse",), header, rows, "l" + "r" * len(axes)))
    for axis, label in ((X, "Horizontal check"), (Y, "Vertical check")):
        terms = [forces.reactions[index] for point in points if (index := freedom(point, axis)) in forces.reactions]
        if load := resultant(structure.load_at(context.analysis.safe_factor), axis):
            blocks.append(Line((label,), [equal(added(map(notation.term, [*terms, load])), integer(0))]))
    if any(isinstance(block, Line) for block in blocks):
        blocks.append(Paragraph(("The last term of a check is the total load at collapse.",)))
    if not forces.is_axially_determinate and forces.tensions:
        blocks.append(Paragraph(("Statics does not fix the axial forces here; these are one set in equilibrium.",)))
    return blocks


def _member_forces(context: Context) -> Table:
    structure = context.structure

    def force(per_length: Exact, segment: Segment) -> Math:
        length = abs(segment.dx or segment.dy) if not (segment.dx and segment.dy) else None
        if length is None:
            member = structure.model.members[segment.member]
            first, last = (next(p for p in structure.points if p.node == name) for name in member.nodes)
            dx, dy = last.x - first.x, last.y - first.y
            size = to_sympy(per_length * segment.dx / dx) * root_of(dx * dx + dy * dy)
            return context.notation.term(at_values(size, {}, context.analysis.point))
        return context.notation.term(per_length * length)

    rows = []
    for index, segment in enumerate(structure.segments):
        shears, tensions = end_forces(structure, context.analysis.forces, index, context.analysis.safe_factor)
        cells = [listed(dict.fromkeys(force(end, segment) for end in ends), " to ") for ends in (shears, tensions)]
        rows.append(row(segment.member, *map(structure.name_of, segment.points), *cells))
    caption = "Member forces: shear (clockwise) is the slope of the moment; tension is by resolving at the nodes"
    return Table((caption,), row("Member", "From", "To", "Shear", "Tension"), rows, "lllrr")

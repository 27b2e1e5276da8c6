"""The reactions at collapse, and the forces in the members that they follow from."""

import sympy

from .._analysis.conversion import root_of
from .._analysis.proof import resultant
from .._analysis.spreading import end_forces
from .._analysis.structure import TURN, Segment, X, Y, freedom
from .._exact.field import Field
from .._exact.number import ZERO, Exact
from .._exact.tidy import symbols_in
from .._model.units import FORCE, MOMENT
from .context import Context
from .document import Block, Line, Paragraph, Table
from .maths import Math, added, equal, integer
from .prose import listed, row

MOST_SEGMENTS = 30


def force_blocks(context: Context) -> list[Block]:
    structure, forces = context.structure, context.analysis.forces
    blocks: list[Block] = []
    if len(structure.segments) <= MOST_SEGMENTS and any(segment.dy for segment in structure.segments):
        blocks.append(_member_forces(context))
    points = sorted(structure.clamped | {restraint.point for restraint in structure.restraints})
    held = {freedom(r.point, axis) for r in structure.restraints for axis, part in enumerate(r.direction) if part}
    held |= {freedom(point, TURN) for point in structure.clamped}
    axes = [axis for axis in (X, Y, TURN) if any(freedom(point, axis) in forces.reactions for point in points)] or [Y]

    def reaction(index: int) -> Math | str:
        return _force(context, forces.reactions.get(index, ZERO)) if index in held else ""

    rows = [row(context.place(point), *(reaction(freedom(point, axis)) for axis in axes)) for point in points]
    header = row("Support", *(("To the right", "Upward", "Anticlockwise")[axis] for axis in axes))
    blocks.append(Table((f"Reactions at collapse{_units(context)}",), header, rows, "l" + "r" * len(axes)))
    for axis, label in ((X, "Horizontal check"), (Y, "Vertical check")):
        terms = [forces.reactions[index] for point in points if (index := freedom(point, axis)) in forces.reactions]
        if load := resultant(structure.load_at(context.analysis.safe_factor), axis):
            blocks.append(Line((label,), [equal(added(_force(context, size) for size in (*terms, load)), integer(0))]))
    if any(isinstance(block, Line) for block in blocks):
        blocks.append(Paragraph(("The last term of a check is the total load at collapse.",)))
    if not forces.is_axially_determinate and forces.tensions:
        blocks.append(Paragraph(("Statics does not fix the axial forces here; these are one set in equilibrium.",)))
    return blocks


def _member_forces(context: Context) -> Table:
    structure = context.structure

    def force(per_length: Exact, segment: Segment) -> Math:
        if not (segment.dx and segment.dy):
            return _force(context, per_length * abs(segment.dx or segment.dy))
        ends = structure.model.members[segment.member].nodes
        first, last = (next(point for point in structure.points if point.node == name) for name in ends)
        dx, dy = last.x - first.x, last.y - first.y
        return _force(context, per_length * segment.dx / dx, root_of(dx * dx + dy * dy))

    rows = []
    for index, segment in enumerate(structure.segments):
        shears, tensions = end_forces(structure, context.analysis.forces, index, context.analysis.safe_factor)
        cells = [listed(dict.fromkeys(force(end, segment) for end in ends), " to ") for ends in (shears, tensions)]
        rows.append(row(segment.member, *map(structure.name_of, segment.points), *cells))
    caption = "Member forces: shear (clockwise) is the slope of the moment; tension is by resolving at the nodes"
    return Table((caption + _units(context),), row("Member", "From", "To", "Shear", "Tension"), rows, "lllrr")


def _in_numbers(context: Context) -> bool:
    """A design for loads in numbers gives its forces in numbers, at the plastic moment just found."""
    return context.is_design and not symbols_in(context.result(context.analysis.load_factor))


def _units(context: Context) -> str:
    is_numeric = _in_numbers(context) or not context.model.symbols()
    return f" ({context.unit(FORCE)}, {context.unit(MOMENT)})" if context.model.units and is_numeric else ""


def _force(context: Context, size: Exact, length: sympy.Expr = sympy.S.One) -> Math:
    """Times a length, which may be a root that the analysis had no need of."""
    analysis = context.analysis
    largest = max(abs(float(reaction)) for reaction in (*analysis.forces.reactions.values(), size))
    if analysis.lower_bound and abs(float(size)) < 1e-11 * largest:  # a zero, but for the rounded place of a hinge
        size = ZERO
    size = size / analysis.safe_factor if _in_numbers(context) else size
    if length != 1:
        field = Field([length, *context.structure.field.generators], analysis.point)
        size = field.adopt(size) * field.convert(length)
    return context.notation.term(size)

"""What the calculation leaves out, and the forces at the hinges with which to check it."""

from symplastic._analysis.collapse.member_forces import forces_at_hinges
from symplastic._derivation.context import SheetContext
from symplastic._derivation.document.items import Block, Paragraph, Part, Table
from symplastic._derivation.document.prose import some_members
from symplastic._derivation.document.tables import folded, row
from symplastic._derivation.notation.inline import Text
from symplastic._derivation.notation.maths import Math
from symplastic._exact.number import Exact
from symplastic._exact.tidy import symbols_in
from symplastic._model.quantities.units import FORCE


def left_out(context: SheetContext) -> str:
    if context.structure.is_truss:
        return "buckling, second-order effects, and how far a bar can stretch before it breaks"
    bending = [member for member in context.model.members.values() if not member.is_bar]
    unreduced = [member.name for member in bending if member.interaction in (None, "none")]
    if len(unreduced) < len(bending):
        which = f" of {some_members(unreduced)}"
    else:
        which = ""
    if unreduced:
        axial = f", the effect of axial force on the plastic moment{which}"
    else:
        axial = ""
    return f"buckling, second-order effects, shear{axial}, and the rotation capacity of the hinges"


def omissions_part(context: SheetContext, is_first: bool) -> Part:
    analysis, structure, solution = context.analysis, context.structure, context.solution
    blocks: list[Block] = [Paragraph((f"This calculation leaves out {left_out(context)}.",))] if is_first else []
    is_required = context.is_design and context.model.find not in solution.values
    forces = [
        (section, end, pair) for section, end, pair in forces_at_hinges(analysis) if end.segment not in structure.bars
    ]

    def sized(force: Exact) -> Exact:
        if is_required:
            force /= (force.field or structure.field).adopt(analysis.safe_factor)
        return solution.at_values(force)

    sizes = [[sized(force) for force in reversed(pair)] for _, _, pair in forces]
    is_numeric = not any(symbols_in(size) for pair in sizes for size in pair)
    largest = max((abs(float(size)) for pair in sizes for size in pair), default=0)

    def written(size: Exact) -> Math | str:
        if analysis.lower_bound and abs(float(size)) < 1e-8 * largest:
            return "0"
        if is_numeric:
            return context.notation.number(size)
        return context.notation.term(size)

    rows = []
    for (section, end, _), pair in zip(forces, sizes, strict=True):
        segment = structure.segments[end.segment]
        here: Text | str
        if section is None:
            here = context.place(segment.points[end.side])
        else:
            here = str(section + 1)
        rows.append(row(here, segment.member, structure.name_of(structure.far_point(end)), *map(written, pair)))
    if is_numeric and context.model.units:
        unit = f" ({context.unit(FORCE)})"
    else:
        unit = ""
    caption = (
        f"Axial force and shear beside each hinge, {'at the required capacity' if is_required else 'at collapse'}{unit}"
    )
    if rows:
        header = row("Section", "Member", "Towards", "Tension N", "Shear V")
        blocks.append(folded(Table((caption,), header, rows, "rllrr")))
        if analysis.extent == "partial" or not analysis.forces.is_axially_determinate:
            blocks.append(Paragraph(("Where statics leaves these open, they are one safe set of many.",)))
    return Part("Left to check", blocks)

"""Which mechanism governs where, when ratios are free."""

from symplastic._analysis.mechanisms.motion import ExactMechanism
from symplastic._analysis.ranges.piecewise import Corners, GoverningPiece
from symplastic._derivation.context import SheetContext
from symplastic._derivation.document.items import Block, Paragraph, Part, Table
from symplastic._derivation.document.prose import listed
from symplastic._derivation.document.tables import row, split_by_columns
from symplastic._derivation.notation.inline import Text
from symplastic._derivation.notation.maths import Math, Relation
from symplastic._derivation.parts.mechanisms.combination import mechanism_title
from symplastic._exact.linear import Vector
from symplastic._exact.number import ZERO
from symplastic._exact.ratio import Interval
from symplastic._exact.tidy import to_sympy


def range_of(context: SheetContext, piece: GoverningPiece) -> list[Relation]:
    if piece.stretches:
        return [interval(context, piece.interval)]
    return context.comparisons(piece.range)


def interval(context: SheetContext, ends: Interval) -> Relation:
    """Such as 1/2 ≤ H/V ≤ 2."""
    notation, (low, high) = context.notation, ends
    sides: list[Math] = [notation.expression(context.piecewise.ratio)]
    if low and low is high:
        return Relation((sides[0], notation.constant(low.value)), ("=",))
    if low or not high:
        signs = ["<" if low is None or low.strict else "≤"]
    else:
        signs = []
    if signs:
        sides = [notation.constant(low.value if low else to_sympy(ZERO)), *sides]
    if high:
        sides, signs = [*sides, notation.constant(high.value)], [*signs, "<" if high.strict else "≤"]
    return Relation(tuple(sides), tuple(signs))


def cases_table(context: SheetContext) -> Table:
    rows = []
    for number, piece in enumerate(context.piecewise.pieces, 1):
        own, collapse = context.on(piece.analysis), piece.analysis.collapse
        name = mechanism_title(collapse.mechanism, collapse.factors, own)
        if (
            sum(each.analysis.collapse.mechanism.name == collapse.mechanism.name for each in context.piecewise.pieces)
            > 1
        ):
            name += f" ({_distinction(own, [each.analysis.collapse.mechanism for each in context.piecewise.pieces])})"
        formula = context.notation.formula(own.result(collapse.load_factor))
        rows.append(row(str(number), name, listed(range_of(context, piece)), formula))
    return Table((), row("Case", "Mechanism", "Governs while", context.unknown), rows, "rlll")


def _distinction(context: SheetContext, rivals: list[ExactMechanism]) -> str:
    """What tells this case's mechanism from others of the same name."""
    mechanism = context.analysis.collapse.mechanism
    twins = [
        each for each in rivals if each.name == mechanism.name and each.rotations.keys() == mechanism.rotations.keys()
    ]
    if len(twins) > 1 and context.analysis.axial:
        if mechanism.extensions:
            return "turning and extending"
        return "only turning"
    return f"yield at {context.named(sorted(mechanism.rotations)[:12])}"


def other_stretches(context: SheetContext, piece: GoverningPiece) -> list[Block]:
    """After a partial collapse one choice of moments may be safe for only part of the mechanism's range."""
    blocks: list[Block] = []
    own = {section: to_sympy(moment) for section, moment in piece.analysis.moments.items()}
    for stretch in piece.stretches:
        analysis = stretch.analysis
        if analysis is piece.analysis:
            continue
        where = interval(context, stretch.interval)
        if {section: to_sympy(moment) for section, moment in analysis.moments.items()} == own and not analysis.axial:
            blocks.append(Paragraph(("The same moments are safe for ", where, ".")))
            continue
        there, structure = context.on(analysis), analysis.structure
        rows = [
            row(
                str(index + 1),
                structure.member_of(index),
                there.place_of(index),
                there.notation.term(analysis.moments.get(index, ZERO)),
            )
            for index in range(len(structure.sections))
        ]
        caption: Text = ("Moments that pass the same check for ", where)
        blocks.append(Table(caption, row("Section", "Member", "At", "Moment"), rows, "rllr"))
    return blocks


def corners_part(context: SheetContext, corners: Corners) -> Part:
    notation, sections = context.notation, range(len(context.structure.sections))

    def cells(values: Vector, indices: range) -> list[Math]:
        return [notation.ratio(values.get(index, ZERO)) for index in indices]

    axes = range(len(corners.coordinates))
    rows = [
        row(str(n), *cells(at, axes), *cells(moments, sections)) for n, (at, moments) in enumerate(corners.states, 1)
    ]
    names = [notation.expression(c) if c.free_symbols else "Numbers" for c in corners.coordinates]
    header = row("Corner", *names, *map(context.moment, sections))
    text = (
        "The moments chosen above need not be safe over the whole of a mechanism's range. This table completes the "
        "proof. The loads at collapse and the capacities that no mechanism of the list can bring down form a convex "
        "region, and each row is one of its corners, to any scale, with moments that are safe and in equilibrium "
        "there. Every point of the region is a sum of multiples of the rows, so the same sum of their moments is safe. "
        "Corners at which the loads do no work need no moments, and are left out."
    )
    if "Numbers" in names:
        text += " “Numbers” is the multiple of the loads, or else of the capacities, that are given as numbers."
    table = Table(("Safe moments at the corners",), header, rows, "r" * len(header))
    return Part("Proof over the whole range", [Paragraph((text,)), *split_by_columns(table)])

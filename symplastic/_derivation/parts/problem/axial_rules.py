"""How axial force reduces the plastic moment."""

from collections.abc import Sequence

from symplastic._analysis.structure.yield_rules import CORNERS, I_SECTION_FACTOR
from symplastic._derivation.context import SheetContext
from symplastic._derivation.document.items import Block, FigureBlock, Line, Paragraph, Part
from symplastic._derivation.document.prose import listed, some_members
from symplastic._derivation.drawing.plot import Curve, plot
from symplastic._derivation.notation.inline import Text
from symplastic._derivation.notation.letters import Letters
from symplastic._derivation.notation.maths import (
    Brackets,
    Letter,
    Math,
    Quotient,
    Relation,
    added,
    equal,
    integer,
    multiplied,
    negated,
    raised,
)
from symplastic._derivation.notation.numerals import decimal

ONE = integer(1)


def shares(letters: Letters) -> tuple[Letter, Letter]:
    """The letters for M/Mp and N/Np."""
    return letters.kept("mμu"), letters.kept("nνv")


def rule_of(letters: Letters, rule: str) -> list[Relation]:
    m, n = shares(letters)
    sides: dict[str, list[Math]] = {
        "rectangle": [added([m, raised(n, 2)])],
        "linear": [added([m, n])],
        "I-section": [m, added([Quotient(m, decimal(I_SECTION_FACTOR.as_fraction() or 1, 3)), n])],
        "none": [m, n],
    }
    return [Relation((side, ONE), ("≤",)) for side in sides[rule]]


def rules_part(context: SheetContext) -> Part:
    letters = context.notation.letters
    m, n = shares(letters)
    text: Text = (
        "Write ", m, " for the size of the moment over the plastic moment, and ", n,
        " for that of the axial force over the squash load. ",
    )  # fmt: skip
    members: dict[str, list[str]] = {}
    for member in context.model.members.values():
        members.setdefault(member.interaction or "", []).append(member.name)
    for rule, names in members.items():
        where = some_members(names)
        if rule:
            text += (f"In {where}, ", *listed(rule_of(letters, rule)), ". ")
    if any(member.interaction is None and not member.is_bar for member in context.model.members.values()):
        text += ("In the other members axial force is taken to have no effect.",)
    blocks: list[Block] = [Paragraph(text), *(rectangle_blocks(letters) if "rectangle" in members else [])]
    curves = [Curve(rule_outline(rule), [(f"“{rule}”",)]) for rule in members if rule]
    drawing = plot("The rule", curves, [(n,), (m,)], [{1: ONE}, {1: ONE}], [], len(curves) == 1, size=50 + 36j)
    return Part(
        "Axial force and the plastic moment", [*blocks, FigureBlock(drawing, ("A section is safe inside the line.",))]
    )


def rule_outline(rule: str) -> list[complex]:
    """From the axis of axial force to that of moment."""
    if rule == "rectangle":
        return [complex(step / 20, 1 - (step / 20) ** 2) for step in range(20, -1, -1)]
    return list(dict.fromkeys([1 + 0j, *(complex(float(n), float(m)) for m, n in reversed(CORNERS[rule])), 1j]))


def rectangle_blocks(letters: Letters, own: Sequence[Letter] = ()) -> list[Block]:
    """The derivation of m + n² = 1. A section may have its `own` letters for its width, depth and yield stress."""
    (m, n), core = shares(letters), letters.kept("cez")
    width, depth, stress = own or (letters.kept("bBw"), letters.kept("dDh"), letters.usual("f", "y"))
    force, moment = letters.usual("N"), letters.usual("M")
    squash, plastic = letters.usual("N", "pl"), letters.usual("M", "pl")

    def block(side: Math) -> Math:
        return multiplied([width, side, stress])

    def couple(side: Math) -> Math:
        return Quotient(block(raised(side, 2)), integer(4))

    text = (
        "Take a fully plastic rectangle of width ", width, " and depth ", depth, ". A core of depth ", core,
        " at its middle carries the axial force, and what is left above and below carries the moment. ",
        "That is the plastic moment of the whole, less that of the core.",
    )  # fmt: skip
    share = Quotient(core, depth)
    return [
        Paragraph(text),
        Line(("Each alone",), [equal(squash, block(depth)), equal(plastic, couple(depth))], is_list=True),
        Line(("Axial force",), [equal(force, block(core)), equal(n, Quotient(force, squash), share)]),
        Line(
            ("Moment",),
            [
                equal(moment, added([couple(depth), negated(couple(core))])),
                equal(m, Quotient(moment, plastic), added([ONE, negated(raised(Brackets(share), 2))])),
            ],
        ),
        Line(("Together",), [equal(added([m, raised(n, 2)]), ONE)]),
    ]

"""The three theorems of plastic collapse, proven by virtual work."""

from symplastic._derivation.context import SheetContext
from symplastic._derivation.document.items import Block, Line, Paragraph, Part
from symplastic._derivation.notation.maths import Brackets, Letter, Math, Relation, added, equal, multiplied


def theory_part(context: SheetContext) -> Part:
    """Its letters are its own, and are explained in it."""
    factor, turn = context.factor, context.theta
    upper, lower, true = (Letter(f"'theory {name}", factor.base, name) for name in "ulc")
    load, moved, moment, capacity = (
        Letter(f"'theory {b}{s}", b, s) for b, s in (("W", ""), ("δ", ""), ("M", ""), ("M", "p"))
    )

    def summed(*factors: Math) -> Math:
        return multiplied([Letter("'sum", "Σ"), Brackets(multiplied(factors))])

    def work(load_factor: Math) -> Math:
        growing = multiplied([load_factor, summed(load, moved)])
        if context.structure.constant.lumped:
            return added([growing, Letter("'theory constant", "D")])
        return growing

    def at_most(one: Math, other: Math) -> Relation:
        return Relation((one, other), ("≤",))

    if context.structure.constant.lumped:
        constant = " D is the work of the constant loads."
    else:
        constant = ""
    blocks: list[Block] = [
        Paragraph(
            (
                "Take any moments ",
                moment,
                " that are in equilibrium with the loads ",
                load,
                " times ",
                factor,
                ", and any mechanism, with hinge rotations ",
                turn,
                " and movements ",
                moved,
                " of the loads in which these "
                "do positive work. The two need have nothing to do with each other. The principle of virtual "
                f"work links them.{constant}",
            )
        ),
        Line(("Virtual work",), [equal(work(factor), summed(moment, turn))]),
        Paragraph(
            (
                "Write ",
                capacity,
                " for the plastic moment at a hinge, with the sign of its rotation. If the moments are safe, then ",
                at_most(multiplied([moment, turn]), multiplied([capacity, turn])),
                " at every hinge. At collapse, under a factor ",
                true,
                ", the moments are safe and in equilibrium, and there is a mechanism with "
                "the plastic moment at each hinge.",
            )
        ),
        Paragraph(
            (
                "The upper bound theorem: the factor ",
                upper,
                " from the work equation of any mechanism is at least ",
                true,
                ". To prove it, take the moments at collapse through that mechanism.",
            )
        ),
        Line(
            ("Upper bound",),
            [
                Relation((work(true), summed(moment, turn), summed(capacity, turn), work(upper)), ("=", "≤", "=")),
                at_most(true, upper),
            ],
        ),
        Paragraph(
            (
                "The lower bound theorem: a factor ",
                lower,
                " for which there are safe moments in equilibrium is at most ",
                true,
                ". To prove it, take those moments through the mechanism of collapse.",
            )
        ),
        Line(
            ("Lower bound",),
            [
                Relation((work(lower), summed(moment, turn), summed(capacity, turn), work(true)), ("=", "≤", "=")),
                at_most(lower, true),
            ],
        ),
        Paragraph(
            (
                "The uniqueness theorem: if safe moments in equilibrium reach the plastic moment at the hinges of a "
                "mechanism, each with the sign of its rotation, their factor is ",
                true,
                ". For by virtual work it is that "
                "mechanism's own factor, so it is an upper bound and a lower bound at once. Only "
                "the factor is unique: the "
                "mechanism and the moments need not be.",
            )
        ),
    ]
    return Part("Appendix: the three theorems", blocks)

"""The three theorems of plastic collapse, proven by virtual work."""

from symplastic._derivation.context import SheetContext
from symplastic._derivation.document.items import Block, Line, Paragraph, Part
from symplastic._derivation.notation.maths import Brackets, Letter, Math, Relation, added, equal, multiplied
from symplastic._derivation.wording import phrase, say, sentences


def theory_part(context: SheetContext) -> Part:
    """The appendix has letters of its own, which it explains, so they need not differ from the frame's."""
    factor, rotation = context.factor, context.theta
    upper, lower, collapse = (_letter(factor.base, subscript) for subscript in "ulc")
    load, movement, moment, capacity = _letter("W"), _letter("δ"), _letter("M"), _letter("M", "p")
    has_constant_loads = bool(context.structure.constant.lumped)

    def work(load_factor: Math) -> Math:
        growing = multiplied([load_factor, _summed(load, movement)])
        if has_constant_loads:
            return added([growing, _letter("D")])
        return growing

    def proof(safe_factor: Math, mechanism_factor: Math) -> list[Relation]:
        """Safe moments, taken through a mechanism, do no more work than its plastic moments."""
        sides = (work(safe_factor), _summed(moment, rotation), _summed(capacity, rotation), work(mechanism_factor))
        return [Relation(sides, ("=", "≤", "=")), _at_most(safe_factor, mechanism_factor)]

    opening = say(
        "theorems.virtual_work", moment=moment, load=load, factor=factor, rotation=rotation, movement=movement
    )
    if has_constant_loads:
        opening = sentences(opening, say("theorems.constant_loads"))
    safety = _at_most(multiplied([moment, rotation]), multiplied([capacity, rotation]))
    blocks: list[Block] = [
        Paragraph(opening),
        Line(say("theorems.step", "virtual_work"), [equal(work(factor), _summed(moment, rotation))]),
        Paragraph(say("theorems.safe_moments", capacity=capacity, inequality=safety, collapse_factor=collapse)),
        Paragraph(say("theorems.upper_bound", upper_factor=upper, collapse_factor=collapse)),
        Line(say("theorems.step", "upper_bound"), proof(collapse, upper)),
        Paragraph(say("theorems.lower_bound", lower_factor=lower, collapse_factor=collapse)),
        Line(say("theorems.step", "lower_bound"), proof(lower, collapse)),
        Paragraph(say("theorems.uniqueness", collapse_factor=collapse)),
    ]
    return Part(phrase("theorems.heading"), blocks)


def _letter(base: str, subscript: str = "") -> Letter:
    return Letter(f"'theory_{base}{subscript}", base, subscript)


def _summed(*factors: Math) -> Math:
    return multiplied([Letter("'sum", "Σ"), Brackets(multiplied(factors))])


def _at_most(smaller: Math, larger: Math) -> Relation:
    return Relation((smaller, larger), ("≤",))

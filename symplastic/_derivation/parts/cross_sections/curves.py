"""How a cross-section's moment varies with its curvature, and with axial force."""

from symplastic._analysis.cross_sections.curves import GREATEST_CURVATURE
from symplastic._derivation.document.items import Block, FigureBlock, Line, Paragraph, Part
from symplastic._derivation.drawing.plot import Curve, plot
from symplastic._derivation.notation.inline import Text
from symplastic._derivation.notation.maths import (
    Brackets,
    Letter,
    Math,
    Quotient,
    added,
    equal,
    integer,
    multiplied,
    negated,
    raised,
)
from symplastic._derivation.notation.numerals import decimal
from symplastic._derivation.parts.problem.axial_rules import rectangle_blocks, rule_outline, shares
from symplastic._derivation.wording import phrase, say, sentences
from symplastic._exact.tidy import symbols_in

from .writer import SectionWriter


def curvature_part(writer: SectionWriter, curve: list[complex]) -> Part:
    letters, shape_factor = writer.notation.letters, float(writer.properties.shape_factor or 1)
    curvature, at_first_yield = letters.usual("κ"), letters.usual("κ", "y")
    moment = letters.usual("M", owner="bent")
    blocks: list[Block] = [Paragraph(say("cross_sections.curvature", curvature=at_first_yield))]
    if writer.properties.section.shape == "rectangle":
        blocks += _rectangle_curve(writer, moment, core=Quotient(at_first_yield, curvature))
    asymptote = Curve(
        [1j * shape_factor, GREATEST_CURVATURE + 1j * shape_factor],
        [say("cross_sections.curve_label", "plastic_moment")],
        is_dashed=True,
    )
    drawing = plot(
        phrase("cross_sections.curvature_description"),
        curves=[Curve(curve, []), asymptote],
        axis_names=[(Quotient(curvature, at_first_yield),), (Quotient(moment, writer.letter("first_yield")),)],
        ticks=[
            {float(n): integer(n) for n in range(1, int(GREATEST_CURVATURE) + 1)},
            {1: integer(1), shape_factor: decimal(shape_factor, 3)},
        ],
        dots=[(1 + 1j, ())],
        is_shaded=False,
        size=78 + 44j,
    )
    blocks.append(FigureBlock(drawing, _with_proportions(writer, say("cross_sections.curvature_caption"))))
    return Part(phrase("cross_sections.curvature_heading"), blocks)


def axial_force_part(writer: SectionWriter, curve: list[complex]) -> Part:
    letters, shape = writer.notation.letters, writer.properties.section.shape
    moment, force = shares(letters)
    if shape == "I":
        rule = [-place.conjugate() for place in rule_outline("I-section")]
        curves = [
            Curve(curve, [say("cross_sections.curve_label", "this_section")]),
            Curve(rule, [say("cross_sections.curve_label", "rule")], is_dashed=True),
        ]
    else:
        curves = [Curve(curve, [])]
    drawing = plot(
        phrase("cross_sections.axial_description"),
        curves=curves,
        axis_names=[(force,), (moment,)],
        ticks=[{-1.0: integer(-1), 1.0: integer(1)}, {1.0: integer(1)}],
        dots=[],
        is_shaded=False,
        size=84 + 40j,
    )
    blocks: list[Block] = [Paragraph(say("cross_sections.axial", moment=moment, force=force))]
    if shape == "rectangle":
        blocks += rectangle_blocks(letters, _rectangle_letters(writer))
    blocks.append(FigureBlock(drawing, _with_proportions(writer, say("cross_sections.axial_caption"))))
    return Part(phrase("cross_sections.axial_heading"), blocks)


def _with_proportions(writer: SectionWriter, caption: Text) -> Text:
    """If the shape is in symbols, a curve can be drawn for only one set of proportions."""
    shape_factor = writer.properties.shape_factor
    if shape_factor and symbols_in(shape_factor):
        return sentences(caption, say("cross_sections.for_these_proportions"))
    return caption


def _rectangle_curve(writer: SectionWriter, moment: Letter, core: Math) -> list[Block]:
    """`core` is the share of the depth that is still elastic."""
    lost = multiplied([Quotient(integer(1), integer(3)), raised(Brackets(core), 2)])
    formula = multiplied([writer.letter("plastic_moment"), added([integer(1), negated(lost)])])
    return [
        Paragraph(say("cross_sections.rectangle_core", share=core)),
        Line(say("cross_sections.rectangle_moment"), [equal(moment, formula)]),
    ]


def _rectangle_letters(writer: SectionWriter) -> list[Letter]:
    """The user's letters for the width, the depth and the yield stress, if each was typed as a symbol."""
    sizes = [writer.properties.section.sizes.get(key) for key in ("b", "d", "fy")]
    if all(size is not None and size.is_Symbol for size in sizes):
        return [writer.notation.letters[size] for size in sizes]
    return []

"""The sheet for one cross-section by itself."""

from dataclasses import replace

from symplastic._analysis.cross_sections.curves import (
    GREATEST_CURVATURE,
    SectionCurves,
)
from symplastic._derivation.context import SheetContext
from symplastic._derivation.document.finishing import finished, finished_blocks
from symplastic._derivation.document.items import Block, Document, FigureBlock, Headline, Line, Paragraph, Part
from symplastic._derivation.drawing.plot import Curve, plot
from symplastic._derivation.notation.formulas import Notation
from symplastic._derivation.notation.letters import Letters
from symplastic._derivation.notation.maths import (
    Brackets,
    Quotient,
    added,
    chain,
    equal,
    integer,
    multiplied,
    negated,
    raised,
)
from symplastic._derivation.notation.numerals import decimal
from symplastic._derivation.parts.cross_sections.properties import SectionWriter
from symplastic._derivation.parts.problem.axial_rules import rectangle_blocks, rule_outline, shares
from symplastic._exact.tidy import symbols_in
from symplastic._model.frame.model import Model
from symplastic._model.frame.section_properties import SectionProperties

HEADLINES = ("Plastic modulus", "Shape factor", "Plastic moment")


def section_sheet(model: Model, properties: SectionProperties, curves: SectionCurves | None) -> Document:
    writer = SectionWriter(Notation(model), model, properties)
    parts = [Part("Properties", [*writer.blocks(), *writer.values_table()])]
    if curves:
        parts += [_curvature(writer, curves.moment_curvature), _axial_force(writer, curves.moment_against_force)]
    text = "The steel is elastic and then perfectly plastic, and plane sections stay plane. "
    text += "Buckling of the member or its plates, second-order effects, shear and rotation capacity are left out."
    head = [*_head(writer, HEADLINES), Paragraph((text,))]
    document = finished(writer.notation, model, head, parts, ("section", properties.section.name))
    return replace(document, title=f"{model.title}: {properties.section.name}", kind="Section properties")


def section_brief(model: Model, properties: SectionProperties) -> list[Block]:
    writer = SectionWriter(Notation(model), model, properties)
    blocks = [Paragraph((f"{model.title}: {properties.section.name}",)), *_head(writer, None)]
    return finished_blocks(writer.notation, model, blocks)


def _head(writer: SectionWriter, names: tuple[str, ...] | None) -> list[Block]:
    blocks: list[Block] = []
    for name, letter, value, dimension in writer.results():
        if names is None or name in names:
            number = writer.in_numbers(value, dimension)
            if writer.is_numeric:
                formula = []
            else:
                formula = [writer.notation.formula(value)]
            blocks.append(Headline(name, chain([letter, *formula, *(number or ())[:1]]), number[1] if number else ""))
    conditions = list(map(writer.notation.condition, [*writer.own.conditions, *writer.own.elastic_conditions]))
    return blocks + (SheetContext.stated("This holds while", conditions) if conditions else [])


def _drawn_for(writer: SectionWriter) -> str:
    shape = writer.own.shape_factor
    if shape and symbols_in(shape):
        return " It is for the proportions drawn above."
    return ""


def _curvature(writer: SectionWriter, curve: list[complex]) -> Part:
    letters, factor = writer.notation.letters, float(writer.own.shape_factor or 1)
    curvature, first = letters.usual("κ"), letters.usual("κ", "y")
    moment = Quotient(letters.usual("M", owner="bent"), writer.letter("M", "y"))
    text = (
        "Past first yield, at the curvature ", first, ", the outer fibres stay at the yield stress and an elastic core "
        "shrinks. The moment rises towards the plastic moment, and never quite reaches it.",
    )  # fmt: skip
    blocks: list[Block] = [Paragraph(text)]
    if writer.own.section.shape == "rectangle":
        blocks += _rectangle_curve(writer, letters)
    curves = [
        Curve(curve, []),
        Curve([1j * factor, GREATEST_CURVATURE + 1j * factor], [("plastic moment",)], True),
    ]
    ticks = [
        {float(n): integer(n) for n in range(1, int(GREATEST_CURVATURE) + 1)},
        {1: integer(1), factor: decimal(factor, 3)},
    ]
    drawing = plot(
        "Moment against curvature",
        curves,
        [(Quotient(curvature, first),), (moment,)],
        ticks,
        [(1 + 1j, ())],
        False,
        78 + 44j,
    )
    return Part(
        "Moment and curvature", [*blocks, FigureBlock(drawing, (f"The dot is first yield.{_drawn_for(writer)}",))]
    )


def _rectangle_curve(writer: SectionWriter, letters: Letters) -> list[Block]:
    core = Brackets(Quotient(letters.usual("κ", "y"), letters.usual("κ")))
    text = (
        "In a rectangle the core is ", core.inside, " of the depth. Its triangles of stress give two thirds of "
        "the moment "
        "that full blocks would, so a third of the core's own plastic moment is lost.",
    )  # fmt: skip
    share = added([integer(1), negated(multiplied([Quotient(integer(1), integer(3)), raised(core, 2)]))])
    return [
        Paragraph(text),
        Line(("Moment",), [equal(letters.usual("M", owner="bent"), multiplied([writer.letter("M", "p"), share]))]),
    ]


def _axial_force(writer: SectionWriter, curve: list[complex]) -> Part:
    letters, shape = writer.notation.letters, writer.own.section.shape
    m, n = shares(letters)
    text = (
        "Axial force moves the axis of the fully plastic section, and reduces the moment that it can carry. Write ", m,
        " for the moment about the centroid over the plastic moment, and ", n, " for the tension over the squash load.",
    )  # fmt: skip
    curves = [Curve(curve, [("this section",)] * (shape == "I"))]
    curves += [
        Curve([-place.conjugate() for place in rule_outline("I-section")], [("the rule “I-section”",)], True)
    ] * (shape == "I")
    ticks = [{-1.0: integer(-1), 1.0: integer(1)}, {1.0: integer(1)}]
    drawing = plot("Moment against axial force", curves, [(n,), (m,)], ticks, [], False, 84 + 40j)
    figure = FigureBlock(drawing, (f"Sagging moment against axial force.{_drawn_for(writer)}",))
    sizes = [writer.own.section.sizes.get(key) for key in ("b", "d", "fy")]
    if all(size is not None and size.is_Symbol for size in sizes):
        own = [letters[size] for size in sizes]
    else:
        own = []
    return Part(
        "Moment and axial force",
        [Paragraph(text), *(rectangle_blocks(letters, own) if shape == "rectangle" else []), figure],
    )

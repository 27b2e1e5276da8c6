"""The derivation of a cross-section's properties."""

from collections.abc import Iterator, Sequence

import sympy

from symplastic._analysis.structure.number_field import at_values
from symplastic._derivation.context import SheetContext
from symplastic._derivation.document.items import Block, FigureBlock, Line, Paragraph, Table
from symplastic._derivation.document.tables import row
from symplastic._derivation.drawing.cross_section import section_drawing
from symplastic._derivation.notation.formulas import Notation
from symplastic._derivation.notation.maths import (
    PI,
    Letter,
    Math,
    Quotient,
    added,
    chain,
    integer,
    multiplied,
    negated,
    raised,
)
from symplastic._exact.number import ONE, Exact, rational
from symplastic._exact.tidy import symbols_in, to_sympy
from symplastic._model.frame.cross_sections import TABULATED
from symplastic._model.frame.model import Model
from symplastic._model.frame.section_properties import SectionProperties
from symplastic._model.quantities.units import (
    FORCE,
    FORCES,
    LENGTH,
    LENGTHS,
    MOMENT,
    PURE,
    STRESS,
    Dimension,
    unit_label,
)

AREA, MODULUS, SECOND_MOMENT = (0, 2), (0, 3), (0, 4)

IMPERIAL = ("in", "inch", "ft")


class SectionWriter:
    """A section that is all in numbers is told in its own units, apart from its moments and forces."""

    def __init__(self, notation: Notation, model: Model, properties: SectionProperties) -> None:
        self.notation, self.model, self.own = notation, model, properties
        self.is_numeric = not any(symbols_in(size) for key, size in properties.sizes.items() if key != "E")

    def blocks(self) -> list[Block]:
        own = self.own
        blocks: list[Block] = []
        if own.section.shape:
            if self.is_numeric and self.model.units:
                units = f" Dimensions are in {section_units(self.model)['length']}."
            else:
                units = ""
            drawing = section_drawing(own, lambda size: self.term(size, LENGTH), self.letter("f", "y"))
            blocks += [FigureBlock(drawing, (f"The section and its stresses under a sagging moment.{units}",))]
            blocks += [*(self._round() if own.section.is_round else self._stacked())]
        else:
            given = (each for each in self.results() if each[2] in map(own.sizes.get, TABULATED))
            for name, letter, value, dimension in given:
                unit = self._unit(dimension)[1] * self.is_numeric
                size = self.term(value, dimension)
                if size != letter:
                    blocks.append(Line((name,), [chain([letter, size])], unit))
        if self.is_numeric:
            blocks.append(self._line("Yield stress", ("f", "y"), [], own.sizes["fy"], STRESS))
        conditions = [*own.conditions, *own.elastic_conditions]
        if conditions:
            blocks += SheetContext.stated("These formulas hold while", list(map(self.notation.condition, conditions)))
        if own.elastic_modulus and own.shape_factor:
            moduli = Quotient(self.letter("Z", "p"), self.letter("Z", "e"))
            blocks.append(self._line("Shape factor", ("f", ""), [moduli], own.shape_factor, PURE))
            blocks.append(self._strength("First yield", ("M", "y"), own.elastic_modulus, MODULUS))
        blocks.append(self._strength("Plastic moment", ("M", "p"), own.plastic_modulus, MODULUS))
        return blocks + ([self._strength("Squash load", ("N", "p"), own.area, AREA)] if own.area else [])

    def results(self) -> Iterator[tuple[str, Letter, Exact, Dimension]]:
        own, stress = self.own, self.own.sizes["fy"]
        every = (
            ("Area", ("A", ""), own.area, AREA),
            ("Depth of the centroid", ("y", "c"), own.centroid, LENGTH),
            ("Second moment of area", ("I", ""), own.second_moment, SECOND_MOMENT),
            ("Elastic modulus", ("Z", "e"), own.elastic_modulus, MODULUS),
            ("Depth of the equal-area axis", ("y", "p"), own.equal_area_axis, LENGTH),
            ("Plastic modulus", ("Z", "p"), own.plastic_modulus, MODULUS),
            ("Shape factor", ("f", ""), own.shape_factor, PURE),
            ("Moment at first yield", ("M", "y"), own.elastic_modulus and own.elastic_modulus * stress, MOMENT),
            ("Plastic moment", ("M", "p"), own.plastic_moment, MOMENT),
            ("Squash load", ("N", "p"), own.area and own.area * stress, FORCE),
        )
        return ((name, self.letter(*letter), value, dimension) for name, letter, value, dimension in every if value)

    def values_table(self) -> list[Block]:
        """Empty unless values turn the formulas into numbers."""
        rows = [
            row(name, letter, *number)
            for name, letter, value, dimension in self.results()
            if symbols_in(value) and (number := self.in_numbers(value, dimension))
        ]
        if not rows:
            return []
        return [Table(("With the values given",), row("Property", "", "Value", ""), rows, "llrl")]

    def in_numbers(self, value: Exact, dimension: Dimension) -> tuple[Math, str] | None:
        value = at_values(to_sympy(value), self.model.values, self.own.field.trial_point)
        factor, unit = self._unit(dimension)
        if symbols_in(value):
            return None
        return (self.notation.number(value * factor), unit)

    def letter(self, base: str, subscript: str = "") -> Letter:
        typed = self.own.section.sizes.get(base + subscript)
        if typed is not None and typed.is_Symbol and (subscript == "y" or typed.name == base + subscript):
            return self.notation.letters[typed]
        return self.notation.letters.usual(base, subscript, self.own.section.name)

    def term(self, value: Exact, dimension: Dimension) -> Math:
        if self.is_numeric:
            return self.notation.number(value * self._unit(dimension)[0], max(5, self.model.number_format.figures))
        return self.notation.formula(value)

    def _unit(self, dimension: Dimension) -> tuple[Exact, str]:
        if dimension in (MOMENT, FORCE):
            return ONE, unit_label(self.model.units, dimension)
        return in_section_units(self.model, dimension)

    def _line(
        self, label: str, letter: tuple[str, str], steps: Sequence[Math], value: Exact, dimension: Dimension
    ) -> Line:
        sides = [self.letter(*letter), *steps, self.term(value, dimension)]
        if not self.is_numeric and not symbols_in(value):
            sides.append(self.notation.number(value))
        return Line((label,), [chain(sides)], self._unit(dimension)[1] * self.is_numeric)

    def _strength(self, label: str, letter: tuple[str, str], size: Exact, dimension: Dimension) -> Line:
        stress, whole = self.own.sizes["fy"], MOMENT if dimension == MODULUS else FORCE
        product = multiplied([self.term(size, dimension), self.term(stress, STRESS)], "×")
        if self.is_numeric and (divisor := in_section_units(self.model, whole)[0]) != ONE:
            product = Quotient(product, self.notation.number(divisor, 7))
        return self._line(label, letter, [product], size * stress, whole)

    def _round(self) -> Iterator[Block]:
        own = self.own
        assert own.area and own.second_moment and own.elastic_modulus and own.extreme_fibre
        diameters = [own.sizes["d"], *([own.sizes["d"] - rational(2) * own.sizes["t"]] if "t" in own.sizes else [])]

        def each(power: int, divisor: int, times_pi: bool) -> Math:
            outer, *inner = (raised(self.term(diameter, LENGTH), power) for diameter in diameters)
            return Quotient(
                multiplied([PI] * times_pi + [added([outer, *map(negated, inner)])], "×" * self.is_numeric),
                integer(divisor),
            )

        hole = " The hole is taken away as a second circle." * (len(diameters) > 1)
        yield Paragraph((f"By symmetry the centroid and the equal-area axis are both on a diameter.{hole}",))
        yield self._line("Area", ("A", ""), [each(2, 4, True)], own.area, AREA)
        yield self._line("Second moment", ("I", ""), [each(4, 64, True)], own.second_moment, SECOND_MOMENT)
        yield self._elastic_modulus()
        yield Paragraph((
            "Each half of a circle has π/8 of the diameter squared as its area, with its centroid 2/(3π) of the "
            "diameter "
            "from the axis. So the two halves have a first moment of 1/6 of the diameter cubed.",
        ))  # fmt: skip
        yield self._line("Plastic modulus", ("Z", "p"), [each(3, 6, False)], own.plastic_modulus, MODULUS)

    def _elastic_modulus(self) -> Line:
        own = self.own
        assert own.second_moment and own.extreme_fibre and own.elastic_modulus
        step = Quotient(self.letter("I"), self.term(own.extreme_fibre, LENGTH))
        return self._line("Elastic modulus", ("Z", "e"), [step], own.elastic_modulus, MODULUS)

    def _stacked(self) -> Iterator[Block]:
        own, term, area = self.own, self.term, self.letter("A")
        assert own.area and own.centroid and own.second_moment and own.equal_area_axis

        def times(*factors: Math) -> Math:
            return multiplied(factors, "×")

        sides = [(term(b.width, LENGTH), term(b.bottom - b.top, LENGTH)) for b in own.blocks]
        webs = " The two webs count as one plate." * (own.section.shape == "box")
        yield Paragraph((f"While the section is elastic it bends about its centroid. Depths are from the top.{webs}",))
        yield self._line("Area", ("A", ""), [added(times(*pair) for pair in sides)], own.area, AREA)
        moments = [Quotient(times(term(b.area, AREA), term(b.middle, LENGTH)), area) for b in own.blocks]
        yield self._line("Centroid", ("y", "c"), [added(moments)] * (len(sides) > 1), own.centroid, LENGTH)
        parts: list[Math] = []
        for block, (width, depth) in zip(own.blocks, sides, strict=True):
            parts.append(Quotient(times(width, raised(depth, 3)), integer(12)))
            arm = block.middle - own.centroid
            if arm:
                parts.append(times(term(block.area, AREA), raised(term(abs(arm), LENGTH), 2)))
        yield self._line("Second moment", ("I", ""), [added(parts)], own.second_moment, SECOND_MOMENT)
        yield self._elastic_modulus()
        cut, axis = own.blocks[own.cut_block], own.equal_area_axis
        where = f" It lies in plate {own.cut_block + 1} from the top." * (len(sides) > 1)
        yield Paragraph(
            (
                "When it is fully plastic, the axis has half of the area on each side, so that the forces "
                f"balance.{where}",
            )
        )
        rest = added([Quotient(area, integer(2)), *(negated(term(b.area, AREA)) for b in own.blocks[: own.cut_block])])
        step = added([*([term(cut.top, LENGTH)] if cut.top else []), Quotient(rest, term(cut.width, LENGTH))])
        yield self._line("Equal-area axis", ("y", "p"), [step], axis, LENGTH)
        rows, products = [], []
        for block in own.stress_blocks():
            arm = abs(block.middle - axis)
            products.append(term(block.area * arm, MODULUS))
            lengths = (term(size, LENGTH) for size in (block.width, block.bottom - block.top))
            if block.middle < axis:
                state = "compression"
            else:
                state = "tension"
            rows.append(row(state, *lengths, term(block.area, AREA), term(arm, LENGTH), products[-1]))
        yield Table(("Stress blocks",), row("In", "Width", "Depth", "Area", "Lever arm", "Area × arm"), rows, "lrrrrr")
        yield self._line("Plastic modulus", ("Z", "p"), [added(products)], own.plastic_modulus, MODULUS)


def section_units(model: Model) -> dict[str, str]:
    if not model.units:
        return {}
    if model.units["length"] in IMPERIAL:
        return {"force": "kip", "length": "in"}
    return {"force": "N", "length": "mm"}


def in_section_units(model: Model, dimension: Dimension) -> tuple[Exact, str]:
    """What to multiply a number in the frame's units by, and the unit that it then has."""
    units = section_units(model)
    if not units:
        return ONE, ""
    force, length = (
        sympy.Rational(sizes[model.units[kind]]) / sizes[units[kind]]
        for kind, sizes in (("force", FORCES), ("length", LENGTHS))
    )
    factor = force ** dimension[0] * length ** dimension[1]
    return rational(factor.p, factor.q), unit_label(units, dimension)

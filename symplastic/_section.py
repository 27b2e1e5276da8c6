"""The properties of a cross-section, as callers hold them."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any

import sympy

from symplastic._analysis.cross_sections.curves import curves_of
from symplastic._analysis.structure.number_field import at_values
from symplastic._exact.number import Exact
from symplastic._exact.tidy import symbols_in, to_sympy
from symplastic._model.frame.cross_sections import CrossSection
from symplastic._model.frame.model import Model
from symplastic._model.frame.section_properties import SectionProperties, properties_of
from symplastic._model.pipeline import sections_of

from ._errors import InputError, located, unknown
from ._export import in_own_symbols
from ._frame import Frame, draft_of
from ._records import as_json

if TYPE_CHECKING:
    from ._sheet import Sheet

PROPERTY_KEYS = ("A", "centroid", "I", "Ze", "equal_area_axis", "Zp", "shape_factor", "My", "Mp", "Np")


def section(frame: Frame, name: str | None = None) -> "Section":
    """Derive the properties of a cross-section.

    Args:
        frame: A frame that has the section. It needs no nodes, members or loads.
        name: The section's name. It may be left out if the frame has only one.

    Returns:
        The elastic and plastic properties of the section.

    Raises:
        InputError: If there is no such section, the name is needed, or the section's sizes are missing or impossible.

    Examples:
        A solid circle has Zp = d³/6 and Ze = πd³/32.

        >>> frame = symplastic.Frame().add_section("rod", "circle", d="d", fy="fy")
        >>> rod = symplastic.section(frame)
        >>> rod.Zp, rod.shape_factor
        (d**3/6, 16/(3*pi))
    """
    draft = draft_of(frame)
    with located(file=draft.file):
        model = sections_of(draft)
        chosen = _section_named(model, name)
        if chosen.is_material_only:
            raise InputError('give "Zp" or a "shape"', f"sections.{chosen.name}.Zp")
        own = properties_of(chosen, model)
        alone = replace(model, nodes={}, supports={}, members={}, loads=(), sections={chosen.name: chosen})
        values = {symbol: value for symbol, value in model.values.items() if symbol in alone.every_symbol()}
        return Section(replace(alone, values=values, assumptions=()), own, draft.own_symbols)


def _section_named(model: Model, name: str | None) -> CrossSection:
    if name is None:
        if not model.sections:
            raise InputError("there are none", "sections")
        if len(model.sections) > 1:
            raise InputError(f"name the one you mean: {', '.join(model.sections)}", "sections")
        return next(iter(model.sections.values()))
    if name not in model.sections:
        raise unknown("section", str(name), model.sections, "sections")
    return model.sections[name]


class Section:
    """The properties of a cross-section, as `section` returns them.

    Each property is a SymPy expression. For a section that was given by `Zp` and has no shape, it is None unless it
    follows from what was given.

    Attributes:
        name: The section's name.
        shape: The name of its shape, or None.
        A: The area.
        centroid: The depth of the centroid below the top.
        I: The second moment of area about the horizontal axis through the centroid.
        Ze: The elastic modulus.
        equal_area_axis: The depth below the top of the axis that halves the area.
        Zp: The plastic modulus.
        shape_factor: Zp/Ze.
        My: The moment at first yield, Ze·fy.
        Mp: The plastic moment, Zp·fy.
        Np: The squash load, A·fy.
        values: Each property from `A` to `Np` as a number, by its name. It is None while a symbol in it has no value.
        conditions: The inequalities that the formulas need, such as that the equal-area axis lies in the web.

    Examples:
        A rectangle has Ze = bd²/6 and Zp = bd²/4.

        >>> frame = symplastic.Frame().add_section("flat", "rectangle", b="b", d="d", fy="fy")
        >>> flat = symplastic.section(frame)
        >>> flat.Ze, flat.Zp, flat.values["shape_factor"]
        (b*d**2/6, b*d**2/4, 1.5)
    """

    def __init__(self, model: Model, own: SectionProperties, own_symbols: Mapping[sympy.Symbol, sympy.Symbol]) -> None:
        self._model, self._properties = model, own
        self.values: dict[str, float | None] = {}
        stress = own.sizes["fy"]

        def exported(key: str, value: Exact | None) -> sympy.Expr | None:
            """The property as an expression. Its number is noted in `values`."""
            self.values[key] = None
            if not value:
                return None
            number = at_values(to_sympy(value), model.values, own.field.trial_point)
            if number and not symbols_in(number):
                self.values[key] = float(number)
            return in_own_symbols(to_sympy(value), own_symbols)

        self.name: str = own.section.name
        self.shape: str | None = own.section.shape
        self.A = exported("A", own.area)
        self.centroid = exported("centroid", own.centroid)
        self.I = exported("I", own.second_moment)
        self.Ze = exported("Ze", own.elastic_modulus)
        self.equal_area_axis = exported("equal_area_axis", own.equal_area_axis)
        self.Zp = exported("Zp", own.plastic_modulus)
        self.shape_factor = exported("shape_factor", own.shape_factor)
        self.My = exported("My", own.elastic_modulus and own.elastic_modulus * stress)
        self.Mp = exported("Mp", own.plastic_moment)
        self.Np = exported("Np", own.area and own.area * stress)
        self.conditions: tuple[sympy.Rel, ...] = tuple(
            in_own_symbols(condition.relation(), own_symbols)
            for condition in (*own.conditions, *own.elastic_conditions)
        )

    def sheet(self) -> "Sheet":
        """Derive the properties on a sheet, with the curves of moment against curvature and against axial force.

        Returns:
            The sheet, ready to be saved in any format.
        """
        from symplastic._derivation.sheets.section import section_sheet

        from ._sheet import Sheet

        return Sheet(partial(section_sheet, self._model, self._properties, curves_of(self._properties)))

    def to_dict(self) -> dict[str, Any]:
        """Give the properties as plain data, with each expression as a string.

        Returns:
            What `symplastic section --json` prints.
        """
        return {key: as_json(getattr(self, key)) for key in ("name", "shape", *PROPERTY_KEYS, "values", "conditions")}

    def __repr__(self) -> str:
        return f"<Section {self.name!r}: Mp = {self.Mp}>"

    def __str__(self) -> str:
        from symplastic._derivation.sheets.section import section_brief
        from symplastic._rendering.plain import plain_blocks

        return plain_blocks(section_brief(self._model, self._properties))

    def _repr_html_(self) -> str:
        return self.sheet()._repr_html_()

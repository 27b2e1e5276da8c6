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
    """The properties of one of a frame's cross-sections. The frame need have nothing else in it."""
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
    """From `section`. Depths are from the top. A property is None if the section was given without it."""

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
        """The derivation, with the curves of moment against curvature and against axial force."""
        from symplastic._derivation.sheets.section import section_sheet

        from ._sheet import Sheet

        return Sheet(partial(section_sheet, self._model, self._properties, curves_of(self._properties)))

    def to_dict(self) -> dict[str, Any]:
        """What `symplastic section --json` prints."""
        return {key: as_json(getattr(self, key)) for key in ("name", "shape", *PROPERTY_KEYS, "values", "conditions")}

    def __repr__(self) -> str:
        return f"<Section {self.name!r}: Mp = {self.Mp}>"

    def __str__(self) -> str:
        from symplastic._derivation.sheets.section import section_brief
        from symplastic._rendering.plain import plain_blocks

        return plain_blocks(section_brief(self._model, self._properties))

    def _repr_html_(self) -> str:
        return self.sheet()._repr_html_()

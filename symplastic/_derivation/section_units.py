"""The units in which a cross-section is told: mm and N/mm², or inches and kip/in², whatever the frame's are."""

import sympy

from .._exact.number import ONE, Exact, rational
from .._model.model import Model
from .._model.units import FORCES, LENGTHS, Dimension, unit_label

IMPERIAL = ("in", "inch", "ft")


def section_units(model: Model) -> dict[str, str]:
    if not model.units:
        return {}
    return {"force": "kip", "length": "in"} if model.units["length"] in IMPERIAL else {"force": "N", "length": "mm"}


def in_section_units(model: Model, dimension: Dimension) -> tuple[Exact, str]:
    """What to multiply a number in the frame's units by, and the unit that it then has."""
    if not (units := section_units(model)):
        return ONE, ""
    force, length = (
        sympy.Rational(sizes[model.units[kind]]) / sizes[units[kind]]
        for kind, sizes in (("force", FORCES), ("length", LENGTHS))
    )
    factor = force ** dimension[0] * length ** dimension[1]
    return rational(factor.p, factor.q), unit_label(units, dimension)

"""The dimensions of a frame's quantities and symbols, in force and length."""

from collections.abc import Mapping

import sympy

from symplastic._errors import InputError
from symplastic._model.quantities.units import FORCE, LENGTH, MOMENT, PURE, Dimension, dimension_in_words
from symplastic._model.roles import Role

from .model import Model

DIMENSIONS: dict[Role, Dimension] = {
    **dict.fromkeys((Role.X, Role.Y, Role.DISTANCE), LENGTH),
    **dict.fromkeys((Role.FRACTION, Role.SLOPE, Role.FACTOR), PURE),
    **dict.fromkeys((Role.CAPACITY, Role.COUPLE), MOMENT),
    **dict.fromkeys((Role.FORCE, Role.AXIAL_CAPACITY), FORCE),
    Role.INTENSITY: (1, -1),
}

Known = Mapping[sympy.Symbol, Dimension]


def dimension_of(value: sympy.Expr, known: Known) -> Dimension | None:
    """The dimension of an expression, or None if it is left open.

    A number on its own is in whatever unit it needs, but one that multiplies a symbol is a pure number.
    """
    if not value.free_symbols or value.is_Symbol:
        return known.get(value)
    parts = [dimension_of(part, known) for part in value.args if part.free_symbols]
    found = [part for part in parts if part is not None]
    if value.is_Add:
        if len(set(found)) > 1:
            raise InputError(f"this adds or compares {' and '.join(map(dimension_in_words, dict.fromkeys(found)))}")
        return next(iter(found), None)
    if not (value.is_Mul or value.is_Pow or isinstance(value, sympy.Abs)):
        if found and found[0] != PURE:
            raise InputError(f"{value.args[0]} must be an angle, not {dimension_in_words(found[0])}")
        return PURE
    if len(found) != len(parts):
        return None
    force, length = (sum(part[axis] for part in found) for axis in (0, 1))
    if value.is_Pow:
        return value.exp * force, value.exp * length
    return force, length


def symbol_dimensions(model: Model) -> dict[sympy.Symbol, Dimension]:
    """The dimension of each symbol whose unit or use leaves no doubt about it.

    A term in which just one symbol is still unknown gives that symbol's dimension. This is repeated until it gives no
    more, and a symbol for which two terms disagree is left out.
    """
    values = {(entry.value, DIMENSIONS[entry.role]) for entry in model.entries()}
    values |= {(value, dimension) for _, value, dimension in model.other_quantities()}
    uses = {(term.as_coeff_Mul()[1], dimension) for value, dimension in values for term in sympy.Add.make_args(value)}
    # A section's symbol stands in the plastic moment too, times numbers whose dimensions are lost.
    known = {value: dimension for _, value, dimension in model.other_quantities() if value.is_Symbol}
    known |= model.dimensions
    seen: set[sympy.Symbol] = set()
    while True:
        deduced: dict[sympy.Symbol, set[Dimension]] = {}
        for term, (force, length) in uses:
            powers = {base: power for base, power in term.as_powers_dict().items() if base.free_symbols}
            open_bases = [base for base in powers if base not in known]
            if len(open_bases) == 1 and open_bases[0].is_Symbol and powers.pop(open_bases[0]) == 1:
                force -= sum(known[base][0] * power for base, power in powers.items())
                length -= sum(known[base][1] * power for base, power in powers.items())
                if force == int(force) and length == int(length):
                    deduced.setdefault(open_bases[0], set()).add((int(force), int(length)))
        if deduced.keys() <= seen:
            return known
        known |= {symbol: options.pop() for symbol, options in deduced.items() if len(options) == 1}
        seen |= deduced.keys()

"""Checking that each quantity with a unit measures what its place in the frame calls for."""

from collections.abc import Collection, Mapping
from dataclasses import replace

import sympy

from .._errors import InputError, located
from .model import Comparison, Model
from .roles import Role
from .units import (
    BASE_UNITS,
    FORCE,
    LENGTH,
    METRE,
    MOMENT,
    NEWTON,
    PURE,
    STRESS,
    Dimension,
    conversion,
    dimension_in_words,
)

DEFAULT_UNITS = {"force": "kN", "length": "m"}
DIMENSIONS: dict[Role, Dimension] = {
    **dict.fromkeys((Role.X, Role.Y, Role.DISTANCE), LENGTH),
    **dict.fromkeys((Role.FRACTION, Role.SLOPE, Role.FACTOR), PURE),
    **dict.fromkeys((Role.CAPACITY, Role.COUPLE), MOMENT),
    **dict.fromkeys((Role.FORCE, Role.AXIAL_CAPACITY), FORCE),
    Role.INTENSITY: (1, -1),
}

Known = Mapping[sympy.Symbol, Dimension]


def in_own_units(model: Model, multiples: Collection[sympy.Symbol]) -> Model:
    """The frame with every unit checked and converted. `multiples` have values such as "6*w"."""
    uses = [(entry.key, entry.value, DIMENSIONS[entry.role]) for entry in model.entries()]
    uses += model.other_quantities()
    typed = {value for _, value, _ in uses} | {*model.values.values(), *(a.margin for a in model.assumptions)}
    if not any(value.has(*BASE_UNITS) for value in typed):
        return model
    known: dict[sympy.Symbol, Dimension] = {NEWTON: FORCE, METRE: LENGTH}
    for symbol, value in model.values.items():
        with located(key=f"values.{symbol}"):
            known |= {symbol: dimension} if (dimension := dimension_of(value, known)) else {}
    stretched: dict[sympy.Expr, Dimension] = {}
    for key, value, needed in uses:
        with located(key=key):
            lengthened = _with_bare_lengths(value, needed, known, multiples) if model.units else []
            stretched |= {term.as_coeff_Mul()[1]: needed for term in lengthened if not is_multiple(term)}
            _check(key, value - sympy.Add(*lengthened) if lengthened else value, needed, known)
            if not model.units and needed != PURE and _has_bare_term(value.xreplace(model.values)):
                bare = sorted(s.name for s in value.free_symbols if s in model.values and s not in known)
                cause = "other numbers have units, so give this one its unit, or add [units] to say what bare ones mean"
                raise InputError(cause, f"values.{bare[0]}" if bare else None)
    for assumption in model.assumptions:
        with located(key="assume"):
            dimension_of(assumption.margin, known)
    units = model.units or DEFAULT_UNITS
    sizes = conversion(units)
    return replace(
        model.mapped(lambda entry: entry.value.xreplace(sizes)).with_stiffnesses(lambda _, v: v.xreplace(sizes)),
        sections={name: s.mapped(lambda value: value.xreplace(sizes)) for name, s in model.sections.items()},
        values={symbol: value.xreplace(sizes) for symbol, value in model.values.items()},
        assumptions=tuple(
            Comparison(a.smaller.xreplace(sizes), a.larger.xreplace(sizes), a.strict) for a in model.assumptions
        ),
        units=units,
        dimensions={s: stretched.get(s, dimension) for s, dimension in known.items() if s not in BASE_UNITS},
    )


def is_multiple(term: sympy.Expr) -> bool:
    """Whether it is a bare number, other than 1, times symbols."""
    number, rest = term.as_coeff_Mul()
    return abs(number) != 1 and bool(rest.free_symbols) and not rest.has(*BASE_UNITS)


def _with_bare_lengths(
    value: sympy.Expr, needed: Dimension, known: Known, multiples: Collection[sympy.Symbol]
) -> list[sympy.Expr]:
    """The terms in which a bare number is a length or an area: it turns a distributed load or a pressure into more."""
    terms = []
    for term in sympy.Add.make_args(value):
        found = dimension_of(term, known)
        has_number = is_multiple(term) or term.as_coeff_Mul()[1] in multiples
        if has_number and found in ((1, -1), STRESS) and needed[0] == 1 and needed[1] - found[1] in (1, 2):
            terms.append(term)
    return terms


def _has_bare_term(value: sympy.Expr) -> bool:
    return any(term != 0 and term.is_number for term in sympy.Add.make_args(value))


def _check(key: str, value: sympy.Expr, needed: Dimension, known: Known) -> None:
    for term in sympy.Add.make_args(value):
        if (found := dimension_of(term, known)) in (None, needed):
            continue
        symbols = sorted(term.free_symbols - BASE_UNITS, key=str)
        if len(symbols) == 1:
            cause = f"this makes {key} {dimension_in_words(found or PURE)}, but it must be {dimension_in_words(needed)}"
            raise InputError(cause, f"values.{symbols[0]}")
        given = f"with {' and '.join(f'values.{symbol}' for symbol in symbols)} " if symbols else ""
        raise InputError(
            f"{given}this is {dimension_in_words(found or PURE)}, but it must be {dimension_in_words(needed)}"
        )


def dimension_of(value: sympy.Expr, known: Known) -> Dimension | None:
    """None if it is left open: a bare number is in whatever unit it needs, though a multiplier is a pure number."""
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
    power = value.exp if value.is_Pow else 1
    force, length = (power * sum(part[axis] for part in found) for axis in (0, 1))
    return (force, length) if len(found) == len(parts) else None


def symbol_dimensions(model: Model) -> dict[sympy.Symbol, Dimension]:
    """The dimension of each symbol whose unit or use leaves no doubt about it."""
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

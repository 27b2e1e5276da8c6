"""From a frame as it was built to its model: spellings settled, units converted, and the whole checked."""

import re
from dataclasses import replace

import sympy

from .._errors import InputError, unknown
from .completeness import check_complete, check_symbols, resolved_values
from .dimensions import in_own_units
from .expressions import read_quantity
from .frame import Frame
from .keywords import TITLE_BLOCK_KEYS
from .limits import MOST_FREE_SYMBOLS, check_count
from .model import Model, Origin
from .parser import symbol
from .reader import filled
from .section_properties import with_sections_applied
from .slips import warn_of_slips
from .spellings import spellings_in
from .units import BASE_UNITS, UNIT_NAMES, split_unit


def frozen(given: Frame, is_whole: bool = True) -> Model:
    """Unless it `is_whole`, it need have nothing but cross-sections."""
    frame, model = given, _as_typed(given)
    if spellings := spellings_in(model, [symbol.name for symbol in given._own_symbols]):
        frame = Frame(given._title)
        frame._spellings = spellings
        frame._find = given._find and frame._symbol(given._find, "find")
        model = replace(_as_typed(filled(frame, given._typed)), logo=given._logo)
    values = _values(frame, model)
    typed = {name: frame._value_texts[name] for name, value in values.items() if value.has(*BASE_UNITS)}
    model = in_own_units(replace(model, values=resolved_values(values), typed_values=typed) if values else model)
    check_count(len(model.every_symbol() - values.keys()), MOST_FREE_SYMBOLS, "symbols with no value", "values")
    model = with_sections_applied(model) if model.sections else model
    (check_complete if is_whole else check_symbols)(model, values)
    _check_unspaced(frame, model)
    warn_of_slips(model)
    return model


def _as_typed(frame: Frame) -> Model:
    return Model(
        frame._title,
        frame._find,
        dict(frame._nodes),
        dict(frame._supports),
        dict(frame._members),
        dict(frame._sections),
        tuple(frame._loads),
        dict(frame._combinations),
        dict(frame._values),
        tuple(frame._assumptions),
        dict(frame._units),
        {key: frame._title_block.get(key, "") for key in TITLE_BLOCK_KEYS},
        frame._logo,
        frame._number_format,
        {},
        Origin(frame._tables(), frame._paper),
    )


def _values(frame: Frame, model: Model) -> dict[sympy.Symbol, sympy.Expr]:
    """Written with no space, "4m" is a length unless the frame has a symbol m."""
    values = dict(frame._values)
    symbols = {s.name for s in model.every_symbol() | values.keys()}
    for name, text in frame._value_texts.items():
        if (parts := split_unit(text)) and symbols.isdisjoint(parts[2]):
            values[name] = read_quantity(parts[0]) * parts[1]
        strays = {s.name for s in values[name].free_symbols - BASE_UNITS} - symbols - UNIT_NAMES
        if strays and re.match(r"[-+0-9.eE]+ +[A-Za-z]", text):
            raise unknown("unit", min(strays), sorted(UNIT_NAMES), f"values.{name}")
    return values


def _check_unspaced(frame: Frame, model: Model) -> None:
    if not frame._unspaced:
        return
    derived = {
        f"members.{m.name}.{key}" for m in model.members.values() if m.section for key in ("section", "Np", "EI")
    }
    ambiguous = derived | frame._unspaced.keys()
    plain = {
        s for key, value in model.keyed_values() if key not in ambiguous for s in value.free_symbols
    } | model.values.keys()
    for key, text in frame._unspaced.items():
        if symbol(text[-1]) not in plain:
            cause = f'write "{text[:-1]} {text[-1]}" for the unit, or "{text[:-1]}*{text[-1]}" for a symbol'
            raise InputError(f'"{text}" can be read two ways; {cause}', key)

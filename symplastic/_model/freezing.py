"""From a frame as it was built to its model: spellings settled, units converted, and the whole checked."""

import re
from dataclasses import replace

import sympy

from .._errors import InputError, unknown
from .completeness import check_complete, check_connected, check_symbols, resolved_values
from .dimensions import in_own_units, is_multiple
from .draft import Draft
from .expressions import read_quantity
from .geometry.as_drawn import as_drawn
from .limits import MOST_FREE_SYMBOLS, check_count
from .misreadings import warn_of_misreadings
from .model import Model
from .parser import symbol
from .reader import fill
from .section_properties import with_sections_applied
from .slips import warn_of_slips
from .spellings import Spellings, spellings_in
from .units import BASE_UNITS, UNIT_NAMES, split_unit

Values = dict[sympy.Symbol, sympy.Expr]


def frozen(given: Draft, is_whole: bool = True) -> Model:
    """Unless it `is_whole`, it need have nothing but cross-sections."""
    draft, model, values = _interpreted(given)
    check_count(len(model.every_symbol() - values.keys()), MOST_FREE_SYMBOLS, "symbols with no value", "values")
    model = with_sections_applied(model) if model.sections else model
    (check_complete if is_whole else check_symbols)(model, values)
    _check_unspaced(draft, model)
    warn_of_misreadings(draft, model)
    if is_whole:
        model = as_drawn(model)
        check_connected(model)
    warn_of_slips(model)
    return model


def _interpreted(given: Draft) -> tuple[Draft, Model, Values]:
    """In "5 t", t is tonnes, unless the frame has a symbol t or only a symbol would fit there."""
    if not given.doubtful_units:
        return _converted(given, frozenset())
    model = given.as_typed()
    own = frozenset(s.name for s in (*model.every_symbol(), *model.values, *filter(None, [model.find])))
    try:
        return _converted(given, own)
    except InputError as error:
        letters = {name for _, names in given.doubtful_units.values() for name in names if len(name) == 1}
        try:
            return _converted(given, own | letters)
        except InputError:
            raise error from None


def _converted(given: Draft, own_names: frozenset[str]) -> tuple[Draft, Model, Values]:
    """The draft as it was finally read, its model in its own units, and its values as they were given."""
    draft = _read_again(given, {}, own_names) if own_names else given
    model = draft.as_typed()
    if spellings := spellings_in(model, [symbol.name for symbol in given.own_symbols]):
        draft = _read_again(given, spellings, own_names)
        model = draft.as_typed()
    values = _values(draft, model)
    typed = {name: draft.value_texts[name] for name, value in values.items() if value.has(*BASE_UNITS)}
    multiples = {name for name, value in values.items() if is_multiple(value)}
    model = replace(model, values=resolved_values(values), typed_values=typed) if values else model
    return draft, in_own_units(model, multiples), values


def _read_again(given: Draft, spellings: Spellings, own_names: frozenset[str]) -> Draft:
    draft = Draft(given.title, given.find, spellings)
    draft.own_names = own_names
    fill(draft, given.tables())
    draft.logo = given.logo
    return draft


def _values(draft: Draft, model: Model) -> Values:
    """Written with no space, "4m" is a length unless the frame has a symbol m."""
    values = dict(draft.values)
    symbols = {s.name for s in model.every_symbol() | values.keys()}
    for name, text in draft.value_texts.items():
        if (parts := split_unit(text)) and symbols.isdisjoint(parts[2]):
            values[name] = read_quantity(parts[0]) * parts[1]
        strays = {s.name for s in values[name].free_symbols - BASE_UNITS} - symbols - UNIT_NAMES
        if strays and re.match(r"[-+0-9.eE]+ +[A-Za-z]", text):
            raise unknown("unit", min(strays), sorted(UNIT_NAMES), f"values.{name}")
    return values


def _check_unspaced(draft: Draft, model: Model) -> None:
    if not draft.unspaced:
        return
    derived = {
        f"members.{m.name}.{key}" for m in model.members.values() if m.section for key in ("section", "Np", "EI")
    }
    ambiguous = derived | draft.unspaced.keys()
    plain = {
        s for key, value in model.keyed_values() if key not in ambiguous for s in value.free_symbols
    } | model.values.keys()
    for key, text in draft.unspaced.items():
        if symbol(text[-1]) not in plain:
            cause = f'write "{text[:-1]} {text[-1]}" for the unit, or "{text[:-1]}*{text[-1]}" for a symbol'
            raise InputError(f'"{text}" can be read two ways; {cause}', key)

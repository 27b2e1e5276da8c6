"""What a sheet answers, and the headlines that say it."""

from collections.abc import Iterator
from typing import NamedTuple

from symplastic._analysis.collapse.limit_analysis import LimitAnalysis
from symplastic._derivation.context import SheetContext
from symplastic._derivation.document.items import Headline
from symplastic._derivation.notation.maths import Letter, Math, chain
from symplastic._derivation.wording import phrase
from symplastic._exact.number import Exact
from symplastic._exact.tidy import symbols_in
from symplastic._model.quantities.units import PURE


class Conclusion(NamedTuple):
    """One result of a sheet, with the analysis that proves it."""

    name: str
    letter: Letter
    value: Exact
    analysis: LimitAnalysis


def result_name(context: SheetContext) -> str:
    """The name of the unknown that the work equations are solved for."""
    if context.scale is None:
        return phrase("headlines.load_factor")
    return found_name(context)


def found_name(context: SheetContext) -> str:
    """The name of the symbol to find."""
    found = context.found or context.solution.found
    assert found is not None
    if found.is_load:
        return phrase("headlines.load")
    return phrase("headlines.required", capacity=context.capacity_name(found.symbol))


def results(context: SheetContext) -> Iterator[Conclusion]:
    """What the sheet answers. The load factor comes first, unless it is only a step to the symbol to find."""
    solution, found = context.solution, context.found or context.solution.found
    is_asked = context.piecewise is solution.piecewise and (found is None or found.symbol in solution.values)
    if is_asked and len(solution.piecewise.pieces) == 1:
        analysis = solution.analysis
        yield Conclusion(phrase("headlines.load_factor"), context.factor, analysis.load_factor, analysis)
    if found and len(found.piecewise.pieces) == 1:
        name, analysis = found_name(context), found.piecewise.analysis
        yield Conclusion(name, context.notation.letters[found.symbol], found.value_at(analysis), analysis)


def numeric_headlines(
    context: SheetContext, name: str, letter: Letter, value: Exact, analysis: LimitAnalysis
) -> list[Headline]:
    """The result as a formula, and again in numbers if values are given for its symbols."""
    numeric = context.solution.at_values(value)
    unit = unit_of_value(context, letter, numeric)
    formula = context.solved(letter, value, is_exact=analysis.lower_bound is None)
    if symbols_in(numeric) == symbols_in(value):
        return [Headline(name, formula, unit)]
    with_values = chain([letter, in_numbers(context, numeric)])
    return [Headline(name, formula), Headline(phrase("headlines.with_values"), with_values, unit)]


def unit_of_value(context: SheetContext, letter: Letter, value: Exact) -> str:
    """The unit to write after this value of the letter. A formula in symbols has none."""
    if symbols_in(value):
        return ""
    return unit_of(context, letter)


def unit_of(context: SheetContext, letter: Letter) -> str:
    symbol = context.notation.letters.symbol_of(letter)
    if symbol is None:
        return context.unit(PURE)
    return context.unit(context.dimensions.get(symbol))


def in_numbers(context: SheetContext, value: Exact) -> Math:
    """The value as a decimal, times any symbols that are left in it."""
    if symbols_in(value):
        return context.notation.rounded(value)
    return context.notation.number(value)

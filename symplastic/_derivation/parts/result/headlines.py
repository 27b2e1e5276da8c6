"""What a sheet answers, and the headlines that say it."""

from collections.abc import Iterator
from typing import NamedTuple

from symplastic._analysis.collapse.limit_analysis import LimitAnalysis
from symplastic._derivation.context import SheetContext
from symplastic._derivation.document.items import Headline
from symplastic._derivation.notation.maths import Letter, Math, chain
from symplastic._exact.number import Exact
from symplastic._exact.tidy import symbols_in
from symplastic._model.quantities.units import PURE


class Conclusion(NamedTuple):
    name: str
    letter: Letter
    value: Exact
    analysis: LimitAnalysis


def result_name(context: SheetContext) -> str:
    if context.scale is None:
        return "Collapse load factor"
    return found_name(context)


def found_name(context: SheetContext) -> str:
    found = context.found or context.solution.found
    assert found is not None
    if found.is_load:
        return "Collapse load"
    return f"Required {context.capacity_name(found.symbol)}"


def results(context: SheetContext) -> Iterator[Conclusion]:
    """What the sheet answers. The load factor comes first, unless it is only a step to the symbol to find."""
    solution, found = context.solution, context.found or context.solution.found
    is_asked = context.piecewise is solution.piecewise and (found is None or found.symbol in solution.values)
    if is_asked and len(solution.piecewise.pieces) == 1:
        yield Conclusion("Collapse load factor", context.factor, solution.analysis.load_factor, solution.analysis)
    if found and len(found.piecewise.pieces) == 1:
        name, analysis = found_name(context), found.piecewise.analysis
        yield Conclusion(name, context.notation.letters[found.symbol], found.value_at(analysis), analysis)


def numeric_headlines(
    context: SheetContext, name: str, letter: Letter, value: Exact, analysis: LimitAnalysis
) -> list[Headline]:
    numeric, unit = context.solution.at_values(value), unit_of(context, letter)
    formula = context.solved(letter, value, analysis.lower_bound is None)
    if symbols_in(numeric) == symbols_in(value):
        return [Headline(name, formula, "" if symbols_in(value) else unit)]
    return [
        Headline(name, formula),
        Headline(
            "With the values given", chain([letter, in_numbers(context, numeric)]), "" if symbols_in(numeric) else unit
        ),
    ]


def unit_of(context: SheetContext, letter: Letter) -> str:
    symbol = context.notation.letters.symbol_of(letter)
    return context.unit(PURE if symbol is None else context.dimensions.get(symbol))


def in_numbers(context: SheetContext, value: Exact) -> Math:
    if symbols_in(value):
        return context.notation.rounded(value)
    return context.notation.number(value)

"""Solving for a load or a plastic moment at a load factor of one."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from typing import TypeVar, cast

import sympy

from .._errors import NoCollapseError, OverloadedError
from .._exact.number import Exact
from .._model.loadings import all_growing, constant_loads_alone, growing_with
from .._model.model import Model
from .._model.roles import CAPACITIES, LOADS
from .analysis import Analysis
from .capacity import required_capacity
from .conversion import Values
from .lowest import lowest
from .ranges.answer import Answer, as_proven, comparisons
from .ranges.whole import whole_answer
from .starting import first_analysis

Size = TypeVar("Size", bound=Exact | sympy.Expr)


@dataclass(frozen=True)
class Found:
    symbol: sympy.Symbol
    is_load: bool
    answer: Answer  # for the loading under which it is found
    root: Exact | None = None  # its value, where it is only one capacity among others
    rivals: Sequence[Answer] = ()  # other loadings that need more of it for some values of the symbols
    is_for_constant_loads: bool = False  # they need more of it by themselves than with the growing ones
    lesser: Sequence[Answer] = ()  # other loadings that never need more
    bounds: tuple[Exact, Exact] | None = None  # if it is found by trial. `answer` is then for `root`, the safe end

    @property
    def safe_value(self) -> Exact:
        assert self.root is not None
        return self.root

    @property
    def is_scale(self) -> bool:
        """Whether every growing load, or every plastic moment, is a multiple of the symbol."""
        return self.root is None

    def value_at(self, analysis: Analysis, load_factor: Exact | None = None) -> Exact:
        if self.root is not None:
            return self.root
        return self.value_for(load_factor or analysis.load_factor, analysis.structure.field.convert(self.symbol))

    def value_for(self, load_factor: Size, symbol: Size) -> Size:
        """For a symbol that `is_scale`, given as the same kind of number as the load factor."""
        return cast(Size, symbol * load_factor if self.is_load else symbol / load_factor)

    def load_factor_for(self, value: Exact, symbol: Exact) -> Exact:
        return value / symbol if self.is_load else symbol / value


@contextmanager
def without_symbol_explained(symbol: sympy.Symbol) -> Iterator[None]:
    """While a load is sought the others are constant, though the user did not call them so."""
    try:
        yield
    except OverloadedError as error:
        error.cause = error.cause.replace("the constant loads alone", f"even with no {symbol}, the other loads")
        raise


def find(model: Model, answer: Answer, values: Values) -> Found:
    """`answer` is for the loads as written."""
    symbol = model.find
    has_constant = any(load.is_constant for load in model.loads)

    def solved(loading: Model) -> Answer:
        return whole_answer(first_analysis(loading, values), values)

    if symbol in model.symbols(LOADS):
        loading = growing_with(model, [symbol], "find")
        is_same = [load.is_constant for load in loading.loads] == [load.is_constant for load in model.loads]
        with without_symbol_explained(symbol):
            return Found(symbol, True, answer if is_same else solved(loading))
    capacities = {entry.value for entry in model.entries() if entry.role in CAPACITIES}
    if any(sympy.expand(capacity / symbol).has(symbol) for capacity in capacities):
        root, analysis, needed = required_capacity(model, answer.analysis, values)
        return Found(symbol, False, replace(as_proven(analysis), conditions=comparisons(needed)), root)
    if not has_constant:
        return Found(symbol, False, answer)
    loadings = []
    for loading in (all_growing(model), constant_loads_alone(model)):
        with suppress(NoCollapseError):
            loadings.append(solved(loading))
    order, conditions = lowest(loadings, values)
    governing = replace(loadings[order[0]], conditions=conditions)
    lesser = [each for index, each in enumerate(loadings) if index not in order]
    is_constant = len(governing.analysis.structure.model.loads) < len(model.loads)
    return Found(symbol, False, governing, None, [loadings[index] for index in order[1:]], is_constant, lesser)

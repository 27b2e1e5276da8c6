"""Which of several loadings governs."""

from collections.abc import Sequence
from contextlib import suppress

import sympy

from symplastic._analysis.ranges.piecewise import PiecewiseCollapse, comparisons
from symplastic._analysis.structure.number_field import at_values
from symplastic._errors import SymplasticError
from symplastic._exact.inequalities import sign_conditions
from symplastic._exact.number import TrialPoint
from symplastic._exact.tidy import to_sympy
from symplastic._model.frame.model import Comparison
from symplastic._model.quantities.expressions import Values


def governing_loadings(
    candidates: Sequence[PiecewiseCollapse], values: Values, measures: Sequence[sympy.Expr] | None = None
) -> tuple[list[int], list[Comparison]]:
    """The candidates that may govern, the likeliest first, and the conditions for leaving out the rest.

    The one with the lowest measure governs. Unless `measures` are given, they are the main pieces' load factors.
    """
    sizes = measures or [to_sympy(piecewise.analysis.load_factor) for piecewise in candidates]
    point = {symbol: value for piecewise in reversed(candidates) for symbol, value in piecewise.analysis.point.items()}
    first = 0
    for index in range(1, len(candidates)):
        with suppress(SymplasticError, ZeroDivisionError):
            if at_values(sizes[index] - sizes[first], values, point).sign() < 0:
                first = index
    kept, conditions = [first], [condition for piecewise in candidates for condition in piecewise.conditions]
    for index, piecewise in enumerate(candidates):
        if index == first:
            continue
        needed = None
        if len(piecewise.pieces) == len(candidates[first].pieces) == 1:
            needed = _never_below(sizes[index] - sizes[first], values, point)
        if needed is None:
            kept.append(index)
        else:
            conditions += needed
    return kept, list(dict.fromkeys(conditions))


def _never_below(margin: sympy.Expr, values: Values, point: TrialPoint) -> list[Comparison] | None:
    """The conditions on the symbols for the margin not to be negative; None unless their values show that it is not."""
    with suppress(SymplasticError, ZeroDivisionError):
        there, anywhere = at_values(margin, values, point), at_values(margin, {}, point)
        if there.sign() >= 0 and not sign_conditions(there, strict=False):
            if anywhere.sign() >= 0:
                return comparisons(sign_conditions(anywhere, strict=False))
            return [Comparison(sympy.S.Zero, margin, False)]
    return None

"""Which of several loadings governs."""

from collections.abc import Sequence
from contextlib import suppress

import sympy

from .._errors import SymplasticError
from .._exact.inequalities import sign_conditions
from .._exact.tidy import to_sympy
from .._model.model import Comparison
from .conversion import TrialPoint, Values, at_values
from .ranges.answer import Answer, comparisons


def lowest(
    answers: Sequence[Answer], values: Values, measures: Sequence[sympy.Expr] | None = None
) -> tuple[list[int], list[Comparison]]:
    """Those whose measure may be the lowest, the governing one first, and the conditions for leaving out the rest.

    The measure is the load factor unless it is given. It is that of each answer's main piece.
    """
    sizes = measures or [to_sympy(answer.analysis.load_factor) for answer in answers]
    point = {symbol: value for answer in reversed(answers) for symbol, value in answer.analysis.point.items()}
    first = 0
    for index in range(1, len(answers)):
        with suppress(SymplasticError, ZeroDivisionError):
            first = index if at_values(sizes[index] - sizes[first], values, point).sign() < 0 else first
    kept, conditions = [first], [condition for answer in answers for condition in answer.conditions]
    for index, answer in enumerate(answers):
        if index != first:
            is_simple = len(answer.pieces) == len(answers[first].pieces) == 1
            needed = _never_below(sizes[index] - sizes[first], values, point) if is_simple else None
            kept += [index] if needed is None else []
            conditions += needed or []
    return kept, list(dict.fromkeys(conditions))


def _never_below(margin: sympy.Expr, values: Values, point: TrialPoint) -> list[Comparison] | None:
    """None unless the values settle it; else what it asks of the symbols that have those values."""
    with suppress(SymplasticError, ZeroDivisionError):
        there, anywhere = at_values(margin, values, point), at_values(margin, {}, point)
        if there.sign() >= 0 and not sign_conditions(there, strict=False):
            return (
                comparisons(sign_conditions(anywhere, strict=False))
                if anywhere.sign() >= 0
                else [Comparison(sympy.S.Zero, margin, False)]
            )
    return None

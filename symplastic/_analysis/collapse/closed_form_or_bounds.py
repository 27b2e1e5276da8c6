"""The one rule for choosing between a closed form and proven bounds."""

from collections.abc import Callable
from contextlib import suppress
from typing import TypeVar

from symplastic._errors import NoClosedFormError, ProofError
from symplastic._exact.number import rational

from .limit_analysis import LimitAnalysis

LONGEST_CLOSED_FORM = 400  # characters: past this, bounds serve better
WIDEST_GAP = rational(1, 10**9)  # between those bounds, as a share of them

Formulas = TypeVar("Formulas")  # for the load factor and the places of the hinges, not yet proven


def closed_form_or_bounds(
    find_formulas: Callable[[], Formulas | None],
    are_short: Callable[[Formulas], bool],
    prove_formulas: Callable[[Formulas], LimitAnalysis],
    prove_bounds: Callable[[], LimitAnalysis],
) -> LimitAnalysis:
    """A short closed form is best, and bounds come next.

    Bounds suit only one value of each ratio of the symbols. While a ratio is free, a long closed form is the only
    answer that there is.
    """
    long_formulas = None
    with suppress(ProofError, ZeroDivisionError):
        formulas = find_formulas()
        if formulas is not None and are_short(formulas):
            return prove_formulas(formulas)
        long_formulas = formulas
    try:
        return prove_bounds()
    except NoClosedFormError:
        if long_formulas is None:
            raise
    return prove_formulas(long_formulas)

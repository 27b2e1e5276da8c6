"""The widest answer that can be proven, starting from one analysis."""

from dataclasses import replace

from ..._exact.inequalities import sign_conditions
from ..analysis import Analysis
from ..conversion import Values, at_values
from .answer import Answer, as_proven
from .linear import over_linear_symbols
from .one_ratio import along_one_ratio

WORK_ALLOWED = 5000  # analyses times sections
MOST_ANALYSES = 80
MOST_SECTIONS_TO_STEP_FIRST = 30


def whole_answer(analysis: Analysis, values: Values) -> Answer:
    """If the values decide the mechanism, the answer is that one formula with its range."""
    if not analysis.conditions or analysis.lower_bound:
        return as_proven(analysis)
    margins = (at_values(condition.expression(), values, analysis.point) for condition in analysis.conditions)
    is_decided = bool(values) and not any(sign_conditions(margin, strict=False) for margin in margins)
    methods = [along_one_ratio, over_linear_symbols]
    if len(analysis.structure.sections) > MOST_SECTIONS_TO_STEP_FIRST:
        methods.reverse()
    best = None
    for method in methods:
        answer = method(analysis, most_analyses(analysis), is_decided)
        best = answer if answer and (answer.is_complete or best is None) else best
        if best and best.is_complete:
            break
    if best is None:
        return as_proven(analysis)
    if is_decided:
        conditions = list(dict.fromkeys([*best.conditions, *best.main.range]))
        return replace(best, pieces=[best.main], conditions=conditions, is_complete=False)
    return best


def most_analyses(analysis: Analysis) -> int:
    return min(MOST_ANALYSES, WORK_ALLOWED // len(analysis.structure.sections))

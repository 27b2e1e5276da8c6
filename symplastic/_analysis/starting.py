"""The first analysis of a frame, at a point where it has a collapse load."""

from fractions import Fraction

from .._errors import InputError, OverloadedError, ProofError
from .._model.loadings import constant_loads_alone
from .._model.loads import DistributedLoad
from .._model.model import Model
from .._model.roles import CAPACITIES, GEOMETRY, LOADS
from .analysis import Analysis
from .conversion import Values, at_values
from .loaded import analyse
from .trial import beside, trial_point

CLOSE = Fraction(1, 10**20)
CLEAR = Fraction(1, 10**4)  # a search in floats must be able to tell the sides of a break
MOST_EASINGS = 4


def first_analysis(model: Model, values: Values) -> Analysis:
    """It is made beside the values, so that no relation holds by chance, and is then checked on them."""
    is_in_floats = model.has_interaction or any(isinstance(load, DistributedLoad) for load in model.loads)
    *earlier, last = (CLEAR, -CLEAR) if is_in_floats and values else (CLOSE,)
    for offset in earlier:
        try:
            return _checked(_standing(model, values, offset), values)
        except (InputError, ProofError):
            continue
    return _checked(_standing(model, values, last), values)


def _standing(model: Model, values: Values, offset: Fraction) -> Analysis:
    """If the constant loads are too much at the trial point, the open symbols are moved until they are not."""
    point = trial_point(model, beside(values, offset))
    for _ in range(MOST_EASINGS):
        try:
            return analyse(model, point)
        except OverloadedError as error:
            capacities = model.symbols(CAPACITIES) - values.keys()
            loads = constant_loads_alone(model).symbols(LOADS) - model.symbols(CAPACITIES) - values.keys()
            if not capacities and not loads:
                raise
            ease = Fraction(f"{min(error.factor / 2.1, 0.4):.3e}")
            point |= {s: point[s] / ease for s in capacities} | {
                s: point[s] * ease for s in loads - model.symbols(GEOMETRY)
            }
    return analyse(model, point)


def _checked(analysis: Analysis, values: Values) -> Analysis:
    for assumption in analysis.structure.model.assumptions:
        if at_values(assumption.margin, values, analysis.point).sign() < assumption.strict:
            raise InputError(f"{assumption.relation()} does not hold for the values given", "assume")
    for condition in analysis.conditions if values else ():
        if at_values(condition.expression(), values, analysis.point).sign() < condition.strict:
            raise InputError(f"the answer needs {condition.relation()}, which these values break", "values")
    return analysis

"""The analysis of a frame under any of its loads."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

from .._errors import NoClosedFormError, NoCollapseError, OverloadedError, ProofError, TooLargeError
from .._exact.effort import effort_limit
from .._exact.inequalities import reduce_conditions, sign_conditions
from .._exact.number import ONE
from .._exact.tidy import is_monomial, symbols_in, to_sympy
from .._model.loadings import constant_loads_alone
from .._model.model import Model
from .analysis import Analysis, find_mechanism, prove
from .assembly import assemble
from .conversion import TrialPoint
from .sections import with_sections
from .stand_in.bounds import with_proven_bounds
from .stand_in.choice import has_long_roots, may_be_short

EFFORT_WITH_LONG_ROOTS = 10**6


@contextmanager
def collection_paused() -> Iterator[None]:
    """Exact numbers make no cycles, yet looking for them would take a quarter of a large frame's time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


@collection_paused()
def analyse(model: Model, point: TrialPoint) -> Analysis:
    """In closed form or, if the members' lengths would make that too long, between proven bounds."""
    if not has_long_roots(model, point):
        return _as_it_stands(model, point)
    bounded = _by_stand_in(model, point)
    if bounded and not may_be_short(model, bounded):
        return bounded
    try:
        with effort_limit(EFFORT_WITH_LONG_ROOTS):
            exact = _as_it_stands(model, point)
    except (ProofError, TooLargeError):
        if bounded is None:
            raise _needs_values(model) from None
        return bounded
    return bounded if bounded and exact.lower_bound else exact


def _by_stand_in(model: Model, point: TrialPoint) -> Analysis | None:
    """None if the answer depends on a ratio of symbols, for bounds suit only one value of each."""
    try:
        stand_in = _as_it_stands(replace(model, has_rounded_lengths=True), point)
    except NoClosedFormError:
        if model.symbols() & model.values.keys() - {model.find}:
            raise  # they will be put in, and that is far quicker than to try for a formula
        return None
    if stand_in.conditions or not is_monomial(stand_in.load_factor):
        return None
    return with_proven_bounds(model, stand_in)


def _needs_values(model: Model) -> NoClosedFormError:
    free = ", ".join(sorted(map(str, model.symbols() - {model.find} or model.symbols())))
    cause = f"the members' lengths make the closed form too long to find; give values to {free} for proven bounds"
    return NoClosedFormError(cause, "values")


def _as_it_stands(model: Model, point: TrialPoint) -> Analysis:
    """The constant loads go on first, so the frame must stand under them alone."""
    alone = constant_loads_analysis(model, point)
    extra = alone.structure.field.generators if alone else []
    structure = with_sections(assemble(model, point, extra=extra))
    if model.has_interaction:
        from .axial.collapse import analyse_axial  # it loads NumPy

        analysis = analyse_axial(structure, point, extra)
    elif structure.spans:
        from .spans.placing import analyse_spans  # it loads HiGHS

        analysis = analyse_spans(structure, point, extra)
    else:
        analysis = prove(find_mechanism(structure, point))
    if alone is None:
        return analysis
    field = analysis.structure.field
    standing = [
        c for own in alone.conditions for c in sign_conditions(field.convert(own.expression()), strict=own.strict)
    ]
    standing += sign_conditions(field.adopt(alone.safe_factor) - ONE, strict=True)
    conditions = reduce_conditions([*analysis.conditions, *standing], analysis.structure.assumed)
    return replace(analysis, conditions=conditions, constant_alone=alone)


def constant_loads_analysis(model: Model, point: TrialPoint) -> Analysis | None:
    """None if no multiple of them would cause collapse."""
    if not any(load.is_constant for load in model.loads):
        return None
    try:
        alone = analyse(constant_loads_alone(model), point)
    except NoCollapseError:
        return None
    if alone.proven_factor <= ONE:
        factor = alone.load_factor
        size = (
            to_sympy(factor)
            if symbols_in(factor) - model.values.keys() and alone.lower_bound is None
            else f"{float(factor):.4g}"
        )
        cause = f'the constant loads alone collapse the frame: the mechanism "{alone.collapse.mechanism.name[:200]}"'
        error = OverloadedError(f"{cause} forms at {size} times them", "loads")
        error.factor = float(factor)
        raise error
    return alone

"""Completing a system of polynomial equations that has too few to fix its unknowns.

The root that is wanted is then the one at which the first unknown is stationary. By the method of Lagrange multipliers,
some combination of the equations has zero slope there in each of the other unknowns. Those conditions are added as
equations, and the multipliers as unknowns. Floating point only picks the equations that take part and the signs of
their multipliers; the equations that are returned are exact.
"""

from collections.abc import Callable, Mapping, Sequence

import sympy

from .newton import System, null_vector
from .number import Exact, Field
from .systems import Guide


def completed(
    residuals: Sequence[Exact], guide: Guide, field_for: Callable[[Mapping[sympy.Symbol, float]], Field], field: Field
) -> tuple[list[Exact], Guide]:
    """The equations, with Lagrange's added if they are too few, and a more accurate guide to their root."""
    equations = list({repr(residual): residual for residual in residuals}.values())
    guide = System(field, equations, guide).polished()
    rows = System(field, equations, guide).stationary_rows()
    if not rows:
        return equations, guide
    places = list(guide)[1:]
    polynomials = [field.expression(equations[row].numerator) for row in rows]
    slopes = [[sympy.diff(polynomial, place) for place in places] for polynomial in polynomials]
    weights = null_vector([[float(field.convert(slope)) for slope in row] for row in slopes])
    used = [row for row, weight in enumerate(weights) if abs(weight) > 1e-3 * max(map(abs, weights))]
    # The first multiplier is 1. Every symbol is positive, so each of the others is given its sign separately.
    signed = {}
    for row in used[1:]:
        multiplier = sympy.Symbol(f"#weight{row}", positive=True)
        guide[multiplier] = abs(weights[row] / weights[used[0]])
        if weights[row] * weights[used[0]] > 0:
            signed[row] = multiplier
        else:
            signed[row] = -multiplier
    signed[used[0]] = 1
    stationary = [sum(weight * slopes[row][place] for row, weight in signed.items()) for place in range(len(places))]
    field = field_for(guide)
    equations = [*map(field.adopt, equations), *filter(None, map(field.convert, stationary))]
    return equations, System(field, equations, guide).polished()

"""Completing a polynomial system whose root is where its first unknown is stationary."""

from collections.abc import Callable, Mapping, Sequence

import sympy

from .newton import System, null_vector
from .number import Exact, Field
from .systems import Guide


def completed(
    residuals: Sequence[Exact], guide: Guide, field_for: Callable[[Mapping[sympy.Symbol, float]], Field], field: Field
) -> tuple[list[Exact], Guide]:
    """The equations, with Lagrange's where they leave unknowns open; and the guide, polished."""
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
    multipliers = {row: sympy.Symbol(f"#weight{row}", positive=True) for row in used[1:]}
    guide |= {symbol: abs(weights[row] / weights[used[0]]) for row, symbol in multipliers.items()}
    signed = {row: symbol * (1 if weights[row] * weights[used[0]] > 0 else -1) for row, symbol in multipliers.items()}
    signed[used[0]] = 1
    stationary = [sum(weight * slopes[row][place] for row, weight in signed.items()) for place in range(len(places))]
    field = field_for(guide)
    equations = [*map(field.adopt, equations), *(value for s in stationary if (value := field.convert(s)))]
    return equations, System(field, equations, guide).polished()

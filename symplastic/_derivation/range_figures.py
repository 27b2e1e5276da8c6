"""A picture of the whole range: the interaction diagram of two loads, or the result against one ratio."""

from contextlib import suppress
from dataclasses import replace

import sympy

from .._analysis.conversion import at_values
from .._analysis.interaction import interaction_diagram
from .._errors import SymplasticError
from .._exact.generators import TRIGONOMETRIC
from .._exact.tidy import scale_of, to_sympy
from .._model.roles import CAPACITIES, GEOMETRY, LOADS
from .context import Context
from .document import Figure, Part
from .drawing.plot import Curve, plot
from .inline import Text
from .interaction_sheet import SAMPLES, diagram_blocks, number_at, statement
from .maths import Quotient, multiplied
from .numerals import decimal

MOST_SECTIONS_FOR_A_DIAGRAM = 40


def range_figures(context: Context) -> list[Part]:
    """An interaction diagram if two loads compete; else a plot, if one ratio decides."""
    answer = context.answer
    deciding = {s for piece in answer.pieces for comparison in piece.range for s in comparison.margin.free_symbols}
    loads = context.solution.model.symbols(LOADS) - context.solution.model.symbols(GEOMETRY | CAPACITIES)
    if len(loads) == 2 and loads <= deciding and len(context.structure.sections) <= MOST_SECTIONS_FOR_A_DIAGRAM:
        first, second = sorted(loads, key=lambda symbol: symbol.name.lower())
        with suppress(SymplasticError):
            diagram = interaction_diagram(context.solution.model, (first, second), all_quadrants=False)
            blocks = [*statement(context.notation, diagram), *diagram_blocks(context.notation, diagram)]
            return [Part("Interaction diagram", blocks)]
    if answer.ratio is None or len(answer.pieces) < 2:
        return []
    with suppress(SymplasticError, ArithmeticError, TypeError):
        return [Part("The whole range", [_ratio_plot(context, answer.ratio)])]
    return []


def _ratio_plot(context: Context, free: sympy.Expr) -> Figure:
    answer, notation, ratio = context.answer, context.notation, sympy.Symbol("#ratio", positive=True)
    lever = min(free.free_symbols, key=lambda s: (free.as_coeff_exponent(s)[1] != 1, s.name))
    rest, power = free.as_coeff_exponent(lever)
    change = {free: ratio} if free.has(*TRIGONOMETRIC) else {lever: (ratio / rest) ** (1 / power)}
    pieces = [(number, piece) for number, piece in enumerate(answer.pieces, 1) if not piece.stretches[0].is_point]
    formulas = [to_sympy(context.on(p.analysis).result(p.analysis.load_factor)).xreplace(change) for _, p in pieces]
    ends = [end for _, piece in pieces for end in piece.interval if end]
    point = context.analysis.point
    inside = sympy.Rational(f"{number_at(free, point):.6g}")
    main = formulas[[piece for _, piece in pieces].index(answer.main)]
    scale = scale_of(at_values(main.xreplace({ratio: inside}), {}, point))
    curves = []
    for (number, piece), formula in zip(pieces, formulas, strict=True):
        low, high = piece.interval
        start, finish = float(low) if low else 0.0, float(high) if high else 1.6 * max(map(float, ends))
        xs = [
            start + (finish - start) * min(max(step / (2 * SAMPLES), 1e-4), 1 - 1e-4) for step in range(2 * SAMPLES + 1)
        ]
        shape = (formula / scale).xreplace({symbol: sympy.Float(float(at)) for symbol, at in point.items()})
        curves.append(Curve([complex(x, float(shape.xreplace({ratio: x}))) for x in xs], [(f"Case {number}",)]))
    joints = [curve.places[-1] for curve in curves[:-1]]
    ceiling = 1.8 * max(place.imag for place in (*joints, *(min(c.places, key=lambda p: p.imag) for c in curves)))
    curves = [replace(curve, places=[place for place in curve.places if place.imag <= ceiling]) for curve in curves]
    across = {float(end): notation.constant(end.value, short=True) for end in ends}
    up = {joint.imag: decimal(joint.imag, 3) for joint in joints}
    over, under = (1 / scale).as_numer_denom()
    top = multiplied([context.unknown, *([] if over == 1 else [notation.expression(over)])])
    height: Text = (top if under == 1 else Quotient(top, notation.expression(under)),)
    drawing = plot(
        "The result against the free ratio",
        curves,
        [(notation.expression(free),), height],
        [across, up],
        [(joint, ()) for joint in joints],
        False,
    )
    return Figure(drawing, (f"The {context.quantity} at collapse. The mechanism changes at each dot.",))

"""A picture of the whole range: the interaction diagram of two loads, or the result against one ratio."""

from contextlib import suppress
from dataclasses import replace

import sympy

from symplastic._analysis.structure.number_field import at_values
from symplastic._derivation.context import SheetContext
from symplastic._derivation.document.items import FigureBlock, Part
from symplastic._derivation.drawing.plot import Curve, plot
from symplastic._derivation.notation.inline import Text
from symplastic._derivation.notation.maths import Quotient, multiplied
from symplastic._derivation.notation.numerals import decimal
from symplastic._errors import SymplasticError
from symplastic._exact.generators import TRIGONOMETRIC
from symplastic._exact.tidy import scale_of, to_sympy

from .interaction_diagram import SAMPLES, diagram_blocks, number_at, statement


def range_figures(context: SheetContext) -> list[Part]:
    """An interaction diagram if two loads compete; else a plot, if one ratio decides."""
    piecewise = context.piecewise
    diagram = context.details.diagram_of_competing_loads(piecewise)
    if diagram:
        with suppress(SymplasticError):
            blocks = [*statement(context.notation, diagram), *diagram_blocks(context.notation, diagram)]
            return [Part("Interaction diagram", blocks)]
    if piecewise.ratio is None or len(piecewise.pieces) < 2:
        return []
    with suppress(SymplasticError, ArithmeticError, TypeError):
        return [Part("The whole range", [_ratio_plot(context, piecewise.ratio)])]
    return []


def _ratio_plot(context: SheetContext, free: sympy.Expr) -> FigureBlock:
    piecewise, notation, ratio = context.piecewise, context.notation, sympy.Symbol("#ratio", positive=True)
    lever = min(free.free_symbols, key=lambda s: (free.as_coeff_exponent(s)[1] != 1, s.name))
    rest, power = free.as_coeff_exponent(lever)
    if free.has(*TRIGONOMETRIC):
        change = {free: ratio}
    else:
        change = {lever: (ratio / rest) ** (1 / power)}
    pieces = [(number, piece) for number, piece in enumerate(piecewise.pieces, 1) if not piece.stretches[0].is_point]
    formulas = [to_sympy(context.on(p.analysis).result(p.analysis.load_factor)).xreplace(change) for _, p in pieces]
    ends = [end for _, piece in pieces for end in piece.interval if end]
    point = context.analysis.point
    inside = sympy.Rational(f"{number_at(free, point):.6g}")
    main = formulas[[piece for _, piece in pieces].index(piecewise.main)]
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
    return FigureBlock(drawing, (f"The {context.quantity} at collapse. The mechanism changes at each dot.",))

"""A picture of the whole range: the interaction diagram of two loads, or the result against one ratio."""

from contextlib import suppress
from dataclasses import replace

import sympy

from symplastic._analysis.structure.number_field import at_values
from symplastic._derivation.context import SheetContext
from symplastic._derivation.document.items import FigureBlock, Part
from symplastic._derivation.drawing.plot import Curve, plot
from symplastic._derivation.notation.formulas import Notation
from symplastic._derivation.notation.inline import Text
from symplastic._derivation.notation.maths import Math, Quotient, multiplied
from symplastic._derivation.notation.numerals import decimal
from symplastic._derivation.wording import phrase, say
from symplastic._errors import SymplasticError
from symplastic._exact.generators import TRIGONOMETRIC
from symplastic._exact.ratio import Interval
from symplastic._exact.tidy import scale_of, to_sympy

from .interaction_diagram import SAMPLES, diagram_blocks, number_at, statement

RATIO = sympy.Symbol("#ratio", positive=True)


def range_figures(context: SheetContext) -> list[Part]:
    """An interaction diagram if two loads compete; else a plot, if one ratio decides."""
    piecewise = context.piecewise
    diagram = context.details.diagram_of_competing_loads(piecewise)
    if diagram:
        with suppress(SymplasticError):
            blocks = [*statement(context.notation, diagram), *diagram_blocks(context.notation, diagram)]
            return [Part(phrase("interaction.heading", "diagram"), blocks)]
    if piecewise.ratio is None or len(piecewise.pieces) < 2:
        return []
    with suppress(SymplasticError, ArithmeticError, TypeError):
        return [Part(phrase("ranges.plot_heading"), [_ratio_plot(context, piecewise.ratio)])]
    return []


def scaled_axis_name(notation: Notation, letter: Math, scale: sympy.Expr) -> Text:
    """The letter over its scale, such as WL/Mp."""
    over, under = (1 / scale).as_numer_denom()
    top = letter
    if over != 1:
        top = multiplied([letter, notation.expression(over)])
    if under == 1:
        return (top,)
    return (Quotient(top, notation.expression(under)),)


def _ratio_plot(context: SheetContext, free: sympy.Expr) -> FigureBlock:
    piecewise, notation, point = context.piecewise, context.notation, context.analysis.point
    change = _change_to_ratio(free)
    cases = {number: piece for number, piece in enumerate(piecewise.pieces, 1) if not piece.stretches[0].is_point}
    pieces = list(cases.values())
    formulas = []
    for piece in pieces:
        result = context.on(piece.analysis).result(piece.analysis.load_factor)
        formulas.append(to_sympy(result).xreplace(change))
    ends = [end for piece in pieces for end in piece.interval if end]
    ratio_at_point = sympy.Rational(f"{number_at(free, point):.6g}")
    main = formulas[pieces.index(piecewise.main)]
    scale = scale_of(at_values(main.xreplace({RATIO: ratio_at_point}), {}, point))
    curves = []
    for (number, piece), formula in zip(cases.items(), formulas, strict=True):
        shape = (formula / scale).xreplace({symbol: sympy.Float(float(at)) for symbol, at in point.items()})
        ratios = _ratios_to_plot(piece.interval, [float(end) for end in ends])
        places = [complex(ratio, float(shape.xreplace({RATIO: ratio}))) for ratio in ratios]
        curves.append(Curve(places, [say("ranges.curve_label", number=number)]))
    joints = [curve.places[-1] for curve in curves[:-1]]
    curves = _cut_off(curves, joints)
    across = {float(end): notation.constant(end.value, short=True) for end in ends}
    up = {joint.imag: decimal(joint.imag, 3) for joint in joints}
    height = scaled_axis_name(notation, context.unknown, scale)
    drawing = plot(
        phrase("ranges.plot_description"),
        curves=curves,
        axis_names=[(notation.expression(free),), height],
        ticks=[across, up],
        dots=[(joint, ()) for joint in joints],
        is_shaded=False,
    )
    return FigureBlock(drawing, say("ranges.plot_caption", quantity=context.quantity))


def _change_to_ratio(free: sympy.Expr) -> dict[sympy.Expr, sympy.Expr]:
    """The substitution that writes a formula in terms of `RATIO`, which stands for the free ratio."""
    if free.has(*TRIGONOMETRIC):
        return {free: RATIO}
    lever = min(free.free_symbols, key=lambda symbol: (free.as_coeff_exponent(symbol)[1] != 1, symbol.name))
    rest, power = free.as_coeff_exponent(lever)
    return {lever: (RATIO / rest) ** (1 / power)}


def _ratios_to_plot(interval: Interval, every_end: list[float]) -> list[float]:
    """Even steps that stay just inside the interval. One with no upper end is drawn to well past the last change."""
    low, high = interval
    start = 0.0
    if low:
        start = float(low)
    if high:
        finish = float(high)
    else:
        finish = 1.6 * max(every_end)
    steps = 2 * SAMPLES
    shares = [min(max(step / steps, 1e-4), 1 - 1e-4) for step in range(steps + 1)]
    return [start + (finish - start) * share for share in shares]


def _cut_off(curves: list[Curve], joints: list[complex]) -> list[Curve]:
    """The curves without the parts that climb so high that they would flatten the rest."""
    heights = [joint.imag for joint in joints]
    heights += [min(place.imag for place in curve.places) for curve in curves]
    ceiling = 1.8 * max(heights)
    return [replace(curve, places=[place for place in curve.places if place.imag <= ceiling]) for curve in curves]

"""The interaction diagram of two loads: its statement, its figure and the table of its edges."""

import math
from collections.abc import Mapping

import sympy

from symplastic._analysis.solving.interaction import DiagramEdge, InteractionDiagram, Vertex, sides
from symplastic._analysis.structure.number_field import at_values
from symplastic._derivation.document.items import Block, FigureBlock, Paragraph, Table
from symplastic._derivation.document.prose import listed
from symplastic._derivation.document.tables import row
from symplastic._derivation.drawing.plot import Curve, plot
from symplastic._derivation.notation.formulas import Notation
from symplastic._derivation.notation.inline import Text, width
from symplastic._derivation.notation.maths import Math, equal
from symplastic._exact.generators import TRIGONOMETRIC
from symplastic._exact.tidy import to_sympy
from symplastic._model.frame.dimensions import symbol_dimensions
from symplastic._model.quantities.units import unit_label

SAMPLES = 24
WIDEST_EDGE_LABEL = 32  # ems


def statement(notation: Notation, diagram: InteractionDiagram) -> list[Block]:
    first, second = (notation.letters[symbol] for symbol in diagram.symbols)
    text: Text = (
        "The frame carries any pair of ",
        first,
        " and ",
        second,
        " in the safe region, and collapses on its edge. ",
    )
    if any(size != 0 and not size.has(*diagram.symbols) for load in diagram.model.loads for size in load.sizes):
        text += ("Every other load stays as it is written. ",)
    text += ("Each edge is a mechanism's work equation, proven along its whole length by a moment check.",)
    if any(edge.safe_points for edge in diagram.edges):
        text = (
            *text[:-1],
            "Where an edge has no short closed form it is drawn, just inside, through points that are proven safe.",
        )
    blocks: list[Block] = [Paragraph(text)]
    given = [equal(notation.letters[symbol], notation.expression(value)) for symbol, value in diagram.values.items()]
    given += [
        notation.inequality(c.smaller, c.larger, c.strict)
        for c in (*diagram.model.assumptions, *diagram.conditions)
        if not c.margin.has(*diagram.symbols)
    ]
    return blocks + ([Paragraph(("It is for ", *listed(given), "."))] if given else [])


def diagram_blocks(notation: Notation, diagram: InteractionDiagram) -> list[Block]:
    dimensions, point = symbol_dimensions(diagram.model), diagram.point
    groups = sides(diagram.edges)
    design = diagram.design_point if not any(v.free_symbols for vertex in diagram.vertices for v in vertex) else None
    marks = [*diagram.vertices, *([design] if design else [])]
    places = [complex(*(number_at(value, point) for value in vertex)) for vertex in marks]
    outlines = [[_on_edge(diagram, edge, 0.5) for edge in group] for group in groups]
    known = [*places, *(place for outline in outlines for place in outline)]
    reach = 1.3 * complex(max(abs(p.real) for p in known), max(abs(p.imag) for p in known))
    curves = [
        Curve(
            [place for edge in group for place in _outline(diagram, edge, reach)],
            _edge_label(notation, group[0], number),
        )
        for number, group in enumerate(groups, 1)
    ]
    ticks = [
        {
            number_at(v[axis], point): _written(notation, v[axis], diagram, short=True)
            for v in diagram.vertices
            if v[axis] != 0
        }
        for axis in (0, 1)
    ]
    names = []
    for axis, symbol in enumerate(diagram.symbols):
        unit = unit_label(diagram.model.units, dimensions.get(symbol))
        is_numeric = not any(vertex[axis].free_symbols for vertex in diagram.vertices)
        names.append((notation.letters[symbol], f" ({unit})" if unit and is_numeric else ""))
    dots = [(place, ()) for place in places[: len(diagram.vertices)]] + [
        (place, ("design point",)) for place in places[len(diagram.vertices) :]
    ]
    drawing = plot("The interaction diagram", curves, names, ticks, dots, is_shaded=True)
    caption: Text = ("The safe region is shaded.",)
    if diagram.design_point:
        pair = _pair(notation, diagram.design_point, diagram)
        caption += (" The design point is ", *pair, "." if design else "; give every symbol a value to see it marked.")
    return [FigureBlock(drawing, caption), edge_table(notation, diagram)]


def edge_table(notation: Notation, diagram: InteractionDiagram) -> Table:
    rows = [
        row(
            _edge_name(number),
            group[0].analysis.collapse.mechanism.name,
            _equation(notation, group[0]),
            _pair(notation, group[0].start, diagram),
            _pair(notation, group[-1].finish, diagram),
        )
        for number, group in enumerate(sides(diagram.edges), 1)
    ]
    return Table((), row("Edge", "Mechanism", "Equation", "From", "To"), rows, "rllll")


def _equation(notation: Notation, edge: DiagramEdge) -> Math | str:
    if edge.equation is None:
        return "no short closed form"
    sides = edge.equation
    if any(function.is_number for side in sides for function in side.atoms(*TRIGONOMETRIC)):
        unit = abs(sides[1].evalf(15).as_ordered_terms()[0].as_coeff_Mul()[0]) or 1
        sides = sympy.expand(sides[0].evalf(15) / unit), sympy.expand(sides[1].evalf(15) / unit)
    return equal(*map(notation.expression, sides))


def _edge_name(number: int) -> str:
    """Letters, so that edges are not taken for the numbered cases."""
    return (_edge_name((number - 1) // 26) if number > 26 else "") + chr(ord("a") + (number - 1) % 26)


def _edge_label(notation: Notation, edge: DiagramEdge, number: int) -> list[Text]:
    """What is too long to write on the drawing is left to the table."""
    key, name = f"({_edge_name(number)})", edge.analysis.collapse.mechanism.name
    equation = _equation(notation, edge)
    title = (f"{key} {name}" if width(name) <= WIDEST_EDGE_LABEL else key,)
    if edge.equation and width(equation) <= WIDEST_EDGE_LABEL:
        return [(equation,), title]
    return [title]


def _pair(notation: Notation, vertex: Vertex | None, diagram: InteractionDiagram) -> Text:
    if vertex is None:
        return ("no end",)
    return "(", _written(notation, vertex[0], diagram), notation.separator, _written(notation, vertex[1], diagram), ")"


def _written(notation: Notation, value: sympy.Expr, diagram: InteractionDiagram, short: bool = False) -> Math:
    if value.has(sympy.CRootOf):
        size, symbols = value.evalf(15).as_coeff_Mul()
        value, short = sympy.Rational(size) * symbols, True
    exact = at_values(value, {}, diagram.point)
    if short or (value.is_Rational and value.q > 1000):
        formula = notation.term(exact)
    else:
        formula = notation.formula(exact)
    if short and width(formula) > 4.5:
        return notation.approximation(exact) or formula
    return formula


def number_at(value: sympy.Expr, point: Mapping[sympy.Symbol, object]) -> float:
    return float(value.xreplace({symbol: sympy.Float(float(at)) for symbol, at in point.items()}))  # type: ignore[arg-type]


def _on_edge(diagram: InteractionDiagram, edge: DiagramEdge, share: float) -> complex:
    """The point in the direction that is this share of the way along the edge."""
    if edge.safe_points:
        return complex(*map(float, edge.safe_points[round(share * (len(edge.safe_points) - 1))]))
    first, second = diagram.symbols
    unit = float(edge.analysis.point[second] / edge.analysis.point[first])
    start, finish = (math.atan(slope / unit) for slope in edge.slopes)
    angle = start + min(max(share, 1e-6), 1 - 1e-6) * (finish - start)
    sizes = {first: math.cos(angle), second: unit * math.sin(angle)}
    factor = number_at(to_sympy(edge.analysis.load_factor), {**diagram.point, **sizes})
    return factor * complex(edge.signs[0] * sizes[first], edge.signs[1] * sizes[second])


def _outline(diagram: InteractionDiagram, edge: DiagramEdge, reach: complex) -> list[complex]:
    """An edge with no end is cut off at the reach of the drawing."""
    if edge.safe_points:
        return [complex(*map(float, point)) for point in edge.safe_points]
    if not edge.is_curved and edge.start and edge.finish:
        steps = 1
    elif edge.start and edge.finish:
        steps = SAMPLES
    else:
        steps = 8 * SAMPLES
    places = [_on_edge(diagram, edge, step / steps) for step in range(steps + 1)]
    return [place for place in places if abs(place.real) <= reach.real and abs(place.imag) <= reach.imag]

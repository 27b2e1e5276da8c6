"""The end of a sheet: the symbol to find, and the values put into the formula."""

from collections.abc import Iterable

import sympy

from symplastic._analysis.solving.finding import CriticalValue
from symplastic._analysis.structure.number_field import at_values
from symplastic._derivation.context import SheetContext
from symplastic._derivation.document.items import Block, Line, Paragraph, Part, Table
from symplastic._derivation.document.prose import with_unit
from symplastic._derivation.document.tables import folded, row
from symplastic._derivation.notation.inline import Text
from symplastic._derivation.notation.maths import Letter, Math, chain, equal, integer, with_numbers
from symplastic._exact.number import ZERO
from symplastic._exact.tidy import symbols_in
from symplastic._model.quantities.units import MOMENT

from .headlines import Conclusion, found_name, in_numbers, unit_of

INPUT_FIGURES = 7


def finding_part(context: SheetContext) -> list[Part]:
    """Where the symbol to find is only one capacity among others, it takes a step of its own."""
    found, notation = context.found, context.notation
    if found is None or found.root is None:
        return []
    letter = notation.letters[found.symbol]
    if found.bounds:
        return [Part(found_name(context), _trial_blocks(context, found))]
    text: Text = ("The loads as written cause collapse when the load factor is 1. That fixes ", letter, ".")
    balance = equal(notation.formula(context.analysis.load_factor), integer(1))
    blocks: list[Block] = [Paragraph(text), Line(("At collapse",), [balance, context.solved(letter, found.root)])]
    if context.piecewise.conditions:
        blocks += context.stated(
            "At this value the moment check holds while", context.comparisons(context.piecewise.conditions)
        )
    elif context.analysis.conditions:
        blocks.append(Paragraph(("This value meets the conditions of the moment check.",)))
    return [Part(found_name(context), blocks)]


def _trial_blocks(context: SheetContext, found: CriticalValue) -> list[Block]:
    letter = context.notation.letters[found.symbol]
    loads = "the constant loads alone, which need more than all the loads together"
    text: Text = (
        "The load factor has no short formula in ",
        letter,
        f", so values were tried until it came to 1{f' under {loads}' * found.is_for_constant_loads}. "
        "The working above is for the last of them, at which the frame is proven to stand. "
        f"It is proven in the same way to collapse at a slightly {'greater' if found.is_load else 'smaller'} value.",
    )
    value = context.solved(letter, found.safe_value)
    return [Paragraph(text), Line(("By trial",), [value], unit_of(context, letter))]


def numbers_part(context: SheetContext, outcomes: Iterable[Conclusion], is_collapse: bool) -> list[Part]:
    solution = context.solution
    lines: list[Block] = []
    for name, letter, value, analysis in outcomes:
        if symbols_in(value) & solution.values.keys():
            numeric = solution.at_values(value)
            formula = context.solved(letter, value, analysis.lower_bound is None).sides[1]
            sides = [
                letter,
                formula,
                with_numbers(formula, lambda x: _value_of(context, x)),
                in_numbers(context, numeric),
            ]
            lines.append(Line((name,), [chain(sides)], "" if symbols_in(numeric) else unit_of(context, letter)))
    if not lines:
        return []
    blocks = [Paragraph(("The values are ", *given_values(context), ".")), *lines]
    if is_collapse and context.piecewise.conditions:
        margins = [c.margin for c in context.piecewise.conditions if not c.margin.has(sympy.CRootOf)]
        is_on_limit = not all(at_values(margin, solution.values, context.analysis.point) for margin in margins)
        if is_on_limit:
            edge = " They lie on the edge of its range, where a second mechanism may tie."
        else:
            edge = ""
        blocks.append(Paragraph((f"These values meet the conditions of the formula.{edge}",)))
    return [Part("Numbers", blocks + (_moment_table(context) if is_collapse else []))]


def given_values(context: SheetContext) -> Text:
    solution, notation = context.solution, context.notation
    given: list[str | Math] = []
    for symbol in solution.values:
        letter, unit = notation.letters[symbol], context.unit(context.dimensions.get(symbol))
        given += with_unit(equal(letter, _value_of(context, letter)), unit)
        typed = solution.model.typed_values.get(symbol, unit)
        given += [f" (given as {typed})" if typed.split()[-1:] != unit.split() else "", notation.separator]
    return tuple(given[:-1])


def _value_of(context: SheetContext, letter: Letter) -> Math:
    notation, values = context.notation, context.solution.values
    meaning = notation.abbreviations.get(letter, notation.letters.symbol_of(letter))
    if meaning is None or not meaning.free_symbols <= values.keys():
        return letter
    if meaning.is_Symbol and (values[meaning] * 180 / sympy.pi).is_Rational:
        return notation.angle(values[meaning])
    return notation.number(at_values(meaning, values, context.analysis.point), INPUT_FIGURES)


def _moment_table(context: SheetContext) -> list[Block]:
    """For a design, the moments are those under the loads as written, with the plastic moment just found."""
    analysis, solution, structure = context.analysis, context.solution, context.structure
    if not analysis.steps or structure.is_truss or (context.found and not context.scale):
        return []
    is_required = context.is_design and context.model.find not in solution.values
    rows = []
    for index, section in enumerate(structure.bending_sections):
        moment, at = analysis.moments.get(index, ZERO), structure.points[section.point]
        moment, x, y = map(solution.at_values, (moment / analysis.safe_factor if is_required else moment, at.x, at.y))
        if symbols_in(moment):
            return []
        if at.node:
            place = context.place(section.point)
        else:
            place = context.coordinates(x, y)
        rows.append(row(str(index + 1), place, context.notation.number(moment)))
    unit = context.unit(MOMENT)
    if is_required:
        caption = "Moments under the loads as written, at the required capacity"
    else:
        caption = "Moments at collapse"
    return [folded(Table((f"{caption} ({unit})" if unit else caption,), row("Section", "At", "Moment"), rows, "rlr"))]

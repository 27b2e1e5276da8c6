"""The end of a sheet: the symbol to find, and the values put into the formula."""

from collections.abc import Iterator

import sympy

from .._analysis.conversion import at_values
from .._analysis.motion import plastic_work
from .._exact.number import ZERO, Exact
from .._exact.tidy import symbols_in
from .._model.units import MOMENT, PURE
from .context import Context
from .document import Block, Headline, Line, Paragraph, Part, Table
from .maths import Letter, Math, Relation, equal, is_rounded, with_numbers
from .prose import folded, row
from .spans import Text

INPUT_FIGURES = 7


def results(context: Context, load_factor: Exact, is_collapse: bool) -> Iterator[tuple[str, Letter, Exact, str]]:
    """What the sheet answers: a name, its letter, its value and its unit."""
    found, solution = context.found, context.solution
    if found and (is_collapse or found.is_scale):
        value = context.answer(load_factor) if found.is_scale else found.value
        name = "Collapse load" if found.is_load else "Required plastic moment"
        unit = context.unit(context.dimensions.get(found.symbol))
        yield name, context.notation.letters[found.symbol], value, unit
        if found.symbol not in solution.values or solution.analysis.load_factor != context.analysis.load_factor:
            return
    yield "Collapse load factor", context.factor, load_factor, context.unit(PURE)


def numeric_headlines(context: Context, name: str, letter: Letter, value: Exact, unit: str) -> list[Headline]:
    numeric = context.solution.at_values(value)
    if symbols_in(numeric) == symbols_in(value):
        return [Headline(name, context.solved(letter, value), "" if symbols_in(value) else unit)]
    last = _in_numbers(context, numeric)
    return [
        Headline(name, context.solved(letter, value)),
        Headline("With the values given", _chain([letter, last]), "" if symbols_in(numeric) else unit),
    ]


def finding_part(context: Context) -> list[Part]:
    """Where the symbol to find is only some of the loads or capacities, it takes a step of its own."""
    found, mechanism = context.found, context.analysis.collapse.mechanism
    if found is None or found.is_scale:
        return []
    letter, notation = context.notation.letters[found.symbol], context.notation
    absorbed = plastic_work(context.structure, mechanism.rotations)
    work = equal(notation.term(mechanism.work, context.theta), notation.term(absorbed, context.theta))
    text: Text = ("The loads as written cause collapse when the load factor is 1. That fixes ", letter, ".")
    blocks: list[Block] = [Paragraph(text), Line(("Work",), [work, context.solved(letter, found.value)])]
    if found.conditions:
        blocks.append(
            Paragraph(("At this value the moment check holds while ", *context.conditions(found.conditions), "."))
        )
    elif context.analysis.conditions:
        blocks.append(Paragraph(("This value meets the conditions of the moment check.",)))
    return [Part("Collapse load" if found.is_load else "Required plastic moment", blocks)]


def numbers_part(context: Context, load_factor: Exact, is_collapse: bool) -> list[Part]:
    solution, notation = context.solution, context.notation
    lines: list[Block] = []
    for name, letter, value, unit in results(context, load_factor, is_collapse):
        numeric = solution.at_values(value)
        if symbols_in(value) & solution.values.keys():
            formula = notation.formula(value)
            sides = [
                letter,
                formula,
                with_numbers(formula, lambda x: _value_of(context, x)),
                _in_numbers(context, numeric),
            ]
            lines.append(Line((name,), [_chain(sides)], "" if symbols_in(numeric) else unit))
    if not lines:
        return []
    given: list[str | Math] = ["The values are "]
    for symbol in solution.values:
        letter, unit = notation.letters[symbol], context.unit(context.dimensions.get(symbol))
        given += [equal(letter, _value_of(context, letter)), f"\u00a0{unit}" if unit else "", ", "]
    blocks = [Paragraph((*given[:-1], ".")), *lines]
    if is_collapse and context.analysis.conditions:
        edge = " They lie on the edge of its range, where a second mechanism may tie." if solution.is_on_limit else ""
        blocks.append(Paragraph((f"These values meet the conditions of the formula.{edge}",)))
    return [Part("Numbers", blocks + (_moment_table(context) if is_collapse else []))]


def _in_numbers(context: Context, value: Exact) -> Math:
    if symbols_in(value):
        return context.notation.approximation(value) or context.notation.formula(value)
    return context.notation.number(value)


def _chain(sides: list[Math]) -> Relation:
    kept = equal(*sides).sides
    return Relation(kept, tuple("≈" if is_rounded(side) else "=" for side in kept[1:]))


def _value_of(context: Context, letter: Letter) -> Math:
    notation, values = context.notation, context.solution.values
    meaning = notation.abbreviations.get(letter, notation.letters.symbol_of(letter))
    if meaning is None or not meaning.free_symbols <= values.keys():
        return letter
    if meaning.is_Symbol and (values[meaning] * 180 / sympy.pi).is_Rational:
        return notation.angle(values[meaning])
    return notation.number(at_values(meaning, values, context.analysis.point), INPUT_FIGURES)


def _moment_table(context: Context) -> list[Block]:
    """For a design, the moments are those under the loads as written, with the plastic moment just found."""
    analysis, solution, found = context.analysis, context.solution, context.found
    if not analysis.steps or (found and not found.is_scale):
        return []
    rows = []
    for index, section in enumerate(context.structure.sections):
        moment = analysis.moments.get(index, ZERO)
        moment = solution.at_values(moment / analysis.load_factor if context.is_design else moment)
        if symbols_in(moment):
            return []
        rows.append(row(str(index + 1), context.place(section.point), context.notation.number(moment)))
    unit = context.unit(MOMENT)
    caption = (
        "Moments under the loads as written, at the required capacity" if context.is_design else "Moments at collapse"
    )
    return [folded(Table((f"{caption} ({unit})" if unit else caption,), row("Section", "At", "Moment"), rows, "rlr"))]

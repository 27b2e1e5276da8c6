"""The places of the hinges in the spans: where the work equation gives the lowest load."""

from collections.abc import Sequence

import sympy

from symplastic._analysis.spans.stationary import work_slopes
from symplastic._analysis.spans.unknown_places import LeastBound, distances
from symplastic._analysis.structure.elements import Span
from symplastic._derivation.context import SheetContext
from symplastic._derivation.document.items import Block, Line, Paragraph, Part, Table
from symplastic._derivation.document.tables import folded, row
from symplastic._derivation.notation.inline import Text
from symplastic._derivation.notation.maths import Derivative, Letter, Math, equal, integer
from symplastic._exact.number import ZERO, Exact
from symplastic._exact.tidy import symbols_in, to_sympy
from symplastic._model.quantities.units import LENGTH

from .work_equation import external_work


def span_of(context: SheetContext, section: int) -> Span:
    return next(span for span in context.structure.spans if section in context.structure.inner_sections(span))


def measured_from(context: SheetContext, span: Span) -> str:
    structure, segment = context.structure, context.structure.segments[span.segments[0]]
    end = span.ends[span.side]
    if not (segment.dx and segment.dy):
        way = ""
    elif _is_on_plan(context, span):
        way = " on plan"
    else:
        way = " in height"
    return f"from {structure.in_a_sentence(structure.point_at(end))}{way}"


def letters_explained(context: SheetContext) -> Text:
    """Such as: section 2 is x from A."""
    if context.in_letters is None:
        return ()
    text: list[str | Math] = []
    for section, symbol in context.in_letters.letters.items():
        if text:
            opening = "; section"
        else:
            opening = "Section"
        text += [f"{opening} {section + 1} is ", context.notation.letters[symbol]]
        text.append(f" {measured_from(context, span_of(context, section))}")
    return *text, "."


def least_line(context: SheetContext, section: int, least: LeastBound) -> list[Block]:
    """For an independent mechanism whose hinge is at this section."""
    placed, span = context.placed, span_of(context.placed, section)
    reach = (least.fraction.field or least.load_factor.field or placed.structure.field).adopt(span.reach)
    if span.side:
        distance = reach - least.fraction * reach
    else:
        distance = least.fraction * reach
    assert context.in_letters is not None
    letter = context.notation.letters[context.in_letters.letters[section]]
    is_at_end = not least.fraction or least.fraction * reach == reach
    text: Text = (f"That is {'greatest' if context.is_design else 'least'} ",)
    if is_at_end:
        text += ("at the end of the span, ",)
    else:
        text += ("where ", equal(Derivative(context.unknown, letter), integer(0)), ", at ")
    text += (context.solved(letter, distance, least.is_exact), ": ")
    text += (context.solved(context.unknown, context.result(least.load_factor), least.is_exact),)
    conditions = list(least.conditions)
    if conditions:
        text += (", if ", *context.conditions(conditions))
    return [Paragraph((*text, "."))]


def places_part(context: SheetContext, by_work: bool = True) -> list[Part]:
    """Several places are found from the work equation, if there is one on the sheet."""
    sections = [
        section for section in distances(context.analysis) if section in context.analysis.collapse.mechanism.rotations
    ]
    if not sections:
        return []
    if context.in_letters is None or (len(sections) > 1 and not by_work):
        blocks = _stated(context, sections)
    elif len(sections) == 1:
        blocks = _one(context, sections[0], context.in_letters.letters[sections[0]])
    else:
        blocks = _several(context, sections, [context.in_letters.letters[section] for section in sections])
    return [Part(f"Place{'s' * (len(sections) > 1)} of the span hinge{'s' * (len(sections) > 1)}", blocks)]


def _is_on_plan(context: SheetContext, span: Span) -> bool:
    return span.reach == abs(sum((context.structure.segments[index].dx for index in span.segments), ZERO))


def _opening(context: SheetContext, several: bool) -> str:
    if several:
        hinges = "hinges form at the places"
    else:
        hinges = "hinge forms at the place"
    if context.is_design:
        return f"Any other place would understate the plastic moment needed, so the {hinges} where that is greatest. "
    return f"Every place gives an upper bound, so the {hinges} where the {context.quantity} is least. "


def _one(context: SheetContext, section: int, symbol: sympy.Symbol) -> list[Block]:
    notation, letter = context.notation, context.notation.letters[symbol]
    formula = context.general.result(context.general.analysis.load_factor)
    found = context.methods.one_place(formula, symbol)
    span = span_of(context, section)
    blocks: list[Block] = [
        Paragraph((_opening(context, several=False), "The shear force is zero there.")),
        Line(("Slope",), [equal(Derivative(context.unknown, letter), notation.formula(found.slope))]),
        Line(("Zero when",), [equal(notation.polynomial(found.equation, symbol), integer(0))]),
        _place_line(context, ("Root",), letter, section),
    ]
    reason: Text = ("This root lies in the span, between 0 and ", notation.term(span.reach), ".")
    for other in found.other_roots if found.is_solved else ():
        is_inside = 0 < float(other) < float(span.reach)
        if is_inside:
            why = "is the opposite kind of turning point"
        else:
            why = "lies outside it"
        reason += (" The other, ", notation.formula(other), f", {why}.")
    if not found.is_solved:
        reason += (" It has no short closed form, so it is taken as a decimal, and the result is proven by bounds.",)
    return [*blocks, Paragraph(reason), _result_line(context)]


def _several(context: SheetContext, sections: Sequence[int], symbols: Sequence[sympy.Symbol]) -> list[Block]:
    notation, general = context.notation, context.general
    text = f"There the derivative of the {context.quantity} by each place is zero, so the work equation may be "
    blocks: list[Block] = [Paragraph((_opening(context, several=True), f"{text}differentiated with it held fixed."))]
    for symbol in symbols:
        growing, constant, absorbed = work_slopes(general.analysis, symbol)
        balance = equal(external_work(general, growing, constant, per_theta=True), notation.term(absorbed))
        blocks.append(Line(("By ", notation.letters[symbol]), [balance]))
    t = notation.letters.helper("ts")
    apart = context.methods.decoupled(symbols, t)
    if apart:
        letter = notation.letters[t]
        scale = context.result(context.structure.field.convert(apart.scale))
        power = (t**-2 if context.is_design else t**2) * to_sympy(scale)
        definition = equal(context.unknown, notation.expression(power))
        blocks += [
            Paragraph(
                ("Write ", definition, ". Each equation then gives its own place; the other root is off the span.")
            ),
            Line(
                ("Places",),
                [equal(notation.letters[s], notation.formula(p)) for s, p in apart.places.items()],
                is_list=True,
            ),
            Paragraph(("Put into the work equation, they leave one equation for ", letter, ".")),
            Line(("Work",), [equal(notation.polynomial(apart.equation, t), integer(0))]),
            Line(("Positive root",), [context.solved(letter, apart.root)]),
        ]
    elif context.analysis.lower_bound:
        text = "With the work equation these define the places. They have no short closed form, so they are found "
        blocks.append(Paragraph((f"{text}numerically, and the result is proven by bounds.",)))
    else:
        blocks.append(Paragraph(("Solved with the work equation, these have one root with every hinge in its span.",)))
    blocks += [
        _place_line(context, (f"Section {s + 1}",), notation.letters[x], s)
        for s, x in zip(sections, symbols, strict=True)
    ]
    return [*blocks, _result_line(context)]


def _stated(context: SheetContext, sections: Sequence[int]) -> list[Block]:
    text = (
        "A hinge in a span forms at the peak of the moment. That gives two equations for it: the moment there is the "
        "plastic moment, and the shear force is zero. With the equations of equilibrium they define the places below, "
    )
    if context.analysis.lower_bound:
        text += "which have no short closed form. "
    else:
        text += "exactly. "
    text += "The hinges are taken there, and the moment check confirms the peaks."
    if context.in_letters:
        letters = {section: context.notation.letters[context.in_letters.letters[section]] for section in sections}
        lines = [_place_line(context, (f"Section {section + 1}",), x, section) for section, x in letters.items()]
        return [Paragraph((text,)), *lines, _result_line(context)]
    apart = distances(context.analysis)
    rows = [
        row(
            str(s + 1),
            context.structure.member_of(s),
            context.notation.term(apart[s]),
            measured_from(context, span_of(context, s)),
        )
        for s in sections
    ]
    return [Paragraph((text,)), folded(Table((), row("No.", "Member", "Distance", ""), rows, "rlrl"))]


def _place_line(context: SheetContext, label: Text, letter: Letter, section: int) -> Line:
    distance: Exact = distances(context.analysis)[section]
    return Line(label, [context.solved(letter, distance)], "" if symbols_in(distance) else context.unit(LENGTH))


def _result_line(context: SheetContext) -> Line:
    value = context.result(context.analysis.load_factor)
    return Line(("Result",), [context.solved(context.unknown, value)], context.result_unit(value))

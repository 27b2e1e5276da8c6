"""The statical method: free and reactant moments, and one equation for each hinge.

The frame is made statically determinate, by pins or by a cut at its apex. The loads on that frame give the free moment,
and the redundants give the reactant moment. At each hinge the two add up to the plastic moment. Eliminating the
redundants from those equations gives the collapse load, and the moments at the other sections then prove it.
"""

from collections.abc import Mapping, Sequence

from symplastic._analysis.methods.hand_methods import StaticalMethod
from symplastic._analysis.methods.statics import Superposition
from symplastic._analysis.ranges.piecewise import GoverningPiece
from symplastic._analysis.structure.elements import End
from symplastic._derivation.context import SheetContext
from symplastic._derivation.document.items import Block, FigureBlock, Line, Paragraph, Part, Table, Topic
from symplastic._derivation.document.prose import in_words, listed
from symplastic._derivation.document.tables import row
from symplastic._derivation.drawing.superposed import cut_drawing, superposed_drawing
from symplastic._derivation.naming import point_name
from symplastic._derivation.notation.inline import Text
from symplastic._derivation.notation.maths import Letter, Math, added, equal
from symplastic._derivation.parts.mechanisms.independent import hinges_to_try
from symplastic._derivation.parts.mechanisms.span_hinges import places_part
from symplastic._derivation.parts.mechanisms.work_equation import external_work
from symplastic._derivation.parts.proof.moment_check import conclusion, limits_of_check
from symplastic._derivation.parts.proof.moment_tables import peak_blocks
from symplastic._derivation.wording import phrase, say, sentences
from symplastic._exact.number import ONE, ZERO, Exact, total
from symplastic._exact.tidy import symbols_in
from symplastic._model.quantities.units import FORCE, MOMENT

APEX_REDUNDANTS = (("moment", MOMENT), ("thrust", FORCE), ("shear", FORCE))


def statics_parts(context: SheetContext, piece: GoverningPiece) -> list[Part]:
    general, method = context.general, context.methods.statics()
    letters = _redundant_letters(context, method.general)
    moments = [*_release(general, method.general, letters), _free_and_reactant_table(general, method.general, letters)]
    return [
        Part(phrase("statics.moments_heading"), moments, Topic.FREE_AND_REACTANT),
        Part(phrase("statics.hinges_heading"), _hinge_equations(general, method, letters), Topic.HINGE_EQUATIONS),
        *places_part(context, by_work=False),
        Part(phrase("moment_check.heading", "frame"), _check(context, piece, method, letters), Topic.MOMENT_CHECK),
    ]


def _redundant_letters(context: SheetContext, diagrams: Superposition) -> Sequence[Letter]:
    if diagrams.apex is None:
        return [context.moment(section) for section in diagrams.released]
    return [context.notation.letters.kept(choices) for choices in ("MNC", "RTF", "SVQ")]


def _free_moment(context: SheetContext, diagrams: Superposition, end: End) -> Math:
    return external_work(context, diagrams.growing[end], diagrams.constant[end], per_theta=True)


def _reactant_terms(context: SheetContext, diagrams: Superposition, letters: Sequence[Letter], end: End) -> list[Math]:
    if diagrams.apex is None:
        write = context.notation.ratio
    else:
        write = context.notation.size  # the coefficients of the thrust and the shear are lengths
    return [write(coefficient, letters[index]) for index, coefficient in diagrams.reactant_row(end).items()]


def _label(context: SheetContext, end: End) -> Text:
    structure = context.structure
    found = structure.section_of(end)
    if found:
        return say("common.step", "section", number=found[0] + 1)
    return say("statics.pin_label", point=point_name(structure, structure.point_at(end)))


def _release(context: SheetContext, diagrams: Superposition, letters: Sequence[Letter]) -> list[Block]:
    """How the frame is made statically determinate."""
    if diagrams.apex is not None:
        moment, thrust, shear = letters
        apex = point_name(context.structure, diagrams.apex)
        return [
            Paragraph(say("statics.cut_at_apex", apex=apex, moment=moment, thrust=thrust, shear=shear)),
            FigureBlock(cut_drawing(context.structure, diagrams.apex, letters), caption=()),
        ]
    if not letters:
        return [Paragraph(say("statics.determinate"))]
    pinned = say("statics.pinned", len(letters), sections=in_words(section + 1 for section in diagrams.released))
    return [Paragraph(sentences(pinned, say("statics.redundant_moments", letters=listed(letters))))]


def _free_and_reactant_table(context: SheetContext, diagrams: Superposition, letters: Sequence[Letter]) -> Table:
    section_ends = [section.end for section in context.structure.sections]
    rows = []
    for end in sorted([*section_ends, *diagrams.pins]):
        cells = row(_label(context, end), _free_moment(context, diagrams, end))
        if letters:
            cells += row(added(_reactant_terms(context, diagrams, letters, end)))
        rows.append(cells)
    header = [say("common.column", "at"), say("statics.column", "free_moment")]
    if letters:
        header.append(say("statics.column", "reactant_moment"))
    return Table((), header, rows, "l" + "r" * (len(header) - 1))


def _hinge_equations(context: SheetContext, method: StaticalMethod, letters: Sequence[Letter]) -> list[Block]:
    diagrams = method.general
    if diagrams.pins:
        rule = say("statics.at_hinges_and_pins")
    else:
        rule = say("statics.at_hinges")
    blocks: list[Block] = [Paragraph(sentences(hinges_to_try(context.analysis.collapse.mechanism), rule))]
    for end, moment in method.equations.moments.items():
        terms = []
        if diagrams.growing[end] or diagrams.constant[end]:
            terms.append(_free_moment(context, diagrams, end))
        terms += _reactant_terms(context, diagrams, letters, end)
        blocks.append(Line(_label(context, end), [equal(added(terms), context.notation.term(moment))]))
    return blocks + _elimination(context, method)


def _elimination(context: SheetContext, method: StaticalMethod) -> list[Block]:
    """The sum of the hinge equations in which the redundants cancel, and its solution."""
    notation, diagrams, equations = context.notation, method.general, method.equations
    result = context.result(equations.load_factor)
    solved, unit = context.solved(context.unknown, result), context.result_unit(result)
    if len(equations.moments) <= 1:
        return [Line(say("common.step", "result"), [solved], unit)]

    def summed(diagram: Mapping[End, Exact]) -> Exact:
        return total(factor * diagram[end] for end, factor in equations.multipliers.items())

    factors = listed(map(notation.ratio, equations.multipliers.values()))
    free = external_work(context, summed(diagrams.growing), summed(diagrams.constant), per_theta=True)
    balance = equal(free, notation.term(summed(equations.moments)))
    return [
        Paragraph(say("statics.elimination", factors=factors)),
        Line(say("common.step", "sum"), [balance, solved], unit),
    ]


def _check(
    context: SheetContext, piece: GoverningPiece, method: StaticalMethod, letters: Sequence[Letter]
) -> list[Block]:
    diagrams, factor = method.placed, context.analysis.safe_factor
    scale = ONE
    if context.is_design:  # its moments are given under the loads as they are written
        scale = ONE / factor
    free = {end: diagrams.free(end, factor) for end in diagrams.growing}
    reactant = {
        end: total(value * diagram[end] for value, diagram in zip(method.redundants, diagrams.reactants, strict=True))
        for end in diagrams.growing
    }
    return [
        *_redundant_values(context, method, letters, scale),
        _moment_table(context, free, reactant, scale),
        *peak_blocks(context),
        *limits_of_check(context, piece),
        FigureBlock(superposed_drawing(context, free, reactant), say("statics.figure_caption")),
        *conclusion(context),
    ]


def _redundant_values(
    context: SheetContext, method: StaticalMethod, letters: Sequence[Letter], scale: Exact
) -> list[Block]:
    notation, diagrams = context.notation, method.placed
    blocks: list[Block] = []
    if method.chosen:
        choices = [
            equal(context.moment(section), notation.term(scale * context.analysis.moments.get(section, ZERO)))
            for section in method.chosen
        ]
        blocks.append(Paragraph(say("statics.redundants_chosen", choices=listed(choices))))
    if letters:
        blocks.append(Paragraph(say("statics.redundants_follow")))
    for index, (letter, redundant) in enumerate(zip(letters, method.redundants, strict=True)):
        if diagrams.apex is None:
            label, dimension = say("common.step", "section", number=diagrams.released[index] + 1), MOMENT
        else:
            name, dimension = APEX_REDUNDANTS[index]
            label = say("statics.apex_label", name)
        value = scale * redundant
        unit = ""
        if not symbols_in(value):
            unit = context.unit(dimension)
        blocks.append(Line(label, [equal(letter, notation.term(value))], unit))
    return blocks


def _moment_table(
    context: SheetContext, free: Mapping[End, Exact], reactant: Mapping[End, Exact], scale: Exact
) -> Table:
    analysis, structure, notation = context.analysis, context.structure, context.notation
    rows = []
    for index, section in enumerate(structure.sections):
        moment = analysis.moments.get(index, ZERO)
        cells = row(
            str(index + 1),
            context.place(section.point),
            notation.term(scale * free[section.end]),
            notation.term(scale * reactant[section.end]),
            notation.term(scale * moment),
            notation.utilisation(structure.utilisation(index, moment)),
        )
        rows.append(cells)
    header = [
        say("common.column", "section"),
        say("common.column", "at"),
        say("statics.column", "free"),
        say("statics.column", "reactant"),
        say("common.column", "moment"),
        say("common.column", "utilisation"),
    ]
    hinges = frozenset(analysis.collapse.mechanism.rotations)
    return Table(say("moment_check.moments_caption"), header, rows, "rlrrrr", marked=hinges)

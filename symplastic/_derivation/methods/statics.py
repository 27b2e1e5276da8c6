"""The statical method: free and reactant moments, and one equation for each hinge."""

from collections.abc import Sequence

from symplastic._analysis.methods.hand_methods import StaticalMethod
from symplastic._analysis.methods.statics import Superposition
from symplastic._analysis.ranges.piecewise import GoverningPiece
from symplastic._analysis.structure.elements import End
from symplastic._derivation.context import SheetContext
from symplastic._derivation.document.items import Block, FigureBlock, Line, Paragraph, Part, Table, Topic
from symplastic._derivation.document.prose import counted, in_words, listed
from symplastic._derivation.document.tables import row
from symplastic._derivation.drawing.superposed import cut_drawing, superposed_drawing
from symplastic._derivation.notation.inline import Text
from symplastic._derivation.notation.maths import Letter, Math, added, equal
from symplastic._derivation.parts.mechanisms.span_hinges import places_part
from symplastic._derivation.parts.mechanisms.work_equation import external_work
from symplastic._derivation.parts.proof.moment_check import conclusion, limits_of_check, peak_blocks
from symplastic._exact.number import ONE, ZERO, Exact, total
from symplastic._exact.tidy import symbols_in
from symplastic._model.quantities.units import FORCE, MOMENT


def statics_parts(context: SheetContext, piece: GoverningPiece) -> list[Part]:
    general, method = context.general, context.methods.statics()
    letters = _letters(context, method.general)
    return [
        Part("Free and reactant moments", _moments(general, method.general, letters), Topic.FREE_AND_REACTANT),
        Part("Hinge equations", _equations(general, method, letters), Topic.HINGE_EQUATIONS),
        *places_part(context, by_work=False),
        Part("Moment check", _check(context, piece, method, letters), Topic.MOMENT_CHECK),
    ]


def _letters(context: SheetContext, parts: Superposition) -> Sequence[Letter]:
    if parts.apex is None:
        return [context.moment(section) for section in parts.released]
    return [context.notation.letters.kept(choices) for choices in ("MNC", "RTF", "SVQ")]


def _free(context: SheetContext, parts: Superposition, end: End) -> Math:
    return external_work(context, parts.growing[end], parts.constant[end], per_theta=True)


def _reactant(context: SheetContext, parts: Superposition, letters: Sequence[Letter], end: End) -> list[Math]:
    if parts.apex is None:
        write = context.notation.ratio
    else:
        write = context.notation.size
    return [write(coefficient, letters[index]) for index, coefficient in parts.reactant_row(end).items()]


def _name(context: SheetContext, end: End) -> str:
    structure = context.structure
    at = structure.section_of(end)
    if at:
        return f"Section {at[0] + 1}"
    return f"Pin {structure.name_of(structure.point_at(end))}"


def _moments(context: SheetContext, parts: Superposition, letters: Sequence[Letter]) -> list[Block]:
    structure = context.structure
    blocks: list[Block] = []
    if parts.apex is not None:
        text: Text = (
            f"Cut the frame at its apex, {structure.name_of(parts.apex)}, into two cantilevers. The loads alone give "
            "the free moment, by taking moments from the cut. The redundants are what acted "
            "across the cut: the moment ",
            letters[0], ", the thrust ", letters[1], " and the shear ", letters[2], ". They give the reactant moment.",
        )  # fmt: skip
        blocks = [Paragraph(text), FigureBlock(cut_drawing(structure, parts.apex, letters), ())]
    elif letters:
        where = in_words(section + 1 for section in parts.released)
        opening = f"With a pin at section{'s' * (len(letters) > 1)} {where} the frame is statically determinate, and "
        text = (f"{opening}the loads then give the free moment. The real moments there, ", *listed(letters))
        blocks = [
            Paragraph((*text, ", are the redundants. They give the reactant moment, which is straight between joints."))
        ]
    else:
        blocks = [Paragraph(("The frame is statically determinate, so the free moment is the whole moment.",))]
    ends = sorted([*(section.end for section in structure.sections), *parts.pins])
    rows = [
        row(
            _name(context, end),
            _free(context, parts, end),
            *([added(_reactant(context, parts, letters, end))] if letters else []),
        )
        for end in ends
    ]
    header = row("At", "Free moment", *(["Reactant moment"] if letters else []))
    return [*blocks, Table((), header, rows, "lrr"[: len(header)])]


def _equations(context: SheetContext, method: StaticalMethod, letters: Sequence[Letter]) -> list[Block]:
    notation, parts, found = context.notation, method.general, method.equations
    hinges = sorted(context.analysis.collapse.mechanism.rotations)
    text = (
        f"Try {counted(len(hinges), 'hinge')}, at section{'s' * (len(hinges) > 1)} {in_words(s + 1 for s in hinges)}. "
    )
    text += "At each, the free and reactant moments must add up to the plastic moment"
    blocks: list[Block] = [Paragraph((f"{text}; at a pin, to zero." if parts.pins else f"{text}.",))]
    for end, moment in found.moments.items():
        if parts.growing[end] or parts.constant[end]:
            terms = [_free(context, parts, end)]
        else:
            terms = []
        sides = added([*terms, *_reactant(context, parts, letters, end)]), notation.term(moment)
        blocks.append(Line((_name(context, end),), [equal(*sides)]))
    result = context.result(found.load_factor)
    relations = [context.solved(context.unknown, result)]
    if len(found.moments) > 1:
        factors = listed(map(notation.ratio, found.multipliers.values()))
        blocks.append(Paragraph(("Multiplied in turn by ", *factors, " and added, these lose the redundants.")))
        growing, constant, moment = (
            total(factor * diagram[end] for end, factor in found.multipliers.items())
            for diagram in (parts.growing, parts.constant, found.moments)
        )
        relations.insert(0, equal(external_work(context, growing, constant, per_theta=True), notation.term(moment)))
    return [*blocks, Line(("Sum" if len(relations) > 1 else "Result",), relations, context.result_unit(result))]


def _check(
    context: SheetContext, piece: GoverningPiece, method: StaticalMethod, letters: Sequence[Letter]
) -> list[Block]:
    analysis, structure, notation = context.analysis, context.structure, context.notation
    parts, values, chosen = method.placed, method.redundants, method.chosen
    factor = analysis.safe_factor
    unit = ONE / factor if context.is_design else ONE  # a design is told under the loads as written
    blocks: list[Block] = []
    if chosen:
        picks = [equal(context.moment(s), notation.term(unit * analysis.moments.get(s, ZERO))) for s in chosen]
        blocks.append(
            Paragraph(("The hinges leave some redundants open. Any safe choice will do: take ", *listed(picks), "."))
        )
    if letters:
        blocks.append(Paragraph(("With that result, the equations give the redundants.",)))
    for place, (letter, value) in enumerate(zip(letters, values, strict=True)):
        if parts.apex is not None and place:
            dimension = FORCE
        else:
            dimension = MOMENT
        if symbols_in(unit * value):
            label = ""
        else:
            label = context.unit(dimension)
        if parts.apex is not None:
            name = ("Moment", "Thrust", "Shear")[place]
        else:
            name = f"Section {parts.released[place] + 1}"
        blocks.append(Line((name,), [equal(letter, notation.term(unit * value))], label))
    reactant: dict[End, Exact] = {
        end: total(value * diagram[end] for value, diagram in zip(values, parts.reactants, strict=True))
        for end in parts.growing
    }
    rows = []
    for index, section in enumerate(structure.sections):
        moment = analysis.moments.get(index, ZERO)
        sizes = (
            notation.term(unit * size) for size in (parts.free(section.end, factor), reactant[section.end], moment)
        )
        rows.append(
            row(
                str(index + 1),
                context.place(section.point),
                *sizes,
                notation.utilisation(structure.utilisation(index, moment)),
            )
        )
    header = row("Section", "At", "Free", "Reactant", "Moment", "M/Mp")
    blocks.append(
        Table(("Moments at collapse",), header, rows, "rlrrrr", frozenset(analysis.collapse.mechanism.rotations))
    )
    blocks += [*(peak_blocks(context) if structure.spans else []), *limits_of_check(context, piece)]
    free = {end: parts.free(end, factor) for end in parts.growing}
    caption = (
        "The free moment (solid) and the reactant moment reversed (dashed), superposed. The shaded height between them "
        "is the moment, which reaches the plastic moment at each red line."
    )
    return [*blocks, FigureBlock(superposed_drawing(context, free, reactant), (caption,)), *conclusion(context)]

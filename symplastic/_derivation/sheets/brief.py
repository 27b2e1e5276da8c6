"""The result without its derivation, for a terminal or a notebook."""

from collections.abc import Collection
from dataclasses import replace

from symplastic._analysis.mechanisms.motion import absorbed_by, yielding
from symplastic._analysis.solving.envelope import Envelope
from symplastic._analysis.solving.solution import LoadingSolution
from symplastic._derivation.context import SheetContext
from symplastic._derivation.document.finishing import finished_blocks
from symplastic._derivation.document.items import Block, FigureBlock, Headline, Paragraph, Verdict
from symplastic._derivation.document.prose import counted
from symplastic._derivation.drawing.mechanism import mechanism_drawing
from symplastic._derivation.notation.inline import Text
from symplastic._derivation.notation.maths import Letter, Relation, equal, walk
from symplastic._derivation.notation.numerals import in_style
from symplastic._derivation.parts.mechanisms.independent import mechanism_panel
from symplastic._derivation.parts.mechanisms.work_equation import external_work, internal_work
from symplastic._derivation.parts.problem.load_combinations import envelope_table, with_governing_note
from symplastic._derivation.parts.result.summary import MOST_HINGES_TO_NAME, summary


def brief(solution: LoadingSolution, envelope: Envelope | None) -> list[Block]:
    """The result and the outline of its proof."""
    context = SheetContext(solution, solution.described)
    *head, agreement = summary(context)
    blocks: list[Block] = [Paragraph((solution.model.title,)), *head]
    if len(context.piecewise.pieces) == 1:
        blocks += _outline(context)
    blocks = with_governing_note([*blocks, agreement], envelope)
    if envelope:
        blocks.append(envelope_table(context, envelope))
    return finished_blocks(context.notation, solution.model, blocks)


def in_a_line(solution: LoadingSolution, envelope: Envelope | None) -> Text:
    """For a table of many frames."""
    context = SheetContext(solution, solution.described, in_letters=False)
    head = with_governing_note(summary(context), envelope)
    results = [block for block in head if isinstance(block, Headline) and block.is_result]
    text: Text = (f"{len(context.piecewise.pieces)} formulas, each with its range",)
    if results:
        text = (_without(context.notation.abbreviations, results[-1].relation), f" {results[-1].unit}".rstrip())
    text += (", with conditions",) * bool(context.piecewise.conditions and not context.solution.values)
    text += tuple(f", {block.word}" for block in head if isinstance(block, Verdict))
    return in_style(
        (*text, *([f" ({envelope.shown or envelope.governing})"] if envelope else [])), solution.model.number_format
    )


def _without(letters: Collection[Letter], relation: Relation) -> Relation:
    """Its first and last sides, if those between have letters that a line has no room to define."""
    if not any(isinstance(node, Letter) and node in letters for side in relation.sides[1:-1] for node in walk(side)):
        return relation
    return replace(relation, sides=(relation.sides[0], relation.sides[-1]), signs=relation.signs[-1:])


def mechanism_alone(solution: LoadingSolution, index: int) -> list[Block]:
    """One of the independent mechanisms, with its work equation."""
    context = SheetContext(solution, solution.described).general
    mechanism = context.analysis.mechanisms[index]
    panel = mechanism_panel(context, mechanism, mechanism.name)
    return finished_blocks(context.notation, solution.model, [panel])


def illustrated(solution: LoadingSolution, envelope: Envelope | None) -> list[Block]:
    """The result and a sketch of its mechanism."""
    context = SheetContext(solution, solution.described)
    blocks = with_governing_note(summary(context), envelope)
    if len(context.piecewise.pieces) == 1:
        blocks.append(FigureBlock(mechanism_drawing(context, context.analysis.collapse.mechanism), ()))
    return finished_blocks(context.notation, solution.model, blocks)


def _outline(context: SheetContext) -> list[Block]:
    analysis, structure, notation = context.analysis, context.structure, context.notation
    mechanism, ends = analysis.collapse.mechanism, yielding(structure, analysis.collapse.mechanism)
    blocks: list[Block] = []
    for section, end, turn, extension in ends if len(ends) <= MOST_HINGES_TO_NAME else ():
        segment = structure.segments[end.segment]
        text: Text = (f"  {'-' if section is None else section + 1}: ",)
        if segment.is_bar:
            text += (f"bar {segment.member}",)
        else:
            text += (f"in {segment.member} at ", *context.place(segment.points[end.side]))
        if turn:
            text += (", rotation ", notation.ratio(turn, context.theta))
        if extension:
            text += (", extension ", notation.ratio(extension, context.theta))
        blocks.append(Paragraph(text))
    absorbed = internal_work(context, absorbed_by(structure, mechanism))
    work = equal(external_work(context, mechanism.work, mechanism.constant_work), absorbed)
    words, count = context.words, len(structure.sections)
    check = f"{words.moment.title()} check: in equilibrium, and within the {words.capacity} "
    check += f"{'in' if structure.is_truss else 'at'} {counted(count, words.section)}"
    if structure.spans:
        check += " and all along the spans."
    else:
        check += "."
    if analysis.axial:
        check = "Moment check: in equilibrium, and within the plastic moment, as axial force reduces it, everywhere."
    return [*blocks, Paragraph(("Work equation: ", work)), Paragraph((check,))]

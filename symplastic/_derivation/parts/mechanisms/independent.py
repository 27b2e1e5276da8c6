"""The independent mechanisms, and the table of their rotations."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence

from symplastic._analysis.mechanisms.motion import ExactMechanism, plastic_work, sense_conditions, upper_bound
from symplastic._derivation.context import SheetContext
from symplastic._derivation.document.items import Block, Panel, Paragraph, Part, Table, Topic
from symplastic._derivation.document.prose import in_words, separated
from symplastic._derivation.document.tables import row, split_by_columns
from symplastic._derivation.drawing.mechanism import mechanism_drawing
from symplastic._derivation.notation.inline import Text
from symplastic._derivation.wording import phrase, say, sentences
from symplastic._exact.number import Exact

from .centres import centre_letter, geometry_in_brief
from .span_hinges import least_line
from .variants import what_yields
from .work_equation import external_work, internal_work, work_lines

MOST_SKETCHES = 12
MOST_SKETCHES_OF_THOSE_USED = 6
MOST_SECTIONS_ACROSS = 40


def mechanism_panel(
    context: SheetContext, mechanism: ExactMechanism, heading: str, closing: Sequence[Block] = ()
) -> Panel:
    """The sketch of a mechanism, with its work equation."""
    geometry, construction = geometry_in_brief(context, mechanism)
    letters = {}
    if construction:
        letters = {index: centre_letter(context, index) for index in construction.centres}
    drawing = mechanism_drawing(context, mechanism, construction, letters)
    return Panel(heading, drawing, [*geometry, *work_lines(context, mechanism), *closing])


def mechanisms_part(context: SheetContext, used: Collection[int]) -> Part:
    """If there are too many mechanisms to sketch, only those `used` are sketched, and a table gives them all."""
    mechanisms = context.analysis.mechanisms
    blocks = _principles(context)
    least = {}
    if context.in_letters:
        least = context.placed.methods.least_of_each
    sketched = _to_sketch(len(mechanisms), used)
    for index in sketched:
        mechanism, closing = mechanisms[index], []
        if context.in_letters and index in least and set(used) != {index}:
            (section,) = context.in_letters.letters.keys() & mechanism.rotations.keys()
            closing = least_line(context, section, least[index])
        blocks.append(mechanism_panel(context, mechanism, mechanism.name, closing))
    if len(sketched) < len(mechanisms):
        blocks.append(_summary_table(context))
    return Part(phrase("mechanisms.heading", len(mechanisms)), blocks, Topic.MECHANISMS)


def has_rotation_table(context: SheetContext) -> bool:
    return len(context.structure.sections) <= MOST_SECTIONS_ACROSS


def rotation_part(context: SheetContext) -> Part:
    rows = [(mechanism.name, mechanism.rotations) for mechanism in context.analysis.mechanisms]
    explanation = Paragraph(say("mechanisms.table_explained", what_yields(context)))
    heading = phrase("mechanisms.table_heading", context.form)
    return Part(heading, [explanation, *rotation_tables(context, rows, caption=())])


def rotation_tables(
    context: SheetContext,
    rows: Sequence[tuple[str, Mapping[int, Exact]]],
    caption: Text,
    marked: frozenset[int] = frozenset(),
) -> list[Table]:
    """Each row is a name, and rotations by section. A table that is too wide for the page comes in several pieces."""
    sections = sorted({section for _, rotations in rows for section in rotations})
    cells = []
    for name, rotations in rows:
        written = {section: context.notation.ratio(rotations[section], context.theta) for section in sorted(rotations)}
        cells.append(row(name, *(written.get(section, "") for section in sections)))
    header = row(say("mechanisms.section_column", context.form), *(str(section + 1) for section in sections))
    return split_by_columns(Table(caption, header, cells, "l" + "c" * len(sections), marked))


def rotation_list(context: SheetContext, rotations: Mapping[int, Exact]) -> Text:
    """Such as: −θ at 2, 4; 2θ at 3."""
    numbers = defaultdict(list)
    for section, turn in sorted(rotations.items()):
        numbers[context.notation.ratio(turn, context.theta)].append(str(section + 1))
    items = [say("mechanisms.rotation_at", rotation=turn, sections=", ".join(own)) for turn, own in numbers.items()]
    return separated(items, "; ")


def hinges_to_try(mechanism: ExactMechanism) -> Text:
    numbers = [section + 1 for section in sorted(mechanism.rotations)]
    return say("mechanisms.try_hinges", len(numbers), count=len(numbers), sections=in_words(numbers))


def bound_cell(context: SheetContext, mechanism: ExactMechanism) -> Text:
    """The result of a mechanism's work equation, for a table. It is empty if the loads do no work."""
    bound = upper_bound(context.structure, mechanism)
    if bound is None:
        return ()
    return with_conditions(context, mechanism, (context.notation.rounded(context.result(bound)),))


def with_conditions(context: SheetContext, mechanism: ExactMechanism, result: Text) -> Text:
    """A mechanism's result, with any conditions that the signs in its work equation depend on."""
    conditions = context.analysis.further_conditions(sense_conditions(mechanism))
    if not conditions:
        return result
    return say("mechanisms.result_if", result=result, conditions=context.conditions(conditions))


def _principles(context: SheetContext) -> list[Block]:
    """How the work equations that follow are written."""
    if len(context.analysis.mechanisms) > 1:
        told = [say("mechanisms.each_moves", context.form, theta=context.theta)]
    else:
        told = [say("mechanisms.only_one_moves", context.form, theta=context.theta)]
    told.append(say("mechanisms.work_balances", what_yields(context)))
    if context.structure.bars:
        told.append(say("mechanisms.bar_extension"))
    blocks: list[Block] = [Paragraph(sentences(*told))]
    if context.structure.spans:
        text = say("mechanisms.distributed_loads")
        if context.in_letters is None:
            text = sentences(text, say("mechanisms.span_sections"))
        blocks.append(Paragraph(text))
    return blocks


def _to_sketch(count: int, used: Collection[int]) -> Collection[int]:
    if count <= MOST_SKETCHES:
        return range(count)
    if len(used) <= MOST_SKETCHES_OF_THOSE_USED:
        return used
    return []


def _summary_table(context: SheetContext) -> Table:
    lists_rotations = not has_rotation_table(context)
    rows = []
    for mechanism in context.analysis.mechanisms:
        cells = row(mechanism.name)
        if lists_rotations:
            cells.append(rotation_list(context, mechanism.rotations))
        cells += row(
            external_work(context, mechanism.work, mechanism.constant_work),
            internal_work(context, plastic_work(context.structure, mechanism.rotations)),
            bound_cell(context, mechanism),
        )
        rows.append(cells)
    names = [say("common.column", "mechanism")]
    if lists_rotations:
        names.append(say("mechanisms.rotations_column", context.form))
    header = row(*names, say("common.column", "load_work"), say("common.column", "plastic_work"), context.unknown)
    return Table(say("mechanisms.summary_caption"), header, rows, "l" * len(names) + "rrr")

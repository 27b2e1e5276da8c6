"""The independent mechanisms, and the table of their rotations."""

from collections.abc import Collection, Mapping, Sequence

from symplastic._analysis.mechanisms.motion import ExactMechanism, plastic_work, sense_conditions, upper_bound
from symplastic._derivation.context import SheetContext
from symplastic._derivation.document.items import Block, Panel, Paragraph, Part, Table, Topic
from symplastic._derivation.document.tables import row, split_by_columns
from symplastic._derivation.drawing.mechanism import mechanism_drawing
from symplastic._derivation.notation.inline import Text
from symplastic._exact.number import Exact

from .centres import centre_letter, geometry_in_brief
from .span_hinges import least_line
from .work_equation import external_work, internal_work, work_lines

MOST_SKETCHES = 12
MOST_SECTIONS_ACROSS = 40


def mechanism_panel(
    context: SheetContext, mechanism: ExactMechanism, heading: str, closing: Sequence[Block] = ()
) -> Panel:
    geometry, construction = geometry_in_brief(context, mechanism)
    if construction:
        letters = {index: centre_letter(context, index) for index in construction.centres}
    else:
        letters = {}
    drawing = mechanism_drawing(context, mechanism, construction, letters)
    return Panel(heading, drawing, [*geometry, *work_lines(context, mechanism), *closing])


def has_rotation_table(context: SheetContext) -> bool:
    return len(context.structure.sections) <= MOST_SECTIONS_ACROSS


def mechanisms_part(context: SheetContext, used: Collection[int]) -> Part:
    mechanisms = context.analysis.mechanisms
    sketched: Collection[int]
    if len(mechanisms) <= MOST_SKETCHES:
        sketched = range(len(mechanisms))
    elif len(used) <= 6:
        sketched = used
    else:
        sketched = []
    structure = context.structure
    yielding = ["the hinges (plastic moment × rotation)"] * (not structure.is_truss)
    yielding += ["the bars (yield force × extension)"] * bool(structure.bars)
    blocks: list[Block] = [
        Paragraph((
            f"{'Each' if len(mechanisms) > 1 else 'The'} mechanism moves through a small "
            f"{'distance' if structure.is_truss else 'angle'} ",
            context.theta,
            f". The work of the loads (force × displacement) equals the work in {' and in '.join(yielding)}.",
            " A bar extends by the movement of one end, relative to the other, along its "
            "own line." * bool(structure.bars),
        ))
    ]  # fmt: skip
    if context.structure.spans:
        text = "A distributed load counts as its total on each rigid length, times the displacement of its centroid."
        if context.in_letters is None:
            text += (
                " A section inside a span is taken where its moment reaches the plastic moment, or else at the middle."
            )
        blocks.append(Paragraph((text,)))
    if context.in_letters:
        least = context.placed.methods.least_of_each
    else:
        least = {}
    for index in sketched:
        mechanism, closing = mechanisms[index], []
        if context.in_letters and index in least and set(used) != {index}:
            (section,) = context.in_letters.letters.keys() & mechanism.rotations.keys()
            closing = least_line(context, section, least[index])
        blocks.append(mechanism_panel(context, mechanism, mechanism.name, closing))
    if len(sketched) < len(mechanisms):
        blocks.append(_summary_table(context))
    return Part("Independent mechanisms" if len(mechanisms) > 1 else "Mechanism", blocks, Topic.MECHANISMS)


def rotation_part(context: SheetContext) -> Part:
    rows = [(mechanism.name, mechanism.rotations) for mechanism in context.analysis.mechanisms]
    explanation = "Where two mechanisms turn a section in opposite senses, adding them can close that hinge."
    if context.structure.bars:
        bars = "A bar that one mechanism stretches and another shortens can be left rigid."
        if context.structure.is_truss:
            explanation = bars
        else:
            explanation = f"{explanation} The entry for a bar is its extension."
    return Part(
        f"{context.words.rotation.title()} table", [Paragraph((explanation,)), *rotation_tables(context, rows, ())]
    )


def rotation_tables(
    context: SheetContext,
    rows: Sequence[tuple[str, Mapping[int, Exact]]],
    caption: Text,
    marked: frozenset[int] = frozenset(),
) -> list[Table]:
    sections = sorted({section for _, rotations in rows for section in rotations})
    cells = [
        row(name, *(context.notation.ratio(turns[s], context.theta) if s in turns else "" for s in sections))
        for name, turns in rows
    ]
    header = row(context.words.section.title(), *(str(section + 1) for section in sections))
    return split_by_columns(Table(caption, header, cells, "l" + "c" * len(sections), marked))


def rotation_list(context: SheetContext, rotations: Mapping[int, Exact]) -> Text:
    """Such as: −θ at 2, 4; 2θ at 3."""
    sections: dict[object, list[str]] = {}
    written = {section: context.notation.ratio(turn, context.theta) for section, turn in sorted(rotations.items())}
    for section, turn in written.items():
        sections.setdefault(turn, []).append(str(section + 1))
    parts = [
        part for turn in dict.fromkeys(written.values()) for part in ("; ", turn, f" at {', '.join(sections[turn])}")
    ]
    return tuple(parts[1:])


def by_section(context: SheetContext) -> str:
    return f"{context.words.rotation.title()}s, by {context.words.section}"


def bound_cell(context: SheetContext, mechanism: ExactMechanism) -> Text:
    bound = upper_bound(context.structure, mechanism)
    if bound is None:
        return ()
    answer = context.result(bound)
    cell: Text = (context.notation.rounded(answer),)
    conditions = context.analysis.further_conditions(sense_conditions(mechanism))
    if conditions:
        cell += (" if ", *context.conditions(conditions))
    return cell


def _summary_table(context: SheetContext) -> Table:
    rows = [
        row(
            mechanism.name,
            *([] if has_rotation_table(context) else [rotation_list(context, mechanism.rotations)]),
            external_work(context, mechanism.work, mechanism.constant_work),
            internal_work(context, plastic_work(context.structure, mechanism.rotations)),
            bound_cell(context, mechanism),
        )
        for mechanism in context.analysis.mechanisms
    ]
    names = ["Mechanism", *([] if has_rotation_table(context) else [by_section(context)])]
    header = row(*names, "Load work", "Plastic work", context.unknown)
    return Table(("Every independent mechanism",), header, rows, "l" * len(names) + "rrr")

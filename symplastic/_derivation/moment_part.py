"""The moment check: the lower bound that proves the mechanism."""

from collections import defaultdict

from .._analysis.moment_check import Step, equilibrium_equation
from .._analysis.ranges.answer import Piece
from .._analysis.spans.unknown_places import distances
from .._exact.linear import dot
from .._exact.number import ONE, ZERO
from .context import Context
from .document import Block, Figure, Line, Paragraph, Part, Table
from .drawing.moments import moment_drawing
from .forces_part import force_blocks
from .inline import Text
from .maths import Math, Relation, added, equal
from .peaks_part import peak_blocks
from .prose import counted, folded, row
from .range_part import interval, other_stretches
from .summary import bounds
from .work import external_work

IDLE_SPANS = " A span with no hinge is taken at its middle, or at a peak that ties."


def moment_part(context: Context, piece: Piece) -> Part:
    blocks: list[Block] = _working(context) if context.analysis.steps else [_checked_in_bulk(context)]
    blocks += [*_tables(context), *(peak_blocks(context) if context.structure.spans else [])]
    captions = ["Bending moments at collapse, drawn on the tension side. Dots are plastic hinges."]
    captions += ["The tension is written on each bar. Those that yield are red."] * bool(context.structure.bars)
    caption = " ".join(captions[context.structure.is_truss :])
    blocks += [*limits_of_check(context, piece), Figure(moment_drawing(context), (caption,))]
    blocks += force_blocks(context) if len(context.answer.pieces) == 1 else []
    return Part(f"{context.words.moment.title()} check", [*blocks, *conclusion(context)])


def limits_of_check(context: Context, piece: Piece) -> list[Block]:
    analysis = context.analysis
    if not analysis.conditions:
        return []
    sense = "each bar yields with its force" if context.structure.is_truss else "each hinge turns with its moment"
    reason = f"The frame keeps its shape, {sense} and no {context.words.moment} passes its capacity while"
    own = [interval(context, stretch.interval) for stretch in piece.stretches if stretch.analysis is analysis]
    limits = own or list(map(context.notation.condition, analysis.conditions))
    return [*context.stated(reason, limits), *other_stretches(context, piece)]


def conclusion(context: Context) -> list[Block]:
    if context.analysis.lower_bound:
        text = (
            "These moments are in equilibrium with loads a trifle below those of the mechanism, and nowhere exceed "
            "the plastic moment. The upper and lower bound theorems then put the result between these bounds."
        )
        return [Paragraph((text,)), Line(("Proven",), [bounds(context)])]
    text = (
        "These moments are in equilibrium with the loads, nowhere exceed the plastic moment, and reach it at "
        "enough hinges"
    )
    if context.structure.bars:
        text = (
            "These forces are in equilibrium with the loads, nowhere exceed their limits, and reach them at "
            "enough places"
        )
    text += " to form a mechanism. By the uniqueness theorem the result is exact: "
    return [Paragraph((text, context.solved(context.unknown, context.result(context.analysis.load_factor)), "."))]


def _checked_in_bulk(context: Context) -> Paragraph:
    text = (
        f"Each independent mechanism gives an equation of equilibrium: the sum of {_products(context)} equals the "
        "work of "
        f"the loads. The {context.words.moment}s below satisfy all {context.analysis.count.mechanisms} of them exactly."
    )
    if context.analysis.extent == "partial":
        text += " The collapse is partial, so away from the mechanism they are one safe set of many."
    return Paragraph((text,))


def _products(context: Context) -> str:
    products = ["moment × rotation", *["force × extension"] * bool(context.structure.bars)]
    return " and ".join(products[context.structure.is_truss :])


def _working(context: Context) -> list[Block]:
    analysis, notation, words = context.analysis, context.notation, context.words
    by_value, hinges = defaultdict(list), analysis.collapse.mechanism.rotations
    for section in sorted(hinges):
        by_value[notation.term(analysis.moments.get(section, ZERO))].append(context.moment(section))
    at_yield = [equal(*letters, value) for value, letters in by_value.items()]
    blocks: list[Block] = [
        Paragraph((
            f"At each {words.hinge} the {words.moment} is the {words.capacity}, with the sign of the "
            f"{words.rotation}. "
            f"Each independent mechanism gives an equation of equilibrium: the sum of {_products(context)} equals the "
            "work of the loads, with ",
            context.theta,
            " divided out and ",
            context.unknown,
            " as just found.",
            IDLE_SPANS * bool(distances(analysis).keys() - hinges.keys()),
        )),
        Line(("At yield" if context.structure.bars else "Hinges",), at_yield, is_list=True),
    ]  # fmt: skip
    chosen = [step.section for step in analysis.steps if step.section is not None and not step.equations]
    if free := [s for s in sorted(chosen) if not any(s in tie.rotations for tie in analysis.ties)]:
        blocks.append(
            Paragraph((
                f"Part of the frame is still redundant, so equilibrium leaves {counted(len(free), words.moment)} open. "
                f"Any safe choice proves the result; the one made at {context.named(free)} "
                "is one of many.",
            ))
        )  # fmt: skip
    return blocks + [_step_line(context, step) for step in analysis.steps]


def _step_line(context: Context, step: Step) -> Line:
    analysis, notation, moments = context.analysis, context.notation, context.analysis.moments
    result = []
    if step.section is not None:
        result = [equal(context.moment(step.section), notation.term(moments.get(step.section, ZERO)))]
    if not step.equations:
        is_tied = any(step.section in tie.rotations for tie in analysis.ties)
        return Line(("Yields in the tie" if is_tied else "Chosen",), result)
    virtual = equilibrium_equation(analysis.mechanisms, step.equations)
    turns = virtual.rotations
    in_letters = added(notation.ratio(turn, context.moment(section)) for section, turn in turns.items())
    terms: list[Math] = []
    for section, turn in turns.items():
        if section == step.section:
            terms.append(notation.ratio(turn, context.moment(section)))
        elif section in moments:
            terms.append(notation.term(turn * moments[section]))
    right = notation.term(virtual.work_at(analysis.safe_factor))
    relations: list[Relation] = [
        equal(in_letters, external_work(context, virtual.work, virtual.constant_work, per_theta=True))
    ]
    if step.section is None:
        relations.append(equal(added(terms), notation.term(dot(turns, moments)), right))
    elif equal(added(terms), right) not in (*relations, *result):
        relations.append(equal(added(terms), right))
    label: Text = ()
    for index, factor in step.equations.items():
        label += (" − " if factor.sign() < 0 else " + ",) if label else ()
        label += (notation.ratio(abs(factor)), " × ") if abs(factor) != ONE else ()
        label += (analysis.mechanisms[index].name,)
    return Line(label if result else (*label, " (check)"), list(dict.fromkeys([*relations, *result])))


def _tables(context: Context) -> list[Table]:
    structure, analysis, notation = context.structure, context.analysis, context.notation
    rows = []
    for section in structure.bars.values():
        force, limits = analysis.moments.get(section, ZERO), structure.sections[section].limits
        shown = notation.term(force), notation.term(abs(limits[force.sign() >= 0]))
        state = ("yields" if force else "slack") * (section in analysis.collapse.mechanism.rotations)
        share = notation.utilisation(structure.utilisation(section, force))
        rows.append(row(str(section + 1), structure.member_of(section), *shown, share, state))
    header = row("Bar", "Member", "Tension N", "Capacity Np", "N/Np", "")
    marked = frozenset(index for index, cells in enumerate(rows) if cells[-1] != ("",))
    bars = [Table(("Bars at collapse",), header, rows, "rlrrrl", marked)] if rows else []
    return bars if structure.is_truss else [_moment_table(context), *bars]


def _moment_table(context: Context) -> Table:
    structure, analysis, notation = context.structure, context.analysis, context.notation
    hinges = analysis.collapse.mechanism.rotations
    rows = []
    for index, section in enumerate(structure.bending_sections):
        moment = analysis.moments.get(index, ZERO)
        ratio = structure.utilisation(index, moment)
        shown = notation.utilisation(ratio)
        cells = row(str(index + 1), structure.member_of(index), context.place(section.point), notation.term(moment))
        if analysis.steps:
            cells += row(notation.term(abs(structure.plastic_moment(index, moment or ONE))))
        cells += row(shown, *(["hinge" if index in hinges else ""] if analysis.steps else []))
        rows.append(cells)
    if not analysis.steps:
        return folded(Table(("Moments at collapse",), row("No.", "Member", "At", "Moment", "M/Mp"), rows, "rllrr"))
    header = row("Section", "Member", "At", "Moment M", "Capacity Mp", "M/Mp", "")
    return Table(("Moments at collapse",), header, rows, "rllrrrl", frozenset(hinges))

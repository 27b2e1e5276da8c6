"""The moment check: the lower bound that proves the mechanism."""

from collections import defaultdict

from symplastic._analysis.collapse.moment_check import MomentCheckStep, equilibrium_equation
from symplastic._analysis.ranges.piecewise import GoverningPiece
from symplastic._analysis.spans.unknown_places import distances
from symplastic._analysis.structure.span_moments import curve_of
from symplastic._derivation.context import SheetContext
from symplastic._derivation.document.items import Block, FigureBlock, Line, Paragraph, Part, Table, Topic
from symplastic._derivation.document.prose import counted
from symplastic._derivation.document.tables import folded, row
from symplastic._derivation.drawing.moments import moment_drawing
from symplastic._derivation.notation.inline import Text
from symplastic._derivation.notation.maths import Math, Relation, added, equal
from symplastic._derivation.parts.mechanisms.independent import by_section, rotation_list
from symplastic._derivation.parts.mechanisms.span_hinges import measured_from, places_part
from symplastic._derivation.parts.mechanisms.work_equation import external_work
from symplastic._derivation.parts.ranges.cases import interval, other_stretches
from symplastic._derivation.parts.result.summary import bounds
from symplastic._exact.linear import dot
from symplastic._exact.number import ONE, ZERO, Exact
from symplastic._exact.tidy import symbols_in

from .reactions import force_blocks

IDLE_SPANS = " A span with no hinge is taken at its middle, or at a peak that ties."


def moment_part(context: SheetContext, piece: GoverningPiece) -> Part:
    blocks: list[Block] = _working(context) if context.analysis.steps else [_checked_in_bulk(context)]
    blocks += [*_tables(context), *(peak_blocks(context) if context.structure.spans else [])]
    captions = ["Bending moments at collapse, drawn on the tension side. Dots are plastic hinges."]
    captions += ["The tension is written on each bar. Those that yield are red."] * bool(context.structure.bars)
    caption = " ".join(captions[context.structure.is_truss :])
    blocks += [*limits_of_check(context, piece), FigureBlock(moment_drawing(context), (caption,))]
    if len(context.piecewise.pieces) == 1:
        blocks += force_blocks(context)
    if context.structure.is_truss:
        topic = Topic.FORCE_CHECK
    else:
        topic = Topic.MOMENT_CHECK
    return Part(f"{context.words.moment.title()} check", [*blocks, *conclusion(context)], topic)


def limits_of_check(context: SheetContext, piece: GoverningPiece) -> list[Block]:
    analysis = context.analysis
    if not analysis.conditions:
        return []
    if context.structure.is_truss:
        sense = "each bar yields with its force"
    else:
        sense = "each hinge turns with its moment"
    reason = f"The frame keeps its shape, {sense} and no {context.words.moment} passes its capacity while"
    own = [interval(context, stretch.interval) for stretch in piece.stretches if stretch.analysis is analysis]
    limits = own or list(map(context.notation.condition, analysis.conditions))
    return [*context.stated(reason, limits), *other_stretches(context, piece)]


def conclusion(context: SheetContext) -> list[Block]:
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


def _checked_in_bulk(context: SheetContext) -> Paragraph:
    text = (
        f"Each independent mechanism gives an equation of equilibrium: the sum of {_products(context)} equals the "
        "work of "
        f"the loads. The {context.words.moment}s below satisfy all {context.analysis.count.mechanisms} of them exactly."
    )
    if context.analysis.extent == "partial":
        text += " The collapse is partial, so away from the mechanism they are one safe set of many."
    return Paragraph((text,))


def _products(context: SheetContext) -> str:
    products = ["moment × rotation", *["force × extension"] * bool(context.structure.bars)]
    return " and ".join(products[context.structure.is_truss :])


def _working(context: SheetContext) -> list[Block]:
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
    free = [s for s in sorted(chosen) if not any(s in tie.rotations for tie in analysis.ties)]
    if free:
        blocks.append(
            Paragraph((
                f"Part of the frame is still redundant, so equilibrium leaves {counted(len(free), words.moment)} open. "
                f"Any safe choice proves the result; the one made at {context.named(free)} "
                "is one of many.",
            ))
        )  # fmt: skip
    return blocks + [_step_line(context, step) for step in analysis.steps]


def _step_line(context: SheetContext, step: MomentCheckStep) -> Line:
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
        if label:
            label += (" − " if factor.sign() < 0 else " + ",)
        if abs(factor) != ONE:
            label += (notation.ratio(abs(factor)), " × ")
        label += (analysis.mechanisms[index].name,)
    return Line(label if result else (*label, " (check)"), list(dict.fromkeys([*relations, *result])))


def _tables(context: SheetContext) -> list[Table]:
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
    if rows:
        bars = [Table(("Bars at collapse",), header, rows, "rlrrrl", marked)]
    else:
        bars = []
    if structure.is_truss:
        return bars
    return [_moment_table(context), *bars]


def _moment_table(context: SheetContext) -> Table:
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


def peak_blocks(context: SheetContext) -> list[Block]:
    structure, analysis, notation = context.structure, context.analysis, context.notation
    rows, plain = [], []
    for span in structure.spans:
        curve = curve_of(span, analysis.forces.end_moments, analysis.safe_factor)
        segment = structure.segments[span.segments[0]]
        peaks = [(sign, place) for sign in (1, -1) if (place := curve.peak(sign))]
        if not peaks:
            plain.append(segment.member)
        for sign, place in peaks:
            limit = segment.limits[sign > 0]
            exact: Exact | None
            if curve.is_parabola:
                exact = place
            else:
                exact = curve.contact(limit)
            if exact is None and (span.stations and analysis.lower_bound):
                exact = next((at for at in span.stations if abs(float(at - place)) < 1e-6), None)
            moment = curve.at(exact or place)
            cells: list[Text | Math | str] = ["", "", "", "within its limit"]
            if exact or not any(symbols_in(term / limit) for term in curve.coefficients()):
                distance = notation.term(span.distance(exact or place))
                cells = [
                    distance,
                    measured_from(context, span),
                    notation.term(moment),
                    notation.utilisation(moment / abs(limit)),
                ]
            rows.append(row(segment.member, *cells))
    text = (
        "Between the ends of a span the moment is the straight line joining the end moments, plus the free moment of "
        "its load. It can pass the end moments only at a peak, where the shear force is zero. "
    )
    if plain:
        text += f"{'The other spans have' if rows else 'No span has'} {'no' if rows else 'a'} peak inside"
        if analysis.conditions:
            text += " for the proportions drawn. "
        else:
            text += ". "
    text += "Each span has been checked exactly along its whole length."
    header = row("Member", "Peak at", "", "Moment", "M/Mp")
    return [Paragraph((text,)), *([Table(("Peaks inside the spans",), header, rows, "lrlrr")] if rows else [])]


def proof_parts(context: SheetContext, piece: GoverningPiece) -> list[Part]:
    """The moment check names the independent mechanisms, so it opens with a table of them."""
    check = moment_part(context, piece)
    rows = [
        row(m.name, rotation_list(context, m.rotations), external_work(context, m.work, m.constant_work))
        for m in context.analysis.mechanisms
    ]
    caption = "Independent mechanisms, used here as virtual displacements"
    table = Table((caption,), row("Mechanism", by_section(context), "Load work"), rows, "llr")
    return [*places_part(context), Part(check.heading, [table, *check.blocks], check.topic)]

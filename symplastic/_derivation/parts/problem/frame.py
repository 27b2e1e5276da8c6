"""The parts of a sheet that state the problem: the frame, the count, and the data in tables."""

import math
from collections import defaultdict

from symplastic._analysis.mechanisms.instability import describe_movement
from symplastic._derivation.context import SheetContext
from symplastic._derivation.document.items import Block, Bullets, FigureBlock, Line, Paragraph, Part, Table, Topic
from symplastic._derivation.document.prose import counted, in_words, listed
from symplastic._derivation.document.shapes import Drawing
from symplastic._derivation.document.tables import folded, row
from symplastic._derivation.drawing.frame import capacity_label
from symplastic._derivation.notation.inline import Text
from symplastic._derivation.notation.maths import Math, Negated, Relation, added, equal, integer, multiplied
from symplastic._derivation.notation.numerals import decimal
from symplastic._derivation.parts.mechanisms.combination import mechanism_title
from symplastic._derivation.parts.mechanisms.span_hinges import letters_explained
from symplastic._derivation.parts.result.cautions import changes_in_full, rounded_lengths_note
from symplastic._exact.tidy import symbols_in, to_sympy
from symplastic._model.frame.model import Model, Support

from .loads import described, sign_note

HINGE_PLACES = (
    "The moment is linear between loads, so a hinge can form only at the end of a member or under a load.",
    "A hinge can form at the end of a member, under a point load, where a distributed load starts or stops, or at the "
    "peak of the moment in a span under distributed load, whose place is not yet known.",
)


def frame_part(context: SheetContext, drawing: Drawing, is_elastic: bool = False) -> Part:
    structure, solution = context.structure, context.solution
    caption = (
        f"Boxed numbers are the {'bars' if structure.is_truss else 'critical sections'}. "
        f"{capacities_note(context.model)}"
    )
    if any(member.Mp != member.Mp_hogging for member in context.model.members.values()):
        caption += " Where there are two, each has the sign of the moment that it limits."
    if not drawing.is_complete:
        caption = "The drawing has no room for every label: the last part of the sheet lists the frame in full."
    units = context.model.units
    if units:
        caption += f" Units: {units['force']} and {units['length']}."
    is_beam = not any(segment.dy and not segment.is_bar for segment in structure.segments)
    if is_beam:
        face = "the underside"
    else:
        face = "the dashed face: the underside of a beam, or the inside of an outer column"
    growth: Text = ("All loads grow together, multiplied by the load factor ", context.factor, ".")
    if context.scale:
        growth = ("All loads grow in proportion until the frame collapses.",)
    if structure.constant.lumped:
        growth = ("The loads marked as constant go on first, and stay. The others then grow together",)
        if context.scale:
            growth += (" until the frame collapses.",)
        else:
            growth += (", multiplied by ", context.factor, ".")
    elif any(load.is_constant for load in solution.model.loads) and context.found:
        if len(context.model.loads) < len(solution.model.loads):
            which = "the constant loads alone"
        else:
            which = "all its loads, constant or not,"
        growth = (f"The frame is to carry {which} at their written size.",)
    behaviour = (
        "Members are rigid until the moment at a section reaches its plastic moment; a hinge then turns freely under "
        "that moment. "
    ) * (not structure.is_truss)
    if structure.bars:
        behaviour += (
            "A bar is pinned at both ends. It is rigid until it yields, and then changes its length under a "
            "steady force. "
        )
    if is_elastic:
        behaviour = behaviour.replace("rigid", "elastic")
    signs = [f"A moment or a hinge rotation is positive when it stretches {face}."] * (not structure.is_truss)
    signs += ["Tension and extension are positive."] * bool(structure.bars or context.analysis.axial)
    if structure.bars and not structure.is_truss:
        signs.append(
            "A bar is numbered as one more section, with its force for the moment and its extension for the rotation."
        )
    notes: list[Text] = [(f"{behaviour}Displacements are small.",), growth, (" ".join(signs),)]
    if context.in_letters:
        notes.append(letters_explained(context))
    assumptions = solution.model.assumptions
    if assumptions:
        assumed = (context.notation.inequality(a.smaller, a.larger, a.strict) for a in assumptions)
        notes.append(("It is assumed that ", *listed(assumed), "."))
    if solution.substituted:
        notes.append(("The frame is analysed with ", *substitutions(context), " already put in."))
    notes += [*changes_in_full(context.model), *rounded_lengths_note(context.model)]
    for free in () if is_elastic and structure.spans else context.analysis.free_motions:
        movement = describe_movement(structure, free)
        notes.append((f"{movement} with no hinge. These loads do no work in that motion, but another load might.",))
    return Part(
        "Assumptions" if context.options.is_textbook else "Frame", [FigureBlock(drawing, (caption,)), Bullets(notes)]
    )


def capacities_note(model: Model) -> str:
    if all(member.is_bar for member in model.members.values()):
        return "Yield forces are written along the members."
    if model.has_bars or model.has_interaction:
        also = ", and axial capacities after “N”"
    else:
        also = ""
    return f"Plastic moments are written along the members{also}."


def substitutions(context: SheetContext) -> Text:
    notation, values = context.notation, dict(context.solution.substituted)
    if context.found and context.found.bounds:
        values[context.found.symbol] = to_sympy(context.found.safe_value)
    return listed(equal(notation.letters[symbol], notation.factor(value)) for symbol, value in values.items())


def constant_part(context: SheetContext) -> list[Part]:
    """The frame must stand under the constant loads before any other is put on."""
    alone = context.analysis.constant_alone
    if alone is None:
        return []
    own, collapse = context.on(alone), alone.collapse
    factor = own.solved(context.factor, alone.load_factor).sides[1:]
    text = (
        "The same method, with its own moment check, shows that by themselves the constant loads would have to be ",
        Relation(factor, ("≈",)) if len(factor) > 1 else factor[0],
        f" times as large to cause collapse ({mechanism_title(collapse.mechanism, collapse.factors, own)}). ",
        "The frame stands under them while that is more than 1."
        if symbols_in(alone.load_factor)
        else "So the frame stands under them.",
    )
    return [Part("Constant loads alone", [Paragraph(text)])]


def count_part(context: SheetContext) -> Part:
    count = context.analysis.count
    three = integer(3)
    terms: list[Math] = [multiplied([three, integer(count.members)], "×"), integer(count.reactions)]
    terms.append(Negated(multiplied([three, integer(count.nodes)], "×")))
    rule = "3 × members + reactions − 3 × nodes"
    releases = count.releases
    if context.structure.is_truss and not context.structure.clamped:
        terms = [
            integer(count.members),
            integer(count.reactions),
            Negated(multiplied([integer(2), integer(count.nodes)], "×")),
        ]
        rule, releases = "bars + reactions − 2 × nodes", 0
    for number, words in (
        (-releases, " − releases at pins"),
        (count.free_motions, " + motions that need no hinge"),
        (-count.axial_redundancy, " − redundants that are purely axial"),
    ):
        if number:
            terms.append(integer(number))
            rule += words
    if context.options.is_textbook:
        places = ""
    else:
        places = f"{HINGE_PLACES[bool(context.structure.spans)]} "
    mechanisms = added([integer(count.sections), Negated(integer(count.redundancy))])
    bars = len(context.structure.bars)
    found = f"{places}That gives {counted(count.sections - bars, 'critical_section')}"
    if context.structure.is_truss:
        found = f"Any of the {counted(bars, 'bar')} may yield"
    elif bars:
        found += f", or {count.sections} with the bar{'s' * (bars > 1)}"
    blocks: list[Block] = [
        Paragraph((f"{found}. The redundancy{'' if bars else ' in bending'} is {rule}.",)),
        Line(("Redundancy",), [equal(added(terms), integer(count.redundancy))]),
        Line(("Independent mechanisms",), [equal(mechanisms, integer(count.mechanisms))]),
    ]  # fmt: skip
    if count.mechanisms > 1 and context.options.method == "combination":
        hinges, kind = count.redundancy + 1, "yielding_bar" if context.structure.is_truss else "hinge"
        sets = math.comb(count.sections, hinges)
        blocks.append(
            Paragraph((
                f"Collapse needs at most {counted(hinges, kind)}. Brute force would try "
                f"C({count.sections}, {hinges}) {'=' if sets < 10**7 else '≈'} ",
                decimal(sets, 7 if sets < 10**7 else 2),
                f" sets of {context.words.section}s; it is enough to combine the {count.mechanisms} independent "
                "mechanisms.",
            ))
        )  # fmt: skip
    return Part("Count", blocks, Topic.COUNT)


def data_part(context: SheetContext) -> Part:
    structure, notation = context.structure, context.notation
    nodes = [row(p.node, notation.term(p.x), notation.term(p.y)) for p in structure.points if p.node]
    supported = defaultdict(list)
    for support in context.model.supports.values():
        supported[support_words(context, support)].append(support.node)
    members = []
    segments = {segment.member: segment for segment in structure.segments}
    for member in context.model.members.values():
        ends = ", ".join(f"{node} (pin)" if node in member.pinned else node for node in member.every_node)
        members.append(row(member.name, ends, capacity_label(notation, segments[member.name])))
    loads = [row(load.member or getattr(load, "node", ""), described(notation, load)) for load in context.model.loads]
    tables = [
        Table(("Nodes",), row("Node", "x", "y"), nodes, "lrr"),
        Table(("Supports",), row("Support", "Nodes"), [row(k, in_words(at)) for k, at in supported.items()], "ll"),
        Table(("Members",), row("Member", "Ends", "Capacity"), members, "llr"),
        Table((f"Loads. {sign_note(context.model)}",), row("On", "Load"), loads, "ll"),
    ]
    return Part("Frame data", [folded(table) for table in tables], Topic.FRAME_DATA)


def support_words(context: SheetContext, support: Support) -> Text:
    if support.slope is not None:
        return "Roller on a slope of ", context.notation.angle(support.slope)
    names = {frozenset({"x", "y", "rotation"}): "Fixed", frozenset("xy"): "Pinned", frozenset("y"): "Roller"}
    return (names.get(support.holds, f"Holds {in_words(sorted(support.holds, key=lambda h: (len(h), h)))}"),)

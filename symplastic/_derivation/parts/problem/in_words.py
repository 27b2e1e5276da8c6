"""The problem in words, as a textbook sets it."""

from collections import defaultdict

import sympy

from symplastic._analysis.solving.envelope import Envelope
from symplastic._derivation.context import SheetContext
from symplastic._derivation.document.items import Block, Bullets, FigureBlock, Paragraph, Part
from symplastic._derivation.document.prose import counted, in_words, listed, some_members, with_unit
from symplastic._derivation.drawing.frame import frame_drawing
from symplastic._derivation.notation.inline import Text
from symplastic._derivation.notation.maths import Math
from symplastic._derivation.parts.result.values import given_values
from symplastic._model.frame.loads import DistributedLoad, Load, PointLoad
from symplastic._model.quantities.units import FORCE, LENGTH, MOMENT, Dimension

from .frame import capacities_note, data_part, support_words

MOST_LOADS_IN_WORDS = 12


def problem_parts(context: SheetContext, envelope: Envelope | None) -> list[Part]:
    """Nothing in them hints at the answer: the figure has no sections on it."""
    solution, notation = context.solution, context.notation
    model = solution.analysis.structure.model
    structure = context.on(solution.analysis).methods.bare_structure
    drawing = frame_drawing(structure, notation, is_numbered=False)
    is_listed = len(model.loads) <= MOST_LOADS_IN_WORDS
    if is_listed:
        loads = "It carries these loads:"
    else:
        loads = f"It carries the {counted(len(model.loads), 'load')} shown."
    if envelope:
        if envelope.model.combinations:
            kind = "the factored loads of combination"
        else:
            kind = "those of load case"
        loads = f"{loads[:-1]}, which are {kind} {envelope.shown or envelope.governing}{loads[-1]}"
    blocks: list[Block] = [Paragraph((*_frame(context), f" {loads}"))]
    if is_listed:
        blocks.append(Bullets([_load(context, load) for load in model.loads]))
    if model.units:
        units = f"Units are {model.units['force']} and {model.units['length']}. "
    else:
        units = ""
    blocks += [FigureBlock(drawing, (units + capacities_note(model),)), Paragraph(_task(context))]
    return [Part("Problem", blocks), *([] if drawing.is_complete and is_listed else [data_part(context)])]


def _frame(context: SheetContext) -> Text:
    model = context.model
    if context.structure.is_truss:
        kind = "truss"
    elif any(segment.dy for segment in context.structure.segments):
        kind = "frame"
    else:
        kind = "beam"
    held: dict[Text, list[str]] = defaultdict(list)
    for support in model.supports.values():
        held[support_words(context, support)].append(support.node)
    phrases = {"Fixed": "fixed", "Pinned": "pinned", "Roller": "on a roller"}
    text: list[str | Math] = [f"The {kind} in the figure is "]
    for number, ((first, *rest), nodes) in enumerate(held.items()):
        words = phrases.get(str(first)) or str(first).replace("Roller", "on a roller").replace("Holds", "held in")
        text += [
            " and " if 0 < number == len(held) - 1 else ", " * bool(number),
            words,
            *rest,
            f" at {in_words(nodes)}",
        ]
    capacities = defaultdict(list)
    for member in model.members.values():
        if not member.is_bar:
            capacities[member.Mp, member.Mp_hogging].append(member.name)
    if capacities:
        text.append(". Its plastic moment is ")
    for number, ((sagging, hogging), names) in enumerate(capacities.items()):
        text += [
            "; " * bool(number),
            *_quantity(context, sagging, MOMENT),
            *((" sagging and ", *_quantity(context, hogging, MOMENT), " hogging") if hogging != sagging else ()),
        ]
        text.append(" throughout" if len(capacities) == 1 and not model.has_bars else f" in {some_members(names)}")
    text += _axial_capacities(context)
    pins = [f"{m.name} at {node}" for m in model.members.values() for node in sorted(m.pinned) if not m.is_bar]
    if pins:
        text.append(f". There is a pin in {in_words(pins)}")
    return *text, "."


def _axial_capacities(context: SheetContext) -> list[str | Math]:
    groups = defaultdict(list)
    for member in context.model.members.values():
        if member.Np is not None:
            groups[member.Np, member.Np_compression, member.interaction].append(member.name)
    text: list[str | Math] = []
    for (tension, compression, rule), names in groups.items():
        who = some_members(names)
        text += [
            f". In {who} the squash load is "
            if rule
            else f". The pin-ended bar{'s' * (len(names) > 1)} {who} will yield at "
        ]
        text += _quantity(context, tension, FORCE)
        text += [" in tension and ", *_quantity(context, compression, FORCE), " in compression"] * (
            compression != tension
        )
        if rule:
            text.append(f", and axial force reduces the plastic moment by the rule “{rule}”")
    return text


def _load(context: SheetContext, load: Load) -> Text:
    if isinstance(load, PointLoad):
        parts = _point_load(context, load)
    else:
        parts = _distributed_load(context, load)
    return *parts, ", which stays constant." if load.is_constant else "."


def _sized(context: SheetContext, size: sympy.Expr, ways: tuple[str, str], dimension: Dimension) -> Text:
    is_negative = size.could_extract_minus_sign()
    return *_quantity(context, -size if is_negative else size, dimension), ways[is_negative]


def _quantity(context: SheetContext, size: sympy.Expr, dimension: Dimension) -> Text:
    if size.is_number:
        unit = context.unit(dimension)
    else:
        unit = ""
    is_long = size.is_Rational and size.q > 10**4
    if is_long:
        written = context.notation.constant(size, short=True)
    else:
        written = context.notation.expression(size)
    return with_unit(written, unit)


def _point_load(context: SheetContext, load: PointLoad) -> Text:
    ways = ((" to the right", " to the left"), (" upward", " downward"), (" anticlockwise", " clockwise"))
    text: list[str | Math] = []
    for axis, size in enumerate(load.sizes):
        if size != 0:
            text += [
                " and " * bool(text),
                "a couple of " * (axis == 2),
                *_sized(context, size, ways[axis], MOMENT if axis == 2 else FORCE),
            ]
    if load.member is None:
        return *text, f" at {load.node}"
    first, write = context.model.members[load.member].nodes[0], context.notation.expression
    if load.at is not None:
        place = _quantity(context, load.at, LENGTH)
    else:
        place = (write(load.fraction), " of the way")
    return *text, f" on {load.member}, ", *place, f" from {first}"


def _distributed_load(context: SheetContext, load: DistributedLoad) -> Text:
    write, (first, last) = context.notation.expression, context.model.members[load.member].nodes
    kinds = (
        (load.wx, (" to the right", " to the left"), "height" if load.is_projected else "length"),
        (load.wy, (" upward", " downward"), "length on plan" if load.is_projected else "length"),
        (
            load.wn,
            (f" normal to it, to the left as seen from {first}", f" normal to it, to the right as seen from {first}"),
            "length",
        ),
    )
    text: list[str | Math] = [f"On {load.member}, "]
    for (start, finish), ways, basis in kinds:
        if start != 0 or finish != 0:
            if (start if start != 0 else finish).could_extract_minus_sign():
                sign = -1
            else:
                sign = 1
            sizes: Text
            if start == finish:
                sizes = (write(sign * start),)
            else:
                sizes = ("a load varying evenly from ", write(sign * start), " to ", write(sign * finish))
            if start.is_number and finish.is_number:
                unit = context.unit((1, -1))
            else:
                unit = ""
            if unit:
                per = f"\u00a0{unit} of {basis}"
            else:
                per = f" per unit {basis}"
            text += [" and " * (len(text) > 1), *sizes, f"{per},{ways[sign < 0]}"]
    if load.start is not None or load.finish is not None:
        ends = (first if load.start is None else write(load.start), last if load.finish is None else write(load.finish))
        return *text, ", between ", ends[0], " and ", ends[1], f" (measured from {first})"
    return tuple(text)


def _task(context: SheetContext) -> Text:
    solution, found, notation = context.solution, context.solution.found, context.notation
    text: Text = ("Find the load factor ", context.factor, " at which it collapses")
    if found:
        letter = notation.letters[found.symbol]
        if found.is_load:
            text = ("Find the value of ", letter, " at which it collapses")
        else:
            text = ("Find the least ", letter, " that will carry these loads")
    text += (
        ", for every ratio of the symbols" * (len(context.piecewise.pieces) > 1),
        f", and the mechanism of collapse. Confirm the result by a {context.words.moment} check.",
    )
    assumed = context.comparisons(solution.model.assumptions)
    if assumed:
        text += (" Assume that ", *listed(assumed), ".")
    if solution.values:
        text += (" Then put in ", *given_values(context), ".")
    return text

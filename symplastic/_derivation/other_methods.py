"""The parts of a sheet for instantaneous centres, and for trying every mechanism."""

from .._analysis.methods.enumeration import every_mechanism
from .._analysis.motion import plastic_work, sense_conditions
from .._analysis.ranges.answer import Piece
from .._errors import InputError
from .._exact.tidy import symbols_in
from .centres_part import centre_letter, construction_blocks, construction_of
from .context import Context
from .document import Block, Figure, Line, Panel, Paragraph, Part, Table
from .drawing.construction import construction_drawing
from .drawing.mechanism import mechanism_drawing
from .mechanisms_part import by_section, mechanism_panel, rotation_list
from .moment_part import moment_part
from .places_part import places_part
from .prose import counted, in_words, row
from .spans import Text
from .work import external_work, internal_work, work_lines

MOST_TRIALS_TO_SKETCH = 10


def centres_parts(context: Context, piece: Piece) -> list[Part]:
    general = context.general
    mechanism = general.analysis.collapse.mechanism
    found = construction_of(general, mechanism)
    hinges = [section + 1 for section in sorted(mechanism.rotations)]
    opening = (
        f"Try {counted(len(hinges), 'hinge')}, at section{'s' * (len(hinges) > 1)} "
        f"{in_words(hinges)}. Between them the "
        "frame moves in rigid parts. Each turns about its instantaneous centre, so each of its points moves at right "
        "angles to the line from that centre, and two such lines fix the centre."
    )
    letters = {index: centre_letter(context, index) for index in found.centres}
    figure = Figure(
        construction_drawing(general.structure, mechanism, found, letters),
        ("The parts, numbered, and the construction of their centres.",),
    )
    panel = Panel("The mechanism", mechanism_drawing(general, mechanism), work_lines(general, mechanism))
    return [
        Part("Instantaneous centres", [Paragraph((opening,)), figure, *construction_blocks(general, mechanism, found)]),
        Part("Work equation", [panel]),
        *_proof(context, piece),
    ]


def trials_parts(context: Context, piece: Piece) -> list[Part]:
    if (
        context.structure.spans
        and context.in_letters is None
        and any(span.stations for span in context.structure.spans)
    ):
        cause = "the method of trials needs the places of the span hinges as letters, which this frame does not allow"
        raise InputError(f"{cause}; use the method of combination", "method")
    tried, idle = every_mechanism(context.analysis, context.in_letters)
    extreme = "needs the largest plastic moment" if context.is_design else f"has the lowest {context.quantity}"
    text = (
        f"Every set of {context.analysis.count.redundancy + 1} {context.words.section}s is tried. Sets that leave the "
        "frame rigid, "
    )
    text += (
        f"or repeat a mechanism with fewer {context.words.hinge}s, drop out. That leaves "
        f"{counted(len(tried) + idle, 'mechanism')}"
    )
    text += f", in {idle} of which the growing loads do no work. " if idle else ". "
    text += f"The first row {extreme}, so it governs."
    if context.in_letters:
        text += " In any other row each span hinge is at its best place, to within a 200th of its span. A mechanism "
        text += "whose hinge would run to the end of its span is a limit of the others, and is not counted."
    rows = []
    for number, each in enumerate(tried, 1):
        mechanism, result = each.mechanism, context.result(each.load_factor)
        turns: Text = rotation_list(context, mechanism.rotations)
        for section, fraction in each.fractions.items():
            turns += (
                f"; {section + 1} is ",
                context.notation.number(fraction),
                " along",
            )
        cell: Text = (context.notation.approximation(result) or context.notation.formula(result),)
        if symbols_in(result) and context.solution.number(result) is not None:
            cell += (", giving ", context.notation.number(context.solution.at_values(result)))
        elif conditions := context.analysis.further_conditions(sense_conditions(mechanism)):
            cell += (" if ", *context.conditions(conditions))
        absorbed = internal_work(context, plastic_work(context.structure, mechanism.rotations))
        rows.append(
            row(str(number), turns, external_work(context, mechanism.work, mechanism.constant_work), absorbed, cell)
        )
    header = row("No.", by_section(context), "Load work", "Plastic work", context.unknown)
    blocks: list[Block] = [Paragraph((text,)), Table((), header, rows, "rlrrr", frozenset({0}))]
    general = context.general
    blocks.append(
        mechanism_panel(
            general, general.analysis.collapse.mechanism if context.in_letters else tried[0].mechanism, "Mechanism 1"
        )
    )
    if len(tried) <= MOST_TRIALS_TO_SKETCH and not context.in_letters:
        blocks += [mechanism_panel(context, each.mechanism, f"Mechanism {n}") for n, each in enumerate(tried[1:], 2)]
    result = general.result(general.analysis.load_factor)
    blocks += [Line(("Governing",), [context.solved(context.unknown, result)])] if len(blocks) > 3 else []
    return [Part("Every mechanism", blocks), *_proof(context, piece)]


def _proof(context: Context, piece: Piece) -> list[Part]:
    """The moment check names the independent mechanisms, so it opens with a table of them."""
    check = moment_part(context, piece)
    rows = [
        row(m.name, rotation_list(context, m.rotations), external_work(context, m.work, m.constant_work))
        for m in context.analysis.mechanisms
    ]
    caption = "Independent mechanisms, used here as virtual displacements"
    table = Table((caption,), row("Mechanism", by_section(context), "Load work"), rows, "llr")
    return [*places_part(context), Part(check.heading, [table, *check.blocks])]

"""The method of instantaneous centres."""

from .._analysis.ranges.answer import Piece
from .centres_part import centre_letter, construction_blocks, construction_of
from .closing_proof import proof_parts
from .context import Context
from .document import Figure, Panel, Paragraph, Part
from .drawing.construction import construction_drawing
from .drawing.mechanism import mechanism_drawing
from .prose import counted, in_words
from .work import work_lines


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
        *proof_parts(context, piece),
    ]

"""The method of instantaneous centres."""

from symplastic._analysis.ranges.piecewise import GoverningPiece
from symplastic._derivation.context import SheetContext
from symplastic._derivation.document.items import FigureBlock, Panel, Paragraph, Part, Topic
from symplastic._derivation.document.prose import counted, in_words
from symplastic._derivation.drawing.construction import construction_drawing
from symplastic._derivation.drawing.mechanism import mechanism_drawing
from symplastic._derivation.parts.mechanisms.centres import centre_letter, construction_blocks
from symplastic._derivation.parts.mechanisms.work_equation import work_lines
from symplastic._derivation.parts.proof.moment_check import proof_parts


def centres_parts(context: SheetContext, piece: GoverningPiece) -> list[Part]:
    general = context.general
    mechanism = general.analysis.collapse.mechanism
    found = general.methods.centres_at_collapse()
    hinges = [section + 1 for section in sorted(mechanism.rotations)]
    opening = (
        f"Try {counted(len(hinges), 'hinge')}, at section{'s' * (len(hinges) > 1)} "
        f"{in_words(hinges)}. Between them the "
        "frame moves in rigid parts. Each turns about its instantaneous centre, so each of its points moves at right "
        "angles to the line from that centre, and two such lines fix the centre."
    )
    letters = {index: centre_letter(context, index) for index in found.centres}
    figure = FigureBlock(
        construction_drawing(general.structure, mechanism, found, letters),
        ("The parts, numbered, and the construction of their centres.",),
    )
    panel = Panel("The mechanism", mechanism_drawing(general, mechanism), work_lines(general, mechanism))
    return [
        Part(
            "Instantaneous centres",
            [Paragraph((opening,)), figure, *construction_blocks(general, mechanism, found)],
            Topic.CENTRES,
        ),
        Part("Work equation", [panel]),
        *proof_parts(context, piece),
    ]

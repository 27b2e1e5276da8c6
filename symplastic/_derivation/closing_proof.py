"""The end of a method that has not set out the independent mechanisms."""

from .._analysis.ranges.answer import Piece
from .context import Context
from .document import Part, Table
from .mechanisms_part import by_section, rotation_list
from .moment_part import moment_part
from .places_part import places_part
from .prose import row
from .work import external_work


def proof_parts(context: Context, piece: Piece) -> list[Part]:
    """The moment check names the independent mechanisms, so it opens with a table of them."""
    check = moment_part(context, piece)
    rows = [
        row(m.name, rotation_list(context, m.rotations), external_work(context, m.work, m.constant_work))
        for m in context.analysis.mechanisms
    ]
    caption = "Independent mechanisms, used here as virtual displacements"
    table = Table((caption,), row("Mechanism", by_section(context), "Load work"), rows, "llr")
    return [*places_part(context), Part(check.heading, [table, *check.blocks])]

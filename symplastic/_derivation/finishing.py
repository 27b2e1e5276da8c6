"""The last touches to a sheet: its abbreviations, its footnote and its style of numbers."""

from collections.abc import Sequence

from .._model.model import Model
from .abbreviations import with_definitions
from .document import Block, Document, Part, maths_in
from .maths import Letter, is_rounded
from .notation import Notation
from .numerals import in_style
from .record import record_of


def finished(
    notation: Notation, model: Model, head: Sequence[Block], parts: Sequence[Part], command: Sequence[str]
) -> Document:
    defined: set[Letter] = set()
    head = with_definitions(notation, head, defined)
    parts = [Part(part.heading, with_definitions(notation, part.blocks, defined)) for part in parts]
    footnote = "All arithmetic is exact."
    if any(is_rounded(math) for part in parts for block in part.blocks for math in maths_in(block)):
        footnote += " Decimals are rounded for display only."
    return in_style(
        Document(model.title, model.title_block, head, parts, footnote, model.logo, record_of(model, command)),
        model.number_format,
    )


def finished_blocks(notation: Notation, model: Model, blocks: Sequence[Block]) -> list[Block]:
    """For a terminal or a notebook."""
    return in_style(with_definitions(notation, blocks, set()), model.number_format)

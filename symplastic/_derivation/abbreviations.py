"""Writing out the long expressions that a letter stands for."""

from collections.abc import Sequence

from .document import Block, Line, maths_in
from .maths import Letter, equal, walk
from .notation import Notation


def with_definitions(notation: Notation, blocks: Sequence[Block], defined: set[Letter]) -> list[Block]:
    """Each abbreviation is defined just after its first use."""
    result = []
    for block in blocks:
        result.append(block)
        for node in (node for math in maths_in(block) for node in walk(math)) if notation.abbreviations else ():
            if isinstance(node, Letter) and node in notation.abbreviations and node not in defined:
                defined.add(node)
                result.append(Line(("where",), [equal(node, notation.expression(notation.abbreviations[node]))]))
    return result

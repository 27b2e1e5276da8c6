"""The sheet for an interaction diagram."""

from collections.abc import Sequence

from symplastic._analysis.solving.interaction import InteractionDiagram
from symplastic._derivation.document.finishing import finished, finished_blocks
from symplastic._derivation.document.items import Block, Document, FigureBlock, Paragraph, Part
from symplastic._derivation.drawing.frame import frame_drawing
from symplastic._derivation.notation.formulas import Notation
from symplastic._derivation.parts.problem.frame import capacities_note
from symplastic._derivation.parts.ranges.interaction_diagram import (
    diagram_blocks,
    edge_table,
    statement,
)


def interaction_sheet(diagram: InteractionDiagram, flags: Sequence[str]) -> Document:
    notation = Notation(diagram.model)
    figure = FigureBlock(
        frame_drawing(diagram.structure, notation, is_numbered=False), (capacities_note(diagram.model),)
    )
    parts = [Part("Frame", [figure]), Part("Interaction diagram", diagram_blocks(notation, diagram))]
    return finished(
        notation,
        diagram.model,
        statement(notation, diagram),
        parts,
        ["interaction", *map(str, diagram.symbols), *flags],
    )


def interaction_brief(diagram: InteractionDiagram) -> list[Block]:
    notation = Notation(diagram.model)
    blocks = [Paragraph((diagram.model.title,)), *statement(notation, diagram), edge_table(notation, diagram)]
    return finished_blocks(notation, diagram.model, blocks)

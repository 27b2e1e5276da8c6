"""Putting a sheet together."""

from .._analysis.combination import Combination
from .._analysis.solution import Solution
from .abbreviations import with_definitions
from .combination_part import combination_part
from .context import Context
from .document import Document, Part, maths_in
from .drawing.frame import frame_drawing
from .frame_part import count_part, data_part, frame_part
from .maths import Letter, is_rounded
from .mechanisms_part import has_rotation_table, mechanisms_part, rotation_part
from .moment_part import moment_part
from .numbers_part import finding_part, numbers_part
from .summary import summary


def derive(solution: Solution, chosen: Combination | None = None) -> Document:
    """The sheet for the collapse mechanism or, without a moment check, for a combination that the user chose."""
    context = Context(solution, solution.analysis if chosen else None)
    combination, is_collapse = chosen or context.analysis.collapse, chosen is None
    head = summary(context, combination, is_collapse)
    drawing = frame_drawing(context.structure, context.notation)
    parts = [frame_part(context, drawing), count_part(context), mechanisms_part(context, combination.factors)]
    if len(context.analysis.mechanisms) > 1:
        parts += [rotation_part(context)] if has_rotation_table(context) else []
        if is_collapse or len(combination.factors) > 1:
            parts.append(combination_part(context, combination, is_collapse))
    if is_collapse:
        parts += [moment_part(context), *finding_part(context)]
    parts += numbers_part(context, combination.load_factor, is_collapse)
    parts += [] if drawing.is_complete else [data_part(context)]
    defined: set[Letter] = set()
    head = with_definitions(context.notation, head, defined)
    parts = [Part(part.heading, with_definitions(context.notation, part.blocks, defined)) for part in parts]
    footnote = "All arithmetic is exact."
    if any(is_rounded(math) for part in parts for block in part.blocks for math in maths_in(block)):
        footnote += " Decimals are rounded for display only."
    return Document(solution.model.title, solution.model.title_block, head, parts, footnote)

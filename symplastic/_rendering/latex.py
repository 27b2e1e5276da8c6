"""A sheet as a LaTeX document for pdflatex."""

from collections.abc import Sequence
from functools import lru_cache
from pathlib import Path

import jinja2

from symplastic._derivation.document.items import Block, Document, Panel, Table, maths_in
from symplastic._derivation.document.tables import COLUMN_GAP, TABLE_WIDTH, column_widths
from symplastic._derivation.notation.inline import width
from symplastic._version import __version__

from .environment import environment, filled, kind
from .glyphs import with_glyphs_defined
from .logo import logo_for_tex
from .tex_text import escaped, tex_math, tex_text
from .tikz import tikz

WIDEST_SKETCH_BESIDE = 72  # millimetres
MOST_ROWS_KEPT_TOGETHER = 20
PARAGRAPH_COLUMNS = {"l": r"\raggedright", "c": r"\centering", "r": r"\raggedleft"}


def latex_file(document: Document, templates: Path | None, is_fragment: bool, destination: Path) -> bytes:
    return latex_page(document, templates, is_fragment, destination).encode()


def latex_page(
    document: Document, folder: Path | None, is_fragment: bool, destination: Path, prints_input: bool = False
) -> str:
    """`destination` is the folder in which it will be compiled."""
    name, logo = "sheet.tex.j2", None
    if is_fragment:
        name = "fragment.tex.j2"
    elif document.logo:
        logo = logo_for_tex(document.logo, destination)
    return with_glyphs_defined(
        filled(_templates(folder), folder, name, document=document, logo=logo, prints_input=prints_input)
    )


@lru_cache(maxsize=4)
def _templates(folder: Path | None) -> jinja2.Environment:
    templates = environment(
        folder,
        block_start_string="((*",
        block_end_string="*))",
        variable_start_string="(((",
        variable_end_string=")))",
        comment_start_string="((=",
        comment_end_string="=))",
    )
    templates.filters |= {"plain": escaped, "text": tex_text, "display": tex_math, "tikz": tikz, "kind": kind}
    templates.filters |= {"columns": _columns, "layout": _layout}
    templates.tests |= {"short": _is_short, "brief": lambda blocks: _length(blocks) < 600}
    templates.globals["version"] = __version__
    return templates


def _columns(table: Table) -> str:
    """Natural widths if they fit. Otherwise the widest columns share what the others leave, and wrap."""
    widths = column_widths(table)
    if sum(widths) <= TABLE_WIDTH:
        return table.alignment
    room = float(TABLE_WIDTH)
    for done, size in enumerate(sorted(widths)):
        cap = room / (len(widths) - done)
        if size > cap:
            break
        room -= size
    columns = []
    for side, size in zip(table.alignment, widths, strict=True):
        if size <= cap:
            columns.append(side)
        else:
            columns.append(rf">{{{PARAGRAPH_COLUMNS[side]}\arraybackslash}}p{{{cap - COLUMN_GAP:.1f}em}}")
    return "".join(columns)


def _is_short(table: Table) -> bool:
    return len(table.rows) * max(1.0, sum(column_widths(table)) / TABLE_WIDTH) <= MOST_ROWS_KEPT_TOGETHER


def _length(blocks: Sequence[Block]) -> float:
    return width(*(math for block in blocks for math in maths_in(block)))


def _layout(panel: Panel) -> str:
    """Whether the working goes beside the sketch, below it on the same page, or is too long to keep with it."""
    length = _length(panel.blocks)
    if panel.drawing.corner.real <= WIDEST_SKETCH_BESIDE and length < 300:
        return "beside"
    if panel.drawing.corner.imag + length / 2.5 < 210:
        return "below"
    return "loose"

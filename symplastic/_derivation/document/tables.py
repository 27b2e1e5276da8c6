"""Setting out tables so that they fit the page."""

import math
from itertools import chain

from symplastic._derivation.notation.inline import Text, width
from symplastic._derivation.notation.maths import Math

from .items import Table

TABLE_WIDTH = 50  # ems
COLUMN_GAP = 1.3
FEWEST_ROWS_TO_FOLD = 24


def row(*cells: str | Math | Text) -> list[Text]:
    return [cell if isinstance(cell, tuple) else (cell,) for cell in cells]


def column_widths(table: Table) -> list[float]:
    return [max(width(*cell) for cell in column) + COLUMN_GAP for column in zip(table.header, *table.rows, strict=True)]


def folded(table: Table) -> Table:
    """A long narrow table, set in several columns side by side."""
    folds = min(4, int(TABLE_WIDTH // sum(column_widths(table))))
    if folds < 2 or len(table.rows) < FEWEST_ROWS_TO_FOLD:
        return table
    cells = [cell for cells in table.rows for cell in cells]
    across = folds * len(table.header)
    cells += [()] * (-len(cells) % across)
    rows = [cells[start : start + across] for start in range(0, len(cells), across)]
    return Table(table.caption, [*table.header] * folds, rows, table.alignment * folds)


def split_by_columns(table: Table) -> list[Table]:
    """A wide table as several that fit the page, each with the first column."""
    first, *others = column_widths(table)
    room = max(TABLE_WIDTH - first, max(others))
    share = sum(others) / math.ceil(sum(others) / room)  # so that the last is not left with a stray column
    groups: list[list[int]] = [[]]
    for column, size in enumerate(others, 1):
        used = sum(others[index - 1] for index in groups[-1])
        if groups[-1] and (used + size > room or used >= share):
            groups.append([])
        groups[-1].append(column)
    tables: list[Table] = []
    caption = table.caption
    for columns in groups:
        filled = [index for index, cells in enumerate(table.rows) if width(*chain(*(cells[c] for c in columns)))]
        kept = (0, *columns)
        header = [table.header[column] for column in kept]
        rows = [[table.rows[index][column] for column in kept] for index in filled]
        alignment = "".join(table.alignment[column] for column in kept)
        marked = frozenset(place for place, index in enumerate(filled) if index in table.marked)
        tables.append(Table(caption, header, rows, alignment, marked))
        caption = ()  # only the first has it
    return tables

